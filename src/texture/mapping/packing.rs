//! Packing charts into the unit square: their boxes stand on shelves, the tallest first, all at one scale.
//!
//! A gap stays around each, so that a filter at a chart's border does not read its neighbour.

use super::charts::Chart;
use crate::trace::{Listing, Tracer, pace, step};
use glam::{DVec2, Vec2};
use std::ops::ControlFlow;

/// Eight texels of 512. Very many charts get less, or the gaps would leave them no room.
const GAP: f64 = 1.0 / 64.0;

/// The texture coordinates of each of the mesh's triangles.
pub fn pack(charts: &[Chart], triangles: usize, t: &mut impl Tracer) -> ControlFlow<(), Vec<[Vec2; 3]>> {
    let bounds = |chart: &Chart| {
        let corners = chart.iter().flat_map(|(_, flat)| flat);
        let (min, max) = corners.fold((DVec2::MAX, DVec2::MIN), |(min, max), &p| (min.min(p), max.max(p)));
        (min, max - min)
    };
    let mut boxes: Vec<_> = charts.iter().map(|chart| (chart, bounds(chart))).collect();
    boxes.sort_by(|(_, (_, a)), (_, (_, b))| b.y.total_cmp(&a.y));
    let sizes: Vec<DVec2> = boxes.iter().map(|&(_, (_, size))| size).collect();

    let gap = GAP.min(0.3 / (charts.len() as f64).sqrt());
    let (mut fits, mut too_large) = (0.0, 1.0 / sizes.iter().map(|size| size.max_element()).fold(1e-300, f64::max));
    for _ in 0..30 {
        pace::check(None)?;
        let scale = (fits + too_large) / 2.0;
        if shelve(&sizes, scale, gap).is_some() { fits = scale } else { too_large = scale }
    }
    let mut uvs = vec![[Vec2::ZERO; 3]; triangles];
    for ((chart, (min, _)), place) in boxes.into_iter().zip(shelve(&sizes, fits, gap).unwrap_or_default()) {
        chart.iter().for_each(|(face, flat)| uvs[*face] = flat.map(|p| (place + (p - min) * fits).as_vec2()));
    }
    step!(t, Polygon: "pack the charts, as large as they fit", charts = charts.len(), scale = fits, gap
        => if charts.len() == 1 { "There is only one chart, and it is made as large as fits." }
           else { "The {charts} charts stand on shelves, with a gap of {gap} between them." });
    ControlFlow::Continue(uvs)
}

/// The bottom left corner of each box, if all of them fit.
fn shelve(sizes: &[DVec2], scale: f64, gap: f64) -> Option<Vec<DVec2>> {
    let (mut at, mut top) = (DVec2::ZERO, 0.0f64);
    let place = |size: &DVec2| {
        let size = size * scale + gap;
        if at.x + size.x > 1.0 {
            at = DVec2::new(0.0, top);
        }
        let corner = at + gap / 2.0;
        (at.x, top) = (at.x + size.x, top.max(at.y + size.y));
        (at.x <= 1.0 && top <= 1.0).then_some(corner)
    };
    sizes.iter().map(place).collect()
}

pub static LISTING: Listing = Listing { path: "texture/mapping/packing.rs", source: include_str!("packing.rs") };
