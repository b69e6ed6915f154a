//! A job as a sequence of steps, any of which can be shown.

use super::history::{Fragment, Landing, Probe, Verdict};
use super::keyframes::{Keyframe, Resumed};
use super::textbook::{Blind, Painting};
use super::{Job, Options};
use crate::image::{Image, Rect};
use crate::raster::Sample;
use crate::raster::interpolate::Interpolation;
use crate::shade::{self, Surface};
use crate::texture::Mapper;
use crate::trace::{Counter, Flow, Index, Listed, Listing, Moment, Program, Step, Stride, Traced, Work, pace};
use crate::visibility::Sink;
use glam::IVec2;
use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

type Calls = dyn Fn(&Timeline, &mut Listed) -> Flow;

/// What the steps of one pixel show.
#[derive(Clone)]
pub enum Subject {
    /// These parts of its shading.
    Shading(Vec<&'static Listing>),
    /// How its triangle gets texture coordinates.
    Mapping(Mapper),
    /// These algorithms, as a lesson calls them. The pixel may choose what they work on.
    Calls(Vec<&'static Listing>, Rc<Calls>),
}

impl Subject {
    pub fn interpolation(method: Interpolation) -> Subject {
        Subject::Shading(vec![&shade::LISTING, method.listing()])
    }

    pub fn calls(listings: Vec<&'static Listing>, run: impl Fn(&Timeline, &mut Listed) -> Flow + 'static) -> Subject {
        Subject::Calls(listings, Rc::new(run))
    }

    pub fn program(&self) -> Program {
        match self {
            Subject::Shading(listings) | Subject::Calls(listings, _) => Program::new(listings),
            Subject::Mapping(mapper) => Program::new(&mapper.listings()),
        }
    }
}

pub struct Timeline {
    pub job: Rc<Job>,
    pub program: Program,
    /// The pixel that the steps follow. With none, they follow the drawing of the whole frame.
    pub focus: Option<(IVec2, Subject)>,
    visible: OnceCell<Option<Landing>>,
    count: OnceCell<u64>,
    index: OnceCell<Index>,
    keyframes: RefCell<Vec<Keyframe>>,
    finished: OnceCell<(Rc<Image>, Work)>,
    remembered: OnceCell<Box<dyn Any>>,
}

impl Timeline {
    pub fn new(job: impl Into<Rc<Job>>, focus: Option<(IVec2, Subject)>) -> Timeline {
        let (job, (visible, count, index, keyframes, finished, remembered)) = (job.into(), Default::default());
        let program = Timeline::program(&job.options, focus.as_ref());
        Timeline { job, program, focus, visible, count, index, keyframes, finished, remembered }
    }

    /// The same picture, which need not be projected or drawn again, with another pixel followed.
    pub fn refocused(&self, focus: Option<(IVec2, Subject)>) -> Timeline {
        Timeline { finished: self.finished.clone(), ..Timeline::new(self.job.clone(), focus) }
    }

    /// The pseudocode that its steps are lines of.
    pub fn program(options: &Options, focus: Option<&(IVec2, Subject)>) -> Program {
        focus.map_or_else(|| Program::new(&options.listings()), |(_, subject)| subject.program())
    }

    pub fn pixel(&self) -> Option<IVec2> {
        self.focus.as_ref().map(|&(pixel, _)| pixel)
    }

    /// The fragment that shows at the pixel that is followed.
    pub fn followed(&self) -> Option<(Surface, Sample)> {
        let (pixel, Job { scene, options, .. }) = (self.pixel()?, &*self.job);
        let visible = self.visible.get_or_init(|| {
            let is_in_frame = options.rasterizer.frame.contains(pixel);
            is_in_frame.then(|| self.job.visible(Rect { min: pixel, max: pixel }, |_| true).pop())?
        });
        let Landing { screen, sample, .. } = visible.as_ref()?;
        Some((Surface::new(screen, scene, options.shader.shading, &mut Work::default()), *sample))
    }

    /// Shades that fragment, from its triangle's corners on.
    pub fn shade(&self, t: &mut Listed) -> Flow {
        let Job { scene, options, .. } = &*self.job;
        if let Some((surface, sample)) = self.followed() {
            shade::shading::at_corners(options.shader.shading, scene, surface.screen.id, t)?;
            options.shader.shade(scene, &surface, sample, t)?;
        }
        Flow::Continue(())
    }

    fn run(&self, out: &mut dyn Sink, t: &mut Traced) -> Flow {
        let Some((_, subject)) = &self.focus else { return self.job.run(out, t) };
        let (scene, t) = (&self.job.scene, &mut Listed(t));
        match (subject, self.followed()) {
            (Subject::Shading(_), _) => self.shade(t)?,
            (Subject::Calls(_, run), _) => run(self, t)?,
            (Subject::Mapping(mapper), _) if mapper.cuts_charts() => _ = mapper.uvs(&scene.mesh, 0..0, t)?,
            (Subject::Mapping(mapper), Some((Surface { screen, .. }, _))) => {
                mapper.uvs(&scene.mesh, screen.id..screen.id + 1, t)?;
            }
            (_, None) => {}
        }
        Flow::Continue(())
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let _doing = pace::doing("Counting the steps");
            let index = self.program.index(&mut |t| self.run(&mut Blind, t));
            self.count.get_or_init(|| index.work.steps);
            index
        })
    }

