//! What opening a model or a picture does to the state: it is shown, and nothing is displaced without a word.

use super::file_name;
use crate::import::{Model, OWN_TEXTURE, Role};
use crate::lesson;
use crate::render::flat::fill::Fill;
use crate::scene::pitfalls::Pitfall;
use crate::shade::{Shading, Shown};
use crate::state::{Change, Key, State};
use crate::texture::Substance;

/// Files that have been read, under the names that a state has for them.
#[derive(Default)]
pub struct Arrival<'a> {
    pub model: Option<(&'a str, &'a Model)>,
    /// With the key that is to name it.
    pub picture: Option<(&'a str, &'a str)>,
}

impl Arrival<'_> {
    /// The change that shows them, and what there is to say about it.
    pub fn shown_in(&self, state: &State) -> (Change, Vec<String>) {
        let (mut change, mut notices) = (Change::default(), Vec::new());
        let keys = self.model.map(|_| Role::Model.key()).into_iter().chain(self.picture.map(|(key, _)| key));
        if let Some(key) = keys.into_iter().find(|key| !takes(state, key)) {
            notices.push(format!("The lesson {} takes no {key}, so the playground shows yours.", state.schema.id));
            change = change.with("lesson", "playground");
        }
        let state = &lesson::change(state, &change).state;
        let (s, is_texture) = (state.settings(), self.picture.is_some_and(|(key, _)| key == Role::Texture.key()));

        // Each of these would hide what has come.
        let is_anything = self.model.is_some() || is_texture;
        for (hides, key, value, what) in [
            (is_anything && s.pitfall != Pitfall::None, "pitfall", "none", "The fault's own mesh"),
            (is_texture && s.material != Substance::None, "material", "none", "The procedural material"),
            (is_texture && s.shading == Shading::Wireframe, "shading", "phong", "The wireframe"),
            (is_texture && s.buffer != Shown::Color, "buffer", "color", "The false colour"),
            (is_texture && takes(state, "fill") && s.fill != Fill::Texture, "fill", "texture", "The polygon's fill"),
        ] {
            if hides {
                notices.push(format!("{what} would hide what you have opened, so {key}={value} is set."));
                change = change.with(key, value);
            }
        }

        if let Some((name, model)) = self.model {
            if model.names_textures && !is_texture && takes(state, Role::Texture.key()) {
                let (own, notice) = own_textures(state);
                change.0.extend(own.0);
                notices.extend(notice);
            }
            if name != s.model {
                change = change.without("model-up");
            }
            change = change.with(Role::Model.key(), name).without("step"); // The step counted another model's.
        }
        (self.picture.into_iter().fold(change, |change, (key, name)| change.with(key, name)), notices)
    }
}

fn takes(state: &State, key: &str) -> bool {
    Key::named(key).is_none_or(|key| state.schema.takes(key))
}

/// A model's textures are shown, unless the lesson is about what takes their place.
fn own_textures(state: &State) -> (Change, Option<String>) {
    let s = state.settings();
    if s.projector {
        let notice = "The projector keeps its picture. For the model's own, set projector=off and texture=model.";
        return (Change::default(), Some(notice.into()));
    }
    let notice = match s.material {
        Substance::None if Role::Texture.is_built_in(&s.texture) => None,
        Substance::None => Some(format!("The model's own texture takes the place of {}.", file_name(&s.texture))),
        _ => Some("The procedural material hides the model's own texture. To see that, set material=none.".into()),
    };
    (Change::default().with(Role::Texture.key(), OWN_TEXTURE), notice)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Engine;
    use crate::import::{Asset, Name, memory};
    use crate::lesson::LESSONS;

    fn state(text: &str) -> State {
        lesson::change(&lesson::start(), &Change::parse(text)).state
    }

    fn after(arrival: &Arrival, before: &State) -> (State, String) {
        let (change, notices) = arrival.shown_in(before);
        let outcome = lesson::change(before, &change);
        assert_eq!((outcome.errors, outcome.notices), (vec![], vec![]), "{before}");
        (outcome.state, notices.join(" "))
    }

    fn textured_ell() -> Asset {
        memory::open(Role::Model, &[("ell.zip", include_bytes!("../../tests/files/ell.zip"))]).unwrap()
    }

    #[test]
    fn an_opened_picture_is_seen_in_every_lesson_and_state() {
        let mut engine = Engine::default();
        for (name, ppm) in [("a.ppm", "P3 1 1 255 255 99 0"), ("b.ppm", "P3 1 1 255 0 9 99")] {
            engine.keep(Name::image(name), memory::open(Role::Texture, &[(name, ppm.as_bytes())]).unwrap());
        }
        let lessons = LESSONS.map(|lesson| format!("lesson={}", lesson.schema.id));
        for text in lessons.iter().map(String::as_str).chain(["material=wood", "shading=wireframe", "buffer=depth"]) {
            let [a, b] = ["a.ppm", "b.ppm"].map(|name| {
                let (state, _) = after(&Arrival { picture: Some(("texture", name)), model: None }, &state(text));
                engine.frame(&state).image()
            });
            assert!(a.bytes() != b.bytes(), "{text}");
        }
    }

    #[test]
    fn an_opened_model_stays_in_any_lesson_that_has_one() {
        let Asset::Model(model) = textured_ell() else { panic!("not a model") };
        for before in LESSONS.map(|lesson| State::new(&lesson.schema)) {
            let (state, notices) = after(&Arrival { model: Some(("ell.zip", &model)), picture: None }, &before);
            assert_eq!((state.settings().model.as_str(), state.settings().pitfall), ("ell.zip", Pitfall::None));
            assert_eq!(state.schema.id == before.schema.id, takes(&before, "model"), "{before}");
            assert_eq!(notices.contains("the playground shows yours"), !takes(&before, "model"), "{before}");
        }
    }

    #[test]
    fn a_model_leaves_a_projected_photograph_and_says_when_it_displaces_another() {
        let Asset::Model(model) = textured_ell() else { panic!("not a model") };
        for (text, texture, notice) in [
            ("lesson=image-based&texture=local:me.jpg", "local:me.jpg", "The projector keeps its picture"),
            ("texture=local:me.jpg", "model", "takes the place of me.jpg"),
            ("lesson=procedural", "model", "hides the model's own texture"),
        ] {
            let (state, notices) = after(&Arrival { model: Some(("ell.zip", &model)), picture: None }, &state(text));
            assert!(state.settings().texture == texture && notices.contains(notice), "{state}: {notices}");
        }
    }
}
