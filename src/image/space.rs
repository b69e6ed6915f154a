//! Colour spaces. A straight line between two colours goes through different colours in each.

use super::{Color, Gamma};
use crate::choice::choices;
use glam::{Mat3, Vec3, Vec4, vec3};

choices! {
    Space {
        Rgb = "rgb", "RGB", "The stored values.";
        Hsv = "hsv", "HSV", "Hue, saturation and value. Hue takes the short way round.";
        Linear = "linear", "Linear RGB", "Amounts of light.";
        Oklab = "oklab", "OKLab", "Equal steps look about equal.";
    }
}

/// Ottosson (2020): from linear RGB to the responses of three cones, and from their cube roots to L, a and b.
pub const TO_CONES: Mat3 = Mat3::from_cols(
    vec3(0.41222147, 0.2119035, 0.08830246),
    vec3(0.53633254, 0.6806995, 0.28171884),
    vec3(0.051445993, 0.10739696, 0.6299787),
);
pub const TO_LAB: Mat3 = Mat3::from_cols(
    vec3(0.21045426, 1.9779985, 0.025904037),
    vec3(0.7936178, -2.4285922, 0.78277177),
    vec3(-0.004072047, 0.4505937, -0.80867577),
);

impl Space {
    /// What is blended for each of some colours. The fourth number is how much say a colour has in the first: a grey has
    /// no hue, and leaves that to the others.
    pub fn coordinates<const N: usize>(self, colors: [Color; N]) -> [Vec4; N] {
        let each = colors.map(|color| match self {
            Space::Rgb => color.extend(1.0),
            Space::Hsv => hsv(color),
            Space::Linear => Gamma::Srgb.decode(color).extend(1.0),
            Space::Oklab => (TO_LAB * (TO_CONES * Gamma::Srgb.decode(color)).map(libm::cbrtf)).extend(1.0),
        });
        if self != Space::Hsv {
            return each;
        }
        // The circle of hues is opened at the hue from which all the others are reached soonest.
        let hues = || each.iter().filter(|it| it.w > 0.0).map(|it| it.x);
        let reach = |start: f32| hues().map(|hue| (hue - start).rem_euclid(360.0)).fold(0.0, f32::max);
        let start = hues().min_by(|a, b| reach(*a).total_cmp(&reach(*b))).unwrap_or(0.0);
        each.map(|it| it.with_x((start + (it.x - start).rem_euclid(360.0)) * it.w))
    }

    /// From a blend of [`Space::coordinates`]. OKLab may give more than a screen can show.
    pub fn color(self, blend: Vec4) -> Color {
        match self {
            Space::Rgb => blend.truncate(),
            Space::Hsv => {
                let sector = (vec3(5.0, 3.0, 1.0) + blend.x / blend.w.max(1e-6) / 60.0).map(|k| k.rem_euclid(6.0));
                blend.z * (1.0 - blend.y * sector.min(4.0 - sector).clamp(Vec3::ZERO, Vec3::ONE))
            }
            Space::Linear => Gamma::Srgb.encode(blend.truncate()),
            Space::Oklab => {
                Gamma::Srgb.encode(TO_CONES.inverse() * (TO_LAB.inverse() * blend.truncate()).map(|x| x * x * x))
            }
        }
    }
}

/// Hue in degrees, saturation, value, and 1 unless it is a grey.
fn hsv(color: Color) -> Vec4 {
    let (value, largest) = (color.max_element(), color.max_position());
    let chroma = value - color.min_element();
    if chroma <= 0.0 {
        return Vec4::new(0.0, 0.0, value, 0.0);
    }
    let hue = 120.0 * largest as f32 + 60.0 * (color[(largest + 1) % 3] - color[(largest + 2) % 3]) / chroma;
    Vec4::new(hue.rem_euclid(360.0), chroma / value, value, 1.0)
}
