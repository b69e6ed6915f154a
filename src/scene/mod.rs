//! What is to be drawn: a model, how it looks, the light on it and the camera.

mod camera;
pub mod effects;
pub mod exhibits;
mod shapes;
pub mod street;
#[cfg(test)]
mod tests;

pub use camera::{Camera, Projection};
pub use shapes::{Solid, notched_cube};

use crate::geometry::partition::Tree;
use crate::geometry::{Mesh, View};
use crate::image::{Color, Rgba};
use crate::texture::Texture;
use glam::Vec3;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone)]
pub struct Scene {
    pub mesh: Rc<Mesh>,
    /// The mesh's BSP tree, if one has been built and kept.
    pub tree: Option<Rc<Tree>>,
    pub texture: Option<Rc<Texture>>,
    pub material: Material,
    pub effects: effects::Effects,
    /// The unit vector towards a white light that is infinitely far away.
    pub light: Vec3,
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
