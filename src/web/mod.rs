//! The `<raster-lab>` element. `www/element.js` declares it and hands every call to [`Core`].
//!
//! Data goes one way round: an event asks the [`lab`] for a change of state, [`drawing`] has the engine draw it
//! into the [`model`], here or in a [`worker`], and [`view`] describes the page for that model.

mod actions;
mod address;
mod belongings;
mod blobs;
mod browser;
mod check;
mod clicker;
mod clipboard;
mod desk;
mod dom;
mod download;
mod drawing;
mod events;
mod export;
mod files;
mod folders;
mod gallery;
mod glide;
mod gpu;
mod keyboard;
mod lab;
mod ledger;
mod messages;
mod model;
mod paint;
mod player;
mod pointer;
mod points;
mod predict;
mod preview;
mod printing;
mod request;
mod save;
mod sharing;
mod showing;
mod snapshot;
mod speaker;
mod spin;
mod tasks;
mod tours;
mod view;
mod viewport;
mod wire;
mod worker;

use crate::engine::Question;
use crate::state::{Change, Renderer, State};
use desk::Failure;
use js_sys::{Array, Error, Function, JSON, Object, Promise};
use lab::Lab;
use request::{Origin, Request};
use showing::Showing;
use std::rc::Rc;
use tasks::until;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;
use web_sys::{File, HtmlElement, ShadowRoot};

#[wasm_bindgen]
pub fn styles() -> String {
    [
        include_str!("../../www/theme.css"),
        include_str!("../../www/layout.css"),
        include_str!("../../www/stage.css"),
        include_str!("../../www/panel.css"),
        include_str!("../../www/formulas.css"),
        include_str!("../../www/structures.css"),
        include_str!("../../www/dialogs.css"),
        include_str!("../../www/hosts.css"),
    ]
    .concat()
}

#[wasm_bindgen]
pub struct Core(Rc<Lab>);

#[wasm_bindgen]
impl Core {
    /// `home` is the address of the page that shared links open, and `spawn` starts a worker.
    #[wasm_bindgen(constructor)]
    pub fn new(host: HtmlElement, root: ShadowRoot, home: String, spawn: Function) -> Result<Core, JsValue> {
        Lab::new(host, root, home, spawn).map(Core)
    }

    /// Draws the first frame. `before` is the [`Core::belongings`] of an element that comes back, or undefined.
    pub fn start(&self, before: JsValue) -> Promise {
        let lab = self.0.clone();
        settle(tasks::start(async move {
            let mut opening = lab.opening();
            if !before.is_undefined() {
                opening.change = belongings::restore(&lab, &before).await;
            } else if let Some(saved) = belongings::in_page().filter(|_| lab.is_page) {
                let saved = belongings::restore(&lab, &saved).await;
                opening.change = address::read().unwrap_or(saved);
            }
            let opened = lab.submit(opening);
            belongings::resume(&lab, &before);
            opened.await?;
            until(|| lab.is_laid_out.get() || lab.is_closed.get()).await;
            messages::tell_state(&lab, "ready", &lab.state().to_string());
            messages::tell_height(&lab);
            speaker::greet(&lab);
            Ok(())
        }))
    }

    /// Whether it has its first state.
    #[wasm_bindgen(js_name = hasBegun)]
    pub fn has_begun(&self) -> bool {
        self.0.model.borrow().serial > 0
    }

    pub fn belongings(&self) -> JsValue {
        belongings::of(&self.0)
    }

    #[wasm_bindgen(js_name = attributesChanged)]
    pub fn attributes_changed(&self, names: Vec<String>) {
        if let Some(request) = Request::of_attributes(&self.0.host, &names) {
            self.0.ask(request);
        }
    }

    pub fn state(&self) -> String {
        self.0.model.borrow().state.to_string()
    }

    pub fn set(&self, keys: JsValue) -> Result<Promise, Error> {
        Ok(settle(self.0.submit(Request::new(change_of(&keys)?, Origin::Script))))
    }

    #[wasm_bindgen(js_name = stepCount)]
    pub fn step_count(&self) -> f64 {
        let model = self.0.model.borrow();
        let known = model.showing.sides[0].count.filter(|_| model.showing.is_of(&model.state, &self.0.desk));
        known.unwrap_or_else(|| self.number_now(&model.state, &Question::Count)) as f64
    }

    pub fn stats(&self) -> Result<JsValue, JsValue> {
        let Showing { frame, ms, .. } = &self.0.model.borrow().showing;
        let mut stats = frame.stats(*ms);
        if frame.first.drawn.renderer == Renderer::WebGl2 {
            stats["fragments"] = self.number_now(&frame.first.state, &Question::Fragments).into();
        }
        JSON::parse(&stats.to_string())
    }

    /// A getter cannot wait for a worker, so this takes as long as it takes.
    fn number_now(&self, state: &State, question: &Question) -> u64 {
        self.0.desk.engine.borrow_mut().answer(state, question).into()
    }

    pub fn pixels(&self) -> Promise {
        let lab = self.0.clone();
        self.promise(async move {
            lab.drawn().await?;
            browser::image_data(&*lab.frame_buffer().await?).await.map_err(|_| String::from(Failure))
        })
    }

    pub fn inspect(&self, x: f64, y: f64) -> Promise {
        let lab = self.0.clone();
        self.promise(async move {
            if !(x.is_finite() && y.is_finite()) {
                return Err("inspect takes two numbers, the pixel's x and y.".into());
            }
            lab.drawn().await?;
            let picture = lab.model.borrow().frame().first.clone();
            let pixel = picture.pixel(x.floor() as i64, y.floor() as i64)?;
            let (fragments, _): (Vec<_>, _) = lab.desk.ask(&picture.state, Question::History(pixel), false).await?;
            Ok(JSON::parse(&picture.report(pixel, &fragments).to_string()).unwrap_or_default())
        })
    }

    fn promise<T: Into<JsValue> + 'static>(&self, work: impl Future<Output = Result<T, String>> + 'static) -> Promise {
        let lab = self.0.clone();
        resolve(tasks::start(async move { lab.while_open(work).await }))
    }

    pub fn load(&self, files: Vec<File>) -> Promise {
        settle(tasks::start(files::open(self.0.clone(), folders::of_files(files), None)))
    }
}

impl Drop for Core {
    fn drop(&mut self) {
        self.0.close();
    }
}

fn settle(result: impl Future<Output = Result<(), String>> + 'static) -> Promise {
    resolve(async { result.await.map(|()| JsValue::UNDEFINED) })
}

fn resolve<T: Into<JsValue>>(result: impl Future<Output = Result<T, String>> + 'static) -> Promise {
    future_to_promise(async { result.await.map(Into::into).map_err(|message| Error::new(&message).into()) })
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
