//! The browser's clock, timers and events, in a form that suits Rust.

use super::tasks::{PIECE, breathe};
use crate::image::Image;
use js_sys::{Object, Reflect, Uint8ClampedArray};
use wasm_bindgen::convert::FromWasmAbi;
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
    let object = Object::new().into();
    let _ = Reflect::set(&object, &key.into(), &value.into());
    object
}

pub fn after(ms: i32, action: impl FnOnce() + 'static) {
    let _ = window()
        .set_timeout_with_callback_and_timeout_and_arguments_0(Closure::once_into_js(action).unchecked_ref(), ms);
}

/// `E` must be the class of the events with this name.
pub fn listen<E: FromWasmAbi + 'static>(target: &EventTarget, name: &str, handler: impl Fn(E) + 'static) {
    let (handler, options) = (Closure::<dyn Fn(E)>::new(handler).into_js_value(), AddEventListenerOptions::new());
    options.set_passive(false);
    let _ =
        target.add_event_listener_with_callback_and_add_event_listener_options(name, handler.unchecked_ref(), &options);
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
