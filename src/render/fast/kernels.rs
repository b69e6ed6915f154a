//! Vector shading. Each stage runs over a whole batch before the next begins: light, sample, and write.
//!
//! One loop that did everything would need more registers than there are, and a copy for every mix of options.

use super::Pass;
use super::batch::{Batch, CAPACITY, ROWS, Target};
use super::light::{Lamp, Mixer};
use super::planes::Planes;
use super::sampling::{Samples, Sampling};
use super::simd::{Floats, Ints, Triple};
use super::texture::WHITE;
use super::tile::Tile;
use super::visibility::Contents;
use crate::geometry::Vertex;
use crate::image::Image;
use crate::raster::interpolate::Interpolation;
use crate::render::Job;
use crate::scene::Look;
use crate::shade::normal::NormalBlend;
use crate::shade::{Shading, Shown};
use crate::texture::Filter;
use crate::trace::{Counter, Work};
use std::collections::BTreeSet;

/// A greater gain would magnify the kernels' rounding past 2/255.
const GREATEST_GAIN: f32 = 3.0;

pub fn can_shade(Job { scene, options, .. }: &Job) -> bool {
    let is_mild = |Look { material: m, .. }: Look| (m.ka + m.kd).max(m.ks) <= GREATEST_GAIN;
    let shading = match options.shader.shading {
        Shading::Unlit => true,
        Shading::Flat | Shading::Gouraud | Shading::Phong => scene.looks().all(is_mild),
        Shading::Wireframe => false,
    };
    let interpolation =
        [Interpolation::Affine, Interpolation::Perspective].contains(&options.shader.interpolator.method);
    let filter = [Filter::Nearest, Filter::Bilinear, Filter::Trilinear].contains(&options.shader.sampler.filter);
    let reads_levels =
        scene.looks().any(|look| look.texture.is_some()) && options.shader.sampler.filter == Filter::Trilinear;
    let filter = filter && (options.shader.reach == 1.0 || !reads_levels);
    let light = scene.lights.as_sun().is_some() && options.shader.normals == NormalBlend::Nlerp;
    shading && interpolation && filter && light && options.shown == Shown::Color && scene.effects.are_off()
}

/// What is the same for the whole frame.
pub struct Kernels<'a> {
    pass: &'a Pass<'a>,
    /// For each of the scene's looks.
    all: Vec<Kernel<'a>>,
}

struct Kernel<'a> {
    sampling: Option<Sampling<'a>>,
    lamp: Lamp,
    mixer: Mixer,
}

/// Room for the stages' results.
pub struct Stages {
    planes: Planes,
    batch: Batch,
    samples: Samples,
    /// The surface colour, up to [`WHITE`].
    surface: [Triple; CAPACITY],
    /// The diffuse and the specular factor.
    reflected: [[Floats; 2]; CAPACITY],
    scratch: [[Triple; CAPACITY]; 2],
}

impl Default for Stages {
    fn default() -> Stages {
        let (planes, batch, samples) = Default::default();
        let zeros = [Triple::default(); CAPACITY];
        Stages { planes, batch, samples, surface: zeros, reflected: [Default::default(); _], scratch: [zeros; 2] }
    }
}

impl<'a> Kernels<'a> {
    pub fn new(pass: &'a Pass) -> Kernels<'a> {
        let Job { scene, options, .. } = pass.job;
        let kernel = |Look { material, texture }: Look<'a>| Kernel {
            sampling: texture.map(|texture| Sampling::new(texture, options.shader.sampler)),
            lamp: Lamp::new(scene, material),
            mixer: Mixer::new(material),
        };
        Kernels { pass, all: scene.looks().map(kernel).collect() }
    }

