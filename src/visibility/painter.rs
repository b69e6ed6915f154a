//! The painter's algorithm: draw from back to front, so that near things cover far ones.
//!
//! It needs no memory per pixel. But one depth stands for a whole triangle, so it fails where triangles cross,
//! overlap in a cycle, or differ much in size.

use super::Sink;
use crate::geometry::ScreenTriangle;
use crate::raster::Rasterizer;
use crate::trace::{Counter, Flow, Listing, Tracer, Work, step};
use glam::Vec3;

pub fn draw(triangles: &[ScreenTriangle], raster: &Rasterizer, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let order = back_to_front(triangles.iter().map(|screen| screen.w), t.work());
    step!(t, Polygon: "sort the triangles, farthest first", triangles = order.len()
        => "The {triangles} triangles are sorted by the mean depth of their corners.");

    for screen in order.into_iter().map(|index| &triangles[index]) {
        step!(t, Polygon: "for each triangle", triangle = screen.id, corners = screen.triangle,
            mean_depth = mean(screen.w) => "The farthest one left is triangle {triangle}, at depth {mean_depth}.");
        raster.fill(&screen.triangle, t, |sample, t| {
            let color = out.write(screen, sample, t.work());
            step!(t, "  …shade the pixel and write it", color
                => "Pixel {pixel} becomes {color}, whatever was there before.");
            Flow::Continue(())
        })?;
    }
    Flow::Continue(())
}

/// The order in which to draw triangles whose corners have these depths. Of equals, the first is drawn last, and wins.
pub fn back_to_front(depths: impl Iterator<Item = Vec3>, work: &mut Work) -> Vec<usize> {
    let means: Vec<f32> = depths.map(mean).collect();
    let mut order: Vec<usize> = (0..means.len()).collect();
    order.sort_by(|&a, &b| {
        work.add(Counter::SortComparisons, 1);
        means[b].total_cmp(&means[a]).then(b.cmp(&a))
    });
    order
}

/// Summed in f64, where the order of the corners makes no difference.
fn mean(depths: Vec3) -> f32 {
    (depths.as_dvec3().element_sum() / 3.0) as f32
}

pub static LISTING: Listing = Listing { path: "visibility/painter.rs", source: include_str!("painter.rs") };
