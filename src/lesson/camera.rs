//! What makes a camera? Its vectors, its frustum and its image plane from outside, and one vertex's ray.

use super::observer::{self, CHAPTER, NO_PIXEL, Sketch, defaults, dragged, spelled};
use super::textured::{self, latest, seen};
use super::{Explanation, Formula, Lesson, Notes, Situation, Steps, notes, stage};
use crate::geometry::View;
use crate::geometry::clip::{Frustum, PLANES};
use crate::render::{Subject, Timeline};
use crate::scene::{Projection, camera, image_plane};
use crate::state::{Group, Schema, Settings};
use crate::trace::{Flow, Pen, Shape, Tone, Watch};
use glam::{DVec2, Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "camera",
        groups: &Group::observed(Group::Lens),
        defaults: defaults!(
            "model" = "blocks",
            "translate" = "0,0.65,0",
            "eye" = "0.4,1.7,5",
            "target" = "0,0.6,0",
            "fov" = "32",
            "near" = "0.8",
            "far" = "6.2",
            "focal" = "2.3",
            "observer" = "9.9,4.6,9",
            "observer-target" = "0,0.9,2.3",
            "triangle" = "12",
            "corner" = "2"
        ),
    },
    title: "The camera",
    chapter: CHAPTER,
    keywords: "viewing lookat projection perspective orthographic parallel frustum fov pinhole focal length vrp vpn vup",
    question: "What makes a camera?",
    hint: "In the second picture, drag the eye, the target or the up vector. Drag either picture to look around.",
    notes: notes!("camera"),
    switches: &["projection", "fov", "focal", "size", "renderer"],
    versus: ("projection", ["perspective", "parallel"]),
    steps: Steps::Pixel(NO_PIXEL, |s| {
        let s = s.clone();
        Subject::calls(vec![&camera::LISTING, &image_plane::LISTING], move |timeline, t| {
            let [world_to_view, _] = stage::camera(&s).trace(s.size, t)?;
            let Some(vertex) = followed(&s, timeline) else { return Flow::Continue(()) };
            image_plane::project(
                world_to_view.transform_point3(vertex.as_dvec3()),
                &stage::camera(&s),
                s.focal.into(),
                s.size,
                t,
            )
        })
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag,
};

/// The length at which the up vector is drawn.
const UP_LENGTH: f32 = 1.5;

fn followed(s: &Settings, timeline: &Timeline) -> Option<Vec3> {
    Some(timeline.job.scene.mesh.positions(observer::triangle(timeline, s.triangle)?)[s.corner as usize])
}

fn up_tip(s: &Settings) -> Vec3 {
    s.eye + s.up.normalize_or(Vec3::Y) * UP_LENGTH
}

fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    let moved = |from| dragged(&observer::view(s), from, to);
    spelled(match key {
        "eye" => moved(s.eye),
        "target" => moved(s.target),
        _ => moved(up_tip(s)) - s.eye,
    })
}

/// Where the vertex lands, or which plane of the frustum it is beyond.
fn fate(view: &View, vertex: Vec3) -> String {
    let clip = view.to_clip(vertex);
    let pixel = view.to_screen(clip).floor().as_ivec2().min(view.size - 1).watch();
    match PLANES.get(Frustum::new(DVec2::ONE).outcode(clip).trailing_zeros() as usize) {
        None => format!("The marked vertex's ray meets the image plane in pixel {pixel}."),
        Some(("near", _)) => "The marked vertex is out of view: it is not as far ahead as the near plane.".into(),
        Some((plane, _)) => format!("The marked vertex is out of view: it is beyond the {plane} plane of the frustum."),
    }
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, steps) = (now.settings, &now.timeline.job, textured::steps(now));
    let (camera, mut out) = (stage::camera(s), Explanation::default());
    let mut sketch = Sketch::new(s, &job.scene, job.scene.mesh.clone());
    if s.step.is_none() || latest::<1>(&steps, "d").is_some() {
        sketch.picture(s, job, s.focal);
        let [a, b, ..] = observer::window(&camera, s.size, s.focal);
        sketch.label(a.midpoint(b), Vec2::NEG_Y * 1.3, "image plane", Tone::Corner(2));
    }
    sketch.surroundings(s, Pen::Thin);
    sketch.lines([[s.eye, s.target]], Tone::Muted, Pen::Dashed);
    sketch.arrow(s.eye, up_tip(s), "", Tone::Corner(0), Pen::Dashed);
    sketch.label(up_tip(s), Vec2::NEG_Y, "up", Tone::Corner(0));
    sketch.label(s.target, Vec2::new(0.0, 2.2), "target", Tone::Ink);
    for (name, tone) in ["u", "v", "n"].into_iter().zip(observer::AXES) {
        latest(&steps, name)
            .into_iter()
            .for_each(|axis| sketch.arrow(s.eye, s.eye + Vec3::from(axis) * 0.8, name, tone, Pen::Bold));
    }
    for (key, at, tone) in
        [("eye", s.eye, Tone::Ink), ("target", s.target, Tone::Ink), ("up", up_tip(s), Tone::Corner(0))]
    {
        sketch.handle(key, at, tone);
    }

    let [world_to_view, projection] = camera.matrices(s.size);
    let mut formula = Formula::default().plain("P", projection).sign("·").plain("V", world_to_view);
    if let Some(vertex) = followed(s, now.timeline) {
        sketch.dot(vertex, Tone::Now);
        if let Some(on_plane) = latest(&steps, "on_plane").map(Vec2::from) {
            let place = |view: Vec3| s.eye + camera.axes().as_mat3() * view;
            let start = if s.projection == Projection::Parallel { place(on_plane.extend(0.0)) } else { s.eye };
            sketch.lines([[start, vertex]], Tone::Now, Pen::Bold);
            sketch.dot(place(on_plane.extend(-s.focal)), Tone::Now);
        }
        let [world, clip] =
            [vertex.extend(1.0), job.scene.view.to_clip(vertex)].map(|it| crate::trace::Value::column(&it.to_array()));
        formula = formula.sign("·").term(Tone::Now, "vertex", world).sign("=").plain("clip", clip);
        let at = seen(&job.scene.view, vertex);
        out.marks.extend(at.map(|at| Shape::Dot(at).mark(Tone::Now, Pen::Bold)));
        out.summary = fate(&job.scene.view, vertex);
    }
    Explanation { formulas: vec![formula], twin: sketch.twin("From outside"), ..out }
}
