//! A polygon on the screen, for the methods that ask about its pixels and its depths in an order of their own.

use super::sight::centre;
use super::{Polygon, Sight, Sink};
use crate::geometry::polygon::thickness;
use crate::geometry::{Depth, ScreenTriangle};
use crate::image::Rect;
use crate::raster::{Edges, Sample};
use crate::trace::{Counter, Work, pace};
use glam::{DVec2, DVec3, IVec2};

pub struct Sheet<'a> {
    pub polygon: Polygon<'a>,
    pub bounds: Rect,
    pub triangles: Vec<(&'a ScreenTriangle, Edges)>,
    /// Depths closer than this are equal: it is what the [`thickness`] of a plane comes to on the screen.
    tie: f64,
}

impl<'a> Sheet<'a> {
    /// Those that have pixels in the frame's box.
    pub fn all(sight: &'a Sight) -> Vec<Sheet<'a>> {
        let sheet = |polygon: Polygon<'a>| {
            let bounds = Some(polygon.bounds()).filter(|bounds| !bounds.is_empty())?;
            let with_edges =
                |screen: &'a ScreenTriangle| Some((screen, Edges::new(&screen.triangle, sight.raster.ties)?));
            let triangles: Vec<_> = polygon.triangles.iter().filter_map(with_edges).collect();
            let corners = polygon.corners();
            let nudged = |&p: &DVec3| sight.view.place(p + sight.view.axis.truncate() * thickness(&corners)).z;
            let tie = corners.iter().map(|p| nudged(p) - sight.view.place(*p).z).fold(1e-6, f64::min).max(1e-14);
            (!triangles.is_empty()).then_some(Sheet { polygon, bounds, triangles, tie })
        };
        pace::ticking(sight.polygons().into_iter()).filter_map(sheet).collect()
    }

    /// The triangle that covers `pixel`, if one does.
    pub fn sample(&self, pixel: IVec2) -> Option<(&'a ScreenTriangle, Sample)> {
        self.triangles.iter().find_map(|&(screen, ref edges)| {
            let e = edges.at(pixel);
            edges.inside(e).then(|| (screen, Sample { pixel, weights: edges.weights(e) }))
        })
    }

    pub fn write(&self, pixel: IVec2, out: &mut dyn Sink, work: &mut Work) {
        if let Some((screen, sample)) = self.sample(pixel) {
            work.add(Counter::Fragments, 1);
            out.write(screen, sample, work);
        }
    }

    /// That of its plane, which goes on beyond its edges.
    pub fn depth(&self, at: DVec2) -> f64 {
        let Depth { plane, range } = self.triangles[0].0.depth;
        if plane == DVec3::ZERO { range.0.into() } else { plane.dot(at.extend(1.0)) }
    }

    /// At equal depth, the lower index is in front.
    pub fn is_in_front(&self, other: &Sheet, at: DVec2) -> bool {
        let gap = other.depth(at) - self.depth(at);
        if gap.abs() <= self.tie.max(other.tie) { self.polygon.id < other.polygon.id } else { gap > 0.0 }
    }
}

/// The one of `sheets` that is in front at `pixel`. There must be one.
pub fn nearest<'a, 'b>(sheets: impl Iterator<Item = &'a Sheet<'b>>, pixel: IVec2, work: &mut Work) -> &'a Sheet<'b> {
    let nearer = |a: &'a Sheet<'b>, b| {
        work.add(Counter::DepthTests, 1);
        if a.is_in_front(b, centre(pixel)) { a } else { b }
    };
    sheets.reduce(nearer).expect("the caller has a polygon")
}
