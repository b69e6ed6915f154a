//! A job as a sequence of steps, any of which can be shown.

use super::Job;
use super::history::{Fragment, Landing, Probe, Verdict, explain};
use super::textbook::{Blind, Canvas};
use crate::image::{Image, Rect};
use crate::shade::{self, Surface};
use crate::trace::{Flow, Moment, Program, Step, Stride, Traced, Work};
use crate::visibility::Sink;
use glam::IVec2;
use std::cell::OnceCell;

pub struct Timeline {
    pub job: Job,
    pub program: Program,
    /// The pixel whose shading the steps follow. With none, they follow the drawing of the whole frame.
    focus: Option<IVec2>,
    visible: OnceCell<Option<Landing>>,
    count: OnceCell<u64>,
    finished: OnceCell<(Image, Work)>,
}

impl Timeline {
    pub fn new(job: Job, focus: Option<IVec2>) -> Timeline {
        let options = job.options;
        let program = Program::new(&match focus {
            None => [options.hsr.listing(), options.rasterizer.method.listing()],
            Some(_) => [&shade::LISTING, options.shader.interpolator.method.listing()],
        });
        Timeline { job, program, focus, visible: OnceCell::new(), count: OnceCell::new(), finished: OnceCell::new() }
    }

    fn run(&self, out: &mut dyn Sink, t: &mut Traced) -> Flow {
        let Some(pixel) = self.focus else { return self.job.run(out, t) };
        let Job { scene, options, .. } = &self.job;
        let visible = self.visible.get_or_init(|| self.job.visible(Rect { min: pixel, max: pixel }, |_| true).pop());
        if let Some(Landing { screen, sample, .. }) = visible {
            let surface = Surface::new(screen, scene, options.shader.shading, &mut Work::default());
            options.shader.shade(scene, &surface, *sample, t)?;
        }
        Flow::Continue(())
    }

    pub fn count(&self) -> u64 {
        *self.count.get_or_init(|| self.program.replay(&mut |t| self.run(&mut Blind, t), u64::MAX, |_| {}).steps)
    }

    /// [`Timeline::count`], if that would cost nothing.
    pub fn known_count(&self) -> Option<u64> {
        self.count.get().copied()
    }

    /// The picture when every step is done, drawn with no tracer.
    pub fn finished(&self) -> &(Image, Work) {
        self.finished.get_or_init(|| self.job.draw())
    }

    /// The picture after `steps` steps, the work done by then, and the last of those steps.
    pub fn seek(&self, steps: u64) -> (Image, Work, Option<Moment>) {
        let mut canvas = Canvas::new(&self.job);
        let (moment, work) =
            self.program.seek(&mut |t| self.run(&mut Blind, t), &mut |t| self.run(&mut canvas, t), steps);
        let Some(pixel) = self.focus else { return (canvas.image, work, moment) };
        let (mut image, work) = self.finished().clone();
        if steps < self.count() {
            image[pixel] = canvas.image[pixel];
        }
        (image, work, moment)
    }

    pub fn forward(&self, from: u64, stride: Stride, strides: u64) -> u64 {
        self.program.forward(&mut |t| self.run(&mut Blind, t), from, self.usable(stride), strides)
    }

    pub fn back(&self, from: u64, stride: Stride) -> u64 {
        self.program.back(&mut |t| self.run(&mut Blind, t), from, self.usable(stride))
    }

    /// Within one pixel there is no coarser stride than a line.
    fn usable(&self, stride: Stride) -> Stride {
        if self.focus.is_some() { Stride::Line } else { stride }
    }

    /// Shows `observer` the first `steps` steps, with nothing drawn.
    pub fn replay(&self, steps: u64, observer: impl FnMut(Step)) {
        self.program.replay(&mut |t| self.run(&mut Blind, t), steps, observer);
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn narrate(&self, observer: impl FnMut(Moment) -> Flow) {
        let mut canvas = Canvas::new(&self.job);
        self.program.narrate(&mut |t| self.run(&mut canvas, t), observer);
    }

    /// Every fragment that lands on `pixel`, in order.
    pub fn history(&self, pixel: IVec2) -> Vec<Fragment> {
        let mut probe = Probe::new(|its_pixel| its_pixel == pixel);
        if self.focus.is_none() {
            let work = self.program.replay(&mut |t| self.job.run(&mut probe, t), u64::MAX, |_| {});
            self.count.get_or_init(|| work.steps);
            return explain(&self.job, &probe.landings);
        }
        self.job.run_within(Rect { min: pixel, max: pixel }, &mut probe);
        let mut fragments = explain(&self.job, &probe.landings);
        for fragment in &mut fragments {
            fragment.step = (self.focus == Some(pixel) && fragment.verdict == Verdict::Visible).then(|| self.count());
        }
        fragments
    }
}
