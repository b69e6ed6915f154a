//! Ear clipping (Meisters, 1975).
//!
//! An ear is a convex corner whose triangle holds no other corner. Every simple polygon has one, and cutting it off
//! leaves a smaller simple polygon.

use super::{Triangles, table, turn};
use crate::trace::{Listing, Tracer, step};
use glam::DVec2;
use std::ops::ControlFlow;

/// The corners run counter-clockwise.
pub fn clip<T: Tracer>(
    p: &[DVec2],
    t: &mut T,
    mut made: impl FnMut(usize, [usize; 3], &mut T),
) -> ControlFlow<(), Triangles> {
    let n = p.len();
    // If any corner is inside a would-be ear, one that is not convex is.
    let dents: Vec<usize> = (0..n).filter(|&i| turn(p, [(i + n - 1) % n, i, (i + 1) % n]) <= 0.0).collect();
    let (mut next, mut is_cut): (Vec<usize>, _) = ((0..n).map(|i| (i + 1) % n).collect(), vec![false; n]);

    let (mut triangles, mut a, mut misses) = (Vec::new(), 0, 0);
    while triangles.len() < n - 2 {
        let (b, c) = (next[a], next[next[a]]);
        let mut is_ear = turn(p, [a, b, c]) > 0.0;
        step!(t, "for each corner b, between a and c", a, b, c, triangles = table(&triangles)
            => if is_ear { "The corner V{b} is convex." } else { "The corner V{b} is not convex, so it is no ear." });

        if is_ear {
            let is_in_the_way = |&&i: &&usize| {
                !is_cut[i] && ![a, b, c].iter().any(|&corner| p[corner] == p[i]) // A bridge to a hole visits a point twice.
                    && [[a, b, i], [b, c, i], [c, a, i]].into_iter().all(|side| turn(p, side) >= 0.0)
            };
            if let Some(&inside) = dents.iter().find(is_in_the_way) {
                is_ear = false;
                step!(t, "  if another corner is in a, b, c: go on", inside
                    => "V{inside} is in its triangle, so V{b} is no ear.");
            }
        }
        // A polygon that crosses itself or has no area may run out of ears. What is left of it becomes a fan.
        let is_hopeless = misses > n;
        if is_ear || is_hopeless {
            made(triangles.len(), [a, b, c], t);
            triangles.push([a, b, c]);
            (next[a], is_cut[b], misses) = (c, true, if is_hopeless { misses } else { 0 });
            step!(t, "  if it is convex and empty: cut the ear off", triangles = table(&triangles)
                => if is_ear { "No corner is in its triangle, so V{b} is an ear. It is cut off along V{a}–V{c}." }
                   else if turn(p, [a, b, c]) == 0.0 { "What is left has no area, so V{b} is cut off as it is." }
                   else { "A whole round has found no ear, so the polygon is not simple. V{b} is cut off anyway." });
        } else {
            (a, misses) = (b, misses + 1);
        }
    }
    ControlFlow::Continue(triangles)
}

pub static LISTING: Listing = Listing { path: "geometry/triangulate/ears.rs", source: include_str!("ears.rs") };
