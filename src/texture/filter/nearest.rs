//! Nearest texel: i = ⌊uM⌋. Close up it shows blocks. Far away it skips texels, and the picture sparkles.

use super::{Footprint, Tap, Texture};

pub fn taps(texture: &Texture, footprint: &Footprint, tap: &mut impl FnMut(Tap)) {
    let texel = (footprint.uv * texture.size().as_vec2()).floor().as_ivec2();
    tap(Tap { level: 0, texel, weight: 1.0 });
}
