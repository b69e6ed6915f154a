//! Clicks, keys and drops. One listener of each kind serves the whole element, and attributes say what to do:
//! `data-key` (with `data-value` on a button) sets a key, and `data-do` names an action.

use super::browser::{listen, reached, window};
use super::lab::Lab;
use super::player::{self, Move};
use super::points::{self, Edit};
use super::request::Origin;
use super::tasks::launch;
use super::{files, folders, pointer};
use crate::state::{Change, Key, VERSUS};
use glam::Vec2;
use std::rc::Rc;
use wasm_bindgen::convert::FromWasmAbi;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{ClipboardEvent, DragEvent, Element, Event, EventTarget, HtmlInputElement, KeyboardEvent, MouseEvent};

pub fn attach(lab: &Rc<Lab>) {
    fn on<E: FromWasmAbi + 'static>(lab: &Rc<Lab>, target: &EventTarget, names: &[&str], handler: fn(&Rc<Lab>, &E)) {
        for name in names {
            let lab = lab.clone();
            listen(target, name, move |event: E| {
                if !lab.patching.get() {
                    handler(&lab, &event);
                }
            });
        }
    }
    let (root, window) = (&lab.root, window());
    on(lab, root, &["click"], click);
    on(lab, root, &["dblclick"], points::double_click);
    on(lab, root, &["input", "change"], edit);
    on(lab, root, &["pointerdown"], pointer::down);
    on(lab, root, &["pointermove"], pointer::moved);
    on(lab, root, &["pointermove"], pointer::hover);
    on(lab, &lab.host, &["pointerleave"], pointer::hover);
    on(lab, root, &["pointerup", "pointercancel"], pointer::up);
    on(lab, &lab.host, &["wheel"], pointer::wheel); // Chromium does not wait for a shadow root's before it scrolls.

    let territory: &EventTarget = if lab.is_page { &window } else { root };
    on(lab, territory, &["keydown"], key);
    on(lab, territory, &["dragover", "dragleave", "drop"], drag_files);
    on(lab, &window, &["paste"], paste); // Outside a field, browsers send it to the body.
    if lab.is_page {
        on(lab, &window, &["hashchange"], |lab, _: &Event| lab.ask(lab.opening()));
    }
}

