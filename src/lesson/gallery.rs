//! Small copies of the frame with one thing changed, four to a picture, and brightness along a line of it.

use super::textured::{self, CANVAS, PAPER, TOP, Window};
use super::{Figure, Twin, stage};
use crate::geometry::ScreenTriangle;
use crate::image::{Buffer, Color, Image, Rect, Rgba, luminance};
use crate::raster::Sample;
use crate::render::{Fast, Job};
use crate::shade::{Shaded, Surface};
use crate::state::Settings;
use crate::trace::{Pen, Shape, Tone, Work};
use crate::visibility::Sink;
use glam::{IVec2, Vec2};
use std::rc::Rc;

pub const CELL: IVec2 = IVec2::new(190, 138);

/// The same view in a frame of another size, magnified by `zoom`.
pub fn resized(s: &Settings, job: &Job, size: IVec2, zoom: f32) -> Job {
    let (mut scene, mut options) = (job.scene.clone(), job.options);
    scene.view = crate::scene::Camera { fov: s.fov / zoom, ..stage::camera(s) }.view(size);
    options.rasterizer.frame = Rect::of_size(size);
    Job::new(scene, options)
}

/// The size of one of the four.
pub fn small(s: &Settings, job: &Job, zoom: f32) -> Job {
    resized(s, job, CELL, zoom)
}

/// By the quickest renderer that can draw it.
pub fn picture(job: &Job) -> Rc<Image> {
    if Fast::objection(job).is_none() { Fast::default().draw(job).0 } else { job.draw().0.into() }
}

/// What `pick` takes from the shading and the triangle of each of these fragments.
pub fn shaded<'a, T: Clone>(
    job: &Job,
    blank: T,
    fragments: impl Iterator<Item = (&'a ScreenTriangle, Sample)>,
    pick: impl Fn(Shaded, usize) -> T,
) -> Buffer<T> {
    let (Job { scene, options, .. }, work) = (job, &mut Work::default());
    let (mut out, mut latest) = (Buffer::filled(scene.view.size, blank), None::<Surface>);
    for (screen, sample) in fragments {
        latest.take_if(|surface| (surface.screen.id, surface.screen.triangle) != (screen.id, screen.triangle));
        let surface = latest.get_or_insert_with(|| Surface::new(screen, scene, options.shader.shading, work));
        out[sample.pixel] = pick(options.shader.untraced(scene, surface, sample, work), screen.id);
    }
    out
}

/// Emission, ambient, diffuse and specular at each pixel.
pub fn terms(job: &Job) -> Buffer<[Color; 4]> {
    let sight = job.sight();
    let front = crate::visibility::peel::layers(&sight, 1, &mut Work::default()).continue_value().unwrap_or_default();
    let terms = |shaded: Shaded, _| shaded.lit.terms.map(|term| job.scene.effects.gamma.encode(term));
    shaded(job, [job.scene.background.color(); 4], front.iter().flat_map(|layer| layer.fragments()), terms)
}

/// `paint` gives the colour of a pixel of each. One of them may be `marked`.
pub fn quartet(
    title: &str,
    captions: [String; 4],
    marked: Option<usize>,
    paint: impl Fn(usize, IVec2) -> Color,
) -> Twin {
    let corner = |i: u8| Vec2::new(6.0 + 198.0 * f32::from(i % 2), TOP + (CANVAS.y - TOP) / 2.0 * f32::from(i / 2));
    let windows = [0, 1, 2, 3].map(|i| Window::unit(corner(i), CELL.as_vec2()));
    let mut marks: Vec<_> = windows.iter().map(|window| window.border().mark(Tone::Ink, Pen::Faint)).collect();
    marks.extend(windows.iter().zip(captions).map(|(window, text)| window.caption(text)));
    marks.extend(marked.and_then(|i| windows.get(i)).map(|window| window.border().mark(Tone::Now, Pen::Bold)));
    let paint = |at: Vec2| {
        let i = usize::from(at.x >= windows[1].min.x) + 2 * usize::from(at.y >= windows[2].min.y);
        windows[i].point(at).map_or(PAPER, |_| paint(i, (at - windows[i].min).as_ivec2()))
    };
    textured::twin(title, paint, marks, Vec::new())
}

/// How bright each pixel of a row or a column is, where the model covers it.
pub fn brightness(job: &Job, line: Rect) -> Vec<Option<f32>> {
    let image = job.draw_within(line);
    line.pixels().map(|pixel| (image[pixel] != job.scene.background).then(|| luminance(image[pixel].color()))).collect()
}

/// Curves of [`brightness`], with a rule at the pixel `marked`. The one that `is_bold` is the picture's own.
pub fn profile(title: String, curves: &[(&str, Tone, bool, Vec<Option<f32>>)], marked: i32) -> Figure {
    const SIZE: Vec2 = Vec2::new(830.0, 112.0);
    let place = |i: usize, of: usize, y: f32| Vec2::new(40.0 + 680.0 * (i as f32 + 0.5) / of as f32, 102.0 - 94.0 * y);
    let count = curves.first().map_or(1, |curve| curve.3.len());
    let mut marks =
        vec![Shape::Path([0.0, 1.0].map(|y| place(marked as usize, count, y)).into()).mark(Tone::Muted, Pen::Dashed)];
    for (y, text) in [(0.0, "0"), (1.0, "1")] {
        marks.push(Shape::Path(vec![place(0, count, y), place(count, count, y)]).mark(Tone::Muted, Pen::Faint));
        marks.push(Shape::label(place(0, count, y), Vec2::NEG_X * 1.5, text).mark(Tone::Muted, Pen::Thin));
    }
    for (row, (name, tone, is_bold, values)) in curves.iter().enumerate() {
        let pen = if *is_bold { Pen::Bold } else { Pen::Thin };
        let points: Vec<_> = values.iter().enumerate().map(|(i, y)| y.map(|y| place(i, count, y))).collect();
        let runs = points.split(Option::is_none).filter(|run| !run.is_empty());
        marks.extend(runs.map(|run| Shape::Path(run.iter().flatten().copied().collect()).mark(*tone, pen)));
        marks.push(Shape::label(Vec2::new(775.0, 24.0 + 28.0 * row as f32), Vec2::ZERO, *name).mark(*tone, pen));
    }
    Figure { title, size: SIZE, marks }
}

/// Counts what a textbook renderer would shade: the triangles that it sets up, and the fragments.
#[derive(Default)]
pub struct Tally {
    latest: Option<(usize, crate::raster::Triangle)>,
    pub triangles: u64,
    pub fragments: u64,
}

impl Sink for Tally {
    fn write(&mut self, screen: &ScreenTriangle, _: Sample, _: &mut Work) -> Rgba {
        let this = (screen.id, screen.triangle);
        self.triangles += u64::from(self.latest.replace(this) != Some(this));
        self.fragments += 1;
        Rgba::BLACK
    }
}
