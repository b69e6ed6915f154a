//! Where is a pixel in memory? A small picture with its RGB triples, and the same bytes as one array.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::{Explanation, Figure, Handle, Lesson, Notes, Situation, Steps, inspected, notes, textured};
use crate::image::Rect;
use crate::render::flat::Task;
use crate::render::flat::scanout::{index, picture};
use crate::state::Schema;
use crate::trace::{Pen, Shape, Tone, Watch};
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema { id: "framebuffer", groups: &[], defaults: defaults!("size" = "8x6", "stride" = "pixel") },
    title: "The frame buffer",
    chapter: CHAPTER,
    keywords: "framebuffer pixel raster image rgb bytes array index row-major stride memory",
    question: "Where is a pixel in memory?",
    hint: "Drag the marker, or click a pixel, to find its three bytes in the array.",
    notes: notes!("framebuffer"),
    switches: &["size"],
    versus: ("size", ["8x6", "32x24"]),
    steps: Steps::Own(|s| sheet::drawing(s, Task::Scanout)),
    scene: |s, library| Sheet::new(s).scene(library),
    explain,
    svg: None,
    drag: textured::drag,
};

/// Red, green and blue.
const CHANNELS: [Tone; 3] = [Tone::Bad, Tone::Good, Tone::Corner(2)];

fn explain(now: &Situation) -> Explanation {
    let (s, mut out) = (now.settings, Explanation::default());
    let (stepped, count) = (
        now.moment.and_then(|moment| moment.vector("pixel")).map(|at| Vec2::from(at).as_ivec2()),
        s.size.element_product(),
    );
    let row = now.moment.and_then(|moment| moment.number("j")).map(|j| IVec2::new(0, j as i32));
    let pixel = s.step.map_or(inspected(s).unwrap_or(s.size * 2 / 5), |_| stepped.or(row).unwrap_or_default());
    let written = s.step.map_or(count, |_| index(pixel, s.size.x) / 3 + i32::from(now.value("red").is_some()));

    for at in Rect::of_size(s.size).pixels().take(written as usize).take_while(|_| s.size.x <= 11 && s.size.y <= 6) {
        let card = [Vec2::new(0.26, 0.14), Vec2::new(0.74, 0.86)].map(|corner| at.as_vec2() + corner);
        out.marks.push(Shape::Boxes(vec![card]).mark(Tone::Rgb([255; 3]), Pen::Solid));
        for ((byte, tone), line) in picture(at, s.size).rgb().into_iter().zip(CHANNELS).zip([-1.5, 0.0, 1.5]) {
            out.marks.push(Shape::label(at.as_vec2() + 0.5, Vec2::Y * line, byte.to_string()).mark(tone, Pen::Thin));
        }
    }
    out.marks.push(Shape::area(pixel, pixel).mark(Tone::Now, Pen::Bold));
    out.handles.extend(s.step.is_none().then(|| Handle {
        key: "pixel",
        at: pixel.as_vec2() + Vec2::new(0.05, 0.5),
        tone: Tone::Now,
    }));
    let (IVec2 { x: i, y: j }, k) = (pixel, index(pixel, s.size.x));
    out.summary = format!(
        "Pixel {} is at k = 3 · ({i} + {j} · {}) = {k}, and the two bytes after that.",
        pixel.watch(),
        s.size.x
    );
    Explanation { figure_below: Some(array(s.size, k / 3, written)), ..out }
}

/// Above, up to 48 pixels, as a bar for each byte. Below, the five around `marked`, with their numbers.
fn array(size: IVec2, marked: i32, written: i32) -> Figure {
    let (count, mut marks) = (size.element_product(), Vec::new());
    let bytes = |n: i32| (n < written).then(|| picture(IVec2::new(n % size.x, n / size.x), size).rgb());
    let around = |most: i32| {
        let first = (marked - most / 2).min(count - most).max(0);
        (first..count.min(first + most))
            .zip(0u8..)
            .map(move |(n, place)| (n, 7.0 + 816.0 * f32::from(place) / most as f32))
    };
    let block = |x: f32, width: f32, top: f32, bottom: f32| {
        Shape::Boxes(vec![[Vec2::new(x, top), Vec2::new(x + width, bottom)]])
    };
    for (n, x) in around(48) {
        for ((byte, tone), dx) in bytes(n).into_iter().flatten().zip(CHANNELS).zip([1.0, 6.0, 11.0]) {
            marks.push(block(x + dx, 5.0, 46.0 - f32::from(byte) / 8.5, 47.0).mark(tone, Pen::Solid));
        }
        marks.push(if n == marked {
            block(x, 17.0, 15.0, 48.0).mark(Tone::Now, Pen::Bold)
        } else {
            block(x, 17.0, 15.0, 48.0).mark(Tone::Muted, Pen::Faint)
        });
        let name = || {
            Shape::label(Vec2::new(x + 19.0, 6.0), Vec2::ZERO, format!("row {}", n / size.x))
                .mark(Tone::Muted, Pen::Thin)
        };
        marks.extend((n % size.x == 0 && size.x > 2).then(name));
    }
    for (n, x) in around(5) {
        marks.extend((n == marked).then(|| block(x, 162.0, 62.0, 92.0).mark(Tone::Now, Pen::Wash)));
        for (channel, dx) in [0.0, 54.0, 108.0].into_iter().enumerate() {
            let (middle, pen) = (x + dx + 27.0, if n == marked { Pen::Bold } else { Pen::Thin });
            marks.push(block(x + dx, 54.0, 62.0, 92.0).mark(if n == marked { Tone::Now } else { Tone::Muted }, pen));
            marks.extend(bytes(n).map(|rgb| {
                Shape::label(Vec2::new(middle, 77.0), Vec2::ZERO, rgb[channel].to_string())
                    .mark(CHANNELS[channel], Pen::Bold)
            }));
            let k = (3 * n + channel as i32).to_string();
            marks.push(
                Shape::label(Vec2::new(middle, 105.0), Vec2::ZERO, k)
                    .mark(if n == marked { Tone::Ink } else { Tone::Muted }, pen),
            );
        }
    }
    Figure {
        title: format!("The same picture, as one array of {} bytes", 3 * count),
        size: Vec2::new(830.0, 118.0),
        marks,
    }
}
