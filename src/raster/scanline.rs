//! Scan conversion with an edge table and an active edge list, for a triangle or any other polygon.
//!
//! The table says on which scan line each edge begins. The list holds the edges that cross the current line, sorted
//! by x, and a rule says which of the spans between them are inside. A value F at each corner is carried down the
//! edges, and then across each span (Gouraud, 1971).

use super::crossing::Span;
use super::edge_list::{Edge, Outline, table};
use super::{Edges, Point, Rasterizer, Rule, Sample};
use crate::trace::{Counter, Flow, Listing, Tracer, Value, step};
use glam::Vec3;

/// A triangle's F is its weights. They come from its edge functions, and so equal the other rasterizers' to the bit.
pub fn triangle<T: Tracer>(
    raster: &Rasterizer,
    corners: &[Point],
    edges: &Edges,
    t: &mut T,
    emit: impl FnMut(Sample, &mut T) -> Flow,
) -> Flow {
    let across = |_: &[Edge], span: Span| {
        std::iter::successors(Some(edges.at(span.start())), |e| Some(e + edges.per_column)).map(|e| edges.weights(e))
    };
    scan(raster, &Outline::of_triangle(corners), across, t, emit)
}

/// Each sample has F in the place of its weights.
pub fn polygon<T: Tracer>(
    raster: &Rasterizer,
    outline: &Outline,
    t: &mut T,
    emit: impl FnMut(Sample, &mut T) -> Flow,
) -> Flow {
    let across = |pair: &[Edge], span: Span| {
        let (left, right) = (&pair[0], &pair[1]);
        let per_pixel = (right.f - left.f) / (right.crossing.x() - left.crossing.x()).max(1e-6);
        let first = left.f + per_pixel * (span.start().x as f32 + 0.5 - left.crossing.x());
        std::iter::successors(Some(first), move |f| Some(f + per_pixel))
    };
    scan(raster, outline, across, t, emit)
}

fn scan<T: Tracer, F: Iterator<Item = Vec3>>(
    raster: &Rasterizer,
    outline: &Outline,
    across: impl Fn(&[Edge], Span) -> F,
    t: &mut T,
    mut emit: impl FnMut(Sample, &mut T) -> Flow,
) -> Flow {
    let (mut waiting, mut active) = (outline.edge_table(raster), Vec::<Edge>::new());
    let show = |list: &[Edge]| table(list, outline);
    step!(t, "build the edge table", edge_table = show(&waiting)
        => if waiting.is_empty() { "No edge crosses a scan line of the frame, so the table is empty." }
           else { "Each edge that crosses the frame's scan lines is filed under the first of them that it crosses." });

    let mut y = waiting.first().map_or(0, |edge| edge.min_y);
    while y <= raster.frame.max.y && !(waiting.is_empty() && active.is_empty()) {
        step!(t, Span: "for each scan line y", row = Value::Row { y, crossings: vec![] }, active_edges = show(&active),
            edge_table = show(&waiting) => "Start scan line {row}.");

        let beginning = waiting.iter().take_while(|edge| edge.min_y == y).count();
        active.extend(waiting.drain(..beginning));
        step!(t, "  activate edges that begin at y", edge_table = show(&waiting), active_edges = show(&active)
            => if beginning > 0 { "Edges that begin here move from the table to the active list." }
               else { "No edge begins on this line." });

        active.sort_by_key(|edge| edge.crossing.order());
        step!(t, "  sort the active edges by x", active_edges = show(&active),
        row = Value::Row { y, crossings: active.iter().map(|edge| edge.crossing.x()).collect() }
        => match outline.rule {
            Rule::EvenOdd => "Sorted from left to right, the crossings alternate between entering and leaving.",
            Rule::NonZero => "From left to right, each crossing adds 1 to the winding number, or takes 1 away.",
        });

        let mut winding = 0;
        for pair in active.windows(2) {
            winding += pair[0].direction;
            if !outline.rule.is_inside(winding) {
                continue;
            }
            let span = Span::between(&pair[0].crossing, &pair[1].crossing, y, raster);
            t.count(Counter::Spans);
            step!(t, "  for each span that is inside", span, winding => span.summary());

            for (pixel, f) in span.pixels().zip(across(pair, span)) {
                step!(t, Pixel: "    for each pixel of it", pixel => "Next is pixel {pixel}.");
                step!(t, "      step F across the span…", f => match outline.values {
                    None => "F is the corners' weights, which are now {f}.",
                    Some(_) => "Between the two edges' currentF, this pixel has F = {f}.",
                });
                emit(Sample { pixel, weights: f }, t)?;
            }
        }

        active.retain(|edge| edge.max_y > y);
        active.iter_mut().for_each(Edge::advance);
        step!(t, "  drop ended edges; x += xIncr; F += fIncr", next_row = y + 1, active_edges = show(&active)
            => if active.is_empty() { "No active edge reaches line {next_row}, so the list is now empty." }
               else { "Any edge that ends here leaves the list. The rest go on to line {next_row}, with one addition each." });
        y += 1;
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "raster/scanline.rs", source: include_str!("scanline.rs") };
