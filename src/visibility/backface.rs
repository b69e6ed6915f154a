//! Back-face culling as the only method: skip each polygon whose outside faces away from the eye.
//!
//! The front faces of a convex solid never overlap, so for it nothing more is needed. The other methods get the same
//! test from `geometry::project`, before they start.

use super::{Sight, Sink};
use crate::geometry::polygon::centre;
use crate::geometry::{Mesh, View};
use crate::trace::{Counter, Flow, Listing, Tracer, against, step};
use glam::DVec3;

pub fn draw(sight: &Sight, cull: bool, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    for polygon in sight.polygons() {
        let (n, v) = directions(sight.mesh, sight.view, polygon.id);
        step!(t, Polygon: "for each polygon", polygon => "Next is {polygon}.");
        step!(t, "  N = (P₁ − P₀) × (P₂ − P₀)", N = n.as_vec3()
            => "Its corners run counter-clockwise from outside, so the normal N = {N} points outwards.");
        step!(t, "  V = eye − P", V = v.as_vec3() => "From {polygon}, the eye is in the direction V = {V}.");

        let faces_away = v.dot(n) < 0.0;
        t.work().add(
            Counter::Culled,
            if cull && faces_away { sight.mesh.triangles_of(polygon.id).len() as u64 } else { 0 },
        );
        step!(t, "  if V · N < 0: skip it", V_dot_N = against(v.dot(n), 0.0), faces_away => match (faces_away, cull) {
            (true, true) => "V · N = {V_dot_N} is negative: {polygon} faces away, and is skipped.",
            (true, false) => "V · N = {V_dot_N} is negative, but culling is off.",
            _ if v.dot(n) == 0.0 => "V · N = 0, which is not negative: {polygon} is seen exactly from the side.",
                (false, _) => "V · N = {V_dot_N} is positive: {polygon} faces the eye.",
        });
        if !(cull && faces_away) {
            polygon.fill(sight.raster.frame, &[], out, t.work())?;
            step!(t, "  else draw it" => "{polygon} is drawn over whatever is there. No depth is compared.");
        }
    }
    Flow::Continue(())
}

/// The unit normal of a polygon, and the unit vector from its centre towards the eye.
pub fn directions(mesh: &Mesh, view: View, polygon: usize) -> (DVec3, DVec3) {
    let at = centre(&mesh.outline(polygon).collect::<Vec<_>>());
    (mesh.plane(polygon).truncate(), (view.viewpoint.truncate() - at * view.viewpoint.w).normalize_or_zero())
}

pub static LISTING: Listing = Listing { path: "visibility/backface.rs", source: include_str!("backface.rs") };
