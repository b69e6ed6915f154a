//! Trilinear filtering (Williams, 1983): read the pyramid where a texel is about as large as the pixel.
//!
//! That is usually between two levels, so both are read and blended. The level follows the footprint's longer side,
//! so a surface seen at a slant is blurred more than it need be.

use super::{Footprint, Tap, Texture, bilinear};

pub fn taps(texture: &Texture, footprint: &Footprint, tap: &mut impl FnMut(Tap)) {
    let level = footprint.level(texture);
    let (finer, blend) = (level as usize, level.fract());
    bilinear::in_level(texture, finer, footprint.uv, 1.0 - blend, tap);
    if blend > 0.0 {
        bilinear::in_level(texture, finer + 1, footprint.uv, blend, tap);
    }
}
