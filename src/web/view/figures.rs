//! Tables and plots: a lesson's own, the live values, and the counted work.

use super::marks;
use crate::choice::Switch;
use crate::engine::Picture;
use crate::lesson::{Figure, Formula, Plot, Table};
use crate::state::Renderer;
use crate::trace::{Moment, Pen, Shape, Tone, Value, decimal, readable};
use crate::web::dom::{Node, el};
use glam::Vec2;

pub fn thousands(n: u64) -> String {
    if n < 1000 { n.to_string() } else { format!("{},{:03}", thousands(n / 1000), n % 1000) }
}

pub fn swatch([r, g, b]: [u8; 3]) -> Node {
    el("span.swatch").attr("style", format!("background:rgb({r} {g} {b})"))
}

pub fn cell(value: &Value) -> Node {
    match value {
        Value::Color(color) => el("span").with(swatch(*color)).with(value.to_string()),
        Value::Polygon { id, name, .. } => marks::toned(el("b.chip"), Tone::Polygon(*id)).with(name.as_str()),
        Value::Matrix(rows) => el("span.matrix")
            .attr("style", format!("--columns:{}", rows.first().map_or(1, Vec::len)))
            .with_all(rows.iter().flatten().map(|&x| el("span").with(short(x)))),
        Value::List(items) if !items.is_empty() => {
            let comma = |i: usize| if i + 1 < items.len() { ", " } else { "" };
            el("span").with_all(items.iter().enumerate().flat_map(|(i, item)| [cell(item), comma(i).into()]))
        }
        _ => value.to_string().into(),
    }
}

/// Two decimals, so that a matrix can be read at a glance. What is small but not mere rounding gets more.
fn short(x: f32) -> String {
    let scale = if x.abs() < 0.01 { 1e4 } else { 100.0 };
    decimal(if x.abs() < 1e6 { (x * scale).round() / scale } else { x })
}

pub fn formula(Formula(terms): &Formula) -> Node {
    el("div.formula").attr("role", "math").with_all(terms.iter().map(|(tone, name, value)| {
        let value = match *value {
            Value::Number(x) => short(x).into(),
            Value::Color(color @ [r, g, b]) => el("span").with(swatch(color)).with(format!("{r}, {g}, {b}")),
            _ => cell(value),
        };
        el("div.term").with(marks::toned(el("b"), *tone).with(name.as_str())).with(value)
    }))
}

pub fn table(table: &Table) -> Node {
    captioned(table, None)
}

/// With a button that copies it as lines of text, with tabs between the cells.
pub fn structure(table: &Table) -> Node {
    let rows = table.rows.iter().map(|(_, row)| row.iter().map(Value::to_string).collect::<Vec<_>>().join("\t"));
    let text = [table.columns.join("\t")].into_iter().chain(rows).collect::<Vec<_>>().join("\n").replace('−', "-");
    let button =
        el("button.copy").attr("data-do", "copy").attr("data-text", text).attr("title", "Copy this table as text");
    captioned(table, (!table.rows.is_empty()).then(|| button.with("Copy")))
}

fn captioned(table: &Table, button: Option<Node>) -> Node {
    let row = |(tone, values): &(Tone, Vec<Value>)| {
        let cell = |(i, value): (usize, &Value)| {
            el(if i == 0 && !value.to_string().trim().is_empty() { "th" } else { "td" }).with(cell(value))
        };
        marks::toned(el("tr"), *tone).with_all(values.iter().enumerate().map(cell))
    };
    let head =
        el("tr").with_all(table.columns.iter().map(|&name| el(if name.is_empty() { "td" } else { "th" }).with(name)));
    el("table")
        .with((!table.title.is_empty()).then(|| el("caption").with(table.title.as_str()).with(button)))
        .with((!table.columns.is_empty()).then(|| el("thead").with(head)))
        .with(el("tbody").with_all(table.rows.iter().map(row)))
}

/// A table of names and values.
pub fn facts<'a>(title: &str, facts: impl IntoIterator<Item = (&'a str, Value)>) -> Node {
    let rows = facts.into_iter().map(|(name, value)| (Tone::Ink, vec![Value::Text(name.into()), value])).collect();
    table(&Table { title: title.into(), columns: &[], rows })
}

