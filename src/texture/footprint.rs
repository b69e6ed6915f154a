//! A pixel as it lies in texture space.

use super::Texture;
use crate::trace::{Value, deciding};
use glam::Vec2;

/// How many times as long as wide a footprint may be, before a filter treats it as wider than it is.
pub const MOST_STRETCH: f32 = 16.0;

/// Its centre, and the steps to its neighbours on the right and below: the derivatives of (u, v).
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    pub uv: Vec2,
    pub per_column: Vec2,
    pub per_row: Vec2,
}

/// The ellipse that a circle one pixel across becomes: its two diameters, and the direction of the longer.
#[derive(Clone, Copy, Debug)]
pub struct Axes {
    pub major: f32,
    pub minor: f32,
    pub along: Vec2,
}

impl Footprint {
    /// One with no extent.
    pub fn point(uv: Vec2) -> Footprint {
        Footprint { uv, per_column: Vec2::ZERO, per_row: Vec2::ZERO }
    }

    /// In the texels of an image of `size`. At the very horizon they are cut short, so that their squares are finite.
    pub fn sides(&self, size: Vec2) -> [Vec2; 2] {
        let tamed = |x: f32| if x.abs() < 1e8 { x } else { 1e8 };
        [(self.per_column * size).map(tamed), (self.per_row * size).map(tamed)]
    }

    pub fn longer_side(&self, texture: &Texture) -> f32 {
        let [a, b] = self.sides(texture.size().as_vec2());
        a.length_squared().max(b.length_squared()).sqrt()
    }

    /// The level of detail λ: the mip level in which the longer side is one texel long.
    pub fn level(&self, texture: &Texture) -> f32 {
        texture.level_of(self.longer_side(texture))
    }

    /// For a step: the longer side, with the digits that decide the level.
    pub fn written_side(&self, texture: &Texture) -> Value {
        let [side] = deciding([self.longer_side(texture)], |[side]| (2.0 * texture.level_of(side as f32)).floor());
        side
    }

    /// How the level follows from that side, as the sentence of a step.
    pub fn level_sentence(&self, texture: &Texture) -> &'static str {
        match self.longer_side(texture) {
            ..1.0 => "The footprint's longer side is only {side} of a texel. No level is finer than level 0, so λ = 0.",
            side if libm::log2f(side) > self.level(texture) => {
                "The footprint's longer side is {side} texels, which is more than the whole texture. λ stops at {lambda}."
            }
            _ => "The footprint's longer side is {side} {side|texel|texels}, so λ = {lambda}.",
        }
    }

    pub fn axes(&self, size: Vec2) -> Axes {
        Axes::of(self.sides(size))
    }
}

impl Axes {
    /// The singular values of the matrix J with these columns, from the eigenvalues of J·Jᵀ.
    pub fn of([a, b]: [Vec2; 2]) -> Axes {
        let (xx, yy, xy) = (a.x * a.x + b.x * b.x, a.y * a.y + b.y * b.y, a.x * a.y + b.x * b.y);
        let (lean, mean) = ((xx - yy) / 2.0, (xx + yy) / 2.0);
        let spread = (lean * lean + xy * xy).sqrt();
        let along = if lean > 0.0 { Vec2::new(lean + spread, xy) } else { Vec2::new(xy, spread - lean) };
        let major = (mean + spread).sqrt();
        Axes { major, minor: a.perp_dot(b).abs() / major.max(1e-30), along: along.normalize_or(Vec2::X) }
    }
}
