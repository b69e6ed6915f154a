//! Depth peeling (Mammen, 1989; Everitt, 2001): sort the fragments of each pixel, with nothing but z-buffers.
//!
//! Each pass draws the whole scene, and keeps the nearest fragment that is behind the layer before. Of fragments at
//! one depth only the first is kept.

use super::{Sight, Sink};
use crate::choice::choices;
use crate::geometry::ScreenTriangle;
use crate::image::Buffer;
use crate::raster::{Edges, Sample, Ties};
use crate::trace::{Counter, Flow, Listing, Tracer, Work, pace, step};
use glam::IVec2;
use std::ops::ControlFlow;

choices! {
    Blend {
        Off = "off", "Off", "Every surface is opaque.";
        Unsorted = "unsorted", "Unsorted", "Blend whatever the hidden-surface method draws, as it comes.";
        Sorted = "sorted", "Sorted", "Sort the polygons by mean depth, and blend from back to front.";
        Peel = "peel", "Depth peeling", "Find each pixel's fragments one layer at a time, and blend those from the back.";
    }
}

/// Each of its pixels, with the triangle there. A large frame has tens of millions, so they are kept small.
pub struct Layer<'a>(Vec<(&'a ScreenTriangle, [u16; 2])>, Ties);

impl<'a> Layer<'a> {
    pub fn fragments(&self) -> impl Iterator<Item = (&'a ScreenTriangle, Sample)> {
        let runs = self.0.chunk_by(|a, b| std::ptr::eq(a.0, b.0));
        runs.filter_map(|run| Some((run, Edges::new(&run[0].0.triangle, self.1)?))).flat_map(|(run, edges)| {
            let pixels = run.iter().map(|&(screen, [x, y])| (screen, IVec2::new(x.into(), y.into())));
            pixels.map(move |(screen, pixel)| (screen, Sample { pixel, weights: edges.weights(edges.at(pixel)) }))
        })
    }
}

/// From the front to the back, and at most `most` of them.
pub fn layers<'a>(sight: &'a Sight, most: u32, t: &mut impl Tracer) -> ControlFlow<(), Vec<Layer<'a>>> {
    let (size, mut layers) = (sight.raster.frame.max + 1, Vec::new());
    let (mut peeled, mut left) = (Buffer::filled(size, -1.0), 1);
    step!(t, Polygon: "start with nothing peeled" => "Nothing has been peeled off yet.");

    while left > 0 && layers.len() < most as usize {
        let (mut nearest, mut passed) = (Buffer::filled(size, 1.0), Vec::new());
        left = 0;
        step!(t, Polygon: "while anything is left: a new z-buffer", layer = layers.len() + 1
            => "The whole scene is drawn, to find layer {layer}.");
        for polygon in sight.polygons() {
            let before = passed.len();
            for screen in polygon.triangles {
                sight.raster.fill(&screen.triangle, t.work(), |sample, work: &mut Work| {
                    let z = screen.depth.at(sample.pixel);
                    work.add(Counter::DepthTests, 2);
                    left += u64::from(peeled[sample.pixel] < z && z < 1.0);
                    if peeled[sample.pixel] < z && z < nearest[sample.pixel] {
                        nearest[sample.pixel] = z;
                        passed.push((screen, sample.pixel.to_array().map(|i| i as u16)));
                    }
                    Flow::Continue(())
                })?;
            }
            step!(t, Polygon: "  for each polygon: keep peeled < z < nearest", polygon, pixels = passed.len() - before
                => "At {pixels} {pixels|pixel|pixels}, {polygon} is behind what was peeled, and is the nearest so far.");
        }
        let is_nearest = |screen: &ScreenTriangle, pixel| screen.depth.at(pixel) == nearest[pixel];
        passed.retain(|&(screen, [x, y])| is_nearest(screen, IVec2::new(x.into(), y.into())));
        passed.shrink_to_fit();
        (peeled, left) = (nearest, left - passed.len() as u64);
        t.count(Counter::Passes);
        step!(t, "  peel the layer off: peeled = nearest", pixels = passed.len(), left
            => "Layer {layer} has {pixels} {pixels|pixel|pixels}, and {left} {left|fragment is|fragments are} left.");
        layers.push(Layer(passed, sight.raster.ties));
    }
    t.work().add(Counter::Unpeeled, left);
    ControlFlow::Continue(layers)
}

pub fn draw(sight: &Sight, most: u32, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    for (i, layer) in layers(sight, most, t)?.iter().enumerate().rev() {
        for (screen, sample) in layer.fragments() {
            pace::tick()?;
            out.write(screen, sample, t.work());
        }
        step!(t, Polygon: "from the last layer: I = (1 − kt)·I + kt·behind", layer = i + 1
            => "Layer {layer} is blended over all that is behind it.");
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "visibility/peel.rs", source: include_str!("peel.rs") };
