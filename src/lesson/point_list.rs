//! The points of a flat lesson as a list: how long it may be, adding and removing one, and which are out of sight.

use super::Lesson;
use super::sheet::Sheet;
use crate::image::Rgba;
use crate::render::Drawing;
use crate::render::flat::{Flat, Fractal, Task};
use crate::state::{Change, Group, LARGEST_SIDE, MOST_POINTS, Schema, Settings, Snap, State, spell_points};
use crate::texture::patch::Outline;
use glam::{IVec2, Vec2};
use std::ops::RangeInclusive;

/// How many points its picture can use. Adding and removing keep to that, though any number may be typed.
pub fn point_counts(lesson: &Lesson, s: &Settings) -> RangeInclusive<usize> {
    match lesson.options(s).drawing {
        Drawing::Flat(Flat { task: Task::Gradient(_) | Task::Fractal(Fractal::Sierpinski, _), .. }) => 3..=3,
        Drawing::Flat(Flat { task: Task::Lines(_) | Task::Fractal(..), .. }) => 2..=MOST_POINTS,
        _ => 3..=MOST_POINTS,
    }
}

/// A notice, if points that are given in pixels lie outside the frame.
pub fn out_of_frame(schema: &'static Schema, s: &Settings) -> Option<String> {
    let takes = |group| schema.groups.contains(&group);
    let (letter, points) = match () {
        () if takes(Group::Points) => ('V', s.points.clone()),
        () if takes(Group::Corners) => ('V', [s.v0, s.v1, s.v2, s.v3][..3 + usize::from(s.second)].into()),
        () if takes(Group::Patch) => {
            ('P', [s.p0, s.p1, s.p2, s.p3][..4 - usize::from(s.shape == Outline::Triangle)].into())
        }
        () => return None,
    };
    let sheet = if takes(Group::Line) { Sheet::of_pixels(s) } else { Sheet::new(s) };
    let mut outside = Vec::from_iter((0..points.len()).filter(|&i| !sheet.is_in_frame(points[i])));
    if takes(Group::Tiling) && outside.len() < points.len() {
        // Moving the whole polygon partly out of the frame is a part of that lesson.
        let Settings { offset, rotation, .. } = State::new(schema).settings();
        let unmoved = Settings { offset, rotation, ..s.clone() };
        outside.retain(|&i| !Sheet::new(&unmoved).is_in_frame(points[i]));
    }
    let names = Vec::from_iter(outside.iter().map(|i| format!("{letter}{i}")));
    let subject = match names.split_last()? {
        (only, []) => format!("{only} is"),
        (last, others) => format!("{} and {last} are", others.join(", ")),
    };
    let places = || outside.iter().map(|&i| sheet.place(points[i]));
    let enough = places().fold(s.size, |size, at| size.max(at.floor().as_ivec2().saturating_add(IVec2::ONE)));
    let would_help = enough.max_element() <= LARGEST_SIDE && places().all(|at| at.min_element() >= 0.0);
    let advice = if would_help { format!(" Set size={}x{} to make room.", enough.x, enough.y) } else { String::new() };
    Some(format!("{subject} outside the frame, which is {}x{}.{advice}", s.size.x, s.size.y))
}

/// With a new point, which joins the edge that it is nearest. With none given, it halves the longest edge.
pub fn with_point(s: &Settings, new: Option<Vec2>) -> Change {
    let ends = |i: usize| (s.points[i], s.points[(i + 1) % s.points.len()]);
    let cost = |i: &usize| match (new, ends(*i)) {
        (Some(new), (a, b)) => a.distance(new) + new.distance(b) - a.distance(b),
        (None, (a, b)) => -a.distance(b),
    };
    // Of equals the last, so that a line's new end comes after the old.
    let edge = (0..s.points.len()).rev().min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(0);
    let ((a, b), mut points, mut colors) = (ends(edge), s.points.clone(), colors(s));
    let (sheet, aside) = (Sheet::new(s), a.midpoint(b) + (b - a).perp() / 4.0);
    let middle = match (s.points.len(), s.snap) {
        (2, _) => sheet.point_at(sheet.place(aside).clamp(Vec2::ZERO, (s.size - 1).as_vec2() + sheet.half)),
        (_, Snap::Off) => a.midpoint(b),
        _ => sheet.snapped(a.midpoint(b)),
    };
    points.insert(edge + 1, new.unwrap_or(middle));
    colors.insert(edge + 1, s.colors.get(s.points.len()).copied().unwrap_or(colors[edge]));
    listed(&points, &colors)
}

pub fn without_point(s: &Settings, index: usize) -> Change {
    let (mut points, mut colors) = (s.points.clone(), colors(s));
    points.remove(index.min(s.points.len() - 1));
    colors.remove(index.min(s.points.len() - 1));
    listed(&points, &colors)
}

/// One for each point.
fn colors(s: &Settings) -> Vec<Rgba> {
    s.colors.iter().cycle().take(s.points.len()).copied().collect()
}

fn listed(points: &[Vec2], colors: &[Rgba]) -> Change {
    let colors: Vec<String> = colors.iter().map(|color| color.spelled()).collect();
    Change::default().with("points", spell_points(points)).with("colors", colors.join(","))
}
