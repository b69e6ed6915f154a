//! Edge walking: go down the triangle's two sides, and fill the span between them on each row.
//!
//! One side is a single long edge. The other changes edge at the middle corner, which splits the triangle into an
//! upper and a lower part. No pixel outside is ever visited, but each row depends on the one above.

use super::coverage::first_centre;
use super::crossing::{Crossing, Span};
use super::{Edges, Rasterizer, Sample, Triangle};
use crate::trace::{Counter, Flow, Listing, Tracer, Value, step};

pub fn fill<T: Tracer>(
    rasterizer: &Rasterizer,
    triangle: &Triangle,
    edges: &Edges,
    t: &mut T,
    mut emit: impl FnMut(Sample, &mut T) -> Flow,
) -> Flow {
    let mut corners = triangle.0;
    corners.sort_by_key(|corner| corner.0.y);
    let [top, middle, bottom] = corners;
    let long_is_left = (bottom.0 - top.0).as_i64vec2().perp_dot((middle.0 - top.0).as_i64vec2()) < 0;
    step!(t, "sort the corners by y", top = top.pixels(), middle = middle.pixels(), bottom = bottom.pixels()
        => if long_is_left { "The long edge, from top to bottom, is the left side." }
           else { "The long edge, from top to bottom, is the right side." });

    let rows = rasterizer.ties.rows(top.0.y, bottom.0.y);
    let (first, end) = (rows.start.max(rasterizer.frame.min.y), rows.end.min(rasterizer.frame.max.y + 1));
    let split = if middle.0.y == bottom.0.y { end } else { first_centre(middle.0.y.into(), true) };
    let parts = [("upper", top, middle, first..split.min(end)), ("lower", middle, bottom, split.max(first)..end)];

    for (part, from, to, rows) in parts.into_iter().filter(|part| !part.3.is_empty()) {
        let (long, short) = (Crossing::new(top, bottom, rows.start), Crossing::new(from, to, rows.start));
        let (mut left, mut right) = if long_is_left { (long, short) } else { (short, long) };
        step!(t, Span: "for the upper, then the lower part", part,
            left_xIncr = left.x_incr(), right_xIncr = right.x_incr()
            => "In the {part} part, x moves by {left_xIncr} a row on the left and by {right_xIncr} on the right.");

        for y in rows {
            step!(t, Span: "  for each row, x += xIncr", row = Value::Row { y, crossings: vec![left.x(), right.x()] },
                left_x = left.written(0.0), right_x = right.written(0.0)
                => "The two edges cross row {row} at x = {left_x} and {right_x}.");

            let span = Span::between(&left, &right, y, rasterizer);
            t.count(Counter::Spans);
            step!(t, "    span = centres between the edges", span => span.summary());

            let mut e = edges.at(span.start());
            for pixel in span.pixels() {
                step!(t, Pixel: "    for each pixel of the span", pixel => "Next is pixel {pixel}.");
                let weights = edges.weights(e);
                step!(t, "      step the weights across…", weights
                    => "The weights change by the same amount at each pixel of a span. Here they are {weights}.");
                emit(Sample { pixel, weights }, t)?;
                e += edges.per_column;
            }
            left.advance();
            right.advance();
        }
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "raster/edge_walk.rs", source: include_str!("edge_walk.rs") };
