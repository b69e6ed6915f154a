//! Which triangle each pixel of a tile shows, with as little rasterizing as will settle it.
//!
//! A tie in depth goes to the lower index, so the order of drawing makes no difference to the picture. It is chosen to
//! hide things early: large triangles from front to back, then small front faces, then small back faces.

use super::Pass;
use super::bins::{Large, Small};
use super::simd::{Ints, bits, spread, transpose};
use super::tile::{Drawn, Ready, SIDE, Tile};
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

/// Room to work in.
#[derive(Default)]
pub struct Lists {
    /// The large triangles that reach this row of tiles.
    pub in_row: Vec<u32>,
    /// Those that reach this tile, each with its least depth there and whether it covers it.
    candidates: Vec<(f32, bool, Ready)>,
    chosen: Vec<Small>,
    ready: Vec<Ready>,
}

/// Small triangles are set up this many at a time, in a loop of their own, so that their waits for memory overlap.
const AT_ONCE: usize = 64;

#[inline(never)]
pub fn resolve(pass: &Pass, lists: &mut Lists, tile: &mut Tile, work: &mut Work) -> ControlFlow<(), Contents> {
    let Lists { in_row, candidates, chosen, ready } = lists;
    let (bins, area) = (pass.bins, tile.area);
    let mut wall = 1.0f32; // Nothing beyond this depth can show.
    candidates.clear();
    for (large, covers) in in_row.iter().filter_map(|&index| set_up_large(&bins.large[index as usize], index, area)) {
        let (nearest, farthest) = large.depth.over(area);
        wall = if covers { wall.min(farthest) } else { wall };
        candidates.push((nearest, covers, large));
    }
    work.add(Counter::TilesRejected, candidates.extract_if(.., |(nearest, ..)| *nearest > wall).count() as u64);

    let small = |facing_away| {
        bins.small(area.min / SIDE, facing_away).filter(move |small| small.nearest - Depth::SLACK <= wall)
    };
    let has_back_faces = small(true).next().is_some();
    match &candidates[..] {
        _ if has_back_faces || small(false).next().is_some() => {}
        [] => return ControlFlow::Continue(Contents::Empty),
        [(_, true, only)] if wall < 1.0 => {
            tile.drawn.push(only.drawn);
            work.add(Counter::TilesAccepted, 1);
            work.add(Counter::Fragments, area.size().element_product() as u64);
            return ControlFlow::Continue(Contents::OneTriangle);
        }
        _ => {}
    }

    tile.clear();
    candidates.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let (mut farthest, mut surveyed_at) = (1.0, 0);
    for (i, &(nearest, _, large)) in candidates.iter().enumerate() {
        pace::check_every(256, i)?;
        if tile.fragments() - surveyed_at >= area.size().element_product() as u64 {
            (farthest, surveyed_at) = (tile.survey(), tile.fragments()); // By now the tile may be covered.
        }
        if nearest > farthest {
            work.add(Counter::TilesRejected, (candidates.len() - i) as u64);
            break;
        }
        tile.draw(&[large]);
    }

    for facing_away in [false, true] {
        chosen.clear();
        chosen.extend(small(facing_away));
        if facing_away && has_back_faces {
            tile.survey();
            let all = chosen.len();
            chosen.retain(|small| !tile.hides(small.min, small.max, small.nearest - Depth::SLACK));
            work.add(Counter::TilesRejected, (all - chosen.len()) as u64);
        }
        for (i, some) in chosen.chunks(AT_ONCE).enumerate() {
            pace::check_every(16, i)?;
            set_up_small(pass, some, area.min, ready);
            tile.draw(ready);
        }
    }
    work.add(Counter::Fragments, tile.fragments());
    work.add(Counter::DepthTests, tile.fragments());
    ControlFlow::Continue(Contents::Various)
}

/// It, and whether it covers all of `area`. `None` if it covers none of it.
///
/// From pixel to pixel E changes by a multiple of 256, so its low eight bits decide nothing, and the rest fit in 32.
fn set_up_large(Large { screen, edges, bounds }: &Large, index: u32, area: Rect) -> Option<(Ready, bool)> {
    let Rect { min, max } = Some(bounds.intersect(area)).filter(|within| !within.is_empty())?;
    let (lowest, highest) = edges.extremes(area);
    // An edge that has the whole tile on its inner side may be far away, and is left out.
    let crosses = lowest.cmplt(edges.least);
    let narrow = |e: I64Vec3| {
        Ints::from_array(I64Vec3::select(crosses, e >> SUBPIXELS.ilog2(), I64Vec3::ZERO).as_ivec3().extend(0).into())
    };
    let ready = Ready {
        drawn: Drawn { triangle: screen.id as u32, large: Some(index) },
        at_first_pixel: narrow(edges.at(area.min) - edges.least),
        per_column: narrow(edges.per_column),
        per_row: narrow(edges.per_row),
        depth: screen.depth,
        bounds: Rect { min: min - area.min, max: max - area.min },
    };
    edges.inside(highest).then_some((ready, !crosses.any()))
}

/// The same edge functions as [`crate::raster::Edges`], all three at once. Edge i runs from corner i to the next.
#[inline(never)]
fn set_up_small(pass: &Pass, smalls: &[Small], first_pixel: IVec2, out: &mut Vec<Ready>) {
    let (origin, ties) = (first_pixel * SUBPIXELS as i32 + SUBPIXELS as i32 / 2, pass.job.options.rasterizer.ties);
    let [if_top_left, otherwise] = [true, false].map(|top_or_left| Ints::splat((!ties.owns(top_or_left)).into()));
    out.clear();
    out.extend(smalls.iter().map(|small| {
        let ([a, b, c], [va, vb, vc]) = (pass.corners_of(small.triangle), pass.vertices_of(small.triangle));
        let [x, y, z, _] = transpose(bytemuck::cast([a, b, c, a]));
        let (x, y) = (bits(x) - origin.x, bits(y) - origin.y);
        let (dx, dy) = (x.shuffle_consts::<1, 2, 0, 1>() - x, y.shuffle_consts::<1, 2, 0, 1>() - y);
        let e = x * dy - y * dx;
        let flip: Ints = (spread::<0>(e) + spread::<1>(e) + spread::<2>(e)) >> 31; // Their sum is twice the area.
        let inward = |v: Ints| (v ^ flip) - flip;
        let (per_column, per_row) = (inward(-dy), inward(dx));
        let is_top_left = per_column.simd_gt(0) | (per_column.simd_eq(0) & per_row.simd_gt(0));

        let (positions, farthest) = ([va.position, vb.position, vc.position], z.fast_reduce_max());
        let pixel = |[x, y]: [u8; 2]| IVec2::new(x.into(), y.into());
        Ready {
            drawn: Drawn { triangle: small.triangle, large: None },
            at_first_pixel: (inward(e) - is_top_left.select(if_top_left, otherwise)) >> SUBPIXELS.ilog2(),
            per_column,
            per_row,
            depth: Depth::new(&pass.projector.planes_to_screen, positions, small.nearest, farthest),
            bounds: Rect { min: pixel(small.min), max: pixel(small.max) },
        }
    }));
}
