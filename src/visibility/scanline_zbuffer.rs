//! The scan-line z-buffer (Myers, 1975): finish one row of the picture before the next, so one row of depths will do.
//!
//! The price of the memory that it saves is that every polygon must be known before the first pixel is drawn.

use super::edge_table::EdgeTable;
use super::sheet::Sheet;
use super::{DepthBits, Sight, Sink};
use crate::trace::{Counter, Flow, Listing, Stride, Tracer, Value, against, pace, step};
use glam::IVec2;

pub fn draw(sight: &Sight, bits: DepthBits, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let (sheets, frame) = (Sheet::all(sight), sight.raster.frame);
    let (mut edges, mut depth) = (EdgeTable::new(sight, &sheets), vec![0.0; frame.max.x as usize + 1]);
    t.work().peak(Counter::Memory, edges.numbers() + depth.len());
    step!(t, Polygon: "build the edge table" => "Each edge that crosses the frame's scan lines is filed under the first of them that it crosses.");

    let mut line = edges.next_line(frame.min.y);
    while let Some(y) = line {
        let stride = if edges.begins_at(y) { Stride::Polygon } else { Stride::Span };
        pace::reached(y as usize, frame.max.y as usize);
        edges.move_to(y);
        edges.active.sort_by_key(|edge| (edge.sheet, edge.column, !edge.enters));
        step!(t, (stride): "for each scan line y", row = edges.show_row(y), active_edges = edges.show_active(&sheets, None)
            => "Start scan line {row}, with the edges that cross it.");
        depth.fill(bits.far());
        step!(t, "  set the line's depths to far" => "The one line of depths is cleared, and used again.");

        for crossings in edges.active.chunk_by(|a, b| a.sheet == b.sheet) {
            let (sheet, right) = (&sheets[crossings[0].sheet], crossings[crossings.len() - 1].column);
            let (first, last) = (crossings[0].column.max(frame.min.x), (right - 1).min(frame.max.x));
            step!(t, Span: "  for each polygon on the line", polygon = sheet.polygon, span = Value::Span { y, first, last }
                => if first <= last { "On this line, {polygon} covers {span|pixel|pixels} {span}." }
                   else { "On this line, {polygon} covers no pixel of the frame." });

            for (screen, sample) in (first..last + 1).filter_map(|x| sheet.sample(IVec2::new(x, y))) {
                let (pixel, x) = (sample.pixel, sample.pixel.x as usize);
                let (z, stored) = (bits.store(screen.depth.at(pixel)), depth[x]);
                t.count(Counter::Fragments);
                t.count(Counter::DepthTests);
                if z >= stored {
                    out.discard(screen, sample, t.work());
                }
                step!(t, Pixel: "    for each pixel: if z < depth[x]", pixel, z = against(z, stored), stored = against(stored, z)
                    => if z < stored {
                    "At {pixel} the depth of {polygon}, {z}, is less than the stored {stored}: it is nearer."
                } else {
                    "At {pixel} the depth of {polygon}, {z}, is not less than the stored {stored}: the test fails."
                });
                if z < stored {
                    depth[x] = z;
                    let color = out.write(screen, sample, t.work());
                    step!(t, "      store z; shade and write", color => "Pixel {pixel} becomes {color}.");
                }
            }
        }
        line = edges.next_line(y + 1);
    }
    Flow::Continue(())
}

pub static LISTING: Listing =
    Listing { path: "visibility/scanline_zbuffer.rs", source: include_str!("scanline_zbuffer.rs") };
