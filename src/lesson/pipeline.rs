//! How does a vertex reach the screen? The whole scene moves from each space to the next, with one vertex followed.

use super::observer::{self, CHAPTER, NO_PIXEL, Sketch, defaults, ring, window};
use super::textured::{self, seen};
use super::{Explanation, Formula, Lesson, Notes, Situation, Steps, Table, notes, stage};
use crate::geometry::clip::{ClipVertex, Frustum};
use crate::geometry::transform::{Factor, Placement};
use crate::geometry::{Mesh, Vertex};
use crate::raster::interpolate::blend;
use crate::render::{Subject, Timeline};
use crate::scene::journey::{self, SPACES};
use crate::state::{Group, Schema, Settings};
use crate::trace::{Flow, Pen, Shape, Tone, Value, Watch};
use glam::{DMat4, DQuat, DVec2, DVec3, DVec4, Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "pipeline",
        groups: &Group::observed(Group::Spaces),
        defaults: defaults!(
            "observer-target" = "0,0,0.3",
            "model" = "house",
            "translate" = "0.3,0.56,-0.2",
            "rotate-y" = "-35",
            "scale-x" = "0.8",
            "scale-y" = "0.8",
            "scale-z" = "0.8",
            "eye" = "1,1.8,3",
            "target" = "0,0.5,0",
            "fov" = "40",
            "near" = "1.8",
            "far" = "5",
            "observer" = "9.2,3.8,3.6",
            "triangle" = "8",
            "corner" = "2"
        ),
    },
    title: "The pipeline",
    chapter: CHAPTER,
    keywords: "model world view clip ndc screen space mvp matrix coordinate systems viewport canonical view volume",
    question: "How does a vertex reach the screen?",
    hint: "Step to go from space to space. Drag either picture to look around. Click a triangle to follow it.",
    notes: notes!("pipeline"),
    switches: &["stage", "projection", "corner", "model", "renderer"],
    versus: ("projection", ["perspective", "parallel"]),
    steps: Steps::Pixel(NO_PIXEL, |s| {
        let s = s.clone();
        Subject::calls(vec![&journey::LISTING], move |timeline, t| {
            let Some(corners) = followed(&s, timeline) else { return Flow::Continue(()) };
            journey::follow(corners[0].as_dvec3(), stage::placement(&s).matrix(), &stage::camera(&s), s.size, t)
        })
    }),
    scene: stage::model_and_original,
    explain,
    svg: None,
    drag: textured::drag,
};

/// In the model's space, with the followed vertex first.
fn followed(s: &Settings, timeline: &Timeline) -> Option<[Vec3; 3]> {
    let mut corners = timeline.job.scene.unplaced.as_ref()?.positions(observer::triangle(timeline, s.triangle)?);
    corners.rotate_left(s.corner as usize);
    Some(corners)
}

/// The way to the observer's picture, at a stage that may lie between two spaces.
struct Morph {
    model_to_world: DMat4,
    /// From the world to the space of that stage. From clip space on, z is turned over, so that nothing is mirrored.
    onward: DMat4,
    /// It brings what matters in that space to the observer's target, at a size that fits.
    fit: DMat4,
}

