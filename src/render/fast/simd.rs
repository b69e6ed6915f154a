//! Four lanes at a time. The types are `wide`'s: SIMD128 in wasm, and the processor's own vectors in native tests.
//!
//! A comparison gives a mask: all ones in the lanes where it holds.

use crate::image::{Image, Rgba};
use bytemuck::cast;
use wide::{f64x2, i16x8, u16x8, u64x2};

pub type Floats = wide::f32x4;
pub type Ints = wide::i32x4;

/// Four 3D vectors or colours, with a `Floats` for each component.
pub type Triple = [Floats; 3];

pub const LANES: Ints = Ints::from_array([0, 1, 2, 3]);

/// Added to a number within ±2²², it leaves no bit for a fraction, so the sum's low bits are the nearest integer.
/// wasm's own conversion saturates, which takes x86 several instructions.
pub const ROUNDER: f32 = 1.5 * (1 << 23) as f32;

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
fn round_low_bits(x: Floats) -> Ints {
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
#[derive(Clone, Copy, Default)]
pub struct Doubles([f64x2; 2]);

impl Doubles {
    #[inline(always)]
    pub fn new([a, b, c, d]: [f64; 4]) -> Doubles {
        Doubles([f64x2::from_array([a, b]), f64x2::from_array([c, d])])
    }

    #[inline(always)]
    pub fn times(self, k: f64) -> Doubles {
        Doubles([self.0[0] * k, self.0[1] * k])
    }

    /// The sums, rounded to single precision.
    #[inline(always)]
    pub fn plus(self, term: f64) -> Floats {
        narrow(self.0[0] + term, self.0[1] + term)
    }
}

/// `wide` has no such conversion, and the compiler would do it a lane at a time.
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
fn narrow(low: f64x2, high: f64x2) -> Floats {
    use std::arch::wasm32::{f32x4_demote_f64x2_zero as demote, i64x2_shuffle};
    i64x2_shuffle::<0, 2>(demote(low.into()), demote(high.into())).into()
}

#[cfg(not(all(target_arch = "wasm32", target_feature = "simd128")))]
fn narrow(low: f64x2, high: f64x2) -> Floats {
    Floats::from_array(cast::<_, [f64; 4]>([low, high]).map(|x| x as f32))
}

/// A constant that the compiler must keep in a register. V8 would build it anew at every turn of a loop.
#[inline(always)]
pub fn held<T>(constant: T) -> T {
    std::hint::black_box(constant)
}

/// Two 16-bit numbers in each lane: the low halves of `low` and of `high`.
#[inline(always)]
pub fn pair(low: Ints, high: Ints) -> Ints {
    (low & 0xffff) | (high << 16)
}

/// In each lane, the sum of the products of its two halves.
#[inline(always)]
pub fn dot_pairs(a: Ints, b: Ints) -> Ints {
    cast::<_, i16x8>(a).dot(cast(b))
}

/// The texel at each index.
#[inline(always)]
pub fn gather(texels: &[Rgba], index: Ints) -> Ints {
    let [a, b, c, d] = index.to_array();
    cast([texels[a as usize], texels[b as usize], texels[c as usize], texels[d as usize]])
}

/// An image's bytes from its first row, and as many from its second.
#[derive(Clone, Copy)]
pub struct SquareSource<'a> {
    lower: &'a [u8],
    upper: &'a [u8],
    /// The last offset at which both have a pair of texels.
    last: usize,
}

impl SquareSource<'_> {
    /// `None` if the image is too small to hold a square.
    #[inline(always)]
    pub fn new(image: &Image) -> Option<SquareSource<'_>> {
        let upper = image.bytes().get(4 * image.size().x as usize..)?;
        Some(SquareSource { lower: &image.bytes()[..upper.len()], upper, last: upper.len().checked_sub(8)? })
    }
}

/// A square of four texels for each lane: red with green, then blue with alpha, of its left and of its right column.
/// In each, a lane's low half is from the lower texel, and its high half from the upper one.
pub struct Squares([Ints; 4]);

impl Squares {
    /// Those whose lower left texels are at the byte offsets `at`. With the `min`, no index needs a check.
    #[inline(always)]
    pub fn inside(image: &SquareSource, at: &[u32; 4]) -> Squares {
        let square = |at: u32| {
            let at = (at as usize).min(image.last);
            let halves = |row: &[u8]| cast::<_, i16x8>(u64x2::splat(bytemuck::pod_read_unaligned(&row[at..][..8])));
            cast(halves(image.lower).interleave_low(halves(image.upper)))
        };
        Squares(cast(transpose([square(at[0]), square(at[1]), square(at[2]), square(at[3])])))
    }

    /// From any columns, and from the indices at which any rows begin.
    #[inline(always)]
    pub fn anywhere(texels: &[Rgba], [left, right]: [Ints; 2], [lower, upper]: [Ints; 2]) -> Squares {
        let column = |lower: Ints, upper: Ints| [pair(lower, upper), pair(lower >> 16, upper >> 16)];
        Squares(cast([
            column(gather(texels, lower + left), gather(texels, upper + left)),
            column(gather(texels, lower + right), gather(texels, upper + right)),
        ]))
    }

    /// Red, green and blue, as sums of weight × byte. Each column's two weights are packed as its texels are.
    /// `low_bytes` is `0x00ff00ff`, from a caller who keeps it [`held`].
    #[inline(always)]
    pub fn weigh(self, [left, right]: [Ints; 2], low_bytes: Ints) -> Triple {
        let [left_rg, left_ba, right_rg, right_ba]: [u16x8; 4] = cast(self.0);
        let sum = |on_left: u16x8, on_right: u16x8| {
            (dot_pairs(cast(on_left), left) + dot_pairs(cast(on_right), right)).round_float()
        };
        let low = |halves: u16x8| halves & cast::<_, u16x8>(low_bytes);
        [sum(low(left_rg), low(right_rg)), sum(left_rg >> 8, right_rg >> 8), sum(low(left_ba), low(right_ba))]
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
