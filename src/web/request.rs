//! A change of state that someone has asked for, and its way to the screen, which may lead past a download.

use super::lab::Lab;
use super::ledger::key_name;
use super::showing::same_frame;
use super::tasks::{launch, sleep, start};
use super::{files, tours};
use crate::engine::file_name;
use crate::import::Role;
use crate::lesson;
use crate::state::{Change, Group, KEYS, Key, State, VERSUS};
use futures_lite::future::{or, pending};
use std::rc::Rc;
use web_sys::HtmlElement;

/// A page that has nothing to show waits this long for its tour, and then shows something else meanwhile.
const BLANK_MS: i32 = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// A call of `set`. It happens whole or not at all. The others show their errors, and draw the rest.
    Script,
    Control,
    /// Files that have been read. If they change the lesson, others that came with them are still read.
    Drop,
    /// One of a run of small changes, which share an entry in the browser's history.
    Gesture,
    /// A gesture that moves the scene, and would rather have its frames soon than sharp.
    Drag,
    /// A gesture that nobody makes: the slow orbit, or autoplay.
    Motion,
    /// A link within the page. It starts from the lesson's defaults.
    Link,
    /// The address bar, or the element's first attributes. It starts from nothing.
    Address,
}

impl Origin {
    pub fn is_gesture(self) -> bool {
        [Origin::Gesture, Origin::Drag, Origin::Motion].contains(&self)
    }
}

pub struct Request {
    pub change: Change,
    pub origin: Origin,
    /// Known already, and to be shown with its own.
    pub errors: Vec<String>,
    pub notices: Vec<String>,
    /// Its number in the ledger, or 0 until it has one.
    pub serial: u64,
}

impl Request {
    pub fn new(change: Change, origin: Origin) -> Request {
        Request { change, origin, errors: Vec::new(), notices: Vec::new(), serial: 0 }
    }

    /// For those of `names` that are keys. A new lesson starts afresh, so it needs all the attributes again.
    pub fn of_attributes(host: &HtmlElement, names: &[String]) -> Option<Request> {
        let all: Vec<String> = host.get_attribute_names().iter().filter_map(|name| name.as_string()).collect();
        let again = if names.iter().any(|name| name == "lesson") { &all[..] } else { &[] };
        let names = names.iter().filter(|name| !again.contains(name)).chain(again).filter(|name| is_meant_as_key(name));
        let pairs: Vec<_> = names.map(|name| (name.clone(), host.get_attribute(name))).collect();
        (!pairs.is_empty()).then(|| Request::new(Change(pairs), Origin::Control))
    }

    /// Takes out the keys that name these files.
    fn take(&mut self, files: &[(Role, String)]) -> Change {
        Change(self.change.0.extract_if(.., |pair| names_one(pair, files)).collect())
    }

    /// Only its lesson, and its keys for the page around a tour.
    fn surroundings(&self) -> Request {
        let is_kept = |name: &str| match name {
            "tour" | "view" => false,
            _ => name == "lesson" || Key::named(name).is_some_and(|key| key.group == Group::Host),
        };
        let pairs = self.change.0.iter().filter(|(name, _)| is_kept(&key_name(name)));
        Request { serial: self.serial, ..Request::new(Change(pairs.cloned().collect()), self.origin) }
    }
}

fn role_of(name: &str) -> Option<Role> {
    Key::named(key_name(name).trim_start_matches(VERSUS))?.kind.role()
}

fn names_one((name, value): &(String, Option<String>), files: &[(Role, String)]) -> bool {
    files.iter().any(|(role, file)| role_of(name) == Some(*role) && value.as_deref().map(str::trim) == Some(file))
}

/// An element has other attributes too. One that is a letter away from a key is a slip, and gets its message.
fn is_meant_as_key(name: &str) -> bool {
    let is_near = |key: &str| name.len() > 4 && strsim::damerau_levenshtein(key, name) <= 1;
    name.starts_with(VERSUS)
        || Key::named(name).is_some()
        || is_near("lesson")
        || KEYS.iter().any(|key| is_near(key.name))
}

impl Lab {
    /// [`Lab::submit`], for those who do not wait.
    pub fn ask(self: &Rc<Lab>, request: Request) {
        launch(self.submit(request));
    }

    /// Changes the state before it returns, unless a file must be fetched first. The future ends when it is drawn.
    pub fn submit(self: &Rc<Lab>, mut request: Request) -> impl Future<Output = Result<(), String>> + use<> {
        if request.serial == 0 {
            request.serial = self.ledger.borrow_mut().next();
        }
        if [Origin::Link, Origin::Address].contains(&request.origin) {
            self.ledger.borrow_mut().restart(request.serial);
        }
        let (lab, serial, is_script) = (self.clone(), request.serial, request.origin == Origin::Script);
        start(async move {
            let outcome = match lab.fetch_tour(&mut request).await {
                Ok(true) => lab.carry_out(request).await,
                ended => ended.map(drop),
            };
            lab.ledger.borrow_mut().waiting.remove(&serial);
            outcome?;
            lab.drawn().await.or_else(|error| if is_script { Err(error) } else { Ok(()) })
        })
    }

