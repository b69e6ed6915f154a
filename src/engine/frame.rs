//! What the engine has drawn, and the questions that can be asked about it.

use crate::choice::Switch;
use crate::image::{Image, Rect, compare};
use crate::lesson::{Explanation, Lesson, Situation};
use crate::render::Timeline;
use crate::state::{Compare, Renderer, Settings};
use crate::trace::{Counter, Moment, Work};
use glam::IVec2;
use serde_json::{Value as Json, json};
use std::borrow::Cow;
use std::rc::Rc;

pub struct Frame {
    pub first: Picture,
    /// In a comparison.
    pub second: Option<Picture>,
    pub notices: Vec<String>,
}

pub struct Picture {
    pub lesson: &'static Lesson,
    /// Their `step` is at most the last one.
    pub settings: Settings,
    pub timeline: Rc<Timeline>,
    /// The one that drew it.
    pub renderer: Renderer,
    pub image: Rc<Image>,
    /// So far, if it is stopped at a step.
    pub(super) work: Option<Work>,
    pub moment: Option<Moment>,
}

impl Picture {
    /// A GPU does not tell its work, so for its picture this runs the textbook renderer.
    pub fn work(&self) -> &Work {
        self.work.as_ref().unwrap_or_else(|| &self.timeline.finished().1)
    }

    pub fn explain(&self) -> Explanation {
        let situation = Situation { settings: &self.settings, timeline: &self.timeline, moment: self.moment.as_ref() };
        (self.lesson.explain)(&situation)
    }

    pub(super) fn is_blank(&self) -> bool {
        let background = self.settings.buffer.background(&self.timeline.job.scene);
        self.work().get(Counter::Fragments) == 0 && self.image.cells().iter().all(|&pixel| pixel == background)
    }

    /// A pixel's history, as `docs/reference.md` describes it.
    pub fn inspect(&self, x: i64, y: i64) -> Result<Json, String> {
        let size = self.image.size();
        let pixel = i32::try_from(x).ok().zip(i32::try_from(y).ok()).map(IVec2::from);
        let Some(pixel) = pixel.filter(|&pixel| Rect::of_size(size).contains(pixel)) else {
            return Err(format!("The pixel {x},{y} is outside the frame, which is {}x{}.", size.x, size.y));
        };
        Ok(json!({ "pixel": [x, y], "color": self.image[pixel], "fragments": self.timeline.history(pixel) }))
    }
}

impl Frame {
    /// The frame buffer: in a comparison, both pictures in one.
    pub fn image(&self) -> Cow<'_, Image> {
        let (a, s) = (&*self.first.image, &self.first.settings);
        let Some(Picture { image: b, .. }) = &self.second else { return Cow::Borrowed(a) };
        Cow::Owned(match s.compare {
            Compare::Wipe => compare::wipe(a, b, (s.wipe * s.size.x as f32).round() as i32),
            Compare::Diff => compare::diff(a, b),
            Compare::Side | Compare::Off => compare::side(a, b),
        })
    }

    /// How many pixels differ between two pictures of one size, and by how much at most.
    pub fn differences(&self) -> Option<(usize, u8)> {
        let second = self.second.as_ref().filter(|second| second.image.size() == self.first.image.size())?;
        Some(compare::differences(&self.first.image, &second.image))
    }

    /// The `stats` object. `ms` is how long the host saw the drawing take.
    pub fn stats(&self, ms: f64) -> Json {
        let Picture { renderer, timeline, .. } = &self.first;
        let mut stats = json!({
            "renderer": renderer.choice().name,
            "ms": (ms * 100.0).round() / 100.0,
            "triangles": timeline.job.scene.mesh.triangles.len(),
        });
        let known = |counter: &&Counter| *renderer != Renderer::WebGl2 || **counter == Counter::Fragments;
        for &counter in Counter::ALL.iter().filter(known) {
            stats[counter.choice().name] = self.first.work().get(counter).into();
        }
        if let Some((count, largest)) = self.differences() {
            stats["differingPixels"] = count.into();
            stats["largestDifference"] = largest.into();
        }
        stats
    }
}
