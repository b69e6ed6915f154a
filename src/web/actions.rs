//! What each `data-do` does. After a colon comes the number, or the key, that it is done with.

use super::browser::document;
use super::lab::Lab;
use super::model::Dialog;
use super::player::{self, Move};
use super::points::{self, Edit};
use super::request::Origin;
use super::{belongings, check, clicker, clipboard, export, gallery, pointer, predict, tours};
use crate::choice::Switch;
use crate::state::{Change, Key, Ui, VERSUS};
use std::rc::Rc;

pub fn act(lab: &Rc<Lab>, action: &str) {
    let (action, argument) = action.split_once(':').unwrap_or((action, ""));
    let number = argument.parse().unwrap_or(0);
    let set = |key, value: &str| lab.change(Change::default().with(key, value), Origin::Control);
    let pick = |selector| lab.find(selector).iter().for_each(|picker| picker.click());
    match action {
        "first" => player::press(lab, Move::First),
        "back" => player::press(lab, Move::Back),
        "forward" => player::press(lab, Move::Forward(1)),
        "last" => player::press(lab, Move::Last),
        "play" => player::toggle(lab),
        "magnify" => magnify(lab, 2.0),
        "shrink" => magnify(lab, 0.5),
        "range" => range(lab, number),
        "add-point" => points::edit(lab, Edit::Add(None)),
        "remove-point" => points::edit(lab, Edit::Remove(usize::MAX)),
        "compare" => compare(lab),
        "edit" => lab.update(|model| model.edit(number)),
        "open" => pick("header input[type=file]"),
        "open-folder" => pick("header input[webkitdirectory]"),
        "more" => lab.update(|model| model.shows_more ^= true),
        "switches" => lab.update(|model| model.shows_switches ^= true),
        "why" => lab.update(|model| model.notices = vec![argument.into()]),
        "dismiss" => lab.update(|model| {
            (model.errors, model.notices, model.dismissed) = (Vec::new(), Vec::new(), model.frame_notices());
        }),

        "present" => present(lab, lab.state().settings().ui != Ui::Present),
        "full-screen" => present(lab, true),
        "code" => lab.update(|model| model.flips_code ^= true),
        "predict" => set("predict", if lab.state().settings().predict { "off" } else { "on" }),
        "guess" => _ = predict::guess(lab, number),
        "check" => check::toggle(lab),
        "check-open" => pick(".check input[type=file]"),
        "check-look" => check::edit(lab, |check| check.iter_mut().for_each(|check| check.look = number)),

        "tour-back" | "tour-forward" => _ = clicker::advance(lab, action == "tour-forward"),
        "previous-view" | "next-view" => _ = tours::walk(lab, action == "next-view", false),
        "add-view" => add_view(lab),
        "replace-view" => tours::edit(lab, tours::Edit::Replace(number)),
        "remove-view" => tours::edit(lab, tours::Edit::Remove(number)),
        "raise-view" => move_view(lab, action, number, number - 1),
        "lower-view" => move_view(lab, action, number, number + 1),
        "save-tour" => tours::save(lab),

        "way" => lab.update(|model| (model.sharing.way, model.sharing.copied) = (number, None)),
        "embed" => lab.update(|model| model.sharing.options.0.extend(Change::parse(argument).0)),
        "svg" | "png" | "gif" | "page" => export(lab, action.into()),
        "close" => open(lab, None),
        _ => open(lab, Dialog::named(action).filter(|&dialog| lab.model.borrow().dialog != Some(dialog))),
    }
}

/// The focus goes into a dialog, and comes back to its button.
fn open(lab: &Rc<Lab>, dialog: Option<Dialog>) {
    let before = lab.model.borrow().dialog;
    lab.model.borrow_mut().sharing.copied = None;
    lab.update(|model| (model.dialog, model.drafts, model.sharing.way) = (dialog, tours::drafts(lab), 0));
    let opener = before.map_or(String::new(), |before| format!("[data-do={}], ", before.name()));
    lab.focus(&if dialog.is_some() { ".dialog".into() } else { format!("{opener}.stage") });
    match dialog {
        Some(Dialog::Share) => {
            let link = lab.model.borrow().link();
            clipboard::copy_from_dialog(lab, link);
        }
        Some(Dialog::Gallery) => gallery::draw(lab),
        _ => {}
    }
}

