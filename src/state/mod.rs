//! One state, one string: everything on screen is a list of `key=value`.
//!
//! The string is the link, the element's attributes, the command's argument and a test's input. [`keys`] is the one
//! table behind its parsing, the controls, the messages and the reference page.

mod change;
mod flat_keys;
#[cfg(any(test, target_arch = "wasm32"))]
mod idle;
mod implied;
mod key;
mod keys;
mod kind;
mod switches;
#[cfg(test)]
mod tests;
mod tour;

pub use change::{Change, Outcome};
pub use key::Key;
pub use keys::{KEYS, Settings};
pub use kind::{Kind, LARGEST_SIDE, MOST_POINTS, Read, spell_points};
pub use switches::{Autoplay, Axes, Compare, Group, HalfPlane, Measure, Panel, Renderer, Snap, Ui};
pub use tour::{MOST_TOUR_BYTES, MOST_VIEWS, Shipped, Tour, View, unreadable_tour};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::collections::BTreeMap;
use std::fmt;

/// Before a key, it makes it the second picture's.
pub const VERSUS: &str = "vs-";

/// What a lesson tells the state about itself.
#[derive(Debug, PartialEq)]
pub struct Schema {
    pub id: &'static str,
    /// The keys that it takes, besides those of [`Group::EVERYWHERE`].
    pub groups: &'static [Group],
    /// Where they are not the table's. Links leave defaults out, so a released one never changes.
    pub defaults: &'static [(&'static str, &'static str)],
}

impl Schema {
    pub fn takes(&self, key: &Key) -> bool {
        Group::EVERYWHERE.contains(&key.group) || self.groups.contains(&key.group)
    }

    pub fn keys(&self) -> impl Iterator<Item = &'static Key> {
        KEYS.iter().filter(|key| self.takes(key))
    }

    pub fn default(&self, key: &Key) -> &'static str {
        self.defaults.iter().find(|(name, _)| *name == key.name).map_or(key.default, |(_, value)| value)
    }
}

/// Every value in it is valid, and spelled in the one way that [`Kind::canonical`] gives.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub schema: &'static Schema,
    /// Those that differ from the lesson's defaults.
    values: BTreeMap<&'static str, String>,
    /// Those that the second picture has instead.
    versus: BTreeMap<&'static str, String>,
}

impl State {
    pub fn new(schema: &'static Schema) -> State {
        State { schema, values: BTreeMap::new(), versus: BTreeMap::new() }
    }

    /// Empty if the key is unset.
    pub fn get(&self, key: &Key) -> &str {
        self.values.get(key.name).map_or(self.schema.default(key), String::as_str)
    }

    pub fn settings(&self) -> Settings {
        Settings::read(self)
    }

    /// The keys in which the second picture may differ.
    pub fn versus(&self) -> impl Iterator<Item = &'static Key> {
        KEYS.iter().filter(|key| self.versus.contains_key(key.name))
    }

    /// The state of the second picture of a comparison.
    pub fn second(&self) -> State {
        let mut second = State { versus: BTreeMap::new(), ..self.clone() };
        for key in self.versus() {
            second.put(key, &self.versus[key.name]);
        }
        second
    }

    /// This state with only some of its keys, and no second picture.
    pub fn only(&self, keep: impl Fn(&Key) -> bool) -> State {
        let mut part = State::new(self.schema);
        KEYS.iter().filter(|key| keep(key)).for_each(|key| part.put(key, self.get(key)));
        part
    }

    /// This state with some of the values of another.
    pub fn taking(&self, other: &State, take: impl Fn(&Key) -> bool) -> State {
        let mut mixed = self.clone();
        for key in KEYS.iter().filter(|key| take(key)) {
            mixed.put(key, other.get(key));
            mixed.versus.remove(key.name);
            mixed.versus.extend(other.versus.get(key.name).map(|value| (key.name, value.clone())));
        }
        mixed
    }

    /// With nothing of the page around it.
    pub fn without_host(&self) -> State {
        self.taking(&State::new(self.schema), |key| key.group == Group::Host)
    }

    fn put(&mut self, key: &Key, value: &str) {
        if value == self.schema.default(key) {
            self.values.remove(key.name);
        } else {
            self.values.insert(key.name, value.into());
        }
    }
}

/// Only what must be is escaped, so that a link can be read: `eye=1,0.8,2.5`.
impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const ESCAPED: &AsciiSet =
            &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b',').remove(b':').remove(b'/');
        write!(f, "lesson={}", self.schema.id)?;
        for (prefix, values) in [("", &self.values), (VERSUS, &self.versus)] {
            for (name, value) in KEYS.iter().filter_map(|key| values.get_key_value(key.name)) {
                write!(f, "&{prefix}{name}={}", utf8_percent_encode(value, ESCAPED))?;
            }
        }
        Ok(())
    }
}
