//! What is halfway between two colours? One triangle and one edge in each colour space, and the edge's R, G and B.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::{Explanation, Lesson, Notes, Situation, Steps, gallery, notes, textured};
use crate::choice::Switch;
use crate::image::{Rgba, Space};
use crate::render::flat::{Flat, Task, band};
use crate::render::{Job, Options};
use crate::state::{Group, Schema};
use crate::trace::{Pen, Shape, Tone, Watch};
use glam::Vec2;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "color-interpolation",
        groups: &[Group::Space, Group::Points, Group::Colors],
        defaults: defaults!(
            "size" = "44x35",
            "points" = "4,26/40,26/22,4",
            "colors" = "ff0000,00ff00,0000ff",
            "speed" = "1"
        ),
    },
    title: "Blending colours",
    chapter: CHAPTER,
    keywords: "color colour interpolation gradient lerp rgb hsv hue linear gamma oklab perceptual",
    question: "What is halfway between two colours?",
    hint: "Pick the corners' colours. Point at a pixel, and step to see its blend. The band is the edge from V0 to V1.",
    notes: notes!("color-interpolation"),
    switches: &["space", "colors", "renderer"],
    versus: ("space", ["rgb", "oklab"]),
    steps: Steps::OwnPixel(
        |s| sheet::drawing(s, Task::Gradient(s.space)),
        Vec2::new(0.5, 0.93),
        |s| sheet::one_pixel(Flat { task: Task::Gradient(s.space), is_on_paper: false }.listings()),
    ),
    scene: |s, library| Sheet::new(s).scene(library),
    explain,
    svg: None,
    drag: |s, key, to| if key == "pixel" { textured::drag(s, key, to) } else { Sheet::new(s).drag(key, to) },
};

fn explain(now: &Situation) -> Explanation {
    let (s, job, (mut out, _)) = (now.settings, &now.timeline.job, textured::begin(now));
    let pixel = now.timeline.pixel().unwrap_or_default();
    let pictures = job.remember(|| {
        let options = |space| Options { drawing: sheet::drawing(s, Task::Gradient(space)), ..job.options };
        Space::ALL.iter().map(|&space| Job::new(job.scene.clone(), options(space)).draw().0).collect::<Vec<_>>()
    });
    let captions = [0, 1, 2, 3].map(|i| Space::CHOICES[i].label.to_string());
    let paint = |i: usize, at| pictures[i][at * s.size / gallery::CELL].color();
    out.twin = Some(gallery::quartet("The same corners in each space", captions, Some(s.space as usize), paint));

    let ((points, colors), band) = (job.first::<3>(), band(s.size));
    let ends = s.space.coordinates(colors);
    let along =
        |x: i32| Rgba::from_color(s.space.color(ends[0].lerp(ends[1], x as f32 / band.max.x.max(1) as f32))).color();
    let curves = [("red", Tone::Bad), ("green", Tone::Good), ("blue", Tone::Corner(2))].into_iter().enumerate();
    let curves: Vec<_> = curves
        .map(|(i, (name, tone))| (name, tone, true, (0..s.size.x).map(|x| Some(along(x)[i])).collect()))
        .collect();
    out.figure_below = Some(gallery::profile("The stored values along the band".into(), &curves, pixel.x));

    let corner = now
        .moment
        .filter(|it| it.value("blend").is_none())
        .and_then(|it| it.number("corner"))
        .map(|i| points[i as usize]);
    out.marks.extend(corner.map(|at| Shape::Arrow(at, pixel.as_vec2() + 0.5).mark(Tone::Ink, Pen::Bold)));
    if !textured::every_step(now).is_empty() {
        out.summary = format!(
            "Blended in {}, pixel {} is {}.",
            s.space.choice().label,
            pixel.watch(),
            pictures[s.space as usize][pixel].watch()
        );
    }
    Sheet::new(s).finish(out, 3, |_| Tone::Ink)
}
