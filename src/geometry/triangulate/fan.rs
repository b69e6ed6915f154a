//! The fan: every triangle has the first corner. It is what a GPU does with a polygon.

use super::{Triangles, table, turn};
use crate::trace::{Listing, Tracer, step};
use glam::DVec2;
use std::ops::ControlFlow;

pub fn cut<T: Tracer>(
    p: &[DVec2],
    t: &mut T,
    mut made: impl FnMut(usize, [usize; 3], &mut T),
) -> ControlFlow<(), Triangles> {
    let mut triangles = Vec::new();
    for c in 2..p.len() {
        let (a, b) = (0, c - 1);
        made(triangles.len(), [a, b, c], t);
        triangles.push([a, b, c]);
        step!(t, "for each edge b–c: make the triangle 0, b, c", a, b, c, triangles = table(&triangles)
            => if turn(p, [a, b, c]) > 0.0 { "V{a}, V{b} and V{c} make a triangle." }
               else if turn(p, [a, b, c]) == 0.0 { "V{a}, V{b} and V{c} are in a line, so their triangle has no area." }
               else { "V{a}, V{b} and V{c} run the wrong way round: the fan folds back over itself." });
    }
    ControlFlow::Continue(triangles)
}

pub static LISTING: Listing = Listing { path: "geometry/triangulate/fan.rs", source: include_str!("fan.rs") };
