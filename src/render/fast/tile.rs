//! A z-buffer for one tile, small enough to stay in the processor's first cache.
//!
//! Beside each depth it keeps not a colour but a *slot*: the number of the triangle, among those drawn in this tile.
//! Four pixels side by side are a *packet*, and are tested together.

use super::simd::{Doubles, Floats, Ints, LANES, bits, clamp, from_bits, held, spread};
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

/// A triangle, set up for one tile.
#[derive(Clone, Copy)]
pub struct Ready {
    pub drawn: Drawn,
    /// Its edge functions, one in each of the first three lanes. A pixel is inside where none is negative.
    pub at_first_pixel: Ints,
    pub per_column: Ints,
    pub per_row: Ints,
    pub depth: Depth,
    /// In the tile's own pixels.
    pub bounds: Rect,
}

/// Depths are not negative, so their bits are in the same order as they are, and are kept as integers.
const FAR: Ints = Ints::splat(1.0f32.to_bits() as i32);

pub struct Tile {
    /// Its pixels in the frame.
    pub area: Rect,
    /// By slot. Slot 0 is the background.
    pub drawn: Vec<Drawn>,
    /// By packet, then by row.
    pub slots: [[Ints; SIDE as usize]; PACKETS],
    depths: [[Ints; SIDE as usize]; PACKETS],
    farthest: [[f32; SIDE as usize / BLOCK]; SIDE as usize / BLOCK],
    /// For each packet: the x of its pixels' centres, and −1 for those that are right of the frame.
    columns: [(Doubles, Ints); PACKETS],
    rows: [f64; SIDE as usize],
    /// Of the samples that were not covered, negated, and of all that were looked at.
    misses: Ints,
    samples: u64,
}

impl Default for Tile {
    fn default() -> Tile {
        Tile {
            area: Rect::of_size(IVec2::ZERO),
            drawn: Vec::new(),
            slots: [[Ints::ZERO; _]; _],
            depths: [[FAR; _]; _],
            farthest: [[1.0; _]; _],
            columns: Default::default(),
            rows: [0.0; _],
            misses: Ints::ZERO,
            samples: 0,
        }
    }
}

impl Tile {
    pub fn move_to(&mut self, area: Rect) {
        self.area = area;
        self.drawn.clear();
        self.drawn.push(Drawn { triangle: 0, large: None });
    }

    pub fn clear(&mut self) {
        self.slots.as_flattened_mut().fill(Ints::ZERO);
        self.depths.as_flattened_mut().fill(FAR);
        let (Rect { min, max }, centre) = (self.area, |i: i32| f64::from(i) + 0.5);
        self.rows = std::array::from_fn(|row| centre(min.y + row as i32));
        self.columns = std::array::from_fn(|packet| {
            let x = LANES + (min.x + 4 * packet as i32);
            (Doubles::new(x.to_array().map(centre)), x.simd_gt(max.x))
        });
        (self.misses, self.samples) = (Ints::ZERO, 0);
    }

    /// The samples that have been covered since it was cleared.
    pub fn fragments(&self) -> u64 {
        self.misses.to_array().iter().fold(self.samples, |left, &misses| left - u64::from(misses.wrapping_neg() as u32))
    }

    /// Rasterizes triangles, with the textbook's very depths.
    #[inline(never)]
    pub fn draw(&mut self, triangles: &[Ready]) {
        let (lanes, mut misses) = (held(LANES), self.misses);
        for triangle @ &Ready { per_column, per_row, depth, bounds, .. } in triangles {
            let across =
                [spread::<0>(per_column) * lanes, spread::<1>(per_column) * lanes, spread::<2>(per_column) * lanes];
            let down = [spread::<0>(per_row), spread::<1>(per_row), spread::<2>(per_row)];
            let (low, high) = (bits(depth.range.0.into()), bits(depth.range.1.into()));
            let (slot, mut won) = (Ints::splat(self.drawn.len() as i32), Ints::ZERO);

            for packet in bounds.min.x >> 2..(bounds.max.x >> 2) + 1 {
                let (corner, rows) =
                    (triangle.at_first_pixel + per_column * (4 * packet), bounds.min.y..bounds.max.y + 1);
                let rows =
                    if rows.end - rows.start > 12 { rows_inside(corner, per_column, per_row, &rows) } else { rows };
                let top = corner + per_row * rows.start;
                let mut e = [spread::<0>(top) + across[0], spread::<1>(top) + across[1], spread::<2>(top) + across[2]];
                let packet = packet as usize % PACKETS; // With these remainders, no index is checked.
                let (along, border) = (self.columns[packet].0.times(depth.plane.x), self.columns[packet].1);
                self.samples += 4 * rows.len() as u64;

                for row in rows.map(|row| row as usize % SIDE as usize) {
                    let (stored, owner) = (&mut self.depths[packet][row], &mut self.slots[packet][row]);
                    let outside: Ints = (e[0] | e[1] | e[2] | border) >> 31;
                    let z = bits(along.plus(depth.plane.y * self.rows[row] + depth.plane.z)).max(low).min(high);
                    let z = z | (outside.cast_unsigned() >> 1u32).cast_signed(); // Outside, it is beyond everything.
                    let (mut nearer, tied) = (z.simd_lt(*stored), z.simd_eq(*stored));
                    if tied.any() {
                        std::hint::cold_path();
                        let rivals = owner.to_array().map(|slot| self.drawn[slot as usize].triangle as i32);
                        nearer |= tied & Ints::from_array(rivals).simd_gt(triangle.drawn.triangle as i32);
                    }
                    (*stored, *owner) = (z.min(*stored), owner.max(nearer & slot)); // The newest slot is the highest.
                    (won, misses) = (won | nearer, misses + outside);
                    e = [e[0] + down[0], e[1] + down[1], e[2] + down[2]];
                }
            }
            if won.any() {
                self.drawn.push(triangle.drawn);
            }
        }
        self.misses = misses;
    }

    /// Notes the farthest depth of each block, for [`Tile::hides`], and returns the farthest of those in the frame.
    #[inline(never)]
    pub fn survey(&mut self) -> f32 {
        for (packets, farthest) in self.depths.as_chunks::<{ BLOCK / 4 }>().0.iter().zip(&mut self.farthest) {
            for (block, farthest) in farthest.iter_mut().enumerate() {
                let depths = packets.iter().flat_map(|packet| &packet[block * BLOCK..][..BLOCK]);
                *farthest = from_bits(depths.fold(Ints::ZERO, |a, &b| a.max(b))).fast_reduce_max();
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
        let at = |x: usize, y: usize| self.farthest[x][y];
        if (right - left) | (bottom - top) <= 1 {
            return Floats::from_array([at(left, top), at(right, top), at(left, bottom), at(right, bottom)])
                .simd_lt(z)
                .all();
        }
        (left..right + 1).all(|x| (top..bottom + 1).all(|y| at(x, y) < z))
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
