//! Nearest, bilinear and trilinear filtering, for four pixels at once.
//!
//! Texels stay bytes and weights are 14-bit integers, so one instruction does eight multiplications. The results are
//! from 0 to [`WHITE`].

use super::simd::{Floats, Ints, Squares, Triple, clamp, gather, log2, round, round_low_bits};
use crate::image::{Image, Rgba};
use crate::texture::{Texture, Wrap};

const ONE: i32 = 1 << 14;
pub const WHITE: f32 = 255.0 * ONE as f32;

/// One level of the pyramid, with its size in the forms that are needed.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    texels: &'a [Rgba],
    width: i32,
    size: [Floats; 2],
    last: [Ints; 2],
    wrap: Wrap,
}

/// Into the unit square. At its border a mirror is a clamp, so from there on only `Repeat` is different.
#[inline(always)]
pub fn fold(wrap: Wrap, u: Floats) -> Floats {
    match wrap {
        Wrap::Repeat => u - u.floor(),
        Wrap::Clamp => clamp(u, Floats::ZERO, Floats::ONE),
        Wrap::Mirror => (u - ((u + 1.0) * 0.5).floor() * 2.0).abs(),
    }
}

impl Level<'_> {
    pub fn new(image: &Image, wrap: Wrap) -> Level<'_> {
        let size = image.size().to_array();
        let (texels, last) = (image.cells(), size.map(|side| Ints::splat(side - 1)));
        Level { texels, width: size[0], size: size.map(|side| Floats::splat(side as f32)), last, wrap }
    }

    /// Whatever a lane held, NaN included, it then names a texel.
    #[inline(always)]
    fn within(&self, i: Ints, axis: usize) -> Ints {
        i.max(Ints::ZERO).min(self.last[axis])
    }

    #[inline(always)]
    pub fn nearest(&self, u: Floats, v: Floats) -> Triple {
        let index = |u: Floats, axis: usize| self.within(round((u * self.size[axis]).floor()), axis);
        let texel = gather(self.texels, index(v, 1) * self.width + index(u, 0));
        let channel = |shifted: Ints| (shifted & (0xff * ONE)).round_float();
        [channel(texel << 14), channel(texel << 6), channel(texel >> 2)]
    }

    #[inline(always)]
    pub fn bilinear(&self, u: Floats, v: Floats) -> Triple {
        let (x, y) = (u * self.size[0] - 0.5, v * self.size[1] - 0.5);
        let (left, lower) = (x.floor(), y.floor());
        let (dx, dy) = ((x - left) * ONE as f32, y - lower);

        let (right, upper, both) = (round_low_bits(dx), round_low_bits(dy * ONE as f32), round_low_bits(dx * dy));
        let (lower_right, upper_left) = (right - both, upper - both);
        let lower_left = round_low_bits((ONE as f32).into()) - right - upper_left;

        let (i, j) = (round(left), round(lower));
        let is_inside = (!(i | j) & (i - self.last[0]) & (j - self.last[1])).to_bitmask() == 0b1111; // By sign bits.
        let squares = if is_inside {
            Squares::inside(self.texels, self.width as usize, j * self.width + i)
        } else {
            let [lower, upper] = self.neighbours(j, 1);
            Squares::anywhere(self.texels, self.neighbours(i, 0), [lower * self.width, upper * self.width])
        };
        squares.weigh(lower_left + (upper_left << 16), lower_right + (both << 16))
    }

    /// Texels `i` and `i` + 1, either of which may be one step over the border.
    #[inline(always)]
    fn neighbours(&self, i: Ints, axis: usize) -> [Ints; 2] {
        let (i, last) = (i.max(Ints::splat(-1)).min(self.last[axis]), self.last[axis]);
        match self.wrap {
            Wrap::Repeat => [i.simd_lt(0).select(last, i), i.simd_lt(last) & (i + 1)],
            Wrap::Clamp | Wrap::Mirror => [self.within(i, axis), self.within(i + 1, axis)],
        }
    }
}

pub struct Pyramid<'a> {
    pub levels: Vec<Level<'a>>,
}

impl Pyramid<'_> {
    pub fn new(texture: &Texture, wrap: Wrap) -> Pyramid<'_> {
        Pyramid { levels: texture.levels.iter().map(|image| Level::new(image, wrap)).collect() }
    }

    /// The level that fits pixels whose sides are these in (u, v).
    #[inline(always)]
    pub fn level(&self, per_column: [Floats; 2], per_row: [Floats; 2]) -> Floats {
        let [width, height] = self.levels[0].size;
        let squared = |[u, v]: [Floats; 2]| (u * width) * (u * width) + (v * height) * (v * height);
        let level = log2(squared(per_column).fast_max(squared(per_row)).fast_max(Floats::ONE)) * 0.5;
        clamp(level, Floats::ZERO, Floats::splat((self.levels.len() - 1) as f32))
    }

    /// Each level that some lane needs is read for all four, and weighs nothing in the others. Also returns how many
    /// levels that was.
    #[inline(always)]
    pub fn trilinear(&self, u: Floats, v: Floats, level: Floats) -> (Triple, usize) {
        let (finest, coarsest) = (round(level.floor()).reduce_min(), round(level.ceil()).reduce_max());
        let needed = self.levels.get(finest as usize..coarsest as usize + 1).unwrap_or(&self.levels[..1]);
        let (mut sum, mut distance) = ([Floats::ZERO; 3], level - finest as f32);
        for image in needed {
            let (color, share) = (image.bilinear(u, v), Floats::ZERO.fast_max(Floats::ONE - distance.abs()));
            sum = [sum[0] + color[0] * share, sum[1] + color[1] * share, sum[2] + color[2] * share];
            distance -= Floats::ONE;
        }
        (sum, needed.len())
    }
}
