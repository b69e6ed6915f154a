//! The stepper's buttons: where each leads, and playing.

use super::browser::{next_frame, now};
use super::lab::Lab;
use super::request::Origin;
use crate::state::Change;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Move {
    First,
    Back,
    /// By this many strides.
    Forward(u64),
    Last,
}

/// Goes there, and returns the new step. The finished picture comes after the last step, and before the first.
fn go(lab: &Rc<Lab>, to: Move) -> Option<u64> {
    let model = lab.model.borrow();
    let (timeline, s) = (&model.active().timeline, &model.active().settings);
    let step = match to {
        Move::First => Some(0),
        Move::Back => Some(timeline.back(s.step.unwrap_or_else(|| timeline.count()), s.stride)),
        Move::Forward(_) if s.step == Some(timeline.count()) => None,
        Move::Forward(strides) => Some(timeline.forward(s.step.unwrap_or(0), s.stride, strides)),
        Move::Last => None,
    };
    let change = Change::default()
        .with(&model.shared("step", model.side()), step.map_or(String::new(), |step| step.to_string()));
    drop(model);
    lab.change(change, Origin::Gesture);
    step
}

pub fn press(lab: &Rc<Lab>, to: Move) {
    lab.model.borrow_mut().playing = None;
    go(lab, to);
}

pub fn toggle(lab: &Rc<Lab>) {
    let start = now();
    lab.update(|model| model.playing = model.playing.is_none().then_some(start));
    play(lab.clone(), start, start, 1.0);
}

/// `owed` is the strides that were due at the time `then`, and have not been taken.
fn play(lab: Rc<Lab>, run: f64, then: f64, owed: f64) {
    if lab.model.borrow().playing != Some(run) {
        return;
    }
    let time = now();
    let elapsed = (time - then).min(250.0); // A hidden tab gets no frames, and should not leap ahead on its return.
    let owed = owed + f64::from(lab.model.borrow().settings().speed) * elapsed / 1000.0;
    if owed >= 1.0 && go(&lab, Move::Forward(owed as u64)).is_none() {
        lab.update(|model| model.playing = None);
    }
    next_frame(move || play(lab, run, time, owed.fract()));
}
