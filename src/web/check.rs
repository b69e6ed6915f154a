//! Check my render: a student's own picture against the one on the page.

use super::files;
use super::folders::Files;
use super::lab::Lab;
use super::model::Model;
use super::request::Origin;
use super::showing::Quality;
use super::tasks::{unless, until};
use crate::engine::{Question, unreadable};
use crate::image::Image;
use crate::image::examine::{Findings, check_sizes};
use crate::state::{Change, LARGEST_SIDE};
use std::rc::Rc;

pub const LOOKS: [&str; 3] = ["Difference", "Yours", "Reference"];

#[derive(Default)]
pub struct Check {
    /// With its name. There is none until it has been dropped.
    pub theirs: Option<(String, Rc<Image>)>,
    pub tolerance: u8,
    /// An index into [`LOOKS`].
    pub look: usize,
    outcome: Option<Outcome>,
    /// Its number in the ledger. An earlier picture is not read to its end.
    latest_drop: u64,
}

/// The reference, the student's picture, and the tolerance.
type Case = ([Rc<Image>; 2], u8);

struct Outcome {
    of: Case,
    findings: Result<Box<Findings>, String>,
}

fn is_same((a, a_tolerance): &Case, (b, b_tolerance): &Case) -> bool {
    a_tolerance == b_tolerance && a.iter().zip(b).all(|(a, b)| Rc::ptr_eq(a, b))
}

impl Model {
    /// A reference that is half drawn, or a draft, would find fault with a sound picture.
    fn case(&self) -> Option<Case> {
        let (check, reference) = (self.check.as_ref()?, &self.frame().first);
        let is_whole = self.showing.quality == Quality::Final && reference.stopped_at().is_none();
        let images = [&reference.drawn.image, &check.theirs.as_ref()?.1];
        is_whole.then(|| (images.map(Rc::clone), check.tolerance))
    }

    /// On the very pictures that are on the page.
    pub fn findings(&self) -> Option<&Result<Box<Findings>, String>> {
        let Outcome { of, findings } = self.check.as_ref()?.outcome.as_ref()?;
        is_same(of, &self.case()?).then_some(findings)
    }

    /// What the first pane shows in place of its picture.
    pub fn checked_image(&self) -> Option<&Rc<Image>> {
        let (check, findings) = (self.check.as_ref()?, self.findings()?.as_ref().ok()?);
        Some([&findings.diff, &check.theirs.as_ref()?.1, &self.frame().first.drawn.image][check.look])
    }

    /// What is still to be examined.
    fn unchecked(&self) -> Option<Case> {
        self.case().filter(|_| self.findings().is_none())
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
                let [reference, theirs] = of.0.each_ref().map(|image| image.size());
                check_sizes(reference, theirs, theirs.max_element() <= LARGEST_SIDE)?;
                Ok(lab.desk.ask(&lab.state(), Question::Examine(of.0.clone(), of.1), false).await?.0)
            };
            let is_outdated = || !lab.model.borrow().case().is_some_and(|case| is_same(&case, &of));
            if let Some(findings) = unless(is_outdated, findings).await {
                edit(&lab, |check| _ = check.as_mut().map(|check| check.outcome = Some(Outcome { of, findings })));
            }
        }
    });
}

pub async fn open(lab: Rc<Lab>, dropped: Files) {
    let Some((name, _)) = dropped.first() else { return };
    let serial = lab.ledger.borrow_mut().next();
    lab.model.borrow_mut().check.iter_mut().for_each(|check| check.latest_drop = serial);
    let is_over = || lab.model.borrow().check.as_ref().is_none_or(|check| check.latest_drop != serial);
    match files::loading(&lab, name, is_over, files::picture(&lab, &dropped)).await {
        None => {}
        Some(Ok(image)) => {
            lab.model.borrow_mut().errors.clear();
            edit(&lab, |check| _ = check.as_mut().map(|check| check.theirs = Some((name.clone(), image.into()))));
        }
        Some(Err(cause)) => lab.complain(unreadable("picture", name, &cause)),
    }
}
