//! Where an element's questions are answered: on the page if that is quick, and otherwise in a worker.
//!
//! How long an algorithm takes is hard to foresee, so it is simply tried, and stopped if it overstays.

use super::blobs::{Fetched, Opening};
use super::browser::now;
use super::gpu;
use super::printing;
use super::tasks::{breathe, launch, sleep};
use super::wire::{Errand, Reply};
use super::worker::Worker;
use crate::engine::{Answer, Engine, Question};
use crate::import::{Asset, Name, Opened, Role};
use crate::state::State;
use crate::trace::Flow;
use crate::trace::pace::{self, Progress};
use js_sys::Function;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use web_sys::Blob;

/// The page's patience, and how far that stretches for a run that will be done by then. With what a task may have done
/// before, it stays under 200 ms.
pub const QUICK_MS: f64 = 80.0;
const STRETCH: f64 = 1.75;

/// A worker that has had nothing to do for this long is ended, and gives back its memory.
const IDLE_MS: i32 = 10_000;

const NO_MEMORY: &str = "it needs more memory than this browser gives a page";

pub struct Desk {
    pub engine: RefCell<Engine>,
    spawn: Function,
    /// With the time since when it has been idle.
    idle: RefCell<Option<(Worker, f64)>>,
    /// A frame, or a worker's copy of a file, is out of date once another file has been dropped under that name.
    pub files_replaced: Cell<u64>,
    /// The latest that a worker has told of the work that it is still at.
    pub progress: Cell<Option<Progress>>,
}

/// However a worker's errand ends, its progress goes with it.
struct Reports<'a>(&'a Cell<Option<Progress>>);

impl Drop for Reports<'_> {
    fn drop(&mut self) {
        self.0.set(None);
    }
}

/// The worker has failed.
pub struct Failure;

impl From<Failure> for String {
    fn from(_: Failure) -> String {
        format!("That cannot be drawn: {NO_MEMORY}.")
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        self.engine.take();
        gpu::tidy();
    }
}

impl Desk {
    pub fn new(spawn: Function) -> Desk {
        let (engine, idle, files_replaced, progress) = Default::default();
        Desk { engine, spawn, idle, files_replaced, progress }
    }

    /// With an engine of its own.
    pub fn another(&self) -> Desk {
        Desk::new(self.spawn.clone())
    }

    /// The answer, and the milliseconds of work that it took. Dropping the future cancels the work.
    pub async fn ask<T: From<Answer>>(
        self: &Rc<Desk>,
        state: &State,
        question: Question,
        is_slow: bool,
    ) -> Result<(T, f64), Failure> {
        let (answer, ms) = self.answer(state, question, is_slow).await.ok_or(Failure)?;
        Ok((answer.into(), ms))
    }

    async fn answer(self: &Rc<Desk>, state: &State, question: Question, is_slow: bool) -> Option<(Answer, f64)> {
        let patience = if printing::is_due() { Some(printing::PATIENCE_MS) } else { (!is_slow).then_some(QUICK_MS) };
        if let Some(patience) = patience.filter(|_| Worker::is_possible())
            && let Some(answer) = self.try_here(state, &question, patience).await
        {
            return Some(answer);
        }
        let (idle, files_replaced) = (self.idle.take().map(|(worker, _)| worker), self.files_replaced.get());
        let Some(worker) = (if idle.is_some() { idle } else { Worker::start(&self.spawn).await }) else {
            breathe().await;
            return if Worker::is_possible() { None } else { self.here(state, &question, f64::INFINITY) };
        };
        let errand = |assets| Errand::Ask { state: state.clone(), question: question.clone(), assets };
        worker.send(&errand(None), &[]).await?;
        let reports = Reports(&self.progress);
        loop {
            match worker.reply().await? {
                Reply::Progress(progress) => reports.0.set(Some(progress)),
                Reply::Lacks(names) => {
                    let assets = self.engine.borrow().supply(&names);
                    worker.send(&errand(Some(assets)), &[]).await?;
                }
                Reply::Answer(answer, ms) => {
                    if files_replaced == self.files_replaced.get() {
                        self.rest(worker);
                    }
                    return Some((answer, ms));
                }
                Reply::Opened(_) => return None,
            }
        }
    }

    /// `None` if it would take more than `patience` milliseconds.
    pub async fn try_here(&self, state: &State, question: &Question, patience: f64) -> Option<(Answer, f64)> {
        if self.engine.borrow().is_huge(state, question) {
            return None;
        }
        breathe().await;
        self.here(state, question, patience)
    }

    fn here(&self, state: &State, question: &Question, patience: f64) -> Option<(Answer, f64)> {
        let start = now();
        let watcher = move |Progress { done, .. }| {
            let spent = now() - start;
            let will_make_it = done.is_some_and(|done| spent < STRETCH * patience * f64::from(done));
            if spent < patience || will_make_it { Flow::Continue(()) } else { Flow::Break(()) }
        };
        let answer = pace::watched(watcher, || self.engine.borrow_mut().answer(state, question))?;
        Some((answer, now() - start))
    }

    fn rest(self: &Rc<Desk>, worker: Worker) {
        let (desk, since) = (Rc::downgrade(self), now());
        self.idle.replace(Some((worker, since)));
        launch(async move {
            sleep(IDLE_MS).await;
            desk.upgrade().and_then(|desk| desk.idle.borrow_mut().take_if(|(_, its_since)| *its_since == since));
        });
    }

    /// A small file can hold a huge image, so files are read in a new worker. That stays a while, ready for a slow frame.
    pub async fn open(self: &Rc<Desk>, opening: Opening, files: &[Blob]) -> Result<(Opened, Fetched), String> {
        let Some(worker) = Worker::start(&self.spawn).await else {
            return if Worker::is_possible() { Err(NO_MEMORY.into()) } else { Ok(opening.run(files).await) };
        };
        worker.send(&Errand::Open(opening), files).await.ok_or(NO_MEMORY)?;
        let reports = Reports(&self.progress);
        loop {
            match worker.reply().await {
                Some(Reply::Progress(progress)) => reports.0.set(Some(progress)),
                Some(Reply::Opened(opened)) => {
                    if self.idle.borrow().is_none() {
                        self.rest(worker);
                    }
                    return Ok(*opened);
                }
                _ => return Err(NO_MEMORY.into()),
            }
        }
    }

    /// Lets go of the files that are not needed, and of a worker's and the GPU's copies of them.
    pub fn release(&self, is_needed: impl Fn(&str) -> bool) {
        if self.engine.borrow_mut().release(is_needed) {
            self.idle.take();
            gpu::tidy();
        }
    }

    pub fn keep(&self, role: Role, name: &str, asset: Asset) {
        let mut engine = self.engine.borrow_mut();
        if engine.files(role).contains(&name) {
            self.files_replaced.set(self.files_replaced.get() + 1);
            self.idle.take();
        }
        engine.keep(Name::Source(role, name.into()), asset);
    }
}
