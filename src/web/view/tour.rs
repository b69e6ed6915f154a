//! A tour: its bar above the lesson, and the dialog that chooses and edits it.

use super::controls::{action, button};
use super::dialogs;
use crate::choice::Switch;
use crate::lesson::{self, Lesson};
use crate::state::{Shipped, State, Tour, Ui, View};
use crate::web::dom::{Node, el};
use crate::web::model::{Dialog, Model};

/// The view's state as far as one key goes, which is quick for a long tour too.
fn only(view: &View, key: &str) -> State {
    let mut change = view.change();
    change.0.retain(|(name, _)| name.trim().eq_ignore_ascii_case(key));
    lesson::change(&lesson::start(), &change).state
}

fn lesson_of(view: &View) -> &'static Lesson {
    Lesson::of(&only(view, "lesson"))
}

fn range_of(view: &View) -> Option<[u64; 2]> {
    only(view, "range").settings().range
}

fn setter(key: &str, value: impl ToString) -> Node {
    el("button").attr("data-key", key).attr("data-value", value)
}

pub fn bar(model: &Model) -> Option<Node> {
    let (tour, index) = (model.tour.as_ref()?, model.view_index());
    let (view, is_full) = (&tour.views[index], model.settings().ui == Ui::Full);
    let caption = match lesson_of(view).schema == *model.state.schema {
        true => el("p").with(if view.caption.is_empty() { &tour.title } else { &view.caption }.as_str()),
        false => el("p").with(setter("view", index + 1).with("Return to the tour")),
    };
    let bar = el("div.tour")
        .attr("role", "group")
        .attr("aria-label", "Tour")
        .with(action("tour-back", "Back in the tour (←)").with("‹"))
        .with(el("span").with(format!("{} / {}", index + 1, tour.views.len())))
        .with(action("tour-forward", "On in the tour (→)").with("›"))
        .with(el("div.caption").attr("aria-live", "polite").with(caption))
        .with((is_full && model.dialog != Some(Dialog::Tours)).then(|| button("add-view", "Add this view")))
        .with(is_full.then(|| {
            setter("tour", "").attr("aria-label", "Leave the tour").attr("title", "Leave the tour").with("×")
        }));
    Some(bar)
}

pub fn editor(model: &Model) -> Node {
    let adding = el("div.options").with(el("button.primary").attr("data-do", "add-view").with("Add this view"));
    let Some(tour) = &model.tour else {
        let shipped = Shipped::CHOICES.iter().map(|it| {
            el("div.row")
                .with(setter("tour", it.name).attr("data-closes", "").with(it.label))
                .with(el("p").with(it.help))
        });
        let drafts = model.drafts.iter().filter_map(|packed| {
            let Tour { title, views } = Tour::named(packed).ok()?;
            let about = format!("{} ({})", if title.is_empty() { &views[0].caption } else { &title }, views.len());
            Some(el("div.row").with(setter("tour", packed).with("Continue your draft")).with(el("p").with(about)))
        });
        return el("div.tours")
            .with(el("p").with("A tour is a list of views with captions. ← and →, or a clicker, walk through it."))
            .with_all(shipped)
            .with_all(drafts)
            .with(dialogs::range(model, "none"))
            .with(adding.with(button("open", "Open a tour's file")));
    };
    let title = el("input").attr("type", "text").attr("data-edit", "title").attr("aria-label", "The tour's title");
    let (number, link) = (model.view_index() + 1, model.tour_link());
    let copied = model.sharing.has_copied(&link);
    el("div.tours")
        .with(title.attr("placeholder", "Title").attr("value", &tour.title))
        .with(el("ol.views").with_all((0..tour.views.len()).map(|i| entry(tour, i, model.view_index()))))
        .with(el("p").with(match model.shows_its_view() {
            true => format!("Steps that you choose below are saved in view {number}. The clicker goes through them."),
            false => {
                format!("What is showing differs from view {number}. Steps that you choose below are for a new view.")
            }
        }))
        .with(dialogs::range(model, "none"))
        .with(
            adding
                .with(button("save-tour", "Save as a file"))
                .with(dialogs::copy_button("Copy its link", &link))
                .with(setter("tour", "").with("Other tours")),
        )
        .with(el("p").attr("role", "status").with(dialogs::copy_status(model, &link)))
        .with((copied == Some(false)).then(|| dialogs::link_field(&link)))
        .with(copied.and_then(|_| dialogs::disk_warning(model)))
        .with(model.tour_needs_own_files().then(|| el("p.notice").with(dialogs::OWN_FILES)))
}

fn entry(tour: &Tour, i: usize, current: usize) -> Node {
    let (view, number) = (&tour.views[i], i + 1);
    let edit = |name, label: &str, symbol| {
        action(&format!("{name}-view:{i}"), &label.replace('#', &number.to_string())).with(symbol)
    };
    let caption = el("input").attr("type", "text").attr("data-edit", format!("caption:{i}"));
    let caption =
        caption.attr("aria-label", format!("Caption of view {number}")).attr("placeholder", lesson_of(view).title);
    let entry = el("li")
        .with(setter("view", number).attr("aria-label", format!("Show view {number}")).with(number.to_string()))
        .with(caption.attr("value", &view.caption))
        .with(range_of(view).map(|[first, last]| el("small").with(format!("steps {first}–{last}"))))
        .with(edit("raise", "Move view # up", "↑").flag("disabled", i == 0))
        .with(edit("lower", "Move view # down", "↓").flag("disabled", number == tour.views.len()))
        .with(edit("replace", "Replace view # with what is showing", "⟳"))
        .with(edit("remove", "Remove view #", "×"));
    if i == current { entry.attr("aria-current", "true") } else { entry }
}