    /// Puts a tour in the place of its address, and says whether the request is still wanted.
    async fn fetch_tour(self: &Rc<Lab>, request: &mut Request) -> Result<bool, String> {
        let (Some(url), serial) = (request.change.tour_file().cloned(), request.serial) else { return Ok(true) };
        self.ledger.borrow_mut().set("tour", serial);
        self.ledger.borrow_mut().waiting.insert(serial, request.change.clone());
        let meanwhile = async {
            sleep(BLANK_MS).await;
            if self.model.borrow().serial == 0 {
                let _ = self.attempt(&mut request.surroundings());
            }
            pending().await
        };
        let is_over = || self.ledger.borrow().is_overtaken("tour", serial);
        match files::loading(self, file_name(&url), is_over, or(tours::of_url(&url), meanwhile)).await {
            None => return Ok(false),
            Some(Ok(packed)) => request.change.tour_file().into_iter().for_each(|file| file.clone_from(&packed)),
            Some(Err(error)) if request.origin == Origin::Script => return Err(error),
            Some(Err(error)) => {
                request.change.0.retain(|(name, _)| key_name(name) != "tour");
                request.errors.push(error);
            }
        }
        if request.origin == Origin::Address && self.ledger.borrow().latest > serial {
            request.origin = Origin::Link; // It keeps a layout or a theme that was chosen meanwhile.
        }
        Ok(true)
    }

    async fn carry_out(self: &Rc<Lab>, mut request: Request) -> Result<(), String> {
        // A drop's other keys were worked out just now, to suit its files.
        let may_be_old = |name: &str| request.origin != Origin::Drop || role_of(name).is_some();
        let is_old = |name: &str| may_be_old(name) && self.ledger.borrow().is_overtaken(name, request.serial);
        request.change.0.retain(|(name, _)| !is_old(name));
        let first = self.attempt(&mut request);
        if let (Ok(missing @ [_, ..]), false) = (first.as_deref(), request.origin == Origin::Script) {
            let later = request.take(missing);
            let _ = self.attempt(&mut request);
            request.change = later;
            request.origin = Origin::Gesture;
            self.address.borrow_mut().continue_with(&request.change);
        }
        let missing = first?;
        if missing.is_empty() { Ok(()) } else { self.fetch_and_finish(request, missing).await }
    }

    async fn fetch_and_finish(
        self: &Rc<Lab>,
        mut request: Request,
        missing: Vec<(Role, String)>,
    ) -> Result<(), String> {
        let (serial, mut has_failed) = (request.serial, false);
        for (name, _) in request.change.0.iter().filter(|pair| names_one(pair, &missing)) {
            self.ledger.borrow_mut().set(name, serial);
        }
        self.ledger.borrow_mut().waiting.insert(serial, request.change.clone());
        for file in missing {
            if let Err(error) = files::fetch(self, file.0, &file.1).await {
                if request.origin == Origin::Script {
                    return Err(error);
                }
                request.take(&[file]);
                request.errors.push(error);
                has_failed = true;
            }
        }
        // What was asked for during the download wins.
        request.change = self.ledger.borrow().standing(&request.change, serial);
        if !request.change.0.is_empty() {
            self.attempt(&mut request)?;
        } else if has_failed {
            self.update(|model| model.errors = request.errors);
        }
        Ok(())
    }

    /// Makes the change and draws it, or returns the files that it needs first.
    fn attempt(self: &Rc<Lab>, request: &mut Request) -> Result<Vec<(Role, String)>, String> {
        if self.is_closed.get() {
            return Ok(Vec::new());
        }
        let now = self.state();
        let base = match request.origin {
            Origin::Address => lesson::start(),
            Origin::Link => now.restart(now.schema),
            _ => now.clone(),
        };
        let outcome = lesson::change(&base, &request.change);
        if request.origin == Origin::Script && !outcome.errors.is_empty() {
            return Err(outcome.errors.join("\n"));
        }
        let missing = self.desk.engine.borrow().missing(&outcome.state);
        if !missing.is_empty() {
            // A tour's view may have named them. Spelled out, they can be taken from the change if they fail.
            if request.change.0.iter().any(|(name, _)| ["tour", "view"].contains(&&*key_name(name))) {
                let own = Change::parse(&outcome.state.to_string());
                let all = KEYS.iter().flat_map(|key| {
                    [key.name.into(), format!("{VERSUS}{}", key.name)]
                        .into_iter()
                        .take(1 + usize::from(key.group.draws()))
                });
                request.change = Change(all.map(|name| (name, None)).chain(own.0).collect());
                request.errors.extend(outcome.errors);
            }
            return Ok(missing);
        }

        self.enter(request, &now, &outcome.state, base != now);
        request.errors.extend(outcome.errors);
        request.notices.extend(outcome.notices);
        self.show(outcome.state, request);
        Ok(Vec::new())
    }

    /// Tells the ledger what a request overtakes, as it takes the state from `now` to `next`.
    fn enter(&self, request: &Request, now: &State, next: &State, is_afresh: bool) {
        let (mut ledger, mut model) = (self.ledger.borrow_mut(), self.model.borrow_mut());
        let (s, was, names) = (next.settings(), now.settings(), request.change.0.iter().map(|(name, _)| name));
        let opens_tour = s.tour.is_some() && s.tour != was.tour && names.clone().all(|it| key_name(it) != "lesson");
        // A tour that is on its way would replace any picture, so a new one overtakes it, unless it came by itself.
        let is_animation =
            request.origin == Origin::Motion || (request.origin == Origin::Gesture && model.playing.is_some());
        if !is_animation && !same_frame(now, next) {
            ledger.set("tour", request.serial);
        }
        if is_afresh || next.schema.id != now.schema.id || s.view != was.view || opens_tour {
            model.playing = None;
            if request.origin != Origin::Drop {
                ledger.restart(request.serial);
            }
        }
        names.for_each(|name| ledger.set(name, request.serial));
    }
}
