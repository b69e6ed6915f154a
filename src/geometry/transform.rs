//! Modelling transforms: translation, scale and rotation as 4×4 matrices, and their product.
//!
//! Points are columns, so in M = T·R·S it is S that acts first.

use super::Mesh;
use crate::choice::{Switch, choices};
use crate::trace::{Listing, Tracer, step, untraced};
use glam::{DMat3, DMat4, DVec3, Vec3};
use serde::{Deserialize, Serialize};
use std::ops::ControlFlow;

choices! {
    Product {
        Trs = "trs", "T·R·S", "Scale, then rotate, then translate.";
        Tsr = "tsr", "T·S·R", "Rotate, then scale, then translate.";
        Rts = "rts", "R·T·S", "Scale, then translate, then rotate.";
        Rst = "rst", "R·S·T", "Translate, then scale, then rotate.";
        Str = "str", "S·T·R", "Rotate, then translate, then scale.";
        Srt = "srt", "S·R·T", "Translate, then rotate, then scale.";
    }
}

choices! {
    Turns {
        Xyz = "xyz", "x, y, z", "About x first, and z last.";
        Xzy = "xzy", "x, z, y", "About x first, and y last.";
        Yxz = "yxz", "y, x, z", "About y first, and z last.";
        Yzx = "yzx", "y, z, x", "About y first, and x last.";
        Zxy = "zxy", "z, x, y", "About z first, and y last.";
        Zyx = "zyx", "z, y, x", "About z first, and x last.";
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Factor {
    Translate(Vec3),
    Scale(Vec3),
    /// By degrees, counter-clockwise as seen from the tip of the axis.
    Rotate(Vec3, f32),
}

impl Factor {
    pub fn matrix(self) -> DMat4 {
        match self {
            Factor::Translate(by) => DMat4 { w_axis: by.as_dvec3().extend(1.0), ..DMat4::IDENTITY },
            Factor::Scale(by) => DMat4::from_diagonal(by.as_dvec3().extend(1.0)),
            Factor::Rotate(axis, degrees) => {
                // Rodrigues: the part along the axis stays, and the rest turns. Column i is where axis i goes.
                let (a, (sin, cos)) = (axis.as_dvec3().normalize(), libm::sincos(f64::from(degrees).to_radians()));
                let [x, y, z] = DVec3::AXES.map(|v| v * cos + a.cross(v) * sin + a * a.dot(v) * (1.0 - cos));
                DMat4::from_mat3(DMat3::from_cols(x, y, z))
            }
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Factor::Translate(_) => "T",
            Factor::Scale(_) => "S",
            Factor::Rotate(Vec3::X, _) => "Rx",
            Factor::Rotate(Vec3::Y, _) => "Ry",
            Factor::Rotate(Vec3::Z, _) => "Rz",
            Factor::Rotate(..) => "Ra",
        }
    }

    /// With only this share of its effect.
    pub fn partly(self, share: f32) -> Factor {
        match self {
            Factor::Translate(by) => Factor::Translate(by * share),
            Factor::Scale(by) => Factor::Scale(Vec3::ONE.lerp(by, share)),
            Factor::Rotate(axis, degrees) => Factor::Rotate(axis, degrees * share),
        }
    }
}

/// Where a model is put in the world.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    /// In the order in which they act. None of them does nothing.
    pub factors: Vec<Factor>,
    /// Normals are multiplied by M itself, as if they were edges. That is wrong.
    pub skews_normals: bool,
}

impl Placement {
    /// The rotations are those about x, y and z, and then one about any axis, which acts after them.
    pub fn factors(product: Product, turns: Turns, [t, s]: [Factor; 2], rotations: [Factor; 4]) -> Vec<Factor> {
        let turns = turns.choice().name.bytes().map(|axis| usize::from(axis - b'x')).chain([3]);
        let factors = product.choice().name.chars().rev().flat_map(|letter| match letter {
            't' => vec![t],
            's' => vec![s],
            _ => turns.clone().map(|i| rotations[i]).collect(),
        });
        factors.filter(|factor| *factor != factor.partly(0.0)).collect()
    }

    pub fn matrix(&self) -> DMat4 {
        untraced(|t| self.trace(t))
    }

    pub fn trace(&self, t: &mut impl Tracer) -> ControlFlow<(), DMat4> {
        let mut m = DMat4::IDENTITY;
        step!(t, "M = I", applied = 0, m => "The identity leaves the model as it was made.");
        for (i, factor) in self.factors.iter().enumerate() {
            let f = factor.matrix();
            step!(t, "for each factor F, from the right", factor = factor.name(), applied = i, f => match factor {
                Factor::Translate(_) => "Next is T. Its last column is added to every point.",
                Factor::Scale(_) => "Next is S. Its diagonal stretches along the world's axes, from the origin.",
                Factor::Rotate(..) => "Next is {factor}. It turns about an axis through the world's origin.",
            });
            m = f * m;
            step!(t, "  M = F · M", applied = i + 1, m, origin = m.w_axis.truncate()
                => "M's columns are where the model's three axes are now, and its origin: {origin}.");
        }
        ControlFlow::Continue(m)
    }

    pub fn apply(&self, mesh: Mesh) -> Mesh {
        if self.factors.is_empty() {
            return mesh;
        }
        let m = self.matrix();
        mesh.carried(m, if self.skews_normals { DMat3::from_mat4(m) } else { normal_matrix(m) })
    }
}

/// A positive multiple of (M⁻¹)ᵀ, which keeps a normal at right angles to its surface. It is made of cofactors, so
/// that a matrix that flattens the model has one too.
pub fn normal_matrix(m: DMat4) -> DMat3 {
    let m @ DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(m);
    DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * if m.determinant() < 0.0 { -1.0 } else { 1.0 }
}

impl Mesh {
    pub fn transformed(self, m: DMat4) -> Mesh {
        self.carried(m, normal_matrix(m))
    }

    fn carried(mut self, m: DMat4, for_normals: DMat3) -> Mesh {
        for vertex in &mut self.vertices {
            vertex.position = m.transform_point3(vertex.position.as_dvec3()).as_vec3();
            vertex.normal = (for_normals * vertex.normal.as_dvec3()).normalize_or_zero().as_vec3();
        }
        // A mirror turns counter-clockwise into clockwise. Each fan is turned back, so that its front stays outside.
        for polygon in (0..self.polygon_count()).filter(|_| m.determinant() < 0.0) {
            let fan = self.triangles_of(polygon);
            self.triangles[fan.clone()].reverse();
            self.triangles[fan].iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        self
    }
}

pub static LISTING: Listing = Listing { path: "geometry/transform.rs", source: include_str!("transform.rs") };
