//! When a step or a link moves the observer's scene to another stage, the page shows the way there. No key changes.

use super::browser::{now, wants_less_motion};
use super::lab::Lab;
use super::tasks::next_frame;
use crate::engine::Question;
use crate::lesson::{self, Explanation};
use crate::state::Change;
use std::rc::Rc;

const DURATION_MS: f64 = 1100.0;

/// A slider's own steps are smaller than this, and are smooth already.
const LEAST: f32 = 0.11;

/// A picture that takes longer than this does not glide.
const PATIENCE_MS: f64 = 80.0;

/// For after a new frame. `from` is the [`Explanation::glide`] that was showing before it.
pub fn start(lab: &Rc<Lab>, from: Option<(String, f32)>) {
    let to = lab.model.borrow().explanation(0).glide.clone();
    let Some(((key, from), (_, to))) = from.zip(to).filter(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() >= LEAST) else {
        return;
    };
    if wants_less_motion() {
        return;
    }
    let began = now();
    lab.spawn(async move |lab| {
        let (state, mut serial) = (lab.state(), lab.model.borrow().serial);
        while let done @ ..1.0 = ((now() - began) / DURATION_MS) as f32 {
            let value = from + (to - from) * done * done * (3.0 - 2.0 * done);
            let between = lesson::change(&state, &Change::default().without("step").with(&key, value)).state;
            let Some((answer, _)) = lab.desk.try_here(&between, &Question::Explain(None), PATIENCE_MS).await else {
                break;
            };
            if lab.model.borrow().serial != serial {
                return;
            }
            let Explanation { twin, glide, .. } = Rc::unwrap_or_clone(answer.into());
            serial += 1;
            lab.update(|model| {
                model.preview =
                    Some(Explanation { twin, glide, ..Explanation::clone(&model.showing.sides[0].explanation) });
                model.serial = serial;
            });
            next_frame().await;
        }
        if lab.model.borrow().serial == serial {
            lab.update(|model| model.preview(None));
        }
    });
}
