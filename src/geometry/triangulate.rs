//! Ear clipping (Meisters, 1975): a polygon of n corners becomes n − 2 triangles.
//!
//! An ear is a convex corner whose triangle holds no other corner. Every simple polygon has one, and cutting it off
//! leaves a smaller simple polygon.

use glam::{DVec2, DVec3, Vec3};

/// Triples of indices into `polygon`, which has at least three corners. Each runs the same way round as it does.
pub fn triangulate(polygon: &[Vec3]) -> Vec<[usize; 3]> {
    if polygon.len() == 3 {
        return vec![[0, 1, 2]];
    }
    let p = flatten(polygon);
    let turn = |a: usize, b: usize, c: usize| (p[b] - p[a]).perp_dot(p[c] - p[a]);
    let n = p.len();
    // If any corner is inside a would-be ear, one that is not convex is.
    let dents: Vec<usize> = (0..n).filter(|&i| turn((i + n - 1) % n, i, (i + 1) % n) <= 0.0).collect();
    let mut next: Vec<usize> = (0..n).map(|i| (i + 1) % n).collect();
    let mut cut = vec![false; n];

    let mut triangles = Vec::new();
    let (mut a, mut misses) = (0, 0);
    while triangles.len() < n - 2 {
        let (b, c) = (next[a], next[next[a]]);
        let in_the_way = |&i: &usize| {
            !cut[i] && ![a, b, c].iter().any(|&corner| p[corner] == p[i]) // A bridge to a hole visits a point twice.
                && turn(a, b, i) >= 0.0 && turn(b, c, i) >= 0.0 && turn(c, a, i) >= 0.0
        };
        // A polygon that crosses itself or has no area may run out of ears. What is left of it becomes a fan.
        let hopeless = misses > n;
        if hopeless || (turn(a, b, c) > 0.0 && !dents.iter().any(in_the_way)) {
            triangles.push([a, b, c]);
            (next[a], cut[b]) = (c, true);
            misses = if hopeless { misses } else { 0 };
        } else {
            (a, misses) = (b, misses + 1);
        }
    }
    triangles
}

/// The polygon seen along the axis nearest to its normal, from the side where it runs counter-clockwise.
fn flatten(polygon: &[Vec3]) -> Vec<DVec2> {
    let p: Vec<DVec3> = polygon.iter().map(|corner| corner.as_dvec3() - polygon[0].as_dvec3()).collect();
    let normal: DVec3 = p.windows(2).map(|pair| pair[0].cross(pair[1])).sum();
    let axis = normal.abs().max_position();
    p.iter().map(|p| DVec2::new(p[(axis + 1) % 3] * normal[axis].signum(), p[(axis + 2) % 3])).collect()
}
