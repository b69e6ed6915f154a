//! Affine interpolation: blend the corners' values by their weights on the screen.
//!
//! This is exact only when all three corners are equally far away. Otherwise each triangle's texture keeps one size
//! from its near end to its far end, and straight lines bend where two triangles meet.

use super::{Attributes, Corners, Weights, blend};
use crate::trace::{Listing, Tracer, step};
use std::ops::ControlFlow;

pub fn interpolate<A: Attributes>(corners: &Corners<A>, weights: Weights, t: &mut impl Tracer) -> ControlFlow<(), A> {
    let value = blend(&corners.values, weights.screen);
    step!(t, "(u, v) = Σ βᵢ · (uᵢ, vᵢ)…", uv = value.uv()
        => "Blending by the screen weights gives (u, v) = {uv}. The corners' distances played no part.");
    ControlFlow::Continue(value)
}

pub static LISTING: Listing = Listing { path: "raster/interpolate/affine.rs", source: include_str!("affine.rs") };
