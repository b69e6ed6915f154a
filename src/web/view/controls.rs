//! Controls, made from the table of keys.

use crate::choice::Switch;
use crate::engine::{Picture, file_name};
use crate::image::compare;
use crate::import::Role;
use crate::lesson::point_counts;
use crate::state::{Group, Key, Kind, Settings, Ui};
use crate::web::dom::{Node, el};
use crate::web::model::Model;

/// With more choices than this, a switch is a list.
const MOST_BUTTONS: usize = 4;

/// A button with a symbol on it.
pub fn action(name: &str, label: &str) -> Node {
    el("button.icon").attr("data-do", name).attr("aria-label", label).attr("title", label)
}

pub fn button(name: &str, text: &str) -> Node {
    el("button").attr("data-do", name).with(text)
}

/// A choice that is no key's. Each button does `name`, with its index.
pub fn tabs(name: &str, label: &str, texts: &[&str], chosen: usize) -> Node {
    let tab = |(i, text): (usize, &&str)| button(&format!("{name}:{i}"), text).attr("aria-pressed", i == chosen);
    el("div.buttons").attr("role", "group").attr("aria-label", label).with_all(texts.iter().enumerate().map(tab))
}

/// The keys that get a control, where the lesson would choose its `own`.
pub fn named(s: &Settings, own: Vec<&'static str>) -> Vec<&'static str> {
    match &s.controls {
        Some(names) => names.split(',').filter_map(Key::named).map(|key| key.name).collect(),
        None if s.ui == Ui::Picture => Vec::new(),
        None => own,
    }
}

/// The row above the picture.
pub fn switches(model: &Model) -> Node {
    let (s, is_file) = (model.settings(), !Role::Model.is_built_in(&model.active().settings.model));
    let mut own = model.frame().first.lesson.switches.to_vec();
    let place = own.iter().position(|&name| name == "model").map_or(own.len(), |model| model + 1);
    own.splice(place..place, is_file.then_some("model-up"));
    own.sort_by_key(|&name| name == "renderer");
    let (names, is_playground) = (named(s, own), model.frame().first.lesson.chapter.is_none());
    // A projector or a phone has few lines, and the picture needs them.
    let first = if s.controls.is_some() {
        usize::MAX
    } else if is_playground {
        4
    } else {
        2
    };
    let more = action("switches", "All the switches").attr("aria-expanded", model.shows_switches).with("⋯");
    let more = (names.len() > first).then_some(more);
    let keys = names.into_iter().filter_map(Key::named).filter(|key| model.state.schema.takes(key));
    let can_save = model.active().lesson.svg.is_some() && s.ui != Ui::Picture;
    let save = can_save.then(|| button("svg", "Save as SVG"));
    let fields = keys
        .enumerate()
        .map(|(i, key)| field(model, key, MOST_BUTTONS).flag("data-extra", i >= first && !model.shows_switches));
    el("div.switches").flag("data-after", is_playground).with_all(fields.chain(save).chain(more))
}

/// Every key of the lesson that can be changed, in its group.
pub fn settings(model: &Model) -> Node {
    let can_change = |key: &&Key| key.group != Group::Host && key.name != "panel";
    let keys: Vec<&Key> = model.state.schema.keys().filter(can_change).collect();
    let group = |keys: &[&'static Key]| {
        let fields = keys.iter().map(|key| match key.kind {
            Kind::Asset(_) | Kind::Image(_) => {
                field(model, key, 0).with(text(model, key).attr("title", "A name, or the URL of a file"))
            }
            _ => field(model, key, 2),
        });
        el("section").with(el("h2").with(keys[0].group.choice().label)).with_all(fields)
    };
    el("div.settings").with_all(keys.chunk_by(|a, b| a.group == b.group).map(group))
}

pub fn comparison(model: &Model) -> Node {
    let pixels = model.frame().first.drawn.image.size().element_product();
    let count = match model.frame().comparison.differences {
        None => "The pictures have different sizes.".into(),
        Some((0, _)) => "No pixel differs.".into(),

        Some((count, largest)) => format!("{}.", compare::tally(count, pixels as usize, largest)),
    };
    let sides = tabs("edit", "Change", &["Left", "Right"], model.side());
    el("div.comparison")
        .with(Key::named("compare").map(|key| buttons(model, key)))
        .with(el("div.field").with(el("span").with("Change")).with(sides))
        .with(el("output").with(count))
}

fn field(model: &Model, key: &Key, most_buttons: usize) -> Node {
    let (name, value) = model.control(key);
    let input = |kind| el("input").attr("type", kind).attr("data-key", &name).attr("aria-label", key.label);
    let slider = |[min, max, step]: [f32; 3]| {
        let value = if value.is_empty() { unset_value(model, key).to_string() } else { value.clone() };
        let slider = input("range").attr("min", min).attr("max", max).attr("step", step).attr("value", &value);
        el("span.slider").with(slider).with(text(model, key).attr("placeholder", value))
    };
    let control = match key.kind {
        Kind::Choice(choices) if choices.len() <= most_buttons => buttons(model, key),
        Kind::Choice(_) if most_buttons == MOST_BUTTONS && is_headline(model, key) => buttons(model, key),
        Kind::Choice(_) | Kind::Asset(_) => list(model, key, str::to_string),
        Kind::Image(_) => {
            let picker = input("file")
                .attr("accept", "image/*,.tga,.ppm,.pgm,.pbm,.pnm")
                .attr("aria-label", format!("{}: open an image", key.label));
            el("span.image")
                .with(list(model, key, str::to_string))
                .with(el("label").attr("title", "Open an image").with("Open…").with(picker))
        }
        Kind::Number { slider: range, .. } => slider(range),
        Kind::Integer { min, max: max @ ..=8 } => {
            let options = (min..=max).map(|n| el("option").with(n.to_string()));
            el("select").attr("data-key", &name).attr("aria-label", key.label).with_all(options).attr("value", value)
        }
        Kind::Integer { min, max: max @ ..=128 } => slider([min as f32, max as f32, 1.0]),
        Kind::Points => {
            let Picture { lesson, settings, .. } = model.active();
            let (count, counts) = (settings.points.len(), point_counts(lesson, settings));
            let typed = format!("({})", value.replace('/', ") ("));
            el("span.points")
                .with(input("text").attr("spellcheck", false).attr("value", typed))
                .with(action("add-point", "Add a vertex").flag("disabled", count >= *counts.end()).with("+"))
                .with(
                    action("remove-point", "Remove the last vertex")
                        .flag("disabled", count <= *counts.start())
                        .with("−"),
                )
        }
        Kind::Colors => {
            let s = &model.active().settings;
            let count = if model.state.schema.groups.contains(&Group::Points) { s.points.len() } else { 4 };
            el("span.colors").with_all(s.colors.iter().cycle().take(count).enumerate().map(|(i, color)| {
                let picker = el("input").attr("type", "color").attr("data-key", format!("{name}.{i}"));
                picker.attr("aria-label", format!("Colour {i}")).attr("value", format!("#{}", color.spelled()))
            }))
        }
        Kind::Color => input("color").attr("value", format!("#{value}")),
        _ => text(model, key),
    };
    let (field, label) = (el("div.field").attr("title", key.help), el("span").with(key.label));
    let Some(need) = model.desk.engine.borrow().needed_by(model.active(), key) else {
        return field.with(label).with(el("fieldset").with(control));
    };
    let why = format!("{} matters only when {need}.", key.label);
    field
        .flag("data-idle", true)
        .with(label)
        .with(el("fieldset").flag("disabled", true).attr("title", &why).with(control))
        .with(action(&format!("why:{why}"), &why).with("?"))
}

/// A lesson's first switch shows all its choices, however many they are.
fn is_headline(model: &Model, key: &Key) -> bool {
    model.frame().first.lesson.switches.first() == Some(&key.name)
}

/// Where the slider of an unset coefficient stands.
fn unset_value(model: &Model, key: &Key) -> f32 {
    let material = model.active().drawn.material;
    let values = [
        ("kt", model.active().drawn.kt),
        ("ke", material.ke),
        ("ka", material.ka),
        ("kd", material.kd),
        ("ks", material.ks),
    ];
    values.iter().find(|(name, _)| *name == key.name).map_or(material.shininess, |&(_, value)| value)
}

pub fn text(model: &Model, key: &Key) -> Node {
    let (name, value) = model.control(key);
    let input = el("input").attr("type", "text").attr("spellcheck", false).attr("data-key", name);
    input.attr("aria-label", key.label).attr("value", value)
}

pub fn buttons(model: &Model, key: &Key) -> Node {
    let (name, value) = model.control(key);
    // "Software" picks between these two, so they need a button only when they have been asked for by name.
    let has_button = |name| !["textbook", "fast"].contains(&name) || value == name;
    let choices = key.kind.choices().into_iter().filter(|choice| has_button(choice.name));
    el("div.buttons").attr("role", "group").attr("aria-label", key.label).with_all(choices.map(|choice| {
        let button = el("button").attr("data-key", &name).attr("data-value", choice.name).attr("title", choice.help);
        button.attr("aria-pressed", choice.name == value).with(choice.label)
    }))
}

/// A drop-down list of the key's choices, and of the files that have been opened for it.
pub fn list(model: &Model, key: &Key, wording: impl Fn(&str) -> String) -> Node {
    let (name, value) = model.control(key);
    let option = |value: &str, label: String, help| el("option").attr("value", value).attr("title", help).with(label);
    let engine = model.desk.engine.borrow();
    let files = key.kind.role().into_iter().flat_map(|role| model.pile.names(role).chain(engine.files(role)));
    let files = std::collections::BTreeSet::from_iter(files);
    let short = |file| file_name(file).rsplit('/').next().unwrap_or(file).into();
    el("select")
        .attr("data-key", name)
        .attr("aria-label", key.label)
        .with_all(key.kind.choices().iter().map(|choice| option(choice.name, wording(choice.label), choice.help)))
        .with_all(files.into_iter().map(|file| option(file, short(file), "")))
        .attr("value", value)
}
