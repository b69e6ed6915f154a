//! One element: its model, and the page that shows it.

use super::address::{self, Address};
use super::browser::after;
use super::dom::Node;
use super::model::Model;
use super::paint::Painter;
use super::pointer::Pointers;
use super::request::{Ledger, Origin, Request};
use super::{events, view};
use crate::state::{Change, Renderer, State};
use glam::Vec2;
use js_sys::{Array, JSON, Reflect};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;
use web_sys::{CssStyleSheet, CustomEvent, CustomEventInit, HtmlElement, ResizeObserver, ShadowRoot};

const STYLES: [&str; 4] = [
    include_str!("../../www/theme.css"),
    include_str!("../../www/layout.css"),
    include_str!("../../www/stage.css"),
    include_str!("../../www/panel.css"),
];

/// Counting the steps runs the algorithm once more. After a frame slower than this, it waits for a quiet moment.
const QUICK_MS: f64 = 4.0;
const QUIET_MS: i32 = 150;

thread_local! {
    static LABS: RefCell<Vec<Weak<Lab>>> = const { RefCell::new(Vec::new()) };
}

pub struct Lab {
    pub host: HtmlElement,
    pub root: ShadowRoot,
    /// It is the whole page: the address, the keys and dropped files are its own.
    pub is_page: bool,
    pub model: RefCell<Model>,
    pub ledger: RefCell<Ledger>,
    pub address: RefCell<Address>,
    pub pointers: RefCell<Pointers>,
    page: Cell<Option<Node>>,
    painter: RefCell<Painter>,
    /// The page is being patched, which can itself fire events, as when a focused field is removed.
    pub patching: Cell<bool>,
}

impl Lab {
    pub fn new(host: HtmlElement, root: ShadowRoot, home: String) -> Result<Rc<Lab>, JsValue> {
        let sheet = CssStyleSheet::new()?;
        sheet.replace_sync(&STYLES.concat())?;
        Reflect::set(&root, &"adoptedStyleSheets".into(), &Array::of1(&sheet))?;
        let is_page = host.has_attribute("page");
        let lab = Rc::new(Lab {
            host,
            root,
            is_page,
            model: RefCell::new(Model::new(if is_page { address::page() } else { home })),
            ledger: RefCell::default(),
            address: RefCell::default(),
            pointers: RefCell::default(),
            page: Cell::new(None),
            painter: RefCell::default(),
            patching: Cell::new(false),
        });
        LABS.with_borrow_mut(|labs| labs.push(Rc::downgrade(&lab)));
        events::attach(&lab);
        Ok(lab)
    }

    /// What the element shows before anyone has touched it: the address's state, or else its attributes.
    pub fn opening(&self) -> Request {
        let attributes = Request::of_attributes(&self.host, &["lesson".into()]).map(|request| request.change);
        Request::new(address::read().filter(|_| self.is_page).or(attributes).unwrap_or_default(), Origin::Address)
    }

    pub fn change(self: &Rc<Lab>, change: Change, origin: Origin) {
        self.ask(Request::new(change, origin));
    }

    /// Draws a new state, and tells the address bar and the host page.
    pub fn show(self: &Rc<Lab>, state: State, request: &Request) {
        let (text, is_first) = (state.to_string(), self.model.borrow().serial == 0);
        let is_new = state != self.model.borrow().state;
        self.update(|model| {
            model.draw(state);
            (model.errors, model.notices) = (request.errors.clone(), request.notices.clone());
        });
        if is_first {
            self.watch_stage();
        }
        if self.is_page {
            address::record(self, &text, request, is_new);
        }
        if !is_first || request.origin != Origin::Address {
            let init = CustomEventInit::new();
            init.set_bubbles(true);
            init.set_composed(true);
            init.set_detail(&JSON::parse(&serde_json::json!({ "state": text }).to_string()).unwrap_or_default());
            let _ = CustomEvent::new_with_event_init_dict("rasterlab-change", &init)
                .map(|event| self.host.dispatch_event(&event));
        }
    }

    pub fn update(self: &Rc<Lab>, edit: impl FnOnce(&mut Model)) {
        edit(&mut self.model.borrow_mut());
        if self.model.borrow().serial > 0 {
            self.count_steps();
            self.patching.set(true);
            let patched = self.patch();
            self.patching.set(false);
            patched.expect("the page is made of valid elements");
        }
    }

    fn patch(&self) -> Result<(), JsValue> {
        let model = self.model.borrow();
        let mut page = view::page(&model);
        page.patch(self.page.take(), &self.root)?;
        self.page.set(Some(page));
        self.painter.borrow_mut().paint(&self.root, &model)
    }

    fn count_steps(self: &Rc<Lab>) {
        let model = self.model.borrow();
        if model.ms < -QUICK_MS {
            model.active().timeline.count();
        } else if model.active().timeline.known_count().is_none() {
            let (lab, serial) = (self.clone(), model.serial);
            after(QUIET_MS, move || {
                if lab.model.borrow().serial == serial {
                    lab.update(|model| _ = model.active().timeline.count());
                }
            });
        }
    }

    pub fn find(&self, selector: &str) -> Option<HtmlElement> {
        Some(self.root.query_selector(selector).ok()??.unchecked_into())
    }

    /// Keeps the model's room at the size that the style sheet gives the stage.
    fn watch_stage(self: &Rc<Lab>) {
        let (lab, Some(stage)) = (self.clone(), self.find(".stage")) else { return };
        let measured = stage.clone();
        let measure = move || {
            let room = Vec2::new(measured.client_width() as f32, measured.client_height() as f32);
            lab.update(|model| model.room = room);
        };
        measure();
        if let Ok(observer) = ResizeObserver::new(Closure::<dyn Fn()>::new(measure).into_js_value().unchecked_ref()) {
            observer.observe(&stage);
        }
    }
}

/// For when the GPU has gone, or come back.
pub fn redraw_gpu_pictures() {
    for lab in LABS.with_borrow(Vec::clone).iter().filter_map(Weak::upgrade) {
        if (0..2).any(|side| lab.model.borrow().picture(side).settings.renderer == Renderer::WebGl2) {
            lab.update(|model| model.draw(model.state.clone()));
        }
    }
}
