//! The texture's colour at every pixel of a batch.

use super::batch::{Batch, CAPACITY};
use super::planes::Plane;
use super::simd::{Floats, ROUNDER, Triple, clamp, held, log2};
use super::texture::{Level, Taps, fold};
use crate::texture::{Filter, Sampler, Texture, Wrap};

/// A level that some lane of a packet needs. It is read for all four, and has no share in the others.
struct Visit {
    packet: usize,
    level: usize,
    share: Floats,
    taps: Taps,
}

pub struct Sampling<'a> {
    levels: Vec<Level<'a>>,
    sampler: Sampler,
}

/// Room to work in.
pub struct Samples {
    uvs: [[Floats; 2]; CAPACITY],
    taps: [Taps; CAPACITY],
    slopes: [[Triple; CAPACITY]; 2],
    /// For each packet: the mip level of each lane.
    depths: [Floats; CAPACITY],
    visits: Vec<Visit>,
}

impl Default for Samples {
    fn default() -> Samples {
        Samples {
            uvs: [Default::default(); _],
            taps: [Taps::default(); _],
            slopes: [[Triple::default(); _]; _],
            depths: [Floats::ZERO; _],
            visits: Vec::new(),
        }
    }
}

impl Sampling<'_> {
    pub fn new(texture: &Texture, sampler: Sampler) -> Sampling<'_> {
        Sampling { levels: texture.levels.iter().map(|image| Level::new(image, sampler.wrap)).collect(), sampler }
    }

    /// `over_w` has the values of `planes` in `batch`: u/w, v/w and 1/w. Returns the number of texels read.
    pub fn sample(
        &self,
        batch: &Batch,
        planes: &[Plane],
        over_w: &[Triple],
        room: &mut Samples,
        out: &mut [Triple],
    ) -> usize {
        match self.sampler.wrap {
            Wrap::Repeat => divide(over_w, &mut room.uvs, |u| fold(Wrap::Repeat, u)),
            wrap => divide(over_w, &mut room.uvs, |u| fold(wrap, u)),
        }
        let (base, n) = (&self.levels[0], over_w.len());
        match self.sampler.filter {
            Filter::Nearest => 4 * each(&room.uvs[..n], out, *base, |level, &uv| level.nearest(uv)),
            Filter::Bilinear => {
                each(&room.uvs[..n], &mut room.taps, *base, |level, &uv| level.locate(uv));
                16 * each(&room.taps[..n], out, *base, Level::read)
            }
            Filter::Trilinear => {
                batch.look_up(planes, |plane| plane.per_column, &mut room.slopes[0]);
                batch.look_up(planes, |plane| plane.per_row, &mut room.slopes[1]);
                self.choose_levels(over_w, room);
                self.blend_levels(room, &mut out[..n]);
                16 * room.visits.len()
            }
        }
    }

    #[inline(never)]
    fn choose_levels(&self, over_w: &[Triple], room: &mut Samples) {
        let ([width, height], coarsest) = (self.levels[0].size, Floats::splat((self.levels.len() - 1) as f32));
        let slopes = room.slopes[0].iter().zip(&room.slopes[1]);
        for ((depth, &[u, v, one]), (&per_column, &per_row)) in room.depths.iter_mut().zip(over_w).zip(slopes) {
            let w = Floats::ONE / one;
            let squared = |d: Triple| {
                let (du, dv) = ((d[0] - u * w * d[2]) * (w * width), (d[1] - v * w * d[2]) * (w * height));
                du * du + dv * dv // The quotient rule gave a side of the pixel, in texels.
            };
            let longer = Floats::ONE.fast_max(squared(per_column)).fast_max(squared(per_row));
            *depth = clamp(log2(longer) * 0.5, Floats::ZERO, coarsest);
        }
    }

    #[inline(never)]
    fn blend_levels(&self, room: &mut Samples, out: &mut [Triple]) {
        let index = |level: f32| (level + ROUNDER).to_bits() as usize & 0xff;
        let (zero, one) = held((Floats::ZERO, Floats::ONE));
        room.visits.clear();
        for (packet, (&depth, &uv)) in room.depths.iter().zip(&room.uvs).take(out.len()).enumerate() {
            let (finest, coarsest) = (index(depth.floor().fast_reduce_min()), index(depth.ceil().fast_reduce_max()));
            for level in finest..(coarsest + 1).min(self.levels.len()) {
                let share = zero.fast_max(one - (depth - level as i32 as f32).abs());
                room.visits.push(Visit { packet, level, share, taps: self.levels[level].locate(uv) });
            }
        }
        out.fill([Floats::ZERO; 3]);
        for Visit { packet, level, share, taps } in &room.visits {
            let ([r, g, b], sum) = (self.levels[*level].read(taps), &mut out[*packet]);
            *sum = [sum[0] + r * share, sum[1] + g * share, sum[2] + b * share];
        }
    }
}

#[inline(never)]
fn divide(over_w: &[Triple], uvs: &mut [[Floats; 2]], fold: impl Fn(Floats) -> Floats) {
    let unit = held(Floats::ONE);
    for (uv, &[u, v, one]) in uvs.iter_mut().zip(over_w) {
        let w = unit / one;
        *uv = [fold(u * w), fold(v * w)];
    }
}

/// One stage as a loop of its own, which then has all the registers. Returns the number of packets.
#[inline(never)]
fn each<'a, A, B>(from: &[A], to: &mut [B], level: Level<'a>, stage: impl Fn(&Level<'a>, &A) -> B) -> usize {
    to.iter_mut().zip(from).for_each(|(to, from)| *to = stage(&level, from));
    from.len()
}
