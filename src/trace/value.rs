//! Watched values. They keep their type, so that a pixel or a span can be drawn on the picture as well as printed.

use super::numbers::{decimal, with_extra_places};
use crate::parcel::{self, Literal};
use glam::{DMat3, DMat4, DVec3, DVec4, IVec2, Vec2, Vec3};
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value {
    Integer(i64),
    Number(f32),
    Numbers(Vec<f32>),
    /// A number or a vector that a decision turns on, and that needs more places than others to show why.
    Precise {
        numbers: Vec<f64>,
        extra_places: usize,
    },
    /// Row by row.
    Matrix(Vec<Vec<f32>>),
    Flag(bool),
    Text(String),
    Color([u8; 3]),
    Pixel([i32; 2]),
    /// A scan line, and where edges cross it.
    Row {
        y: i32,
        crossings: Vec<f32>,
    },
    /// Pixels `first..=last` of row `y`: empty if `last < first`.
    Span {
        y: i32,
        first: i32,
        last: i32,
    },
    /// The pixels from `min` to `max`, both included.
    Area {
        min: [i32; 2],
        max: [i32; 2],
    },
    /// The corners of a polygon or the ends of an edge, in pixels.
    Outline(Vec<[f32; 2]>),
    /// Points that are joined but not closed, in pixels.
    Path(Vec<[f32; 2]>),
    /// One of the scene's, or a piece of it. Its corners are in pixels, and there are none before there is an eye.
    Polygon {
        id: usize,
        name: String,
        corners: Vec<[f32; 2]>,
    },
    List(Vec<Value>),
    Table {
        #[serde(deserialize_with = "parcel::literals")]
        columns: &'static [Literal],
        rows: Vec<Vec<Value>>,
    },
}

/// A list or a table in a step shows no more than this.
const MOST_SHOWN: usize = 12;

impl Value {
    pub fn list(items: impl IntoIterator<Item = Value>) -> Value {
        Value::List(shortened(items, Value::more()))
    }

    pub fn column(numbers: &[f32]) -> Value {
        Value::Matrix(numbers.iter().map(|&x| vec![x]).collect())
    }

    pub fn table(columns: &'static [Literal], rows: impl IntoIterator<Item = Vec<Value>>) -> Value {
        Value::Table { columns, rows: shortened(rows, vec![Value::more()]) }
    }

    /// It stands where items or rows are left out.
    pub fn more() -> Value {
        Value::Text("…".into())
    }

    /// Its numbers, if it is a number or a vector of any kind.
    pub fn numbers(&self) -> Option<Vec<f32>> {
        Some(match self {
            Value::Integer(n) => vec![*n as f32],
            Value::Number(x) => vec![*x],
            Value::Numbers(numbers) => numbers.clone(),
            Value::Precise { numbers, .. } => numbers.iter().map(|&x| x as f32).collect(),
            Value::Pixel(pixel) => pixel.map(|n| n as f32).into(),
            _ => return None,
        })
    }

    /// Whether the words that go with it are singular.
    pub fn is_one(&self) -> bool {
        matches!(self, Value::Span { first, last, .. } if first == last) || self.to_string() == "1"
    }

    /// Its fields, without the name of its kind.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn json(&self) -> serde_json::Value {
        use serde_json::json;
        if let Value::Table { columns, rows } = self {
            let rows: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(Value::json).collect()).collect();
            return json!({ "columns": columns, "rows": rows });
        }
        if let Value::List(items) = self {
            return items.iter().map(Value::json).collect();
        }
        if let (Value::Precise { .. }, Some(numbers)) = (self, self.numbers()) {
            return if let [x] = numbers[..] { json!(x) } else { json!(numbers) };
        }
        json!(self).as_object().and_then(|tagged| tagged.values().next().cloned()).unwrap_or_default()
    }
}

fn shortened<T>(items: impl IntoIterator<Item = T>, more: T) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().take(MOST_SHOWN + 1).collect();
    if let Some(last) = items.get_mut(MOST_SHOWN) {
        *last = more;
    }
    items
}

