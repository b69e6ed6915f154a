//! `rasterlab list`: the lessons and their keys, from the table of keys.

use crate::lesson::{LESSONS, Lesson};
use crate::state::{Key, Kind};
use serde_json::{Map, Value as Json, json};

pub fn json() -> Json {
    let of_lesson = |lesson: &Lesson| {
        let keys = lesson.schema.keys().map(|key| (key.name.into(), of_key(key, lesson.schema.default(key))));
        json!({ "id": lesson.schema.id, "title": lesson.title, "keys": keys.collect::<Map<_, _>>() })
    };
    json!({ "lessons": LESSONS.map(of_lesson).to_vec() })
}

fn of_key(key: &Key, default: &str) -> Json {
    let mut json = json!({ "default": default, "label": key.label, "help": key.help, "accepts": key.kind.expected() });
    let choices: Vec<&str> = key.kind.choices().iter().map(|choice| choice.name).collect();
    match key.kind {
        Kind::Number { min, max, .. } => (json["min"], json["max"]) = (min.into(), max.into()),
        Kind::Integer { min, max: u64::MAX } => json["min"] = min.into(),
        Kind::Integer { min, max } => (json["min"], json["max"]) = (min.into(), max.into()),
        _ if !choices.is_empty() => json["choices"] = choices.into(),
        _ => {}
    }
    json
}

pub fn text() -> String {
    let of_lesson = |lesson: &Lesson| {
        let of_key = |key: &Key| {
            format!("  {:<26} {}\n", format!("{}={}", key.name, lesson.schema.default(key)), key.kind.expected())
        };
        format!("{}: {}\n{}", lesson.schema.id, lesson.title, lesson.schema.keys().map(of_key).collect::<String>())
    };
    LESSONS.map(of_lesson).join("\n")
}
