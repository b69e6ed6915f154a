//! The summed-area table (Crow, 1984): S(x, y) is the sum of all texels to the left of x and below y.
//!
//! Four entries give the sum of any upright box, however large. A long footprint fits its box well if it lies along
//! u or v, and badly if it lies on a diagonal.

use super::{Footprint, Sum};
use crate::trace::{Flow, Listing, Tracer, Value, step};
use glam::{I64Vec2, I64Vec4, Vec2};

/// In texels. Within it, no sum overflows.
const FARTHEST: Vec2 = Vec2::splat(16_777_216.0);

pub fn filter(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    let Some(table) = sum.texture.sums() else { return Flow::Continue(()) };
    let size = sum.texture.size().as_vec2();
    let ([a, b], centre) = (footprint.sides(size), (footprint.uv * size).clamp(-FARTHEST, FARTHEST));
    let half = ((a.abs() + b.abs()) / 2.0).min(FARTHEST);
    let under = centre.floor().as_i64vec2(); // The box has this texel at least.
    let low = (centre - half + 0.5).floor().as_i64vec2().min(under);
    let high = (centre + half + 0.5).floor().as_i64vec2().max(under + 1);
    let area = (high - low).element_product();
    step!(t, "find the box around the footprint", low = low.as_ivec2(), high = high.as_ivec2(), area
        => "Before wrapping, the box runs from {low} to {high}. It holds {area} {area|texel|texels}.");

    // Whole repeats of the image make no difference, and the nearer the box is, the fewer entries it takes.
    let shift = sum.wrap.whole_periods(low, sum.texture.size());
    let mut entry = |x, y| table.at(I64Vec2::new(x, y) - shift, sum.wrap, &mut sum.fetches);
    let rgb = |sums: I64Vec4| Value::list(sums.truncate().to_array().map(Value::Integer));

    let mut total = entry(high.x, high.y);
    step!(t, "total = S(right, top)", entries = 1, total = rgb(total)
        => "All that is left of and below the top right corner adds up to {total}.");
    total -= entry(low.x, high.y);
    step!(t, "total −= S(left, top)", entries = 2, total = rgb(total)
        => "Take away all that is left of the box: {total} remains.");
    total -= entry(high.x, low.y);
    step!(t, "total −= S(right, bottom)", entries = 3, total = rgb(total)
        => "Take away all that is below it: {total} remains.");
    total += entry(low.x, low.y);
    step!(t, "total += S(left, bottom)", entries = 4, total = rgb(total)
        => "What is both left and below has gone twice, so add it back. The box's sum is {total}.");

    sum.total = (total.as_dvec4() / area as f64).as_vec4();
    step!(t, "colour = total / area", color = sum.color() => "Over {area} {area|texel|texels}, the mean is {color}.");
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "texture/filter/sat.rs", source: include_str!("sat.rs") };
