//! A second instance of this module, in a worker, for what would freeze the page. Here are both of its ends.
//!
//! A worker that runs a plain loop hears no message, so the only way to cancel it is to end it. Nothing is lost with
//! it: the page keeps every asset, and a new worker asks for those that it needs.

use super::browser::now;
use super::tasks::{notify, when};
use super::wire::{self, Errand, Reply};
use crate::engine::Engine;
use crate::parcel;
use crate::trace::{Flow, pace};
use js_sys::{Array, Function};
use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Event, MessageEvent};

const PROGRESS_EVERY_MS: f64 = 80.0;

thread_local! {
    /// In a worker.
    static ENGINE: RefCell<Engine> = RefCell::default();
    /// On the page, once the first has started, or has been refused by a content security policy.
    static ALLOWED: OnceCell<bool> = const { OnceCell::new() };
}

/// A worker's whole life: `www/loader.js` hands it each message.
#[wasm_bindgen]
pub async fn serve(buffers: Array, files: Vec<Blob>) -> Result<(), JsError> {
    let reply = match wire::unpack(&buffers).await.ok_or_else(|| JsError::new("out of memory"))? {
        Errand::Open(opening) => {
            pace::begin("Looking through the files");
            Reply::Opened(Box::new(pace::reported(reporter(), opening.run(&files)).await))
        }
        Errand::Ask { state, question, assets } => ENGINE.with_borrow_mut(|engine| {
            let lacking = engine.lacks(&state);
            if assets.is_none() && !lacking.is_empty() && question.images().is_none() {
                return Reply::Lacks(lacking);
            }
            assets.into_iter().flatten().for_each(|(name, asset)| engine.keep(name, asset));
            let start = now();
            let answer = pace::watched(reporter(), || engine.answer(&state, &question));
            Reply::Answer(answer.expect("a reporter stops nothing"), now() - start)
        }),
    };
    let buffers = wire::pack(&reply).await;
    wire::post(&buffers, &buffers);
    Ok(())
}

fn reporter() -> impl FnMut(pace::Progress) -> Flow {
    let mut reported = now();
    move |progress| {
        if now() - reported > PROGRESS_EVERY_MS {
            let buffers = Array::of1(&wire::head_buffer(&parcel::pack(&Reply::Progress(progress)).0));
            wire::post(&buffers, &buffers);
            reported = now();
        }
        Flow::Continue(())
    }
}

/// The page's end. Dropping it ends the worker.
pub struct Worker {
    thread: web_sys::Worker,
    /// First "ready", and then replies. Anything else means that it has failed.
    inbox: Rc<RefCell<VecDeque<JsValue>>>,
    _listener: Closure<dyn Fn(Event)>,
}

impl Worker {
    pub fn is_possible() -> bool {
        ALLOWED.with(|allowed| allowed.get() != Some(&false))
    }

    /// `spawn` is `startWorker` in `www/loader.js`.
    pub async fn start(spawn: &Function) -> Option<Worker> {
        let worker = Some(spawn).filter(|_| Worker::is_possible()).and_then(|spawn| spawn.call0(&JsValue::NULL).ok());
        let worker = worker.map(|thread| Worker::listening_to(thread.unchecked_into()));
        let is_ready = match &worker {
            Some(worker) => worker.message().await == "ready",
            None => false,
        };
        ALLOWED.with(|allowed| _ = allowed.set(is_ready));
        worker.filter(|_| is_ready)
    }

    fn listening_to(thread: web_sys::Worker) -> Worker {
        let inbox: Rc<RefCell<VecDeque<JsValue>>> = Rc::default();
        let heard = inbox.clone();
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            heard.borrow_mut().push_back(event.dyn_ref::<MessageEvent>().map(MessageEvent::data).unwrap_or_default());
            notify();
        });
        thread.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        thread.set_onerror(Some(listener.as_ref().unchecked_ref()));
        Worker { thread, inbox, _listener: listener }
    }

    async fn message(&self) -> JsValue {
        when(|| self.inbox.borrow_mut().pop_front()).await
    }

    pub async fn send(&self, errand: &Errand, files: &[Blob]) -> Option<()> {
        let buffers = wire::pack(errand).await;
        self.thread.post_message_with_transfer(&Array::of2(&buffers, &Array::from_iter(files)), &buffers).ok()
    }

    /// `None` if it has failed, which it does when it runs out of memory.
    pub async fn reply(&self) -> Option<Reply> {
        wire::unpack(self.message().await.dyn_ref()?).await
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.thread.set_onmessage(None);
        self.thread.set_onerror(None);
        self.thread.terminate();
    }
}
