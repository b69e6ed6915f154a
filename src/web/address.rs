//! The state in the page's address, so that reload, Back and bookmarks work.

use super::browser::{after, document, now, window};
use super::lab::Lab;
use super::request::{Origin, Request};
use crate::lesson::Lesson;
use crate::state::Change;
use std::rc::Rc;
use wasm_bindgen::JsValue;

/// Safari refuses more than 100 writes to the history in 30 seconds. This allows a burst, and then a steady rate.
const BURST: f64 = 30.0;
const MS_PER_WRITE: f64 = 450.0;

#[derive(Default)]
pub struct Address {
    /// The keys that the latest entry's gesture changes.
    gesture: Option<Vec<String>>,
    /// A state that is still to be written, and whether it gets a new entry.
    pending: Option<(String, bool)>,
    /// When the writes so far would have been done at the steady rate.
    paid_until: f64,
    is_waiting: bool,
}

fn keys(change: &Change) -> Vec<String> {
    change.0.iter().map(|(name, _)| name.clone()).collect()
}

impl Address {
    /// Lets a gesture with this change's keys share the latest entry.
    pub fn continue_with(&mut self, change: &Change) {
        self.gesture = Some(keys(change));
    }

    /// Writes what is pending, if no more than `burst` writes are ahead of the steady rate.
    fn write(&mut self, burst: f64) {
        let may_write = self.paid_until - now() < burst * MS_PER_WRITE;
        let (Some((state, is_entry)), Ok(history)) = (self.pending.take_if(|_| may_write), window().history()) else {
            return;
        };
        self.paid_until = self.paid_until.max(now()) + MS_PER_WRITE;
        let url = Some(format!("{}#{state}", page()));
        let _ = match is_entry {
            true => history.push_state_with_url(&JsValue::NULL, "", url.as_deref()),
            false => history.replace_state_with_url(&JsValue::NULL, "", url.as_deref()),
        };
    }

    /// For the end of a gesture.
    pub fn flush(&mut self) {
        self.write(BURST);
    }
}

/// The page's address without its fragment.
pub fn page() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().into()
}

pub fn read() -> Option<Change> {
    Some(Change::parse(&window().location().hash().ok()?)).filter(|change| !change.0.is_empty())
}

pub fn record(lab: &Rc<Lab>, state: &str, request: &Request, is_new: bool) {
    document().set_title(&format!("{} · Rasterlab", Lesson::of(&lab.state()).title));
    let mut address = lab.address.borrow_mut();
    if request.origin == Origin::Address {
        (address.pending, address.gesture) = (None, None);
    } else if is_new {
        let gesture = request.origin.is_gesture().then(|| keys(&request.change));
        // An iframe shares its history with the page around it, whose Back button should stay its own.
        let is_entry = (gesture.is_none() || gesture != address.gesture) && !super::messages::is_framed(lab);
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
