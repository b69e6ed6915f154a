//! The painter's algorithm: draw from back to front, so that near things cover far ones.
//!
//! It needs no memory per pixel. But one depth stands for a whole polygon, so it fails where polygons cross,
//! overlap in a cycle, or differ much in size.

use super::{Polygon, Sight, Sink};
use crate::trace::{Counter, Flow, Listing, Tracer, Value, Watch, Work, step};

pub fn draw(sight: &Sight, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let order = back_to_front(sight, t.work());
    let row = |(polygon, depth): &(Polygon, f32)| vec![polygon.watch(), depth.watch()];
    step!(t, Polygon: "sort the polygons, farthest first", polygons = order.len()
    => match order.len() {
        0 => "No polygon is in view, so there is nothing to sort.",
        1 => "Only one polygon is in view, so there is nothing to sort.",
        _ => "The {polygons} polygons are sorted by the mean depth of their corners.",
    });

    for (i, &(polygon, mean_depth)) in order.iter().enumerate() {
        step!(t, Polygon: "for each polygon", polygon, mean_depth,
            still_to_draw = Value::table(&["polygon", "mean depth"], order[i..].iter().map(row))
            => "Next is {polygon}, at the mean depth {mean_depth}. None of those that are left has a greater one.");
        for screen in polygon.triangles {
            sight.raster.fill(&screen.triangle, t, |sample, t| {
                let color = out.write(screen, sample, t.work());
                step!(t, "  …shade the pixel and write it", color
                    => "No depth is compared: pixel {pixel} is drawn over, and becomes {color}.");
                Flow::Continue(())
            })?;
        }
    }
    Flow::Continue(())
}

/// Each polygon with its mean depth. Of equals, the first is drawn last, and wins.
pub fn back_to_front<'a>(sight: &'a Sight, work: &mut Work) -> Vec<(Polygon<'a>, f32)> {
    let mean = |polygon: &Polygon| {
        let depths = sight.mesh.outline(polygon.id).map(|corner| sight.view.distance(corner));
        (depths.sum::<f64>() / (sight.mesh.triangles_of(polygon.id).len() + 2) as f64) as f32
    };
    let mut order: Vec<_> = sight.polygons().into_iter().map(|polygon| (polygon, mean(&polygon))).collect();
    order.sort_by(|(a, a_depth), (b, b_depth)| {
        work.add(Counter::SortComparisons, 1);
        b_depth.total_cmp(a_depth).then(b.id.cmp(&a.id))
    });
    work.peak(Counter::Memory, 2 * order.len());
    order
}

pub static LISTING: Listing = Listing { path: "visibility/painter.rs", source: include_str!("painter.rs") };
