//! Perspective-correct interpolation (Heckbert and Moreton, 1991; Blinn, 1992).
//!
//! Projection divides positions by w. A value that is linear in space is linear on the screen too once it has been
//! divided by the same w. So blend u/w, blend 1/w, and divide one by the other at each pixel.

use super::{Attributes, Corners, Weights, blend};
use crate::trace::{Listing, Tracer, step};
use std::ops::ControlFlow;

pub fn interpolate<A: Attributes>(corners: &Corners<A>, weights: Weights, t: &mut impl Tracer) -> ControlFlow<(), A> {
    let one_over_w = weights.over_w.element_sum();
    step!(t, "1/w = Σ βᵢ / wᵢ", one_over_w => "1/w is linear on the screen, so it can be blended: {one_over_w} here.");

    let value_over_w = blend(&corners.values, weights.over_w);
    step!(t, "(u/w, v/w) = Σ βᵢ · (uᵢ, vᵢ) / wᵢ", uv_over_w = value_over_w.uv()
        => "u/w and v/w are linear on the screen too: {uv_over_w} here.");

    let w = 1.0 / one_over_w;
    let value = value_over_w * w;
    step!(t, "(u, v) = (u/w, v/w) / (1/w)…", w, uv = value.uv()
        => "One division undoes the perspective: here w = {w}, and (u, v) = {uv}.");
    ControlFlow::Continue(value)
}

pub static LISTING: Listing =
    Listing { path: "raster/interpolate/perspective.rs", source: include_str!("perspective.rs") };