pub trait Watch {
    fn watch(&self) -> Value;
}

macro_rules! watch {
    ($($type:ty: $x:ident => $value:expr;)+) => {$(
        impl Watch for $type {
            fn watch(&self) -> Value {
                let $x = self;
                $value
            }
        }
    )+};
}

watch! {
    Value: x => x.clone();
    i32: x => Value::Integer(i64::from(*x));
    u32: x => Value::Integer(i64::from(*x));
    i64: x => Value::Integer(*x);
    u64: x => Value::Integer(*x as i64);
    usize: x => Value::Integer(*x as i64);
    f32: x => Value::Number(*x);
    f64: x => Value::Number(*x as f32);
    bool: x => Value::Flag(*x);
    &str: x => Value::Text(x.to_string());
    IVec2: x => Value::Pixel(x.to_array());
    Vec2: x => Value::Numbers(x.to_array().to_vec());
    Vec3: x => Value::Numbers(x.to_array().to_vec());
    DVec3: x => x.as_vec3().watch();
    DVec4: x => Value::Numbers(x.as_vec4().to_array().to_vec());
    DMat3: x => Value::Matrix((0..3).map(|i| x.row(i).as_vec3().to_array().to_vec()).collect());
    DMat4: x => Value::Matrix((0..4).map(|i| x.row(i).as_vec4().to_array().to_vec()).collect());
    Vec<Vec2>: x => Value::Outline(x.iter().map(Vec2::to_array).collect());
}

/// A watched value's name, as it is shown.
pub fn readable(name: &str) -> String {
    name.replace("one_over_", "1/").replace("_over_", "/").replace("_dot_", " · ").replace('_', " ")
}

fn tuple(numbers: &[f32]) -> String {
    format!("({})", numbers.iter().map(|&x| decimal(x)).collect::<Vec<_>>().join(", "))
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Integer(n) => write!(f, "{}{}", if *n < 0 { "−" } else { "" }, n.unsigned_abs()),
            Value::Number(x) => f.write_str(&decimal(*x)),
            Value::Numbers(numbers) => f.write_str(&tuple(numbers)),
            Value::Precise { numbers, extra_places } => {
                let written: Vec<_> = numbers.iter().map(|&x| with_extra_places(x, *extra_places)).collect();
                if let [x] = &written[..] { f.write_str(x) } else { write!(f, "({})", written.join(", ")) }
            }
            Value::Matrix(rows) => f.write_str(&rows.iter().map(|row| tuple(row)).collect::<Vec<_>>().join(" ")),
            Value::Flag(flag) => f.write_str(if *flag { "yes" } else { "no" }),
            Value::Text(text) => f.write_str(text),
            Value::Color([r, g, b]) => write!(f, "rgb({r}, {g}, {b})"),
            Value::Pixel([x, y]) => write!(f, "({}, {})", x.watch(), y.watch()),
            Value::Row { y, .. } => y.watch().fmt(f),
            Value::Span { first, last, .. } if last < first => f.write_str("empty"),
            Value::Span { first, last, .. } if first == last => write!(f, "{first}"),
            Value::Span { first, last, .. } => write!(f, "{first} to {last}"),
            Value::Area { min, max } if max[0] < min[0] || max[1] < min[1] => f.write_str("empty"),
            Value::Area { min, max } => write!(f, "({}, {}) to ({}, {})", min[0], min[1], max[0], max[1]),
            Value::Outline(corners) | Value::Path(corners) => {
                f.write_str(&corners.iter().map(|c| tuple(c)).collect::<Vec<_>>().join(" "))
            }
            Value::Polygon { name, .. } => f.write_str(name),
            Value::List(items) if items.is_empty() => f.write_str("none"),
            Value::List(items) => f.write_str(&items.iter().map(Value::to_string).collect::<Vec<_>>().join(", ")),
            Value::Table { rows, .. } => f.write_str(&super::counted(rows.len(), "row", "rows")),
        }
    }
}
