//! Does the order of transforms matter? The product of the matrices, and the model after each factor.

use super::observer::{self, CHAPTER, NO_PIXEL, Sketch, defaults, dragged, spelled};
use super::{Explanation, Formula, Lesson, Notes, Situation, Steps, Table, notes, stage};
use crate::geometry::Mesh;
use crate::geometry::transform::{self, Factor, Placement};
use crate::image::Color;
use crate::render::Subject;
use crate::state::{Group, Schema, Settings};
use crate::trace::{Pen, Tone, Watch};
use glam::{DMat3, Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "transforms",
        groups: &Group::observed(Group::Factors),
        defaults: defaults!(
            "fov" = "48",
            "model" = "letter",
            "translate" = "1.3,0.3,0",
            "rotate-z" = "30",
            "scale-x" = "1.5",
            "eye" = "-0.3,1.2,2.9",
            "target" = "1,0.9,0",
            "near" = "0.5",
            "far" = "4.6",
            "observer" = "2.5,3.1,8.3",
            "observer-target" = "0.6,0.75,0.4"
        ),
    },
    title: "Transforms",
    chapter: CHAPTER,
    keywords: "translate scale rotate matrix homogeneous coordinates affine euler gimbal lock rodrigues orthogonal mirror",
    question: "Does the order of transforms matter?",
    hint: "Step to apply one factor at a time. In the second picture, drag the tip of T, or look around.",
    notes: notes!("transforms"),
    switches: &["product", "scale-x", "scale-y", "rotate-x", "rotate-y", "rotate-z", "angle", "renderer"],
    versus: ("product", ["trs", "srt"]),
    steps: Steps::Pixel(NO_PIXEL, |s| {
        let placement = stage::placement(s);
        Subject::calls(vec![&transform::LISTING], move |_, t| placement.trace(t).map_continue(drop))
    }),
    scene: stage::model_and_original,
    explain,
    svg: None,
    drag,
};

/// The axis is drawn to this length, and has its handle there.
const AXIS_LENGTH: f32 = 1.8;

fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    let from = if key == "axis" { s.axis.normalize() * AXIS_LENGTH } else { s.translate };
    spelled(dragged(&observer::view(s), from, to))
}

fn explain(now: &Situation) -> Explanation {
    let (s, scene, whole) = (now.settings, &now.timeline.job.scene, stage::placement(now.settings));
    let Some(original) = &scene.unplaced else { return Explanation::default() };
    let count = whole.factors.len() as f32;
    let applied = s.step.map_or(s.applied * count, |_| now.moment.and_then(|it| it.number("applied")).unwrap_or(0.0));
    let factors = whole.factors.iter().zip(0u8..).map(|(it, i)| it.partly((applied - f32::from(i)).clamp(0.0, 1.0)));
    let so_far = Placement { factors: factors.collect(), ..whole.clone() };
    let m = so_far.matrix();

    let mut ghost = Mesh::clone(original);
    ghost.vertices.iter_mut().for_each(|vertex| vertex.color = Color::splat(0.92));
    let both = [so_far.apply(Mesh::clone(original)), ghost].into_iter().take(if applied > 0.0 { 2 } else { 1 });
    let mut sketch = Sketch::new(s, scene, both.collect::<Mesh>().into());
    sketch.surroundings(s, Pen::Faint);
    sketch.axes(m, 1.0, ["x′", "y′", "z′"], Pen::Bold);
    sketch.lines([[Vec3::ZERO, s.translate]], Tone::Now, Pen::Dashed);
    sketch.label(s.translate, Vec2::new(0.7, 0.8), "T", Tone::Now);
    sketch.handle("translate", s.translate, Tone::Now);
    if s.angle != 0.0 {
        let tip = s.axis.normalize() * AXIS_LENGTH;
        sketch.lines([[-tip, tip]], Tone::Corner(0), Pen::Dashed);
        sketch.label(tip, Vec2::NEG_Y, "a", Tone::Corner(0));
        sketch.handle("axis", tip, Tone::Corner(0));
    }

    let current = now.value("factor").and(now.moment).map(|moment| (moment.step as usize - 2) / 2);
    let mut formula = Formula::default().plain(if applied < count { "M so far" } else { "M" }, m);
    for (i, factor) in whole.factors.iter().enumerate().rev() {
        let tone = match i {
            _ if current == Some(i) => Tone::Now,
            _ if (i as f32) < applied => Tone::Ink,
            _ => Tone::Muted,
        };
        formula = formula.sign(if i + 1 == whole.factors.len() { "=" } else { "·" }).term(
            tone,
            factor.name(),
            factor.matrix(),
        );
    }
    let turns = whole.factors.iter().copied().filter(|factor| matches!(factor, Factor::Rotate(..))).collect();
    let [r, a] = [Placement { factors: turns, ..Placement::default() }.matrix(), m].map(DMat3::from_mat4);
    let rows = [("the rotations", r), (if applied < count { "M so far" } else { "all of M" }, a)]
        .map(|(name, a)| (Tone::Ink, vec![name.watch(), (a.transpose() * a).watch()]));

    let names: Vec<&str> = whole.factors.iter().map(|factor| factor.name()).collect();
    let summary = match (names.is_empty(), whole.matrix().determinant()) {
        (true, _) => "M is the identity: the model is where it was made.".into(),
        (_, volume) => {
            let mirror = if volume < 0.0 { ", and mirrors them" } else { "" };
            format!(
                "The factors act from the right: {}. M multiplies volumes by {}{mirror}.",
                names.join(", then "),
                volume.abs().watch()
            )
        }
    };
    Explanation {
        formulas: vec![formula],
        tables: vec![Table {
            title: "AᵀA, which is I if A keeps lengths and angles".into(),
            columns: &[],
            rows: rows.into(),
        }],
        twin: sketch.twin("From outside, with the original in grey"),
        glide: Some(("applied".into(), applied / count.max(1.0))),
        summary,
        ..Explanation::default()
    }
}
