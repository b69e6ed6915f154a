//! reveal.js's speaker view is a window with two more copies of the deck, one at the current slide and one at the next.
//! The lecturer's keys go to the first, and only its slide number reaches the deck that the audience sees.
//!
//! So a lab in that copy and its twin in the audience's deck tell each other what has changed.

use super::browser::{document, get, record, window};
use super::lab::Lab;
use super::request::Origin;
use super::{clicker, messages};
use crate::state::{Change, State};
use js_sys::Array;
use std::cell::{Cell, OnceCell};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{BroadcastChannel, MessageEvent, Window};

#[derive(Clone, Copy, PartialEq)]
enum Seat {
    Audience,
    Speaker,
    NextSlide,
}

#[derive(Default)]
pub struct Twin {
    channel: OnceCell<BroadcastChannel>,
    has_spoken: Cell<bool>,
    /// The change that is being made is the twin's own.
    is_leading: Cell<bool>,
}

impl Drop for Twin {
    fn drop(&mut self) {
        self.channel.get().into_iter().for_each(BroadcastChannel::close);
    }
}

/// The window that would hold the deck.
fn deck(lab: &Lab) -> Option<Window> {
    if lab.is_page { messages::parent() } else { clicker::is_in_deck(lab).then(window) }
}

/// Which of its parent's frames a window is. Like all that [`seat`] asks, any origin may know that.
fn frame_index(frame: &Window) -> Option<u32> {
    let parent = frame.parent().ok()??;
    (0..parent.length()).find(|index| get(&parent, &index.to_string()) == ****frame)
}

fn seat(deck: &Window) -> Seat {
    let is_speaker_view = |it: &Window| it.length() == 2 && it.opener().is_ok_and(|opener| !opener.is_null());
    match deck.parent().ok().flatten().filter(is_speaker_view).and(frame_index(deck)) {
        None => Seat::Audience,
        Some(0) => Seat::Speaker,
        Some(_) => Seat::NextSlide,
    }
}

/// The speaker view's own window, for an element that shows in it as the current slide.
pub fn view_around(lab: &Lab) -> Option<Window> {
    let deck = deck(lab).filter(|deck| !lab.is_page && seat(deck) == Seat::Speaker)?;
    deck.parent().ok()?.filter(|view| !get(view, "document").is_undefined())
}

/// Opens the line to a twin, if the lab can have one. Its messages are for [`hear`].
pub fn connect(lab: &Lab) -> Option<&BroadcastChannel> {
    deck(lab).filter(|deck| seat(deck) != Seat::NextSlide)?;
    let place = match lab.is_page {
        true => frame_index(&window())? as i32,
        false => Array::from(&document().query_selector_all("raster-lab").ok()?.into()).index_of(&lab.host, 0),
    };
    let name = format!("rasterlab {} {place} {}", window().location().pathname().ok()?, lab.opening().change.query());
    let channel = BroadcastChannel::new(&name).ok()?;
    Some(lab.twin.channel.get_or_init(|| channel))
}

fn is_speakers(lab: &Lab) -> bool {
    deck(lab).is_some_and(|deck| seat(&deck) == Seat::Speaker)
}

fn tell(lab: &Lab, kind: &str, value: JsValue) {
    if let Some(channel) = lab.twin.channel.get().filter(|_| kind == "hello" || lab.twin.has_spoken.get()) {
        let _ = channel.post_message(&record([("isSpeakers", is_speakers(lab).into()), (kind, value)]));
    }
}

/// For when the lab has its first state. A twin that was there before answers with its own.
pub fn greet(lab: &Lab) {
    tell(lab, "hello", messages::without_files(&lab.state().to_string()).into());
}

/// Only the keys that differ are set, so a file that was dropped on one of the two stays there.
pub fn tell_change(lab: &Lab, before: &State) {
    if lab.twin.has_spoken.get() && !lab.twin.is_leading.get() {
        tell_since(lab, messages::without_files(&before.to_string()).into());
    }
}

fn tell_since(lab: &Lab, before: JsValue) {
    tell(lab, "change", Array::of2(&before, &messages::without_files(&lab.state().to_string()).into()).into());
}

/// reveal.js tells only the audience's iframe that its slide has come.
pub fn tell_showing(lab: &Lab) {
    if lab.is_page && !is_speakers(lab) {
        tell(lab, "isShowing", lab.parent.is_showing.get().into());
    }
}

pub fn hear(lab: &Rc<Lab>, event: &MessageEvent) {
    let field = |name| get(&event.data(), name);
    if field("isSpeakers") == is_speakers(lab) || lab.model.borrow().serial == 0 {
        return; // It is the same deck in another tab, or the twin will be greeted soon.
    }
    let is_new = !lab.twin.has_spoken.replace(true) || field("hello").is_string();
    if field("hello").is_string() {
        tell_since(lab, field("hello"));
    }
    if let Some(is_showing) = field("isShowing").as_bool() {
        messages::follow_slide(lab, is_showing);
    }
    let state = |index| get(&field("change"), index).as_string();
    if let Some((before, after)) = state("0").zip(state("1")) {
        follow(lab, difference(&before, &after));
    }
    if is_new {
        tell_showing(lab);
    }
}

fn follow(lab: &Rc<Lab>, change: Change) {
    let is_finishing = change.0.iter().find(|(name, _)| name == "step").map(|(_, step)| step.is_none());
    lab.twin.is_leading.set(true);
    lab.change(change, Origin::Gesture);
    lab.twin.is_leading.set(false);
    is_finishing.into_iter().for_each(|it| lab.player.has_finished.set(it));
}

/// The change from one state to another. Each begins with its lesson.
fn difference(before: &str, after: &str) -> Change {
    let (Change(mut before), Change(after)) = (Change::parse(before), Change::parse(after));
    if before.first() != after.first() {
        before.clear();
    }
    let gone = before.iter().filter(|(name, _)| after.iter().all(|it| it.0 != *name)).map(|it| (it.0.clone(), None));
    Change(after.iter().filter(|it| it.0 == "lesson" || !before.contains(it)).cloned().chain(gone).collect())
}
