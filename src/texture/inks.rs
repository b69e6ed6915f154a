//! The built-in textures of stylized shading: ramps of tones, and hatching.

use super::noise::{hash, smoothstep};
use crate::choice::choices;
use crate::image::{Color, Image, Rgba};
use glam::{IVec2, IVec3};

choices! {
    /// From no light on the left to full light on the right.
    Ramp {
        Three = "three-tones", "Three tones", "Shadow, half-tone and light.";
        Two = "two-tones", "Two tones", "Shadow and light.";
        Warm = "cool-to-warm", "Cool to warm", "A smooth ramp from blue to yellow, as in technical drawings.";
    }
}

impl Ramp {
    pub fn image(self) -> Image {
        Image::from_fn(IVec2::new(128, 1), |at| match (self, at.x) {
            (Ramp::Warm, x) => {
                Rgba::from_color(Rgba::hex(0x4662d8).color().lerp(Rgba::hex(0xfff0a8).color(), x as f32 / 127.0))
            }
            (Ramp::Three, ..32) | (Ramp::Two, ..56) => Rgba::hex(0x70689a),
            (Ramp::Three, ..84) => Rgba::hex(0xbbb2c6),
            _ => Rgba::hex(0xffffff),
        })
    }
}

/// Three tones, one in each channel: red is the lightest. Each has all the strokes of the one before, so that a blend
/// of two fades strokes in, and does not show two sets of them.
pub fn hatching() -> Image {
    const SIDE: i32 = 256;
    const SPACING: i32 = 32;
    // 1 for paper and 0 for ink. A line of strokes runs along x, and each stroke swells in its middle.
    let strokes = |at: IVec2, layer: i32| {
        let bits = hash(IVec3::new(at.y / SPACING, layer, 7));
        let along = ((at.x + (bits >> 24) as i32) % SIDE) as f32 / SIDE as f32;
        let middle = SPACING as f32 / 2.0 + ((bits >> 8) % 5) as f32 - 2.0 + 6.0 * (along - 0.5) * (along - 0.5);
        let half_width = 1.4 + 9.0 * along * (1.0 - along);
        smoothstep(half_width - 0.8, half_width + 0.8, ((at.y % SPACING) as f32 + 0.5 - middle).abs())
    };
    Image::from_fn(IVec2::splat(SIDE), |at| {
        let turned = IVec2::new(at.y, at.x);
        let light = strokes(turned, 0);
        let middle = light * strokes((turned + SPACING / 2) % SIDE, 1);
        Rgba::from_color(Color::new(light, middle, middle * strokes(at, 2) * strokes((at + SPACING / 2) % SIDE, 3)))
    })
}
