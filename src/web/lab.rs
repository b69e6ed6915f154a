//! One element: its model, and the page that shows it.

use super::address::{self, Address};
use super::browser::{get, object, wants_less_motion};
use super::desk::Desk;
use super::dom::Node;
use super::drawing::Drawing;
use super::ledger::Ledger;
use super::messages::{self, Parent};
use super::model::Model;
use super::paint::Painter;
use super::player::Player;
use super::pointer::Pointers;
use super::request::{Origin, Request};
use super::speaker::{self, Twin};
use super::tasks::{breathe, launch, notify, unless, until};
use super::{events, player, spin, view};
use crate::state::{Change, Renderer, State};
use futures_lite::future::or;
use glam::{IVec2, Vec2};
use js_sys::{Array, Function};
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use wasm_bindgen::prelude::*;
use web_sys::{
    AbortController, CustomEvent, CustomEventInit, FocusOptions, HtmlElement, IntersectionObserver,
    IntersectionObserverEntry, ResizeObserver, ShadowRoot,
};

thread_local! {
    static LABS: RefCell<Vec<Weak<Lab>>> = const { RefCell::new(Vec::new()) };
}

pub struct Lab {
    pub host: HtmlElement,
    pub root: ShadowRoot,
    /// It is the whole page: the address, the keys and dropped files are its own.
    pub is_page: bool,
    /// The element has left its document. Its listeners, observers and tasks have ended.
    pub is_closed: Cell<bool>,
    pub listeners: AbortController,
    observers: RefCell<Vec<JsValue>>,
    pub parent: Parent,
    pub twin: Twin,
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
        let (is_page, desk) = (host.has_attribute("page"), Rc::new(Desk::new(spawn)));
        let lab = Rc::new(Lab {
            host,
            root,
            is_page,
            is_closed: Cell::new(false),
            listeners: AbortController::new()?,
            observers: RefCell::default(),
            parent: Parent::default(),
            twin: Twin::default(),
            is_in_sight: Cell::new(true),
            is_laid_out: Cell::new(false),
            is_spinning: Cell::new(false),
            pointed: Cell::new(None),
            model: RefCell::new(Model::new(desk.clone(), if is_page { address::page() } else { home }, is_page)),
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

    /// Nothing else holds a lab for long, so it goes, and with it its pictures and its worker.
    pub fn close(&self) {
        self.is_closed.set(true);
        self.listeners.abort();
        for observer in self.observers.take() {
            let _ = get(&observer, "disconnect").unchecked_into::<Function>().call0(&observer);
        }
        LABS.with_borrow_mut(|labs| labs.retain(|lab| !std::ptr::eq(lab.as_ptr(), self)));
        notify();
    }

    /// Starts a task that ends, at the latest, when the lab closes.
    pub fn spawn(self: &Rc<Lab>, task: impl AsyncFnOnce(Rc<Lab>) + 'static) {
        self.spawn_boxed(Box::pin(task(self.clone())));
    }

    /// For work that someone outside waits for, and that so cannot just be dropped when the lab closes.
    pub async fn while_open<T>(&self, work: impl Future<Output = Result<T, String>>) -> Result<T, String> {
        let result = unless(|| self.is_closed.get(), work).await;
        result.unwrap_or_else(|| Err("The element has been removed from its page.".into()))
    }

    fn spawn_boxed(self: &Rc<Lab>, task: std::pin::Pin<Box<dyn Future<Output = ()>>>) {
        let lab = self.clone();
        launch(or(until(move || lab.is_closed.get()), task));
    }

    /// What the element shows before anyone has touched it: the address's state, or else its attributes.
    pub fn opening(&self) -> Request {
        let attributes = Request::of_attributes(&self.host, &["lesson".into()]).map(|request| request.change);
        Request::new(address::read().filter(|_| self.is_page).or(attributes).unwrap_or_default(), Origin::Address)
    }

    pub fn change(self: &Rc<Lab>, change: Change, origin: Origin) {
        self.ask(Request::new(change, origin));
    }

    pub fn complain(self: &Rc<Lab>, error: String) {
        self.update(|model| model.errors = vec![error]);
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
        (model.errors, model.notices) = (request.errors.clone(), request.notices.clone());
        model.take(state);
        drop(model);
        if self.is_page {
            address::record(self, &text, request, is_new);
        }
        if is_new && request.origin != Origin::Motion {
            speaker::tell_change(self, &before);
        }
        let is_change = if is_first { request.origin != Origin::Address } else { is_new || has_new_file };
        if is_change {
            let overtaken = self.unannounced.replace(Some(text));
            overtaken.into_iter().for_each(|state| self.dispatch(&state));
        }
        self.redraw(&before, request.origin);
        // What moves by itself waits, for someone who has asked for less motion, until a control switches it on.
        let is_own_wish = request.origin == Origin::Control && request.change.0.iter().all(|(name, _)| name == "spin");
        let (s, was) = (self.state().settings(), before.settings());
        let is_arrival = before.schema != self.state().schema
            || (s.autoplay, s.range, s.view) != (was.autoplay, was.range, was.view);
        if s.spin && (is_own_wish || !wants_less_motion()) {
            spin::start(self);
        }
        if is_arrival {
            player::arrive(self, &s, was.autoplay);
        }
        if is_first {
            self.spawn(async |lab| {
                breathe().await; // Measuring makes the browser lay out the page, and load its fonts.
                lab.watch_stage();
                lab.is_laid_out.set(true);
                notify();
            });
        }
    }

    /// The host page hears of a state when it is drawn, or else when a newer one takes its place.
    pub fn announce(&self) {
        if self.is_settled() {
            self.drawing.settlings.set(self.drawing.settlings.get() + 1);
            self.unannounced.take().into_iter().for_each(|state| self.dispatch(&state));
        }
    }

    fn dispatch(&self, state: &str) {
        if self.host.has_attribute("inert") {
            return; // It is Share's preview.
        }
        messages::tell_state(self, "change", state);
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
        self.is_out_of_date.set(self.model.borrow().serial > 0 && !self.is_closed.get());
        while !self.patching.get() && self.is_out_of_date.take() {
            self.patching.set(true);
            let patched = self.patch();
            self.patching.set(false);
            patched.expect("the page is made of valid elements");
            messages::tell_height(self);
        }
    }

    pub fn repaint(self: &Rc<Lab>) {
        self.painter.take();
        self.update(|_| {});
    }

    fn patch(&self) -> Result<(), JsValue> {
        let mut page = view::page(&self.model.borrow());
        page.patch(self.page.take(), &self.root)?;
        self.page.set(Some(page));
        // In a new tab, a link of the notes should open Rasterlab and not the host page.
        for link in Array::from(&self.root.query_selector_all(".notes [href^='#']")?.into()) {
            let link: HtmlElement = link.unchecked_into();
            link.set_attribute(
                "href",
                &(self.model.borrow().home.clone() + &link.get_attribute("href").unwrap_or_default()),
            )?;
        }
        if self.is_out_of_date.get() {
            return Ok(());
        }
        self.painter.borrow_mut().paint(&self.root, &self.model.borrow())
    }

    pub fn find(&self, selector: &str) -> Option<HtmlElement> {
        Some(self.root.query_selector(selector).ok()??.unchecked_into())
    }

    /// The first that is there of these selectors, with commas between them. The host page does not scroll.
    pub fn focus(&self, selectors: &str) {
        let options = FocusOptions::new();
        options.set_prevent_scroll(!self.is_page || selectors == ".stage");
        let is_shown = |element: &HtmlElement| element.offset_width() > 0;
        let found = selectors.split(',').find_map(|selector| self.find(selector).filter(is_shown));
        let _ = found.map(|element| element.focus_with_options(&options));
    }

    fn watch_sight(self: &Rc<Lab>) {
        let lab = Rc::downgrade(self);
        let listener = Closure::<dyn Fn(Array)>::new(move |entries: Array| {
            let Some(lab) = lab.upgrade() else { return };
            lab.is_in_sight.set(entries.at(-1).unchecked_into::<IntersectionObserverEntry>().is_intersecting());
            notify();
        });
        if let Ok(observer) = IntersectionObserver::new(listener.into_js_value().unchecked_ref()) {
            observer.observe(&self.host);
            self.observers.borrow_mut().push(observer.into());
        }
    }

    /// Makes the model's room the size that the style sheet gives the stage.
    pub fn measure(self: &Rc<Lab>) {
        if let Some(stage) = self.find(".stage") {
            let room = Vec2::new(stage.client_width() as f32, stage.client_height() as f32);
            self.update(|model| model.room = room);
        }
    }

    fn watch_stage(self: &Rc<Lab>) {
        let (lab, Some(stage)) = (Rc::downgrade(self), self.find(".stage")) else { return };
        let measure = move || lab.upgrade().iter().for_each(Lab::measure);
        measure();
        if let Ok(observer) = ResizeObserver::new(Closure::<dyn Fn()>::new(measure).into_js_value().unchecked_ref()) {
            observer.observe(&stage);
            self.observers.borrow_mut().push(observer.into());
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
