//! Nearest and bilinear filtering in one level of the pyramid, for four pixels at once.
//!
//! Texels stay bytes and weights are 14-bit integers, so one instruction does eight multiplications. The results are
//! from 0 to [`WHITE`].

use super::simd::{Floats, Ints, ROUNDER, SquareSource, Squares, Triple, bits, clamp, dot_pairs, gather, held, round};
use crate::image::{Image, Rgba};
use crate::texture::Wrap;

/// Positions are rounded to 1/512 of a texel: with 8192 texels a side, that is all the bits that there are.
const FRACTION: u32 = 9;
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
    image: &'a Image,
    wrap: Wrap,
    pub size: [Floats; 2],
    width: Ints,
    row_bytes: Ints,
    last: [Ints; 2],
    /// The last column and row that have another after them.
    last_inside: [Ints; 2],
    constants: Constants,
}

/// These are [`held`].
#[derive(Clone, Copy)]
struct Constants {
    unit: Floats,
    /// It takes off half a texel, and rounds to [`FRACTION`] bits after the point.
    to_fixed: Floats,
    fixed_zero: Ints,
    fraction: Ints,
    one: Ints,
    low_bytes: Ints,
}

/// Where a bilinear look-up reads, and with what weights.
#[derive(Clone, Copy, Default)]
pub struct Taps {
    /// The byte offset of the lower left texel. It is all ones if any of the four is over the border.
    at: [u32; 4],
    /// The lower and the upper weight as a pair, for the left and the right column.
    weights: [Ints; 2],
}

impl Level<'_> {
    pub fn new(image: &Image, wrap: Wrap) -> Level<'_> {
        let (size, rounder) = (image.size().to_array(), Floats::splat(ROUNDER / (1 << FRACTION) as f32));
        let constants = Constants {
            unit: Floats::ONE,
            to_fixed: rounder - 0.5,
            fixed_zero: bits(rounder),
            fraction: Ints::splat((1 << FRACTION) - 1),
            one: Ints::splat(ONE),
            low_bytes: Ints::splat(0xff00ff),
        };
        Level {
            texels: image.cells(),
            image,
            wrap,
            size: size.map(|side| Floats::splat(side as f32)),
            width: Ints::splat(size[0]),
            row_bytes: Ints::splat(4 * size[0]),
            last: size.map(|side| Ints::splat(side - 1)),
            last_inside: size.map(|side| Ints::splat(side - 2)),
            constants: held(constants),
        }
    }

    /// From u/w, v/w and 1/w to (u, v) in the unit square.
    #[inline(always)]
    pub fn divide(&self, wrap: Wrap, [u, v, one]: Triple) -> [Floats; 2] {
        let w = self.constants.unit / one;
        [fold(wrap, u * w), fold(wrap, v * w)]
    }

    /// Whatever a lane held, NaN included, it then names a texel.
    #[inline(always)]
    fn within(&self, i: Ints, axis: usize) -> Ints {
        i.max(Ints::ZERO).min(self.last[axis])
    }

    #[inline(always)]
    pub fn nearest(&self, [u, v]: [Floats; 2]) -> Triple {
        let index = |u: Floats, axis: usize| self.within(round((u * self.size[axis]).floor()), axis);
        let texel = gather(self.texels, index(v, 1) * self.width + index(u, 0));
        let channel = |shifted: Ints| (shifted & (0xff * ONE)).round_float();
        [channel(texel << 14), channel(texel << 6), channel(texel >> 2)]
    }

    /// The first of three parts of a bilinear look-up: the position among the texel centres, in fixed point.
    ///
    /// Each part runs in a loop of its own. Together they are too long a chain for the processor to overlap with the
    /// next packet's.
    #[inline(always)]
    pub fn position(&self, [u, v]: [Floats; 2]) -> [Ints; 2] {
        let Constants { to_fixed, fixed_zero, .. } = self.constants;
        [bits(u * self.size[0] + to_fixed) - fixed_zero, bits(v * self.size[1] + to_fixed) - fixed_zero]
    }

    /// The second and the third part, for many packets: where to read, and then reading.
    pub fn filter(&self, positions: &[[Ints; 2]], taps: &mut [Taps], out: &mut [Triple]) {
        let touches_border = self.locate_all(positions, taps);
        let taps = &taps[..positions.len()];
        self.read_inside(taps, out);
        if touches_border {
            self.read_on_border(positions, taps, out);
        }
    }

    #[inline(never)]
    fn locate_all(&self, positions: &[[Ints; 2]], out: &mut [Taps]) -> bool {
        let mut any = Ints::ZERO;
        for (out, &position) in out.iter_mut().zip(positions) {
            *out = self.locate(position);
            any |= bytemuck::cast::<_, Ints>(out.at);
        }
        any.to_bitmask() != 0
    }

    #[inline(always)]
    fn locate(&self, [x, y]: [Ints; 2]) -> Taps {
        let Constants { fraction, one, .. } = self.constants;
        let (column, row, dx, dy) = (x >> FRACTION, y >> FRACTION, x & fraction, y & fraction);
        let (right, upper) = (dx << (ONE.ilog2() - FRACTION), dy << (ONE.ilog2() - FRACTION));
        let both = dot_pairs(dx, dy) >> (2 * FRACTION - ONE.ilog2());
        let (lower_right, upper_left) = (right - both, upper - both);
        let weights = [(one - right - upper_left) + (upper_left << 16), lower_right + (both << 16)];

        let on_border: Ints = (column | row | (self.last_inside[0] - column) | (self.last_inside[1] - row)) >> 31;
        let at: Ints = (row * self.row_bytes + (column << 2)) | on_border;
        Taps { at: bytemuck::cast(at), weights }
    }

    #[inline(never)]
    fn read_inside(&self, taps: &[Taps], out: &mut [Triple]) {
        let (Some(source), low_bytes) = (SquareSource::new(self.image), self.constants.low_bytes) else { return };
        for (out, taps) in out.iter_mut().zip(taps) {
            *out = Squares::inside(&source, &taps.at).weigh(taps.weights, low_bytes);
        }
    }

    /// Puts right the few packets that [`Level::read_inside`] gets wrong.
    #[inline(never)]
    fn read_on_border(&self, positions: &[[Ints; 2]], taps: &[Taps], out: &mut [Triple]) {
        for ((out, taps), &[x, y]) in out.iter_mut().zip(taps).zip(positions) {
            if bytemuck::cast::<_, Ints>(taps.at).to_bitmask() != 0 {
                std::hint::cold_path();
                let (columns, rows) = (self.neighbours(x >> FRACTION, 0), self.neighbours(y >> FRACTION, 1));
                let squares = Squares::anywhere(self.texels, columns, [rows[0] * self.width, rows[1] * self.width]);
                *out = squares.weigh(taps.weights, self.constants.low_bytes);
            }
        }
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
