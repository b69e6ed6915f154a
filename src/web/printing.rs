//! A browser prints as soon as its `beforeprint` event is over, so a frame that is begun then cannot wait for anything.

use js_sys::Function;
use std::cell::Cell;
use wasm_bindgen::prelude::*;

/// How long the page tries each question itself, since a worker's answer would come too late.
pub const PATIENCE_MS: f64 = 5000.0;

thread_local! {
    static IS_DUE: Cell<bool> = const { Cell::new(false) };
}

pub fn is_due() -> bool {
    IS_DUE.get()
}

/// Runs `work`, in which `www/element.js` starts the elements that were never scrolled to.
#[wasm_bindgen(js_name = atOnce)]
pub fn at_once(work: &Function) -> Result<(), JsValue> {
    IS_DUE.set(true);
    let result = work.call0(&JsValue::NULL);
    IS_DUE.set(false);
    result.map(drop)
}
