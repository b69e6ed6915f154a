//! A z-buffer for one tile, small enough to stay in the processor's first cache.
//!
//! Beside each depth it keeps not a colour but a *slot*: the number of the triangle, among those drawn in this tile.
//! Four pixels side by side are a *packet*, and are tested together.

use super::simd::{Doubles, Floats, Ints, LANES, bits, clamp, from_bits, spread};
use crate::geometry::Depth;
use crate::image::Rect;
use glam::IVec2;
use std::ops::Range;

/// In pixels, and in packets.
pub const SIDE: i32 = 64;
pub const PACKETS: usize = SIDE as usize / 4;

/// The side of the blocks whose farthest depths are kept.
const BLOCK: usize = 8;

/// A triangle that was the nearest at some pixel when it was drawn.
#[derive(Clone, Copy)]
pub struct Drawn {
    /// Its index in the mesh.
    pub triangle: u32,
    /// Its index among the large ones, if it is one.
    pub large: Option<u32>,
}

/// Three edge functions, one in each of the first three lanes, scaled so that a pixel is inside where none is negative.
#[derive(Clone, Copy)]
pub struct Lines {
    /// At the tile's first pixel.
    pub at: [i32; 3],
    pub per_column: [i32; 3],
    pub per_row: [i32; 3],
}

pub struct Tile {
    /// Its pixels in the frame.
    pub area: Rect,
    /// By slot. Slot 0 is the background.
    pub drawn: Vec<Drawn>,
    /// By packet, then by row.
    pub slots: [[Ints; SIDE as usize]; PACKETS],
    depths: [[Floats; SIDE as usize]; PACKETS],
    farthest: [[f32; SIDE as usize / BLOCK]; SIDE as usize / BLOCK],
    fragments: Ints,
}

impl Default for Tile {
    fn default() -> Tile {
        Tile {
            area: Rect::of_size(IVec2::ZERO),
            drawn: Vec::new(),
            slots: [[Ints::ZERO; _]; _],
            depths: [[Floats::ONE; _]; _],
            farthest: [[1.0; _]; _],
            fragments: Ints::ZERO,
        }
    }
}

impl Tile {
    pub fn move_to(&mut self, area: Rect) {
        self.area = area;
        self.drawn.clear();
        self.drawn.push(Drawn { triangle: 0, large: None });
        self.fragments = Ints::ZERO;
    }

    pub fn clear(&mut self) {
        self.slots.as_flattened_mut().fill(Ints::ZERO);
        self.depths.as_flattened_mut().fill(Floats::ONE);
    }

    /// The samples that have been covered since the tile was moved.
    pub fn fragments(&self) -> u64 {
        self.fragments.to_array().iter().map(|&count| u64::from(count as u32)).sum()
    }

