//! Vertex normals from faces: a weighted mean of the normals of the faces that meet at a point.
//!
//! Gouraud (1971) weighs them alike. Weights by angle (Thürmer and Wüthrich, 1998) do not depend on how a face was cut
//! into triangles. Faces beyond a crease are left out, which keeps a cube's edges sharp.

use super::{Mesh, Vertex};
use crate::choice::choices;
use crate::trace::{Listing, Tracer, pace, step, untraced};
use glam::{DVec3, Vec3};
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;

choices! {
    Normals {
        Model = "model", "Model's", "The file's own, and by angle where it has none.";
        Mean = "mean", "Mean", "Every triangle at the vertex counts the same.";
        Area = "area", "By area", "A triangle counts by its area.";
        Angle = "angle", "By angle", "A triangle counts by its angle at the vertex.";
    }
}

/// A corner looks at no more than about this many faces, evenly spread, so that the tip of a fine cone is quick.
const MOST_FACES: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Smoothing {
    pub weights: Normals,
    /// Faces whose normals are this many degrees apart, or more, meet in a crease.
    pub crease: f32,
}

/// A triangle, as one of its corners sees it.
#[derive(Clone, Copy)]
pub struct Face {
    pub triangle: usize,
    pub normal: Vec3,
    area: f64,
    angle: f64,
}

impl Face {
    fn new(mesh: &Mesh, triangle: usize, corner: usize) -> Face {
        let p = mesh.positions(triangle).map(|position| position.as_dvec3());
        let [a, b] = [1, 2].map(|k| p[(corner + k) % 3] - p[corner]);
        let twice_area = a.cross(b).length();
        Face {
            triangle,
            normal: mesh.face(triangle).1,
            area: twice_area / 2.0,
            angle: libm::atan2(twice_area, a.dot(b)),
        }
    }

    /// Files repeat a position along seams, so faces are joined by where their corners are.
    pub fn all_at(mesh: &Mesh, position: Vec3) -> Vec<Face> {
        let corners = (0..mesh.triangles.len()).flat_map(|triangle| (0..3).map(move |corner| (triangle, corner)));
        corners.filter(|&(i, k)| mesh.positions(i)[k] == position).map(|(i, k)| Face::new(mesh, i, k)).collect()
    }
}

impl Smoothing {
    /// For what a file lacks.
    pub const MISSING: Smoothing = Smoothing { weights: Normals::Model, crease: 60.0 };

    /// The normal of one corner. `own` is its triangle's, and `faces` are all that meet there.
    pub fn normal(self, own: Vec3, faces: &[Face], t: &mut impl Tracer) -> ControlFlow<(), Vec3> {
        // Less a hair, so that rounding does not decide whether a hexagonal prism has creases of 60°.
        let (least_cos, mut sum) = (libm::cosf((self.crease - 0.05).max(0.05).to_radians()), DVec3::ZERO);
        step!(t, "sum = 0", faces = faces.len() => "The corner that is nearest the pixel belongs to {faces} {faces|triangle|triangles}.");

        for face in faces.iter().step_by(faces.len().div_ceil(MOST_FACES).max(1)) {
            let cos = face.normal.dot(own);
            step!(t, "for each triangle at the vertex", triangle = face.triangle, normal = face.normal,
            apart = libm::acosf(cos.clamp(-1.0, 1.0)).to_degrees() => if cos > least_cos {
                "The normal of triangle {triangle} is {apart}° from that of the pixel's own."
            } else {
                "Triangle {triangle} is {apart}° from the pixel's own: it is beyond a crease, and is left out."
            });
            if cos > least_cos {
                let weight = match self.weights {
                    Normals::Mean => 1.0,
                    Normals::Area => face.area,
                    Normals::Angle | Normals::Model => face.angle,
                };
                sum += face.normal.as_dvec3() * weight;
                step!(t, "  if no crease: sum += weight · normal", triangle = face.triangle, weight, sum
                    => "It has the weight {weight}, and the sum is now {sum}.");
            }
        }
        let vertex_normal = sum.try_normalize().map_or(own.normalize_or(Vec3::Z), |unit| unit.as_vec3());
        step!(t, "the vertex normal = sum / ‖sum‖", vertex_normal => "This corner's normal is {vertex_normal}.");
        ControlFlow::Continue(vertex_normal)
    }

    /// The same triangles with new normals. [`Normals::Model`] replaces only those that are zero.
    pub fn apply(self, mesh: Mesh) -> Mesh {
        let is_kept = |normal: Vec3| self.weights == Normals::Model && normal != Vec3::ZERO;
        if mesh.vertices.iter().all(|vertex| is_kept(vertex.normal)) {
            return mesh;
        }
        // Corner k of triangle i has the number 3i + k. Sorted by place, those that meet are side by side.
        let (places, indices) = (mesh.places(), mesh.triangles.as_flattened());
        let mut corners: Vec<[u32; 2]> =
            indices.iter().zip(0..).map(|(&index, n)| [places[index as usize], n]).collect();
        corners.sort_unstable();

        let (mut normals, mut faces, mut done) = (vec![Vec3::ZERO; indices.len()], Vec::new(), 0);
        for meeting in corners.chunk_by(|a, b| a[0] == b[0]).take_while(|_| !pace::stopped()) {
            faces.clear();
            faces.extend(meeting.iter().map(|&[_, n]| Face::new(&mesh, n as usize / 3, n as usize % 3)));
            for (&[_, n], face) in meeting.iter().zip(&faces) {
                let own = mesh.vertices[indices[n as usize] as usize].normal;
                normals[n as usize] =
                    if is_kept(own) { own } else { untraced(|t| self.normal(face.normal, &faces, t)) };
            }
            done += meeting.len();
            pace::reached(done, corners.len());
            let _ = pace::tick();
        }
        let smooth = Mesh::from_corners(normals.as_chunks::<3>().0.iter().enumerate().map(|(triangle, normals)| {
            let corners = mesh.corners(triangle);
            [0, 1, 2].map(|i| Vertex { normal: normals[i], ..corners[i] })
        }));
        Mesh { polygons: mesh.polygons, ..smooth }
    }
}

pub static LISTING: Listing = Listing { path: "geometry/normals.rs", source: include_str!("normals.rs") };
