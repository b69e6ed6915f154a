//! Fractals: a shape that is made of smaller copies of itself is drawn by a function that calls itself.

mod koch;
mod sierpinski;

use crate::choice::choices;
use crate::image::Color;
use crate::render::Job;
use crate::trace::{Flow, Listing, Tracer, Work};
use glam::Vec2;

choices! {
    Fractal {
        Koch = "koch", "Koch", "Each edge becomes four, a third as long.";
        Sierpinski = "sierpinski", "Sierpiński", "A triangle becomes three, half as large.";
    }
}

/// Draws a line, or a triangle.
type Draw<'a> = &'a mut dyn FnMut(&[Vec2], Color, &mut Work) -> Flow;

impl Fractal {
    pub fn draw(self, job: &Job, levels: u32, t: &mut impl Tracer, draw: Draw) -> Flow {
        if self == Fractal::Sierpinski {
            let (corners, colors) = job.first();
            return sierpinski::gasket(corners, colors, levels, &mut Vec::new(), t, draw);
        }
        let (points, vertices) = (job.points(), &job.scene.mesh.vertices);
        let edges = if points.len() == 2 { 1 } else { points.len() };
        (0..edges).try_for_each(|i| {
            koch::curve(
                [points[i], points[(i + 1) % points.len()]],
                vertices[i].color,
                levels,
                &mut Vec::new(),
                t,
                draw,
            )
        })
    }

    pub fn listing(self) -> &'static Listing {
        if self == Fractal::Koch { &koch::LISTING } else { &sierpinski::LISTING }
    }
}
