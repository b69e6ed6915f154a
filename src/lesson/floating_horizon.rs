//! How is a surface plotted with its far side hidden? The two horizons, on the picture and as a table.

use super::{Explanation, Lesson, Notes, Situation, Steps, Table, inspected, lettered, notes, stage};
use crate::render::Drawing;
use crate::state::{Group, Schema};
use crate::trace::{Moment, Pen, Shape, Tone, Value};
use crate::visibility::horizon::Plot;
use glam::Vec2;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "floating-horizon",
        groups: &[Group::Camera, Group::Horizon],
        defaults: lettered::defaults![
            "projection" = "parallel",
            "eye" = "1,2.4,3.3",
            "target" = "0,0.02,0",
            "size" = "304x270",
            "fov" = "33",
            "stride" = "polygon",
            "speed" = "3",
            "color" = "1f4cc4"
        ],
    },
    title: "Floating horizon",
    chapter: lettered::CHAPTER,
    keywords: "floating horizon wright surface plot function ymin ymax hidden line",
    question: "How does a plot hide its own far side?",
    hint: "Drag to turn the surface. Click to see the horizons in a column.",
    notes: notes!("floating-horizon"),
    switches: &["horizon", "surface", "curves"],
    versus: ("horizon", ["on", "off"]),
    steps: Steps::Own(|s| Drawing::Horizon(Plot { surface: s.surface, curves: s.curves, hides: s.horizon })),
    scene: |s, _| stage::empty(s),
    explain,
    drag: lettered::drag,
    svg: None,
};

fn explain(now: &Situation) -> Explanation {
    let (s, mut out) = (now.settings, Explanation::default());
    let column = inspected(s).map_or(s.size.x * 3 / 5, |pixel| pixel.x);
    let moment = now.moment.cloned().or_else(|| s.step.is_none().then(|| now.timeline.moment(u64::MAX)).flatten());
    for (name, tone, side) in [("YMAX", Tone::Corner(0), Vec2::NEG_Y), ("YMIN", Tone::Good, Vec2::Y)] {
        if let Some(Value::Path(points)) = moment.as_ref().and_then(|moment| moment.value(name)) {
            let points: Vec<Vec2> = points.iter().map(|&point| point.into()).collect();
            let label = points.get(points.len() * 4 / 5).map(|&at| Shape::label(at, side, name));
            out.marks.extend([Shape::Path(points)].into_iter().chain(label).map(|shape| shape.mark(tone, Pen::Bold)));
        }
    }
    for (name, pen) in [("points", Pen::Dashed), ("pixel", Pen::Bold)] {
        out.marks.extend(
            now.value(name).into_iter().flat_map(|value| value.marks(0)).map(|mark| mark.shape.mark(Tone::Now, pen)),
        );
    }

    // Between curves, and when all are drawn, the table is as it was when one column was last visited.
    let in_column =
        now.moment.filter(|moment| moment.value("columns").is_some()).cloned().or_else(|| last_visit(now, column));
    if let Some(&Value::Integer(x)) = in_column.as_ref().and_then(|moment| moment.value("x")) {
        let ends = [0.0, s.size.y as f32].map(|y| Vec2::new(x as f32 + 0.5, y));
        out.marks.insert(0, Shape::Path(ends.into()).mark(Tone::Now, Pen::Thin));
    }
    let title = in_column
        .as_ref()
        .and_then(|moment| moment.value("curve"))
        .map(|curve| format!("As curve {curve} crosses these columns"));
    let table = in_column.zip(title).and_then(|(moment, title)| Table::of(&moment, "columns", title));
    out.side_tables.push(table.unwrap_or(Table {
        title: "No curve has reached this column".into(),
        columns: &[],
        rows: Vec::new(),
    }));
    out.summary = match s.horizon {
        true if stage::camera(s).axes().x_axis.y.abs() > 1e-6 => {
            "The camera is tilted to one side, so a column's band can hide the wrong points.".into()
        }
        true => format!(
            "Two numbers for each column, YMIN and YMAX, were enough to hide the far side of {} curves.",
            s.curves
        ),
        false => "Every curve is drawn whole, so a near one never hides a far one.".into(),
    };
    out
}

fn last_visit(now: &Situation, column: i32) -> Option<Moment> {
    let visits: &Vec<(u64, i32)> = now.timeline.remember(|| {
        let (mut visits, whole) = (Vec::new(), crate::state::Settings { step: None, ..now.settings.clone() });
        Situation { settings: &whole, ..*now }.review(
            |text| text.starts_with("for each column"),
            |_, step| {
                if let Some(&Value::Integer(x)) = step.value("x") {
                    visits.push((step.step, x as i32));
                }
            },
        );
        visits
    });
    let &(step, _) =
        visits.iter().rfind(|&&(step, x)| x == column && now.settings.step.is_none_or(|done| step <= done))?;
    now.timeline.moment(step)
}
