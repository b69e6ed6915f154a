//! The z-buffer (Catmull, 1974; Straßer, 1974): remember at each pixel how near its colour came from.
//!
//! Polygons may come in any order, and may cross. It costs a number per pixel, and the shading of fragments that
//! something nearer covers later.

use super::{Polygon, Sight, Sink, painter};
use crate::choice::choices;
use crate::image::Buffer;
use crate::trace::{Counter, Flow, Listing, Tracer, Value, Watch, Work, against, step};

pub fn draw(sight: &Sight, bits: DepthBits, order: DrawOrder, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let mut depth = Buffer::filled(sight.raster.frame.max + 1, bits.far());
    t.work().peak(Counter::Memory, depth.cells().len());
    step!(t, Polygon: "set every depth to the farthest", far = bits.far()
        => "Every pixel starts at depth {far}, the far plane.");

    let polygons = order.of(sight, t.work());
    if order != DrawOrder::Model {
        step!(t, Polygon: "if asked, sort by mean depth", order = Value::list(polygons.iter().map(Watch::watch))
            => "The order is {order}. It changes how many pixels are shaded twice, and who wins a tie.");
    }
    for polygon in polygons {
        let slope = polygon.triangles[0].depth.plane * f64::from(bits.far()); // −A/C and −B/C
        step!(t, Polygon: "for each polygon", polygon, z_per_column = slope.x, z_per_row = slope.y
            => "Next is {polygon}. Its z changes by {z_per_column} a column, and by {z_per_row} a row.");
        for screen in polygon.triangles {
            sight.raster.fill(&screen.triangle, t, |sample, t| {
                let (z, stored) = (bits.store(screen.depth.at(sample.pixel)), depth[sample.pixel]);
                let nearer = z < stored;
                t.count(Counter::DepthTests);
                if !nearer {
                    out.discard(screen, sample, t.work());
                }
                step!(t, "  …if z < depth[x, y]", z = against(z, stored), stored = against(stored, z), nearer
                    => if nearer {
                    "At {pixel} the depth of {polygon}, {z}, is less than the stored {stored}: it is nearer."
                } else {
                    "At {pixel} the depth of {polygon}, {z}, is not less than the stored {stored}: the test fails."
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
    }
    Flow::Continue(())
}

choices! {
    DepthBits {
        Eight = "8", "8", "A whole number from 0 to 255.";
        Sixteen = "16", "16", "A whole number from 0 to 65,535.";
        TwentyFour = "24", "24", "A whole number from 0 to 16,777,215.";
        Float = "32", "32", "A floating-point number from 0 to 1.";
    }
}

impl DepthBits {
    /// What the far plane is stored as.
    pub fn far(self) -> f32 {
        [255.0, 65_535.0, 16_777_215.0, 1.0][self as usize]
    }

    /// What a depth from 0 to 1 is stored as.
    #[inline]
    pub fn store(self, z: f32) -> f32 {
        if self == DepthBits::Float { z } else { (f64::from(z) * f64::from(self.far())).round_ties_even() as f32 }
    }
}

choices! {
    DrawOrder {
        Model = "model", "Model's", "As the model lists them.";
        NearFirst = "near-first", "Near first", "By mean depth, so that few pixels are shaded twice.";
        FarFirst = "far-first", "Far first", "By mean depth, so that most hidden pixels are shaded too.";
    }
}

impl DrawOrder {
    pub fn of<'a>(self, sight: &'a Sight, work: &mut Work) -> Vec<Polygon<'a>> {
        let mut sorted = || painter::back_to_front(sight, work).into_iter().map(|(polygon, _)| polygon);
        match self {
            DrawOrder::Model => sight.polygons(),
            DrawOrder::NearFirst => sorted().rev().collect(),
            DrawOrder::FarFirst => sorted().collect(),
        }
    }
}

pub static LISTING: Listing = Listing { path: "visibility/zbuffer.rs", source: include_str!("zbuffer.rs") };
