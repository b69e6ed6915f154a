//! A picture of one pixel in the texture: its footprint, the texels that a filter reads there, and the pyramid.

use super::textured::{self, CANVAS, PAPER, TOP, Window, latest};
use super::{Situation, Twin, dial};
use crate::image::{Color, Image, Rgba};
use crate::texture::{Filter, Footprint, Sampler, Tap, Texture, Wrap};
use crate::trace::{Mark, Moment, Pen, Shape, Tone, Value};
use glam::{IVec2, Vec2};

/// Where the row of levels begins.
const PYRAMID: f32 = 292.0;

/// From these sizes on the canvas, a texel has a border, and its weight is written on it.
const BORDERED: f32 = 6.0;
const LABELLED: f32 = 25.0;

pub fn twin(now: &Situation, texture: &Texture, sampler: Sampler, footprint: Option<Footprint>) -> Twin {
    let (steps, size) = (textured::steps(now), texture.size().as_vec2());
    let taps = footprint.map(|footprint| sampler.taps(texture, &footprint)).unwrap_or_default();
    let mut levels: Vec<usize> = taps.iter().map(|tap| tap.level).chain(taps.is_empty().then_some(0)).collect();
    levels.sort_unstable();
    levels.dedup();

    let whole = Footprint { uv: Vec2::splat(0.5), per_column: Vec2::X, per_row: Vec2::Y };
    let (Footprint { uv, .. }, [a, b]) = (footprint.unwrap_or(whole), footprint.unwrap_or(whole).sides(size));
    let texel_of = |level: usize| 1.0 / texture.levels[level].size().as_vec2();
    let reach =
        ((a.abs() + b.abs()) * if sampler.filter == Filter::Ewa { 1.0 } else { 0.62 }).max(Vec2::splat(1.5)) / size;
    let (low, high) = taps.iter().fold((uv - reach, uv + reach), |(low, high), tap| {
        let [first, last] = [-0.1, 1.1].map(|side| (tap.texel.as_vec2() + side) * texel_of(tap.level));
        (low.min(first), high.max(last))
    });

    let (mut marks, width) = (Vec::new(), (CANVAS.x + 4.0) / levels.len() as f32);
    let mut views = Vec::new();
    for (i, &level) in levels.iter().enumerate() {
        let corners = [Vec2::new(i as f32 * width, TOP), Vec2::new((i + 1) as f32 * width - 4.0, PYRAMID - 8.0)];
        let window = Window::fitted(corners, [low, high], size);
        if let Some(footprint) = &footprint {
            let read = taps[..read_so_far(&steps).min(taps.len())].iter().filter(|tap| tap.level == level);
            let [squares, labels] = weights(&window, texel_of(level), read, &taps, now.moment);
            marks.extend(squares);
            marks.extend(shapes(&window, footprint, sampler.filter, size, texel_of(level), &steps));
            marks.extend(labels);
        }
        let name = Shape::label(window.min + Vec2::new(36.0, 14.0), Vec2::ZERO, format!("level {level}"));
        marks.push(name.mark(Tone::Ink, Pen::Bold));
        views.push((window, level));
    }

    let pitch = (CANVAS.x / texture.levels.len() as f32).min(54.0);
    let left = (CANVAS.x - pitch * texture.levels.len() as f32) / 2.0 + 3.0;
    for (level, image) in texture.levels.iter().enumerate() {
        let window = Window::unit(Vec2::new(left + pitch * level as f32, PYRAMID), Vec2::splat(pitch - 8.0));
        marks.push(window.caption(if pitch > 45.0 {
            format!("{}×{}", image.size().x, image.size().y)
        } else {
            level.to_string()
        }));
        marks.extend(levels.contains(&level).then(|| window.border().mark(Tone::Now, Pen::Bold)));
        views.push((window, level));
    }

    let mut image = Image::filled(CANVAS.as_ivec2(), Rgba::from_color(PAPER));
    views.iter().for_each(|(window, level)| paint(&mut image, window, &texture.levels[*level], sampler.wrap));
    textured::twin_of("The pixel in the texture", image.into(), marks, Vec::new())
}

fn paint(image: &mut Image, window: &Window, level: &Image, wrap: Wrap) {
    let (side, area) = (window.scale / level.size().as_vec2(), window.pixels());
    let has_borders = window.min.y < PYRAMID && side.x >= BORDERED;
    // A column of the canvas has one texel x, and a row one texel y.
    let locate = |pixel: IVec2| {
        let position = window.unplace(pixel.as_vec2() + 0.5) * level.size().as_vec2();
        (wrap.texel(position.floor().as_ivec2(), level.size()), (position.fract_gl() * side).cmplt(Vec2::ONE))
    };
    let columns: Vec<_> = (area.min.x..=area.max.x).map(|x| locate(area.min.with_x(x))).collect();
    for y in area.min.y..=area.max.y {
        let (row, is_under) = locate(area.min.with_y(y));
        for (pixel, (column, is_left)) in image.row_mut(y)[area.min.x as usize..].iter_mut().zip(&columns) {
            *pixel = level[IVec2::new(column.x, row.y)];
            if has_borders && (is_left.x || is_under.y) {
                *pixel = Rgba::from_color(pixel.color().lerp(Color::splat(0.55), 0.6));
            }
        }
    }
}

