//! Which pixels make a line? The true line, each choice between two pixels, and the table that one would write by hand.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, Table, notes};
use crate::image::Rect;
use crate::raster::line::LineMethod;
use crate::render::flat::Task;
use crate::state::{Axes, Group, Renderer, Schema};
use crate::trace::{Moment, Pen, Shape, Tone, Value, Watch, counted, decimal};
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "line",
        groups: &[Group::Line, Group::Points, Group::Colors, Group::Axes],
        defaults: defaults!("size" = "14x14", "points" = "2,4/11,9", "colors" = "8fb0ff", "axes" = "paper"),
    },
    title: "Lines",
    chapter: CHAPTER,
    keywords: "bresenham midpoint dda digital differential analyser decision variable octant slope",
    question: "Which pixels make a line?",
    hint: "Drag an end all the way round the other. Double-click to add a line.",
    notes: notes!("line"),
    switches: &["line", "points", "axes", "renderer"],
    versus: ("line", ["midpoint", "dda"]),
    steps: Steps::Own(|s| sheet::drawing(s, Task::Lines(s.line))),
    scene: |s, library| Sheet::of_pixels(s).scene(library),
    explain,
    svg: None,
    drag: |s, key, to| Sheet::of_pixels(s).drag(key, to),
};

/// The table has the latest rows during the steps, and the first ones of a finished line.
const LATEST_ROWS: usize = 13;
const FIRST_ROWS: usize = 64;
/// In a larger frame the dots would hide the line.
const MOST_DOTTED: i32 = 48;

fn explain(now: &Situation) -> Explanation {
    let (s, mut out) = (now.settings, Explanation::default());
    let ends: Vec<Vec2> = now.timeline.job.points().into_iter().map(|point| point.floor() + 0.5).collect();
    // Each line's steps begin with the one that has its length.
    let mut lines: Vec<Vec<Moment>> = Vec::new();
    now.review(
        |_| true,
        |_, step| {
            lines.extend(step.value("long").or(step.value("n")).map(|_| Vec::new()));
            lines.last_mut().into_iter().for_each(|line| line.push(step.clone()));
        },
    );
    let current = if s.step.is_some() { lines.len().max(1) } else { 1 };
    let steps = lines.get(current - 1).map_or(&[][..], Vec::as_slice);
    out.marks.push(Shape::Segments(ends[1..].iter().map(|&end| [ends[0], end]).collect()).mark(Tone::Ink, Pen::Thin));

    let place = |step: &Moment| step.vector("midpoint").or(step.vector("point")).map(|at| Vec2::from(at) + 0.5);
    let is_for_gpu = s.renderer == Renderer::WebGl2 && s.step.is_none();
    let has_dots = s.size.max_element() <= MOST_DOTTED && !is_for_gpu;
    let dots: Vec<Vec2> = steps.iter().filter_map(place).filter(|_| has_dots).collect();
    out.marks.extend(dots.iter().map(|&at| Shape::Boxes(vec![[at - 0.07, at + 0.07]]).mark(Tone::Bad, Pen::Solid)));
    if let Some(moment) = now.moment {
        out.marks.extend(now.watched());
        if let Some((midpoint, aside)) = steps.last().and_then(|it| it.vector("midpoint")).zip(moment.vector("aside")) {
            let choices = [-0.5, 0.5].map(|side| (Vec2::from(midpoint) + Vec2::from(aside) * side).as_ivec2());
            out.marks.extend(choices.map(|pixel| Shape::area(pixel, pixel).mark(Tone::Good, Pen::Bold)));
        }
        if let Some(at) = steps.last().and_then(place) {
            let text = moment.value("d").map_or(String::new(), |d| format!("d = {d}"));
            out.marks.extend(
                [Shape::Dot(at), Shape::label(at, Vec2::new(2.6, 0.0), text)].map(|it| it.mark(Tone::Bad, Pen::Bold)),
            );
        }
    }

    let is_midpoint = s.line == LineMethod::Midpoint;
    let row = |step: &Moment| {
        Some((
            Tone::Ink,
            ["i", "pixel", if is_midpoint { "d" } else { "point" }]
                .map(|name| step.value(name).cloned())
                .into_iter()
                .collect::<Option<Vec<Value>>>()?,
        ))
    };
    let mut rows: Vec<_> = steps.iter().filter_map(row).collect();
    let (first, most) = s.step.map_or((0, FIRST_ROWS), |_| (rows.len().saturating_sub(LATEST_ROWS), LATEST_ROWS));
    rows.last_mut().filter(|_| s.step.is_some()).into_iter().for_each(|row| row.0 = Tone::Now);
    let columns: &[&str] = if is_midpoint { &["i", "pixel", "d"] } else { &["i", "pixel", "x, y"] };
    out.side_tables.push(Table { title: format!("From V0 to V{current}"), columns, rows }.excerpt(first, most));

    let way = (ends[current] - ends[0]).as_ivec2();
    out.side_figure = (way != IVec2::ZERO).then(|| octants(way, s.axes));
    let dots = match (dots.is_empty(), is_midpoint) {
        _ if is_for_gpu => " A GPU has a rule of its own, which can leave out the last.",
        (true, _) => "",
        (_, true) => " A red dot is a midpoint that it tests.",
        (_, false) => " A red dot is a point that it rounds.",
    };
    let (pixels, length) = (counted(way.abs().max_element() + 1, "pixel", "pixels"), decimal(way.as_vec2().length()));
    out.summary =
        format!("From V0 to V{current}, Δ = {}. The line is {length} long, and has {pixels}.{dots}", way.watch());
    let is_outside = |pixel: [f32; 2]| !Rect::of_size(s.size).contains(Vec2::from(pixel).as_ivec2());
    if now.moment.and_then(|moment| moment.vector("pixel")).is_some_and(is_outside) {
        out.context = "This pixel is outside the frame, so it does not show. ".into();
    }
    Sheet::of_pixels(s).finish(out, usize::MAX, |_| Tone::Corner(2))
}

