//! A change of model that someone has made on the page, with the changes that bring that model into view.

use super::Engine;
use crate::lesson::{self, framing};
use crate::state::{Change, KEYS, State, VERSUS};

impl Engine {
    /// `change`, and if it puts a model into `state`, turns one or rescales one, what it takes to see that model.
    pub fn with_framing(&mut self, state: &State, change: Change) -> Change {
        let sets = |names: &[&str]| {
            let mut all = change.0.iter().map(|(name, _)| name.as_str());
            all.find(|name| names.contains(&name.trim_start_matches(VERSUS))).map(|name| name.starts_with(VERSUS))
        };
        let outcome = lesson::change(state, &change);
        let Some(is_second) = sets(&["model", "model-up", "fit"]).filter(|_| outcome.errors.is_empty()) else {
            return change;
        };
        let before = if is_second { outcome.state.second() } else { outcome.state };
        let after = match sets(&["model"]) {
            Some(_) => framing::with_new_model(&before, &mut self.library),
            None => framing::framed(&before, &mut self.library),
        };
        let changed = KEYS.iter().filter(|key| after.get(key) != before.get(key) && (key.group.draws() || !is_second));
        let prefix = if is_second { VERSUS } else { "" };
        changed.fold(change, |change, key| change.with(&format!("{prefix}{}", key.name), after.get(key)))
    }
}
