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
    pub effects: effects::Effects,
    pub lights: light::Lights,
    pub view: View,
    pub background: Rgba,
}

/// The coefficients of the lighting equation.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Material {
    pub color: Color,
    pub ke: f32,
    pub ka: f32,
    pub kd: f32,
    pub ks: f32,
    pub shininess: f32,
}

impl Material {
    pub const DEFAULT: Material = Material { color: Color::ONE, ke: 0.0, ka: 0.3, kd: 0.7, ks: 0.35, shininess: 40.0 };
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
