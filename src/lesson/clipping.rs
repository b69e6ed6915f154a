//! Why cut before the divide? One triangle, cut by each plane of the frustum in turn, or left whole.

use super::observer::{self, CHAPTER, NO_PIXEL, Sketch, defaults, dragged, ring, spelled, window};
use super::textured::{self, seen};
use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, notes, stage};
use crate::geometry::clip::{self, ClipVertex, Frustum, PLANES};
use crate::geometry::{Mesh, unclipped};
use crate::image::Color;
use crate::render::{Subject, Timeline};
use crate::state::{Group, Schema, Settings};
use crate::trace::{Flow, Moment, Pen, Shape, Tone, Value, Watch};
use glam::{DVec2, DVec4, Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "clipping",
        groups: &Group::observed(Group::Observer),
        defaults: defaults!(
            "model" = "shard",
            "shading" = "unlit",
            "eye" = "0,0,2",
            "fov" = "42",
            "near" = "1.6",
            "far" = "3",
            "observer" = "6.8,3.4,6",
            "observer-target" = "0,-0.3,0.6"
        ),
    },
    title: "Clipping",
    chapter: CHAPTER,
    keywords: "sutherland hodgman frustum near far plane homogeneous behind the eye guard band outcode",
    question: "Why cut before the divide?",
    hint: "In the second picture, drag a corner, or look around. Step to cut by one plane after another.",
    notes: notes!("clipping"),
    switches: &["clip", "near", "far", "fov", "renderer"],
    versus: ("clip", ["on", "off"]),
    steps: Steps::Pixel(NO_PIXEL, |s| {
        let (clips, named) = (s.clip, s.triangle);
        Subject::calls(vec![if clips { &clip::LISTING } else { &unclipped::LISTING }], move |timeline, t| {
            let Some(corners) = followed(timeline, named) else { return Flow::Continue(()) };
            let corners = corners.map(|corner| timeline.job.scene.view.to_clip(corner));
            let done = if clips {
                Frustum::new(DVec2::ONE).trace(ClipVertex::of_triangle(corners), t)
            } else {
                unclipped::divide(corners, t)
            };
            done.map_continue(drop)
        })
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag: |s, key, to| {
        spelled(dragged(&observer::view(s), [s.c0, s.c1, s.c2][KEYS.iter().position(|it| *it == key).unwrap_or(0)], to))
    },
};

const KEYS: [&str; 3] = ["c0", "c1", "c2"];

fn followed(timeline: &Timeline, named: u32) -> Option<[Vec3; 3]> {
    Some(timeline.job.scene.mesh.positions(observer::triangle(timeline, named)?))
}

/// A step's table of corners in clip space, back in the world.
fn in_world(now: &Situation, step: &Moment, name: &str) -> Option<Vec<Vec3>> {
    let Value::Table { rows, .. } = step.value(name)? else { return None };
    let number = |value: &Value| if let Value::Number(x) = value { f64::from(*x) } else { 0.0 };
    let from_clip = now.timeline.job.scene.view.world_to_clip.inverse();
    let corners = rows.iter().filter_map(|row| row.iter().map(number).collect::<Vec<_>>().try_into().ok());
    Some(corners.map(|clip| from_clip * DVec4::from_array(clip)).map(|p| (p.truncate() / p.w).as_vec3()).collect())
}

fn explain(now: &Situation) -> Explanation {
    let (s, scene, steps) = (now.settings, &now.timeline.job.scene, textured::steps(now));
    let Some(corners) = followed(now.timeline, s.triangle) else { return Explanation::default() };
    let mut pale = Mesh::clone(&scene.mesh);
    pale.vertices.iter_mut().for_each(|vertex| {
        (vertex.color, vertex.normal) = (vertex.color.lerp(Color::ONE, 0.7), Vec3::new(-0.2, 0.5, 0.8))
    });
    let (mut sketch, mut out) = (Sketch::new(s, scene, pale.into()), Explanation::default());
    sketch.frustum(s, |point| point, Pen::Thin);
    sketch.eye(s, |point| point);
    sketch.axes(glam::DMat4::IDENTITY, 0.6, ["x", "y", "z"], Pen::Thin);
    sketch.lines(ring(&corners), Tone::Muted, Pen::Dashed);
    for (i, key) in KEYS.into_iter().enumerate().filter(|_| s.model == "shard") {
        sketch.handle(key, [s.c0, s.c1, s.c2][i], Tone::Series(i));
    }

    let behind = corners.iter().filter(|&&corner| scene.view.to_clip(corner).w <= 0.0).count();
    if s.clip {
        let polygon = steps.iter().rev().find_map(|step| in_world(now, step, "polygon")).unwrap_or(corners.into());
        cuts(now, &polygon, &mut sketch, &mut out);
        out.figure_below = Some(strip(now, &steps));
        out.summary = match polygon.len() {
            0 => "The triangle is wholly outside the frustum, so the six planes leave nothing of it.".into(),
            _ if steps.iter().all(|step| step.value("along").is_none()) => {
                "The triangle is wholly inside the frustum, so no plane cuts it.".into()
            }
            left => {
                format!("The six planes leave {left} corners. Each new one has its attributes blended from the old.")
            }
        };
    } else {
        throws(s, &steps, &corners, &mut sketch, &mut out);
        out.summary = match behind {
            0 => "Every corner has w > 0, so only what the near and far planes would cut off can be wrong.".into(),
            _ if corners.iter().all(|&corner| scene.view.to_clip(corner).w >= 0.0) => {
                "A corner beside the eye has w = 0, and nothing can be divided by that.".into()
            }
            _ => "A corner behind the eye has w < 0. The divide throws it to the wrong side, and the triangle with it."
                .into(),
        };
    }
    Explanation { twin: sketch.twin("From outside"), ..out }
}

/// The polygon so far, the plane that is cutting it, the edge that is looked at, and the corners that are kept.
fn cuts(now: &Situation, polygon: &[Vec3], sketch: &mut Sketch, out: &mut Explanation) {
    let (s, view) = (now.settings, &now.timeline.job.scene.view);
    let filled = |sketch: &Sketch, corners: &[Vec3]| {
        Shape::Polygon(corners.iter().filter_map(|&it| seen(&sketch.view, it)).collect())
    };
    if let Some(plane) = PLANES.iter().position(|(name, _)| now.value("plane") == Some(&name.watch())) {
        let [n, f] = [s.near, s.far].map(|distance| window(&stage::camera(s), s.size, distance));
        let side = |a: usize, b: usize| [n[a], n[b], f[b], f[a]];
        let face = [n, f, side(0, 3), side(1, 2), side(2, 3), side(0, 1)][plane];
        sketch.marks.push(filled(sketch, &face).mark(Tone::Corner(2), Pen::Wash));
        sketch.lines(ring(&face), Tone::Corner(2), Pen::Bold);
    }
    sketch.marks.push(filled(sketch, polygon).mark(Tone::Good, Pen::Wash));
    sketch.lines(ring(polygon), Tone::Good, Pen::Bold);
    let edge = now.moment.and_then(|moment| ring(polygon).get(moment.number("edge")? as usize).copied());
    sketch.lines(edge, Tone::Now, Pen::Bold);
    out.marks.push(observer::lines(view, edge).mark(Tone::Now, Pen::Bold));
    for corner in now.moment.and_then(|moment| in_world(now, moment, "kept")).unwrap_or(polygon.into()) {
        sketch.dot(corner, Tone::Good);
        let at = view.to_clip(corner);
        out.marks.extend((at.w > 0.0).then(|| Shape::Dot(view.to_screen(at)).mark(Tone::Good, Pen::Bold)));
    }
}

/// Each corner's line through the eye, to where it meets the near plane.
fn throws(s: &Settings, steps: &[Moment], corners: &[Vec3; 3], sketch: &mut Sketch, out: &mut Explanation) {
    let ([first, right, _, below], mut landed) = (window(&stage::camera(s), s.size, s.near), Vec::new());
    for (i, step) in steps.iter().filter(|step| step.value("ndc").is_some()).enumerate() {
        let Some(ndc) = step.vector("ndc").map(Vec3::from) else { continue };
        let at = ndc.truncate() * Vec2::new(0.5, -0.5) + 0.5;
        let on_plane = first + (right - first) * at.x + (below - first) * at.y;
        landed.push(on_plane);
        sketch.lines([[corners[i], on_plane]], Tone::Series(i), Pen::Dashed);
        sketch.dot(on_plane, Tone::Series(i));
        out.marks.push(Shape::Dot(at * s.size.as_vec2()).mark(Tone::Series(i), Pen::Bold));
    }
    sketch.lines(ring(&landed), Tone::Bad, Pen::Bold);
}

/// The polygon in its own plane, as it comes in and after each plane.
fn strip(now: &Situation, steps: &[Moment]) -> Figure {
    let [a, b, c] = followed(now.timeline, now.settings.triangle).unwrap_or_default();
    let across = (b - a).normalize_or_zero();
    let down = (c - a).reject_from_normalized(across).normalize_or_zero();
    let flat = |p: Vec3| Vec2::new((p - a).dot(across), (p - a).dot(down));
    let (low, high) = (flat(b).min(flat(c)).min(Vec2::ZERO), flat(b).max(flat(c)));
    let done =
        steps.iter().filter(|step| step.value("corners").is_some()).filter_map(|step| in_world(now, step, "polygon"));
    let (polygons, mut marks) = ([vec![a, b, c]].into_iter().chain(done).collect::<Vec<_>>(), Vec::new());
    for (i, name) in ["the triangle"].into_iter().chain(PLANES.map(|plane| plane.0)).enumerate() {
        let corner = Vec2::new(8.0 + 118.0 * i as f32, 4.0);
        let window = textured::Window::fitted([corner, corner + Vec2::new(106.0, 72.0)], [low, high], Vec2::ONE);
        let outline = |corners: &[Vec3]| Shape::Polygon(corners.iter().map(|&it| window.place(flat(it))).collect());
        marks.push(outline(&[a, b, c]).mark(Tone::Muted, Pen::Faint));
        marks.extend(
            polygons
                .get(i)
                .into_iter()
                .flat_map(|it| [Pen::Wash, Pen::Bold].map(|pen| outline(it).mark(Tone::Good, pen))),
        );
        marks.push(window.caption(polygons.get(i).map_or(name.into(), |it| format!("{name}: {}", it.len()))));
    }
    Figure {
        title: "What is left after each plane, and its number of corners".into(),
        size: Vec2::new(830.0, 100.0),
        marks,
    }
}
