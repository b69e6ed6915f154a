//! Changing a state, and saying what is wrong with a change.

use super::{Compare, Group, Key, Kind, Schema, State, Tour, VERSUS, unreadable_tour};
use crate::scene::light::Source;
use glam::Vec3;

/// Keys with their new values, as they were typed. `None` asks for the default.
#[derive(Clone, Debug, Default)]
pub struct Change(pub Vec<(String, Option<String>)>);

impl Change {
    /// From a state string, or from a whole link.
    pub fn parse(text: &str) -> Change {
        let text = text.trim();
        let is_link = ["http://", "https://", "file://"].iter().any(|scheme| text.starts_with(scheme));
        let query = if is_link { text.split_once('#').map_or("", |(_, fragment)| fragment) } else { text };
        let pairs = form_urlencoded::parse(query.trim_start_matches(['#', '?']).as_bytes());
        Change(pairs.map(|(key, value)| (key.into(), Some(value.into()))).collect())
    }

    /// The reverse of [`Change::parse`].
    pub fn query(&self) -> String {
        let pairs = self.0.iter().filter_map(|(name, value)| Some((name, value.as_ref()?)));
        form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
    }

    pub fn with(mut self, key: &str, value: impl ToString) -> Change {
        self.0.push((key.into(), Some(value.to_string())));
        self
    }

    pub fn without(mut self, key: &str) -> Change {
        self.0.push((key.into(), None));
        self
    }
}

pub struct Outcome {
    /// With all of the change that is not at fault.
    pub state: State,
    pub errors: Vec<String>,
    pub notices: Vec<String>,
}

impl State {
    /// The lesson's defaults, in the same host page.
    pub fn restart(&self, schema: &'static Schema) -> State {
        State { schema, ..self.only(|key| key.group == Group::Host) }
    }

