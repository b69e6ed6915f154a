//! The stepper's buttons: where each leads, and playing.

use super::browser::now;
use super::desk::{Failure, QUICK_MS};
use super::lab::Lab;
use super::request::Origin;
use super::showing::same_frame;
use super::tasks::{launch, next_frame, until};
use crate::engine::{self, Question};
use crate::state::Change;
use std::cell::Cell;
use std::rc::Rc;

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
}

/// Goes there, and returns the new step. The finished picture comes after the last step, and before the first.
async fn go(lab: &Rc<Lab>, to: Move) -> Result<Option<u64>, Failure> {
    let (side, count, is_slow) = {
        let model = lab.model.borrow();
        (model.side(), model.count().filter(|_| lab.is_settled()), model.showing.ms > QUICK_MS)
    };
    let Some(state) = engine::sides(&lab.state()).into_iter().nth(side) else { return Ok(None) };
    let (step, stride) = (state.settings().step, state.settings().stride);
    let ask = async |question| lab.desk.ask::<u64>(&state, question, is_slow).await.map(|(step, _)| step);
    let step = match to {
        Move::First => Some(0),
        Move::Back => Some(ask(Question::Back { from: step.unwrap_or(u64::MAX), stride }).await?),
        Move::Forward(_) if step.zip(count).is_some_and(|(step, count)| step >= count) => None,
        Move::Forward(strides) => {
            let reached = ask(Question::Forward { from: step.unwrap_or(0), stride, strides }).await?;
            Some(reached).filter(|&reached| step.is_none_or(|step| reached > step))
        }
        Move::Last => None,
    };
    if engine::sides(&lab.state()).get(side).is_some_and(|now| same_frame(now, &state)) {
        let key = lab.model.borrow().shared("step", side);
        lab.change(Change::default().with(&key, step.map_or(String::new(), |step| step.to_string())), Origin::Gesture);
    }
    Ok(step)
}

pub fn press(lab: &Rc<Lab>, to: Move) {
    lab.model.borrow_mut().playing = None;
    let (lab, turn) = (lab.clone(), lab.player.pressed.replace(lab.player.pressed.get() + 1));
    launch(async move {
        until(|| lab.player.done.get() == turn).await;
        let _ = go(&lab, to).await;
        lab.player.done.set(turn + 1);
    });
}

pub fn toggle(lab: &Rc<Lab>) {
    let start = now();
    lab.update(|model| model.playing = model.playing.is_none().then_some(start));
    launch(play(lab.clone(), start));
}

async fn play(lab: Rc<Lab>, run: f64) {
    let is_on = || lab.model.borrow().playing == Some(run);
    // The strides that were due at the time `then`, and have not been taken.
    let (mut owed, mut then) = (1.0, run);
    while is_on() {
        let elapsed = (now() - then).min(250.0); // It should not leap ahead when it comes back into sight.
        (owed, then) = (owed + f64::from(lab.model.borrow().settings().speed) * elapsed / 1000.0, now());
        if owed >= 1.0 && !matches!(go(&lab, Move::Forward(owed as u64)).await, Ok(Some(_))) {
            lab.update(|model| model.playing = None);
        }
        owed = owed.fract();
        until(|| !is_on() || (lab.is_settled() && lab.is_in_sight.get())).await;
        next_frame().await;
    }
}
