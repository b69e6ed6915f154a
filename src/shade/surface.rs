//! What is worked out once for a triangle, before any of its pixels is shaded.

use super::lighting::Reflection;
use super::{Shading, shading};
use crate::geometry::{ScreenTriangle, Vertex};
use crate::image::Color;
use crate::raster::interpolate::{Attributes, Corners, Weights};
use crate::raster::{Edges, Ties};
use crate::scene::Scene;
use crate::trace::{Work, untraced};
use glam::{Vec2, Vec3};
use std::ops::{Add, Mul};

/// Everything that varies across a triangle.
#[derive(Clone, Copy, Debug)]
pub struct Varyings {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    pub color: Color,
    /// 1 − α. Unlike 1, a zero stays exact when it is interpolated.
    pub clarity: f32,
    /// Used by flat and Gouraud shading, which light before they interpolate.
    pub reflection: Reflection,
}

#[derive(Clone)]
pub struct Surface {
    pub screen: ScreenTriangle,
    pub corners: Corners<Varyings>,
    /// For [`Scene::look`].
    pub material: usize,
    /// Of the corners, along the view axis.
    pub distances: Vec3,
    /// What the weights gain from a pixel to the next on its right, and to the next below it.
    pub per_column: Weights,
    pub per_row: Weights,
}

impl Surface {
    pub fn new(screen: &ScreenTriangle, scene: &Scene, shading: Shading, work: &mut Work) -> Surface {
        let vertices = scene.mesh.corners(screen.id);
        let values = untraced(|_| shading::at_corners(shading, scene, screen.id, work));
        let positions = vertices.map(|vertex| scene.view.to_homogeneous(vertex.position));
        let edges = Edges::new(&screen.triangle, Ties::TopLeft);
        let [per_column, per_row] = edges.map_or([Vec3::ZERO; 2], |e| [e.weights(e.per_column), e.weights(e.per_row)]);
        Surface {
            screen: screen.clone(),
            corners: Corners { values, positions },
            material: vertices[0].material as usize,
            distances: vertices.map(|vertex| scene.view.distance(vertex.position.as_dvec3()) as f32).into(),
            per_column: screen.weights(per_column),
            per_row: screen.weights(per_row),
        }
    }

    pub fn uvs(&self) -> [Vec2; 3] {
        self.corners.values.map(|corner| corner.uv)
    }

    pub fn positions(&self) -> [Vec3; 3] {
        self.corners.values.map(|corner| corner.position)
    }

    /// Of the triangle's plane.
    pub fn normal(&self) -> Vec3 {
        let [a, b, c] = self.positions();
        (b - a).normalize_or_zero().cross((c - a).normalize_or_zero()).normalize_or_zero()
    }

    pub fn tangents(&self) -> [Vec3; 2] {
        tangents(self.positions(), self.uvs())
    }

    /// In pixels. βᵢ/wᵢ is linear on the screen and zero on an edge, so its value over its slope is the distance.
    pub fn distance_to_edge(&self, weights: Weights) -> f32 {
        let (dx, dy) = (self.per_column.over_w, self.per_row.over_w);
        (weights.over_w / (dx * dx + dy * dy).map(f32::sqrt)).min_element()
    }
}

/// P_u and P_v: how a triangle's points move with u and with v. They are not finite if its (u, v) have no area.
pub fn tangents([p0, p1, p2]: [Vec3; 3], [t0, t1, t2]: [Vec2; 3]) -> [Vec3; 2] {
    let (e1, e2, d1, d2) = (p1 - p0, p2 - p0, t1 - t0, t2 - t0);
    [e1 * d2.y - e2 * d1.y, e2 * d1.x - e1 * d2.x].map(|tangent| tangent / d1.perp_dot(d2))
}

impl From<Vertex> for Varyings {
    fn from(Vertex { position, normal, uv, color, alpha, .. }: Vertex) -> Varyings {
        Varyings { position, normal, uv, color, clarity: 1.0 - alpha, reflection: Reflection::default() }
    }
}

impl Attributes for Varyings {
    fn uv(&self) -> Vec2 {
        self.uv
    }
}

impl Add for Varyings {
    type Output = Varyings;

    fn add(self, other: Varyings) -> Varyings {
        let (a, b) = (self.reflection, other.reflection);
        Varyings {
            position: self.position + other.position,
            normal: self.normal + other.normal,
            uv: self.uv + other.uv,
            color: self.color + other.color,
            clarity: self.clarity + other.clarity,
            reflection: Reflection { diffuse: a.diffuse + b.diffuse, specular: a.specular + b.specular },
        }
    }
}

impl Mul<f32> for Varyings {
    type Output = Varyings;

    fn mul(self, k: f32) -> Varyings {
        Varyings {
            position: self.position * k,
            normal: self.normal * k,
            uv: self.uv * k,
            color: self.color * k,
            clarity: self.clarity * k,
            reflection: Reflection { diffuse: self.reflection.diffuse * k, specular: self.reflection.specular * k },
        }
    }
}
