//! The textbook renderer: one triangle after another, one pixel after another. It is the reference for all others.

use super::Job;
use super::antialias::{Aa, Shades, Sum};
use crate::geometry::ScreenTriangle;
use crate::image::{Image, Rect, Rgba};
use crate::raster::Sample;
use crate::shade::{Shown, Surface, buffers};
use crate::trace::{Counter, Work};
use crate::visibility::Sink;
use glam::{IVec2, Mat3, Vec2};

impl Job {
    /// The counters of all but shading.
    pub fn coverage(&self) -> Work {
        let mut work = Work::default();
        let _ = self.run(&mut Blind, &mut work);
        work
    }

    /// The frame, with only the pixels of `area` drawn.
    pub fn draw_within(&self, area: Rect) -> Image {
        let mut painting = Painting::new(self);
        self.run_within(area, &mut painting);
        painting.canvas.image
    }

    pub fn draw(&self) -> (Image, Work) {
        let (mut painting, mut work) = (Painting::new(self), Work::default());
        let _ = self.run(&mut painting, &mut work);
        (painting.canvas.image, work)
    }
}

/// A frame buffer that fragments are shaded into.
#[derive(Clone)]
pub struct Canvas {
    pub image: Image,
    depths: Vec2,
    /// The triangle and the tile of the latest write.
    surface: Option<Surface>,
    tile: Option<IVec2>,
    /// Of the samples that are done, with their number.
    samples: Option<(Sum, usize)>,
    shades: Option<Shades>,
}

/// The picture that a sample begins from. Supersampling moves the backdrop with the scene.
fn blank(Job { scene, options, .. }: &Job, sample: usize) -> Image {
    let (size, background) = (scene.view.size, options.shown.background(scene));
    let Some(mut backdrop) = options.shown.backdrop(scene) else { return Image::filled(size, background) };
    if let Some(offset) = options.aa.offsets().get(sample).filter(|_| ![Aa::None, Aa::Msaa4].contains(&options.aa)) {
        backdrop.rays *= Mat3::from_translation(*offset);
    }
    Image::paced(size, background, |pixel| backdrop.at(pixel))
}

impl Canvas {
    pub fn new(job: &Job) -> Canvas {
        let Job { scene, options, .. } = job;
        let depths = if options.shown == Shown::Depth { buffers::depth_range(scene) } else { Vec2::ZERO };
        let (size, image) = (scene.view.size, blank(job, 0));
        let samples = (options.aa != Aa::None).then(|| (Sum::new(job), 0));
        let shades = (options.aa == Aa::Msaa4 && options.shown != Shown::Overdraw).then(|| Shades::new(size));
        Canvas { image, depths, surface: None, tile: None, samples, shades }
    }

    pub fn next_sample(&mut self, job: &Job) {
        if let Some((sum, done)) = &mut self.samples {
            sum.add(&self.image);
            *done += 1;
            self.image = blank(job, *done);
        }
    }

    pub fn resolve(&mut self) {
        if let Some((mut sum, _)) = self.samples.take() {
            sum.add(&self.image);
            self.image = sum.mean();
        }
    }

    pub fn write(&mut self, job: &Job, screen: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba {
        let Job { scene, options, .. } = job;
        let (tile, before) = (sample.pixel / options.rasterizer.tile_size, self.image[sample.pixel]);
        work.add(Counter::TileSwitches, self.tile.replace(tile).is_some_and(|before| before != tile).into());
        let mut shade = || {
            self.surface.take_if(|it| (it.screen.id, it.screen.triangle) != (screen.id, screen.triangle));
            let surface = self.surface.get_or_insert_with(|| Surface::new(screen, scene, options.shader.shading, work));
            let shaded = options.shader.untraced(scene, surface, sample, work);
            work.add(Counter::Shaded, 1);
            match options.shown {
                Shown::Color => (shaded.color, shaded.lit.kt),
                shown => (shown.color(&shaded, surface, before, scene, self.depths), 0.0),
            }
        };
        let shade = match &mut self.shades {
            Some(shades) => shades.get_or_shade(sample.pixel, screen.id, shade),
            None => shade(),
        };
        self.image[sample.pixel] = buffers::over(shade, before, scene);
        self.image[sample.pixel]
    }

    pub fn plot(&mut self, pixel: IVec2, color: Rgba, work: &mut Work) {
        work.add(Counter::Shaded, 1);
        self.image[pixel] = color;
    }
}

/// The sink that draws.
pub struct Painting<'a> {
    job: &'a Job,
    pub canvas: Canvas,
}

impl Painting<'_> {
    pub fn new(job: &Job) -> Painting<'_> {
        Painting { job, canvas: Canvas::new(job) }
    }
}

impl Sink for Painting<'_> {
    fn write(&mut self, screen: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba {
        self.canvas.write(self.job, screen, sample, work)
    }

    fn plot(&mut self, pixel: IVec2, color: Rgba, work: &mut Work) {
        self.canvas.plot(pixel, color, work);
    }

    fn next_sample(&mut self) {
        self.canvas.next_sample(self.job);
    }

    fn resolve(&mut self) {
        self.canvas.resolve();
    }
}

/// The sink for runs in which only the steps matter.
pub struct Blind;

impl Sink for Blind {
    fn write(&mut self, _: &ScreenTriangle, _: Sample, work: &mut Work) -> Rgba {
        work.add(Counter::Shaded, 1);
        Rgba::BLACK
    }

    fn plot(&mut self, _: IVec2, _: Rgba, work: &mut Work) {
        work.add(Counter::Shaded, 1);
    }
}
