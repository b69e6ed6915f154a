//! Clicks, edits and drops. One listener of each kind serves the whole element, and attributes say what to do:
//! `data-key` (with `data-value` on a button) sets a key, and `data-do` names an action.

use super::actions::{self, act};
use super::browser::{listen_with, reached, window};
use super::lab::Lab;
use super::model::Dialog;
use super::request::Origin;
use super::tasks::launch;
use super::{address, check, clicker, clipboard, files, folders, keyboard, messages, pointer, points, speaker, tours};
use crate::state::Change;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{
    AddEventListenerOptions, ClipboardEvent, DragEvent, Element, Event, EventTarget, HtmlInputElement, MouseEvent,
};

/// `E` must be the class of the events with these names. One that begins with `!` is heard on its way down.
fn on<E: JsCast + 'static>(lab: &Rc<Lab>, target: &EventTarget, names: &[&str], handler: fn(&Rc<Lab>, &E)) {
    for name in names {
        let options = AddEventListenerOptions::new();
        options.set_passive(false);
        options.set_capture(name.starts_with('!'));
        options.set_signal(&lab.listeners.signal());
        let lab = Rc::downgrade(lab);
        let handler = move |event: Event| {
            lab.upgrade().filter(|lab| !lab.patching.get()).iter().for_each(|lab| handler(lab, event.unchecked_ref()));
        };
        listen_with(target, name.trim_start_matches('!'), &options, Box::new(handler));
    }
}

pub fn attach(lab: &Rc<Lab>) {
    let (root, window) = (&lab.root, window());
    on(lab, root, &["click"], click);
    on(lab, root, &["!contextrestored"], |lab, _: &Event| lab.repaint()); // A reset of the GPU clears 2D canvases too.
    on(lab, root, &["dblclick"], points::double_click);
    on(lab, root, &["input", "change"], edit);
    on(lab, root, &["pointerdown"], pointer::down);
    on(lab, root, &["pointermove"], pointer::moved);
    on(lab, root, &["pointermove"], pointer::hover);
    on(lab, &lab.host, &["pointerleave"], pointer::hover);
    on(lab, root, &["pointerup", "pointercancel"], pointer::up);
    on(lab, &lab.host, &["wheel"], pointer::wheel); // Chromium does not wait for a shadow root's before it scrolls.
    on(lab, &lab.host, &["fullscreenchange"], |lab, _: &Event| {
        if lab.host.matches(":fullscreen") == Ok(false) {
            actions::present(lab, false);
        }
    });

    if let Ok(Some(printing)) = window.match_media("print") {
        on(lab, &printing, &["change"], |lab, _: &Event| lab.measure()); // No observer hears of the paper's width.
    }

    let territory: &EventTarget = if lab.is_page { &window } else { root };
    on(lab, territory, &["keydown"], keyboard::key);
    on(lab, territory, &["dragover", "dragleave", "drop"], drag_files);
    on(lab, &window, &["paste"], paste); // Outside a field, browsers send it to the body.
    if lab.is_page {
        address::resume(lab);
        on(lab, &window, &["pagehide"], |lab, _: &Event| address::part(lab));
        on(lab, &window, &["hashchange"], |lab, _: &Event| address::follow(lab));
        on(lab, &window, &["message"], messages::hear);
    } else {
        on(lab, &window, &["!keydown"], clicker::overhear);
        speaker::view_around(lab).iter().for_each(|view| on(lab, view, &["!keydown"], clicker::overhear));
    }
    speaker::connect(lab).iter().for_each(|channel| on(lab, channel, &["message"], speaker::hear));
}

