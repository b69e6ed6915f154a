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
use glam::IVec2;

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

/// Where a tile's pixels go.
pub struct Target<'a> {
    pub image: &'a mut Image,
    pub corner: IVec2,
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
        // A packet that reaches over the frame's right border is never part of a run.
        let (whole, packets) = ((size.x as usize / 4).min(PACKETS), (size.x as usize).div_ceil(4).min(PACKETS));
        self.runs.clear();
        self.mixed.clear();
        for row in top..(top + ROWS).min(size.y as usize) {
            let (y, mut packet) = (row as i32, 0);
            if contents == Contents::OneTriangle {
                self.runs.push(Run { slot: 1, x: 0, y, packets: whole });
                if whole < packets {
                    self.mixed.push(Mixed { slots: (LANES.simd_lt(size.x % 4) & 1).to_array(), x: size.x & !3, y });
                }
                continue;
            }
            while packet < packets {
                let (x, slots) = (4 * packet as i32, tile.slots[packet][row]);
                let unlike = |packet: usize| tile.slots[packet % PACKETS][row] ^ spread::<0>(slots);
                let first = packet;
                packet += 1;
                if first < whole && (unlike(first) | unlike(packet) | unlike(packet + 1)).simd_eq(0).all() {
                    while packet < whole && unlike(packet).simd_eq(0).all() {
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

    /// What `stage` makes of the planes' values at each packet. As an argument, and not captured, `with` is known
    /// not to overlap `out`, and so stays in registers.
    #[inline(never)]
    pub fn map<C, T>(&self, planes: &[Plane], out: &mut [T], with: &C, stage: impl Fn(&C, Triple) -> T) {
        let (lanes, [one, four]) = held((LANES, [Floats::ONE, Floats::splat(4.0)]));
        let (mut for_runs, for_mixed) = out.split_at_mut(self.in_runs);
        for run in &self.runs {
            let plane = &planes[run.slot];
            let (start, slope) =
                (spread_three(plane.at + plane.per_row * run.y as f32), spread_three(plane.per_column));
            let mut x = (lanes + run.x).round_float();
            for out in for_runs.split_off_mut(..run.packets).unwrap_or_default() {
                *out = stage(with, [start[0] + slope[0] * x, start[1] + slope[1] * x, start[2] + slope[2] * x]);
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
            *out = stage(with, [a, b, c]);
        }
    }

    pub fn interpolate(&self, planes: &[Plane], out: &mut [Triple]) {
        self.map(planes, out, &(), |(), values| values);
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

    /// Writes what `color` makes of each packet's two inputs to the pixels that a triangle covers, and counts those.
    #[inline(never)]
    pub fn write<A, B>(&self, inputs: (&[A], &[B]), to: Target, color: impl Fn(&A, &B) -> Ints + Copy) -> usize {
        let (Target { image, corner }, mut first) = (to, 0);
        for run in &self.runs {
            let pixels = image.row_mut(corner.y + run.y)[(corner.x + run.x) as usize..].as_chunks_mut::<4>().0;
            let (a, b) = (&inputs.0[first..][..run.packets], &inputs.1[first..][..run.packets]);
            for (pixels, (a, b)) in pixels.iter_mut().zip(a.iter().zip(b)) {
                *pixels = cast(color(a, b));
            }
            first += run.packets;
        }
        let mut covered = Ints::ZERO;
        for (mixed, (a, b)) in self.mixed.iter().zip(inputs.0[first..].iter().zip(&inputs.1[first..])) {
            let is_covered = Ints::from_array(mixed.slots).simd_gt(0);
            let (colors, pixels) =
                (color(a, b), &mut image.row_mut(corner.y + mixed.y)[(corner.x + mixed.x) as usize..]);
            if let Some(four) = pixels.first_chunk_mut::<4>() {
                *four = cast(is_covered.select(colors, cast(*four)));
            } else {
                let lanes = pixels.iter_mut().zip(cast::<_, [Rgba; 4]>(colors)).zip(mixed.slots);
                lanes.filter(|&(_, slot)| slot > 0).for_each(|((pixel, color), _)| *pixel = color);
            }
            covered -= is_covered;
        }
        4 * first + covered.reduce_add() as usize
    }
}
