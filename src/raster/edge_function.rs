//! Edge functions (Pineda, 1988): a pixel is inside if it is on the inner side of all three edges.
//!
//! No pixel depends on another, which is why GPUs work this way. The price is that a triangle fills at most half of
//! its bounding box, so half of the tests or more fail.

use super::{Edges, Rasterizer, Sample, Triangle};
use crate::trace::{Counter, Flow, Listing, Tracer, step};
use glam::IVec2;

pub fn fill<T: Tracer>(
    rasterizer: &Rasterizer,
    triangle: &Triangle,
    edges: &Edges,
    t: &mut T,
    mut emit: impl FnMut(Sample, &mut T) -> Flow,
) -> Flow {
    let bounds = triangle.bounds().intersect(rasterizer.frame);
    step!(t, "find the bounding box", bounds => if bounds.is_empty() {
        "The bounding box holds no pixel centre of the frame, so there is nothing to test."
    } else {
        "In the frame, only the pixels from {bounds} can be inside."
    });
    if bounds.is_empty() {
        return Flow::Continue(());
    }

    for y in bounds.min.y..=bounds.max.y {
        step!(t, Span: "for each row of the box", y => "Start on row {y}.");
        let mut e = edges.at(IVec2::new(bounds.min.x, y));
        for x in bounds.min.x..=bounds.max.x {
            let pixel = IVec2::new(x, y);
            step!(t, Pixel: "  for each pixel centre p in it", pixel => "Next is pixel {pixel}.");
            step!(t, "    evaluate E₀(p), E₁(p), E₂(p)", E = Edges::in_pixels(e)
                => "At its centre the edge functions are {E}.");

            let inside = edges.inside(e);
            t.count(Counter::PixelsTested);
            step!(t, "    if p is inside all three edges", inside => edges.verdict(e));
            if inside {
                let weights = edges.weights(e);
                step!(t, "      weights = E / (2 · area)…", weights
                    => "Divided by twice the area, the edge functions are the corners' weights: {weights}.");
                emit(Sample { pixel, weights }, t)?;
            }
            e += edges.per_column; // E is linear, so the next pixel costs three additions.
        }
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "raster/edge_function.rs", source: include_str!("edge_function.rs") };
