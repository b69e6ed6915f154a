//! Bilinear filtering: the four texels whose centres surround the point, each weighted by the opposite area.
//!
//! It is smooth close up. Far away it still skips texels, since it reads four however many the pixel covers.

use super::{Footprint, Tap, Texture};
use glam::{IVec2, Vec2};

pub fn taps(texture: &Texture, footprint: &Footprint, tap: &mut impl FnMut(Tap)) {
    in_level(texture, 0, footprint.uv, 1.0, tap);
}

/// The four taps in one level of the pyramid, with weights that sum to `share`.
pub fn in_level(texture: &Texture, level: usize, uv: Vec2, share: f32, tap: &mut impl FnMut(Tap)) {
    let position = uv * texture.levels[level].size().as_vec2() - 0.5; // Texel centres are now whole numbers.
    let (first, d) = (position.floor().as_ivec2(), position - position.floor());
    for (j, height) in [(0, 1.0 - d.y), (1, d.y)] {
        for (i, width) in [(0, 1.0 - d.x), (1, d.x)] {
            tap(Tap { level, texel: first.saturating_add(IVec2::new(i, j)), weight: share * width * height });
        }
    }
}
