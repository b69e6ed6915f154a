//! Does a pattern move with its polygon? The tile, the cell that one pixel reads, and the same tile as a texture.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::textured::{self, latest};
use super::{Explanation, Figure, Handle, Lesson, Notes, Situation, Steps, notes};
use crate::image::{Image, Rect, Rgba};
use crate::import::Library;
use crate::render::flat::Task;
use crate::render::flat::fill::Fill;
use crate::render::flat::pattern;
use crate::render::flat::pattern::Modulo;
use crate::render::{Job, Options};
use crate::scene::Scene;
use crate::state::{Group, Schema, Settings};
use crate::texture::Texture;
use crate::trace::{Pen, Shape, Tone, Watch};
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "pattern",
        groups: &[Group::Tiling, Group::Points],
        defaults: defaults!(
            "rotation" = "15",
            "size" = "30x27",
            "points" = "-10,-8/9,-8/11,2/2,9/-10,7",
            "offset" = "14,14",
            "filter" = "nearest",
            "speed" = "1"
        ),
    },
    title: "Patterns",
    chapter: CHAPTER,
    keywords: "pattern fill tile tiling modulo mod anchor seamless wallpaper negative remainder",
    question: "Does a pattern move with its polygon?",
    hint: "Drag the polygon by its green handle, and turn it. Point at a pixel to find its cell in the tile.",
    notes: notes!("pattern"),
    switches: &["anchor", "tile", "modulo", "rotation", "renderer"],
    versus: ("anchor", ["polygon", "image"]),
    steps: Steps::OwnPixel(
        |s| sheet::drawing(s, Task::Polygon(Fill::Pattern, s.rule, sheet::tiling(s, true))),
        Vec2::new(0.32, 0.38),
        |_| sheet::one_pixel(vec![&pattern::LISTING]),
    ),
    scene,
    explain,
    svg: None,
    drag: |s, key, to| match key {
        "pixel" => textured::drag(s, key, to),
        "offset" => crate::state::spell_points(&[Sheet::new(s).snapped(to)]),
        _ => Sheet::new(s).drag(key, to),
    },
};

/// A vertex's (u, v) counts tiles from the polygon's own origin. Only the second picture reads it.
fn scene(s: &Settings, library: &mut Library) -> Scene {
    let (mut scene, tile) = (Sheet::new(s).scene(library), Texture::new(&s.tile.image()));
    let vertices = std::rc::Rc::make_mut(&mut scene.mesh).vertices.iter_mut();
    vertices
        .zip(&s.points)
        .for_each(|(vertex, point)| vertex.uv = point * Vec2::new(1.0, -1.0) / tile.size().as_vec2());
    Scene { texture: Some(tile.into()), ..scene }
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, (mut out, _), steps) = (now.settings, &now.timeline.job, textured::begin(now), textured::steps(now));
    let (tile, tiling, outline) =
        (s.tile.image(), sheet::tiling(s, false), Shape::Polygon(job.points()).mark(Tone::Ink, Pen::Thin));
    let textured = job.remember(|| {
        let drawing = sheet::drawing(s, Task::Polygon(Fill::Texture, s.rule, tiling));
        Job::new(job.scene.clone(), Options { drawing, ..job.options }).draw().0
    });
    let scale = (textured::CANVAS / s.size.as_vec2()).min_element();
    let paint = |at: Vec2| textured[(at / scale).as_ivec2().min(s.size - 1)].color();
    let in_twin = Shape::Polygon(job.points().iter().map(|point| point * scale).collect()).mark(Tone::Ink, Pen::Thin);
    out.twin = Some(textured::twin("The same tile as a texture", paint, vec![in_twin], Vec::new()));

    let (pixel, cell) =
        (now.timeline.pixel().unwrap_or_default(), latest(&steps, "cell").map(|it| Vec2::from(it).as_ivec2()));
    out.marks.push(outline);
    if latest::<2>(&steps, "offset").is_some() {
        out.marks.push(Shape::Arrow(tiling.origin.as_vec2() + 0.5, pixel.as_vec2() + 0.5).mark(Tone::Bad, Pen::Bold));
    }
    let in_tile = cell.filter(|&cell| Rect::of_size(tile.size()).contains(cell));
    out.marks.extend(
        in_tile.map(|cell| Shape::area(pixel - cell, pixel - cell + tile.size() - 1).mark(Tone::Now, Pen::Bold)),
    );
    out.handles.push(Handle { key: "offset", at: s.offset.clamp(Vec2::ZERO, s.size.as_vec2()), tone: Tone::Good });
    out.figure_below = Some(tiles(&tile, in_tile, s.modulo));
    if let Some(cell) = cell {
        let place = format!("Pixel {} is at {} from the anchor", pixel.watch(), (pixel - tiling.origin).watch());
        out.summary = match in_tile {
            Some(_) => format!("{place}, and gets the tile's cell {}.", cell.watch()),
            None => format!("{place}. C's % gives {}, but the tile has no such cell.", cell.watch()),
        };
    }
    Sheet::new(s).finish(out, usize::MAX, |_| Tone::Ink)
}

/// The tile, and beside it a row of them, with i and its remainder.
fn tiles(tile: &Image, cell: Option<IVec2>, modulo: Modulo) -> Figure {
    const SIDE: f32 = 17.0;
    let square = |corner: Vec2, side: f32| Shape::Boxes(vec![[corner, corner + side]]);
    let of_cell = |cell: IVec2| square(Vec2::new(70.0, 4.0) + cell.as_vec2() * SIDE, SIDE);
    let mut marks: Vec<_> =
        Rect::of_size(tile.size()).pixels().map(|at| of_cell(at).mark(Tone::Rgb(tile[at].rgb()), Pen::Solid)).collect();
    marks.extend(cell.map(|cell| of_cell(cell).mark(Tone::Now, Pen::Bold)));
    let text = |x: f32, y: f32, text: String| {
        Shape::label(Vec2::new(x, y), Vec2::ZERO, text.replace('-', "−")).mark(Tone::Ink, Pen::Thin)
    };
    for i in -8..9 {
        let (x, column) = (540.0 + 30.0 * i as f32, modulo.of(IVec2::X * i, tile.size()).x);
        let color = if column < 0 { Rgba::from_color(pattern::GARBAGE) } else { tile[IVec2::X * column] };
        marks.push(square(Vec2::new(x, 38.0), 30.0).mark(Tone::Rgb(color.rgb()), Pen::Solid));
        marks.extend([text(x + 15.0, 26.0, i.to_string()), text(x + 15.0, 82.0, column.to_string())]);
    }
    let sign = if modulo == Modulo::Floored { "mod" } else { "%" };
    marks.extend([text(262.0, 26.0, "i".into()), text(262.0, 82.0, format!("i {sign} {}", tile.size().x))]);
    Figure { title: "The tile, and its first row repeated".into(), size: Vec2::new(830.0, 112.0), marks }
}
