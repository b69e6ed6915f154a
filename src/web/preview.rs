//! In a lesson that follows one pixel, the pixel under the pointer is explained in its place. No key changes.

use super::lab::Lab;
use super::tasks::launch;
use crate::engine::Question;
use crate::lesson::{self, Steps};
use crate::state::Change;
use glam::IVec2;
use std::rc::Rc;

/// The first pixel of a picture may take this long. Later ones use what it has worked out.
const PATIENCE_MS: f64 = 80.0;

/// `pixel` is in the first picture, if the pointer is.
pub fn point_at(lab: &Rc<Lab>, pixel: Option<IVec2>) {
    let is_wanted = {
        let model = lab.model.borrow();
        let (follows, s) =
            (matches!(model.active().lesson.steps, Steps::Pixel(..) | Steps::OwnPixel(..)), model.settings());
        follows && s.step.is_none() && model.frame().second.is_none() && model.explanation(0).twin.is_some()
    };
    let pixel = pixel.filter(|_| is_wanted);
    if lab.pointed.replace(pixel) != pixel {
        refresh(lab);
    }
}

/// For when the pixel or the frame has changed.
pub fn refresh(lab: &Rc<Lab>) {
    let lab = lab.clone();
    let Some(pixel) = lab.pointed.get().filter(|_| lab.is_settled() && lab.model.borrow().settings().step.is_none())
    else {
        if lab.model.borrow().preview.is_some() {
            lab.update(|model| model.preview(None));
        }
        return;
    };
    launch(async move {
        let (state, serial) = (lab.state(), lab.model.borrow().serial);
        let there = lesson::change(&state, &Change::default().with("pixel", format!("{},{}", pixel.x, pixel.y))).state;
        let answer = lab.desk.try_here(&there, &Question::Explain(None), PATIENCE_MS).await;
        if let Some((answer, _)) =
            answer.filter(|_| lab.pointed.get() == Some(pixel) && lab.model.borrow().serial == serial)
        {
            lab.update(|model| model.preview(Some((pixel, Rc::unwrap_or_clone(answer.into())))));
        }
    });
}
