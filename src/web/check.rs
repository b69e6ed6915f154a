//! Check my render: a student's own picture against the one on the page.

use super::files;
use super::folders::Files;
use super::lab::Lab;
use super::model::Model;
use super::request::Origin;
use super::tasks::until;
use crate::engine::{Question, unreadable};
use crate::image::Image;
use crate::image::examine::{Findings, check_sizes};
use crate::state::Change;
use std::rc::Rc;

pub const LOOKS: [&str; 3] = ["Difference", "Yours", "Reference"];

#[derive(Default)]
pub struct Check {
    /// With its name. There is none until it has been dropped.
    pub theirs: Option<(String, Rc<Image>)>,
    pub tolerance: u8,
    /// An index into [`LOOKS`].
    pub look: usize,
    pub outcome: Option<Outcome>,
}

pub struct Outcome {
    /// The two pictures and the tolerance that it is about.
    of: ([Rc<Image>; 2], u8),
    pub findings: Result<Box<Findings>, String>,
}

impl Model {
    /// What the first pane shows in place of its picture.
    pub fn checked_image(&self) -> Option<&Rc<Image>> {
        let check = self.check.as_ref()?;
        let Outcome { of: ([reference, theirs], _), findings: Ok(findings) } = check.outcome.as_ref()? else {
            return None;
        };
        Rc::ptr_eq(reference, &self.frame().first.drawn.image)
            .then_some([&findings.diff, theirs, reference][check.look])
    }

    /// What is still to be examined.
    fn unchecked(&self) -> Option<([Rc<Image>; 2], u8)> {
        let check = self.check.as_ref()?;
        let images = [&self.frame().first.drawn.image, &check.theirs.as_ref()?.1];
        let is_done = |(done, tolerance): &([Rc<Image>; 2], u8)| {
            *tolerance == check.tolerance && done.iter().zip(images).all(|(a, b)| Rc::ptr_eq(a, b))
        };
        (!check.outcome.as_ref().is_some_and(|outcome| is_done(&outcome.of)))
            .then(|| (images.map(Rc::clone), check.tolerance))
    }
}

pub fn edit(lab: &Rc<Lab>, edit: impl FnOnce(&mut Option<Check>)) {
    lab.update(|model| {
        edit(&mut model.check);
        model.serial += 1;
    });
}

/// While it is open, the findings keep up with the picture.
pub fn toggle(lab: &Rc<Lab>) {
    edit(lab, |check| *check = check.is_none().then(Check::default));
    if lab.model.borrow().check.is_none() {
        return;
    }
    lab.change(Change::default().without("compare").without("step"), Origin::Control);
    lab.spawn(async |lab| {
        loop {
            until(|| {
                lab.model.borrow().check.is_none() || (lab.is_settled() && lab.model.borrow().unchecked().is_some())
            })
            .await;
            let Some(of) = lab.model.borrow().unchecked() else { return };
            let findings = async {
                check_sizes(of.0[0].size(), of.0[1].size())?;
                Ok(lab.desk.ask(&lab.state(), Question::Examine(of.0.clone(), of.1), false).await?.0)
            };
            let outcome = Some(Outcome { findings: findings.await, of });
            edit(&lab, |check| _ = check.as_mut().map(|check| check.outcome = outcome));
        }
    });
}

pub async fn open(lab: Rc<Lab>, dropped: Files) {
    let Some((name, _)) = dropped.first() else { return };
    match files::picture(&lab, &dropped).await {
        Ok(image) => {
            lab.model.borrow_mut().errors.clear();
            edit(&lab, |check| _ = check.as_mut().map(|check| check.theirs = Some((name.clone(), image.into()))));
        }
        Err(cause) => lab.complain(unreadable("picture", name, &cause)),
    }
}
