//! Rasterization: which pixels a triangle covers, and where each lies between the corners.
//!
//! Four algorithms visit the pixels in different orders and with different amounts of work. All of them compute in
//! integers and follow the rule in [`coverage`], so they find exactly the same pixels with exactly the same weights.

mod coverage;
mod crossing;
mod edge_function;
mod edge_list;
mod edge_walk;
pub mod interpolate;
pub mod line;
pub mod scanline;
#[cfg(test)]
mod tests;
mod tiled;

pub use coverage::{Edges, Point, SUBPIXELS, Ties, Triangle, first_centre};
pub use crossing::Crossing;
pub use edge_list::{Outline, Rule};

use crate::choice::choices;
use crate::image::Rect;
use crate::trace::{Counter, Flow, Listing, Tracer};
use glam::{IVec2, Vec3};

choices! {
    Method {
        EdgeWalk = "edge-walk", "Edge walk", "Walk down the left and right edges, and fill between them.";
        Scanline = "scanline", "Scanline", "Keep a table of edges, and a list of those that cross the scan line.";
        EdgeFunction = "edge-function", "Edge functions", "Test every pixel of the bounding box against three edges.";
        Tiled = "tiled", "Tiles", "Accept or reject whole tiles first, and test pixels only along the edges.";
    }
}

/// A covered pixel, with the barycentric weights of its centre on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub pixel: IVec2,
    pub weights: Vec3,
}

#[derive(Clone, Copy, Debug)]
pub struct Rasterizer {
    pub method: Method,
    pub ties: Ties,
    /// The side of a tile, in pixels.
    pub tile_size: i32,
    /// Nothing outside it is visited.
    pub frame: Rect,
}

impl Rasterizer {
    /// Calls `emit` once for each pixel that `triangle` covers.
    pub fn fill<T: Tracer>(&self, triangle: &Triangle, t: &mut T, emit: impl FnMut(Sample, &mut T) -> Flow) -> Flow {
        let Some(edges) = Edges::new(triangle, self.ties) else { return Flow::Continue(()) };
        let emit = counted(emit);
        match self.method {
            Method::EdgeWalk => edge_walk::fill(self, triangle, &edges, t, emit),
            Method::Scanline => scanline::triangle(self, &triangle.0, &edges, t, emit),
            Method::EdgeFunction => edge_function::fill(self, triangle, &edges, t, emit),
            Method::Tiled => tiled::fill(self, triangle, &edges, t, emit),
        }
    }

    /// Roughly how many rows and pixels [`Rasterizer::fill`] visits.
    pub fn visits(&self, triangle: &Triangle) -> f64 {
        let within = triangle.bounds().intersect(self.frame).size().max(IVec2::ZERO).as_dvec2();
        let [a, b, c] = triangle.0.map(|corner| corner.pixels().as_dvec2());
        let area = if self.method == Method::EdgeFunction { f64::MAX } else { (b - a).perp_dot(c - a).abs() / 2.0 };
        1.0 + within.y + area.min(within.x * within.y)
    }
}

/// Inlined, or each sample would go through memory, which costs a seek a third of its time.
fn counted<T: Tracer>(mut emit: impl FnMut(Sample, &mut T) -> Flow) -> impl FnMut(Sample, &mut T) -> Flow {
    #[inline(always)]
    move |sample, t| {
        t.count(Counter::Fragments);
        emit(sample, t)
    }
}

impl Method {
    pub fn listing(self) -> &'static Listing {
        match self {
            Method::EdgeWalk => &edge_walk::LISTING,
            Method::Scanline => &scanline::LISTING,
            Method::EdgeFunction => &edge_function::LISTING,
            Method::Tiled => &tiled::LISTING,
        }
    }
}
