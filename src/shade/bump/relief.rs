//! Relief mapping (Policarpo, Oliveira and Comba, 2005): follow the ray into the height field, and shade what it hits.
//!
//! Halving finds a crossing quickly, but not always the first. So even steps go first, to find an interval that is
//! short enough to hold only one. They too miss a wall that is thinner than a step.

use crate::scene::effects::{Bump, Bumps};
use crate::trace::{Listing, Tracer, against, step};
use glam::Vec2;
use std::ops::ControlFlow;

const HALVINGS: u32 = 8;

/// Where the ray hits. It enters the slab at `start`, at z = 1, and has moved by `shift` when it is at z = 0.
pub fn search(bumps: &Bumps, start: Vec2, shift: Vec2, t: &mut impl Tracer) -> ControlFlow<(), Vec2> {
    let at = |z: f32| start + shift * (1.0 - z);
    let (mut outside, mut inside) = (1.0, 0.0);
    step!(t, "take the ray to tangent space", start, shift, outside, inside
        => "On its way from the top of the slab to the bottom, the ray moves {shift} across the field.");

    for i in (1..bumps.steps).filter(|_| bumps.method == Bump::Relief) {
        let z = 1.0 - i as f32 / bumps.steps as f32;
        let h = bumps.field.at(at(z), t.work());
        if z <= h {
            inside = z
        } else {
            outside = z
        }
        step!(t, "linear: step down until z ≤ h", z = against(z, h), h = against(h, z), outside, inside => if z <= h {
            "At z = {z} the field is {h} high: the ray is inside, so it went in during this step."
        } else {
            "At z = {z} the field is only {h} high, so the ray goes on."
        });
        if z <= h {
            break;
        }
    }

    for _ in 0..HALVINGS {
        let z = f32::midpoint(outside, inside);
        let h = bumps.field.at(at(z), t.work());
        if z <= h {
            inside = z
        } else {
            outside = z
        }
        step!(t, "binary, 8 times: keep the half that crosses", middle = against(z, h), h = against(h, z),
            outside, inside => if z <= h {
            "The middle, z = {middle}, is not over the height {h}. Keep the upper half."
        } else {
            "The middle, z = {middle}, is over the height {h}. Keep the lower half, whatever the upper one holds."
        });
    }
    step!(t, "shade the last point that was inside", hit = inside, at = at(inside)
        => "The pixel shows the field at {at}.");
    ControlFlow::Continue(at(inside))
}

pub static LISTING: Listing = Listing { path: "shade/bump/relief.rs", source: include_str!("relief.rs") };
