//! Where does interpolated shading go wrong? Each fault beside its cure, and the brightness across both.

use super::lighting::CHAPTER;
use super::observer::{lines, ring};
use super::textured::{self, CANVAS, defaults, seen};
use super::{Explanation, Lesson, Notes, Situation, Steps, dial, gallery, notes, stage};
use crate::geometry::View;
use crate::image::Rect;
use crate::raster::interpolate::Interpolation;
use crate::raster::scanline;
use crate::render::{Blind, Drawing, Job, Subject};
use crate::scene::effects::Effects;
use crate::scene::pitfalls::{self, Pitfall, ROAD, T_VERTEX};
use crate::scene::{Projection, Scene};
use crate::shade::{Shading, shading};
use crate::state::{Group, Schema, Settings};
use crate::trace::{Following, Mark, Pen, Shape, Tone};
use glam::{IVec2, Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "shading-pitfalls",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "turn" = "30",
            "model" = "sphere",
            "pitfall" = "orientation",
            "shading" = "gouraud",
            "texture" = "none",
            "color" = "ffd9a0",
            "eye" = "0,0,3.6",
            "fov" = "42",
            "light-pos" = "-1,0.4,1.8",
            "ka" = "0.12",
            "kd" = "0.95",
            "ks" = "0"
        ),
    },
    title: "Faults of shading",
    chapter: CHAPTER,
    keywords: "gouraud problems artifacts t-junction t-vertex silhouette orientation dependence perspective distortion",
    question: "Where does interpolated shading go wrong?",
    hint: "Each fault is beside its cure. Drag the light, or the model.",
    notes: notes!("shading-pitfalls"),
    switches: &["pitfall", "cure", "turn", "renderer"],
    versus: ("cure", ["off", "on"]),
    steps: Steps::Pixel(Vec2::new(0.57, 0.47), |s| match s.scan_converts() {
        true => Subject::calls(vec![&scanline::LISTING], |timeline, t| {
            let (job, pixel) = (&timeline.job, timeline.pixel().unwrap_or_default());
            job.run_in(job.options.rasterizer.frame, &mut Blind, &mut Following::new(t, pixel))
        }),
        false => Subject::Shading(vec![&shading::LISTING]),
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

fn summary(s: &Settings) -> &'static str {
    let is_interpolated = [Shading::Gouraud, Shading::Phong].contains(&s.shading);
    match (s.pitfall, s.cure) {
        (Pitfall::None, _) => "Choose a fault.",
        (Pitfall::Silhouette | Pitfall::TVertex | Pitfall::SharedNormals, _) if !is_interpolated => {
            "This is a fault of interpolated shading. Choose Gouraud or Phong shading to see it."
        }
        (Pitfall::Perspective, _) if s.projection == Projection::Parallel => {
            "In a parallel projection, a blend on the screen is also a blend along the road, so nothing goes wrong."
        }
        (Pitfall::Silhouette, false) => "Shading smooths the inside, but the outline still has the mesh's corners.",
        (Pitfall::Silhouette, true) => "With many more polygons, the outline is smooth too.",
        (Pitfall::Perspective, true) if s.interp != Interpolation::Perspective => {
            "The cure is to interpolate in perspective, but the Interpolation setting asks for another method."
        }
        (Pitfall::Perspective, false) => {
            "Blended on the screen, the shade is half way at the middle of the road's picture, and not of the road."
        }
        (Pitfall::Perspective, true) => "Blended in perspective, the shade is half way at the middle of the road.",
        (Pitfall::Orientation, false) if s.scan_converts() => {
            "The corners keep their shades, but the inside changes as the quad turns: a scan line sees only two edges."
        }
        (Pitfall::Orientation, _) => "Cut into triangles first, the quad keeps the same inside however it is turned.",
        (Pitfall::TVertex, false) => {
            "The large polygon has no vertex at T. It misses the normal there, so the two sides of the seam disagree."
        }
        (Pitfall::TVertex, true) => "The polygons on both sides now have a vertex at T, so they agree along the seam.",
        (Pitfall::SharedNormals, false) => {
            "The faces lean both ways, but their averaged normals are parallel, so the zigzag looks flat."
        }
        (Pitfall::SharedNormals, true) => "With a crease at each fold, each face keeps its own normal.",
    }
}

/// The same picture with the cure switched over.
fn other(s: &Settings, job: &Job) -> Job {
    let s = Settings { cure: !s.cure, ..s.clone() };
    let mesh = stage::placement(&s).apply(pitfalls::mesh(s.pitfall, s.cure, s.turn)).into();
    let scene = Scene {
        mesh,
        tree: None,
        effects: Effects { gamma: job.scene.effects.gamma, ..Effects::NONE },
        ..job.scene.clone()
    };
    Job::new(scene, stage::options(&s, Drawing::Surfaces))
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, (mut out, _)) = (now.settings, &now.timeline.job, textured::begin(now));
    dial::add(s, &mut out);
    out.marks.extend(now.watched());
    out.summary = summary(s).into();
    if s.pitfall == Pitfall::None {
        return out;
    }
    if s.scan_converts() && now.value("pixel").is_some() && now.value("f").is_none() {
        out.context = "The steps leave out the span's other pixels. ".into();
    }
    let (other, picture) = job.remember(|| {
        let other = other(s, job);
        let picture = gallery::picture(&gallery::resized(s, &other, CANVAS.as_ivec2(), 1.0));
        (other, picture)
    });
    out.marks.extend(pointers(s, job, &job.scene.view, s.cure));
    let marks = pointers(s, other, &stage::camera(s).view(CANVAS.as_ivec2()), !s.cure);
    out.twin = Some(textured::twin_of(if s.cure { "The fault" } else { "Cured" }, picture.clone(), marks, Vec::new()));

    let (pixel, last) = (now.timeline.pixel().unwrap_or_default(), s.size - 1);
    let (line, marked, title) = match s.pitfall {
        Pitfall::Perspective => {
            (Rect { min: pixel.with_y(0), max: pixel.with_y(last.y) }, pixel.y, format!("down column {}", pixel.x))
        }
        _ => (
            Rect { min: IVec2::new(0, pixel.y), max: IVec2::new(last.x, pixel.y) },
            pixel.x,
            format!("along row {}", pixel.y),
        ),
    };
    let [faulty, cured] =
        if s.cure { [other, &**job] } else { [&**job, other] }.map(|it| gallery::brightness(it, line));
    let curves = [("fault", Tone::Bad, !s.cure, faulty), ("cured", Tone::Good, s.cure, cured)];
    out.figure_below = Some(gallery::profile(format!("Brightness {title}"), &curves, marked));
    out
}

