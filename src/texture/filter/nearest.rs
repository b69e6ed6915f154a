//! Nearest texel: i = ⌊uM⌋. Close up it shows blocks. Far away it skips texels, and the picture sparkles.

use super::{Footprint, Sum};
use crate::trace::{Flow, Listing, Tracer, before_rounding, step};
use glam::Vec2;

pub fn filter(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    in_level(sum, 0, footprint.uv, t)
}

pub fn in_level(sum: &mut Sum, level: usize, uv: Vec2, t: &mut impl Tracer) -> Flow {
    let position = uv * sum.texture.levels[level].size().as_vec2();
    step!(t, "p = (u, v) · the level's size", level, position = before_rounding(position.to_array())
        => "In level {level}, the pixel's centre is {position} texels from the corner.");

    let unwrapped = position.floor().as_ivec2();
    let color = sum.add(level, unwrapped, 1.0);
    step!(t, "colour = texel[⌊p⌋]", unwrapped, texel = sum.wrapped(level, unwrapped), color
        => if sum.wrapped(level, unwrapped) == unwrapped { "That is in texel {texel}. Its {color} is the answer." }
           else { "⌊p⌋ is {unwrapped}, which wraps to texel {texel}. Its {color} is the answer." });
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "texture/filter/nearest.rs", source: include_str!("nearest.rs") };
