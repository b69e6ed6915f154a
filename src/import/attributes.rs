//! The lists that a file's corners point into, besides its positions, and what can be wrong in them.

use super::FARTHEST;
use crate::image::{Color, Gamma};
use glam::{DVec2, DVec3, Vec2, Vec3};

#[derive(Default)]
pub struct Attributes {
    /// One that is zero is worked out later.
    pub normals: Vec<Vec3>,
    pub uvs: Vec<Vec2>,
    /// As the file has them: up to 1, 255 or 65535. NaN stands for none.
    pub colors: Vec<Color>,
    /// One for each colour, if the format has them.
    pub alphas: Vec<f32>,
    /// The colours are linear light, and not stored values.
    pub is_linear: bool,
    /// How many normals, texture coordinates and colours were not finite.
    unsound: [usize; 3],
    /// How many texture coordinates were finite, but too large to work with.
    vast_uvs: usize,
}

pub fn is_usable(uv: &Vec2) -> bool {
    uv.abs().cmple(Vec2::splat(FARTHEST)).all()
}

impl Attributes {
    pub fn add_normal(&mut self, normal: DVec3) {
        self.unsound[0] += usize::from(!normal.is_finite());
        self.normals.push(normal.normalize_or_zero().as_vec3());
    }

    pub fn add_uv(&mut self, uv: DVec2) {
        let usable = Some(uv.as_vec2()).filter(is_usable);
        self.unsound[1] += usize::from(!uv.is_finite());
        self.vast_uvs += usize::from(uv.is_finite() && usable.is_none());
        self.uvs.push(usable.unwrap_or_default());
    }

    /// It returns the colour's index.
    pub fn add_color(&mut self, color: DVec3) -> u32 {
        let color = Some(color.as_vec3()).filter(|color| color.is_finite());
        self.unsound[2] += usize::from(color.is_none());
        self.colors.push(color.unwrap_or(Color::NAN));
        self.colors.len() as u32 - 1
    }

    /// MeshLab writes white vertices when it is the faces that have colours.
    pub fn is_all_white(&self) -> bool {
        let whites = [1.0, 255.0].map(Color::splat);
        !self.colors.is_empty() && whites.iter().any(|white| self.colors.iter().all(|color| color == white))
    }

    /// Makes every colour a stored value from 0 to 1.
    pub fn settle_colors(&mut self) {
        let (white, gamma) = (self.white(), if self.is_linear { Gamma::Srgb } else { Gamma::Off });
        for color in &mut self.colors {
            let fraction = if color.is_finite() { (*color / white).clamp(Color::ZERO, Color::ONE) } else { Color::ONE };
            *color = if fraction == Color::ONE { fraction } else { gamma.encode(fraction) };
        }
        let fraction = |alpha: f32| if alpha > 2.0 { alpha / white } else { alpha };
        self.alphas.iter_mut().for_each(|it| *it = if it.is_nan() { 1.0 } else { fraction(*it).clamp(0.0, 1.0) });
    }

    /// The number that stands for full brightness. A few colours that are too bright do not decide it.
    fn white(&self) -> f32 {
        let colors = || self.colors.iter().filter(|color| color.is_finite());
        let above = |level: f32| colors().filter(|color| color.max_element() > level).count();
        let most_are_above = |level: f32| above(level) > 0 && 2 * above(level) >= above(0.0);
        let are_whole = || colors().all(|color| color.fract() == Color::ZERO);
        if most_are_above(1024.0) {
            65535.0
        } else if (above(2.0) > 0 && are_whole()) || (above(8.0) > 0 && most_are_above(2.0)) {
            255.0
        } else {
            1.0
        }
    }

    pub fn notices(&self) -> impl Iterator<Item = String> {
        let kinds = [
            ("normals", "are worked out anew"),
            ("texture coordinates", "are taken as (0, 0)"),
            ("colours", "are white"),
        ];
        let faulty = kinds.into_iter().zip(self.unsound).filter(|&(_, count)| count > 0);
        let vast = (self.vast_uvs > 0)
            .then(|| format!("texture coordinates beyond ±1e12 are taken as (0, 0) ({})", self.vast_uvs));
        faulty
            .map(|((kind, remedy), count)| format!("{kind} that are not finite numbers {remedy} ({count})"))
            .chain(vast)
    }
}
