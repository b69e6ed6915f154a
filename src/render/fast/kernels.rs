//! Vector shading. Each stage runs over a whole batch before the next begins: interpolate, sample, light, combine.
//!
//! One loop that did everything would need more registers than there are, and a copy for every mix of options.

use super::Pass;
use super::batch::{Batch, CAPACITY, ROWS};
use super::light::Lamp;
use super::planes::Planes;
use super::sampling::{Samples, Sampling};
use super::simd::{Floats, Ints, Triple, clamp, held, round_low_bits};
use super::texture::WHITE;
use super::tile::Tile;
use super::visibility::Contents;
use crate::image::Image;
use crate::raster::interpolate::Interpolation;
use crate::render::Job;
use crate::scene::Material;
use crate::shade::{Shading, Shown};
use crate::texture::Filter;
use crate::trace::{Counter, Work};

/// A greater gain would magnify the kernels' rounding past 2/255.
const GREATEST_GAIN: f32 = 8.0;

pub fn can_shade(Job { scene, options, .. }: &Job) -> bool {
    let Material { ka, kd, ks, .. } = scene.material;
    let shading = match options.shader.shading {
        Shading::Unlit => true,
        Shading::Flat | Shading::Gouraud | Shading::Phong => (ka + kd).max(ks) <= GREATEST_GAIN,
        Shading::Wireframe => false,
    };
    let interpolation =
        [Interpolation::Affine, Interpolation::Perspective].contains(&options.shader.interpolator.method);
    let filter = [Filter::Nearest, Filter::Bilinear, Filter::Trilinear].contains(&options.shader.sampler.filter);
    shading && interpolation && filter && options.shown == Shown::Color
}

/// What is the same for the whole frame.
pub struct Kernels<'a> {
    pass: &'a Pass<'a>,
    sampling: Option<Sampling<'a>>,
    lamp: Lamp,
}

/// Room for the stages' results.
pub struct Stages {
    planes: Planes,
    batch: Batch,
    samples: Samples,
    /// u/w, v/w and 1/w.
    over_w: [Triple; CAPACITY],
    /// The surface colour, up to [`WHITE`].
    surface: [Triple; CAPACITY],
    scratch: [[Triple; CAPACITY]; 2],
    /// The diffuse and the specular factor.
    reflected: [[Floats; 2]; CAPACITY],
    colors: [Ints; CAPACITY],
}

impl Default for Stages {
    fn default() -> Stages {
        let zeros = [Triple::default(); CAPACITY];
        Stages {
            planes: Planes::default(),
            batch: Batch::default(),
            samples: Samples::default(),
            over_w: zeros,
            surface: zeros,
            scratch: [zeros; 2],
            reflected: [Default::default(); _],
            colors: [Ints::ZERO; _],
        }
    }
}

impl<'a> Kernels<'a> {
    pub fn new(pass: &'a Pass) -> Kernels<'a> {
        let Job { scene, options, .. } = pass.job;
        let sampling = scene.texture.as_ref().map(|texture| Sampling::new(texture, options.shader.sampler));
        Kernels { pass, sampling, lamp: Lamp::new(scene) }
    }

    pub fn shade(&self, tile: &Tile, contents: Contents, s: &mut Stages, image: &mut Image, work: &mut Work) {
        let Job { scene, options, .. } = self.pass.job;
        s.planes.set_up(self.pass, &self.lamp, tile, work);
        for top in (0..tile.area.size().y as usize).step_by(ROWS) {
            s.batch.collect(tile, contents, top);
            let n = s.batch.len();
            s.batch.interpolate(&s.planes.texture, &mut s.over_w);
            if let Some(sampling) = &self.sampling {
                let read = sampling.sample(&s.batch, &s.planes.texture, &s.over_w[..n], &mut s.samples, &mut s.surface);
                work.add(Counter::TexelFetches, read as u64);
            } else {
                s.surface[..n].fill([Floats::splat(WHITE); 3]);
            }
            if self.pass.vertices.colored {
                tint(s, n);
            }
            match options.shader.shading {
                Shading::Unlit if !self.pass.vertices.colored => combine::<false, false>(s, n, &scene.material),
                Shading::Unlit => combine::<false, true>(s, n, &scene.material),
                shading => {
                    self.light(s, n, shading);
                    combine::<true, true>(s, n, &scene.material);
                }
            }
            let written = s.batch.write(&s.colors, tile, scene.background, image) as u64;
            work.add(Counter::Shaded, written);
            work.add(Counter::Lightings, if options.shader.shading == Shading::Phong { written } else { 0 });
        }
    }

    #[inline(never)]
    fn light(&self, s: &mut Stages, n: usize, shading: Shading) {
        let [lit, to_eye] = &mut s.scratch;
        s.batch.interpolate(&s.planes.light, lit);
        let packets = s.reflected[..n].iter_mut().zip(&*lit);
        if shading == Shading::Phong {
            s.batch.interpolate(&s.planes.to_eye, to_eye);
            for ((out, &normal), &to_eye) in packets.zip(&*to_eye) {
                *out = self.lamp.reflect(normal, to_eye);
            }
        } else {
            for ((out, factors), over_w) in packets.zip(&s.over_w) {
                *out = [factors[0] / over_w[2], factors[1] / over_w[2]];
            }
        }
    }
}

/// Multiplies by the vertex colours.
fn tint(s: &mut Stages, n: usize) {
    s.batch.interpolate(&s.planes.color, &mut s.scratch[0]);
    for ((surface, color), over_w) in s.surface[..n].iter_mut().zip(&s.scratch[0]).zip(&s.over_w) {
        let w = Floats::ONE / over_w[2];
        *surface = [surface[0] * (color[0] * w), surface[1] * (color[1] * w), surface[2] * (color[2] * w)];
    }
}

/// I = C · (ka + kd · diffuse) + (ke + ks · specular), as bytes.
#[inline(never)]
fn combine<const LIT: bool, const MAY_OVERFLOW: bool>(s: &mut Stages, n: usize, material: &Material) {
    let [red, green, blue] = (material.color * (255.0 / WHITE)).to_array().map(Floats::splat);
    let [ka, kd, ke, ks] = [material.ka, material.kd, 255.0 * material.ke, 255.0 * material.ks].map(Floats::splat);
    let (black, white, zero) = (held(Floats::ZERO), held(Floats::splat(255.0)), round_low_bits(Floats::ZERO));
    let to_opaque = held(Ints::splat(0xff << 24) - zero - (zero << 8)); // It also cancels the bits above each byte.
    for ((out, surface), &[diffuse, specular]) in s.colors[..n].iter_mut().zip(&s.surface).zip(&s.reflected) {
        let (gain, glow) = (ka + kd * diffuse, ke + ks * specular);
        let byte = |c: Floats| {
            let c = if LIT { c * gain + glow } else { c };
            round_low_bits(if MAY_OVERFLOW { clamp(c, black, white) } else { c })
        };
        let (r, g, b) = (byte(surface[0] * red), byte(surface[1] * green), byte(surface[2] * blue));
        *out = (r + (g << 8)) + (b << 16) + to_opaque;
    }
}