    pub fn count(&self) -> u64 {
        *self.count.get_or_init(|| {
            let _doing = pace::doing("Counting the steps");
            self.program.count(&mut |t| self.run(&mut Blind, t)).steps
        })
    }

    /// [`Timeline::count`], if that would cost nothing.
    pub fn known_count(&self) -> Option<u64> {
        self.count.get().copied()
    }

    /// One thing that its lesson works out once, and uses at every step.
    pub fn remember<T: 'static>(&self, make: impl FnOnce() -> T) -> &T {
        self.remembered.get_or_init(|| Box::new(make())).downcast_ref().expect("a lesson remembers one type")
    }

    /// The picture when every step is done.
    pub fn finished(&self) -> &(Rc<Image>, Work) {
        self.finished.get_or_init(|| {
            let _doing = pace::doing("Drawing");
            let mut painting = Painting::new(&self.job);
            let work = self.program.count(&mut |t| self.job.run(&mut painting, t));
            if self.focus.is_none() {
                self.count.get_or_init(|| work.steps);
            }
            (Rc::new(painting.canvas.image), work)
        })
    }

    /// The picture after `steps` steps, the work done by then, and the last of those steps.
    pub fn seek(&self, steps: u64) -> (Image, Work, Option<Moment>) {
        let Job { scene, options, .. } = &*self.job;
        if let Some(pixel) = self.pixel() {
            let (mut image, work) = (Image::clone(&self.finished().0), self.finished().1.clone());
            if steps < self.count() && !matches!(self.focus, Some((_, Subject::Calls(..)))) {
                image[pixel] = options.shown.background(scene);
            }
            return (image, work, self.moment(steps));
        }
        let (index, keyframes) = (self.index(), &mut self.keyframes.borrow_mut());
        let _doing = pace::doing("Drawing");
        let mut resumed = Resumed::new(&self.job, keyframes, steps, index.work.get(Counter::Shaded));
        let (moment, mut work) = self.program.seek(index, &mut |t| self.run(&mut resumed, t), steps);
        let (image, shading) = resumed.finish();
        work.add_all(&shading);
        (image, work, moment)
    }

    /// With nothing drawn, so a colour that a step has written is black.
    pub fn moment(&self, steps: u64) -> Option<Moment> {
        self.program.seek(self.index(), &mut |t| self.run(&mut Blind, t), steps).0
    }

    pub fn forward(&self, from: u64, stride: Stride, strides: u64) -> u64 {
        match self.usable(stride) {
            Stride::Line => from.saturating_add(strides).min(self.count()),
            stride => self.program.forward(self.index(), &mut |t| self.run(&mut Blind, t), from, stride, strides),
        }
    }

    pub fn back(&self, from: u64, stride: Stride) -> u64 {
        match self.usable(stride) {
            Stride::Line => from.min(self.count()).saturating_sub(1),
            stride => self.program.back(self.index(), &mut |t| self.run(&mut Blind, t), from, stride),
        }
    }

    /// Within one pixel's shading there is no coarser stride than a line.
    pub fn usable(&self, stride: Stride) -> Stride {
        if matches!(self.focus, Some((_, Subject::Shading(_) | Subject::Calls(..)))) { Stride::Line } else { stride }
    }

    /// Shows `observer` the first `steps` steps, and sends `out` their fragments.
    pub fn replay(&self, steps: u64, out: &mut dyn Sink, observer: impl FnMut(Step)) {
        self.program.replay(&mut |t| self.run(out, t), 1, steps, observer);
    }

    /// Shows `observer` the steps after step `from`, until it breaks.
    pub fn look_ahead(&self, from: u64, mut observer: impl FnMut(Step) -> Flow) {
        let observer = |step: Step| observer(step).is_continue().then_some(0);
        self.program.observe(&mut |t| self.run(&mut Blind, t), from.saturating_add(1), observer);
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn narrate(&self, observer: impl FnMut(Moment) -> Flow) {
        let mut painting = Painting::new(&self.job);
        self.program.narrate(&mut |t| self.run(&mut painting, t), observer);
    }

    /// Every fragment that lands on `pixel`, in order.
    pub fn history(&self, pixel: IVec2) -> Vec<Fragment> {
        let _doing = pace::doing("Following the pixel");
        if self.focus.is_none() {
            let mut probe = Probe::new(|its_pixel| its_pixel == pixel);
            self.program.count(&mut |t| self.job.run(&mut probe, t));
            return probe.history(&self.job);
        }
        let mut fragments = self.job.fragments(pixel);
        for fragment in &mut fragments {
            fragment.step = (self.pixel() == Some(pixel) && fragment.verdict == Verdict::Visible).then(|| self.count());
        }
        fragments
    }
}
