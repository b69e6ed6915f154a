//! What is to be drawn: a model, how it looks, the light on it and the camera.

pub mod camera;
pub mod effects;
pub mod exhibits;
pub mod graph;
pub mod image_plane;
pub mod journey;
pub mod light;
pub mod pitfalls;
pub mod props;
pub mod shadow_map;
mod shapes;
mod smooth;
pub mod street;
#[cfg(test)]
mod tests;
pub mod workshop;

pub use camera::{Camera, Projection};
pub use shapes::{Solid, notched_cube};

use crate::choice::choices;
use crate::geometry::partition::Tree;
use crate::geometry::{Mesh, View};
use crate::image::{Color, Rgba};
use crate::texture::Texture;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone)]
pub struct Scene {
    pub mesh: Rc<Mesh>,
    /// The mesh in its own space, for a lesson that shows how it was placed.
    pub unplaced: Option<Rc<Mesh>>,
    /// The mesh's BSP tree, if one has been built and kept.
    pub tree: Option<Rc<Tree>>,
    pub texture: Option<Rc<Texture>>,
    pub material: Material,
    /// If a model has materials of its own, each with its texture. The two above are then only a sample of them.
    pub own: Rc<[(Material, Option<Rc<Texture>>)]>,
    pub effects: effects::Effects,
    pub lights: light::Lights,
    pub view: View,
    pub background: Rgba,
}

/// What a triangle is shaded with.
#[derive(Clone, Copy)]
pub struct Look<'a> {
    pub material: &'a Material,
    pub texture: Option<&'a Rc<Texture>>,
}

impl Scene {
    /// For a vertex's `material`.
    #[inline(always)]
    pub fn look(&self, number: usize) -> Look<'_> {
        match self.own.get(number) {
            Some((material, texture)) => Look { material, texture: texture.as_ref() },
            None => Look { material: &self.material, texture: self.texture.as_ref() },
        }
    }

    /// There is at least one.
    pub fn looks(&self) -> impl Iterator<Item = Look<'_>> {
        (0..self.own.len().max(1)).map(|number| self.look(number))
    }

    /// Whether the triangle is to be lit with its normals reversed.
    #[inline(always)]
    pub fn shows_second_side(&self, triangle: usize) -> bool {
        self.look(self.mesh.material(triangle)).material.is_two_sided && {
            let [a, b, c] = self.mesh.positions(triangle).map(|position| position.as_dvec3());
            (b - a).cross(c - a).dot(self.view.eye.as_dvec3() - a) < 0.0
        }
    }

    /// It is 0 unless the scene blends.
    pub fn kt(&self, material: &Material) -> f32 {
        self.effects.kt.map_or(0.0, |of_scene| material.kt.unwrap_or(of_scene))
    }
}

/// The coefficients of the lighting equation.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Material {
    pub color: Color,
    pub ke: f32,
    /// The colour of what it emits.
    pub glow: Color,
    pub ka: f32,
    pub kd: f32,
    pub ks: f32,
    pub shininess: f32,
    /// In place of the scene's.
    pub kt: Option<f32>,
    /// With one, α is either 1 or, below it, 0. Its texture is then not premultiplied.
    pub cutoff: Option<f32>,
    /// Seen from behind, it is lit with its normals reversed.
    pub is_two_sided: bool,
}

impl Material {
    pub const DEFAULT: Material = Material {
        color: Color::ONE,
        ke: 0.0,
        glow: Color::ONE,
        ka: 0.3,
        kd: 0.7,
        ks: 0.35,
        shininess: 40.0,
        kt: None,
        cutoff: None,
        is_two_sided: false,
    };
}

choices! {
    /// Presets, which are labelled with their kd, ks and n.
    Finish {
        None = "none", "Own", "The three keys have their say.";
        Glossy = "glossy", ".25, .75, 50", "Dark, with a strong highlight.";
        Polished = "polished", ".25, .75, 200", "Dark, with a small, strong highlight.";
        Dull = "dull", ".25, .25, 50", "Dark, with a weak highlight.";
        Matte = "matte", ".75, .25, 50", "Bright, with a weak highlight.";
    }
}

impl Finish {
    pub fn applied_to(self, material: Material) -> Material {
        let (kd, ks, shininess) = match self {
            Finish::None => return material,
            Finish::Glossy => (0.25, 0.75, 50.0),
            Finish::Polished => (0.25, 0.75, 200.0),
            Finish::Dull => (0.25, 0.25, 50.0),
            Finish::Matte => (0.75, 0.25, 50.0),
        };
        Material { kd, ks, shininess, ..material }
    }
}
