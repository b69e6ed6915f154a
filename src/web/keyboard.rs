//! What each key does, and the list of them that `?` shows.

use super::actions::act;
use super::browser::reached;
use super::lab::Lab;
use super::model::Dialog;
use super::points::{self, Edit};
use super::request::Origin;
use super::{clicker, pointer, predict};
use crate::state::{Change, Ui};
use glam::{IVec2, Vec2};
use std::rc::Rc;
use web_sys::{Element, KeyboardEvent};

pub const HELP: [(&str, &str); 14] = [
    ("→ or Page Down", "Forward, and on through a tour"),
    ("← or Page Up", "Back"),
    ("Space", "Play or pause. When presenting, forward"),
    ("P", "Play or pause"),
    ("Home, End", "The first step, the finished picture"),
    ("[ and ]", "A tour's previous and next view"),
    ("Q", "Predict mode. 1 to 6 answer"),
    ("F", "Present, in full screen. Esc leaves"),
    ("C", "When presenting, hide or show the pseudocode"),
    ("+ and −", "Magnify the pixels"),
    ("Shift and arrows", "Orbit, or pan what is magnified"),
    ("W, A, S, D", "Move the inspected pixel. With Shift, by ten"),
    ("Tab, then arrows", "Move a handle. Delete removes a vertex"),
    ("?", "This list"),
];

pub fn key(lab: &Rc<Lab>, event: &KeyboardEvent) {
    let is_in_field = reached(event, "input:not(.scrubber), select, textarea, .source").is_some();
    let has_modifier = event.ctrl_key() || event.meta_key() || event.alt_key();
    let is_taken = match event.key().as_str() {
        "Escape" => escape(lab),
        // A clicker goes on working after a slider has been dragged, or a choice made.
        "PageDown" | "PageUp" if !has_modifier && reached(event, "textarea, .source").is_none() => shortcut(lab, event),
        // Brackets need AltGr or Option on many keyboards.
        "[" | "]" if !is_in_field && !event.meta_key() => shortcut(lab, event),
        _ if event.alt_key() => !is_in_field && clicker::skip(lab, event),
        _ => !is_in_field && !has_modifier && shortcut(lab, event),
    };
    if is_taken {
        event.prevent_default();
    }
    // A slide deck around the element has shortcuts of its own, and cannot see into its fields.
    if is_taken || (is_in_field && !event.key().starts_with("Page") && !has_modifier) {
        event.stop_propagation();
    } else if !has_modifier {
        clicker::pass_on(lab, event);
    }
}

fn escape(lab: &Rc<Lab>) -> bool {
    let (has_dialog, ui) = (lab.model.borrow().dialog.is_some(), lab.model.borrow().settings().ui);
    match (has_dialog, ui) {
        (true, _) => act(lab, "close"),
        (_, Ui::Present) => act(lab, "present"),
        _ => return false,
    }
    true
}

/// Whether the key means anything here.
fn shortcut(lab: &Rc<Lab>, event: &KeyboardEvent) -> bool {
    let (name, is_presenting) = (event.key().to_lowercase(), lab.model.borrow().settings().ui == Ui::Present);
    let way = |keys: [&str; 4]| {
        Some([IVec2::NEG_X, IVec2::X, IVec2::NEG_Y, IVec2::Y][keys.iter().position(|it| *it == name)?])
    };
    let (arrow, handle) = (way(["arrowleft", "arrowright", "arrowup", "arrowdown"]), reached(event, "[data-handle]"));
    if let Some((handle, arrow)) = handle.as_ref().zip(arrow) {
        return nudge(lab, handle, arrow.as_vec2()).is_some();
    }
    if let Some(arrow) = arrow.filter(|_| event.shift_key()) {
        return turn(lab, arrow.as_vec2());
    }
    if let Some(way) = way(["a", "d", "w", "s"]) {
        return move_pixel(lab, way * if event.shift_key() { 10 } else { 1 });
    }
    let action = match name.as_str() {
        " " if reached(event, "button, summary").is_some()
            && (!is_presenting || reached(event, ".dialog").is_some()) =>
        {
            return false;
        }
        " " if !is_presenting && !clicker::is_in_deck(lab) => "play",
        "arrowup" | "arrowdown" if !is_presenting => return false,
        "delete" | "backspace" => {
            let index = handle.and_then(|handle| points::item(&handle.get_attribute("data-handle")?).1);
            return index.map(|index| points::edit(lab, Edit::Remove(index))).is_some();
        }
        "1" | "2" | "3" | "4" | "5" | "6" => return predict::guess(lab, usize::from(name.as_bytes()[0] - b'1')),
        "home" => "first",
        "end" => "last",
        "p" => "play",
        "+" | "=" => "magnify",
        "-" => "shrink",
        "[" => "previous-view",
        "]" => "next-view",
        "q" => "predict",
        "f" if !clicker::is_in_deck(lab) => "full-screen",
        "c" if is_presenting => "code",
        "?" => Dialog::Keys.name(),
        _ => return clicker::press(lab, event),
    };
    act(lab, action);
    true
}

/// Drags a handle a little way, for those who have no pointer.
fn nudge(lab: &Rc<Lab>, handle: &Element, direction: Vec2) -> Option<()> {
    let (key, side) = (handle.get_attribute("data-handle")?, pointer::side_of(&handle.closest(".pane").ok()??));
    let model = lab.model.borrow();
    let wipe = Vec2::X * model.settings().wipe * model.settings().size.as_vec2();
    let at = model.handles(side).iter().find(|handle| handle.key == key).map_or(wipe, |handle| handle.at);
    let change = pointer::drag(&model, side, &key, at + direction * (4.0 / model.viewport(side).scale).max(1.0));
    drop(model);
    lab.change(change, Origin::Gesture);
    Some(())
}

/// As a short drag would.
fn turn(lab: &Rc<Lab>, direction: Vec2) -> bool {
    let change = pointer::swipe(&lab.model.borrow(), lab.model.borrow().side(), direction * 16.0, false);
    let has_effect = !change.0.is_empty();
    lab.change(change, Origin::Gesture);
    has_effect
}

fn move_pixel(lab: &Rc<Lab>, by: IVec2) -> bool {
    let (s, lesson) = (lab.state().settings(), lab.model.borrow().active().lesson);
    let from = s.pixel.or(lesson.focus(&s).map(|(pixel, _)| pixel));
    let to = from.map_or(s.size / 2, |from| from + by).clamp(IVec2::ZERO, s.size - 1);
    lab.change(Change::default().with("pixel", format!("{},{}", to.x, to.y)), Origin::Gesture);
    true
}
