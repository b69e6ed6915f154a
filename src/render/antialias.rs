//! Anti-aliasing: a pixel is the mean of several samples of its square.
//!
//! Each sample is one more drawing of the frame, moved by a fraction of a pixel, so that any hidden-surface method
//! serves. Supersampling shades every sample. Multisampling shades a triangle once in each pixel, at its centre.

use super::Job;
use crate::choice::choices;
use crate::geometry::ScreenTriangle;
use crate::image::{Buffer, Color, Gamma, Image, Rect, Rgba};
use crate::raster::{Edges, Sample};
use crate::trace::{Counter, Flow, Listing, Tracer, Work, step};
use crate::visibility::{Hsr, Sink};
use glam::{DMat4, IVec2, Vec2};

choices! {
    Aa {
        None = "none", "None", "One sample, at the pixel's centre.";
        Ssaa4 = "ssaa4", "SSAA 4", "2×2 samples, each of them shaded.";
        Ssaa16 = "ssaa16", "SSAA 16", "4×4 samples, each of them shaded.";
        Msaa4 = "msaa4", "MSAA 4", "Four samples on a turned grid decide coverage and depth. A triangle is shaded once a pixel.";
    }
}

impl Aa {
    /// The shaded samples along a pixel's side.
    pub fn fineness(self) -> u8 {
        [1, 2, 4, 1][self as usize]
    }

    /// From the pixel's centre. Those of multisampling are the ones that GPUs have agreed on.
    pub fn offsets(self) -> Vec<Vec2> {
        if self == Aa::Msaa4 {
            return [[-1.0, -3.0], [3.0, -1.0], [-3.0, 1.0], [1.0, 3.0]]
                .map(|eighths| Vec2::from(eighths) / 8.0)
                .into();
        }
        let grid = Rect::of_size(IVec2::splat(self.fineness().into()));
        grid.pixels().map(|cell| (cell.as_vec2() + 0.5) / f32::from(self.fineness()) - 0.5).collect()
    }
}

impl Job {
    /// With one sample in each pixel, `offset` from its centre.
    pub fn sampled_at(&self, offset: Vec2) -> Job {
        let (mut scene, mut options) = (self.scene.clone(), self.options);
        let in_ndc = (offset * Vec2::new(-2.0, 2.0) / scene.view.size.as_vec2()).as_dvec2();
        scene.view.world_to_clip = DMat4::from_translation(in_ndc.extend(0.0)) * scene.view.world_to_clip;
        options.aa = Aa::None;
        scene.tree = scene.tree.or_else(|| (options.visibility.hsr == Hsr::Bsp).then(|| self.shared_tree()));
        Job::new(scene, options)
    }
}

/// Only the pixels of `area` are drawn.
pub fn draw(job: &Job, area: Rect, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let offsets = job.options.aa.offsets();
    for (i, &offset) in offsets.iter().enumerate() {
        if i > 0 {
            out.next_sample();
        }
        step!(t, Polygon: "for each sample position: draw the scene there", sample = i + 1, offset
            => "Sample {sample} is {offset} from the centre of its pixel.");
        let moved = (offset != Vec2::ZERO).then(|| job.sampled_at(offset));
        let pass = moved.as_ref().unwrap_or(job);
        if job.options.aa == Aa::Msaa4 {
            pass.run_in(area, &mut Centred { out, offset }, t)?;
        } else {
            pass.run_in(area, out, t)?;
        }
        t.count(Counter::Samples);
    }
    out.resolve();
    step!(t, Polygon: "pixel = the mean of its samples", samples = offsets.len()
        => if offsets.len() == 1 { "The pixel has the colour of its one sample." }
           else { "The pixel is the mean of its {samples} samples." });
    Flow::Continue(())
}

/// Hands on each fragment with the weights of its pixel's centre, which may be outside its triangle.
struct Centred<'a> {
    out: &'a mut dyn Sink,
    offset: Vec2,
}

impl Centred<'_> {
    fn centred(&self, screen: &ScreenTriangle, sample: Sample) -> Sample {
        let Some(edges) = Edges::new(&screen.triangle, crate::raster::Ties::TopLeft) else { return sample };
        let back = edges.weights(edges.per_column) * self.offset.x + edges.weights(edges.per_row) * self.offset.y;
        Sample { weights: sample.weights - back, ..sample }
    }
}

impl Sink for Centred<'_> {
    fn write(&mut self, screen: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba {
        self.out.write(screen, self.centred(screen, sample), work)
    }

    fn discard(&mut self, screen: &ScreenTriangle, sample: Sample, work: &mut Work) {
        self.out.discard(screen, self.centred(screen, sample), work);
    }

    fn plot(&mut self, pixel: IVec2, color: Rgba, work: &mut Work) {
        self.out.plot(pixel, color, work);
    }
}

/// The sum of some pictures.
#[derive(Clone)]
pub struct Sum {
    totals: Buffer<Color>,
    count: f32,
    gamma: Gamma,
}

impl Sum {
    pub fn new(job: &Job) -> Sum {
        Sum { totals: Buffer::filled(job.scene.view.size, Color::ZERO), count: 0.0, gamma: job.scene.effects.gamma }
    }

    pub fn add(&mut self, image: &Image) {
        self.add_part(image, Rect::of_size(image.size()));
    }

    /// A picture counts once the part with its first pixel is added.
    pub fn add_part(&mut self, image: &Image, part: Rect) {
        part.pixels().for_each(|pixel| self.totals[pixel] += self.gamma.decode(image[pixel].color()));
        self.count += f32::from(part.min == IVec2::ZERO);
    }

    pub fn mean(&self) -> Image {
        Image::from_fn(self.totals.size(), |pixel| self.mean_at(pixel))
    }

    pub fn mean_at(&self, pixel: IVec2) -> Rgba {
        Rgba::from_color(self.gamma.encode(self.totals[pixel] / self.count))
    }
}

/// For multisampling: the colour and the kt that each triangle has been given in each pixel.
#[derive(Clone)]
pub struct Shades {
    /// The place in `all` of each pixel's latest, from 1.
    latest: Buffer<u32>,
    /// The place of the one before it, its triangle, and what that was given.
    all: Vec<(u32, u32, (Rgba, f32))>,
}

impl Shades {
    pub fn new(size: IVec2) -> Shades {
        Shades { latest: Buffer::filled(size, 0), all: Vec::new() }
    }

    pub fn get_or_shade(&mut self, pixel: IVec2, triangle: usize, shade: impl FnOnce() -> (Rgba, f32)) -> (Rgba, f32) {
        let entry = |place: u32| self.all.get((place as usize).checked_sub(1)?);
        let known =
            std::iter::successors(entry(self.latest[pixel]), |it| entry(it.0)).find(|it| it.1 == triangle as u32);
        known.map(|it| it.2).unwrap_or_else(|| {
            self.all.push((self.latest[pixel], triangle as u32, shade()));
            self.latest[pixel] = self.all.len() as u32;
            self.all[self.all.len() - 1].2
        })
    }
}

pub static LISTING: Listing = Listing { path: "render/antialias.rs", source: include_str!("antialias.rs") };
