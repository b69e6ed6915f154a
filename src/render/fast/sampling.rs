//! The texture's colour at every pixel of a batch.

use super::batch::{Batch, CAPACITY};
use super::planes::Plane;
use super::simd::{Floats, Ints, Triple, clamp, held, log2};
use super::texture::{Level, Taps, fold};
use crate::texture::{Filter, Sampler, Texture, Wrap};

pub struct Sampling<'a> {
    pub levels: Vec<Level<'a>>,
    pub sampler: Sampler,
}

/// Room to work in.
pub struct Samples {
    positions: [[Ints; 2]; CAPACITY],
    taps: [Taps; CAPACITY],
    over_w: [Triple; CAPACITY],
    slopes: [[Triple; CAPACITY]; 2],
    /// For each packet: u, v and the mip level.
    places: [Triple; CAPACITY],
    /// The packets that need one level, and its share in each lane.
    visits: [(usize, Floats); CAPACITY],
}

impl Default for Samples {
    fn default() -> Samples {
        let zeros = [Triple::default(); CAPACITY];
        Samples {
            positions: [Default::default(); _],
            taps: [Taps::default(); _],
            over_w: zeros,
            slopes: [zeros; 2],
            places: zeros,
            visits: [(0, Floats::ZERO); _],
        }
    }
}

impl Sampling<'_> {
    pub fn new(texture: &Texture, sampler: Sampler) -> Sampling<'_> {
        Sampling { levels: texture.levels.iter().map(|image| Level::new(image, sampler.wrap)).collect(), sampler }
    }

    /// Nearest, bilinear or trilinear. `planes` are those of u/w, v/w and 1/w. Returns the number of texels read.
    pub fn sample(&self, batch: &Batch, planes: &[Plane], room: &mut Samples, out: &mut [Triple]) -> usize {
        let (base, wrap, n) = (&self.levels[0], self.sampler.wrap, batch.len());
        match self.sampler.filter {
            Filter::Nearest => {
                batch.map(
                    planes,
                    out,
                    base,
                    #[inline(always)]
                    |base, over_w| base.nearest(base.divide(wrap, over_w)),
                );
                4 * n
            }
            Filter::Bilinear => {
                let positions = &mut room.positions;
                match wrap {
                    Wrap::Repeat => {
                        batch.map(planes, positions, base, |base, at| base.position(base.divide(Wrap::Repeat, at)))
                    }
                    _ => batch.map(
                        planes,
                        positions,
                        base,
                        #[inline(always)]
                        |base, at| base.position(base.divide(wrap, at)),
                    ),
                }
                base.filter(&room.positions[..n], &mut room.taps, out);
                16 * n
            }
            _ => {
                batch.interpolate(planes, &mut room.over_w);
                batch.look_up(planes, |plane| plane.per_column, &mut room.slopes[0]);
                batch.look_up(planes, |plane| plane.per_row, &mut room.slopes[1]);
                self.choose_levels(room, n);
                self.blend_levels(room, &mut out[..n])
            }
        }
    }

    #[inline(never)]
    fn choose_levels(&self, room: &mut Samples, n: usize) {
        let (base, coarsest) = (self.levels[0], Floats::splat((self.levels.len() - 1) as f32));
        let ([zero, half, one], slopes) =
            (held([0.0, 0.5, 1.0].map(Floats::splat)), room.slopes[0].iter().zip(&room.slopes[1]));
        for ((place, &over_w), (&per_column, &per_row)) in room.places[..n].iter_mut().zip(&room.over_w).zip(slopes) {
            let w = one / over_w[2];
            let (u, v) = (over_w[0] * w, over_w[1] * w);
            let squared = |d: Triple| {
                let (du, dv) = ((d[0] - u * d[2]) * (w * base.size[0]), (d[1] - v * d[2]) * (w * base.size[1]));
                du * du + dv * dv // The quotient rule gave a side of the pixel, in texels.
            };
            let level = log2(one.fast_max(squared(per_column)).fast_max(squared(per_row))) * half;
            *place = [fold(self.sampler.wrap, u), fold(self.sampler.wrap, v), clamp(level, zero, coarsest)];
        }
    }

    /// Goes through the levels that any pixel needs, and in each through the packets that need it.
    #[inline(never)]
    fn blend_levels(&self, room: &mut Samples, out: &mut [Triple]) -> usize {
        let places = &room.places[..out.len()];
        let extremes =
            |(low, high): (Floats, Floats), place: &Triple| (low.fast_min(place[2]), high.fast_max(place[2]));
        let (finest, coarsest) = places.iter().fold((Floats::splat(f32::MAX), Floats::ZERO), extremes);
        let (finest, coarsest) = (finest.fast_reduce_min() as usize, coarsest.fast_reduce_max().ceil() as usize);
        let (mut texels, [zero, one]) = (0, held([Floats::ZERO, Floats::ONE]));
        out.fill([zero; 3]);
        for (number, level) in self.levels.iter().enumerate().take(coarsest + 1).skip(finest) {
            let (number, mut count) = (Floats::splat(number as f32), 0);
            for (packet, &[u, v, wanted]) in places.iter().enumerate() {
                let share = one - (wanted - number).abs();
                if share.simd_gt(zero).any() {
                    room.visits[count % CAPACITY] = (packet, zero.fast_max(share));
                    room.positions[count % CAPACITY] = level.position([u, v]);
                    count += 1;
                }
            }
            level.filter(&room.positions[..count], &mut room.taps, &mut room.over_w);
            for (&(packet, share), &[r, g, b]) in room.visits[..count].iter().zip(&room.over_w) {
                let sum = &mut out[packet];
                *sum = [sum[0] + r * share, sum[1] + g * share, sum[2] + b * share];
            }
            texels += 16 * count;
        }
        texels
    }
}
