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
    /// The file says that the α of its texture and its vertices counts.
    pub has_alpha: bool,
    /// With one, α is either 1 or, below it, 0.
    pub cutoff: Option<f32>,
    /// Its back is lit as a front would be.
    pub is_two_sided: bool,
    /// An index into the model's textures.
    pub texture: Option<usize>,
}

impl Paint {
    pub const PLAIN: Paint = Paint {
        color: Color::ONE,
        emission: Color::ZERO,
        ks: None,
        shininess: None,
        kt: 0.0,
        has_alpha: false,
        cutoff: None,
        is_two_sided: false,
        texture: None,
    };

    /// Whether its file means something to show through it.
    pub fn is_clear(&self) -> bool {
        self.kt > 0.0 || self.has_alpha
    }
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
    /// Of the paints after the first, if the format names them.
    pub names: Vec<String>,
    pub sources: Vec<Source<'a>>,
    /// In a glTF, only these sources have an alpha that counts.
    pub gltf_alphas: Option<Vec<usize>>,
    pub notices: Vec<String>,
}

impl Default for Palette<'_> {
    fn default() -> Self {
        Palette {
            paints: vec![Paint::PLAIN],
            names: Vec::new(),
            sources: Vec::new(),
            gltf_alphas: None,
            notices: Vec::new(),
        }
    }
}

impl Palette<'_> {
    /// Gives a paint the picture of this name.
    pub fn apply(&mut self, paint: usize, name: &str) {
        let source = Source::File { name: name.into(), folder: String::new() };
        let known = self.sources.iter().position(|other| *other == source);
        self.paints[paint].texture = Some(known.unwrap_or(self.sources.len()));
        self.sources.extend(known.is_none().then_some(source));
    }

    /// Each is given once.
    pub fn remark(&mut self, notice: &str) {
        if !self.notices.iter().any(|given| given == notice) {
            self.notices.push(notice.into());
        }
    }
}
