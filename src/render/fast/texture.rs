//! Nearest and bilinear filtering in one level of the pyramid, for four pixels at once.
//!
//! Texels stay bytes and weights are 14-bit integers, so one instruction does eight multiplications. The results are
//! from 0 to [`WHITE`].

use super::simd::{
    Floats, Ints, ROUNDER, Squares, Triple, any_half_beyond, bits, clamp, dot_pairs, gather, held, pair, round,
    round_low_bits,
};
use crate::image::{Image, Rgba};
use crate::texture::Wrap;

const ONE: i32 = 1 << 14;
pub const WHITE: f32 = 255.0 * ONE as f32;

/// Into the unit square. At its border a mirror is a clamp, so from there on only `Repeat` is different.
#[inline(always)]
pub fn fold(wrap: Wrap, u: Floats) -> Floats {
    match wrap {
        Wrap::Repeat => u - u.floor(),
        Wrap::Clamp => clamp(u, Floats::ZERO, Floats::ONE),
        Wrap::Mirror => (u - ((u + 1.0) * 0.5).floor() * 2.0).abs(),
    }
}

/// An image, with its size in the forms that are needed.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    texels: &'a [Rgba],
    width: u16,
    pub size: [Floats; 2],
    last: [Ints; 2],
    /// In pairs: the last texel that has neighbours right of it and above it, and the steps to those.
    last_inside: Ints,
    steps: Ints,
    has_inside: bool,
    wrap: Wrap,
    constants: Constants,
}

/// These are [`held`].
#[derive(Clone, Copy)]
struct Constants {
    half: Floats,
    one: Floats,
    rounder: Floats,
    rounded_one: Ints,
    low_halves: Ints,
    low_bytes: Ints,
}

/// Where a bilinear look-up reads, and with what weights.
#[derive(Clone, Copy, Default)]
pub struct Taps {
    /// The index of the lower left texel, or its column and row as a pair if any lane is `on_border`.
    place: [i32; 4],
    on_border: bool,
    /// The lower and the upper weight as a pair, for the left and the right column.
    weights: [Ints; 2],
}

impl Level<'_> {
    pub fn new(image: &Image, wrap: Wrap) -> Level<'_> {
        let size @ [width, height] = image.size().to_array();
        Level {
            texels: image.cells(),
            width: width as u16,
            size: size.map(|side| Floats::splat(side as f32)),
            last: size.map(|side| Ints::splat(side - 1)),
            last_inside: pair((width - 2).into(), (height - 2).into()),
            steps: pair(Ints::ONE, width.into()),
            has_inside: width.min(height) > 1,
            wrap,
            constants: held(Constants {
                half: Floats::HALF,
                one: Floats::splat(ONE as f32),
                rounder: Floats::splat(ROUNDER),
                rounded_one: round_low_bits(Floats::splat(ONE as f32)),
                low_halves: Ints::splat(0xffff),
                low_bytes: Ints::splat(0xff00ff),
            }),
        }
    }

    /// Whatever a lane held, NaN included, it then names a texel.
    #[inline(always)]
    fn within(&self, i: Ints, axis: usize) -> Ints {
        i.max(Ints::ZERO).min(self.last[axis])
    }

    #[inline(always)]
    pub fn nearest(&self, [u, v]: [Floats; 2]) -> Triple {
        let index = |u: Floats, axis: usize| self.within(round((u * self.size[axis]).floor()), axis);
        let texel = gather(self.texels, index(v, 1) * i32::from(self.width) + index(u, 0));
        let channel = |shifted: Ints| (shifted & (0xff * ONE)).round_float();
        [channel(texel << 14), channel(texel << 6), channel(texel >> 2)]
    }

    /// The first half of a bilinear look-up. The halves run in separate loops: as one, they are too long a chain for
    /// the processor to overlap with the next.
    #[inline(always)]
    pub fn locate(&self, [u, v]: [Floats; 2]) -> Taps {
        let Constants { half, one, rounder, rounded_one, low_halves, .. } = self.constants;
        let (x, y) = (u * self.size[0] - half, v * self.size[1] - half);
        let (left, lower) = (x.floor(), y.floor());
        let (dx, dy) = ((x - left) * one, y - lower);

        let whole = |x: Floats| bits(x + rounder); // The bits above the number cancel out, or are shifted out.
        let (right, upper, both) = (whole(dx), whole(dy * one), whole(dx * dy));
        let (lower_right, upper_left) = (right - both, upper - both);
        let weights = [(rounded_one - right - upper_left) + (upper_left << 16), lower_right + (both << 16)];

        let texel = (whole(left) & low_halves) | (whole(lower) << 16);
        if any_half_beyond(texel, self.last_inside) | !self.has_inside {
            std::hint::cold_path();
            return Taps { place: texel.to_array(), on_border: true, weights };
        }
        Taps { place: dot_pairs(texel, self.steps).to_array(), on_border: false, weights }
    }

    /// The second half.
    #[inline(always)]
    pub fn read(&self, taps: &Taps) -> Triple {
        let squares = if taps.on_border {
            std::hint::cold_path();
            let texel = Ints::from_array(taps.place);
            let (columns, rows) = (self.neighbours((texel << 16) >> 16, 0), self.neighbours(texel >> 16, 1));
            let width = i32::from(self.width);
            Squares::anywhere(self.texels, columns, [rows[0] * width, rows[1] * width])
        } else {
            Squares::inside(self.texels, self.width, &taps.place)
        };
        squares.weigh(taps.weights, self.constants.low_bytes)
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
