//! One element: its model, and the page that shows it.

use super::address::{self, Address};
use super::browser::object;
use super::desk::Desk;
use super::dom::Node;
use super::drawing::Drawing;
use super::model::Model;
use super::paint::Painter;
use super::player::Player;
use super::pointer::Pointers;
use super::request::{Ledger, Origin, Request};
use super::tasks::{breathe, launch, notify};
use super::{events, spin, view};
use crate::state::{Change, Renderer, State};
use glam::{IVec2, Vec2};
use js_sys::{Array, Function, Reflect};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;
use web_sys::{
    CssStyleSheet, CustomEvent, CustomEventInit, HtmlElement, IntersectionObserver, IntersectionObserverEntry,
    ResizeObserver, ShadowRoot,
};

const STYLES: [&str; 6] = [
    include_str!("../../www/theme.css"),
    include_str!("../../www/layout.css"),
    include_str!("../../www/stage.css"),
    include_str!("../../www/panel.css"),
    include_str!("../../www/formulas.css"),
    include_str!("../../www/structures.css"),
];

thread_local! {
    static LABS: RefCell<Vec<Weak<Lab>>> = const { RefCell::new(Vec::new()) };
}

pub struct Lab {
    pub host: HtmlElement,
    pub root: ShadowRoot,
    /// It is the whole page: the address, the keys and dropped files are its own.
    pub is_page: bool,
    pub is_in_sight: Cell<bool>,
    pub is_laid_out: Cell<bool>,
    pub is_spinning: Cell<bool>,
    /// The pixel under the pointer, if it is to be explained.
    pub pointed: Cell<Option<IVec2>>,
    pub model: RefCell<Model>,
    pub desk: Rc<Desk>,
    pub drawing: Drawing,
    pub player: Player,
    /// A state that the host page has not heard of yet.
    unannounced: Cell<Option<String>>,
    pub ledger: RefCell<Ledger>,
    pub address: RefCell<Address>,
    pub pointers: RefCell<Pointers>,
    page: Cell<Option<Node>>,
    painter: RefCell<Painter>,
    /// The page is being patched, which can itself fire events, as when a focused field is removed.
    pub patching: Cell<bool>,
    is_out_of_date: Cell<bool>,
}

impl Lab {
    pub fn new(host: HtmlElement, root: ShadowRoot, home: String, spawn: Function) -> Result<Rc<Lab>, JsValue> {
        launch(breathe());
        let sheet = CssStyleSheet::new()?;
        sheet.replace_sync(&STYLES.concat())?;
        Reflect::set(&root, &"adoptedStyleSheets".into(), &Array::of1(&sheet))?;
        let (is_page, desk) = (host.has_attribute("page"), Rc::new(Desk::new(spawn)));
        let lab = Rc::new(Lab {
            host,
            root,
            is_page,
            is_in_sight: Cell::new(true),
            is_laid_out: Cell::new(false),
            is_spinning: Cell::new(false),
            pointed: Cell::new(None),
            model: RefCell::new(Model::new(desk.clone(), if is_page { address::page() } else { home })),
            desk,
            drawing: Drawing::default(),
            player: Player::default(),
            unannounced: Cell::new(None),
            ledger: RefCell::default(),
            address: RefCell::default(),
            pointers: RefCell::default(),
            page: Cell::new(None),
            painter: RefCell::default(),
            patching: Cell::new(false),
            is_out_of_date: Cell::new(false),
        });
        LABS.with_borrow_mut(|labs| labs.push(Rc::downgrade(&lab)));
        events::attach(&lab);
        lab.watch_sight();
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

    pub fn state(&self) -> State {
        self.model.borrow().state.clone()
    }

    /// Takes a new state, tells the address bar, and has it drawn.
    pub fn show(self: &Rc<Lab>, state: State, request: &Request) {
        let (text, before, is_first) = (state.to_string(), self.state(), self.model.borrow().serial == 0);
        let is_new = state != before;
        let has_new_file = self.model.borrow().showing.files_replaced != self.desk.files_replaced.get();
        let mut model = self.model.borrow_mut();
        (model.state, model.errors, model.notices) = (state, request.errors.clone(), request.notices.clone());
        model.sharing = model.sharing.map(|_| false);
        drop(model);
        if self.is_page {
            address::record(self, &text, request, is_new);
        }
        let is_change = if is_first { request.origin != Origin::Address } else { is_new || has_new_file };
        if is_change {
            let overtaken = self.unannounced.replace(Some(text));
            overtaken.into_iter().for_each(|state| self.dispatch(&state));
        }
        self.redraw(&before, request.origin);
        spin::start(self);
        if is_first {
            let lab = self.clone();
            launch(async move {
                breathe().await; // Measuring makes the browser lay out the page, and load its fonts.
                lab.watch_stage();
                lab.is_laid_out.set(true);
            });
        }
    }

    /// The host page hears of a state when it is drawn, or else when a newer one takes its place.
    pub fn announce(&self) {
        if self.is_settled() {
            self.unannounced.take().into_iter().for_each(|state| self.dispatch(&state));
        }
    }

    fn dispatch(&self, state: &str) {
        let init = CustomEventInit::new();
        init.set_bubbles(true);
        init.set_composed(true);
        init.set_detail(&object("state", state));
        let event = CustomEvent::new_with_event_init_dict("rasterlab-change", &init);
        let _ = event.map(|event| self.host.dispatch_event(&event));
    }

    pub fn update(self: &Rc<Lab>, edit: impl FnOnce(&mut Model)) {
        edit(&mut self.model.borrow_mut());
        notify();
        // A patch can move the focus, and a host page that hears of that can ask for another change.
        self.is_out_of_date.set(self.model.borrow().serial > 0);
        while !self.patching.get() && self.is_out_of_date.take() {
            self.patching.set(true);
            let patched = self.patch();
            self.patching.set(false);
            patched.expect("the page is made of valid elements");
        }
    }

    fn patch(&self) -> Result<(), JsValue> {
        let mut page = view::page(&self.model.borrow());
        page.patch(self.page.take(), &self.root)?;
        self.page.set(Some(page));
        if self.is_out_of_date.get() {
            return Ok(());
        }
        self.painter.borrow_mut().paint(&self.root, &self.model.borrow())
    }

    pub fn find(&self, selector: &str) -> Option<HtmlElement> {
        Some(self.root.query_selector(selector).ok()??.unchecked_into())
    }

    fn watch_sight(self: &Rc<Lab>) {
        let lab = self.clone();
        let listener = Closure::<dyn Fn(Array)>::new(move |entries: Array| {
            lab.is_in_sight.set(entries.at(-1).unchecked_into::<IntersectionObserverEntry>().is_intersecting());
            notify();
        });
        if let Ok(observer) = IntersectionObserver::new(listener.into_js_value().unchecked_ref()) {
            observer.observe(&self.host);
        }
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
        if (0..2).any(|side| lab.model.borrow().asked(side).renderer == Renderer::WebGl2) {
            lab.restart();
        }
    }
}