fn read_so_far(steps: &[Moment]) -> usize {
    let named = steps.iter().filter(|step| step.value("texel").is_some()).count();
    latest(steps, "fetches").map_or(named, |[fetches]| fetches as usize)
}

/// In each texel that has been read, a square whose area is its weight. And what goes on top: labels, and
/// the outline of the texel that the step reads.
fn weights<'a>(
    window: &Window,
    texel: Vec2,
    read: impl Iterator<Item = &'a Tap>,
    all: &[Tap],
    moment: Option<&Moment>,
) -> [Vec<Mark>; 2] {
    let mut sums = std::collections::BTreeMap::new();
    read.for_each(|tap| *sums.entry((tap.level, tap.texel.to_array())).or_insert(0.0) += tap.weight);
    let heaviest = sums.values().copied().chain(all.iter().map(|tap| tap.weight)).fold(1e-9, f32::max);
    let square = |at: [i32; 2], share: f32| {
        [-0.5, 0.5].map(|side| window.place((IVec2::from(at).as_vec2() + 0.5 + side * share) * texel))
    };
    let squares = vec![
        Shape::Boxes(sums.iter().map(|(&(_, at), weight)| square(at, 0.86 * (weight / heaviest).sqrt())).collect())
            .mark(Tone::Series(4), Pen::Solid),
        Shape::Boxes(sums.keys().map(|&(_, at)| square(at, 1.0)).collect()).mark(Tone::Series(4), Pen::Thin),
    ];
    let mut marks = Vec::new();
    for (&(level, at), weight) in &sums {
        let text = format!("{:.0}%", 100.0 * weight);
        let label = Shape::label(square(at, 0.0)[0], Vec2::ZERO, text).mark(Tone::Ink, Pen::Thin);
        marks.extend(((window.scale * texel).x >= LABELLED).then_some(label));
        let is_here =
            |it: &Moment| it.value("unwrapped") == Some(&Value::Pixel(at)) && it.number("level") == Some(level as f32);
        marks.extend(
            moment.is_some_and(is_here).then(|| Shape::Boxes(vec![square(at, 1.0)]).mark(Tone::Ink, Pen::Bold)),
        );
    }
    [squares, marks]
}

/// The mapped pixel, and the shape that the filter puts in its place.
fn shapes(
    window: &Window,
    footprint: &Footprint,
    filter: Filter,
    size: Vec2,
    texel: Vec2,
    steps: &[Moment],
) -> Vec<Mark> {
    let [a, b] = footprint.sides(size).map(|side| side / size / 2.0);
    let around = |offset: Vec2| window.place(footprint.uv + offset);
    let mut marks = Vec::new();
    if let Some((radii, along)) = latest(steps, "radii").zip(latest(steps, "along")) {
        let rim = dial::circle().map(|point| around(Vec2::from(along).rotate(point * Vec2::from(radii)) * texel));
        marks.push(Shape::Polygon(rim.collect()).mark(Tone::Good, Pen::Bold));
    }
    if let Some((low, high)) = latest(steps, "low").zip(latest(steps, "high")) {
        let [low, high] = [low, high].map(|corner| window.place(Vec2::from(corner) * texel));
        let entries = [(high, "+"), (high.with_x(low.x), "−"), (low.with_x(high.x), "−"), (low, "+")];
        let taken = latest(steps, "entries").map_or(0, |[count]| count as usize);
        let is_adding = steps.last().is_some_and(|step| step.value("entries").is_some());
        marks.push(Shape::Boxes(vec![[low, high]]).mark(Tone::Good, Pen::Bold));
        for (i, (at, sign)) in entries.into_iter().enumerate().take(taken) {
            let (summed, tone) =
                (Shape::Boxes(vec![[at, window.min.with_y(window.max.y)]]), Tone::Series([1, 7, 7, 1][i]));
            marks.extend(
                [Pen::Wash, Pen::Wash, Pen::Bold]
                    .map(|pen| summed.clone().mark(tone, pen))
                    .into_iter()
                    .filter(|_| is_adding && i + 1 == taken),
            );
            marks.push(Shape::label(at, Vec2::ZERO, sign).mark(tone, Pen::Solid));
        }
    }
    marks.push(Shape::Polygon([-a - b, a - b, a + b, b - a].map(around).into()).mark(Tone::Bad, Pen::Bold));
    let probes = steps.iter().filter(|_| filter == Filter::Anisotropic).filter_map(|step| step.vector("uv"));
    marks.extend(probes.map(|uv| Shape::Dot(window.place(uv.into())).mark(Tone::Good, Pen::Bold)));
    marks.extend((filter == Filter::Nearest).then(|| Shape::Dot(around(Vec2::ZERO)).mark(Tone::Bad, Pen::Bold)));
    marks
}
