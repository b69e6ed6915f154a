//! A change of state that someone has asked for, and its way to the screen, which may lead past a download.

use super::lab::Lab;
use super::tasks::{launch, start};
use super::{files, tours};
use crate::import::Role;
use crate::lesson;
use crate::state::{Change, KEYS, Key, VERSUS};
use std::rc::Rc;
use web_sys::HtmlElement;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// A call of `set`. It happens whole or not at all. The others show their errors, and draw the rest.
    Script,
    Control,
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
    serial: u64,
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
        let names_one = |(name, value): &mut (String, Option<String>)| {
            let key = Key::named(key_name(name).trim_start_matches(VERSUS));
            let is = |role: Role| key.is_some_and(|key| key.kind.role() == Some(role));
            files.iter().any(|(role, file)| is(*role) && value.as_deref().map(str::trim) == Some(file))
        };
        Change(self.change.0.extract_if(.., names_one).collect())
    }
}

/// An element has other attributes too. One that is a letter away from a key is a slip, and gets its message.
fn is_meant_as_key(name: &str) -> bool {
    let is_near = |key: &str| name.len() > 4 && strsim::damerau_levenshtein(key, name) <= 1;
    name.starts_with(VERSUS)
        || Key::named(name).is_some()
        || is_near("lesson")
        || KEYS.iter().any(|key| is_near(key.name))
}

fn key_name(typed: &str) -> String {
    typed.trim().to_lowercase()
}

/// The number of the latest request, and of the latest one that set each key.
#[derive(Default)]
pub struct Ledger {
    latest: u64,
    restarted: u64,
    keys: std::collections::HashMap<String, u64>,
}

impl Ledger {
    fn last_set(&self, name: &str) -> u64 {
        self.restarted.max(self.keys.get(&key_name(name)).copied().unwrap_or(0))
    }
}

impl Lab {
    /// [`Lab::submit`], for those who do not wait.
    pub fn ask(self: &Rc<Lab>, request: Request) {
        launch(self.submit(request));
    }

    /// Changes the state before it returns, unless a file must be fetched first. The future ends when it is drawn.
    pub fn submit(self: &Rc<Lab>, mut request: Request) -> impl Future<Output = Result<(), String>> + use<> {
        self.ledger.borrow_mut().latest += 1;
        request.serial = self.ledger.borrow().latest;
        let lab = self.clone();
        start(async move {
            if let Some(file) = request.change.tour_file() {
                match tours::of_url(file).await {
                    Ok(packed) => *file = packed,
                    Err(error) if request.origin == Origin::Script => return Err(error),
                    Err(error) => {
                        request.change.0.retain(|(name, _)| key_name(name) != "tour");
                        request.errors.push(error);
                    }
                }
            }
            lab.carry_out(request).await
        })
    }

    async fn carry_out(self: &Rc<Lab>, mut request: Request) -> Result<(), String> {
        let first = self.attempt(&mut request);
        if let (Ok(missing @ [_, ..]), false) = (first.as_deref(), request.origin == Origin::Script) {
            let later = request.take(missing);
            let _ = self.attempt(&mut request);
            request.change = later;
            request.origin = Origin::Gesture;
            self.address.borrow_mut().continue_with(&request.change);
        }
        let (missing, is_script) = (first?, request.origin == Origin::Script);
        if !missing.is_empty() {
            self.fetch_and_finish(request, missing).await?;
        }
        self.drawn().await.or_else(|error| if is_script { Err(error) } else { Ok(()) })
    }

    async fn fetch_and_finish(
        self: &Rc<Lab>,
        mut request: Request,
        missing: Vec<(Role, String)>,
    ) -> Result<(), String> {
        for file in missing {
            if let Err(error) = files::fetch(self, file.0, &file.1).await {
                if request.origin == Origin::Script {
                    return Err(error);
                }
                request.take(&[file]);
                request.errors.push(error);
            }
        }
        // What was asked for during the download wins.
        request.change.0.retain(|(name, _)| self.ledger.borrow().last_set(name) <= request.serial);
        if request.change.0.is_empty() && request.origin == Origin::Gesture {
            self.update(|model| model.errors = request.errors);
            return Ok(());
        }
        self.attempt(&mut request).map(drop)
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

        let mut ledger = self.ledger.borrow_mut();
        let is_new_view = outcome.state.settings().view != now.settings().view;
        if base != now || outcome.state.schema.id != now.schema.id || is_new_view {
            ledger.restarted = request.serial;
            self.model.borrow_mut().playing = None;
        }
        ledger.keys.extend(request.change.0.iter().map(|(name, _)| (key_name(name), request.serial)));
        drop(ledger);
        request.errors.extend(outcome.errors);
        request.notices.extend(outcome.notices);
        self.show(outcome.state, request);
        Ok(Vec::new())
    }
}
