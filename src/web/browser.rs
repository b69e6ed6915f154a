//! The browser's clock, timers and events, in a form that suits Rust.

use super::tasks::{PIECE, breathe};
use crate::image::Image;
use js_sys::{Object, Reflect, Uint8ClampedArray};
use wasm_bindgen::prelude::*;
use web_sys::{AddEventListenerOptions, Document, Element, Event, EventTarget, ImageData, Window};

pub fn window() -> Window {
    web_sys::window().expect("the element lives in a window")
}

pub fn document() -> Document {
    window().document().expect("a window has a document")
}

#[wasm_bindgen]
extern "C" {
    /// In milliseconds. A worker has this too.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;
}

/// `{ key: value }`
pub fn object(key: &str, value: impl Into<JsValue>) -> JsValue {
    record([(key, value.into())])
}

/// An object of those fields that are not undefined.
pub fn record<const N: usize>(fields: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new().into();
    for (key, value) in fields.iter().filter(|(_, value)| !value.is_undefined()) {
        let _ = Reflect::set(&object, &(*key).into(), value);
    }
    object
}

/// `object?.[key]`
pub fn get(object: &JsValue, key: &str) -> JsValue {
    Reflect::get(object, &key.into()).unwrap_or_default()
}

pub fn wants_less_motion() -> bool {
    window().match_media("(prefers-reduced-motion: reduce)").ok().flatten().is_some_and(|query| query.matches())
}

pub fn after(ms: i32, action: impl FnOnce() + 'static) {
    let _ = window()
        .set_timeout_with_callback_and_timeout_and_arguments_0(Closure::once_into_js(action).unchecked_ref(), ms);
}

/// For as long as the page lives.
pub fn listen(target: &EventTarget, name: &str, handler: impl Fn(Event) + 'static) {
    listen_with(target, name, &AddEventListenerOptions::new(), Box::new(handler));
}

pub fn listen_with(target: &EventTarget, name: &str, options: &AddEventListenerOptions, handler: Box<dyn Fn(Event)>) {
    let handler = Closure::wrap(handler).into_js_value();
    let _ =
        target.add_event_listener_with_callback_and_add_event_listener_options(name, handler.unchecked_ref(), options);
}

/// The nearest element that matches `selector`, from where an event began outwards, shadow trees included.
pub fn reached(event: &Event, selector: &str) -> Option<Element> {
    event.composed_path().get(0).dyn_into::<Element>().ok()?.closest(selector).ok()?
}

/// A copy, which can be kept. (web-sys's plain constructor makes a view into wasm memory.)
pub async fn image_data(image: &Image) -> Result<ImageData, JsValue> {
    let copy = Uint8ClampedArray::new_with_length(image.bytes().len() as u32);
    for (at, piece) in (0..).step_by(PIECE).zip(image.bytes().chunks(PIECE)) {
        breathe().await;
        copy.subarray(at, at + piece.len() as u32).copy_from(piece);
    }
    ImageData::new_with_js_u8_clamped_array(&copy, image.size().x as u32)
}
