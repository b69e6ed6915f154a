//! What can a line do by calling itself? The picture so far, and the calls that have not returned.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::{Explanation, Lesson, Notes, Situation, Steps, Table, notes};
use crate::render::flat::{Fractal, Task};
use crate::state::{Group, Schema};
use crate::trace::{Counter, Mark, Pen, Tone, Value, Watch, counted};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "fractal",
        groups: &[Group::Fractal, Group::Points, Group::Colors],
        defaults: defaults!(
            "size" = "160x156",
            "points" = "80,10/139,112/21,112",
            "colors" = "e8762c,1fa37f,3b63dd",
            "speed" = "10"
        ),
    },
    title: "Fractals",
    chapter: CHAPTER,
    keywords: "koch snowflake sierpinski gasket recursion self-similar dimension",
    question: "What can a shape make by calling itself?",
    hint: "Drag a corner. Play to watch the calls go down and come back.",
    notes: notes!("fractal"),
    switches: &["fractal", "levels", "points", "colors", "renderer"],
    versus: ("levels", ["3", "4"]),
    steps: Steps::Own(|s| sheet::drawing(s, Task::Fractal(s.fractal, s.levels))),
    scene: |s, library| Sheet::new(s).scene(library),
    explain,
    svg: None,
    drag: |s, key, to| Sheet::new(s).drag(key, to),
};

fn explain(now: &Situation) -> Explanation {
    let (s, mut out) = (now.settings, Explanation::default());
    let is_koch = s.fractal == Fractal::Koch;
    let (copies, scale): (u64, u64) = if is_koch { (4, 3) } else { (3, 2) };
    let first = if is_koch && s.points.len() > 2 { s.points.len() as u64 } else { 1 };

    let calls = if let Some(Value::List(calls)) = now.value("calls") { &calls[..] } else { &[] };
    for (depth, call) in calls.iter().enumerate() {
        let (tone, pen) = if depth + 1 == calls.len() { (Tone::Now, Pen::Bold) } else { (Tone::Muted, Pen::Dashed) };
        out.marks.extend(call.marks(0).into_iter().map(|mark| Mark { tone, pen, ..mark }));
    }
    out.marks.extend(now.value("parts").into_iter().flat_map(|it| it.marks(0)).map(|mark| Mark {
        tone: Tone::Bad,
        pen: Pen::Thin,
        ..mark
    }));
    let row = |depth: u32| {
        let tone = match calls.len().checked_sub(depth as usize + 1) {
            Some(0) => Tone::Now,
            None if s.step.is_some() => Tone::Muted,
            _ => Tone::Ink,
        };
        let size = if depth == 0 { "1".into() } else { format!("1/{}", scale.pow(depth)) };
        (tone, vec![(s.levels - depth).watch(), (first * copies.pow(depth)).watch(), size.as_str().watch()])
    };
    let rows = (0..=s.levels).map(row).collect();
    out.side_tables.push(Table { title: "The calls at each level".into(), columns: &["level", "calls", "size"], rows });
    let calls = now.timeline.remember(|| now.timeline.job.coverage().get(Counter::Calls));
    let (calls, pieces) = (counted(calls, "call draws", "calls draw"), first * copies.pow(s.levels));
    let [a, b, c] = now.timeline.job.first().0;
    let why_empty = match (is_koch, s.points.len()) {
        (false, 2) => "Two vertices make no triangle, so nothing is drawn. Add a third. ",
        (false, _) if (b - a).perp_dot(c - a) == 0.0 => "V0, V1 and V2 are in a line, so nothing is drawn. ",
        _ => "",
    };
    out.summary = match why_empty {
        "" if is_koch => {
            format!("{calls} {}. Only a call at level 0 sets any pixel.", counted(pieces, "line", "lines"))
        }
        "" => format!("{calls} {}. Only a call at level 0 sets any pixel.", counted(pieces, "triangle", "triangles")),
        _ => why_empty.trim_end().into(),
    };
    out.context = if s.step.is_some() { why_empty.into() } else { String::new() };
    Sheet::new(s).finish(out, if is_koch { usize::MAX } else { 3 }, Sheet::new(s).colored())
}
