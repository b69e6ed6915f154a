//! In what order can polygons be painted? The sort list, the five tests, and the pieces of a split.

use super::{Explanation, Lesson, Notes, Situation, Steps, Table, lettered, notes, stage};
use crate::state::{Group, Schema};
use crate::trace::{Moment, Pen, Shape, Tone, Value, Watch};
use crate::visibility::Hsr;
use glam::Vec2;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "depth-sort",
        groups: Group::THREE_D,
        defaults: lettered::defaults!["model" = "cycle", "hsr" = "depth-sort", "size" = "400x360", "fov" = "33"],
    },
    title: "Depth sort",
    chapter: lettered::CHAPTER,
    keywords: "newell sancha list priority painter five tests cycle split",
    question: "In what order can polygons be painted?",
    hint: "Step forward to run the five tests. Drag the picture to orbit, or any letter to move its polygon.",
    notes: notes!("depth-sort"),
    switches: &["model", "renderer"],
    versus: ("hsr", ["depth-sort", "painter"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    drag: lettered::drag,
    svg: None,
};

/// The name of each test's value in the steps, and what it asks.
const TESTS: [(&str, &str); 5] = [
    ("x_apart", "1. apart in x"),
    ("y_apart", "2. apart in y"),
    ("behind", "3. P behind Q's plane"),
    ("in_front", "4. Q before P's plane"),
    ("outlines_apart", "5. outlines apart"),
];

/// With more polygons than this, their pairs and pieces are not listed.
const MOST_LISTED: usize = 30;

fn explain(now: &Situation) -> Explanation {
    let mut out = lettered::explain(now);
    if now.settings.hsr != Hsr::DepthSort {
        return out;
    }
    let is_listed = now.timeline.job.scene.mesh.polygon_count() <= MOST_LISTED;
    let (mut pair, mut settled, mut drawn) = ([Value::Flag(false), Value::Flag(false)], Vec::new(), Vec::new());
    if is_listed {
        now.review(
            |_| true,
            |_, step| {
                for (slot, name) in pair.iter_mut().zip(["P", "Q"]) {
                    step.value(name).into_iter().for_each(|polygon| slot.clone_from(polygon));
                }
                drawn.extend(step.value("drawn").cloned());
                settled.extend(outcome(&step).map(|(tone, how)| (tone, [&pair[..], &[Value::Text(how)]].concat())));
            },
        );
    }

    let waiting = now.moment.and_then(|moment| Table::of(moment, "list", "Sort list"));
    let pieces = drawn.iter().chain(waiting.iter().flat_map(|list| &list.rows).map(|(_, row)| &row[0]));
    for piece in pieces.filter(|piece| piece.to_string().ends_with(['₁', '₂'])) {
        out.marks.extend(lettered::outline(piece, Pen::Dashed).map(|mark| mark.shape.mark(Tone::Ink, Pen::Dashed)));
        out.marks.extend(lettered::label(piece).map(|mark| mark.shape.mark(Tone::Ink, Pen::Bold)));
    }
    if now.value("x_apart").is_some() && now.value("behind").is_none() {
        out.marks.extend(["P", "Q"].into_iter().filter_map(|name| extent(now.value(name)?)));
    }

    if let Some((moment, mut list)) = now.moment.zip(waiting) {
        let is_in_hand = |row: &[Value]| ["P", "Q"].iter().any(|name| moment.value(name) == row.first());
        list.rows.iter_mut().filter(|(_, row)| is_in_hand(row)).for_each(|(tone, _)| *tone = Tone::Now);
        out.side_tables = vec![list, tests(moment)];
    } else {
        let title = if is_listed { "What settled each pair" } else { "There are too many pairs to list" };
        out.side_tables.push(Table { title: title.into(), columns: &["P", "Q", "by"], rows: settled }.excerpt(0, 12));
    }
    if !drawn.is_empty() {
        out.summary = format!("From back to front, the order is {}.", Value::List(drawn));
    }
    out
}

/// How a step ends the doubt about a pair, if it does.
fn outcome(step: &Moment) -> Option<(Tone, String)> {
    let passed = TESTS.iter().find(|(name, _)| step.value(name) == Some(&Value::Flag(true)));
    match (passed, step.value("is_cycle").zip(step.value("cut"))) {
        (Some(_), _) if step.value("is_tie") == Some(&Value::Flag(true)) => {
            Some((Tone::Good, "both in one plane".into()))
        }
        (Some((_, test)), _) => Some((Tone::Good, test.to_string())),
        (_, Some((&Value::Flag(true), cut))) => Some((Tone::Bad, format!("a cycle: {cut} is split"))),
        (_, Some((_, cut))) => Some((Tone::Bad, format!("no order: {cut} is split"))),
        _ => step.value("moved").map(|_| (Tone::Ink, "none: Q goes first".into())),
    }
}

fn tests(moment: &Moment) -> Table {
    let running =
        TESTS.iter().map(|test| test.0).find(|name| moment.values.iter().rev().take(2).any(|it| it.0 == *name));
    let row = |&(name, test): &(&str, &str)| {
        let answer = moment.value(name).cloned();
        let is_tie = running == Some(name) && moment.value("is_tie") == Some(&Value::Flag(true));
        let tone = match answer {
            Some(Value::Flag(true)) => Tone::Good,
            _ if running == Some(name) => Tone::Now,
            Some(_) => Tone::Ink,
            None => Tone::Muted,
        };
        let answer = if is_tie && ["behind", "in_front"].contains(&name) { Some("in it".watch()) } else { answer };
        (tone, vec![test.watch(), answer.unwrap_or("".watch())])
    };
    let title = match (moment.value("P"), moment.value("Q")) {
        (Some(p), Some(q)) => format!("Tests of P = {p} and Q = {q}"),
        _ => "Tests".into(),
    };
    Table { title, columns: &[], rows: TESTS.iter().map(row).collect() }
}

/// The box that tests 1 and 2 compare.
fn extent(polygon: &Value) -> Option<crate::trace::Mark> {
    let Value::Polygon { id, corners, .. } = polygon else { return None };
    let around = |[min, max]: [Vec2; 2], &corner: &[f32; 2]| [min.min(corner.into()), max.max(corner.into())];
    let bounds = corners.iter().fold([Vec2::from(*corners.first()?); 2], around);
    Some(Shape::Boxes(vec![bounds]).mark(Tone::Polygon(*id), Pen::Dashed))
}
