//! Requests are numbered as they come. What one of them still waits for is given up when a later one overtakes it.

use crate::state::Change;
use std::collections::{BTreeMap, HashMap};

#[derive(Default)]
pub struct Ledger {
    pub latest: u64,
    /// The latest request that started afresh, and the latest that set each key.
    restarted: u64,
    keys: HashMap<String, u64>,
    /// The changes that wait for a file, by their requests.
    pub waiting: BTreeMap<u64, Change>,
}

pub fn key_name(typed: &str) -> String {
    typed.trim().to_lowercase()
}

impl Ledger {
    pub fn next(&mut self) -> u64 {
        self.latest += 1;
        self.latest
    }

    pub fn restart(&mut self, serial: u64) {
        self.restarted = self.restarted.max(serial);
    }

    pub fn set(&mut self, name: &str, serial: u64) {
        let last = self.keys.entry(key_name(name)).or_default();
        *last = serial.max(*last);
    }

    pub fn is_overtaken(&self, name: &str, serial: u64) -> bool {
        self.restarted > serial || self.keys.get(&key_name(name)).is_some_and(|&last| last > serial)
    }

    /// The part of a request's change that no later one has overtaken.
    pub fn standing(&self, change: &Change, serial: u64) -> Change {
        Change(change.0.iter().filter(|(name, _)| !self.is_overtaken(name, serial)).cloned().collect())
    }

    /// All that will be set once its files are here.
    pub fn awaited(&self) -> Change {
        Change(self.waiting.iter().flat_map(|(&serial, change)| self.standing(change, serial).0).collect())
    }

    pub fn awaits(&self, file: &str) -> bool {
        self.awaited().0.iter().any(|(_, value)| value.as_deref().map(str::trim) == Some(file))
    }
}
