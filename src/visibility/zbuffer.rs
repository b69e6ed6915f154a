//! The z-buffer (Catmull, 1974; Straßer, 1974): remember at each pixel how near its colour came from.
//!
//! Triangles may come in any order, and may cross. It costs a number per pixel, and the shading of fragments that
//! something nearer covers later.

use super::Sink;
use crate::geometry::ScreenTriangle;
use crate::image::Buffer;
use crate::raster::Rasterizer;
use crate::trace::{Counter, Flow, Listing, Tracer, step};

pub fn draw(triangles: &[ScreenTriangle], raster: &Rasterizer, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let mut depth = Buffer::filled(raster.frame.max + 1, 1.0);
    step!(t, Polygon: "set every depth to 1" => "Every pixel starts at depth 1, the far plane.");

    for screen in triangles {
        step!(t, Polygon: "for each triangle", triangle = screen.id, corners = screen.triangle
            => "Next is triangle {triangle}.");
        raster.fill(&screen.triangle, t, |sample, t| {
            let (z, stored) = (screen.depth.at(sample.pixel), depth[sample.pixel]);
            let nearer = z < stored;
            t.count(Counter::DepthTests);
            if !nearer {
                out.discard(screen, sample, t.work());
            }
            step!(t, "  …if z < depth[x, y]", z, stored, nearer => if nearer {
                "At {pixel} this triangle's depth, {z}, is less than the stored {stored}: it is nearer."
            } else {
                "At {pixel} this triangle's depth, {z}, is not less than the stored {stored}: it is hidden."
            });
            if nearer {
                depth[sample.pixel] = z;
                let color = out.write(screen, sample, t.work());
                step!(t, "    …store z; shade and write", color
                    => "Pixel {pixel} becomes {color}, and its depth {z}.");
            }
            Flow::Continue(())
        })?;
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "visibility/zbuffer.rs", source: include_str!("zbuffer.rs") };
