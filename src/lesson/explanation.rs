//! What a lesson draws on and beside the picture, as plain data. The page decides what it looks like.

use crate::parcel::{self, Literal};
use crate::render::Timeline;
use crate::state::Settings;
use crate::trace::{Mark, Moment, Tone, Value};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// What there is to explain.
pub struct Situation<'a> {
    pub settings: &'a Settings,
    pub timeline: &'a Timeline,
    /// The latest step. There is none before the first, or when the picture is finished.
    pub moment: Option<&'a Moment>,
}

impl Situation<'_> {
    /// A value that the latest step can see.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.moment?.value(name)
    }

    /// The marks of all those values: the pixel, the span, the box, the triangle.
    pub fn watched(&self) -> Vec<Mark> {
        let values = self.moment.iter().flat_map(|moment| &moment.values);
        values.flat_map(|(_, value)| value.marks(self.settings.size.x)).collect()
    }
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Explanation {
    /// From the lowest to the topmost.
    pub marks: Vec<Mark>,
    pub handles: Vec<Handle>,
    pub tables: Vec<Table>,
    pub plots: Vec<Plot>,
    /// A sentence on the finished picture.
    pub summary: String,
}

/// A point of the picture that can be dragged, to change a key.
#[derive(Clone, Serialize, Deserialize)]
pub struct Handle {
    #[serde(deserialize_with = "parcel::literals")]
    pub key: Literal,
    pub at: Vec2,
    pub tone: Tone,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Table {
    pub title: String,
    /// May be empty, for a table with no heading row.
    #[serde(deserialize_with = "parcel::literals")]
    pub columns: &'static [Literal],
    /// The tone is that of the first cell.
    pub rows: Vec<(Tone, Vec<Value>)>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Plot {
    pub title: String,
    /// The corners of what is shown, in the marks' units, with y up.
    pub min: Vec2,
    pub max: Vec2,
    #[serde(deserialize_with = "parcel::literals")]
    pub x_label: Literal,
    pub x_ticks: Vec<f32>,
    pub marks: Vec<Mark>,
    #[serde(deserialize_with = "parcel::literals")]
    pub legend: Vec<(Literal, Tone)>,
}
