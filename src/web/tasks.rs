//! Futures on the browser's one thread: starting them, waiting, and leaving the page time to answer its user.

use super::browser::{listen, now, window};
use super::printing;
use futures_lite::future::or;
use js_sys::Promise;
use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Event, MessageChannel};

/// Once a task of the browser's has run this long, more work waits for the next one.
const BREATH_MS: f64 = 40.0;

/// Much memory is copied this many bytes at a time, with a [`breathe`] before each.
pub const PIECE: usize = 1 << 22;

thread_local! {
    static WAITING: RefCell<Vec<Waker>> = const { RefCell::new(Vec::new()) };
    static TASK_BEGAN: Cell<Option<f64>> = const { Cell::new(None) };
    /// A message on it arrives in a later task. A timer would too, but browsers delay those.
    static TASK_ENDS: MessageChannel = {
        let channel = MessageChannel::new().expect("every browser with wasm has message channels");
        listen(&channel.port2(), "message", |_: Event| {
            TASK_BEGAN.set(None);
            notify();
        });
        channel.port2().start();
        channel
    };
}

/// Runs `future` as far as it goes without waiting, and the rest later. It goes on if the result is not awaited.
pub fn start<T: 'static, F: Future<Output = T> + 'static>(future: F) -> impl Future<Output = T> + use<T, F> {
    let result = Rc::new(RefCell::new(None));
    let slot = result.clone();
    let mut task = Box::pin(async move {
        *slot.borrow_mut() = Some(future.await);
        notify();
    });
    if task.as_mut().poll(&mut Context::from_waker(Waker::noop())).is_pending() {
        spawn_local(task);
    }
    when(move || result.take())
}

/// [`start`], for those who do not wait.
pub fn launch(future: impl Future<Output: 'static> + 'static) {
    drop(start(future));
}

/// Waits until `find` finds something. It looks again after each [`notify`].
pub fn when<T>(mut find: impl FnMut() -> Option<T>) -> impl Future<Output = T> {
    poll_fn(move |context| match find() {
        Some(found) => Poll::Ready(found),
        None => {
            WAITING.with_borrow_mut(|waiting| {
                if !waiting.iter().any(|waker| waker.will_wake(context.waker())) {
                    waiting.push(context.waker().clone());
                }
            });
            Poll::Pending
        }
    })
}

pub fn until(holds: impl Fn() -> bool) -> impl Future<Output = ()> {
    when(move || holds().then_some(()))
}

/// The result of `work`, unless it `is_over` first. The work is then dropped, which ends all that it has begun.
pub async fn unless<T>(is_over: impl Fn() -> bool, work: impl Future<Output = T>) -> Option<T> {
    or(when(|| is_over().then_some(None)), async { Some(work.await) }).await
}

/// Something that a future may be waiting for has changed.
pub fn notify() {
    WAITING.take().into_iter().for_each(Waker::wake);
}

/// Before a piece of work. It returns at once, unless the present task has done enough.
pub async fn breathe() {
    until(|| printing::is_due() || TASK_BEGAN.get().is_none_or(|began| now() - began < BREATH_MS)).await;
    if TASK_BEGAN.get().is_none() {
        TASK_BEGAN.set(Some(now()));
        let _ = TASK_ENDS.with(|channel| channel.port1().post_message(&JsValue::NULL));
    }
}

pub async fn sleep(ms: i32) {
    let timer = &mut |wake, _| _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(&wake, ms);
    let _ = JsFuture::from(Promise::new(timer)).await;
}

pub async fn next_frame() {
    let _ = JsFuture::from(Promise::new(&mut |wake, _| _ = window().request_animation_frame(&wake))).await;
}