impl Morph {
    fn new(s: &Settings, original: &Mesh, stage: f32) -> Morph {
        let (camera, done) = (stage::camera(s), |from: f32| f64::from((stage - from).clamp(0.0, 1.0)));
        let factors = stage::placement(s).factors.iter().map(|factor| factor.partly(done(0.0) as f32)).collect();
        let model_to_world = Placement { factors, ..Placement::default() }.matrix();

        let [world_to_view, projection] = camera.matrices(s.size);
        let turn = DMat4::from_quat(DQuat::IDENTITY.slerp(DQuat::from_mat4(&world_to_view), done(1.0)));
        let to_view = turn * DMat4::from_translation(-s.eye.as_dvec3() * done(1.0));
        let row = |i: usize, sign: f64, share: f64| DVec4::AXES[i].lerp(projection.row(i) * sign, share);
        let rows = [row(0, 1.0, done(2.0)), row(1, 1.0, done(2.0)), row(2, -1.0, done(2.0)), row(3, 1.0, done(3.0))];
        let slab = DVec3::ONE.lerp(DVec3::new(f64::from(s.size.x) / f64::from(s.size.y), 1.0, 0.08), done(4.0));
        let onward =
            DMat4::from_scale(slab) * DMat4::from_cols(rows[0], rows[1], rows[2], rows[3]).transpose() * to_view;

        let ball = |points: Vec<DVec3>| {
            let centre = points.iter().sum::<DVec3>() / points.len() as f64;
            centre.extend(points.iter().map(|point| point.distance(centre)).fold(1e-20, f64::max))
        };
        let corners = [s.near, s.far].into_iter().flat_map(|distance| window(&camera, s.size, distance));
        let of_frustum = ball(corners.map(|corner| onward.project_point3(corner.as_dvec3())).collect());
        let (min, max) = original.bounds();
        let ball =
            (ball(vec![min.as_dvec3(), max.as_dvec3()]) * DVec4::new(1.0, 1.0, 1.0, 1.4)).lerp(of_frustum, done(0.0));
        let to_face_us = Factor::Rotate(Vec3::Y, 40.0 * done(4.0) as f32).matrix(); // The screen would be seen edge-on.
        let fit =
            to_face_us * DMat4::from_scale(DVec3::splat(2.8 / ball.w)) * DMat4::from_translation(-ball.truncate());
        Morph { model_to_world, onward, fit }
    }

    fn of_world(&self, point: Vec3) -> Vec3 {
        self.fit.transform_point3(self.onward.project_point3(point.as_dvec3())).as_vec3()
    }
}

/// What is left of a mesh in the world once it is clipped.
fn clipped(mesh: &Mesh, world_to_clip: DMat4) -> Mesh {
    let (frustum, mut left) = (Frustum::new(DVec2::ONE), Mesh { vertices: mesh.vertices.clone(), ..Mesh::default() });
    for (id, &indices) in mesh.triangles.iter().enumerate() {
        let corners = mesh.corners(id);
        let in_clip = corners.map(|corner| world_to_clip.as_mat4() * corner.position.extend(1.0));
        if in_clip.iter().all(|&corner| frustum.outcode(corner) == 0) {
            left.triangles.push(indices);
            continue;
        }
        let (polygon, first) = (frustum.clip(ClipVertex::of_triangle(in_clip)), left.vertices.len() as u32);
        left.vertices.extend(polygon.iter().map(|it| it.weights.as_vec3()).map(|weights| Vertex {
            position: blend(&corners.map(|corner| corner.position), weights),
            normal: blend(&corners.map(|corner| corner.normal), weights),
            uv: blend(&corners.map(|corner| corner.uv), weights),
            color: blend(&corners.map(|corner| corner.color), weights),
            alpha: weights.dot(corners.map(|corner| corner.alpha).into()),
            ..corners[0]
        }));
        left.triangles.extend((2..polygon.len() as u32).map(|i| [first, first + i - 1, first + i]));
    }
    left
}

fn explain(now: &Situation) -> Explanation {
    let (s, scene) = (now.settings, &now.timeline.job.scene);
    let (Some(original), Some(corners)) = (&scene.unplaced, followed(s, now.timeline)) else {
        return Explanation::default();
    };
    let stage = s.step.map_or(s.stage, |_| now.moment.and_then(|moment| moment.number("stage")).unwrap_or(0.0));
    let (morph, space) = (Morph::new(s, original, stage), stage.round() as usize);

    let mut mesh = Mesh::clone(original).transformed(morph.model_to_world);
    if stage > 3.0 {
        mesh = clipped(&mesh, scene.view.world_to_clip);
    }
    mesh.vertices.iter_mut().for_each(|vertex| vertex.position = morph.of_world(vertex.position));
    let mut sketch = Sketch::new(s, scene, mesh.into());
    surround(&mut sketch, s, &morph, stage);

    let in_world = corners.map(|corner| morph.model_to_world.transform_point3(corner.as_dvec3()).as_vec3());
    if stage <= 3.0 || in_world.iter().all(|&corner| seen(&scene.view, corner).is_some()) {
        sketch.lines(ring(&in_world.map(|corner| morph.of_world(corner))), Tone::Now, Pen::Bold);
        sketch.dot(morph.of_world(in_world[0]), Tone::Now);
    }
    let placed = corners.map(|corner| stage::placement(s).matrix().transform_point3(corner.as_dvec3()).as_vec3());
    let mut marks = vec![observer::lines(&scene.view, ring(&placed)).mark(Tone::Now, Pen::Bold)];
    marks.extend(seen(&scene.view, placed[0]).map(|at| Shape::Dot(at).mark(Tone::Now, Pen::Bold)));

    let steps = textured::every_step(now);
    let names = ["model", "world", "view", "clip", "ndc", "screen"];
    let places: Vec<Value> = steps.iter().zip(names).filter_map(|(step, name)| step.value(name).cloned()).collect();
    let rows = places.iter().zip(SPACES).enumerate();
    let rows = rows
        .map(|(i, (place, name))| (if i == space { Tone::Now } else { Tone::Ink }, vec![name.watch(), place.clone()]));
    let title = if stage.fract() == 0.0 {
        format!("In {} space", SPACES[space])
    } else {
        format!("From {} space to {}", SPACES[stage as usize], SPACES[stage as usize + 1])
    };
    Explanation {
        marks,
        tables: vec![Table { title: "The vertex".into(), columns: &[], rows: rows.collect() }],
        formulas: formula(s, &places, stage.ceil() as usize).into_iter().collect(),
        twin: sketch.twin(title),
        glide: Some(("stage".into(), stage)),
        summary: match places.len() {
            6 => "The marked vertex goes through six spaces. Step forward to go with it.".into(),
            _ => "The marked vertex is not in front of the eye, so it gets only as far as clip space.".into(),
        },
        ..Explanation::default()
    }
}

