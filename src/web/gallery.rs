//! The gallery's pictures. The engine draws each lesson's default view, small, once the gallery is opened.

use super::lab::Lab;
use super::model::Dialog;
use super::tasks::next_frame;
use crate::engine::{Drawn, Question};
use crate::lesson::LESSONS;
use crate::state::State;
use std::rc::Rc;

const WIDTH: i32 = 300;

pub fn draw(lab: &Rc<Lab>) {
    lab.spawn(async |lab| {
        // What forty lessons prepare is freed with this desk.
        let desk = Rc::new(lab.desk.another());
        let done = || lab.model.borrow().thumbnails.len();
        while let Some(index) =
            Some(done()).filter(|&it| it < LESSONS.len() && lab.model.borrow().dialog == Some(Dialog::Gallery))
        {
            let state = State::new(&LESSONS[index].schema);
            let question = Question::Draft { shrink: (state.settings().size.x / WIDTH).max(1), done: None };
            let Ok((drawn, _)) = desk.ask::<Box<Drawn>>(&state, question, false).await else { return };
            if index != done() {
                return; // It has been closed and opened again meanwhile.
            }
            lab.update(|model| model.thumbnails.push(drawn.image));
            next_frame().await;
        }
    });
}
