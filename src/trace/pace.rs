//! How a long run is watched and stopped, though its algorithm is a plain loop.
//!
//! A step that begins a pixel, a span or a polygon is a [`tick`]. A host that cares has set a watcher, which hears
//! from the run about every millisecond, and may look at a clock or report progress. Once it breaks, every later check
//! breaks too, so the run unwinds with nonsense that is thrown away.

use super::Flow;
use crate::parcel::{self, Literal};
use serde::{Deserialize, Serialize};
use std::cell::{Cell, RefCell};

const TICKS_PER_CHECK: u32 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    #[serde(deserialize_with = "parcel::literals")]
    pub doing: Literal,
    /// An estimate, from 0 to 1, if there is one.
    pub done: Option<f32>,
}

type Watcher = Box<dyn FnMut(Progress) -> Flow>;

thread_local! {
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
    static STOPPED: Cell<bool> = const { Cell::new(false) };
    static DOING: Cell<Literal> = const { Cell::new("") };
    static TICKS_TO_CHECK: Cell<u32> = const { Cell::new(0) };
    static REACHED: Cell<Option<f32>> = const { Cell::new(None) };
    /// Of the present run: those that have gone by, and those that are expected in all.
    static TICKS: Cell<[f64; 2]> = const { Cell::new([0.0; 2]) };
}

/// The result of `work`, unless `watcher` stopped it.
pub fn watched<T>(watcher: impl FnMut(Progress) -> Flow + 'static, work: impl FnOnce() -> T) -> Option<T> {
    WATCHER.set(Some(Box::new(watcher)));
    let result = work();
    WATCHER.set(None);
    (!STOPPED.replace(false)).then_some(result)
}

/// For work that waits now and then, and is alone on its thread. `watcher` must not stop it.
pub async fn reported<T>(watcher: impl FnMut(Progress) -> Flow + 'static, work: impl Future<Output = T>) -> T {
    WATCHER.set(Some(Box::new(watcher)));
    let result = work.await;
    WATCHER.set(None);
    result
}

/// Names the work that follows, for the progress bar.
pub fn begin(doing: Literal) {
    DOING.set(doing);
    expect(0.0);
}

/// The same for a part of some other work, which gets its name back when the result is dropped.
pub fn doing(doing: Literal) -> impl Drop {
    struct Outer(Literal);
    impl Drop for Outer {
        fn drop(&mut self) {
            begin(self.0);
        }
    }
    let outer = Outer(DOING.get());
    begin(doing);
    outer
}

/// About this many ticks will follow.
pub fn expect(ticks: f64) {
    TICKS.set([0.0, ticks]);
    REACHED.set(None);
}

/// For an algorithm that knows better than the ticks how far it has come.
pub fn reached(done: usize, all: usize) {
    REACHED.set(Some(done as f32 / all.max(1) as f32));
}

#[inline(always)]
pub fn tick() -> Flow {
    match TICKS_TO_CHECK.get() {
        0 => check_ticks(),
        left => {
            TICKS_TO_CHECK.set(left - 1);
            Flow::Continue(())
        }
    }
}

#[cold]
#[inline(never)]
fn check_ticks() -> Flow {
    let [gone, expected] = TICKS.get();
    TICKS.set([gone + f64::from(TICKS_PER_CHECK), expected]);
    check(REACHED.get().or((expected > 0.0).then(|| (gone / expected).min(1.0) as f32)))?;
    TICKS_TO_CHECK.set(TICKS_PER_CHECK - 1);
    Flow::Continue(())
}

/// For loops that have no steps.
#[inline(never)]
pub fn check(done: Option<f32>) -> Flow {
    let progress = Progress { doing: DOING.get(), done };
    if stopped() || WATCHER.with_borrow_mut(|watcher| watcher.as_mut().is_some_and(|watch| watch(progress).is_break()))
    {
        STOPPED.set(true);
        TICKS_TO_CHECK.set(0);
        return Flow::Break(());
    }
    Flow::Continue(())
}

/// For turn `i` of a quick loop.
#[inline(always)]
pub fn check_every(turns: usize, i: usize) -> Flow {
    if i % turns == turns - 1 { check(None) } else { Flow::Continue(()) }
}

/// These items, up to the one at which the run is stopped.
pub fn ticking<T>(items: impl ExactSizeIterator<Item = T>) -> impl Iterator<Item = T> {
    expect(items.len() as f64);
    items.take_while(|_| tick().is_continue())
}

/// What is being worked out now is incomplete, and must not be kept.
pub fn stopped() -> bool {
    STOPPED.get()
}
