//! The visible packets of a few rows of a tile, which are shaded together.
//!
//! Packets in a row that all show one triangle are a *run*, along which a plane costs an addition. In a *mixed* packet
//! each lane looks up the plane of its own triangle, so that tiny triangles still fill all four lanes.

use super::planes::Plane;
use super::simd::{Floats, Ints, LANES, Triple, held, spread, spread_three, transpose};
use super::tile::{PACKETS, Tile};
use super::visibility::Contents;
use crate::image::{Image, Rgba};
use bytemuck::cast;

pub const ROWS: usize = 4;
pub const CAPACITY: usize = ROWS * PACKETS;

/// Positions are in the tile's own pixels.
struct Run {
    slot: usize,
    x: i32,
    y: i32,
    packets: usize,
}

struct Mixed {
    slots: [i32; 4],
    x: i32,
    y: i32,
}

/// Values for its packets are kept in slices, with those of the runs first.
#[derive(Default)]
pub struct Batch {
    runs: Vec<Run>,
    mixed: Vec<Mixed>,
    in_runs: usize,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.in_runs + self.mixed.len()
    }

    /// The packets of up to [`ROWS`] rows from `top`.
    #[inline(never)]
    pub fn collect(&mut self, tile: &Tile, contents: Contents, top: usize) {
        let size = tile.area.size();
        let packets = (size.x as usize).div_ceil(4).min(PACKETS);
        self.runs.clear();
        self.mixed.clear();
        for row in top..(top + ROWS).min(size.y as usize) {
            let (y, mut packet) = (row as i32, 0);
            if contents == Contents::OneTriangle {
                self.runs.push(Run { slot: 1, x: 0, y, packets });
                continue;
            }
            while packet < packets {
                let (x, slots) = (4 * packet as i32, tile.slots[packet][row]);
                let unlike = |packet: usize| tile.slots[packet % PACKETS][row] ^ spread::<0>(slots);
                let first = packet;
                packet += 1;
                if (unlike(first) | unlike(packet) | unlike(packet + 1)).simd_eq(0).all() {
                    while packet < packets && unlike(packet).simd_eq(0).all() {
                        packet += 1;
                    }
                    if slots.to_array()[0] != 0 {
                        self.runs.push(Run { slot: slots.to_array()[0] as usize, x, y, packets: packet - first });
                    }
                } else if !slots.simd_eq(0).all() {
                    self.mixed.push(Mixed { slots: slots.to_array(), x, y });
                }
            }
        }
        self.in_runs = self.runs.iter().map(|run| run.packets).sum();
    }

    /// The planes' values at each pixel.
    pub fn interpolate(&self, planes: &[Plane], out: &mut [Triple]) {
        let (lanes, [one, four]) = held((LANES, [Floats::ONE, Floats::splat(4.0)]));
        let (mut for_runs, for_mixed) = out.split_at_mut(self.in_runs);
        for run in &self.runs {
            let plane = &planes[run.slot];
            let (start, slope) =
                (spread_three(plane.at + plane.per_row * run.y as f32), spread_three(plane.per_column));
            let mut x = (lanes + run.x).round_float();
            for out in for_runs.split_off_mut(..run.packets).unwrap_or_default() {
                *out = [start[0] + slope[0] * x, start[1] + slope[1] * x, start[2] + slope[2] * x];
                x += four;
            }
        }
        for (mixed, out) in self.mixed.iter().zip(for_mixed) {
            let (x, y) = (Ints::splat(mixed.x).round_float(), Ints::splat(mixed.y).round_float());
            let lane = |lane: usize, x: Floats| {
                let plane = &planes[mixed.slots[lane] as usize];
                plane.at + plane.per_row * y + plane.per_column * x
            };
            let [a, b, c, _] =
                transpose([lane(0, x), lane(1, x + one), lane(2, x + one + one), lane(3, x + four - one)]);
            *out = [a, b, c];
        }
    }

    /// One part of the planes, such as a slope, at each pixel.
    pub fn look_up(&self, planes: &[Plane], part: impl Fn(&Plane) -> Floats, out: &mut [Triple]) {
        let (mut for_runs, for_mixed) = out.split_at_mut(self.in_runs);
        for run in &self.runs {
            for_runs.split_off_mut(..run.packets).unwrap_or_default().fill(spread_three(part(&planes[run.slot])));
        }
        for (mixed, out) in self.mixed.iter().zip(for_mixed) {
            let lane = |lane: usize| part(&planes[mixed.slots[lane] as usize]);
            let [a, b, c, _] = transpose([lane(0), lane(1), lane(2), lane(3)]);
            *out = [a, b, c];
        }
    }

    /// Writes the pixels that a triangle covers, and returns how many those are.
    #[inline(never)]
    pub fn write(&self, colors: &[Ints], tile: &Tile, background: Rgba, image: &mut Image) -> usize {
        let (mut of_runs, of_mixed) = colors.split_at(self.in_runs);
        let (corner, mut written) = (tile.area.min, 0);
        for run in &self.runs {
            let colors: &[Rgba] = bytemuck::cast_slice(of_runs.split_off(..run.packets).unwrap_or_default());
            let pixels = &mut image.row_mut(corner.y + run.y)[(corner.x + run.x) as usize..];
            let count = colors.len().min(pixels.len());
            pixels[..count].copy_from_slice(&colors[..count]);
            written += count;
        }
        let (background, mut covered) = (Ints::splat(cast(background)), Ints::ZERO);
        for (mixed, &colors) in self.mixed.iter().zip(of_mixed) {
            let is_covered = Ints::from_array(mixed.slots).simd_gt(0);
            let colors: [Rgba; 4] = cast(is_covered.select(colors, background));
            match &mut image.row_mut(corner.y + mixed.y)[(corner.x + mixed.x) as usize..] {
                pixels if pixels.len() >= 4 => pixels[..4].copy_from_slice(&colors),
                pixels => pixels.copy_from_slice(&colors[..pixels.len()]),
            }
            covered -= is_covered;
        }
        written + covered.reduce_add() as usize
    }
}
