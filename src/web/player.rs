//! The stepper's buttons: where each leads, and playing.

use super::browser::{now, wants_less_motion};
use super::desk::{Failure, QUICK_MS};
use super::lab::Lab;
use super::predict;
use super::request::Origin;
use super::showing::same_frame;
use super::tasks::{next_frame, notify, sleep, unless, until};
use crate::engine::{self, Question};
use crate::state::{Autoplay, Change, Settings};
use std::cell::Cell;
use std::rc::Rc;

/// How long a loop shows its last step.
const LOOP_REST_MS: i32 = 1200;

#[derive(Clone, Copy)]
pub enum Move {
    First,
    Back,
    /// By this many strides.
    Forward(u64),
    Last,
}

/// Presses take turns, since each goes on from where the one before has led, and finding that may take a while.
#[derive(Default)]
pub struct Player {
    pressed: Cell<u64>,
    done: Cell<u64>,
    /// The latest move has led to the finished picture.
    pub has_finished: Cell<bool>,
}

impl Player {
    /// Waits until each press has had its turn.
    pub async fn rested(&self) {
        until(|| self.done.get() == self.pressed.get()).await;
    }
}

/// Goes there, and says whether there are steps after that. The finished picture comes after the last step, and before
/// the first. From within a range, no move leads out of it.
async fn go(lab: &Rc<Lab>, to: Move) -> Result<bool, Failure> {
    let (side, count, is_slow, is_playing) = {
        let model = lab.model.borrow();
        (model.side(), model.count().filter(|_| lab.is_settled()), model.showing.ms > QUICK_MS, model.playing.is_some())
    };
    let Some(state) = engine::sides(&lab.state()).into_iter().nth(side) else { return Ok(false) };
    let Settings { step, stride, range, predict, autoplay, .. } = state.settings();
    let within = range.filter(|[first, last]| step.is_none_or(|step| (first..=last).contains(&&step)));
    let ([first, last], end) = (within.unwrap_or([0, u64::MAX]), within.map(|[_, last]| last));
    let ask = async |question| lab.desk.ask::<u64>(&state, question, is_slow).await.map(|(step, _)| step);
    let find = async {
        Ok(match to {
            Move::First => Some(range.map_or(0, |[first, _]| first)),
            Move::Back => Some(ask(Question::Back { from: step.unwrap_or(last), stride }).await?.max(first)),
            Move::Forward(_) if step.zip(count).is_some_and(|(step, count)| step >= count) => end,
            Move::Forward(_) if predict && !is_playing => {
                predict::forward(lab, &state, step.unwrap_or(first), last).await?.or(end)
            }
            Move::Forward(strides) => {
                let reached = ask(Question::Forward { from: step.unwrap_or(first), stride, strides }).await?;
                Some(reached.min(last)).filter(|&reached| step.is_none_or(|step| reached > step)).or(end)
            }
            Move::Last => range.map(|[_, last]| last),
        })
    };
    let has_left = || !engine::sides(&lab.state()).get(side).is_some_and(|now| same_frame(now, &state));
    let Some(step) = unless(has_left, find).await.transpose()? else { return Ok(true) };
    let key = lab.model.borrow().shared("step", side);
    let origin = if is_playing && autoplay != Autoplay::Off { Origin::Motion } else { Origin::Gesture };
    lab.change(Change::default().with(&key, step.map_or(String::new(), |step| step.to_string())), origin);
    lab.player.has_finished.set(step.is_none());
    Ok(step.is_some_and(|step| step < last))
}

pub fn press(lab: &Rc<Lab>, to: Move) {
    lab.model.borrow_mut().playing = None;
    let turn = lab.player.pressed.replace(lab.player.pressed.get() + 1);
    lab.spawn(async move |lab| {
        until(|| lab.player.done.get() == turn).await;
        let _ = go(&lab, to).await;
        lab.player.done.set(turn + 1);
        notify();
    });
}

/// For a new lesson, view, range or `autoplay`, which was `before`.
pub fn arrive(lab: &Rc<Lab>, s: &Settings, before: Autoplay) {
    lab.player.has_finished.set(false);
    let plays = s.autoplay != Autoplay::Off && !wants_less_motion();
    if plays != lab.model.borrow().playing.is_some() && (plays || before != Autoplay::Off) {
        toggle(lab);
    }
}

pub fn toggle(lab: &Rc<Lab>) {
    let start = now();
    lab.update(|model| model.playing = model.playing.is_none().then_some(start));
    lab.spawn(async move |lab| play(lab, start).await);
}

async fn play(lab: Rc<Lab>, run: f64) {
    let is_on = || lab.model.borrow().playing == Some(run);
    let ready = || until(|| !is_on() || (lab.is_settled() && lab.is_in_sight.get() && lab.is_laid_out.get()));
    ready().await;
    let s = lab.state().settings();
    let is_outside = s.range.is_some_and(|[first, last]| s.step.is_none_or(|step| !(first..last).contains(&step)));
    let mut has_steps = !is_on() || !is_outside || go(&lab, Move::First).await.is_ok();
    // The strides that were due at the time `then`, and have not been taken.
    let (mut owed, mut then) = (if is_outside { 0.0 } else { 1.0 }, now());
    while is_on() {
        let elapsed = (now() - then).min(250.0); // It should not leap ahead when it comes back into sight.
        (owed, then) = (owed + f64::from(lab.model.borrow().settings().speed) * elapsed / 1000.0, now());
        if owed >= 1.0 {
            has_steps = go(&lab, Move::Forward(owed as u64)).await.unwrap_or(false);
        }
        if !has_steps && lab.model.borrow().settings().autoplay == Autoplay::Loop {
            sleep(LOOP_REST_MS).await;
            (has_steps, owed, then) = (!is_on() || go(&lab, Move::First).await.is_ok(), 0.0, now());
        }
        if !has_steps && is_on() {
            lab.update(|model| model.playing = None);
        }
        owed = owed.fract();
        ready().await;
        next_frame().await;
    }
}
