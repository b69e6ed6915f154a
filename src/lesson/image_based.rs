//! Can a photograph stand in for geometry? A street's picture, thrown onto three bare blocks.

use super::textured::{self, CANVAS, CHAPTER, PAPER, TOP, Window, defaults, latest, seen};
use super::{Explanation, Handle, Lesson, Notes, Situation, Steps, effects, notes, stage};
use crate::geometry::{Mesh, View};
use crate::render::Subject;
use crate::shade::slide;
use crate::state::{Group, Schema, Settings};
use crate::texture::{Substance, Wrap};
use crate::trace::{Mark, Pen, Shape, Tone};
use glam::{Vec2, Vec3, Vec3Swizzles};
use std::f32::consts::PI;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "image-based",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "model" = "fronts",
            "fit" = "off",
            "texture" = "street",
            "projector" = "on",
            "shading" = "unlit",
            "eye" = "-0.5,1.5,4.6",
            "target" = "0,0.65,0",
            "background" = "bfdcf5",
            "wrap" = "mirror"
        ),
    },
    title: "Image-based rendering",
    chapter: CHAPTER,
    keywords: "projective texture mapping projector photograph camera mapping matte painting facade debevec proxy",
    question: "Can a photograph stand in for geometry?",
    hint: "Drag to walk away from the projector. Drop a photograph of your own on the page to project it.",
    notes: notes!("image-based"),
    switches: &["projector", "model", "texture", "projector-fov", "renderer"],
    versus: ("projector", ["on", "off"]),
    steps: Steps::Pixel(Vec2::new(0.3, 0.5), |s| match s.projector {
        true => Subject::Shading(vec![&slide::LISTING]),
        false => Subject::interpolation(s.interp),
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag,
};

/// The y of the scale of bearings, under the photograph.
const SCALE: f32 = 326.0;

const MOST_OUTLINED: usize = 400;

/// Where a point is on the scale: by its angle round the projector's target.
fn on_scale(s: &Settings, point: Vec3) -> Vec2 {
    let offset = point - s.projector_target;
    Vec2::new(CANVAS.x / 2.0 + 180.0 * libm::atan2f(offset.x, offset.z) / PI, SCALE)
}

fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    if key != "projector-pos" {
        return textured::drag(s, key, to);
    }
    let offset = s.projector_pos - s.projector_target;
    let around =
        Vec2::from(libm::sincosf((to.x - CANVAS.x / 2.0).clamp(-179.0, 179.0) / 180.0 * PI)) * offset.xz().length();
    let Vec3 { x, y, z } = s.projector_target + Vec3::new(around.x, offset.y, around.y);
    format!("{x:.3},{y:.3},{z:.3}")
}

fn explain(now: &Situation) -> Explanation {
    let (s, scene, (mut out, followed)) = (now.settings, &now.timeline.job.scene, textured::begin(now));
    let Some(photograph) = &scene.texture else {
        let summary = match s.material {
            Substance::None => "There is no picture to project. Choose a texture.",
            _ => "A solid material has taken the picture's place, so there is nothing to project.",
        };
        return Explanation { summary: summary.into(), ..out };
    };
    let room = [Vec2::new(4.0, TOP), Vec2::new(CANVAS.x - 4.0, SCALE - 34.0)];
    let window = Window::fitted(room, [Vec2::ZERO, Vec2::ONE], photograph.size().as_vec2());
    let projector = effects::projector(s).view(photograph.size());

    let mut marks = vec![edges(&scene.mesh, &projector, &window)];
    let [eye, lamp] = [s.eye, s.projector_pos].map(|point| on_scale(s, point));
    marks.extend([
        Shape::Path(vec![Vec2::new(20.0, SCALE), Vec2::new(CANVAS.x - 20.0, SCALE)]).mark(Tone::Muted, Pen::Thin),
        Shape::Dot(eye).mark(Tone::Ink, Pen::Bold),
        Shape::label(eye, Vec2::NEG_Y * 1.8, "eye").mark(Tone::Ink, Pen::Thin),
        Shape::label(lamp, Vec2::Y * 2.0, "projector").mark(Tone::Good, Pen::Thin),
    ]);
    let uv = latest(&textured::steps(now), "uv").map(Vec2::from).filter(|uv| (uv - 0.5).abs().max_element() <= 0.5);
    marks.extend(uv.map(|uv| Shape::Dot(window.place(uv)).mark(Tone::Now, Pen::Bold)));
    let look = window.look(photograph, Wrap::Clamp);
    let paint = |at| if (window.unplace(at) - 0.5).abs().max_element() < 0.5 { look(at) } else { PAPER };
    let handles = vec![Handle { key: "projector-pos", at: lamp, tone: Tone::Good }];
    out.twin = Some(textured::twin("The photograph, and the model in it", paint, marks, handles));

    let Some((point, is_textured)) = followed.map(|it| (it.shaded.position, it.shaded.is_textured)) else { return out };
    let ray =
        seen(&scene.view, point.lerp(s.projector_pos, 0.35)).zip(seen(&scene.view, point)).filter(|_| s.projector);
    out.marks.extend(ray.map(|(from, to)| Shape::Arrow(from, to).mark(Tone::Good, Pen::Bold)));
    let [to_eye, to_lamp] = [scene.view.eye, s.projector_pos].map(|from| (from - point).normalize_or_zero());
    out.summary = match libm::acosf(to_eye.dot(to_lamp).clamp(-1.0, 1.0)).to_degrees() {
        _ if !s.projector => "With the model's own (u, v), the photograph is only wallpaper.".into(),
        _ if !is_textured => "The projector puts no picture on this point of the model.".into(),
        ..1.0 => {
            "Here the eye looks along the projector's ray, so it sees the right colour whatever the model's shape."
                .into()
        }
        angle => {
            format!("The eye's ray is {angle:.0}° from the projector's. Detail that the model lacks slides and smears.")
        }
    };
    out
}

/// Those of a coarse model that face the projector, as they lie in its picture.
fn edges(mesh: &Mesh, projector: &View, window: &Window) -> Mark {
    let is_facing = |&face: &usize| mesh.plane(mesh.polygon_of(face)).dot(projector.viewpoint) > 0.0;
    let faces = (0..mesh.triangles.len()).filter(|_| mesh.triangles.len() <= MOST_OUTLINED).filter(is_facing);
    let all: Vec<[u32; 2]> =
        faces.flat_map(|face| [0, 1, 2].map(|i| [i, (i + 1) % 3].map(|i| mesh.triangles[face][i]))).collect();
    let place = |vertex: u32| {
        let at = seen(projector, mesh.vertices[vertex as usize].position)? / projector.size.as_vec2();
        Some(window.place(at.with_y(1.0 - at.y)))
    };
    let outer = all.iter().filter(|&&[a, b]| !all.contains(&[b, a])).filter_map(|&[a, b]| Some([place(a)?, place(b)?]));
    Shape::Segments(outer.collect()).mark(Tone::Bad, Pen::Dashed)
}
