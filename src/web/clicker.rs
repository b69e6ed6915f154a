//! A clicker's two keys. They step the algorithm, then walk the tour, and then hand over to a slide deck.

use super::browser::reached;
use super::lab::Lab;
use super::player::{self, Move};
use super::{messages, tours};
use crate::state::Ui;
use serde_json::json;
use std::rc::Rc;
use web_sys::{Element, KeyboardEvent};

/// The reveal.js slide that holds the element.
fn slide(lab: &Lab) -> Option<Element> {
    lab.host.closest(".reveal .slides section").ok()?
}

pub fn is_in_deck(lab: &Lab) -> bool {
    slide(lab).is_some() || lab.parent.is_deck.get()
}

fn is_forward(event: &KeyboardEvent) -> Option<bool> {
    match event.key().as_str() {
        "ArrowRight" | "ArrowDown" | "PageDown" => Some(true),
        "ArrowLeft" | "ArrowUp" | "PageUp" => Some(false),
        " " => Some(!event.shift_key()),
        _ => None,
    }
}

/// For a key that has reached the element. It says whether it has used it.
pub fn press(lab: &Rc<Lab>, event: &KeyboardEvent) -> bool {
    let Some(is_forward) = is_forward(event) else { return false };
    // A deck may have begun before its iframe could hear of that.
    let is_framed_deck = lab.parent.is_deck.get() || (messages::is_framed(lab) && event.key().starts_with("Page"));
    if !is_framed_deck && slide(lab).is_none() && lab.model.borrow().tour.is_none() {
        player::press(lab, if is_forward { Move::Forward(1) } else { Move::Back });
    } else if !advance(lab, is_forward) {
        if is_framed_deck {
            leave_slide(is_forward, false);
        }
        return slide(lab).is_none();
    }
    true
}

fn leave_slide(is_forward: bool, skips_fragments: bool) {
    messages::tell_deck(if is_forward { "next" } else { "prev" }, json!({ "skipFragments": skips_fragments }));
}

/// For a key with Alt, with which a deck skips a slide's steps. It hears an element's keys itself, but not an iframe's.
pub fn skip(lab: &Lab, event: &KeyboardEvent) -> bool {
    is_forward(event).filter(|_| lab.parent.is_deck.get()).map(|is_forward| leave_slide(is_forward, true)).is_some()
}

/// For any key in the window, or in the speaker view's.
/// On the slide that is showing, the element hears the clicker without the focus.
pub fn overhear(lab: &Rc<Lab>, event: &KeyboardEvent) {
    let matches = |element: &Element, selector| element.closest(selector).is_ok_and(|found| found.is_some());
    let is_showing =
        slide(lab).is_some_and(|it| !matches(&it, ".slides section:not(.present), .reveal:is(.overview, .paused)"));
    let is_plain = !(event.ctrl_key() || event.meta_key() || event.alt_key() || event.shift_key());
    let is_elsewhere = event.composed_path().includes(&lab.host, 0)
        || reached(event, "input, textarea, select, [contenteditable]").is_some();
    let is_vertical = ["ArrowUp", "ArrowDown"].contains(&event.key().as_str());
    if is_showing && is_plain && !is_elsewhere && !is_vertical && is_forward(event).is_some_and(|way| advance(lab, way))
    {
        event.prevent_default();
        event.stop_immediate_propagation();
    }
}

/// An iframe that has the focus would keep a deck's other keys from it, such as the one that blanks the screen.
pub fn pass_on(lab: &Lab, event: &KeyboardEvent) {
    if lab.parent.is_deck.get() && reached(event, "button, a").is_none() {
        messages::tell_deck("triggerKey", event.key_code().into());
    }
}

/// Steps, or else goes to the tour's next view. It is `false` at the end of both, and never starts over.
pub fn advance(lab: &Rc<Lab>, is_forward: bool) -> bool {
    if has_steps_left(lab, is_forward) {
        // Questions leap ahead, and the way back would be many presses long.
        let back = if lab.state().settings().predict { Move::First } else { Move::Back };
        player::press(lab, if is_forward { Move::Forward(1) } else { back });
        return true;
    }
    tours::walk(lab, is_forward, !is_forward)
}

fn has_steps_left(lab: &Lab, is_forward: bool) -> bool {
    let model = lab.model.borrow();
    let (s, count) = (model.asked(model.side()), model.count().filter(|_| lab.is_settled()).unwrap_or(u64::MAX));
    if model.tour.is_some() && s.range.is_none() && !s.predict {
        return false;
    }
    let [first, last] = s.range.unwrap_or([0, count]);
    match s.step {
        Some(step) if is_forward => step < last.min(count),
        Some(step) => step > first,
        // The finished picture opens a slide, and its steps come after it.
        None => is_forward && count > 0 && !lab.player.has_finished.get() && (s.ui != Ui::Picture || s.range.is_some()),
    }
}
