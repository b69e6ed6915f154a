//! Which triangle each pixel of a tile shows, with as little rasterizing as will settle it.
//!
//! A tie in depth goes to the lower index, so the order of drawing makes no difference to the picture. It is chosen to
//! hide things early: large triangles from front to back, then small front faces, then small back faces.

use super::Pass;
use super::bins::{Large, Small, twice_area};
use super::tile::{Drawn, Lines, SIDE, Tile};
use crate::geometry::Depth;
use crate::image::Rect;
use crate::raster::SUBPIXELS;
use crate::trace::{Counter, Work, pace};
use glam::{I64Vec3, IVec2};
use std::ops::ControlFlow;

#[derive(Clone, Copy, PartialEq)]
pub enum Contents {
    Empty,
    /// Slot 1 is at every pixel. The tile's buffers were not touched.
    OneTriangle,
    Various,
}

/// A large triangle that reaches into the tile.
pub struct Candidate {
    large: u32,
    lines: Lines,
    nearest: f32,
    covers: bool,
}

/// `in_row` are the large triangles that reach this row of tiles. `candidates` is room to work in.
pub fn resolve(
    pass: &Pass,
    in_row: &[u32],
    candidates: &mut Vec<Candidate>,
    tile: &mut Tile,
    work: &mut Work,
) -> ControlFlow<(), Contents> {
    let (bins, area) = (pass.bins, tile.area);
    let mut wall = 1.0f32; // Nothing beyond this depth can show.
    candidates.clear();
    for &index in in_row {
        let large = &bins.large[index as usize];
        if let Some((lines, covers)) = cut_to_tile(large, area) {
            let (nearest, farthest) = large.screen.depth.over(area);
            wall = if covers { wall.min(farthest) } else { wall };
            candidates.push(Candidate { large: index, lines, nearest, covers });
        }
    }
    work.add(Counter::TilesRejected, candidates.extract_if(.., |candidate| candidate.nearest > wall).count() as u64);

    let small = |facing_away| {
        bins.small(area.min / SIDE, facing_away).filter(move |small| small.nearest - Depth::SLACK <= wall)
    };
    let drawn = |large: u32| Drawn { triangle: bins.large[large as usize].screen.id as u32, large: Some(large) };
    let has_back_faces = small(true).next().is_some();
    match &candidates[..] {
        _ if has_back_faces || small(false).next().is_some() => {}
        [] => return ControlFlow::Continue(Contents::Empty),
        [only] if only.covers && wall < 1.0 => {
            tile.drawn.push(drawn(only.large));
            work.add(Counter::TilesAccepted, 1);
            work.add(Counter::Fragments, area.size().element_product() as u64);
            return ControlFlow::Continue(Contents::OneTriangle);
        }
        _ => {}
    }

    tile.clear();
        candidates.sort_unstable_by(|a, b| a.nearest.total_cmp(&b.nearest));
    let (mut farthest, mut surveyed_at) = (1.0, 0);
    for (i, candidate) in candidates.iter().enumerate() {
        pace::check_every(256, i)?;
        if tile.fragments() - surveyed_at >= area.size().element_product() as u64 {
            (farthest, surveyed_at) = (tile.survey(), tile.fragments()); // By now the tile may be covered.
        }
        if candidate.nearest > farthest {
            work.add(Counter::TilesRejected, (candidates.len() - i) as u64);
            break;
        }
        let Large { screen, bounds, .. } = &bins.large[candidate.large as usize];
        let Rect { min, max } = bounds.intersect(area);
        let within = Rect { min: min - area.min, max: max - area.min };
        tile.draw(drawn(candidate.large), candidate.lines, screen.depth, within);
    }
for facing_away in [false, true] {
        if facing_away && has_back_faces {
            tile.survey();
        }
        for (i, small) in small(facing_away).enumerate() {
            pace::check_every(1024, i)?;
            if facing_away && tile.hides(small.min, small.max, small.nearest - Depth::SLACK) {
                work.add(Counter::TilesRejected, 1);
            } else {
                draw_small(pass, small, tile);
            }
        }
    }
    work.add(Counter::Fragments, tile.fragments());
    work.add(Counter::DepthTests, tile.fragments());
    ControlFlow::Continue(Contents::Various)
}

/// Its edge functions in 32 bits, and whether it covers all of `area`. `None` if it covers none of it.
///
/// From pixel to pixel E changes by a multiple of 256, so its low eight bits never decide anything.
fn cut_to_tile(Large { edges, bounds, .. }: &Large, area: Rect) -> Option<(Lines, bool)> {
    if bounds.intersect(area).is_empty() {
        return None;
    }
    let (lowest, highest) = edges.extremes(area);
    // An edge that has the whole tile on its inner side may be far away, and is left out.
    let crosses = lowest.cmplt(edges.least);
    let narrow = |e: I64Vec3| I64Vec3::select(crosses, e >> SUBPIXELS.ilog2(), I64Vec3::ZERO).as_ivec3().to_array();
    let at = narrow(edges.at(area.min) - edges.least);
    let lines = Lines { at, per_column: narrow(edges.per_column), per_row: narrow(edges.per_row) };
    edges.inside(highest).then_some((lines, !crosses.any()))
}

#[inline(always)]
fn draw_small(pass: &Pass, small: &Small, tile: &mut Tile) {
    let (corners, [va, vb, vc]) = (pass.corners_of(small.triangle), pass.vertices_of(small.triangle));
    let [a, b, c] = corners;
    let origin = tile.area.min * SUBPIXELS as i32 + SUBPIXELS as i32 / 2;
    let (sign, ties) = ((twice_area(&corners) >> 31) | 1, pass.job.options.rasterizer.ties);
    let (owned, unowned) = (i32::from(!ties.owns(true)), i32::from(!ties.owns(false)));
    let line = |from: IVec2, to: IVec2| {
        let inward = (to - from).perp() * sign;
        let top_or_left = (inward.x > 0) | ((inward.x == 0) & (inward.y > 0));
        let least = if top_or_left { owned } else { unowned };
        ((inward.dot(origin - from) - least) >> SUBPIXELS.ilog2(), inward)
    };
    let (pa, pb, pc) = (IVec2::new(a.x, a.y), IVec2::new(b.x, b.y), IVec2::new(c.x, c.y));
    let (p, q, r) = (line(pb, pc), line(pc, pa), line(pa, pb));
    let lines = Lines { at: [p.0, q.0, r.0], per_column: [p.1.x, q.1.x, r.1.x], per_row: [p.1.y, q.1.y, r.1.y] };

    let depth = Depth::new(&pass.projector.planes_to_screen, [va.position, vb.position, vc.position], [a.z, b.z, c.z]);
    let pixel = |[x, y]: [u8; 2]| IVec2::new(x.into(), y.into());
    let bounds = Rect { min: pixel(small.min), max: pixel(small.max) };
    tile.draw(Drawn { triangle: small.triangle, large: None }, lines, depth, bounds);
}