    /// A tile with several materials is shaded once for each, with the slots of the others blanked.
    pub fn shade(&self, tile: &mut Tile, contents: Contents, s: &mut Stages, image: &mut Image, work: &mut Work) {
        let number = |vertex: &Vertex| (vertex.material as usize).min(self.all.len() - 1);
        s.planes.set_up(self.pass, |vertex| &self.all[number(vertex)].lamp, tile, work);
        if let [only] = &self.all[..] {
            return self.shade_with(only, tile, contents, s, image, work);
        }
        let of_slot: Vec<usize> = tile.drawn.iter().map(|it| number(self.pass.vertices_of(it.triangle)[0])).collect();
        let (slots, present) = (tile.slots, BTreeSet::from_iter(&of_slot[1..]));
        for &material in present.iter().copied() {
            if present.len() > 1 {
                let own = |slot: i32| if of_slot[slot as usize] == material { slot } else { 0 };
                tile.slots = slots.map(|column| column.map(|packet| Ints::from_array(packet.to_array().map(own))));
            }
            self.shade_with(&self.all[material], tile, contents, s, image, work);
        }
    }

    fn shade_with(
        &self,
        kernel: &Kernel,
        tile: &Tile,
        contents: Contents,
        s: &mut Stages,
        image: &mut Image,
        work: &mut Work,
    ) {
        let (shading, is_tinted) = (self.pass.job.options.shader.shading, self.pass.vertices.colored);
        for top in (0..tile.area.size().y as usize).step_by(ROWS) {
            s.batch.collect(tile, contents, top);
            let to = Target { image, corner: tile.area.min };
            let written = if shading == Shading::Unlit {
                kernel.color::<false>(s, is_tinted, to, work)
            } else {
                kernel.light(s, shading);
                kernel.color::<true>(s, is_tinted, to, work)
            };
            work.add(Counter::Shaded, written as u64);
            work.add(Counter::Lightings, if shading == Shading::Phong { written as u64 } else { 0 });
        }
    }
}

impl Kernel<'_> {
    #[inline(never)]
    fn light(&self, s: &mut Stages, shading: Shading) {
        let ([lit, other], n) = (&mut s.scratch, s.batch.len());
        s.batch.interpolate(&s.planes.light, lit);
        s.batch.interpolate(if shading == Shading::Phong { &s.planes.to_eye } else { &s.planes.texture }, other);
        let packets = s.reflected[..n].iter_mut().zip(lit.iter().zip(&*other));
        if shading == Shading::Phong {
            packets.for_each(|(out, (&normal, &to_eye))| *out = self.lamp.reflect(normal, to_eye));
        } else {
            packets.for_each(|(out, (factors, over_w))| *out = [factors[0] / over_w[2], factors[1] / over_w[2]]);
        }
    }

    /// Finds the surface colours, mixes in the light, and returns the number of pixels written.
    fn color<const LIT: bool>(&self, s: &mut Stages, is_tinted: bool, to: Target, work: &mut Work) -> usize {
        let (mixer, n) = (self.mixer, s.batch.len());
        match &self.sampling {
            Some(sampling) => {
                let read = sampling.sample(&s.batch, &s.planes.texture, &mut s.samples, &mut s.surface);
                work.add(Counter::TexelFetches, read as u64);
            }
            None => s.surface[..n].fill([Floats::splat(WHITE); 3]),
        }
        if is_tinted {
            tint(s, n);
        }
        if LIT || is_tinted {
            s.batch.write((&s.surface, &s.reflected), to, move |&surface, &light| {
                mixer.pixels::<LIT, true>(surface, light)
            })
        } else {
            s.batch.write((&s.surface, &s.reflected), to, move |&surface, &light| {
                mixer.pixels::<false, false>(surface, light)
            })
        }
    }
}

/// Multiplies by the vertex colours.
fn tint(s: &mut Stages, n: usize) {
    let [colors, over_w] = &mut s.scratch;
    s.batch.interpolate(&s.planes.color, colors);
    s.batch.interpolate(&s.planes.texture, over_w);
    for ((surface, color), over_w) in s.surface[..n].iter_mut().zip(&*colors).zip(&*over_w) {
        let w = Floats::ONE / over_w[2];
        *surface = [surface[0] * (color[0] * w), surface[1] * (color[1] * w), surface[2] * (color[2] * w)];
    }
}
