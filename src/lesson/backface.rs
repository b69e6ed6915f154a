//! Which faces can be skipped unseen? Each face of a solid with its normal, and the sign of V · N.

use super::{Explanation, Lesson, Notes, Situation, Steps, Table, lettered, notes, stage};
use crate::geometry::polygon::centre;
use crate::render::{Drawing, Job, Options};
use crate::state::{Group, Schema};
use crate::trace::{Pen, Shape, Tone, Value, Watch, against, pace};
use crate::visibility::Hsr;
use crate::visibility::backface::directions;
use glam::{DVec3, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "backface",
        groups: Group::THREE_D,
        defaults: lettered::defaults![
            "model" = "house",
            "hsr" = "none",
            "cull" = "on",
            "eye" = "3.1,2.3,3.6",
            "fov" = "34",
            "size" = "440x440"
        ],
    },
    title: "Back faces",
    chapter: lettered::CHAPTER,
    keywords: "backface culling cull normal winding dot product convex",
    question: "Which faces can be skipped unseen?",
    hint: "Drag to turn the solid. A face shows when its normal points towards you.",
    notes: notes!("backface"),
    switches: &["cull", "model", "renderer"],
    versus: ("cull", ["on", "off"]),
    steps: Steps::Own(|s| if s.hsr == Hsr::None { Drawing::Backfaces } else { Drawing::Surfaces }),
    scene: stage::model,
    explain,
    drag: lettered::drag,
    svg: None,
};

/// With more polygons than this, only the current one gets its arrow.
const MOST_ARROWS: usize = 20;

fn explain(now: &Situation) -> Explanation {
    let (job, mut out) = (&now.timeline.job, lettered::explain(now));
    let unculled = Job::new(job.scene.clone(), Options { cull: false, ..job.options });
    let (mesh, view, sight) = (&job.scene.mesh, job.scene.view, unculled.sight());
    let current = if let Some(&Value::Polygon { id, .. }) = now.value("polygon") { Some(id) } else { None };
    let (mut rows, polygons) = (Vec::new(), sight.polygons());

    out.marks.retain(|mark| mark.pen != Pen::Solid); // The letters go at the arrows' tips instead.
    for polygon in &polygons {
        let (n, v) = directions(mesh, view, polygon.id);
        let (tone, verdict) = match v.dot(n) {
            ..0.0 => (Tone::Bad, "back"),
            0.0 => (Tone::Good, "side"),
            _ => (Tone::Good, "front"),
        };
        if polygons.len() > MOST_ARROWS && current != Some(polygon.id) {
            continue;
        }
        let from = centre(&polygon.corners());
        let [tail, head] = [from, from + n * 0.7].map(|point: DVec3| view.place(point).truncate().as_vec2());
        if view.distance(from + n * 0.7) > f64::from(now.settings.near) {
            let (is_bold, side) =
                (tone == Tone::Good || current == Some(polygon.id), (head - tail).normalize_or(Vec2::NEG_Y));
            out.marks.push(Shape::Arrow(tail, head).mark(tone, if is_bold { Pen::Bold } else { Pen::Dashed }));
            let name = Shape::label(head, side * if is_bold { 1.8 } else { 1.0 }, mesh.name(polygon.id));
            let name = Some(name).filter(|_| out.handles.is_empty()); // A handle has the letter already.
            out.marks.extend(
                name.map(|name| name.mark(Tone::Polygon(polygon.id), if is_bold { Pen::Solid } else { Pen::Thin })),
            );
        }
        let row = vec![lettered::chip(mesh, polygon.id), signed(v.dot(n)), verdict.watch()];
        rows.push((if current == Some(polygon.id) { Tone::Now } else { tone }, row));
    }
    rows.extend((polygons.len() > MOST_ARROWS && !rows.is_empty()).then(|| (Tone::Muted, vec![Value::more()])));
    let table = Table { title: "The sign of V · N".into(), columns: &["face", "V · N", "is a"], rows };
    if polygons.len() <= MOST_ARROWS { &mut out.side_tables } else { &mut out.tables }
        .extend((!table.rows.is_empty()).then_some(table));
    let faces_away = |&polygon: &usize| matches!(directions(mesh, view, polygon), (n, v) if v.dot(n) < 0.0);
    let (away, all) = (pace::ticking(0..mesh.polygon_count()).filter(faces_away).count(), mesh.polygon_count());
    let fate = if now.settings.cull { "A back face is skipped before any pixel is drawn" } else { "Culling is off" };
    out.summary = match (away, all) {
        (0, 1) => "V · N is not negative for the only face, so it is drawn.".into(),
        (_, 1) => format!("V · N is negative for the only face. {fate}."),
        _ => format!("V · N is negative for {away} of the {all} faces. {fate}."),
    };
    out
}

/// With two decimals, unless that would hide which side of 0 it is on.
fn signed(x: f64) -> Value {
    if x.abs() < 0.005 { against(x, 0.0) } else { Value::Text(format!("{x:+.2}").replace('-', "−")) }
}
