//! Trilinear filtering (Williams, 1983): read the pyramid where a texel is about as large as the pixel.
//!
//! That is usually between two levels, so both are read and blended. The level follows the footprint's longer side,
//! so a surface seen at a slant is blurred more than it need be.

use super::{Footprint, Sum, bilinear};
use crate::trace::{Flow, Listing, Tracer, before_rounding, step};
use glam::Vec2;

pub fn filter(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    let lambda = footprint.level(sum.texture);
    step!(t, "λ = log₂ of the footprint's longer side", side = footprint.written_side(sum.texture),
        lambda = before_rounding([lambda]) => footprint.level_sentence(sum.texture));
    probe(sum, lambda, footprint.uv, 1.0, t)
}

/// The texels around `uv` at the level of detail λ, with weights that sum to `share`.
pub fn probe(sum: &mut Sum, lambda: f32, uv: Vec2, share: f32, t: &mut impl Tracer) -> Flow {
    let (finer, blend) = (lambda as usize, lambda.fract());
    step!(t, "(1 − frac λ) · bilinear in level ⌊λ⌋", level = finer, share = 1.0 - blend
        => "Level {level} gets {share} of the weight.");
    bilinear::in_level(sum, finer, uv, share * (1.0 - blend), t)?;
    if blend > 0.0 {
        step!(t, "+ frac λ · bilinear in level ⌊λ⌋ + 1", level = finer + 1, share = blend
            => "The next coarser one, level {level}, gets the other {share}.");
        bilinear::in_level(sum, finer + 1, uv, share * blend, t)?;
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "texture/filter/trilinear.rs", source: include_str!("trilinear.rs") };
