//! The normal between a triangle's corners. A straight blend of unit vectors is a chord, and so is too short.

use crate::choice::choices;
use crate::trace::{Listing, Tracer, step};
use glam::Vec3;
use std::ops::ControlFlow;

choices! {
    NormalBlend {
        Lerp = "lerp", "Lerp", "Blend along the chord, and leave it too short.";
        Nlerp = "nlerp", "Nlerp", "Blend along the chord, and then scale to unit length.";
        Slerp = "slerp", "Slerp", "Turn along the arc, at a constant rate.";
    }
}

impl NormalBlend {
    /// `chord` is Σ βᵢ·nᵢ, which the interpolator has made already. Only slerp asks for the `corners` nᵢ and βᵢ.
    #[inline(always)]
    pub fn normal(
        self,
        chord: Vec3,
        corners: impl FnOnce() -> ([Vec3; 3], Vec3),
        t: &mut impl Tracer,
    ) -> ControlFlow<(), Vec3> {
        let mut n = chord;
        if self == NormalBlend::Slerp {
            let ([n0, n1, n2], beta) = corners();
            let on_edge = slerp(n0, n1, beta.y / (beta.x + beta.y).max(1e-9));
            step!(t, "slerp: m = slerp(n₀, n₁, β₁ / (β₀ + β₁))", beta, on_edge
                => "With the weights {beta}, turn first along the edge from n₀ to n₁, to {on_edge}.");
            n = slerp(on_edge, n2, beta.z);
            step!(t, "  N = slerp(m, n₂, β₂)", n, length = n.length()
                => "Then towards n₂, to {n}, whose length is {length}.");
        } else {
            step!(t, "lerp: N = Σ βᵢ · nᵢ", n, length = n.length() => "The blend is {n}, and its length is {length}.");
            if self == NormalBlend::Nlerp {
                n = n.normalize_or_zero();
                step!(t, "  nlerp: N = N / ‖N‖", n, length = n.length() => "Scaled back to unit length, it is {n}.");
            }
        }
        ControlFlow::Continue(n)
    }
}

/// (sin((1 − t)θ)·a + sin(tθ)·b) / sin θ, written as a turn about a × b. Where that vanishes, any axis will do.
pub fn slerp(a: Vec3, b: Vec3, t: f32) -> Vec3 {
    let (axis, t) = (a.cross(b), t.clamp(0.0, 1.0));
    let (sin, cos) = libm::sincosf(t * libm::atan2f(axis.length(), a.dot(b)));
    let any_axis = if a.x.abs() < 0.9 { Vec3::X } else { Vec3::Y };
    a * cos + (if axis.length() > 1e-6 { axis } else { any_axis }).cross(a).normalize_or_zero() * sin
}

pub static LISTING: Listing = Listing { path: "shade/normal.rs", source: include_str!("normal.rs") };
