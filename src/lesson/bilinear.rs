//! How are four corners blended? Two blends and then one, beside each corner's weight as an area.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::textured::{self, PAPER, TOP, Window};
use super::{Explanation, Formula, Lesson, Notes, Situation, Steps, notes};
use crate::image::{Color, Rgba};
use crate::render::flat::{Flat, Task, bilinear_weights};
use crate::state::{Group, Schema};
use crate::trace::{Pen, Shape, Tone, Value, Watch};
use glam::Vec2;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "bilinear",
        groups: &[Group::Colors],
        defaults: defaults!("size" = "10x9", "colors" = "e8402c,ffd23c,2b55c7,1fa37f", "speed" = "1"),
    },
    title: "Bilinear blending",
    chapter: CHAPTER,
    keywords: "bilinear interpolation lerp four corners weights area saddle",
    question: "How are four corners blended?",
    hint: "Drag the marker. The nearer it is to a corner, the larger that corner's rectangle.",
    notes: notes!("bilinear"),
    switches: &["colors", "size"],
    versus: ("size", ["10x9", "100x90"]),
    steps: Steps::OwnPixel(
        |s| sheet::drawing(s, Task::Bilinear),
        Vec2::new(0.25, 0.35),
        |_| sheet::one_pixel(Flat { task: Task::Bilinear, is_on_paper: false }.listings()),
    ),
    scene: |s, library| Sheet::new(s).scene(library),
    explain,
    svg: None,
    drag: textured::drag,
};

const CORNERS: [(&str, Vec2); 4] = [("A", Vec2::ZERO), ("B", Vec2::X), ("C", Vec2::Y), ("D", Vec2::ONE)];

fn explain(now: &Situation) -> Explanation {
    let (s, (mut out, _), steps) = (now.settings, textured::begin(now), textured::steps(now));
    let (pixel, size, colors) =
        (now.timeline.pixel().unwrap_or_default(), s.size.as_vec2(), now.timeline.job.first::<4>().1);
    let (at, inset) = ((pixel.as_vec2() + 0.5) / size, 0.035);
    let (weights, place) =
        (bilinear_weights(at), |point: Vec2| point.clamp(Vec2::splat(inset), Vec2::splat(1.0 - inset)) * size);

    let found = |name| {
        steps.iter().find_map(|step| if let Some(&Value::Color(rgb)) = step.value(name) { Some(rgb) } else { None })
    };
    for (name, y) in [("top", 0.0), ("bottom", 1.0)] {
        let Some(rgb) = found(name) else { continue };
        out.marks.push(Shape::Path([0.0, 1.0].map(|x| place(Vec2::new(x, y))).into()).mark(Tone::Ink, Pen::Bold));
        out.marks.push(Shape::label(place(at.with_y(y)), Vec2::ZERO, "").mark(Tone::Rgb(rgb), Pen::Solid));
        out.marks
            .push(Shape::label(place(at.with_y(y)), Vec2::new(1.8, 1.0 - 2.0 * y), name).mark(Tone::Ink, Pen::Bold));
    }
    out.marks.splice(
        0..0,
        found("color").map(|_| Shape::Path([0.0, 1.0].map(|y| place(at.with_y(y))).into()).mark(Tone::Ink, Pen::Bold)),
    );

    let window = Window::unit(Vec2::new(60.0, TOP + 18.0), Vec2::splat(280.0));
    let (in_twin, mut marks, mut formula) =
        (|point: Vec2| window.min + point * window.scale, Vec::new(), Formula::default());
    let blend: Color = colors.iter().zip(weights).map(|(color, weight)| color * weight).sum();
    formula = formula.term(Tone::Now, "the pixel", Rgba::from_color(blend));
    for (i, (name, corner)) in CORNERS.into_iter().enumerate() {
        let (color, opposite) = (Rgba::from_color(colors[i]), 1.0 - corner);
        out.marks
            .push(Shape::label(place(corner), (0.5 - corner) * Vec2::new(1.6, 7.4), name).mark(Tone::Ink, Pen::Solid));
        marks.push(
            Shape::label(in_twin(corner), (corner - 0.5) * Vec2::new(3.6, 1.0), name)
                .mark(Tone::Rgb(color.rgb()), Pen::Solid),
        );
        marks.push(Shape::Boxes(vec![[in_twin(at), in_twin(opposite)]]).mark(Tone::Ink, Pen::Thin));
        marks.push(
            Shape::label(in_twin(at.midpoint(opposite)), Vec2::ZERO, format!("{name} {:.0}%", 100.0 * weights[i]))
                .mark(Tone::Ink, Pen::Bold),
        );
        formula = formula
            .sign(if i == 0 { "=" } else { "+" })
            .plain(["(1−s)(1−t)", "s(1−t)", "(1−s)t", "st"][i], weights[i])
            .sign("·")
            .plain(name, color);
    }
    marks.push(Shape::Dot(in_twin(at)).mark(Tone::Now, Pen::Bold));
    let paint = |point: Vec2| {
        let is_before = point.cmplt(in_twin(at));
        window
            .point(point)
            .map_or(PAPER, |_| colors[usize::from(is_before.x) + 2 * usize::from(is_before.y)].lerp(PAPER, 0.25))
    };
    out.twin = Some(textured::twin("Each corner's weight is the opposite area", paint, marks, Vec::new()));
    out.formulas.push(formula);
    Explanation {
        summary: format!("Pixel {} is at (s, t) = {}. The four areas add up to 1.", pixel.watch(), at.watch()),
        ..out
    }
}