fn click(lab: &Rc<Lab>, event: &MouseEvent) {
    if lab.model.borrow().sharing.is_some() && reached(event, ".share, [data-do=share]").is_none() {
        lab.update(|model| model.sharing = None);
    }
    let Some(target) = reached(event, "button, a") else { return };
    let attribute = |name| target.get_attribute(name);
    if let Some((key, value)) = attribute("data-key").zip(attribute("data-value")) {
        set(lab, &key, &value, Origin::Control);
    } else if attribute("data-do").as_deref() == Some("copy") {
        copy(&target);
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
    if key.ends_with("step") {
        lab.model.borrow_mut().playing = None;
    }
    let (key, index) = points::item(key);
    let value = index.map_or(value.into(), |index| points::recolored(lab, index, value));
    lab.change(Change::default().with(key, value), origin);
}

fn act(lab: &Rc<Lab>, action: &str) {
    match action {
        "first" => player::press(lab, Move::First),
        "back" => player::press(lab, Move::Back),
        "forward" => player::press(lab, Move::Forward(1)),
        "last" => player::press(lab, Move::Last),
        "play" => player::toggle(lab),
        "magnify" | "shrink" => {
            let zoom =
                pointer::magnified(lab.model.borrow().settings().zoom, if action == "shrink" { 0.5 } else { 2.0 });
            let change = if zoom > 1.0 { Change::default() } else { Change::default().without("center") };
            lab.change(change.with("zoom", zoom), Origin::Gesture);
        }
        "add-point" => points::edit(lab, Edit::Add(None)),
        "remove-point" => points::edit(lab, Edit::Remove(usize::MAX)),
        "compare" => compare(lab),
        "edit-first" => lab.update(|model| model.edit(0)),
        "edit-second" => lab.update(|model| model.edit(1)),
        "open" => lab.find("header input[type=file]").iter().for_each(|picker| picker.click()),
        "open-folder" => lab.find("header input[webkitdirectory]").iter().for_each(|picker| picker.click()),
        "svg" => launch(files::save_svg(lab.clone())),
        "share" => share(lab.clone()),
        "dismiss" => lab.update(|model| {
            (model.errors, model.notices, model.dismissed) = (Vec::new(), Vec::new(), model.frame_notices());
        }),
        _ => {}
    }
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
    drop(model);
    lab.change(change, Origin::Control);
}

/// Shows the link, and copies it where the browser allows that.
fn share(lab: Rc<Lab>) {
    lab.update(|model| model.sharing = Some(false));
    if let Some(field) = lab.find(".share input") {
        let _ = field.focus();
        field.unchecked_ref::<HtmlInputElement>().select();
    }
    let clipboard = window().navigator().clipboard();
    if !clipboard.is_undefined() {
        let writing = JsFuture::from(clipboard.write_text(&lab.model.borrow().link()));
        launch(async move {
            let is_copied = writing.await.is_ok();
            lab.update(|model| model.sharing = model.sharing.map(|_| is_copied));
        });
    }
}

/// A table's text goes to the clipboard. Where the browser does not allow that, the table is selected instead.
fn copy(button: &Element) {
    let (text, clipboard) = (button.get_attribute("data-text").unwrap_or_default(), window().navigator().clipboard());
    let writing = (!clipboard.is_undefined()).then(|| JsFuture::from(clipboard.write_text(&text)));
    let table = button.closest("table").ok().flatten();
    launch(async move {
        if async { writing?.await.ok() }.await.is_none() {
            window()
                .get_selection()
                .ok()
                .flatten()
                .zip(table)
                .map(|(selection, table)| selection.select_all_children(&table));
        }
    });
}

/// Sliders act as they move. Fields and lists act when they are done.
fn edit(lab: &Rc<Lab>, event: &Event) {
    let Some(input) = reached(event, "input, select").map(Element::unchecked_into::<HtmlInputElement>) else { return };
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

fn key(lab: &Rc<Lab>, event: &KeyboardEvent) {
    let name = event.key();
    if name == "Escape" {
        return lab.update(|model| model.sharing = None);
    }
    if event.ctrl_key()
        || event.meta_key()
        || event.alt_key()
        || reached(event, "input:not(.scrubber), select, .source").is_some()
    {
        return;
    }
    let arrows =
        [("ArrowLeft", Vec2::NEG_X), ("ArrowRight", Vec2::X), ("ArrowUp", Vec2::NEG_Y), ("ArrowDown", Vec2::Y)];
    let direction = arrows.iter().find(|(arrow, _)| *arrow == name).map(|&(_, direction)| direction);
    match (reached(event, "[data-handle]").zip(direction), name.as_str()) {
        (Some((handle, direction)), _) => _ = nudge(lab, &handle, direction),
        (_, "Delete" | "Backspace") => {
            let handle = reached(event, "[data-handle]").and_then(|handle| handle.get_attribute("data-handle"));
            let Some(index) = handle.and_then(|key| points::item(&key).1) else { return };
            points::edit(lab, Edit::Remove(index));
        }
        (_, "ArrowRight") => act(lab, "forward"),
        (_, "ArrowLeft") => act(lab, "back"),
        (_, "Home") => act(lab, "first"),
        (_, "End") => act(lab, "last"),
        (_, "+" | "=") => act(lab, "magnify"),
        (_, "-") => act(lab, "shrink"),
        (_, " ") if reached(event, "button, summary").is_none() => act(lab, "play"),
        _ => return,
    }
    event.prevent_default();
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

fn drag_files(lab: &Rc<Lab>, event: &DragEvent) {
    let Some(data) = event.data_transfer().filter(|data| data.types().includes(&"Files".into(), 0)) else { return };
    event.prevent_default();
    let is_over = event.type_() == "dragover";
    if lab.model.borrow().dropping != is_over {
        lab.update(|model| model.dropping = is_over);
    }
    if event.type_() == "drop" {
        let (lab, dropped) = (lab.clone(), folders::of_drop(&data));
        launch(async move { files::open(lab, dropped.await, None).await });
    }
}

/// An image on the clipboard, or files that were copied in a file manager. Text is left to the field that has the focus.
fn paste(lab: &Rc<Lab>, event: &ClipboardEvent) {
    let pasted = folders::of_list(event.clipboard_data().and_then(|data| data.files()));
    if !pasted.is_empty() && (lab.is_page || lab.root.active_element().is_some()) {
        event.prevent_default();
        launch(files::open(lab.clone(), pasted, None));
    }
}