    /// A change that moves within a tour, and names no lesson, starts from that view.
    pub fn changed(&self, change: &Change, lessons: &[&'static Schema]) -> Outcome {
        let pairs = |key: &'static str| change.0.iter().filter(move |(name, _)| name.trim().eq_ignore_ascii_case(key));
        let (has_tour, has_view) = (pairs("tour").count() > 0, pairs("view").count() > 0);
        if !has_tour && !has_view {
            return self.merged(change, lessons);
        }
        let mut own = if has_tour { Change::default().without("view") } else { Change::default() };
        own.0.extend(pairs("tour").chain(pairs("view")).cloned());
        let mut outcome = self.merged(&own, lessons);
        let s = outcome.state.settings();
        let views = s.tour.and_then(|tour| Tour::named(&tour).ok()).map(|tour| tour.views);
        if let Some(count) = views.as_ref().map(Vec::len).filter(|&count| count < s.view as usize) {
            outcome.errors.push(format!("view cannot be {}: the tour has {count}.", s.view));
        }
        let view = views.as_ref().and_then(|views| views.get(s.view as usize - 1));
        if !outcome.errors.is_empty() {
            outcome.state =
                outcome.state.taking(self, |key| key.name == "view" || (key.name == "tour" && views.is_none()));
        } else if let Some(view) = view.filter(|_| pairs("lesson").count() == 0) {
            outcome = outcome.state.restart(lessons[0]).merged(&view.change(), lessons);
            outcome
                .errors
                .iter_mut()
                .for_each(|error| error.insert_str(0, &format!("In view {} of the tour: ", s.view)));
            let s = outcome.state.settings();
            if let (None, Some([first, _])) = (s.step, s.range) {
                outcome.state = outcome.state.merged(&Change::default().with("step", first), lessons).state;
            }
        }

        let rest = Change(change.0.iter().filter(|pair| !own.0.contains(pair)).cloned().collect());
        let Outcome { state, errors, notices } = outcome.state.merged(&rest, lessons);
        Outcome { state, errors: [outcome.errors, errors].concat(), notices: [outcome.notices, notices].concat() }
    }

    /// A new lesson, out of `lessons`, starts from its defaults wherever in the change it is named.
    fn merged(&self, change: &Change, lessons: &[&'static Schema]) -> Outcome {
        let pairs = change.0.iter().map(|(name, value)| (name.trim().to_lowercase(), value.as_deref()));
        let (lesson, pairs): (Vec<_>, Vec<_>) = pairs.partition(|(name, _)| name == "lesson");
        let mut outcome = Outcome { state: self.clone(), errors: Vec::new(), notices: Vec::new() };
        if let Some((_, value)) = lesson.last() {
            outcome.open(value.unwrap_or(lessons[0].id), lessons);
        }

        let before = outcome.state.clone();
        for (name, value) in pairs {
            if let Err(error) = outcome.set(&name, value) {
                outcome.errors.push(error);
            }
        }
        while let Some((error, names)) = outcome.state.conflict() {
            outcome.errors.push(error);
            outcome.state = outcome.state.taking(&before, |key| names.contains(&key.name));
        }
        outcome
    }

    /// Values that are each valid, but not together: the message, and all the keys that have a part in it.
    fn conflict(&self) -> Option<(String, &'static [&'static str])> {
        let (first, second) = (self.settings(), self.second().settings());
        for (which, s) in [("", &first), ("In the second picture, ", &second)] {
            if s.near >= s.far {
                return Some((format!("{which}near={} must be less than far={}.", s.near, s.far), &["near", "far"]));
            }
            if s.eye == s.target {
                let [x, y, z] = s.eye.to_array();
                let error = format!("{which}eye and target are both {x},{y},{z}, so the camera looks nowhere.");
                return Some((error, &["eye", "target"]));
            }
            if s.projector_pos == s.projector_target {
                let error = format!("{which}projector-pos and projector-target are one point, so it aims nowhere.");
                return Some((error, &["projector-pos", "projector-target"]));
            }
            if s.observer == s.observer_target {
                let error = format!("{which}observer and observer-target are one point, so it looks nowhere.");
                return Some((error, &["observer", "observer-target"]));
            }
            if s.axis == Vec3::ZERO {
                return Some((format!("{which}axis=0,0,0 has no direction to turn about."), &["axis"]));
            }
            if let Some((key, ..)) = s.lamps().iter().find(|lamp| (lamp.1, lamp.2) == (Source::Directional, Vec3::ZERO))
            {
                let names = &["light", "light1", "light2", "light3", "light-pos", "light2-pos", "light3-pos"];
                return Some((format!("{which}{key}=0,0,0 gives the light no direction."), names));
            }
        }
        let overlaid = [Compare::Wipe, Compare::Diff].contains(&first.compare);
        let error = "A wipe or a diff needs two pictures of one size, but vs-size differs from size. Use compare=side.";
        (overlaid && first.size != second.size).then(|| (error.into(), &["compare", "size"][..]))
    }
}

impl Outcome {
    fn open(&mut self, id: &str, lessons: &[&'static Schema]) {
        match lessons.iter().find(|lesson| lesson.id.eq_ignore_ascii_case(id.trim())) {
            Some(lesson) if lesson.id == self.state.schema.id => {}
            Some(lesson) => self.state = self.state.restart(lesson),
            None => {
                let ids: Vec<&str> = lessons.iter().map(|lesson| lesson.id).collect();
                self.errors.push(format!("lesson cannot be {}: it must be one of {}.", quote(id), ids.join(", ")));
            }
        }
    }

    fn set(&mut self, name: &str, value: Option<&str>) -> Result<(), String> {
        let (schema, versus) = (self.state.schema, name.strip_prefix(VERSUS));
        let key = Key::named(versus.unwrap_or(name));
        if versus == Some("lesson") || (versus.is_some() && key.is_some_and(|key| !key.group.draws())) {
            let (value, shared) = (quote(value.unwrap_or("")), versus.unwrap_or(name));
            return Err(format!("{name} cannot be {value}: the two pictures of a comparison share their {shared}."));
        }
        let key = key.ok_or_else(|| unknown(name, value.unwrap_or(""), schema))?;
        let value = value.map(|text| match key.kind.canonical(text) {
            _ if text.trim().is_empty() && key.default.is_empty() => Ok(String::new()),
            Some(canonical) => Ok(canonical),
            None if matches!(key.kind, Kind::Tour) && text.contains(':') => {
                Err(unreadable_tour(&Tour::named(text.trim()).err().unwrap_or_default()))
            }
            None => Err(format!("{name} cannot be {}: it must be {}.", quote(text), key.kind.expected())),
        });
        match (value.transpose()?, versus) {
            (Some(_), _) if !schema.takes(key) => {
                self.notices.push(format!("The lesson {} does not use {name}, so it is left out.", schema.id));
            }
            (Some(value), Some(_)) => drop(self.state.versus.insert(key.name, value)),
            (None, Some(_)) => drop(self.state.versus.remove(key.name)),
            (value, None) => self.state.put(key, value.as_deref().unwrap_or(schema.default(key))),
        }
        Ok(())
    }
}

fn unknown(name: &str, value: &str, schema: &Schema) -> String {
    let names: Vec<&str> = ["lesson"].into_iter().chain(schema.keys().map(|key| key.name)).collect();
    let likeness = |known: &str| strsim::jaro_winkler(known, name.trim_start_matches(VERSUS));
    let guess = names.iter().filter(|known| likeness(known) > 0.85).max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let guess = guess.map_or(String::new(), |guess| format!(" Did you mean {guess}?"));
    format!("There is no key {} to set to {}.{guess} The keys are {}.", quote(name), quote(value), names.join(", "))
}

fn quote(text: &str) -> String {
    crate::import::excerpt(text.trim())
}