fn click(lab: &Rc<Lab>, event: &MouseEvent) {
    // The other dialogs stay open while the steps of a range, or the views of a tour, are found.
    let is_outside = reached(event, ".dialog, .stepper, [data-do=share]").is_none();
    if is_outside && [Some(Dialog::Share), Some(Dialog::Keys)].contains(&lab.model.borrow().dialog) {
        lab.update(|model| model.dialog = None);
    }
    let Some(target) = reached(event, "button, a") else { return };
    let attribute = |name| target.get_attribute(name);
    if target.has_attribute("data-closes") && !event.ctrl_key() && !event.meta_key() {
        lab.model.borrow_mut().dialog = None;
        lab.focus(".stage");
    }
    if let Some((key, value)) = attribute("data-key").zip(attribute("data-value")) {
        set(lab, &key, &value, Origin::Control);
    } else if attribute("data-do").as_deref() == Some("copy") {
        clipboard::press(lab, &target);
    } else if let Some(action) = attribute("data-do") {
        act(lab, &action);
    } else if let Some((_, state)) = attribute("href").as_deref().and_then(|href| href.split_once('#')) {
        let wants_new_tab = event.ctrl_key() || event.meta_key() || event.shift_key();
        if !wants_new_tab {
            event.prevent_default();
            let keeps_notes = target.closest(".notes").is_ok_and(|notes| notes.is_some());
            lab.change(
                Change::parse(&format!("{}{state}", if keeps_notes { "panel=notes&" } else { "" })),
                Origin::Link,
            );
        }
    }
}

fn set(lab: &Rc<Lab>, key: &str, value: &str, origin: Origin) {
    if key == "range" {
        return tours::set_range(lab, value);
    }
    if key.ends_with("step") {
        lab.model.borrow_mut().playing = None;
    }
    let (key, index) = points::item(key);
    let value = index.map_or(value.into(), |index| points::recolored(lab, index, value));
    let change = lab.desk.engine.borrow_mut().with_framing(&lab.state(), Change::default().with(key, value));
    lab.change(change, origin);
}

/// Sliders act as they move. Fields and lists act when they are done.
fn edit(lab: &Rc<Lab>, event: &Event) {
    let Some(input) = reached(event, "input, select").map(Element::unchecked_into::<HtmlInputElement>) else { return };
    if let Some(name) = input.get_attribute("data-edit") {
        return if event.type_() == "input" {
            write(lab, &input, &name)
        };
    }
    match (input.type_().as_str(), event.type_() == "input", input.get_attribute("data-key")) {
        ("search", true, _) => lab.update(|model| model.search = input.value()),
        ("file", false, key) => {
            launch(files::open(lab.clone(), folders::of_list(input.files()), key));
            input.set_value(""); // So that the same file, once edited, can be picked again.
        }
        ("range" | "color", true, Some(key)) => {
            set(lab, &key, &input.value(), if key.ends_with("step") { Origin::Gesture } else { Origin::Drag });
        }
        ("range" | "color", false, _) => lab.address.borrow_mut().flush(),
        (_, false, Some(key)) => set(lab, &key, &input.value(), Origin::Control),
        _ => {}
    }
}

/// The fields that set no key: `data-edit` names them.
fn write(lab: &Rc<Lab>, input: &HtmlInputElement, name: &str) {
    match name.split_once(':').unwrap_or((name, "")) {
        ("title", _) => tours::edit(lab, tours::Edit::Title(input.value())),
        ("caption", view) => tours::edit(lab, tours::Edit::Caption(view.parse().unwrap_or(0), input.value())),
        ("tolerance", _) => {
            let tolerance = input.value().parse::<f64>().unwrap_or(0.0) as u8;
            check::edit(lab, |check| check.iter_mut().for_each(|check| check.tolerance = tolerance));
        }
        _ => {
            launch(check::open(lab.clone(), folders::of_list(input.files())));
            input.set_value("");
        }
    }
}

/// While a render is being checked, a file is that render.
async fn take_files(lab: Rc<Lab>, files: folders::Files) {
    if lab.model.borrow().check.is_some() {
        check::open(lab, files).await
    } else {
        _ = files::open(lab, files, None).await
    }
}

fn drag_files(lab: &Rc<Lab>, event: &DragEvent) {
    let Some(data) = event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0)) else { return };
    event.prevent_default();
    let is_over = event.type_() == "dragover";
    if lab.model.borrow().dropping != is_over {
        lab.update(|model| model.dropping = is_over);
    }
    if event.type_() == "drop" {
        let (lab, dropped) = (lab.clone(), folders::of_drop(&data));
        launch(async move { take_files(lab, dropped.await).await });
    }
}

/// An image on the clipboard, or files that were copied in a file manager. Text is left to the field that has the focus.
fn paste(lab: &Rc<Lab>, event: &ClipboardEvent) {
    let pasted = folders::of_list(event.clipboard_data().and_then(|data| data.files()));
    if !pasted.is_empty() && (lab.is_page || lab.root.active_element().is_some()) {
        event.prevent_default();
        launch(take_files(lab.clone(), pasted));
    }
}
