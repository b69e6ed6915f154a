//! Writes the npm package's custom-elements manifest from the table of keys, and fails if it was out of date.

use crate::lesson::LESSONS;
use crate::state::{KEYS, Key, Kind};
use serde_json::{Value as Json, json};

const MEMBERS: [(&str, &str, &str); 8] = [
    ("field", "ready", "A promise: the first frame is drawn."),
    ("field", "state", "The state string."),
    ("field", "stepCount", "The number of steps in this state's trace."),
    ("field", "stats", "Figures on the latest frame."),
    ("method", "set", "Merges a state string or an object into the state, and resolves when that is drawn."),
    ("method", "pixels", "A promise of the frame buffer as ImageData, without marks."),
    ("method", "inspect", "A promise of the history of the pixel x, y."),
    ("method", "load", "Does what dropping those files does."),
];

fn union<'a>(names: impl Iterator<Item = &'a str>) -> String {
    Vec::from_iter(names.map(|name| format!("'{name}'"))).join(" | ")
}

fn attribute(key: &Key) -> Json {
    let Kind::Choice(choices) = key.kind else { return json!({ "name": key.name, "description": key.help }) };
    json!({ "name": key.name, "description": key.help, "type": { "text": union(choices.iter().map(|it| it.name)) } })
}

fn manifest() -> Json {
    let lesson = json!({ "name": "lesson", "type": { "text": union(LESSONS.iter().map(|lesson| lesson.schema.id)) } });
    let page =
        json!({ "name": "page", "description": "The element is the whole page, and keeps its state in the address." });
    let variables = ["accent", "background", "paper", "text", "border", "font"];
    let class = json!({
        "kind": "class", "name": "RasterLab", "customElement": true, "tagName": "raster-lab",
        "attributes": Vec::from_iter([lesson, page].into_iter().chain(KEYS.iter().map(attribute))),
        "members": MEMBERS.map(|(kind, name, help)| json!({ "kind": kind, "name": name, "description": help })),
        "events": [{ "name": "rasterlab-change", "type": { "text": "CustomEvent<{ state: string }>" } }],
        "cssProperties": variables.map(|name| json!({ "name": format!("--rasterlab-{name}") })),
    });
    let export = |kind, name| json!({ "kind": kind, "name": name, "declaration": { "name": "RasterLab" } });
    let exports = [export("js", "RasterLab"), export("custom-element-definition", "raster-lab")];
    let module = json!({ "kind": "javascript-module", "path": "dist/rasterlab.js", "declarations": [class], "exports": exports });
    json!({ "schemaVersion": "1.0.0", "modules": [module] })
}

#[test]
fn the_manifest_and_the_reference_are_made_from_the_same_keys() {
    super::reference::assert_current("www/custom-elements.json", |_| format!("{:#}\n", manifest()));
}
