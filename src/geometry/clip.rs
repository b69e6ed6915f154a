//! Clipping in homogeneous space (Sutherland and Hodgman, 1974; Blinn and Newell, 1978).
//!
//! The polygon is cut by one plane after another. This comes before the divide by w, which would throw a corner that
//! is behind the eye onto the wrong side of the screen.

use crate::trace::{Listing, Tracer, Value, Watch, against, step, untraced};
use glam::{DVec2, DVec3, DVec4, Vec4};
use std::ops::ControlFlow;

/// Each plane's name, and what holds on its inner side.
pub const PLANES: [(&str, &str); 6] = [
    ("near", "z ≥ −w"),
    ("far", "z ≤ w"),
    ("left", "x ≥ −w"),
    ("right", "x ≤ w"),
    ("bottom", "y ≥ −w"),
    ("top", "y ≤ w"),
];

#[derive(Clone, Copy, Debug)]
pub struct ClipVertex {
    pub position: DVec4,
    /// Where it is on the triangle that was clipped. Any attribute of the corners can be blended with these.
    pub weights: DVec3,
}

impl ClipVertex {
    pub fn of_triangle(corners: [Vec4; 3]) -> Vec<ClipVertex> {
        (0..3).map(|i| ClipVertex { position: corners[i].as_dvec4(), weights: DVec3::AXES[i] }).collect()
    }
}

/// Six planes. A point p is inside one if plane · p ≥ 0.
#[derive(Clone, Copy, Debug)]
pub struct Frustum(pub [DVec4; 6]);

impl Frustum {
    /// In the order of [`PLANES`], with the sides at ±`reach` in NDC.
    pub fn new(reach: DVec2) -> Frustum {
        let (x, y, z, w) = (DVec4::X, DVec4::Y, DVec4::Z, DVec4::W);
        Frustum([w + z, w - z, w * reach.x + x, w * reach.x - x, w * reach.y + y, w * reach.y - y])
    }

    /// A bit for each plane that `position` is outside.
    pub fn outcode(&self, position: Vec4) -> u8 {
        (0..6).map(|i| u8::from(self.0[i].dot(position.as_dvec4()) < 0.0) << i).sum()
    }

    /// The part of a convex polygon that is inside. Each plane adds at most one corner, and none may be left.
    pub fn clip(&self, polygon: Vec<ClipVertex>) -> Vec<ClipVertex> {
        untraced(|t| self.trace(polygon, t))
    }

    pub fn trace(&self, mut polygon: Vec<ClipVertex>, t: &mut impl Tracer) -> ControlFlow<(), Vec<ClipVertex>> {
        for (plane, (name, rule)) in self.0.iter().zip(PLANES) {
            let (distance, mut kept) = (|vertex: ClipVertex| plane.dot(vertex.position), Vec::new());
            step!(t, "for each of the six planes", plane = name, rule, polygon = table(&polygon)
                => "Next is the {plane} plane. Inside it, {rule}.");

            for (edge, &from) in polygon.iter().enumerate() {
                let to = polygon[(edge + 1) % polygon.len()];
                let (d_from, d_to) = (distance(from), distance(to));
                kept.extend((d_from >= 0.0).then_some(from));
                step!(t, "  for each edge: keep its start if d ≥ 0", edge, d_from = against(d_from, 0.0),
                    d_to = against(d_to, 0.0), kept = table(&kept)
                    => if d_from >= 0.0 { "This edge starts inside, at d = {d_from}, so its start is kept." }
                       else { "This edge starts outside, at d = {d_from}, so its start is dropped." });

                if (d_from >= 0.0) != (d_to >= 0.0) {
                    // Always from the inside out, so that two triangles that share an edge get the very same point.
                    let (inside, outside) = if d_from >= 0.0 { (from, to) } else { (to, from) };
                    let along = distance(inside) / (distance(inside) - distance(outside));
                    let (position, weights) =
                        (inside.position.lerp(outside.position, along), inside.weights.lerp(outside.weights, along));
                    kept.push(ClipVertex { position, weights });
                    step!(t, "    if d changes sign, add the crossing", along, weights, kept = table(&kept)
                        => "It ends at d = {d_to}, so it crosses the plane, {along} of the way from its inner end.");
                }
            }
            polygon = kept;
            step!(t, "  go on with what was kept", corners = polygon.len(), polygon = table(&polygon)
                => if polygon.is_empty() { "After the {plane} plane, nothing is left of the polygon." }
                   else { "After the {plane} plane, the polygon has {corners} {corners|corner|corners}." });
        }
        ControlFlow::Continue(polygon)
    }
}

fn table(polygon: &[ClipVertex]) -> Value {
    let row = |vertex: &ClipVertex| vertex.position.to_array().iter().map(Watch::watch).collect();
    Value::table(&["x", "y", "z", "w"], polygon.iter().map(row))
}

pub static LISTING: Listing = Listing { path: "geometry/clip.rs", source: include_str!("clip.rs") };
