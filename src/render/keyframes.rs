//! A few pictures from along a trace. Shading is most of a frame's cost, and a seek need only shade from the last one.
//!
//! The algorithm itself still runs from its start: its data structures are local variables, and cannot be saved.

use super::Job;
use super::antialias::Aa;
use super::textbook::Canvas;
use crate::geometry::ScreenTriangle;
use crate::image::{Image, Rgba};
use crate::raster::Sample;
use crate::trace::{Counter, Work};
use crate::visibility::Sink;
use glam::IVec2;

/// However long the trace, there are at most this many, with at most this many pixels in all.
const MOST: u64 = 12;
const MOST_PIXELS: u64 = 3 << 20;

#[derive(Clone)]
pub struct Keyframe {
    /// The step that reports its last write.
    step: u64,
    canvas: Canvas,
    /// The canvas's share of the work by then.
    shading: Work,
}

/// The sink for a seek. It lets the writes go by that its keyframe holds, and leaves new keyframes as it goes on.
pub struct Resumed<'a> {
    job: &'a Job,
    keyframes: &'a mut Vec<Keyframe>,
    now: Keyframe,
    writes: u64,
    writes_between: u64,
}

impl<'a> Resumed<'a> {
    /// For a run to `step`, in a trace that has `writes` in all.
    pub fn new(job: &'a Job, keyframes: &'a mut Vec<Keyframe>, step: u64, writes: u64) -> Resumed<'a> {
        let blank = || Keyframe { step: 0, canvas: Canvas::new(job), shading: Work::default() };
        let now = keyframes.iter().rfind(|keyframe| keyframe.step <= step).cloned().unwrap_or_else(blank);
        let count = MOST.min(MOST_PIXELS / job.scene.view.size.element_product() as u64);
        // With several samples, a keyframe would have to hold their sum too.
        let writes_between = if job.options.aa == Aa::None { writes / (count + 1) + 1 } else { u64::MAX };
        Resumed { job, keyframes, now, writes: 0, writes_between }
    }

    /// The picture, and the work of shading it.
    pub fn finish(self) -> (Image, Work) {
        (self.now.canvas.image, self.now.shading)
    }

    #[inline(always)]
    fn paint(&mut self, work: &Work, write: impl FnOnce(&mut Canvas, &mut Work)) {
        let now = &mut self.now;
        self.writes += 1;
        if self.writes > now.shading.get(Counter::Shaded) {
            write(&mut now.canvas, &mut now.shading);
            if self.writes == (self.keyframes.len() as u64 + 1) * self.writes_between {
                self.keyframes.push(Keyframe { step: work.steps + 1, ..now.clone() });
            }
        }
    }
}

impl Sink for Resumed<'_> {
    fn write(&mut self, screen: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba {
        let job = self.job;
        self.paint(work, |canvas, shading| _ = canvas.write(job, screen, sample, shading));
        self.now.canvas.image[sample.pixel]
    }

    fn plot(&mut self, pixel: IVec2, color: Rgba, work: &mut Work) {
        self.paint(work, |canvas, shading| canvas.plot(pixel, color, shading));
    }

    fn next_sample(&mut self) {
        self.now.canvas.next_sample(self.job);
    }

    fn resolve(&mut self) {
        self.now.canvas.resolve();
    }
}
