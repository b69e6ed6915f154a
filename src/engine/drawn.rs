//! Which software renderer draws a picture, and what is kept of its work.

use super::Engine;
use crate::choice::Switch;
use crate::image::{Image, Rgba};
use crate::lesson::Lesson;
use crate::render::{Fast, Job, Timeline};
use crate::scene::Material;
use crate::state::{Renderer, Settings, State};
use crate::trace::{Counter, Moment, Work};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Serialize, Deserialize)]
pub struct Drawn {
    /// The one that drew it.
    pub renderer: Renderer,
    /// Why that is not the one that was asked for.
    pub objection: Option<String>,
    pub image: Rc<Image>,
    /// So far, if it is stopped at a step. A GPU does not tell its work.
    pub work: Work,
    pub moment: Option<Moment>,
    /// The number of steps. It is known whenever the state has a `step`.
    pub count: Option<u64>,
    pub triangles: usize,
    pub material: Material,
    pub kt: f32,
    pub background: Rgba,
}

impl Drawn {
    pub fn new(renderer: Renderer, job: &Job, image: Rc<Image>, work: Work) -> Drawn {
        let (triangles, material) = (job.scene.mesh.triangles.len(), job.scene.material);
        let kt = job.scene.effects.kt.unwrap_or(0.0);
        let background = job.options.shown.background(&job.scene);
        Drawn { renderer, objection: None, image, work, moment: None, count: None, triangles, material, kt, background }
    }

    /// WebGL2 counts no fragments, so for it this also holds of a model that is in view and fully clear.
    pub fn is_blank(&self) -> bool {
        self.work.get(Counter::Fragments) == 0 && self.is_all_background()
    }

    pub fn is_all_background(&self) -> bool {
        self.image.cells().iter().all(|&pixel| pixel == self.background)
    }

    pub fn notice(&self) -> Option<String> {
        let (why, who) = (self.objection.as_ref()?, self.renderer.choice().name);
        Some(format!("{why}, so the {who} software renderer drew this picture."))
    }
}

impl Engine {
    pub(super) fn draw(&mut self, state: &State) -> Drawn {
        let (timeline, s) = (self.timeline(state), state.settings());
        self.draw_to(&timeline, &s, s.step)
    }

    pub(super) fn draft(&mut self, state: &State, shrink: i32, done: Option<f64>) -> Drawn {
        let (timeline, s) = (Timeline::new(self.job(state).shrunk(shrink), None), state.settings());
        let done = done.filter(|_| Lesson::of(state).focus(&s).is_none());
        self.draw_to(&timeline, &s, done.map(|done| (done * timeline.count() as f64) as u64))
    }

    fn draw_to(&mut self, timeline: &Timeline, s: &Settings, step: Option<u64>) -> Drawn {
        let (job, asked) = (&*timeline.job, s.renderer);
        self.fast.is_exact = s.is_exact();
        let stopped = step.map(|step| timeline.seek(step));
        let is_midway = step.is_some_and(|step| step < timeline.count());
        let objection = Fast::objection(job)
            .or_else(|| is_midway.then(|| "The fast renderer cannot be stopped between steps".into()));
        let is_fast = asked != Renderer::Textbook && objection.is_none();
        let (image, work, moment) = match (stopped, is_fast.then(|| self.fast.draw(job))) {
            (None, Some((image, work))) => (image, work, None),
            (None, None) => (timeline.finished().0.clone(), timeline.finished().1.clone(), None),
            (Some((image, work, moment)), None) => (Rc::new(image), work, moment),
            // The last step shows the very picture that no step shows.
            (Some((_, work, moment)), Some((image, _))) => (image, work, moment),
        };
        let drawn = Drawn::new(if is_fast { Renderer::Fast } else { Renderer::Textbook }, job, image, work);
        Drawn {
            objection: objection.filter(|_| asked == Renderer::Fast),
            moment,
            count: timeline.known_count(),
            ..drawn
        }
    }
}
