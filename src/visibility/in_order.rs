//! No hidden-surface removal: whatever is drawn last is what shows.

use super::{Sight, Sink};
use crate::trace::{Flow, Listing, Tracer, step};

pub fn draw(sight: &Sight, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    for screen in sight.triangles {
        step!(t, Polygon: "for each triangle", triangle = screen.id, corners = screen.triangle
            => "Next is triangle {triangle}.");
        sight.raster.fill(&screen.triangle, t, |sample, t| {
            let color = out.write(screen, sample, t.work());
            step!(t, "  …shade the pixel and write it", color
                => "The weights blend the corners' values, and pixel {pixel} becomes {color}.");
            Flow::Continue(())
        })?;
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "visibility/in_order.rs", source: include_str!("in_order.rs") };
