//! A scene and a choice of algorithms: a picture that is yet to be drawn, into any sink and with any tracer.

use super::antialias::{self, Aa};
use super::flat::Flat;
use crate::geometry::partition::Tree;
use crate::geometry::{Projector, ScreenTriangle};
use crate::image::{Rect, Rgba};
use crate::raster::{Rasterizer, scanline};
use crate::scene::Scene;
use crate::shade::{Shader, Shown, buffers};
use crate::trace::{Flow, Listing, Tracer, Work, pace};
use crate::visibility::hidden_lines::{self, HiddenEdges};
use crate::visibility::{Sight, Sink, Visibility, backface, bsp_build, horizon, peel};
use glam::IVec2;
use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

/// The algorithm for each stage.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub drawing: Drawing,
    pub cull: bool,
    pub clip: bool,
    pub aa: Aa,
    pub rasterizer: Rasterizer,
    pub visibility: Visibility,
    pub shader: Shader,
    pub shown: Shown,
}

#[derive(Clone, Copy, Debug)]
pub enum Drawing {
    /// By the hidden-surface method.
    Surfaces,
    /// With culling as the only method, so that it has steps.
    Backfaces,
    /// With at most this many layers.
    Peeling(u32),
    /// The mesh is one quad, which is scan-converted whole.
    Quad,
    Flat(Flat),
    Horizon(horizon::Plot),
    HiddenLines(HiddenEdges),
}

impl Options {
    pub fn listings(&self) -> Vec<&'static Listing> {
        let own = match self.drawing {
            Drawing::Flat(flat) => flat.listings(),
            Drawing::Surfaces => self.visibility.listings(self.rasterizer.method.listing()),
            Drawing::Backfaces => vec![&backface::LISTING],
            Drawing::Peeling(_) => vec![&peel::LISTING],
            Drawing::Quad => vec![&scanline::LISTING],
            Drawing::Horizon(_) => vec![&horizon::LISTING],
            Drawing::HiddenLines(_) => vec![&hidden_lines::LISTING],
        };
        (self.aa != Aa::None).then_some(&antialias::LISTING).into_iter().chain(own).collect()
    }

    /// Why only the textbook renderer can draw this, if that is so.
    pub fn textbook_only(&self) -> Option<&'static str> {
        let is_quad = matches!(self.drawing, Drawing::Quad);
        let reasons =
            [(!self.clip, "always clips"), (is_quad, "draws triangles, and cannot scan-convert a quad whole")];
        reasons.into_iter().find_map(|(holds, reason)| holds.then_some(reason))
    }

    pub fn draws_lines(&self) -> bool {
        matches!(self.drawing, Drawing::Horizon(_) | Drawing::HiddenLines(_))
    }
}

/// Its triangles are projected once, however often it is run.
pub struct Job {
    pub scene: Scene,
    pub options: Options,
    projected: OnceCell<(Vec<ScreenTriangle>, Work)>,
    ticks: OnceCell<f64>,
    tree: OnceCell<Rc<Tree>>,
    remembered: OnceCell<Box<dyn Any>>,
}

impl Job {
    pub fn new(scene: Scene, options: Options) -> Job {
        let (projected, ticks, tree, remembered) = Default::default();
        Job { scene, options, projected, ticks, tree, remembered }
    }

    /// One thing that its lesson works out once, and uses whichever pixel is followed.
    pub fn remember<T: 'static>(&self, make: impl FnOnce() -> T) -> &T {
        self.remembered.get_or_init(|| Box::new(make())).downcast_ref().expect("a lesson remembers one type")
    }

    /// The same view, with each side of the frame divided by `shrink`.
    pub fn shrunk(&self, shrink: i32) -> Job {
        let (mut scene, mut options) = (self.scene.clone(), self.options);
        scene.view.size = (scene.view.size / shrink).max(IVec2::ONE);
        options.rasterizer.frame = Rect::of_size(scene.view.size);
        Job::new(scene, options)
    }

    fn projected(&self) -> &(Vec<ScreenTriangle>, Work) {
        self.projected.get_or_init(|| {
            let (mut work, culls_later) = (Work::default(), matches!(self.options.drawing, Drawing::Backfaces));
            let projector = Projector::new(self.scene.view, self.options.cull && !culls_later);
            let projector = if self.options.clip { projector } else { projector.without_clipping() };
            (projector.project(&self.scene.mesh, &mut work), work)
        })
    }

    pub fn triangles(&self) -> &[ScreenTriangle] {
        &self.projected().0
    }

    pub fn sight(&self) -> Sight<'_> {
        Sight::new(&self.scene.mesh, self.scene.view, self.triangles(), self.options.rasterizer)
    }

    /// The scene's, or else one that is built for this job alone.
    pub fn tree(&self) -> &Tree {
        let build = || Rc::new(bsp_build::tree(&self.scene.mesh, self.options.visibility.splitter));
        self.tree.get_or_init(|| self.scene.tree.clone().unwrap_or_else(build))
    }

    pub fn shared_tree(&self) -> Rc<Tree> {
        self.tree();
        self.tree.get().expect("it has just been built").clone()
    }

    /// For solid lines, and for dashed ones.
    pub fn inks(&self) -> [Rgba; 2] {
        let ink = buffers::wire_color(&self.scene);
        [ink, ink.lerp(self.scene.background.color(), 0.45)].map(Rgba::from_color)
    }

    /// Sends the whole frame to `out`.
    pub fn run(&self, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
        let (frame, aa) = (self.options.rasterizer.frame, self.options.aa);
        pace::expect(*self.ticks.get_or_init(|| {
            let visits = self.triangles().iter().map(|screen| self.options.rasterizer.visits(&screen.triangle));
            visits.sum::<f64>() * aa.offsets().len() as f64
        }));
        if aa == Aa::None { self.run_in(frame, out, t) } else { antialias::draw(self, frame, out, t) }
    }

    /// Sends only the pixels in `area` to `out`, each sampled once.
    pub fn run_in(&self, area: Rect, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
        t.work().add_all(&self.projected().1);
        self.run_on(&self.sight_of(area), out, t)
    }

    /// The same, untraced.
    pub fn run_within(&self, area: Rect, out: &mut dyn Sink) {
        let _ = self.run_in(area, out, &mut Work::default());
    }

    fn sight_of(&self, area: Rect) -> Sight<'_> {
        let mut sight = self.sight();
        sight.raster.frame = area.intersect(sight.raster.frame);
        sight
    }

    fn run_on(&self, sight: &Sight, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
        match self.options.drawing {
            Drawing::Surfaces => self.options.visibility.draw(sight, || self.tree(), out, t),
            Drawing::Backfaces => backface::draw(sight, self.options.cull, out, t),
            Drawing::Peeling(most) => peel::draw(sight, most, out, t),
            Drawing::Quad => super::quad::draw(self, &sight.raster, out, t),
            Drawing::Flat(flat) => flat.draw(self, sight.raster, out, t),
            Drawing::Horizon(plot) => horizon::draw(&plot, sight.view, self.inks()[0], out, t),
            Drawing::HiddenLines(style) => hidden_lines::draw(sight, style, self.inks(), out, t),
        }
    }
}
