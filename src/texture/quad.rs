//! Inverse bilinear interpolation: the (s, t) at which a quad's corners blend to a given point.
//!
//! P = P₀ + s·e + t·f + st·g. A cross product with e + t·g gets rid of s, and leaves a quadratic in t.

use crate::trace::{Listing, Tracer, step};
use glam::{Mat2, Vec2};
use std::ops::ControlFlow;

/// The e, f and g of four corners.
pub fn edges([p0, p1, p2, p3]: &[Vec2; 4]) -> [Vec2; 3] {
    [p1 - p0, p3 - p0, p0 - p1 + p2 - p3]
}

pub fn blend(corners: &[Vec2; 4], st: Vec2) -> Vec2 {
    let [e, f, g] = edges(corners);
    corners[0] + e * st.x + f * st.y + g * st.x * st.y
}

/// Whether this blend of the corners is in the pixel at `p`. Where the sides cross, none may be.
pub fn reaches(corners: &[Vec2; 4], st: Vec2, p: Vec2) -> bool {
    blend(corners, st).distance(p) < 0.5
}

/// (u, v) at `p`, and its derivatives by x and y.
pub fn solve(corners: &[Vec2; 4], uvs: &[Vec2; 4], p: Vec2, t: &mut impl Tracer) -> ControlFlow<(), (Vec2, Mat2)> {
    let ([e, f, g], d) = (edges(corners), p - corners[0]);
    step!(t, "P − P₀ = s·e + t·f + st·g", p, e, f, g, d
        => "Which s and t lead to P? g = {g} says how far the quad is from a parallelogram.");

    let (a, b, c) = (g.perp_dot(f), e.perp_dot(f) + d.perp_dot(g), d.perp_dot(e));
    step!(t, "eliminate s: a·t² + b·t + c = 0", a, b, c
        => "That leaves a quadratic, with a = {a}, b = {b} and c = {c}.");

    // In this form the first root loses no digits, and is right in a parallelogram too, where a = 0.
    let q = -0.5 * (b + (b * b - 4.0 * a * c).max(0.0).sqrt().copysign(b));
    let solutions = [c / q, q / a].map(|root| {
        let across = e + g * root;
        Some(Vec2::new((d - f * root).dot(across) / across.length_squared(), root)).filter(|st| st.is_finite())
    });
    let outside = |st: &Vec2| (st - 0.5).abs().max_element();
    let st = solutions.into_iter().flatten().min_by(|a, b| outside(a).total_cmp(&outside(b))).unwrap_or_default();
    step!(t, "t = the root that is in the quad", t = st.y
        => if reaches(corners, st, p) { "The line from side to side at t = {t} goes through P." }
           else { "The quad's sides cross, and no line from side to side goes through P. t = {t} is used instead." });
    step!(t, "s = how far along that line P is", s = st.x
        => if reaches(corners, st, p) { "P is {s} of the way along it." }
           else { "The point of it that is nearest to P is {s} of the way along it." });

    let uv = blend(uvs, st);
    step!(t, "(u, v) = the same blend of T₀ to T₃", uv => "The same s and t in the texture lead to (u, v) = {uv}.");
    let slopes = |[e, f, g]: [Vec2; 3]| Mat2::from_cols(e + g * st.y, f + g * st.x);
    ControlFlow::Continue((uv, slopes(edges(uvs)) * slopes([e, f, g]).inverse_or_zero()))
}

pub static LISTING: Listing = Listing { path: "texture/quad.rs", source: include_str!("quad.rs") };
