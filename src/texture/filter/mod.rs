//! Filtering: the colour of a texture over the patch that one pixel sees.
//!
//! Every filter is a weighted sum of texels. A filter only names its texels and their weights, so the same code
//! gives the picture and the inspector's list.

mod bilinear;
mod nearest;
mod trilinear;

use super::Texture;
use crate::choice::choices;
use crate::image::{Color, Rgba};
use crate::trace::{Counter, Work};
use glam::{IVec2, Vec2};

choices! {
    Filter {
        Nearest = "nearest", "Nearest", "The one texel under the pixel's centre.";
        Bilinear = "bilinear", "Bilinear", "The four texels around the pixel's centre, by distance.";
        Trilinear = "trilinear", "Trilinear", "Bilinear in the two mip levels nearest to the pixel's size, blended.";
    }
}

choices! {
    /// What lies outside the unit square.
    Wrap {
        Repeat = "repeat", "Repeat", "The image again.";
        Clamp = "clamp", "Clamp", "The nearest texel of the border.";
        Mirror = "mirror", "Mirror", "The image again, flipped each time.";
    }
}

impl Wrap {
    fn apply(self, i: i32, size: i32) -> i32 {
        match self {
            _ if (0..size).contains(&i) => i,
            Wrap::Repeat => i.rem_euclid(size),
            Wrap::Clamp => i.clamp(0, size - 1),
            Wrap::Mirror => i.rem_euclid(2 * size).min((!i).rem_euclid(2 * size)),
        }
    }
}

/// A pixel as it lies in texture space: its centre, and the steps to its neighbours on the right and below.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    pub uv: Vec2,
    pub per_column: Vec2,
    pub per_row: Vec2,
}

impl Footprint {
    /// The mip level in which the footprint's longer side is one texel long: log₂ of its length in level 0.
    pub fn level(&self, texture: &Texture) -> f32 {
        let size = texture.size().as_vec2();
        let squared = (self.per_column * size).length_squared().max((self.per_row * size).length_squared());
        if squared > 1.0 { (0.5 * libm::log2f(squared)).min(texture.levels.len() as f32 - 1.0) } else { 0.0 }
    }
}

/// One term of a filter's sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tap {
    pub level: usize,
    pub texel: IVec2,
    pub weight: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Sampler {
    pub filter: Filter,
    pub wrap: Wrap,
}

impl Sampler {
    pub fn sample(self, texture: &Texture, footprint: &Footprint, work: &mut Work) -> Color {
        let mut sum = Color::ZERO;
        self.read(texture, footprint, |tap, texel| {
            work.add(Counter::TexelFetches, 1);
            sum += texel.color() * tap.weight;
        });
        sum
    }

    /// Shows `visit` each texel that the filter reads, after wrapping.
    pub fn read(self, texture: &Texture, footprint: &Footprint, mut visit: impl FnMut(Tap, Rgba)) {
        let tap = &mut |tap: Tap| {
            let (image, wrap) = (&texture.levels[tap.level], self.wrap);
            let texel = IVec2::new(wrap.apply(tap.texel.x, image.size().x), wrap.apply(tap.texel.y, image.size().y));
            visit(Tap { texel, ..tap }, image[texel]);
        };
        match self.filter {
            Filter::Nearest => nearest::taps(texture, footprint, tap),
            Filter::Bilinear => bilinear::taps(texture, footprint, tap),
            Filter::Trilinear => trilinear::taps(texture, footprint, tap),
        }
    }
}
