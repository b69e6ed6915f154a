//! Keeps an element's frame up with its state: at once where it can, and otherwise by way of drafts and progress.

use super::browser::now;
use super::desk::{Failure, QUICK_MS};
use super::lab::Lab;
use super::request::Origin;
use super::showing::{self, Quality, Showing, alike, same_frame};
use super::tasks::{breathe, sleep, until};
use super::{glide, preview};
use crate::engine::{Question, named_files};
use crate::image::Image;
use crate::state::{State, Ui};
use crate::trace::pace::Progress;
use futures_lite::future::or;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

const PROGRESS_AFTER_MS: i32 = 300;
const PROGRESS_EVERY_MS: i32 = 100;

/// A gesture's frame gets this long before its next move cancels it, or a steady drag would show nothing.
const GESTURE_GRACE_MS: i32 = 600;

/// After this long with no change, a draft is refined, and the steps are counted.
const QUIET_MS: i32 = 150;

#[derive(Default)]
pub struct Drawing {
    /// The number of the one run that may go on.
    run: Cell<u64>,
    is_busy: Cell<bool>,
    is_new_lesson: Cell<bool>,
    /// Of the latest change.
    origin: Cell<Option<Origin>>,
    /// The latest state that was drawn in full, or begun, and the least that it takes.
    cost: RefCell<Option<(State, f64)>>,
    /// When the frame that is on its way was begun.
    began: Cell<Option<f64>>,
    /// The state's frame could not be drawn, and an older one is showing.
    has_failed: Cell<bool>,
    /// How often the frame has caught up with the state.
    pub settlings: Cell<u64>,
}

impl Lab {
    /// The frame on the page is the state's, or never will be.
    pub fn is_settled(&self) -> bool {
        let model = self.model.borrow();
        self.drawing.has_failed.get() || self.is_closed.get() || model.showing.is_of(&model.state, &self.desk)
    }

    /// Waits until the state's frame is on the page, or has been: an animation may move on before this wakes.
    pub async fn drawn(&self) -> Result<(), String> {
        let before = self.drawing.settlings.get();
        until(|| self.is_settled() || self.drawing.settlings.get() > before).await;
        if self.drawing.has_failed.get() { Err(Failure.into()) } else { Ok(()) }
    }

    /// Draws the same state again, from nothing.
    pub fn restart(self: &Rc<Lab>) {
        self.model.borrow_mut().showing.quality = Quality::Stale;
        self.drawing.is_busy.set(false);
        self.redraw(&self.state(), Origin::Control);
    }

    /// For after each change of the state. What is quick is on the page before this returns.
    pub fn redraw(self: &Rc<Lab>, before: &State, origin: Origin) {
        let (drawing, state) = (&self.drawing, self.state());
        let goes_on = drawing.is_busy.get() && (origin.is_gesture() || same_frame(before, &state));
        let serial = self.model.borrow().serial;
        drawing.origin.set(Some(origin));
        drawing.has_failed.set(false);
        drawing.is_new_lesson.set(before.schema != state.schema || serial <= 1);
        if !goes_on {
            self.note_least_cost(before);
            drawing.run.set(drawing.run.get() + 1);
            let run = drawing.run.get();
            self.spawn(async move |lab| or(until(|| lab.drawing.run.get() != run), lab.follow(run)).await);
        }
        if self.model.borrow().serial == serial {
            let is_new_lesson = serial == 0 || self.model.borrow().showing.state.schema != state.schema;
            let placeholder = is_new_lesson.then(|| Showing::placeholder(&state, &mut self.desk.engine.borrow_mut()));
            self.update(|model| model.show(placeholder));
        }
        self.announce();
    }

    async fn follow(self: &Rc<Lab>, run: u64) {
        self.drawing.is_busy.set(true);
        while !self.is_settled() {
            self.release_files();
            let (state, is_drag) = (self.state(), self.drawing.origin.get() == Some(Origin::Drag));
            let expected_ms = self.expected_ms(&state);
            let shrink = showing::shrink(&state, expected_ms).filter(|_| is_drag);
            if let Some(shrink) = shrink {
                self.show_when_made(&state, true, self.draft(&state, shrink)).await;
                self.note_greatest_cost(shrink);
                or(until(|| self.has_left(&state)), sleep(QUIET_MS)).await;
            }
            if !self.has_left(&state) && !self.is_settled() {
                let has_grace = shrink.is_none() && self.drawing.origin.get().is_some_and(Origin::is_gesture);
                let leftovers = self.model.borrow().showing.leftovers(&self.desk);
                self.drawing.began.set(Some(now()));
                self.show_when_made(&state, has_grace, Showing::make(&self.desk, &state, leftovers, expected_ms)).await;
            }
            if self.drawing.run.get() != run {
                return; // A listener has heard of this frame, and has asked for another.
            }
            self.note_least_cost(&state);
        }
        self.drawing.is_busy.set(false);
        self.release_files();
        if self.model.borrow().progress.is_some() {
            self.update(|model| model.progress = None);
        }
        sleep(QUIET_MS).await;
        until(|| self.is_in_sight.get()).await;
        let _ = self.prepare_steps().await;
    }

    /// Only the state, the frame that is showing, and requests that wait, need their files. Others can be read again.
    fn release_files(&self) {
        let model = self.model.borrow();
        let shown = [&model.state, &model.showing.state].map(named_files).concat();
        self.desk.release(|file| shown.iter().any(|(_, name)| name == file) || self.ledger.borrow().awaits(file));
    }

