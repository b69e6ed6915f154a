//! What a lesson draws on and beside the picture, as plain data. The page decides what it looks like.

use super::inspected;
use crate::image::{Buffer, Image};
use crate::parcel::{self, Literal};
use crate::render::{Blind, Timeline};
use crate::state::Settings;
use crate::trace::{Mark, Moment, Tone, Value, Watch};
use glam::Vec2;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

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

    /// Shows `observer` the text and the values of each step so far whose text is `wanted`.
    pub fn review(&self, wanted: impl Fn(&str) -> bool, mut observer: impl FnMut(&str, Moment)) {
        self.timeline.replay(self.settings.step.unwrap_or(u64::MAX), &mut Blind, |step| {
            let text = self.timeline.program.lines[step.line].text;
            if wanted(text) {
                let values = (step.details)().values;
                observer(text, Moment { step: step.number, line: step.line, values, sentence: String::new() });
            }
        });
    }

    /// The latest step. In a finished picture, the one that drew the inspected pixel, or the one at this fraction.
    pub fn moment_or_at(&self, fraction: Vec2) -> Option<Moment> {
        if self.settings.step.is_some() {
            return self.moment.cloned();
        }
        let pixel = inspected(self.settings).unwrap_or((self.settings.size.as_vec2() * fraction).as_ivec2());
        self.timeline.moment(self.timeline.history(pixel).last()?.step?)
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
    /// An algorithm's data structures, in a column beside the picture. The step's own tables are then not shown again.
    pub side_tables: Vec<Table>,
    pub side_figure: Option<Figure>,
    pub formulas: Vec<Formula>,
    pub figure_below: Option<Figure>,
    /// A key, and the value of it that the twin shows. The page moves smoothly from one such value to the next.
    pub glide: Option<(String, f32)>,
    pub twin: Option<Twin>,
    /// Stretched over the picture, it tells which polygon the pointer is on: its index + 1, or 0 for none.
    pub owners: Option<Buffer<u32>>,
    /// A sentence on the finished picture.
    pub summary: String,
    /// It goes before the sentence of a step, where that is about a detail.
    pub context: String,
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

impl Table {
    /// The value of a step that has this name, if it is a table.
    pub fn of(moment: &Moment, name: &str, title: impl Into<String>) -> Option<Table> {
        let Value::Table { columns, rows } = moment.value(name)? else { return None };
        let tone = |row: &[Value]| if row.contains(&"◀".watch()) { Tone::Now } else { Tone::Ink };
        Some(Table { title: title.into(), columns, rows: rows.iter().map(|row| (tone(row), row.clone())).collect() })
    }

    /// Keeps at most `most` rows, from row `first` on, and says how many it leaves out before and after them.
    pub fn excerpt(mut self, first: usize, most: usize) -> Table {
        let gap = |rows: usize| (rows > 0).then(|| (Tone::Muted, vec![Value::Text(format!("… {rows} more"))]));
        let after = self.rows.len().saturating_sub(first + most);
        self.rows =
            gap(first).into_iter().chain(self.rows.into_iter().skip(first).take(most)).chain(gap(after)).collect();
        self
    }
}

/// An equation in numbers, from left to right. Each term has its name above it, and a sign has none.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Formula(pub Vec<(Tone, String, Value)>);

impl Formula {
    pub fn term(mut self, tone: Tone, name: impl Into<String>, value: impl Watch) -> Formula {
        self.0.push((tone, name.into(), value.watch()));
        self
    }

    pub fn plain(self, name: impl Into<String>, value: impl Watch) -> Formula {
        self.term(Tone::Ink, name, value)
    }

    pub fn sign(self, sign: &str) -> Formula {
        self.plain("", sign)
    }
}

/// A diagram. Its marks are in its own units, which are about CSS pixels, with y down.
#[derive(Clone, Serialize, Deserialize)]
pub struct Figure {
    pub title: String,
    pub size: Vec2,
    pub marks: Vec<Mark>,
}

/// A second picture, beside the frame.
#[derive(Clone, Serialize, Deserialize)]
pub struct Twin {
    pub title: String,
    pub image: Rc<Image>,
    pub overlay: Overlay,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Overlay {
    /// It is another buffer of the frame, and is magnified with it. These are written on its pixels when they are
    /// large enough. `blank` is the number that it is cleared to.
    Numbers { numbers: Rc<Buffer<f32>>, blank: f32 },
    /// It shows a space of its own, such as the texture's. Positions are in its image's pixels.
    Own { marks: Vec<Mark>, handles: Vec<Handle> },
}
