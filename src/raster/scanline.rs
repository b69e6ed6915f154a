//! Scan conversion with an edge table and an active edge list.
//!
//! The table says on which scan line each edge begins. The list holds the edges that cross the current line, sorted
//! by x, and the inside lies between the first and second, the third and fourth, and so on. A triangle only ever has
//! one such pair, but nothing in the search for spans depends on that.

use super::coverage::first_centre;
use super::crossing::{Crossing, Span};
use super::{Edges, Point, Rasterizer, Sample};
use crate::trace::{Counter, Flow, Listing, Tracer, Value, Watch, step};

pub struct Edge {
    /// The edge runs from this corner to the next.
    pub from: usize,
    /// The first and the last scan line that it crosses.
    pub min_y: i32,
    pub max_y: i32,
    pub crossing: Crossing,
}

pub fn fill<T: Tracer>(
    rasterizer: &Rasterizer,
    polygon: &[Point],
    edges: &Edges,
    t: &mut T,
    mut emit: impl FnMut(Sample, &mut T) -> Flow,
) -> Flow {
    let mut waiting = edge_table(polygon, rasterizer);
    let mut active: Vec<Edge> = Vec::new();
    let show = |list: &[Edge]| table(list, polygon.len());
    step!(t, "build the edge table", edge_table = show(&waiting)
        => "Each edge that crosses a scan line is filed under the first line that it crosses.");

    let mut y = waiting.first().map_or(0, |edge| edge.min_y);
    while !(waiting.is_empty() && active.is_empty()) {
        step!(t, Span: "for each scan line y", row = Value::Row { y, crossings: vec![] } => "Start scan line {row}.");

        let beginning = waiting.iter().take_while(|edge| edge.min_y == y).count();
        active.extend(waiting.drain(..beginning));
        step!(t, "  activate edges that begin at y", edge_table = show(&waiting), active_edges = show(&active)
            => if beginning > 0 { "Edges that begin here move from the table to the active list." }
               else { "No edge begins on this line." });

        active.sort_by_key(|edge| edge.crossing.order());
        step!(t, "  sort the active edges by x", active_edges = show(&active),
            row = Value::Row { y, crossings: active.iter().map(|edge| edge.crossing.x()).collect() }
            => "Sorted from left to right, the crossings alternate between entering and leaving.");

        for [left, right] in active.as_chunks().0 {
            let span = Span::between(&left.crossing, &right.crossing, y, rasterizer);
            t.count(Counter::Spans);
            step!(t, "  for each pair of crossings", span => span.summary());

            let mut e = edges.at(span.start());
            for pixel in span.pixels() {
                step!(t, Pixel: "    for each pixel between them", pixel => "Next is pixel {pixel}.");
                let weights = edges.weights(e);
                step!(t, "      step the weights across…", weights => "The corners' weights are now {weights}.");
                emit(Sample { pixel, weights }, t)?;
                e += edges.per_column;
            }
        }

        active.retain(|edge| edge.max_y > y);
        active.iter_mut().for_each(|edge| edge.crossing.advance());
        step!(t, "  drop ended edges; x += xIncr", active_edges = show(&active)
            => "Edges whose maxY is {row} leave the list. The rest find their next crossing with one addition.");
        y += 1;
    }
    Flow::Continue(())
}

/// The edges that cross a scan line of the frame, in the order in which they begin. Horizontal ones cross none.
pub fn edge_table(polygon: &[Point], rasterizer: &Rasterizer) -> Vec<Edge> {
    let heights = || polygon.iter().map(|corner| corner.0.y);
    let (summit, base) = (heights().min().unwrap_or(0), heights().max().unwrap_or(0));
    let rows = rasterizer.ties.rows(summit, base);
    let mut table = Vec::new();
    for from in 0..polygon.len() {
        let (a, b) = (polygon[from], polygon[(from + 1) % polygon.len()]);
        let (top, bottom) = if a.0.y < b.0.y { (a, b) } else { (b, a) };
        // An edge includes its top and not its bottom, so a corner on a scan line is counted once. At the polygon's
        // own top and bottom, the rule for ties decides.
        let end = if bottom.0.y == base { rows.end } else { first_centre(bottom.0.y.into(), true) };
        let min_y = first_centre(top.0.y.into(), true).max(rows.start).max(rasterizer.frame.min.y);
        let max_y = (end - 1).min(rasterizer.frame.max.y);
        if top.0.y < bottom.0.y && min_y <= max_y {
            table.push(Edge { from, min_y, max_y, crossing: Crossing::new(top, bottom, min_y) });
        }
    }
    table.sort_by_key(|edge| edge.min_y);
    table
}

fn table(list: &[Edge], corners: usize) -> Value {
    let row = |edge: &Edge| {
        let name = Value::Text(format!("V{}–V{}", edge.from, (edge.from + 1) % corners));
        vec![name, edge.min_y.watch(), edge.max_y.watch(), edge.crossing.x().watch(), edge.crossing.x_incr().watch()]
    };
    Value::Table { columns: &["edge", "minY", "maxY", "currentX", "xIncr"], rows: list.iter().map(row).collect() }
}

pub static LISTING: Listing = Listing { path: "raster/scanline.rs", source: include_str!("scanline.rs") };
