//! Which way does a corner face? The triangles around a vertex with their weights, and three ways between two normals.

use super::lighting::CHAPTER;
use super::observer::{lines, ring};
use super::textured::{self, CANVAS, PAPER, TOP, Window, arrow, defaults, latest, seen};
use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, Twin, dial, notes, stage};
use crate::choice::Switch;
use crate::geometry::Mesh;
use crate::geometry::normals::{self, Face};
use crate::render::{Subject, Timeline};
use crate::shade::normal::{self, NormalBlend};
use crate::state::{Group, Schema};
use crate::texture::proxy::upright;
use crate::trace::{Moment, Pen, Shape, Tone, Watch, counted, untraced};
use glam::{Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "normals",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "model" = "die",
            "normals" = "mean",
            "cull" = "on",
            "color" = "4f8ff0",
            "eye" = "0.4,1.1,3",
            "light-pos" = "0.6,1.2,2.8",
            "ka" = "0.15",
            "ks" = "0.5",
            "shininess" = "12"
        ),
    },
    title: "Normals",
    chapter: CHAPTER,
    keywords: "vertex normal smoothing crease angle weighted area slerp nlerp lerp renormalize hard edge",
    question: "Which way does a corner face?",
    hint: "Point at the model to open out the triangles at the nearest vertex. Drag the light, or the model.",
    notes: notes!("normals"),
    switches: &["normals", "normal-interp", "crease", "model", "renderer"],
    versus: ("normals", ["mean", "area"]),
    steps: Steps::Pixel(Vec2::new(0.6, 0.47), |s| {
        let smoothing = stage::smoothing(s);
        let listings = smoothing.map(|_| &normals::LISTING).into_iter().chain([&normal::LISTING]).collect();
        Subject::calls(listings, move |timeline, t| {
            if let Some((smoothing, (triangle, vertex))) = smoothing.zip(nearest(timeline)) {
                let mesh = &timeline.job.scene.mesh;
                smoothing.normal(mesh.face(triangle).1, &Face::all_at(mesh, vertex), t)?;
            }
            timeline.shade(t)
        })
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

const MOST_IN_FAN: usize = 64;

/// The followed pixel's triangle, and its corner that has the greatest weight there.
fn nearest(timeline: &Timeline) -> Option<(usize, Vec3)> {
    let (surface, sample) = timeline.followed()?;
    Some((surface.screen.id, surface.positions()[surface.screen.weights(sample.weights).screen.max_position()]))
}

fn explain(now: &Situation) -> Explanation {
    let (s, scene, (mut out, followed)) = (now.settings, &now.timeline.job.scene, textured::begin(now));
    dial::add(s, &mut out);
    out.figure_below = Some(arcs(s.normal_interp));
    out.twin = Some(textured::twin("No vertex", |_| PAPER, Vec::new(), Vec::new()));
    let Some((it, (own, vertex))) = followed.zip(nearest(now.timeline)) else { return out };

    let (steps, faces, length) = (textured::steps(now), Face::all_at(&scene.mesh, vertex), 0.17 * it.shaded.distance);
    let ends = |from: Vec3, way: Vec3| seen(&scene.view, from).zip(seen(&scene.view, from + way * length));
    for (i, face) in faces.iter().enumerate().take(12) {
        out.marks.push(lines(&scene.view, ring(&scene.mesh.positions(face.triangle))).mark(Tone::Ink, Pen::Faint));
        let pen = if now.value("triangle") == Some(&face.triangle.watch()) { Pen::Bold } else { Pen::Thin };
        let normal = ends(scene.mesh.face(face.triangle).0, face.normal * 0.6);
        out.marks.extend(normal.map(|(from, to)| Shape::Arrow(from, to).mark(Tone::Series(i), pen)));
    }
    let is_known = s.step.is_none() || stage::smoothing(s).is_none() || latest::<3>(&steps, "vertex_normal").is_some();
    for (corner, name) in it.surface.corners.values.iter().zip(["n₀", "n₁", "n₂"]).filter(|_| is_known) {
        out.marks.extend(
            ends(corner.position, corner.normal).into_iter().flat_map(|(from, to)| arrow(from, to, name, Tone::Ink)),
        );
    }
    let blended = latest(&steps, "n").and_then(|n| ends(it.shaded.position, n.into()));
    out.marks.extend(blended.into_iter().flat_map(|(from, to)| arrow(from, to, "N", Tone::Good)));
    out.twin = Some(fan(now, &scene.mesh, (own, vertex), &faces, &steps));
    out.summary = format!(
        "The nearest vertex belongs to {}. At pixel {}, N has the length {}.",
        counted(faces.len(), "triangle", "triangles"),
        it.pixel.watch(),
        it.shaded.normal.length().watch()
    );
    out
}

/// The triangles at a vertex, seen from above it, each with its share of the weight so far.
fn fan(now: &Situation, mesh: &Mesh, (own, vertex): (usize, Vec3), faces: &[Face], steps: &[Moment]) -> Twin {
    let above = faces.iter().map(|face| face.normal).sum::<Vec3>().normalize_or(mesh.face(own).1.normalize_or(Vec3::Z));
    let [right, up] = upright(above.as_dvec3()).map(|axis| axis.as_vec3());
    let flat = |triangle| mesh.positions(triangle).map(|p| Vec2::new((p - vertex).dot(right), (p - vertex).dot(up)));
    let corners = || faces.iter().flat_map(|face| flat(face.triangle));
    let bounds = [corners().fold(Vec2::ZERO, Vec2::min), corners().fold(Vec2::ZERO, Vec2::max)];
    let window = Window::fitted([Vec2::new(20.0, TOP + 10.0), CANVAS - 16.0], bounds, Vec2::ONE);

    let weights: Vec<_> =
        steps.iter().filter_map(|step| Some((step.value("triangle")?, step.number("weight")?))).collect();
    let (total, mut marks) = (weights.iter().map(|it| it.1).sum::<f32>().max(1e-30), Vec::new());
    for (i, face) in faces.iter().enumerate().take(MOST_IN_FAN) {
        let (corners, number) = (flat(face.triangle).map(|corner| window.place(corner)), face.triangle.watch());
        let (outline, tone) = (Shape::Polygon(corners.into()), Tone::Series(i));
        let Some((_, weight)) = weights.iter().find(|it| *it.0 == number) else {
            marks.push(
                outline.mark(if now.value("triangle") == Some(&number) { Tone::Now } else { Tone::Muted }, Pen::Dashed),
            );
            continue;
        };
        let pen = if now.value("triangle") == Some(&number) { Pen::Bold } else { Pen::Thin };
        marks.extend([Pen::Wash, Pen::Wash, pen].map(|pen| outline.clone().mark(tone, pen)));
        let text = format!("{:.0}%", 100.0 * weight / total);
        marks.push(Shape::label(corners.iter().sum::<Vec2>() / 3.0, Vec2::ZERO, text).mark(tone, Pen::Bold));
    }
    marks.push(Shape::Dot(window.place(Vec2::ZERO)).mark(Tone::Ink, Pen::Bold));
    let title = match stage::smoothing(now.settings) {
        Some(_) if faces.len() > MOST_IN_FAN => format!("The shares of the first {MOST_IN_FAN} triangles"),
        Some(_) => "Each triangle's share of the normal".into(),
        None => "The model has its own normals".into(),
    };
    textured::twin(title, |_| PAPER, marks, Vec::new())
}

fn arcs(chosen: NormalBlend) -> Figure {
    let way = |degrees: f32| (Vec2::from(libm::sincosf(degrees.to_radians())) * Vec2::new(1.0, -1.0)).extend(0.0);
    let (ends, mut marks) = ([way(-70.0), way(70.0)], Vec::new());
    for (&method, column) in NormalBlend::ALL.iter().zip(0u8..) {
        let (foot, tone) = (
            Vec2::new(175.0 + 270.0 * f32::from(column), 96.0),
            if method == chosen { Tone::Good } else { Tone::Muted },
        );
        let place = |n: Vec3| foot + n.truncate() * 88.0;
        marks.push(
            Shape::Path((-35..=35i8).map(|i| place(way(2.0 * f32::from(i)))).collect()).mark(Tone::Muted, Pen::Dashed),
        );
        for t in (0..=8u8).map(|i| f32::from(i) / 8.0) {
            let corners = || ([ends[0], ends[1], ends[1]], Vec3::new(1.0 - t, t, 0.0));
            let n = untraced(|quiet| method.normal(ends[0].lerp(ends[1], t), corners, quiet));
            marks.push(Shape::Arrow(foot, place(n)).mark(tone, Pen::Thin));
        }
        let pen = if method == chosen { Pen::Bold } else { Pen::Thin };
        marks.push(Shape::label(foot - Vec2::new(118.0, 62.0), Vec2::ZERO, method.choice().label).mark(tone, pen));
    }
    Figure {
        title: "Eight even steps between two normals that are 140° apart".into(),
        size: Vec2::new(830.0, 102.0),
        marks,
    }
}
