//! For a GPU, which can neither sort nor split: what a list-priority method would draw, in its order.

use super::Job;
use crate::geometry::ScreenTriangle;
use crate::image::Rgba;
use crate::parcel::bulk;
use crate::raster::Sample;
use crate::trace::Work;
use crate::visibility::{Cut, DrawOrder, Hsr, Polygon, Sink, Visibility};
use glam::Vec4;
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Order {
    /// A triangle of the mesh, and where its cuts begin and end.
    #[serde(with = "bulk")]
    pub triangles: Vec<[u32; 3]>,
    /// A line on the screen, and 1 if the piece is where a·x + b·y + c ≥ 0, or else 0.
    #[serde(with = "bulk")]
    pub cuts: Vec<Vec4>,
}

impl Sink for Order {
    fn write(&mut self, _: &ScreenTriangle, _: Sample, _: &mut Work) -> Rgba {
        unreachable!("it takes every piece whole")
    }

    fn takes(&mut self, polygon: &Polygon, cuts: &[Cut]) -> bool {
        let first = self.cuts.len() as u32;
        self.cuts.extend(cuts.iter().map(|cut| cut.line.as_vec3().extend(cut.keeps_front.into())));
        let pieces = polygon.triangles.chunk_by(|a, b| a.id == b.id); // The GPU does its own clipping.
        self.triangles.extend(pieces.map(|pieces| [pieces[0].id as u32, first, self.cuts.len() as u32]));
        true
    }
}

impl Job {
    pub fn needs_order(&self) -> bool {
        let Visibility { hsr, order, .. } = self.options.visibility;
        [Hsr::Painter, Hsr::DepthSort, Hsr::Bsp].contains(&hsr) || (hsr == Hsr::ZBuffer && order != DrawOrder::Model)
    }

    /// And the work of finding it.
    pub fn order(&self) -> (Order, Work) {
        let (Visibility { hsr, order, .. }, mut found, mut work) =
            (self.options.visibility, Order::default(), Work::default());
        if [Hsr::DepthSort, Hsr::Bsp].contains(&hsr) {
            let _ = self.run_in(self.options.rasterizer.frame, &mut found, &mut work);
        } else {
            let order = if hsr == Hsr::Painter { DrawOrder::FarFirst } else { order };
            order.of(&self.sight(), &mut work).iter().for_each(|polygon| _ = found.takes(polygon, &[]));
        }
        (found, work)
    }
}
