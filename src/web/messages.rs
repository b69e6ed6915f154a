//! In an iframe: what the page around it may ask, and what it is told. `docs/embedding.md` lists the messages.
//!
//! That page may be anyone's. So it gets states, and never pixels, and no state that names a file of the user's.

use super::browser::{document, get, record, window};
use super::lab::Lab;
use super::request::{Origin, Request};
use super::{change_of, clicker, speaker};
use crate::engine::DROPPED;
use crate::state::Ui;
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::JsValue;
use web_sys::{MessageEvent, Window};

/// A picture does not ask for more room than this, in CSS pixels.
const TALLEST_STAGE: f32 = 520.0;

/// Below this, `www/hosts.css` leaves some controls out.
const LEAST_WHOLE: i32 = 700;

#[derive(Default)]
pub struct Parent {
    /// It is a reveal.js deck.
    pub is_deck: Cell<bool>,
    /// The deck is at this iframe's slide.
    pub is_showing: Cell<bool>,
    told_height: Cell<i32>,
}

pub fn parent() -> Option<Window> {
    window().parent().ok()?.filter(|parent| *parent != window())
}

pub fn is_framed(lab: &Lab) -> bool {
    lab.is_page && parent().is_some()
}

fn post(message: &JsValue) {
    let _ = parent().map(|parent| parent.post_message(message, "*"));
}

fn tell(kind: &str, field: &str, value: JsValue, id: JsValue) {
    post(&record([("rasterlab", kind.into()), (field, value), ("id", id)]));
}

fn is_private(value: &str) -> bool {
    [DROPPED, "blob:", "data:"].iter().any(|scheme| value.trim().starts_with(scheme))
}

/// A packed tour may have been dropped too.
fn public(state: &str) -> JsValue {
    Vec::from_iter(without_files(state).split('&').filter(|pair| !pair.starts_with("tour=z:"))).join("&").into()
}

pub fn without_files(state: &str) -> String {
    Vec::from_iter(state.split('&').filter(|pair| !pair.split_once('=').is_some_and(|it| is_private(it.1)))).join("&")
}

/// `kind` is "ready" or "change".
pub fn tell_state(lab: &Lab, kind: &str, state: &str) {
    if is_framed(lab) {
        tell(kind, "state", public(state), JsValue::UNDEFINED);
    }
}

/// Calls a method of reveal.js.
pub fn tell_deck(method: &str, argument: serde_json::Value) {
    post(&serde_json::json!({ "method": method, "args": [argument] }).to_string().into());
}

/// An iframe in a deck has the focus while its slide shows. One that does not have the focus leaves it where it is.
pub fn follow_slide(lab: &Lab, is_showing: bool) {
    lab.parent.is_deck.set(true);
    lab.parent.is_showing.set(is_showing);
    let heir = if is_showing { Some(window()) } else { parent().filter(|_| document().has_focus() == Ok(true)) };
    let _ = heir.map(|heir| heir.focus());
}

pub fn hear(lab: &Rc<Lab>, event: &MessageEvent) {
    if !parent().zip(event.source()).is_some_and(|(parent, source)| source == **parent) {
        return;
    }
    let (data, id) = (event.data(), get(&event.data(), "id"));
    if data == "slide:start" || data == "slide:stop" {
        follow_slide(lab, data == "slide:start");
        speaker::tell_showing(lab);
    }
    let Some(kind) = get(&data, "rasterlab").as_string() else { return };
    lab.spawn(async move |lab| match obey(&lab, &kind, &data).await {
        Ok(reply) => tell(reply, "state", public(&lab.state().to_string()), id),
        Err(message) => tell("error", "message", message.into(), id),
    });
}

/// The kind of the reply.
async fn obey(lab: &Rc<Lab>, kind: &str, data: &JsValue) -> Result<&'static str, String> {
    match kind {
        "get" => lab.parent.told_height.set(0),
        "set" => {
            let change = change_of(&get(data, "state")).map_err(|error| String::from(error.message()))?;
            if change.0.iter().any(|(_, value)| value.as_ref().is_some_and(|it| it.trim().starts_with(DROPPED))) {
                return Err("A message cannot name a dropped file.".into());
            }
            lab.submit(Request::new(change, Origin::Script)).await?;
        }
        "forward" | "back" if !clicker::advance(lab, kind == "forward") => return Ok("end"),
        "forward" | "back" => lab.player.rested().await,
        _ => return Err("The field rasterlab must be get, set, forward or back.".into()),
    }
    let _ = lab.drawn().await;
    tell_height(lab);
    Ok("state")
}

/// The height at which nothing is squeezed. It depends on the width alone, so a page that grants it hears no more.
pub fn tell_height(lab: &Lab) {
    if !is_framed(lab) || !lab.is_laid_out.get() || !lab.is_settled() {
        return;
    }
    let (Some(main), Some(lesson), Some(stage)) = (lab.find("main"), lab.find(".lesson"), lab.find(".stage")) else {
        return;
    };
    let shape = (lab.model.borrow().settings().size * lab.model.borrow().grid()).as_vec2();
    let ideal = (stage.client_width() as f32 * shape.y / shape.x).min(TALLEST_STAGE).ceil() as i32;
    let height = main.offset_top() + lesson.scroll_height() - stage.client_height() + ideal;
    let height = if lab.model.borrow().settings().ui == Ui::Picture { height } else { height.max(LEAST_WHOLE) };
    if stage.client_width() > 0 && (height - lab.parent.told_height.get()).abs() > 2 {
        lab.parent.told_height.set(height);
        tell("height", "height", height.into(), JsValue::UNDEFINED);
        post(&record([("subject", "lti.frameResize".into()), ("height", height.into())])); // What Canvas listens for.
    }
}
