//! Edge flips (Lawson, 1977). Two triangles that share an edge make a quad, which has another diagonal.
//!
//! The edge is flipped if the circle through one triangle holds the other's far corner. Each flip raises the smallest
//! angle of the two, so the flips end, at the constrained Delaunay triangulation.

use super::{Triangles, table, turn};
use crate::trace::{Counter, Listing, Tracer, step};
use glam::DVec2;
use std::ops::ControlFlow;

pub fn flip<T: Tracer>(
    p: &[DVec2],
    mut triangles: Triangles,
    t: &mut T,
    mut made: impl FnMut(usize, [usize; 3], &mut T),
) -> ControlFlow<(), Triangles> {
    let is_inner = |[u, v]: &[usize; 2]| u < v && v - u != 1 && v - u != p.len() - 1;
    let sides = |[a, b, c]: [usize; 3]| [[a, b], [b, c], [c, a]];
    let mut doubtful: Vec<[usize; 2]> = triangles.iter().flat_map(|&it| sides(it)).filter(is_inner).collect();

    while let Some([a, b]) = doubtful.pop() {
        // The triangle that has this side, and its third corner.
        let on = |side| {
            (0..triangles.len())
                .find_map(|i| Some((i, triangles[i][(sides(triangles[i]).iter().position(|&it| it == side)? + 2) % 3])))
        };
        let Some(((left, c), (right, d))) = on([a, b]).zip(on([b, a])) else { continue };
        let (centre, radius) = circumcircle([a, b, c].map(|i| p[i]));
        let is_flat = turn(p, [a, b, c]) == 0.0;
        let is_in_circle = !is_flat && centre.distance(p[d]) < radius * (1.0 - 1e-9);
        let is_bad = (is_flat || is_in_circle) && turn(p, [c, a, d]).min(turn(p, [d, b, c])) > 0.0;
        step!(t, "for each doubtful edge a–b, between c and d", a, b, c, d, is_bad, triangles = table(&triangles)
        => match (is_bad, is_flat, is_in_circle) {
            (true, true, _) => "V{a}, V{b} and V{c} are in a line and make no circle, so the edge V{a}–V{b} must go.",
            (true, ..) => "V{d} is inside the circle through V{a}, V{b} and V{c}, so the edge V{a}–V{b} must go.",
            (_, false, false) => "V{d} is not inside the circle through V{a}, V{b} and V{c}, so the edge V{a}–V{b} stays.",
            _ => "The four corners do not make a convex quad, so the edge V{a}–V{b} cannot be flipped.",
        });

        if is_bad {
            for (place, triangle) in [(left, [c, a, d]), (right, [d, b, c])] {
                triangles[place] = triangle;
                made(place, triangle, t);
            }
            let around = [[c, a], [a, d], [d, b], [b, c]].map(|[u, v]| [u.min(v), u.max(v)]);
            doubtful.extend(
                around.into_iter().filter(|edge| is_inner(edge) && !doubtful.contains(edge)).collect::<Vec<_>>(),
            );
            t.count(Counter::Flips);
            step!(t, "  if d is in the circle: flip it to c–d", flipped = true, triangles = table(&triangles)
                => "V{c}–V{d} takes its place, and any inner edge around it is in doubt again.");
        }
    }
    ControlFlow::Continue(triangles)
}

/// Its centre and radius, which are not finite for corners in a line.
pub fn circumcircle([a, b, c]: [DVec2; 3]) -> (DVec2, f64) {
    let (u, v) = (b - a, c - a);
    let offset = (u * v.length_squared() - v * u.length_squared()).perp() / (2.0 * u.perp_dot(v));
    (a + offset, offset.length())
}

/// In degrees.
pub fn smallest_angle(p: [DVec2; 3]) -> f64 {
    let angle = |i: usize| {
        let (u, v) = (p[(i + 1) % 3] - p[i], p[(i + 2) % 3] - p[i]);
        libm::atan2(u.perp_dot(v).abs(), u.dot(v)).to_degrees()
    };
    (0..3).map(angle).fold(180.0, f64::min)
}

pub static LISTING: Listing = Listing { path: "geometry/triangulate/delaunay.rs", source: include_str!("delaunay.rs") };
