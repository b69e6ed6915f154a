//! A glTF's JSON, as exporters really write it.
//!
//! The `gltf` crate refuses a whole file for an empty scene, for a count written as 6.0, for a NaN, or for a fault in a
//! part that is not drawn. So those are mended before it looks.

use crate::import::{code_page, text};
use gltf::json::Value;

/// Lists of numbers, and what each number is unless the file says otherwise.
const UNSET: [(&str, &[u8]); 7] = [
    ("matrix", &[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1]),
    ("translation", &[]),
    ("rotation", &[0, 0, 0, 1]),
    ("scale", &[1, 1, 1]),
    ("weights", &[]),
    ("baseColorFactor", &[1, 1, 1, 1]),
    ("emissiveFactor", &[]),
];

pub fn parse(bytes: &[u8]) -> serde_json::Result<Value> {
    let text = text::decode(bytes);
    let text = text.trim_matches(text::is_blank);
    // In Shift JIS, the second byte of a letter can be a backslash.
    let forgivingly = || serde_json::from_str(&with_nulls(&code_page::legible(text)));
    serde_json::from_str(text).or_else(|_| forgivingly())
}

/// JSON has no NaN and no infinity. JavaScript writes `null` for them, but Python and C write their names.
fn with_nulls(json: &str) -> String {
    let (mut mended, mut is_in_string, mut is_escaped) = (String::new(), false, false);
    let is_border = |c: char| c.is_whitespace() || "\"\\[]{}:,".contains(c);
    for piece in json.split_inclusive(is_border) {
        let (word, border) = piece.split_at(piece.trim_end_matches(is_border).len());
        let is_unsound = !is_in_string && !word.is_empty() && text::number(word).is_some_and(|x| !x.is_finite());
        mended.extend([if is_unsound { "null" } else { word }, border]);
        let counts = !(is_escaped && word.is_empty());
        is_in_string ^= counts && border == "\"";
        is_escaped = counts && border == "\\";
    }
    mended
}

/// It returns how many numbers were `null`.
pub fn tidy(json: &mut Value) -> usize {
    let Some(root) = json.as_object_mut() else { return 0 };
    root.retain(|name, _| name != "animations" && name != "cameras");
    root.insert("asset".into(), serde_json::json!({ "version": "2.0" }));
    let nulls = tidy_value(json);
    let scenes = json.get_mut("scenes").and_then(Value::as_array_mut).into_iter().flatten();
    for scene in scenes.filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(Value::Array(Vec::new()));
    }
    nulls
}

fn tidy_value(json: &mut Value) -> usize {
    match json {
        Value::Array(items) => items.iter_mut().map(tidy_value).sum(),
        Value::Object(fields) => {
            let is_idle = |name: &str, value: &Value| name == "extras" || (name == "extensions" && !value.is_object());
            fields.retain(|name, value| !value.is_null() && !is_idle(name, value));
            fields.iter_mut().map(|(name, value)| fill_nulls(name, value) + tidy_value(value)).sum()
        }
        _ => {
            let whole = json.as_f64().filter(|x| x.fract() == 0.0 && (0.0..1e15).contains(x));
            whole.into_iter().for_each(|x| *json = (x as u64).into());
            0
        }
    }
}

fn fill_nulls(name: &str, list: &mut Value) -> usize {
    let (Some((_, unset)), Some(items)) = (UNSET.iter().find(|it| it.0 == name), list.as_array_mut()) else { return 0 };
    let nulls = items.iter_mut().enumerate().filter(|(_, item)| item.is_null());
    nulls.map(|(i, item)| *item = unset.get(i).copied().unwrap_or(0).into()).count()
}