    /// In a comparison, both pictures in one.
    pub async fn frame_buffer(&self) -> Result<Rc<Image>, Failure> {
        let images = {
            let model = self.model.borrow();
            if model.panes() != [0, 1] {
                return Ok(model.frame_image(0).clone());
            }
            [0, 1].map(|side| model.image(side).clone())
        };
        Ok(Rc::new(self.desk.ask(&self.state(), Question::SideBySide(images), false).await?.0))
    }

    fn has_left(&self, state: &State) -> bool {
        !same_frame(state, &self.model.borrow().state)
    }

    fn expected_ms(&self, state: &State) -> f64 {
        self.drawing.cost.borrow().as_ref().filter(|(known, _)| alike(known, state)).map_or(0.0, |&(_, ms)| ms)
    }

    /// A frame of `state` that is given up would have taken at least as long as it has had.
    fn note_least_cost(&self, state: &State) {
        if let Some(ms) = self.drawing.began.take().map(|began| now() - began).filter(|&ms| ms > 2.0 * QUICK_MS) {
            let ms = ms.max(self.expected_ms(state));
            self.drawing.cost.replace(Some((state.clone(), ms)));
        }
    }

    /// A draft shows what the whole frame would take at most. That may be less than was thought: a first frame is slow.
    fn note_greatest_cost(&self, shrink: i32) {
        let Showing { quality, ms, .. } = self.model.borrow().showing;
        if let (Some((_, cost)), Quality::Draft) = (&mut *self.drawing.cost.borrow_mut(), quality) {
            *cost = cost.min(ms * f64::from(shrink * shrink));
        }
    }

    async fn draft(&self, state: &State, shrink: i32) -> Result<Showing, Failure> {
        let (before, is_slow) = {
            let Showing { frame, sides, quality, ms, .. } = &self.model.borrow().showing;
            let done = frame.pictures().zip(sides).map(|(picture, side)| {
                let done = picture.settings.step.zip(side.count).map(|(step, count)| step as f64 / count.max(1) as f64);
                (side.clone(), done)
            });
            let done: Vec<_> = done.chain([Default::default()]).collect();
            (done, *quality == Quality::Draft && *ms > QUICK_MS)
        };
        Showing::draft(&self.desk, state, shrink, before, is_slow).await
    }

    /// If `work` takes a while, the page shows what a worker reports, or else that it is `doing` something.
    pub async fn with_progress<T>(self: &Rc<Lab>, doing: &'static str, work: impl Future<Output = T>) -> T {
        let progress = async {
            sleep(PROGRESS_AFTER_MS).await;
            loop {
                let progress = self.desk.progress.get().unwrap_or(Progress { doing, done: None });
                if self.is_in_sight.get() {
                    self.update(|model| model.progress = Some(progress));
                }
                sleep(PROGRESS_EVERY_MS).await;
            }
        };
        or(work, progress).await
    }

    /// Shows progress until `making` ends, and then its frame. It gives up if the state moves on.
    async fn show_when_made(
        self: &Rc<Lab>,
        state: &State,
        has_grace: bool,
        making: impl Future<Output = Result<Showing, Failure>>,
    ) {
        let making = async {
            let made = making.await;
            breathe().await;
            Some(made)
        };
        let overtaken = async {
            sleep(if has_grace { GESTURE_GRACE_MS } else { 0 }).await;
            until(|| self.has_left(state)).await;
            None
        };
        match self.with_progress("Drawing", or(making, overtaken)).await {
            None => {}
            Some(Ok(mut showing)) => {
                self.drawing.began.set(None);
                if showing.ms == 0.0 {
                    showing.ms = self.model.borrow().showing.ms;
                } else if showing.quality == Quality::Final {
                    self.drawing.cost.replace(Some((state.clone(), showing.ms)));
                }
                let glided = self.model.borrow().explanation(0).glide.clone();
                self.update(|model| {
                    model.progress = None;
                    model.show(Some(showing));
                });
                preview::refresh(self);
                glide::start(self, glided);
                self.announce();
            }
            Some(Err(Failure)) if self.has_left(state) => {}
            Some(Err(Failure)) => {
                self.drawing.has_failed.set(true);
                self.update(|model| model.errors = vec![Failure.into()]);
                self.announce();
            }
        }
    }

    /// Counts the steps, which only the textbook renderer does as it draws, and gets ready for the first seek.
    async fn prepare_steps(self: &Rc<Lab>) -> Result<(), Failure> {
        let model = || self.model.borrow();
        let states: Vec<State> = model().showing.frame.pictures().map(|picture| picture.state.clone()).collect();
        let (is_slow, has_stepper) = (model().showing.ms > QUICK_MS, model().settings().ui != Ui::Picture);
        // A script that animates the scene should not pay, in time and memory, for seeks that will never come.
        let may_step = self.drawing.origin.get() != Some(Origin::Script) || self.drawing.is_new_lesson.get();
        for (side, state) in states.iter().enumerate().filter(|_| has_stepper) {
            if model().showing.sides[side].count.is_none() {
                let (count, _) = self.desk.ask(state, Question::Count, is_slow).await?;
                self.update(|model| model.showing.sides[side].count = Some(count));
            }
            let count = model().showing.sides[side].count.filter(|_| may_step && !is_slow);
            for step in count.into_iter().flat_map(|count| (0..=4).map(move |quarter| count * quarter / 4)) {
                // The first try may run out of time only because the browser has not optimised the code yet.
                let rehearse = async || self.desk.try_here(state, &Question::Rehearse(step), QUICK_MS).await.is_some();
                if !rehearse().await && !rehearse().await {
                    break;
                }
            }
        }
        Ok(())
    }
}
