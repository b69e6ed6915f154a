//! Mip mapping with one level (Williams, 1983): read the copy in which a texel is about as large as the pixel.
//!
//! The sparkle goes. But where the choice changes from one level to the next, a line runs across the picture.

use super::{Footprint, Sum, Texture, bilinear, nearest};
use crate::trace::{Flow, Listing, Tracer, before_rounding, step};
use std::ops::ControlFlow;

pub fn with_nearest(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    let level = nearest_level(sum.texture, footprint, t)?;
    nearest::in_level(sum, level, footprint.uv, t)
}

pub fn with_bilinear(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    let level = nearest_level(sum.texture, footprint, t)?;
    bilinear::in_level(sum, level, footprint.uv, 1.0, t)
}

fn nearest_level(texture: &Texture, footprint: &Footprint, t: &mut impl Tracer) -> ControlFlow<(), usize> {
    let lambda = footprint.level(texture);
    step!(t, "λ = log₂ of the footprint's longer side", side = footprint.written_side(texture),
        lambda = before_rounding([lambda]) => footprint.level_sentence(texture));

    let level = (lambda + 0.5).ceil() as usize - 1; // Halves go down, as on a GPU.
    step!(t, "level = λ, rounded", level
        => if lambda.fract() == 0.5 { "λ is halfway between two levels, and the finer is taken: level {level}." }
           else { "The nearest level is {level}." });
    ControlFlow::Continue(level)
}

pub static LISTING: Listing = Listing { path: "texture/filter/mip.rs", source: include_str!("mip.rs") };
