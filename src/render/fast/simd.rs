//! Four lanes at a time. The types are `wide`'s: SIMD128 in wasm, and the processor's own vectors in native tests.
//!
//! A comparison gives a mask: all ones in the lanes where it holds.

use crate::image::Rgba;
use bytemuck::cast;
use wide::{f64x2, i16x8, u16x8, u64x2};

pub type Floats = wide::f32x4;
pub type Ints = wide::i32x4;

/// Four 3D vectors or colours, with a `Floats` for each component.
pub type Triple = [Floats; 3];

pub const LANES: Ints = Ints::from_array([0, 1, 2, 3]);

/// Added to a number within ±2²², it leaves no bit for a fraction, so the sum's low bits are the nearest integer.
/// wasm's own conversion saturates, which takes x86 several instructions.
const ROUNDER: f32 = 1.5 * (1 << 23) as f32;

#[inline(always)]
pub fn bits(x: Floats) -> Ints {
    cast(x)
}

#[inline(always)]
pub fn from_bits(x: Ints) -> Floats {
    cast(x)
}

/// The nearest integers, in the low 22 bits of each lane. The bits above are the same for any numbers.
#[inline(always)]
pub fn round_low_bits(x: Floats) -> Ints {
    bits(x + ROUNDER)
}

/// To the nearest integer, and to the even one of two. Beyond ±2²² the result is arbitrary.
#[inline(always)]
pub fn round(x: Floats) -> Ints {
    round_low_bits(x) - ROUNDER.to_bits() as i32
}

#[inline(always)]
pub fn clamp(x: Floats, low: Floats, high: Floats) -> Floats {
    high.fast_min(low.fast_max(x))
}

#[inline(always)]
pub fn dot(a: Triple, b: Triple) -> Floats {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// One lane in all four.
#[inline(always)]
pub fn spread<const LANE: usize>(x: Ints) -> Ints {
    x.shuffle_consts::<LANE, LANE, LANE, LANE>()
}

/// The first three lanes, each in all four.
#[inline(always)]
pub fn spread_three(x: Floats) -> Triple {
    [from_bits(spread::<0>(bits(x))), from_bits(spread::<1>(bits(x))), from_bits(spread::<2>(bits(x)))]
}

/// Rows become columns.
#[inline(always)]
pub fn transpose([a, b, c, d]: [Floats; 4]) -> [Floats; 4] {
    let [low_ab, low_cd]: [u64x2; 2] = cast([a.interleave_low(b), c.interleave_low(d)]);
    let [high_ab, high_cd]: [u64x2; 2] = cast([a.interleave_high(b), c.interleave_high(d)]);
    cast([
        low_ab.interleave_low(low_cd),
        low_ab.interleave_high(low_cd),
        high_ab.interleave_low(high_cd),
        high_ab.interleave_high(high_cd),
    ])
}

/// Four numbers in double precision, which takes two vectors.
#[derive(Clone, Copy)]
pub struct Doubles([f64x2; 2]);

impl Doubles {
    /// k · first, k · (first + 1), and so on.
    #[inline(always)]
    pub fn multiples(k: f64, first: f64) -> Doubles {
        let (k, first) = (f64x2::splat(k), f64x2::splat(first));
        Doubles([k * (first + f64x2::from_array([0.0, 1.0])), k * (first + f64x2::from_array([2.0, 3.0]))])
    }

    /// The sums, rounded to single precision.
    #[inline(always)]
    pub fn plus(self, term: f64) -> Floats {
        let ([a, b], [c, d]) = ((self.0[0] + term).to_array(), (self.0[1] + term).to_array());
        Floats::from_array([a as f32, b as f32, c as f32, d as f32])
    }
}

/// The texel at each index.
#[inline(always)]
pub fn gather(texels: &[Rgba], index: Ints) -> Ints {
    let [a, b, c, d] = index.to_array();
    cast([texels[a as usize], texels[b as usize], texels[c as usize], texels[d as usize]])
}

/// A square of four texels for each lane: red with green, then blue with alpha, of its left and of its right column.
/// In each, a lane's low half is from the lower texel, and its high half from the upper one.
pub struct Squares([Ints; 4]);

impl Squares {
    /// Those whose lower left texels are at `index`, in an image `width` texels wide. None may reach over its border.
    #[inline(always)]
    pub fn inside(texels: &[Rgba], width: usize, index: Ints) -> Squares {
        let square = |index: i32| {
            let pair = |at: usize| cast::<_, i16x8>([cast::<_, u64>([texels[at], texels[at + 1]]), 0]);
            cast(pair(index as usize).interleave_low(pair(index as usize + width)))
        };
        let [a, b, c, d] = index.to_array();
        Squares(cast(transpose([square(a), square(b), square(c), square(d)])))
    }

    /// From any columns, and from the indices at which any rows begin.
    #[inline(always)]
    pub fn anywhere(texels: &[Rgba], [left, right]: [Ints; 2], [lower, upper]: [Ints; 2]) -> Squares {
        let column = |x: Ints| {
            let (lower, upper) = (gather(texels, lower + x), gather(texels, upper + x));
            [(lower & 0xffff) | (upper << 16), ((lower >> 16) & 0xffff) | (upper & !0xffff)]
        };
        Squares(cast([column(left), column(right)]))
    }

    /// Red, green and blue, as sums of weight × byte. Each column's two weights are packed as its texels are.
    #[inline(always)]
    pub fn weigh(self, left: Ints, right: Ints) -> Triple {
        let [left_rg, left_ba, right_rg, right_ba]: [u16x8; 4] = cast(self.0);
        let sum = |on_left: u16x8, on_right: u16x8| {
            (cast::<_, i16x8>(on_left).dot(cast(left)) + cast::<_, i16x8>(on_right).dot(cast(right))).round_float()
        };
        [sum(left_rg & 0xff, right_rg & 0xff), sum(left_rg >> 8, right_rg >> 8), sum(left_ba & 0xff, right_ba & 0xff)]
    }
}

/// For positive numbers, with a relative error below 10⁻⁴ even near 1, where a highlight's exponent magnifies it.
#[inline(always)]
pub fn log2(x: Floats) -> Floats {
    let exponent: Ints = (bits(x) - std::f32::consts::FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa = from_bits(bits(x) - (exponent << 23)); // From √½ to √2.
    let t = (mantissa - 1.0) / (mantissa + 1.0); // ln m = 2 (t + t³/3 + t⁵/5 + …)
    exponent.round_float() + t * (t * t * 0.979_13 + 2.885_326)
}

/// For numbers up to 0, with a relative error of about 10⁻⁴. It stops at 2⁻¹²⁶.
#[inline(always)]
pub fn exp2(x: Floats) -> Floats {
    let x = Floats::splat(-126.0).fast_max(x);
    let whole = round_low_bits(x);
    let t = x - (from_bits(whole) - ROUNDER); // From −½ to ½.
    from_bits(bits(((t * 0.055_008_93 + 0.242_210_96) * t + 0.693_282_9) * t + 1.0) + (whole << 23))
}
