//! Hidden-surface removal: which triangle a pixel shows.
//!
//! Each method drives a rasterizer, and sends the fragments that it wants drawn to a [`Sink`].

mod in_order;
pub mod painter;
mod zbuffer;

use crate::choice::choices;
use crate::geometry::ScreenTriangle;
use crate::image::Rgba;
use crate::raster::{Rasterizer, Sample};
use crate::trace::{Flow, Listing, Tracer, Work};

choices! {
    Hsr {
        None = "none", "None", "Draw the triangles in the model's order, each over the last.";
        Painter = "painter", "Painter", "Sort the triangles by mean depth, and draw from back to front.";
        ZBuffer = "zbuffer", "Z-buffer", "Keep the nearest depth seen at each pixel.";
    }
}

/// Where fragments end. A method calls it just before the step that reports the call.
pub trait Sink {
    /// Draws a fragment over whatever is there, and returns its colour.
    fn write(&mut self, triangle: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba;

    /// Hears of a fragment that failed a depth test.
    fn discard(&mut self, _triangle: &ScreenTriangle, _sample: Sample, _work: &mut Work) {}
}

impl Hsr {
    pub fn draw(
        self,
        triangles: &[ScreenTriangle],
        raster: &Rasterizer,
        out: &mut dyn Sink,
        t: &mut impl Tracer,
    ) -> Flow {
        match self {
            Hsr::None => in_order::draw(triangles, raster, out, t),
            Hsr::Painter => painter::draw(triangles, raster, out, t),
            Hsr::ZBuffer => zbuffer::draw(triangles, raster, out, t),
        }
    }

    pub fn listing(self) -> &'static Listing {
        match self {
            Hsr::None => &in_order::LISTING,
            Hsr::Painter => &painter::LISTING,
            Hsr::ZBuffer => &zbuffer::LISTING,
        }
    }
}
