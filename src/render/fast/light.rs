//! Phong's lighting equation, at four points at once.

use super::simd::{Floats, Ints, ROUNDER, Triple, bits, clamp, dot, exp2, held, log2};
use super::texture::WHITE;
use crate::scene::{Material, Scene};

/// A highlight that adds less than this to a colour, an eighth of a stored step, is not worked out.
const FAINTEST: f32 = 1.0 / 2048.0;

pub struct Lamp {
    direction: Triple,
    shininess: Floats,
    /// The R·V up to which the highlight is too faint to matter.
    cutoff: Floats,
}

impl Lamp {
    pub fn new(scene: &Scene, material: &Material) -> Lamp {
        let (ks, n) = (material.ks, material.shininess);
        // Flat and Gouraud shading spread a corner's highlight, which can only make it fainter. x⁰ is 1, even at 0.
        let cutoff = if n == 0.0 { f32::NEG_INFINITY } else { libm::powf(FAINTEST / ks, 1.0 / n) };
        Lamp {
            direction: (-scene.lights.all[0].axis).to_array().map(Floats::splat),
            shininess: n.into(),
            cutoff: cutoff.into(),
        }
    }

    /// max(N·ℓ, 0) and max(R·V, 0)ⁿ. Neither argument need be of unit length.
    #[inline(always)]
    pub fn reflect(&self, normal: Triple, to_eye: Triple) -> [Floats; 2] {
        let per_length = Floats::ONE / dot(normal, normal).sqrt();
        let n_dot_l = dot(normal, self.direction) * per_length;
        let is_lit = n_dot_l.simd_gt(0.0);

        // R = 2 (N·ℓ) N − l
        let mirrored = (n_dot_l + n_dot_l) * (dot(normal, to_eye) * per_length) - dot(self.direction, to_eye);
        let r_dot_v = mirrored / dot(to_eye, to_eye).sqrt();
        let shines = is_lit & r_dot_v.simd_gt(self.cutoff);
        if !shines.any() {
            return [is_lit & n_dot_l, Floats::ZERO];
        }
        let power = exp2(self.shininess * log2(clamp(r_dot_v, f32::MIN_POSITIVE.into(), Floats::ONE)));
        [is_lit & n_dot_l, shines & power]
    }
}

/// The material, scaled so that its sums are bytes.
#[derive(Clone, Copy)]
pub struct Mixer {
    color: Triple,
    emission: Triple,
    /// ka, kd and ks.
    k: [Floats; 3],
    range: [Floats; 2],
    rounder: Floats,
    /// It sets alpha, and cancels the bits that rounding leaves above each byte.
    to_opaque: Ints,
}

impl Mixer {
    pub fn new(material: &Material) -> Mixer {
        let rounder = Floats::splat(ROUNDER);
        held(Mixer {
            color: (material.color * (255.0 / WHITE)).to_array().map(Floats::splat),
            emission: (255.0 * material.ke * material.glow).to_array().map(Floats::splat),
            k: [material.ka, material.kd, 255.0 * material.ks].map(Floats::splat),
            range: [0.0, 255.0].map(Floats::splat),
            rounder,
            to_opaque: Ints::splat(0xff << 24) - bits(rounder) - (bits(rounder) << 8),
        })
    }

    /// I = C · (ka + kd · diffuse) + (ke + ks · specular), or just C, as stored pixels. `surface` is up to [`WHITE`].
    #[inline(always)]
    pub fn pixels<const LIT: bool, const MAY_OVERFLOW: bool>(&self, surface: Triple, light: [Floats; 2]) -> Ints {
        let [ka, kd, ks] = self.k;
        let (gain, highlight) = (ka + kd * light[0], ks * light[1]);
        let byte = |channel: usize| {
            let c = surface[channel] * self.color[channel];
            let c = if LIT { c * gain + (self.emission[channel] + highlight) } else { c };
            bits(if MAY_OVERFLOW { clamp(c, self.range[0], self.range[1]) } else { c } + self.rounder)
        };
        (byte(0) + self.to_opaque) + ((byte(1) << 8) + (byte(2) << 16))
    }
}
