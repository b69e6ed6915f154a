//! What a model file says of its surfaces, in the terms of our lighting equation.

use crate::image::Color;
use crate::texture::Texture;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::rc::Rc;

/// What is `None` is left to the lesson.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Paint {
    pub color: Color,
    pub emission: Color,
    pub ks: Option<f32>,
    pub shininess: Option<f32>,
    pub kt: f32,
    /// An index into the model's textures.
    pub texture: Option<usize>,
}

impl Paint {
    pub const PLAIN: Paint =
        Paint { color: Color::ONE, emission: Color::ZERO, ks: None, shininess: None, kt: 0.0, texture: None };
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Materials {
    /// By a vertex's `material`. If there are any, the first is plain.
    pub paints: Vec<Paint>,
    pub textures: Vec<Rc<Texture>>,
}

/// A texture that has not been read yet.
#[derive(PartialEq)]
pub enum Source<'a> {
    /// As the model or its MTL names it, and the folder that the name starts from, relative to the model's.
    File { name: String, folder: String },
    /// With its number in the model, and its bytes or why there are none.
    Inside(usize, Result<Cow<'a, [u8]>, String>),
}

/// [`Materials`], as a reader leaves them.
pub struct Palette<'a> {
    pub paints: Vec<Paint>,
    pub sources: Vec<Source<'a>>,
    /// In a glTF, only these sources have an alpha that counts.
    pub gltf_alphas: Option<Vec<usize>>,
    pub notices: Vec<String>,
}

impl Default for Palette<'_> {
    fn default() -> Self {
        Palette { paints: vec![Paint::PLAIN], sources: Vec::new(), gltf_alphas: None, notices: Vec::new() }
    }
}

impl Palette<'_> {
    /// Each is given once.
    pub fn remark(&mut self, notice: &str) {
        if !self.notices.iter().any(|given| given == notice) {
            self.notices.push(notice.into());
        }
    }
}
