//! Stored values and light. A screen gives out about the 2.2th power of what is stored, as sRGB defines it.

use super::Color;
use crate::choice::choices;

choices! {
    Gamma {
        Off = "off", "Off", "Compute on stored RGB values, as lectures do.";
        Srgb = "srgb", "sRGB", "Light and blend in linear light. Textures are filtered as they are stored.";
    }
}

impl Gamma {
    /// From a stored colour to the one that is computed with.
    #[inline(always)]
    pub fn decode(self, stored: Color) -> Color {
        let linear = |x: f32| if x <= 0.04045 { x / 12.92 } else { libm::powf((x + 0.055) / 1.055, 2.4) };
        if self == Gamma::Off { stored } else { stored.map(linear) }
    }

    #[inline(always)]
    pub fn encode(self, light: Color) -> Color {
        let stored = |x: f32| if x <= 0.0031308 { x * 12.92 } else { 1.055 * libm::powf(x, 1.0 / 2.4) - 0.055 };
        if self == Gamma::Off { light } else { light.map(stored) }
    }
}
