//! Where is the lighting worked out? Each method side by side, with what it costs and what it loses.

use super::gallery::{self, Tally};
use super::lighting::CHAPTER;
use super::observer::{lines, ring};
use super::textured::{self, defaults, seen};
use super::{Explanation, Lesson, Notes, Situation, Steps, dial, notes, stage};
use crate::choice::Switch;
use crate::image::{Rect, luminance};
use crate::render::{Job, Subject};
use crate::shade::{Shading, Shown, shading};
use crate::state::{Group, Schema};
use crate::trace::{Pen, Shape, Tone, Watch, Work};
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "shading",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "model" = "quadric",
            "tessellation" = "6",
            "shading" = "gouraud",
            "cull" = "on",
            "color" = "4f8ff0",
            "eye" = "0.5,0.7,2.7",
            "light-pos" = "-0.5,1.3,2.6",
            "ka" = "0.15",
            "ks" = "0.8",
            "shininess" = "60",
            "renderer" = "textbook"
        ),
    },
    title: "Shading",
    chapter: CHAPTER,
    keywords: "flat constant gouraud phong per-vertex per-pixel interpolated smooth wireframe tessellation highlight mach band",
    question: "Where is the lighting worked out?",
    hint: "Drag the light or the model, and watch Gouraud's highlight jump from vertex to vertex.",
    notes: notes!("shading"),
    switches: &["shading", "tessellation", "model", "renderer"],
    versus: ("shading", ["gouraud", "phong"]),
    steps: Steps::Pixel(Vec2::new(0.51, 0.475), |_| Subject::Shading(vec![&shading::LISTING])),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

const SHOWN: [Shading; 4] = [Shading::Wireframe, Shading::Flat, Shading::Gouraud, Shading::Phong];

fn shaded(job: &Job, shading: Shading) -> Job {
    let mut options = job.options;
    (options.shader.shading, options.shown) = (shading, Shown::Color);
    Job::new(job.scene.clone(), options)
}

/// For each of [`SHOWN`], in the whole frame.
pub fn evaluations(job: &Job) -> [u64; 4] {
    let mut tally = Tally::default();
    let _ = job.run(&mut tally, &mut Work::default());
    [0, tally.triangles, 3 * tally.triangles, tally.fragments]
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, (mut out, followed)) = (now.settings, &now.timeline.job, textured::begin(now));
    dial::add(s, &mut out);
    let (pictures, counts) = job
        .remember(|| (SHOWN.map(|it| gallery::picture(&shaded(&gallery::small(s, job, 1.1), it))), evaluations(job)));
    let captions = [0, 1, 2, 3].map(|i| format!("{}: {}", SHOWN[i].choice().label, counts[i]));
    let marked = SHOWN.iter().position(|&it| it == s.shading);
    out.twin =
        Some(gallery::quartet("Lighting evaluations in the frame", captions, marked, |i, at| pictures[i][at].color()));

    let pixel = now.timeline.pixel().unwrap_or_default();
    let row = Rect { min: IVec2::new(0, pixel.y), max: IVec2::new(s.size.x - 1, pixel.y) };
    let curves = [1, 2, 3].map(|i| {
        (
            SHOWN[i].choice().label,
            Tone::Corner(i - 1),
            marked == Some(i),
            gallery::brightness(&shaded(job, SHOWN[i]), row),
        )
    });
    out.figure_below = Some(gallery::profile(format!("Brightness along row {}", pixel.y), &curves, pixel.x));
    let Some(it) = followed else { return out };

    let (view, corners) = (&job.scene.view, it.surface.positions());
    out.marks.push(lines(view, ring(&corners)).mark(Tone::Now, Pen::Thin));
    let lit_at = match s.shading {
        Shading::Flat => vec![corners.iter().sum::<glam::Vec3>() / 3.0],
        Shading::Gouraud => {
            corners[..=now.moment.and_then(|moment| moment.number("corner")).map_or(2, |i| i as usize)].into()
        }
        _ => Vec::new(),
    };
    out.marks.extend(lit_at.into_iter().filter_map(|at| Some(Shape::Dot(seen(view, at)?).mark(Tone::Good, Pen::Bold))));
    let [flat, gouraud, phong] =
        curves.map(|curve| curve.3[pixel.x as usize].unwrap_or(luminance(job.scene.background.color())));
    out.summary = format!(
        "At pixel {}, flat shading gives a brightness of {flat:.2}, Gouraud's {gouraud:.2} and Phong's {phong:.2}.",
        it.pixel.watch()
    );
    out
}
