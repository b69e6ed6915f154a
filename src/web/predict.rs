//! Predict mode: forward stops just before a step and asks about it, and then takes that step.

use super::desk::Failure;
use super::lab::Lab;
use super::model::Model;
use super::player::{self, Move};
use crate::engine::{self, Question, Quiz};
use crate::state::State;
use glam::IVec2;
use std::rc::Rc;

pub struct Round {
    /// All that its trace depends on.
    recipe: (State, Option<IVec2>),
    pub quiz: Quiz,
    /// The option that was chosen.
    pub guess: Option<usize>,
}

impl Model {
    /// The round that is on the screen, and whether its answer is.
    pub fn round(&self) -> Option<(&Round, bool)> {
        let (picture, round) = (self.active(), self.round.as_ref().filter(|_| self.settings().predict)?);
        let ahead = round.quiz.step.checked_sub(picture.settings.step?)?;
        (ahead <= 1 && round.recipe == engine::recipe(&picture.state)).then_some((round, ahead == 0))
    }
}

/// The step that one press of forward leads to, if there is a question or an answer before step `last`.
pub async fn forward(lab: &Rc<Lab>, state: &State, from: u64, last: u64) -> Result<Option<u64>, Failure> {
    let (recipe, stride) = (engine::recipe(state), state.settings().stride);
    if let Some((round, false)) = lab.model.borrow().round() {
        return Ok(Some(round.quiz.step));
    }
    let (quiz, _): (Option<Box<Quiz>>, _) = lab.desk.ask(state, Question::Quiz { from, stride }, false).await?;
    let Some(quiz) = quiz.filter(|quiz| quiz.step <= last) else { return Ok(None) };
    let before = quiz.step - 1;
    lab.update(|model| model.round = Some(Round { recipe, quiz: *quiz, guess: None }));
    Ok(Some(before))
}

/// Whether a question with such an option was open.
pub fn guess(lab: &Rc<Lab>, option: usize) -> bool {
    let is_open = matches!(lab.model.borrow().round(), Some((round, false)) if option < round.quiz.options.len());
    if is_open {
        lab.model.borrow_mut().round.iter_mut().for_each(|round| round.guess = Some(option));
        player::press(lab, Move::Forward(1));
    }
    is_open
}
