//! A flat drawing as the lines and triangles that a GPU takes.

use super::fill::{self, Fill};
use super::{Flat, Task, band, tint};
use crate::image::{Color, Space};
use crate::render::Job;
use crate::trace::{Flow, Work, untraced};
use glam::{Vec2, Vec4};

/// Each vertex is its x and y in the drawing, and the four numbers that are interpolated.
#[derive(Default)]
pub struct Shapes {
    pub lines: Vec<[f32; 6]>,
    pub triangles: Vec<[f32; 6]>,
}

fn vertex(at: Vec2, Vec4 { x, y, z, w }: Vec4) -> [f32; 6] {
    [at.x, at.y, x, y, z, w]
}

impl Shapes {
    /// A line runs between the centres of its pixels.
    fn add(&mut self, corners: &[Vec2], color: Color) {
        match corners {
            [_, _] => self.lines.extend(corners.iter().map(|at| vertex(at.floor() + 0.5, color.extend(1.0)))),
            _ => self.triangles.extend(corners.iter().map(|&at| vertex(at, color.extend(1.0)))),
        }
    }
}

impl Flat {
    /// Why a GPU has nothing like it, if it has not.
    pub fn gpu_objection(self) -> Option<&'static str> {
        match self.task {
            Task::Scanout | Task::Bilinear => Some("This drawing has no lines or polygons for a GPU"),
            Task::Polygon(Fill::Gradient, ..) => {
                Some("A GPU blends colours only over triangles, and not down edges and across spans")
            }
            _ => None,
        }
    }

    /// A polygon is a fan, which may reach outside it. The stencil buffer sorts that out.
    pub fn shapes(self, job: &Job) -> Shapes {
        let (mut out, points, vertices) = (Shapes::default(), job.points(), &job.scene.mesh.vertices);
        match self.task {
            Task::Scanout | Task::Bilinear => {}
            Task::Lines(_) => (1..points.len()).for_each(|i| out.add(&[points[0], points[i]], vertices[i].color)),
            Task::Fractal(kind, levels) => {
                let _ = kind.draw(job, levels, &mut Work::default(), &mut |corners, color, _| {
                    out.add(corners, color);
                    Flow::Continue(())
                });
            }
            Task::Polygon(paint, ..) => {
                let (values, fan) = (fill::values(job, paint), (2..points.len()).flat_map(|i| [0, i - 1, i]));
                out.triangles.extend(fan.map(|i| vertex(points[i], values[i].extend(1.0))));
            }
            Task::Gradient(space) => out.triangles = gradient(job, space),
            Task::Triangles(method) => {
                let polygon: Vec<_> = points.iter().map(|point| point.extend(0.0)).collect();
                for (place, corners) in untraced(|t| method.run(&polygon, t, |_, _, _| {})).into_iter().enumerate() {
                    out.add(&corners.map(|i| points[i]), tint(place));
                }
            }
        }
        out
    }
}

/// The triangle, and the band over it.
fn gradient(job: &Job, space: Space) -> Vec<[f32; 6]> {
    let ((points, colors), band) = (job.first::<3>(), band(job.scene.view.size));
    let corners @ [from, to, _] = space.coordinates(colors);
    let (min, max) = (band.min.as_vec2(), band.max.as_vec2() + 1.0);
    let of_band = |at: Vec2| vertex(at, from.lerp(to, (at.x - 0.5) / (max.x - 1.0).max(1.0)));
    let quad = [min, min.with_x(max.x), max, min, max, min.with_y(max.y)].map(of_band);
    (0..3).map(|i| vertex(points[i], corners[i])).chain(quad).collect()
}
