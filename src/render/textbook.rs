//! The textbook renderer: one triangle after another, one pixel after another. It is the reference for all others.

use crate::geometry::{ScreenTriangle, project};
use crate::image::{Image, Rect, Rgba};
use crate::raster::{Rasterizer, Sample};
use crate::scene::Scene;
use crate::shade::{Shader, Shown, Surface, buffers};
use crate::trace::{Counter, Flow, Tracer, Work};
use crate::visibility::{Hsr, Sink};
use glam::{IVec2, Vec2};
use std::cell::OnceCell;

/// The algorithm for each stage.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub cull: bool,
    pub rasterizer: Rasterizer,
    pub hsr: Hsr,
    pub shader: Shader,
    pub shown: Shown,
}

/// A picture to be drawn. Its triangles are projected once, however often it is run.
pub struct Job {
    pub scene: Scene,
    pub options: Options,
    projected: OnceCell<(Vec<ScreenTriangle>, Work)>,
}

impl Job {
    pub fn new(scene: Scene, options: Options) -> Job {
        Job { scene, options, projected: OnceCell::new() }
    }

    fn projected(&self) -> &(Vec<ScreenTriangle>, Work) {
        self.projected.get_or_init(|| {
            let mut work = Work::default();
            (project(&self.scene.mesh, self.scene.view, self.options.cull, &mut work), work)
        })
    }

    pub fn triangles(&self) -> &[ScreenTriangle] {
        &self.projected().0
    }

    /// Sends the whole frame to `out`.
    pub fn run(&self, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
        for (counter, amount) in self.projected().1.used() {
            t.work().add(counter, amount);
        }
        self.options.hsr.draw(self.triangles(), &self.options.rasterizer, out, t)
    }

    /// Sends only the pixels of `area` to `out`.
    pub fn run_within(&self, area: Rect, out: &mut dyn Sink) {
        let rasterizer = Rasterizer { frame: area.intersect(self.options.rasterizer.frame), ..self.options.rasterizer };
        let _ = self.options.hsr.draw(self.triangles(), &rasterizer, out, &mut Work::default());
    }

    pub fn draw(&self) -> (Image, Work) {
        let (mut canvas, mut work) = (Canvas::new(self), Work::default());
        let _ = self.run(&mut canvas, &mut work);
        (canvas.image, work)
    }
}

/// The sink that shades fragments into a frame buffer.
pub struct Canvas<'a> {
    pub image: Image,
    job: &'a Job,
    depths: Vec2,
    /// The triangle and the tile of the latest write.
    surface: Option<Surface>,
    tile: Option<IVec2>,
}

impl Canvas<'_> {
    pub fn new(job: &Job) -> Canvas<'_> {
        let Job { scene, options, .. } = job;
        let depths = if options.shown == Shown::Depth { buffers::depth_range(scene) } else { Vec2::ZERO };
        let image = Image::filled(scene.view.size, options.shown.background(scene));
        Canvas { image, job, depths, surface: None, tile: None }
    }
}

impl Sink for Canvas<'_> {
    fn write(&mut self, screen: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba {
        let Job { scene, options, .. } = self.job;
        self.surface.take_if(|surface| (surface.screen.id, surface.screen.triangle) != (screen.id, screen.triangle));
        let surface = self.surface.get_or_insert_with(|| Surface::new(screen, scene, options.shader.shading, work));
        let shaded = options.shader.untraced(scene, surface, sample, work);

        let tile = sample.pixel / options.rasterizer.tile_size;
        work.add(Counter::TileSwitches, self.tile.replace(tile).is_some_and(|before| before != tile).into());
        work.add(Counter::Shaded, 1);
        let pixel = &mut self.image[sample.pixel];
        *pixel = options.shown.color(&shaded, screen.id, *pixel, scene, self.depths);
        *pixel
    }
}

/// The sink for runs in which only the steps matter.
pub struct Blind;

impl Sink for Blind {
    fn write(&mut self, _: &ScreenTriangle, _: Sample, _: &mut Work) -> Rgba {
        Rgba::BLACK
    }
}
