//! Edge functions, a tile at a time.
//!
//! An edge function is linear, so over a tile it is smallest at one corner and largest at the opposite one. Those two
//! corners settle most tiles whole. Finishing a tile before the next also keeps writes close together in memory.

use super::{Edges, Rasterizer, Sample, Triangle};
use crate::image::Rect;
use crate::trace::{Counter, Flow, Listing, Tracer, step};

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
        "Only tiles that touch the pixels from {bounds} matter."
    });

    for tile in tiles(bounds, rasterizer.tile_size) {
        let (lowest, highest) = edges.extremes(tile);
        step!(t, Span: "for each tile of the box", tile,
            lowest_E = Edges::in_pixels(lowest), highest_E = Edges::in_pixels(highest)
            => "Next is the tile from {tile}. Its corner pixels give the range of each edge function.");

        let rejected = !edges.inside(highest);
        t.work().add(Counter::TilesRejected, rejected.into());
        step!(t, "  if outside one edge: skip it", rejected => if rejected {
            "Even its best corner is outside one edge, so the whole tile is skipped."
        } else {
            "No edge has the whole tile on its outer side."
        });
        if rejected {
            continue;
        }

        let accepted = edges.inside(lowest);
        t.work().add(Counter::TilesAccepted, accepted.into());
        step!(t, "  accepted = inside every edge", accepted => if accepted {
            "Even its worst corners are inside, so the whole tile is filled with no more tests."
        } else {
            "The line of an edge runs through this tile, so its pixels are tested one by one."
        });

        for pixel in tile.pixels() {
            let e = edges.at(pixel);
            step!(t, Pixel: "  for each pixel centre p in it", pixel, E = Edges::in_pixels(e)
                => "Next is pixel {pixel}.");

            let inside = accepted || edges.inside(e);
            t.work().add(Counter::PixelsTested, (!accepted).into());
            step!(t, "    if accepted, or p is inside", inside
                => if accepted { "The tile was accepted, so {pixel} needs no test." } else { edges.verdict(e) });
            if inside {
                let weights = edges.weights(e);
                step!(t, "      weights = E / (2 · area)…", weights => "The corners' weights are {weights}.");
                emit(Sample { pixel, weights }, t)?;
            }
        }
    }
    Flow::Continue(())
}

/// The tiles of the screen's own grid that touch `bounds`, cut to it.
fn tiles(bounds: Rect, size: i32) -> impl Iterator<Item = Rect> {
    Rect { min: bounds.min / size, max: bounds.max / size }
        .pixels()
        .map(move |tile| Rect { min: tile * size, max: tile * size + (size - 1) }.intersect(bounds))
        .filter(|tile| !tile.is_empty())
}

pub static LISTING: Listing = Listing { path: "raster/tiled.rs", source: include_str!("tiled.rs") };
