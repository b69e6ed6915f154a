//! Gradient noise (Perlin, 1985 and 2002): a smooth random function of space, with features of about one size.
//!
//! It is 0 at each point with whole coordinates, where it has a random slope. Between them, the slopes are blended.

use glam::{IVec3, Vec3};

/// Bits that look random, and are always the same for the same point. It stands in for Perlin's shuffled table.
pub fn hash(point: IVec3) -> u32 {
    let [x, y, z] = point.as_uvec3().to_array();
    let mut bits = x.wrapping_mul(0x9e37_79b1) ^ y.wrapping_mul(0x85eb_ca77) ^ z.wrapping_mul(0xc2b2_ae3d);
    for _ in 0..2 {
        bits = (bits ^ (bits >> 15)).wrapping_mul(0x2c1b_3c6d);
    }
    bits
}

/// From about −1 to 1.
pub fn noise(p: Vec3) -> f32 {
    let (cell, d) = (p.floor().as_ivec3(), p - p.floor());
    let fade = d * d * d * (d * (d * 6.0 - 15.0) + 10.0); // Its first two derivatives are 0 at both ends.
    let ramp = |x, y, z| {
        let corner = IVec3::new(x, y, z);
        slope(hash(cell.wrapping_add(corner)), d - corner.as_vec3())
    };
    let mix = |a: f32, b: f32, share: f32| a + (b - a) * share;
    let along_x = |y, z| mix(ramp(0, y, z), ramp(1, y, z), fade.x);
    let along_y = |z| mix(along_x(0, z), along_x(1, z), fade.y);
    mix(along_y(0), along_y(1), fade.z)
}

/// `offset` · one of the twelve directions from a cube's centre to the middles of its edges.
#[inline(always)]
fn slope(bits: u32, offset: Vec3) -> f32 {
    let (choice, around) = (((bits >> 16) * 12) >> 16, [offset.x, offset.y, offset.z, offset.x]);
    let signed = |x: f32, bit: u32| f32::from_bits(x.to_bits() ^ (bit << 31));
    signed(around[choice as usize / 4], choice & 1) + signed(around[choice as usize / 4 + 1], (choice >> 1) & 1)
}

/// Octave i has 2ⁱ times the frequency, and 1/2ⁱ of the height. Each is shifted, so that their zeros do not line up.
pub fn octave(p: Vec3, i: u32) -> f32 {
    let frequency = (1 << i) as f32;
    noise(p * frequency + 0.37 * (i + 1) as f32) / frequency
}

pub fn fractal(p: Vec3, octaves: u32) -> f32 {
    (0..octaves).map(|i| octave(p, i)).sum()
}

/// 0 up to `from`, 1 beyond `to`, and a smooth rise between.
pub fn smoothstep(from: f32, to: f32, x: f32) -> f32 {
    let x = ((x - from) / (to - from)).clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}
