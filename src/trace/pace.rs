//! How a long run is watched and stopped, though its algorithm is a plain loop.
//!
//! Loops call [`check`] about every millisecond. A host that cares has set a watcher, which may look at a clock or
//! report progress. Once it breaks, every later check breaks too, so the run unwinds with nonsense that is thrown away.

use super::Flow;
use std::cell::{Cell, RefCell};

/// It is told the fraction that is done, where the loop knows it.
type Watcher = Box<dyn FnMut(Option<f32>) -> Flow>;

thread_local! {
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
    static STOPPED: Cell<bool> = const { Cell::new(false) };
}

/// The result of `work`, unless `watcher` stopped it.
pub fn watched<T>(watcher: impl FnMut(Option<f32>) -> Flow + 'static, work: impl FnOnce() -> T) -> Option<T> {
    WATCHER.set(Some(Box::new(watcher)));
    let result = work();
    WATCHER.set(None);
    (!STOPPED.replace(false)).then_some(result)
}

#[inline(never)]
pub fn check(done: Option<f32>) -> Flow {
    if !stopped() {
        STOPPED.set(WATCHER.with_borrow_mut(|watcher| watcher.as_mut().is_some_and(|watch| watch(done).is_break())));
    }
    if stopped() { Flow::Break(()) } else { Flow::Continue(()) }
}

/// For turn `i` of a quick loop.
#[inline(always)]
pub fn check_every(turns: usize, i: usize) -> Flow {
    if i % turns == turns - 1 { check(None) } else { Flow::Continue(()) }
}

/// What is being worked out now is incomplete, and must not be kept.
pub fn stopped() -> bool {
    STOPPED.get()
}
