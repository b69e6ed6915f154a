//! Hidden-surface and hidden-line removal: what a pixel shows.
//!
//! Each method takes the polygons in [`Sight`], and sends what it wants drawn to a [`Sink`].

pub mod backface;
pub mod bsp;
pub mod bsp_build;
mod depth_sort;
mod edge_table;
pub mod hidden_lines;
pub mod horizon;
mod in_order;
pub mod painter;
pub mod peel;
mod scanline_zbuffer;
pub mod sheet;
mod sight;
mod sort_list;
mod spanning;
pub mod warnock;
pub mod wires;
mod zbuffer;

pub use bsp_build::Splitter;
pub use sight::{Cut, Polygon, Sight};
pub use zbuffer::{DepthBits, DrawOrder};

use crate::choice::choices;
use crate::geometry::ScreenTriangle;
use crate::geometry::partition::Tree;
use crate::image::Rgba;
use crate::raster::Sample;
use crate::trace::{Flow, Listing, Tracer, Work};
use glam::IVec2;

choices! {
    Hsr {
        None = "none", "None", "Draw the triangles in the model's order, each over the last.";
        Painter = "painter", "Painter", "Sort the polygons by mean depth, and draw from back to front.";
        DepthSort = "depth-sort", "Depth sort", "Newell's: sort, test overlapping pairs, and split those in a cycle.";
        ZBuffer = "zbuffer", "Z-buffer", "Keep the nearest depth seen at each pixel.";
        ScanlineZBuffer = "scanline-zbuffer", "Scan-line z", "A z-buffer for one scan line at a time.";
        Spanning = "spanning", "Spanning", "Decide once for each span between two edges, with no z-buffer.";
        Bsp = "bsp", "BSP", "Divide space by the polygons' planes once, and walk the tree from back to front.";
        Warnock = "warnock", "Warnock", "Divide the picture in four until each area is simple.";
    }
}

choices! {
    BspSteps {
        Traversal = "traversal", "Drawing", "The steps walk a tree that is already built.";
        All = "all", "Building too", "The steps build the tree, and then walk it.";
    }
}

/// Past this many splits, depth sort and BSP cut no more polygons, and may be wrong where they should have.
pub const MOST_SPLITS_TO_SORT: usize = 20_000;
pub const MOST_SPLITS_IN_TREE: usize = 500_000;

/// A method, with the settings that only some methods have.
#[derive(Clone, Copy, Debug)]
pub struct Visibility {
    pub hsr: Hsr,
    pub bits: DepthBits,
    pub order: DrawOrder,
    pub splitter: Splitter,
    pub bsp_steps: BspSteps,
}

/// Where fragments end. A method calls it before the step that reports the call.
pub trait Sink {
    /// Draws a fragment over whatever is there, and returns its colour.
    fn write(&mut self, triangle: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba;

    /// Hears of a fragment that failed a depth test.
    fn discard(&mut self, _triangle: &ScreenTriangle, _sample: Sample, _work: &mut Work) {}

    /// Sets a pixel of a line.
    fn plot(&mut self, _pixel: IVec2, _color: Rgba, _work: &mut Work) {}

    /// What follows is the frame again, at another of its pixels' samples.
    fn next_sample(&mut self) {}

    /// That was the last sample.
    fn resolve(&mut self) {}

    /// Whether it takes this piece whole, to have a GPU rasterize it.
    fn takes(&mut self, _polygon: &Polygon, _cuts: &[Cut]) -> bool {
        false
    }
}

impl Visibility {
    pub fn new(hsr: Hsr) -> Visibility {
        let (splitter, bsp_steps) = (Splitter::FewestSplits, BspSteps::Traversal);
        Visibility { hsr, bits: DepthBits::Float, order: DrawOrder::Model, splitter, bsp_steps }
    }

    /// `tree` is called only by the method that needs one.
    pub fn draw<'a>(
        &self,
        sight: &Sight,
        tree: impl FnOnce() -> &'a Tree,
        out: &mut dyn Sink,
        t: &mut impl Tracer,
    ) -> Flow {
        match self.hsr {
            Hsr::None => alone(|| in_order::draw(sight, out, t)),
            Hsr::Painter => alone(|| painter::draw(sight, out, t)),
            Hsr::DepthSort => alone(|| depth_sort::draw(sight, out, t)),
            Hsr::ZBuffer => alone(|| zbuffer::draw(sight, self.bits, self.order, out, t)),
            Hsr::ScanlineZBuffer => alone(|| scanline_zbuffer::draw(sight, self.bits, out, t)),
            Hsr::Spanning => alone(|| spanning::draw(sight, out, t)),
            Hsr::Warnock => alone(|| warnock::draw(sight, out, t)),
            Hsr::Bsp => {
                let tree = tree();
                // A tracer that wants to see the building gets it replayed. Nobody else pays for it.
                if self.bsp_steps == BspSteps::All && !t.skip(&tree.work) {
                    alone(|| bsp_build::build(sight.mesh, self.splitter, t))?;
                }
                alone(|| bsp::draw(tree, sight, out, t))
            }
        }
    }

    /// Those that its steps come from. `rasterizer` is among them if the method is stepped pixel by pixel.
    pub fn listings(&self, rasterizer: &'static Listing) -> Vec<&'static Listing> {
        match self.hsr {
            Hsr::None => vec![&in_order::LISTING, rasterizer],
            Hsr::Painter => vec![&painter::LISTING, rasterizer],
            Hsr::DepthSort => vec![&depth_sort::LISTING],
            Hsr::ZBuffer => vec![&zbuffer::LISTING, rasterizer],
            Hsr::ScanlineZBuffer => vec![&scanline_zbuffer::LISTING],
            Hsr::Spanning => vec![&spanning::LISTING],
            Hsr::Bsp if self.bsp_steps == BspSteps::All => vec![&bsp_build::LISTING, &bsp::LISTING],
            Hsr::Bsp => vec![&bsp::LISTING],
            Hsr::Warnock => vec![&warnock::LISTING],
        }
    }

    pub fn keeps_depths(&self) -> bool {
        [Hsr::ZBuffer, Hsr::ScanlineZBuffer].contains(&self.hsr)
    }
}

/// Keeps each method a function of its own. A browser optimises a function whole, and would be slow over all in one.
#[inline(never)]
fn alone<T>(method: impl FnOnce() -> T) -> T {
    method()
}
