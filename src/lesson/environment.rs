//! What does a mirror show? The mirrored ray on the model, and where it lands in the map.

use super::textured::{self, CHAPTER, PAPER, TOP, Window, arrow, defaults, latest, seen};
use super::{Explanation, Lesson, Notes, Situation, Steps, Twin, notes, stage};
use crate::image::Color;
use crate::render::Subject;
use crate::scene::effects::Environment;
use crate::shade::environment;
use crate::state::{Group, Schema};
use crate::texture::{Texture, Wrap, cube_map};
use crate::trace::{Mark, Moment, Pen, Shape, Tone, Watch, Work};
use glam::{Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "environment",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "model" = "sphere",
            "texture" = "none",
            "environment" = "cube",
            "backdrop" = "on",
            "eye" = "0.9,0.45,2.6",
            "fov" = "60",
            "ka" = "0.03",
            "kd" = "0.07",
            "ks" = "0.9",
            "shininess" = "200"
        ),
    },
    title: "Environment maps",
    chapter: CHAPTER,
    keywords: "reflection mapping mirror chrome cube map cubemap sphere map light probe skybox blinn newell matcap",
    question: "What does a mirror show?",
    hint: "Point at the model to follow a ray into the map. Drag to look around.",
    notes: notes!("environment"),
    switches: &["environment", "model", "sphere-map", "ks", "renderer"],
    versus: ("environment", ["cube", "sphere"]),
    steps: Steps::Pixel(Vec2::new(0.66, 0.43), |s| match s.environment {
        Environment::Off => Subject::interpolation(s.interp),
        kind => Subject::Shading(environment::listings(kind)),
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

/// The cube, opened out and seen from inside. For each face: its cell, and the directions of right and up.
const CROSS: [(Vec2, Vec3, Vec3); 6] = [
    (Vec2::new(2.0, 1.0), Vec3::Z, Vec3::Y),
    (Vec2::new(0.0, 1.0), Vec3::NEG_Z, Vec3::Y),
    (Vec2::new(1.0, 0.0), Vec3::X, Vec3::Z),
    (Vec2::new(1.0, 2.0), Vec3::X, Vec3::NEG_Z),
    (Vec2::new(3.0, 1.0), Vec3::NEG_X, Vec3::Y),
    (Vec2::new(1.0, 1.0), Vec3::X, Vec3::Y),
];

fn explain(now: &Situation) -> Explanation {
    let (scene, (mut out, followed), steps) = (&now.timeline.job.scene, textured::begin(now), textured::steps(now));
    let vector = |name| latest(&steps, name).map(Vec3::from);
    out.twin = Some(match &scene.effects.surroundings {
        None => textured::twin("No map", |_| PAPER, Vec::new(), Vec::new()),
        Some(around) if around.kind == Environment::Cube => cross(&around.map, &steps),
        Some(around) => ball(&around.map, &steps),
    });
    let Some(it) = followed else { return out };
    let (from, length) = (it.shaded.position, 0.3 * it.shaded.distance);
    let ends = vector("r").and_then(|r| seen(&scene.view, from).zip(seen(&scene.view, from + r * length)));
    out.marks.extend(ends.into_iter().flat_map(|(from, to)| arrow(from, to, "R", Tone::Bad)));
    let pixel = it.pixel.watch();
    out.summary = match (vector("r"), now.settings.environment) {
        (_, Environment::Off) => "With no environment, there is no map for the surface to mirror.".into(),
        (None, _) => "An unlit surface mirrors nothing.".into(),
        _ if scene.look(it.surface.material).material.ks == 0.0 => {
            "With ks = 0, nothing that is mirrored shows.".into()
        }
        (Some(r), Environment::Cube) => {
            format!(
                "Pixel {pixel} mirrors R = {}, which goes through the {} face.",
                r.watch(),
                cube_map::NAMES[cube_map::locate(r).0]
            )
        }
        (Some(r), _) => format!("Pixel {pixel} mirrors R = {}, as the marked point of the ball does.", r.watch()),
    };
    out
}

fn cross(map: &Texture, steps: &[Moment]) -> Twin {
    const SIDE: f32 = 98.0;
    let windows = CROSS.map(|(cell, ..)| Window::unit(Vec2::new(4.0, TOP + 14.0) + cell * SIDE, Vec2::splat(SIDE)));
    let mut marks = reflection(Vec2::new(300.0, 338.0), 62.0, steps);
    for (window, name) in windows.iter().zip(cube_map::NAMES) {
        marks.push(window.border().mark(Tone::Ink, Pen::Faint));
        marks.push(Shape::label(window.min + Vec2::new(16.0, 12.0), Vec2::ZERO, name).mark(Tone::Ink, Pen::Bold));
    }
    if let Some(r) =
        latest(steps, "r").map(Vec3::from).filter(|_| steps.iter().any(|step| step.value("face").is_some()))
    {
        let (face, _) = cube_map::locate(r);
        let (_, right, up) = CROSS[face];
        let at = windows[face].place(Vec2::new(r.dot(right), r.dot(up)) / r.abs().max_element() * 0.5 + 0.5);
        marks.push(windows[face].border().mark(Tone::Now, Pen::Bold));
        marks.extend(latest::<2>(steps, "st").into_iter().flat_map(|_| landing(at)));
    }
    let paint = |at| {
        let Some((p, (_, right, up))) =
            windows.iter().zip(CROSS).find_map(|(window, face)| Some((window.point(at)? * 2.0 - 1.0, face)))
        else {
            return PAPER;
        };
        cube_map::read(map, up.cross(right) + right * p.x + up * p.y, &mut Work::default())
            .continue_value()
            .unwrap_or(Color::ONE)
    };
    textured::twin("The cube, opened out", paint, marks, Vec::new())
}

fn ball(map: &Texture, steps: &[Moment]) -> Twin {
    let window = Window::unit(Vec2::new(4.0, TOP), Vec2::splat(300.0));
    let marks = latest(steps, "uv").into_iter().flat_map(|uv| landing(window.place(uv.into())));
    let look = window.look(map, Wrap::Clamp);
    let paint = |at| if window.unplace(at).distance(Vec2::splat(0.5)) < 0.5 { look(at) } else { PAPER };
    textured::twin(
        "The mirror ball",
        paint,
        marks.chain(reflection(Vec2::new(332.0, 348.0), 48.0, steps)).collect(),
        Vec::new(),
    )
}

/// The three vectors from the side, in the plane that they share.
fn reflection(at: Vec2, length: f32, steps: &[Moment]) -> Vec<Mark> {
    let Some((v, n)) = latest(steps, "v").zip(latest(steps, "n")) else { return Vec::new() };
    let cos = Vec3::from(v).dot(n.into()).clamp(0.0, 1.0);
    let way = Vec2::new((1.0 - cos * cos).sqrt(), -cos) * length;
    let mut marks = vec![Shape::Path(vec![at - Vec2::X * length, at + Vec2::X * length]).mark(Tone::Ink, Pen::Bold)];
    marks.extend(arrow(at, at - Vec2::Y * length, "N", Tone::Good));
    marks.extend(arrow(at, at + way.with_x(-way.x), "V", Tone::Corner(2)));
    marks.extend(latest::<3>(steps, "r").into_iter().flat_map(|_| arrow(at, at + way, "R", Tone::Bad)));
    marks
}

fn landing(at: Vec2) -> [Mark; 2] {
    [Shape::Dot(at), Shape::label(at, Vec2::new(0.6, -0.6), "R")].map(|shape| shape.mark(Tone::Bad, Pen::Bold))
}
