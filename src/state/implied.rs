//! What several keys decide together.

use super::{Compare, Renderer, Settings};
use crate::image::Rgba;
use crate::scene::effects::{Bump, Outlining};
use crate::scene::light::{Lighting, Source};
use crate::scene::pitfalls::Pitfall;
use crate::scene::shadow_map::Shadow;
use crate::shade::Shown;
use crate::visibility::Hsr;
use crate::visibility::peel::Blend;
use glam::Vec3;

/// One light's soft shadow has no more texels than a map of this side.
const SOFT_SIDE: i32 = 2048;

impl Settings {
    /// For each of the three lights: the key of its position, its kind, its position and its colour.
    pub fn lamps(&self) -> [(&'static str, Source, Vec3, Rgba); 3] {
        let alone = |source| [source, Source::Off, Source::Off];
        let [first, second, third] = match self.light {
            Lighting::Ambient => alone(Source::Off),
            Lighting::Directional => alone(Source::Directional),
            Lighting::Point => alone(Source::Point),
            Lighting::Spot => alone(Source::Spot),
            Lighting::Area => alone(Source::Area),
            Lighting::Several => [self.light1, self.light2, self.light3],
        };
        [
            ("light-pos", first, self.light_pos, self.light_color),
            ("light2-pos", second, self.light2_pos, self.light2_color),
            ("light3-pos", third, self.light3_pos, self.light3_color),
        ]
    }

    pub fn shadow_side(&self) -> i32 {
        (self.shadow_size as i32)
            .min(SOFT_SIDE / if self.shadow == Shadow::Soft { self.light_samples as i32 } else { 1 })
    }

    /// The hidden-surface method that runs. Two ways of blending bring their own.
    pub fn method(&self) -> Hsr {
        match self.blend {
            Blend::Off | Blend::Unsorted => self.hsr,
            Blend::Sorted => Hsr::Painter,
            Blend::Peel => Hsr::ZBuffer,
        }
    }

    /// Whether `auto` must give the textbook's very colours. A comparison would count its rounding as a difference.
    pub fn is_exact(&self) -> bool {
        self.renderer == Renderer::Auto && self.compare != Compare::Off
    }

    /// Whether the quad is drawn whole. With more geometry, or in a false colour, it can only be triangles.
    pub fn scan_converts(&self) -> bool {
        let is_alone = !self.ground && self.bump != Bump::Displace && self.outline != Outlining::Hull;
        self.suffers(Pitfall::Orientation) && is_alone && self.buffer == Shown::Color
    }

    /// Whether this fault is chosen, and not cured.
    pub fn suffers(&self, pitfall: Pitfall) -> bool {
        self.pitfall == pitfall && !self.cure
    }
}