/// The floor, the frustum with planes at even distances, and the axes of the nearest space.
fn surround(sketch: &mut Sketch, s: &Settings, morph: &Morph, stage: f32) {
    let place = |point| morph.of_world(point);
    if stage <= 2.0 {
        sketch.grid(morph.fit * morph.onward);
    }
    if stage > 0.5 {
        let slice =
            |i: u8| window(&stage::camera(s), s.size, s.near + (s.far - s.near) * f32::from(i) / 4.0).map(place);
        sketch.lines((1..4).flat_map(|i| ring(&slice(i))), Tone::Corner(2), Pen::Faint);
        sketch.frustum(s, place, Pen::Thin);
    }
    if stage > 0.5 && stage <= 3.0 {
        sketch.eye(s, place);
    }
    let (aspect, unit) = (f64::from(s.size.x) / f64::from(s.size.y), morph.fit.y_axis.y);
    let (origin, signs, length) = match stage {
        ..2.5 => (DVec3::ZERO, DVec3::ONE, 2.0),
        ..4.5 => (DVec3::ZERO, DVec3::new(1.0, 1.0, -1.0), 2.1),
        _ => (DVec3::new(-aspect, 1.0, 0.08), DVec3::new(1.0, -1.0, -1.0), 1.5),
    };
    let m = morph.fit * DMat4::from_translation(origin) * DMat4::from_scale(signs);
    sketch.axes(m, length / unit, ["x", "y", "z"], Pen::Thin);
    if stage == 4.0 {
        let [near, far] = [s.near, s.far].map(|distance| window(&stage::camera(s), s.size, distance).map(place));
        sketch.label(near[3], Vec2::Y, "(−1, −1, −1)", Tone::Ink);
        sketch.label(far[1], Vec2::new(-1.0, -0.8), "(1, 1, 1)", Tone::Ink);
    }
}

/// How the vertex gets into the space `to`.
fn formula(s: &Settings, places: &[Value], to: usize) -> Option<Formula> {
    let ([view, projection], to) = (stage::camera(s).matrices(s.size), to.clamp(1, places.len().max(2) - 1));
    let place = |i: usize, is_homogeneous: bool| {
        let mut numbers = places.get(i)?.numbers()?;
        numbers.resize(if is_homogeneous { 4 } else { 3 }, 1.0);
        Some(Value::column(&numbers))
    };
    let formula = Formula::default().term(Tone::Now, SPACES[to], place(to, to != 4)?).sign("=");
    let (name, matrix) = match to {
        1 => ("M", stage::placement(s).matrix()),
        2 => ("V", view),
        3 => ("P", projection),
        4 => {
            let clip = places[3].numbers()?;
            return Some(formula.plain("clip", place(3, false)?).sign("/").plain("w", clip[3]));
        }
        _ => ("viewport", journey::viewport(s.size)),
    };
    Some(formula.plain(name, matrix).sign("·").plain(SPACES[to - 1], place(to - 1, true)?))
}
