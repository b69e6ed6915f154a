//! Bump mapping (Blinn, 1978): light the polygon with the normal that it would have if it were displaced.
//!
//! With P′ = P + B·n, the cross product of the new tangents is N + B_u·n×P_v − B_v·n×P_u, plus terms that are
//! multiplied by B itself and so are small. Nothing moves, so nothing is hidden and the silhouette stays smooth.

use super::Frame;
use crate::scene::effects::Bumps;
use crate::trace::{Listing, Tracer, step};
use glam::{Vec2, Vec3};
use std::ops::ControlFlow;

pub fn normal(bumps: &Bumps, frame: &Frame, at: Vec2, t: &mut impl Tracer) -> ControlFlow<(), Vec3> {
    let Frame { normal: n, p_u, p_v } = *frame;
    step!(t, "N = P_u × P_v, n = N / ‖N‖", p_u, p_v, n => "The smooth surface has the normal n = {n} here.");

    let slopes = bumps.field.slopes(at, t.work()) * bumps.depth;
    let (b_u, b_v) = (slopes.x, slopes.y);
    step!(t, "B_u, B_v = the slopes of the height", at, b_u, b_v
        => "At {at}, the height changes by {b_u} along u and by {b_v} along v.");

    let tilt = (b_u * n.cross(p_v) - b_v * n.cross(p_u)) / frame.area();
    let tilted = (n + tilt).normalize_or(n);
    step!(t, "N′ = N + B_u · n × P_v − B_v · n × P_u", tilted => if slopes == Vec2::ZERO {
        "The bumps have no slope here, so the normal stays {tilted}."
    } else {
        "The normal leans away from the rising side, and becomes {tilted}."
    });
    ControlFlow::Continue(tilted)
}

pub static LISTING: Listing = Listing { path: "shade/bump/blinn.rs", source: include_str!("blinn.rs") };