/// The vertices, and what else points at the fault without covering it.
fn pointers(s: &Settings, job: &Job, view: &View, is_cured: bool) -> Vec<Mark> {
    let (mesh, m) = (&job.scene.mesh, stage::placement(s).matrix().as_mat4());
    let label = |at: Vec3, side, text| {
        seen(view, m.transform_point3(at)).map(|at| Shape::label(at, side, text).mark(Tone::Bad, Pen::Bold))
    };
    let dots = mesh
        .vertices
        .iter()
        .filter(|_| s.pitfall != Pitfall::Silhouette)
        .take(40)
        .filter_map(|it| seen(view, it.position));
    let mut marks: Vec<Mark> = dots.map(|at| Shape::Dot(at).mark(Tone::Ink, Pen::Bold)).collect();
    match s.pitfall {
        Pitfall::Perspective => {
            let (middle, side) = (ROAD[0].midpoint(ROAD[1]), Vec3::X * 0.85);
            marks.push(
                lines(view, [[middle - side, middle + side].map(|it| m.transform_point3(it))])
                    .mark(Tone::Bad, Pen::Dashed),
            );
            marks.extend(label(middle + side, Vec2::X * 2.2, "half way"));
        }
        Pitfall::Orientation if is_cured => {
            marks.push(lines(view, ring(&mesh.positions(0)).pop()).mark(Tone::Good, Pen::Dashed))
        }
        Pitfall::TVertex if !is_cured => marks.extend(label(T_VERTEX, Vec2::new(-0.8, -0.8), "T")),
        Pitfall::SharedNormals => {
            let top = mesh.vertices.iter().filter(|it| it.uv.y > 0.5).take(40);
            let ends = top.filter_map(|it| seen(view, it.position).zip(seen(view, it.position + it.normal * 0.18)));
            marks.extend(ends.map(|(from, to)| Shape::Arrow(from, to).mark(Tone::Good, Pen::Bold)));
        }
        _ => {}
    }
    marks
}