fn magnify(lab: &Rc<Lab>, factor: f32) {
    let zoom = pointer::magnified(lab.model.borrow().settings().zoom, factor);
    let change = if zoom > 1.0 { Change::default() } else { Change::default().without("center") };
    lab.change(change.with("zoom", zoom), Origin::Gesture);
}

/// Makes this step the range's first, for `end` 0, or its last. The other end gives way if it must.
fn range(lab: &Rc<Lab>, end: usize) {
    let (s, count) = (lab.state().settings(), lab.model.borrow().count().unwrap_or(0));
    let (whole, step) = ([0, count], s.step.unwrap_or(count).min(count));
    let mut range = s.range.unwrap_or(whole);
    range[end] = step;
    if range[0] > range[1] {
        range[1 - end] = whole[1 - end];
    }
    tours::set_range(lab, &format!("{},{}", range[0], range[1]));
}

/// Opens a comparison with the lesson's own example, or closes it.
fn compare(lab: &Rc<Lab>) {
    let mut model = lab.model.borrow_mut();
    let (name, values) = model.frame().first.lesson.versus;
    let change = if model.frame().second.is_some() {
        let forget = |change: Change, key: &Key| change.without(&format!("{VERSUS}{}", key.name));
        model.state.versus().fold(Change::default(), forget).without("compare").without("wipe")
    } else {
        let is_first = Key::named(name).is_some_and(|key| model.state.get(key) == values[0]);
        Change::default().with("compare", "side").with(&format!("{VERSUS}{name}"), values[usize::from(is_first)])
    };
    model.edit(1);
    model.check = None;
    drop(model);
    lab.change(change, Origin::Control);
}

/// Where the browser refuses the full screen, the layout still changes.
pub fn present(lab: &Rc<Lab>, is_on: bool) {
    let (ui, is_full_screen) = (lab.state().settings().ui, lab.host.matches(":fullscreen").unwrap_or(false));
    if ui != Ui::Present {
        lab.model.borrow_mut().ui_before = ui;
    }
    let ui = if is_on { Ui::Present } else { lab.model.borrow().ui_before };
    lab.model.borrow_mut().dialog = None;
    lab.change(Change::default().with("ui", ui.choice().name), Origin::Control);
    lab.focus(".stage");
    if is_on && document().fullscreen_enabled() {
        let _ = lab.host.request_fullscreen();
    } else if is_full_screen {
        document().exit_fullscreen();
    }
}

fn add_view(lab: &Rc<Lab>) {
    tours::edit(lab, tours::Edit::Add);
    lab.update(|model| model.dialog = Some(Dialog::Tours));
    lab.focus(".views [aria-current] input");
}

/// The focus goes with the view.
fn move_view(lab: &Rc<Lab>, action: &str, from: usize, to: usize) {
    tours::edit(lab, tours::Edit::Swap(from.min(to)));
    lab.focus(&format!("[data-do='{action}:{to}']:enabled, .views li:nth-child({}) input", to + 1));
}

fn export(lab: &Rc<Lab>, kind: String) {
    lab.update(|model| (model.exporting, model.playing) = (Some("Working…".into()), None));
    lab.spawn(async move |lab| {
        let result = match kind.as_str() {
            "svg" => export::svg(&lab).await,
            "png" => export::png(&lab).await,
            "gif" => export::gif(&lab).await,
            _ => belongings::download_page(&lab).await,
        };
        lab.update(|model| model.exporting = None);
        result.unwrap_or_else(|message| lab.complain(message));
    });
}
