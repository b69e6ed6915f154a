//! The state in the page's address, so that reload, Back and bookmarks work.

use super::actions::act;
use super::browser::{after, document, get, now, window};
use super::lab::Lab;
use super::messages::is_framed;
use super::model::Dialog;
use super::request::{Origin, Request};
use crate::lesson::Lesson;
use crate::state::Change;
use std::rc::Rc;
use wasm_bindgen::JsValue;
use web_sys::Storage;

/// Safari refuses more than 100 writes to the history in 30 seconds. This allows a burst, and then a steady rate.
const BURST: f64 = 30.0;
const MS_PER_WRITE: f64 = 450.0;

/// In the tab's storage, from the page's end to its reload: the address that it had, or would soon have had.
const PARTING: &str = "rasterlab-parting-address";

#[derive(Default)]
pub struct Address {
    /// The keys that the latest entry's gesture changes.
    gesture: Option<Vec<String>>,
    /// A state that is still to be written, and whether it gets a new entry.
    pending: Option<(String, bool)>,
    /// When the writes so far would have been done at the steady rate.
    paid_until: f64,
    is_waiting: bool,
    /// As it was last read or written. If it is another now, Back has been pressed and the page has yet to hear of it.
    known: String,
}

fn keys(change: &Change) -> Vec<String> {
    change.0.iter().map(|(name, _)| name.clone()).collect()
}

impl Address {
    /// Lets a gesture with this change's keys share the latest entry.
    pub fn continue_with(&mut self, change: &Change) {
        self.gesture = Some(keys(change));
    }

    fn start_over(&mut self) {
        (self.pending, self.gesture, self.known) = (None, None, href());
    }

    /// Writes what is pending, if no more than `burst` writes are ahead of the steady rate.
    fn write(&mut self, burst: f64) {
        let may_write = self.paid_until - now() < burst * MS_PER_WRITE;
        let (Some((state, is_entry)), Ok(history)) = (self.pending.take_if(|_| may_write), window().history()) else {
            return;
        };
        if !is_entry && self.known != href() {
            return;
        }
        self.paid_until = self.paid_until.max(now()) + MS_PER_WRITE;
        let url = Some(format!("{}#{state}", page()));
        let _ = match is_entry {
            true => history.push_state_with_url(&JsValue::NULL, "", url.as_deref()),
            false => history.replace_state_with_url(&JsValue::NULL, "", url.as_deref()),
        };
        self.known = href();
    }

    /// For the end of a gesture.
    pub fn flush(&mut self) {
        self.write(BURST);
    }
}

fn href() -> String {
    window().location().href().unwrap_or_default()
}

/// The page's address without its fragment.
pub fn page() -> String {
    href().split('#').next().unwrap_or_default().into()
}

pub fn read() -> Option<Change> {
    Some(Change::parse(&window().location().hash().ok()?)).filter(|change| !change.0.is_empty())
}

/// For Back, Forward and a typed address. A dialog was about the state before, unless Back undoes an edit of its tour.
pub fn follow(lab: &Rc<Lab>) {
    lab.address.borrow_mut().start_over();
    let (opening, dialog) = (lab.opening(), lab.model.borrow().dialog);
    let tour = opening.change.0.iter().find(|(name, _)| name == "tour").and_then(|(_, tour)| tour.clone());
    if dialog.is_some_and(|dialog| dialog != Dialog::Tours || tour == lab.state().settings().tour) {
        act(lab, "close");
    }
    lab.ask(opening);
}

/// Iframes would share it, and a reload starts them from their `src` anyway.
fn storage(lab: &Lab) -> Option<Storage> {
    (!is_framed(lab)).then(window)?.session_storage().ok()?
}

/// For the page's end. A reload has taken its address by now, and a write may have been pending then.
pub fn part(lab: &Lab) {
    lab.address.borrow_mut().write(f64::INFINITY);
    let _ = storage(lab).map(|storage| storage.set_item(PARTING, &href()));
}

/// For the page's start.
pub fn resume(lab: &Lab) -> Option<()> {
    let (storage, navigation) = (storage(lab)?, window().performance()?.get_entries_by_type("navigation").get(0));
    let parting = storage.get_item(PARTING).ok()??;
    storage.remove_item(PARTING).ok()?;
    let is_reload = get(&navigation, "type") == "reload" && parting.starts_with(&format!("{}#", page()));
    is_reload.then(window)?.history().ok()?.replace_state_with_url(&JsValue::NULL, "", Some(&parting)).ok()
}

pub fn record(lab: &Rc<Lab>, state: &str, request: &Request, is_new: bool) {
    document().set_title(&format!("{} · Rasterlab", Lesson::of(&lab.state()).title));
    let mut address = lab.address.borrow_mut();
    if request.origin == Origin::Address {
        address.start_over();
    } else if is_new {
        // What moves by itself stays in its entry. If it made a new one, it would do so again each time Back led there.
        let is_motion = request.origin == Origin::Motion;
        let gesture = if is_motion {
            address.gesture.clone()
        } else {
            request.origin.is_gesture().then(|| keys(&request.change))
        };
        // An iframe shares its history with the page around it, whose Back button should stay its own.
        let is_entry = !is_motion && (gesture.is_none() || gesture != address.gesture) && !is_framed(lab);
        if is_entry {
            address.flush();
        }
        let owes_entry = address.pending.as_ref().is_some_and(|(_, is_entry)| *is_entry);
        (address.pending, address.gesture) = (Some((state.into(), is_entry || owes_entry)), gesture);
        address.write(if is_entry { BURST } else { BURST / 2.0 });
        drop(address);
        write_later(lab.clone());
    }
}

fn write_later(lab: Rc<Lab>) {
    if lab.address.borrow().pending.is_some() && !std::mem::replace(&mut lab.address.borrow_mut().is_waiting, true) {
        after(MS_PER_WRITE as i32, move || {
            lab.address.borrow_mut().is_waiting = false;
            if !lab.is_closed.get() {
                lab.address.borrow_mut().flush();
                write_later(lab);
            }
        });
    }
}