    /// Rasterizes a triangle over `bounds`, which is in the tile's own pixels, with the textbook's very depths.
    #[inline(always)]
    pub fn draw(&mut self, drawn: Drawn, lines: Lines, depth: Depth, bounds: Rect) {
        // The frame's right border is a fourth edge.
        let with = |[a, b, c]: [i32; 3], d: i32| Ints::from_array([a, b, c, d]);
        let (per_column, per_row) = (with(lines.per_column, -1), with(lines.per_row, 0));
        let (first, rows) = (bounds.min.x >> 2, bounds.min.y..bounds.max.y + 1);
        let mut corner = with(lines.at, self.area.max.x - self.area.min.x) + per_column * (4 * first);
        let across =
            [spread::<0>(per_column) * LANES, spread::<1>(per_column) * LANES, spread::<2>(per_column) * LANES];
        let down = [spread::<0>(per_row), spread::<1>(per_row), spread::<2>(per_row)];

        let (low, high) = (Floats::splat(depth.range.0), Floats::splat(depth.range.1));
        let centre = self.area.min.as_dvec2() + 0.5;
        let slot = Ints::splat(self.drawn.len() as i32);
        let (mut won, mut fragments) = (Ints::ZERO, self.fragments);

        for packet in first as usize..(bounds.max.x as usize >> 2) + 1 {
            let rows = if rows.len() > 12 { rows_inside(corner, per_column, per_row, &rows) } else { rows.clone() };
            let top = corner + per_row * rows.start;
            let mut e = [spread::<0>(top) + across[0], spread::<1>(top) + across[1], spread::<2>(top) + across[2]];
            let border = spread::<3>(top) - LANES;
            let along = Doubles::multiples(depth.plane.x, centre.x + f64::from(4 * packet as i32));
            let mut y = centre.y + f64::from(rows.start);

            for row in rows {
                let (packet, row) = (packet % PACKETS, row as usize % SIDE as usize); // So no index is checked.
                let (stored, owner) = (&mut self.depths[packet][row], &mut self.slots[packet][row]);
                let inside = (e[0] | e[1] | e[2] | border).simd_gt(-1);
                let z = clamp(along.plus(depth.plane.y * y + depth.plane.z), low, high);
                let mut nearer = inside & bits(z.simd_lt(*stored));
                let tied = inside & bits(z.simd_eq(*stored));
                if from_bits(tied).any() {
                    std::hint::cold_path();
                    let rivals =
                        Ints::from_array(owner.to_array().map(|slot| self.drawn[slot as usize].triangle as i32));
                    nearer |= tied & rivals.simd_gt(drawn.triangle as i32);
                }
                *stored = from_bits(nearer.select(bits(z), bits(*stored)));
                *owner = owner.max(nearer & slot); // The newest slot is the highest.
                (won, fragments) = (won | nearer, fragments - inside);
                (e, y) = ([e[0] + down[0], e[1] + down[1], e[2] + down[2]], y + 1.0);
            }
            corner += per_column << 2;
        }
        self.fragments = fragments;
        if won.any() {
            self.drawn.push(drawn);
        }
    }

    /// Notes the farthest depth of each block, for [`Tile::hides`], and returns the farthest of those in the frame.
    pub fn survey(&mut self) -> f32 {
        for (packets, farthest) in self.depths.as_chunks::<{ BLOCK / 4 }>().0.iter().zip(&mut self.farthest) {
            for (block, farthest) in farthest.iter_mut().enumerate() {
                let depths = packets.iter().flat_map(|packet| &packet[block * BLOCK..][..BLOCK]);
                *farthest = depths.fold(Floats::ZERO, |a, &b| a.fast_max(b)).fast_reduce_max();
            }
        }
        let blocks = Rect::of_size((self.area.size() - 1) / BLOCK as i32 + 1).pixels();
        blocks.map(|block| self.farthest[block.x as usize][block.y as usize]).fold(0.0, f32::max)
    }

    /// Whether everything from `min` to `max` was nearer than `z` at the last survey.
    #[inline(always)]
    pub fn hides(&self, min: [u8; 2], max: [u8; 2], z: f32) -> bool {
        let block = |pixel: u8| usize::from(pixel) % SIDE as usize / BLOCK;
        let (left, top, right, bottom) = (block(min[0]), block(min[1]), block(max[0]), block(max[1]));
        let hidden = |x: usize, y: usize| self.farthest[x][y] < z;
        if (right - left) | (bottom - top) <= 1 {
            return hidden(left, top) & hidden(right, top) & hidden(left, bottom) & hidden(right, bottom);
        }
        (left..right + 1).all(|x| (top..bottom + 1).all(|y| hidden(x, y)))
    }
}

/// Those of `rows` in which a column of packets may be inside every edge: a long sliver costs its length, not its box.
#[inline(always)]
fn rows_inside(corner: Ints, per_column: Ints, per_row: Ints, rows: &Range<i32>) -> Range<i32> {
    let best = corner + (per_column * 3).max(Ints::ZERO);
    let crossing = -best.round_float() / per_row.round_float();
    let (first, end) = (Floats::splat(rows.start as f32), Floats::splat(rows.end as f32));
    let enters = from_bits(per_row.simd_gt(0)).select(clamp(crossing, first, end), first);
    let leaves = from_bits(per_row.simd_lt(0)).select(clamp(crossing + 1.01, first, end), end);
    enters.fast_reduce_max() as i32..leaves.fast_reduce_min() as i32
}
