//! The textbook renderer: one triangle after another, one pixel after another. It is the reference for all others.

use crate::geometry::{ScreenTriangle, project};
use crate::image::{Image, Rect, Rgba};
use crate::raster::{Rasterizer, Sample};
use crate::scene::Scene;
use crate::shade::{Shader, Shown, Surface, buffers};
use crate::trace::{Counter, Flow, Tracer, Work, pace};
use crate::visibility::{Hsr, Sink, painter};
use glam::{IVec2, Vec2, Vec3};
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
    ticks: OnceCell<f64>,
}

impl Job {
    pub fn new(scene: Scene, options: Options) -> Job {
        Job { scene, options, projected: OnceCell::new(), ticks: OnceCell::new() }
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

    pub fn needs_order(&self) -> bool {
        self.options.hsr == Hsr::Painter
    }

    /// For a GPU, which cannot sort: the mesh's triangles from back to front.
    pub fn order(&self) -> Vec<u32> {
        let Scene { mesh, view, .. } = &self.scene;
        let depths = |i| Vec3::from_array(mesh.positions(i).map(|position| view.to_clip(position).w));
        let order = painter::back_to_front(pace::ticking(0..mesh.triangles.len()).map(depths), &mut Work::default());
        order.into_iter().map(|triangle| triangle as u32).collect()
    }

    /// Sends the whole frame to `out`.
    pub fn run(&self, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
        t.work().add_all(&self.projected().1);
        pace::expect(*self.ticks.get_or_init(|| {
            self.triangles().iter().map(|screen| self.options.rasterizer.visits(&screen.triangle)).sum()
        }));
        self.options.hsr.draw(self.triangles(), &self.options.rasterizer, out, t)
    }

    /// Sends only the pixels of `area` to `out`.
    pub fn run_within(&self, area: Rect, out: &mut dyn Sink) {
        let rasterizer = Rasterizer { frame: area.intersect(self.options.rasterizer.frame), ..self.options.rasterizer };
        let _ = self.options.hsr.draw(self.triangles(), &rasterizer, out, &mut Work::default());
    }

    /// The counters of all but shading.
    pub fn coverage(&self) -> Work {
        let mut work = Work::default();
        let _ = self.run(&mut Blind, &mut work);
        work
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
}

impl Canvas {
    pub fn new(Job { scene, options, .. }: &Job) -> Canvas {
        let depths = if options.shown == Shown::Depth { buffers::depth_range(scene) } else { Vec2::ZERO };
        let image = Image::filled(scene.view.size, options.shown.background(scene));
        Canvas { image, depths, surface: None, tile: None }
    }

    pub fn write(&mut self, job: &Job, screen: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba {
        let Job { scene, options, .. } = job;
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
}

/// The sink for runs in which only the steps matter.
pub struct Blind;

impl Sink for Blind {
    fn write(&mut self, _: &ScreenTriangle, _: Sample, work: &mut Work) -> Rgba {
        work.add(Counter::Shaded, 1);
        Rgba::BLACK
    }
}
