//! Flat drawings: lines and polygons that are given in pixels, with no camera and no hidden surfaces.
//!
//! The points, and their colours, are the vertices of the scene's mesh.

mod bilinear;
pub mod fill;
mod fractal;
mod gradient;
pub mod pattern;
pub mod scanout;
pub mod shapes;

pub use bilinear::weights as bilinear_weights;
pub use fractal::Fractal;
pub use gradient::band;

use super::Job;
use crate::geometry::triangulate::Triangulation;
use crate::image::{Color, Rect, Rgba, Space};
use crate::raster::line::LineMethod;
use crate::raster::{Point, Rasterizer, Rule, Triangle, scanline};
use crate::scene::exhibits::COLORS;
use crate::trace::{Counter, Flow, Listing, Tracer, Work};
use crate::visibility::Sink;
use fill::Fill;
use glam::{IVec2, Vec2};
use pattern::Tiling;

#[derive(Clone, Copy, Debug)]
pub struct Flat {
    pub task: Task,
    /// Row 0 is at the bottom, and tables are written as on paper.
    pub is_on_paper: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Task {
    /// A small picture, written byte by byte.
    Scanout,
    /// From the first point to each of the others.
    Lines(LineMethod),
    /// To this many levels.
    Fractal(Fractal, u32),
    Polygon(Fill, Rule, Tiling),
    Gradient(Space),
    Bilinear,
    Triangles(Triangulation),
}

/// Where a flat drawing's pixels go. It drops those outside the frame.
pub struct Paper<'a> {
    out: &'a mut dyn Sink,
    /// In the drawing's own rows.
    pub raster: Rasterizer,
    /// The frame's last row, if the drawing is upside down in it.
    flip: Option<i32>,
}

impl Paper<'_> {
    pub fn set(&mut self, pixel: IVec2, color: Color, work: &mut Work) {
        if self.raster.frame.contains(pixel) {
            self.out.plot(
                pixel.with_y(self.flip.map_or(pixel.y, |last| last - pixel.y)),
                Rgba::from_color(color),
                work,
            );
        }
    }

    /// With no steps.
    fn line(&mut self, ends: [Vec2; 2], color: Color, work: &mut Work) -> Flow {
        LineMethod::Midpoint.draw(ends.map(|end| end.floor().as_ivec2()), work, |pixel, work| {
            work.add(Counter::Fragments, 1);
            self.set(pixel, color, work);
        })
    }

    /// With no steps.
    fn triangle(&mut self, corners: [Vec2; 3], color: Color, work: &mut Work) -> Flow {
        let raster = self.raster;
        raster.fill(&Triangle(corners.map(Point::snap)), work, |sample, work| {
            self.set(sample.pixel, color, work);
            Flow::Continue(())
        })
    }
}

/// The colour of the triangle in this place of a list.
pub fn tint(place: usize) -> Color {
    Rgba::hex(COLORS[place % COLORS.len()]).color().lerp(Color::ONE, 0.5)
}

impl Job {
    pub fn points(&self) -> Vec<Vec2> {
        self.scene.mesh.vertices.iter().map(|vertex| vertex.position.truncate()).collect()
    }

    /// The first few points and their colours. If there are too few, they are used again.
    pub fn first<const N: usize>(&self) -> ([Vec2; N], [Color; N]) {
        let vertices: [_; N] = std::array::from_fn(|i| self.scene.mesh.vertices[i % self.scene.mesh.vertices.len()]);
        (vertices.map(|vertex| vertex.position.truncate()), vertices.map(|vertex| vertex.color))
    }
}

impl Flat {
    pub fn listings(self) -> Vec<&'static Listing> {
        match self.task {
            Task::Scanout => vec![&scanout::LISTING],
            Task::Lines(method) => vec![method.listing()],
            Task::Fractal(kind, _) => vec![kind.listing()],
            Task::Polygon(..) => vec![&fill::LISTING, &scanline::LISTING],
            Task::Gradient(_) => vec![&gradient::LISTING],
            Task::Bilinear => vec![&bilinear::LISTING],
            Task::Triangles(method) => method.listings(),
        }
    }

    pub fn draw<T: Tracer>(self, job: &Job, mut raster: Rasterizer, out: &mut dyn Sink, t: &mut T) -> Flow {
        let (flip, Rect { min, max }) = (self.is_on_paper.then_some(job.scene.view.size.y - 1), raster.frame);
        raster.frame =
            flip.map_or(raster.frame, |last| Rect { min: min.with_y(last - max.y), max: max.with_y(last - min.y) });
        let (paper, vertices, points) = (&mut Paper { out, raster, flip }, &job.scene.mesh.vertices, job.points());
        match self.task {
            Task::Scanout => scanout::draw(job.scene.view.size, paper, t),
            Task::Lines(method) => (1..points.len()).try_for_each(|i| {
                method.draw([points[0], points[i]].map(|end| end.floor().as_ivec2()), t, |pixel, t| {
                    t.count(Counter::Fragments);
                    paper.set(pixel, vertices[i].color, t.work());
                })
            }),
            Task::Fractal(kind, levels) => kind.draw(job, levels, t, &mut |corners, color, work| match *corners {
                [a, b, c] => paper.triangle([a, b, c], color, work),
                _ => paper.line([corners[0], corners[1]], color, work),
            }),
            Task::Polygon(paint, rule, tiling) => fill::draw(job, paint, rule, tiling, paper, t),
            Task::Gradient(space) => gradient::draw(job, space, paper, t),
            Task::Bilinear => bilinear::draw(job.first().1, job.scene.view.size, paper, t),
            Task::Triangles(method) => {
                let polygon: Vec<_> = points.iter().map(|point| point.extend(0.0)).collect();
                let made = |place, corners: [usize; 3], t: &mut T| {
                    _ = paper.triangle(corners.map(|i| points[i]), tint(place), t.work())
                };
                method.run(&polygon, t, made).map_continue(drop)
            }
        }
    }
}