fn octants(way: IVec2, axes: Axes) -> Figure {
    const CENTRE: Vec2 = Vec2::new(50.0, 44.0);
    let place = |way: IVec2| {
        CENTRE + way.as_vec2().normalize_or_zero() * Vec2::new(40.0, if axes == Axes::Paper { -40.0 } else { 40.0 })
    };
    let (sign, is_steep) =
        (IVec2::select(way.cmplt(IVec2::ZERO), IVec2::NEG_ONE, IVec2::ONE), way.y.abs() > way.x.abs());
    let along = if is_steep { sign.with_x(0) } else { sign.with_y(0) };
    let spokes = [IVec2::X, IVec2::ONE, IVec2::Y, IVec2::new(-1, 1)].map(|spoke| [place(spoke), place(-spoke)]);
    let name =
        |way: IVec2| format!("{}{}", if way.element_sum() > 0 { '+' } else { '−' }, if way.x == 0 { 'y' } else { 'x' });
    let how_often = match way.abs().min_element() {
        0 => "never",
        short if short == way.abs().max_element() => "always",
        _ => "sometimes",
    };
    let text = |y: f32, text: String| Shape::label(Vec2::new(205.0, y), Vec2::ZERO, text).mark(Tone::Ink, Pen::Thin);
    let marks = vec![
        Shape::Polygon(vec![CENTRE, place(along), place(sign)]).mark(Tone::Now, Pen::Solid),
        Shape::Segments(spokes.into()).mark(Tone::Muted, Pen::Thin),
        text(32.0, format!("always a step along {}", name(along))),
        text(54.0, format!("{how_often} one along {}", name(sign - along))),
    ];
    Figure { title: "Its octant".into(), size: Vec2::new(310.0, 92.0), marks }
}
