//! Walking, making and keeping a tour. The tour is in the state, so a link, a reload and Back all have it.

use super::blobs::bytes_of;
use super::browser::window;
use super::download::download;
use super::lab::Lab;
use super::model::{Dialog, Model};
use super::request::Origin;
use super::save;
use crate::lesson;
use crate::state::{Change, Key, MOST_TOUR_BYTES, MOST_VIEWS, State, Tour, View, unreadable_tour};
use std::rc::Rc;
use web_sys::{Blob, Storage};

const DRAFTS: &str = "rasterlab-tour-drafts";
const MOST_DRAFTS: usize = 6;

fn state_of(view: &View) -> State {
    lesson::change(&lesson::start(), &view.change()).state
}

impl Model {
    /// Whether the state is the tour's current view, at any of its steps.
    pub fn shows_its_view(&self) -> bool {
        let Some(view) = self.tour.as_ref().map(|tour| state_of(&tour.views[self.view_index()])) else { return false };
        let is_passing = |key: &Key| ["step", "stride", "speed", "panel"].contains(&key.name);
        self.state.without_host().taking(&view, is_passing) == view
    }
}

/// While the tour is edited, a range that is given to one of its views is saved in that view.
pub fn set_range(lab: &Rc<Lab>, range: &str) {
    let (change, is_edited) =
        (Change::default().with("range", range), lab.model.borrow().dialog == Some(Dialog::Tours));
    let (outcome, index) = (lesson::change(&lab.state(), &change), lab.model.borrow().view_index());
    if is_edited && outcome.errors.is_empty() && lab.model.borrow().shows_its_view() {
        edit_at(lab, outcome.state, Edit::Replace(index));
    } else {
        lab.change(change, Origin::Control);
    }
}

/// Goes to the next or the previous view, if there is one, and `to_its_end` to the last step of its range.
pub fn walk(lab: &Rc<Lab>, is_forward: bool, to_its_end: bool) -> bool {
    let model = lab.model.borrow();
    let index = model.view_index().wrapping_add_signed(if is_forward { 1 } else { -1 });
    let Some(view) = model.tour.as_ref().and_then(|tour| tour.views.get(index)) else { return false };
    let range = state_of(view).settings().range;
    let change = Change::default().with("view", index + 1);
    let change = range.filter(|_| to_its_end).into_iter().fold(change, |change, [_, last]| change.with("step", last));
    drop(model);
    lab.change(change, Origin::Control);
    true
}

/// A sandbox, or a setting of the browser's, may forbid it. A host page's own is left alone.
fn storage(lab: &Lab) -> Option<Storage> {
    lab.is_page.then(window)?.local_storage().ok()?
}

/// The tours that were edited last in this browser, packed, the latest first.
pub fn drafts(lab: &Lab) -> Vec<String> {
    let stored = storage(lab).and_then(|storage| storage.get_item(DRAFTS).ok()?).unwrap_or_default();
    stored.lines().map(String::from).collect()
}

pub enum Edit {
    /// This view, after the current one.
    Add,
    /// This view, in place of that one.
    Replace(usize),
    Remove(usize),
    /// That view and the next change places.
    Swap(usize),
    Caption(usize, String),
    Title(String),
}

pub fn edit(lab: &Rc<Lab>, edit: Edit) {
    edit_at(lab, lab.state(), edit);
}

/// `state` is the one that is showing, but for its range.
fn edit_at(lab: &Rc<Lab>, state: State, edit: Edit) {
    let open = lab.model.borrow().tour.clone();
    let (mut tour, mut index, s) = (open.unwrap_or_default(), lab.model.borrow().view_index(), state.settings());
    // A view with a range opens at its first step.
    let this = state.without_host().taking(&State::new(state.schema), |key| key.name == "step" && s.range.is_some());
    let this = View { caption: String::new(), state: this.to_string() };
    let origin = if matches!(edit, Edit::Caption(..) | Edit::Title(_)) { Origin::Gesture } else { Origin::Control };
    match edit {
        Edit::Add if tour.views.len() == MOST_VIEWS => {
            return lab.complain(format!("A tour has at most {MOST_VIEWS} views."));
        }
        Edit::Add => {
            index = (index + 1).min(tour.views.len());
            tour.views.insert(index, this);
        }
        Edit::Replace(i) => (tour.views[i].state, index) = (this.state, i),
        Edit::Remove(i) => {
            tour.views.remove(i);
            index = (index - usize::from(i < index)).min(tour.views.len().saturating_sub(1));
        }
        Edit::Swap(i) => {
            tour.views.swap(i, i + 1);
            index = if index == i || index == i + 1 { 2 * i + 1 - index } else { index };
        }
        Edit::Caption(i, text) => tour.views[i].caption = text,
        Edit::Title(text) => tour.title = text,
    }
    if tour.file().len() > MOST_TOUR_BYTES {
        return lab.complain("A tour holds at most 1 MB.".into());
    }
    let packed = if tour.views.is_empty() { String::new() } else { tour.packed() };
    let others = drafts(lab).into_iter().filter(|draft| Some(draft) != s.tour.as_ref() && *draft != packed);
    let all = Vec::from_iter([packed.clone()].into_iter().filter(|it| !it.is_empty()).chain(others).take(MOST_DRAFTS));
    let _ = storage(lab).map(|storage| storage.set_item(DRAFTS, &all.join("\n")));
    lab.model.borrow_mut().drafts = all;
    // With a lesson named, the picture stays as it is.
    let range = s.range.map_or(String::new(), |[first, last]| format!("{first},{last}"));
    let change = Change::default().with("lesson", state.schema.id).with("range", range);
    lab.change(change.with("tour", packed).with("view", index + 1), origin);
}

pub fn save(lab: &Lab) {
    if let Some(tour) = &lab.model.borrow().tour {
        let words = tour.title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).take(8);
        let name = Vec::from_iter(words.chain(["tour"])).join("-").to_lowercase();
        save::bytes(&format!("{name}.json"), tour.file().as_bytes());
    }
}

/// As much as a tour may have, and a byte more.
async fn start_of(blob: &Blob) -> Result<Vec<u8>, String> {
    bytes_of(&blob.slice_with_i32_and_i32(0, MOST_TOUR_BYTES as i32 + 1).unwrap_or_else(|_| blob.clone())).await
}

/// The packed tour, or why there is none. It is `None` for a file of another kind.
pub async fn of_file(name: &str, blob: &Blob) -> Option<Result<String, String>> {
    let bytes = start_of(blob).await.ok().filter(|bytes| Tour::is_meant(name, bytes))?;
    Some(Tour::read(&bytes).map(|tour| tour.packed()).map_err(|cause| unreadable_tour(&cause)))
}

pub async fn of_url(url: &str) -> Result<String, String> {
    let tour = async { Tour::read(&start_of(&download(url).await?.0).await?) };
    tour.await.map(|tour| tour.packed()).map_err(|cause| unreadable_tour(&cause))
}
