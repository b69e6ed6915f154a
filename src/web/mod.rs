//! The `<raster-lab>` element. `www/element.js` declares it and hands every call to [`Core`].
//!
//! Data goes one way round: an event asks the [`lab`] for a change of state, the engine draws it into the [`model`],
//! and [`view`] describes the page for that model.

mod address;
mod browser;
mod dom;
mod events;
mod files;
mod gpu;
mod lab;
mod model;
mod paint;
mod player;
mod pointer;
mod request;
mod view;
mod viewport;

use crate::state::Change;
use js_sys::{Array, Error, JSON, Object, Promise};
use lab::Lab;
use request::{Origin, Request};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::{File, HtmlElement, ImageData, ShadowRoot};

#[wasm_bindgen]
pub struct Core(Rc<Lab>);

#[wasm_bindgen]
impl Core {
    /// `home` is the address of the page that shared links open.
    #[wasm_bindgen(constructor)]
    pub fn new(host: HtmlElement, root: ShadowRoot, home: String) -> Result<Core, JsValue> {
        Lab::new(host, root, home).map(Core)
    }

    /// Draws the first frame.
    pub fn start(&self) -> Promise {
        settle(self.0.submit(self.0.opening()))
    }

    #[wasm_bindgen(js_name = attributesChanged)]
    pub fn attributes_changed(&self, names: Vec<String>) {
        if let Some(request) = Request::of_attributes(&self.0.host, &names) {
            self.0.ask(request);
        }
    }

    pub fn pause(&self) {
        self.0.update(|model| model.playing = None);
    }

    pub fn state(&self) -> String {
        self.0.model.borrow().state.to_string()
    }

    pub fn set(&self, keys: JsValue) -> Result<Promise, Error> {
        Ok(settle(self.0.submit(Request::new(change_of(&keys)?, Origin::Script))))
    }

    #[wasm_bindgen(js_name = stepCount)]
    pub fn step_count(&self) -> f64 {
        self.0.model.borrow().frame.first.timeline.count() as f64
    }

    pub fn stats(&self) -> Result<JsValue, JsValue> {
        let model = self.0.model.borrow();
        JSON::parse(&model.frame.stats(model.ms).to_string())
    }

    pub fn pixels(&self) -> Result<ImageData, JsValue> {
        browser::image_data(&self.0.model.borrow().frame.image())
    }

    pub fn inspect(&self, x: f64, y: f64) -> Result<JsValue, JsValue> {
        if !(x.is_finite() && y.is_finite()) {
            return Err(Error::new("inspect takes two numbers, the pixel's x and y.").into());
        }
        let history = self.0.model.borrow().frame.first.inspect(x.floor() as i64, y.floor() as i64);
        JSON::parse(&history.map_err(|message| Error::new(&message))?.to_string())
    }

    pub fn load(&self, files: Vec<File>) -> Promise {
        settle(files::open(self.0.clone(), files))
    }
}

fn settle(result: impl Future<Output = Result<(), String>> + 'static) -> Promise {
    future_to_promise(async {
        result.await.map(|()| JsValue::UNDEFINED).map_err(|message| Error::new(&message).into())
    })
}

/// From a state string, or from an object in which `null` asks for the default, `true` is `on` and `[1, 2]` is `1,2`.
fn change_of(keys: &JsValue) -> Result<Change, Error> {
    if let Some(text) = keys.as_string() {
        return Ok(Change::parse(&text));
    }
    if !keys.is_object() || keys.is_array() {
        return Err(Error::new("set takes a state string, or an object of keys and values."));
    }
    let pair = |entry: JsValue| {
        let (name, value) = (Array::from(&entry).get(0), Array::from(&entry).get(1));
        let text = match value.as_bool() {
            Some(flag) => if flag { "on" } else { "off" }.into(),
            None => String::from(Array::of1(&value).join("")),
        };
        (name.as_string().unwrap_or_default(), (!value.is_null_or_undefined()).then_some(text))
    };
    Ok(Change(Object::entries(keys.unchecked_ref()).iter().map(pair).collect()))
}
