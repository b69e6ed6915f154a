//! Phong's lighting equation (1975): I = ke + C·ka + C·kd·max(N·l, 0) + ks·max(R·V, 0)ⁿ.
//!
//! It is split where the surface colour C comes in. The rest may be worked out once a triangle, a corner or a pixel,
//! while a texture still gives every pixel its own C. `maps.rs` puts the two together.

use crate::scene::Scene;
use crate::trace::{Counter, Work};
use glam::Vec3;

/// How much of the light a point sends to the eye, before the material has its say.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reflection {
    /// max(N·l, 0)
    pub diffuse: f32,
    /// max(R·V, 0)ⁿ
    pub specular: f32,
}

impl Reflection {
    pub fn at(position: Vec3, normal: Vec3, scene: &Scene, work: &mut Work) -> Reflection {
        Reflection::with(scene.material.shininess, position, normal, scene, work)
    }

    pub fn with(shininess: f32, position: Vec3, normal: Vec3, scene: &Scene, work: &mut Work) -> Reflection {
        work.add(Counter::Lightings, 1);
        let n_dot_l = normal.dot(scene.light);
        if n_dot_l <= 0.0 {
            return Reflection::default(); // The light is behind the surface: no highlight either.
        }
        let mirrored = 2.0 * n_dot_l * normal - scene.light;
        let r_dot_v = mirrored.dot((scene.view.eye - position).normalize_or_zero());
        Reflection { diffuse: n_dot_l, specular: libm::powf(r_dot_v.clamp(0.0, 1.0), shininess) }
    }

    /// When only this share of the light arrives.
    pub fn dimmed(self, share: f32) -> Reflection {
        Reflection { diffuse: self.diffuse * share, specular: self.specular * share }
    }
}
