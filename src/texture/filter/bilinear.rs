//! Bilinear filtering: the four texels whose centres surround the point, each weighted by the opposite area.
//!
//! It is smooth close up. Far away it still skips texels, since it reads four however many the pixel covers.

use super::{Footprint, Sum};
use crate::trace::{Flow, Listing, Tracer, step};
use glam::{IVec2, Vec2};

pub fn filter(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    in_level(sum, 0, footprint.uv, 1.0, t)
}

/// The four texels in one level of the pyramid, with weights that sum to `share`.
pub fn in_level(sum: &mut Sum, level: usize, uv: Vec2, share: f32, t: &mut impl Tracer) -> Flow {
    let position = uv * sum.texture.levels[level].size().as_vec2() - 0.5; // Texel centres are now whole numbers.
    let (first, d) = (position.floor().as_ivec2(), position - position.floor());
    step!(t, "bilinear: d = frac((u, v) · size − ½)", level, d
        => "In level {level}, the pixel's centre is {d} of the way from one texel's centre to the next.");

    for (j, height) in [(0, 1.0 - d.y), (1, d.y)] {
        for (i, width) in [(0, 1.0 - d.x), (1, d.x)] {
            let (unwrapped, weight) = (first.saturating_add(IVec2::new(i, j)), share * width * height);
            let color = sum.add(level, unwrapped, weight);
            step!(t, "  4 times: sum += opposite area · texel", unwrapped, texel = sum.wrapped(level, unwrapped), weight,
            color, sum = sum.color()
            => if sum.wrapped(level, unwrapped) == unwrapped {
                "Texel {texel} is {color}, and has the weight {weight}. The sum is now {sum}."
            } else {
                "{unwrapped} wraps to texel {texel}, which is {color} and has the weight {weight}. The sum is now {sum}."
            });
        }
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "texture/filter/bilinear.rs", source: include_str!("bilinear.rs") };