/// It is a table or a shape, and not something to read in one line.
fn is_drawn(value: &Value) -> bool {
    match value {
        Value::List(items) => items.iter().any(is_drawn),
        _ => matches!(value, Value::Table { .. } | Value::Outline(_) | Value::Path(_)),
    }
}

/// The values in scope, under their names in the source. A data structure gets a table of its own, if it
/// `has_none` elsewhere.
pub fn values(moment: &Moment, has_none: bool) -> Node {
    let named: Vec<(String, &Value)> = moment.values.iter().map(|(name, value)| (readable(name), value)).collect();
    let structures = named.iter().filter(|_| has_none).filter_map(|(name, value)| {
        let Value::Table { columns, rows } = value else { return None };
        Some(table(&Table {
            title: name.clone(),
            columns,
            rows: rows.iter().map(|row| (Tone::Ink, row.clone())).collect(),
        }))
    });
    let plain = named.iter().filter(|(_, value)| !is_drawn(value));
    el("div.values")
        .with_all(structures)
        .with(facts("Live values", plain.map(|(name, value)| (name.as_str(), (*value).clone()))))
}

pub fn work(picture: &Picture, ms: f64) -> Node {
    let triangles = ("triangles", Value::Text(thousands(picture.drawn.triangles as u64)));
    let time = ("time", Value::Text(format!("{ms:.1} ms")));
    if picture.drawn.renderer == Renderer::WebGl2 {
        return facts("Drawn by WebGL2", [triangles, time]);
    }
    let counts =
        picture.drawn.work.used().map(|(counter, count)| (counter.choice().label, Value::Text(thousands(count))));
    match (picture.settings.step, picture.lesson.focus(&picture.settings)) {
        (Some(_), None) => facts("Work so far", counts),
        _ if picture.drawn.renderer == Renderer::Fast => {
            facts("Work of the fast renderer", [triangles].into_iter().chain(counts))
        }
        _ => facts("Work for the frame", (picture.drawn.triangles > 0).then_some(triangles).into_iter().chain(counts)),
    }
}

pub fn plot(plot: &Plot) -> Node {
    const SIZE: Vec2 = Vec2::new(250.0, 128.0);
    let (origin, extent) = (Vec2::new(36.0, SIZE.y - 20.0), Vec2::new(SIZE.x - 50.0, 28.0 - SIZE.y));
    let place = |p: Vec2| origin + (p - plot.min) / (plot.max - plot.min).max(Vec2::splat(1e-9)) * extent;
    let (top, right) = (Vec2::new(plot.min.x, plot.max.y), Vec2::new(plot.max.x, plot.min.y));
    let rounded = |y: f32| if y.abs() < 10.0 { decimal((y * 100.0).round() / 100.0) } else { decimal(y.round()) };

    let mut axes = vec![Shape::Path(vec![top, plot.min, right])];
    axes.extend([plot.min, top].map(|at| Shape::label(at, Vec2::NEG_X * 1.9, rounded(at.y))));
    axes.extend(plot.x_ticks.iter().map(|&x| Shape::label(Vec2::new(x, plot.min.y), Vec2::Y * 1.2, decimal(x))));
    let axes: Vec<_> = axes.into_iter().map(|shape| shape.mark(Tone::Muted, Pen::Thin)).collect();
    let drawing = el("svg").attr("viewBox", format!("0 0 {} {}", SIZE.x, SIZE.y)).attr("role", "img");
    let drawing = drawing
        .attr("aria-label", &plot.title)
        .with_all(axes.iter().chain(&plot.marks).map(|mark| marks::mark(mark, &place, None)));

    let legend = plot.legend.iter().map(|&(name, tone)| marks::toned(el("b"), tone).with(name));
    let caption = el("figcaption").with(plot.title.as_str()).with_all(legend);
    el("figure").with(caption).with(drawing).with(el("small").with(plot.x_label))
}

pub fn figure(figure: &Figure) -> Node {
    let drawing = el("svg").attr("viewBox", format!("0 0 {} {}", figure.size.x, figure.size.y)).attr("role", "img");
    let drawing = drawing
        .attr("aria-label", if figure.title.is_empty() { "Diagram" } else { &figure.title })
        .with_all(figure.marks.iter().map(|mark| marks::mark(mark, &|at| at, None)));
    el("figure").with((!figure.title.is_empty()).then(|| el("figcaption").with(figure.title.as_str()))).with(drawing)
}
