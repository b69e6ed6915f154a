//! Bumps that shade one another: a second ray, from the point that is seen towards the light.

use super::Frame;
use crate::scene::effects::Bumps;
use crate::trace::{Listing, Tracer, against, step};
use glam::{Vec2, Vec3};
use std::ops::ControlFlow;

/// The ray starts this far above the field, so that a table's rounding does not shade the point itself.
const BIAS: f32 = 0.02;

pub fn is_lit(bumps: &Bumps, frame: &Frame, at: Vec2, light: Vec3, t: &mut impl Tracer) -> ControlFlow<(), bool> {
    let (start, shift) = (bumps.field.at(at, t.work()) + BIAS, frame.shift(light, bumps.depth));
    let mut is_lit = frame.normal.dot(light) > 0.0;
    step!(t, "shadow: aim a ray at the light", light_shift = shift, from_z = start => if is_lit {
        "A second ray leaves the point at z = {from_z}, towards the light."
    } else {
        "The light is not above the polygon's horizon, so the point is in shadow."
    });

    for i in 1..bumps.steps {
        if !is_lit || start >= 1.0 {
            break;
        }
        let rise = (1.0 - start) * i as f32 / bumps.steps as f32;
        let h = bumps.field.at(at + shift * rise, t.work());
        is_lit = h < start + rise;
        step!(t, "  step up: if z ≤ h, it is in shadow", up_z = against(start + rise, h),
            h = against(h, start + rise), is_lit => if is_lit {
            "At z = {up_z} the field is {h} high, and lets the light by."
        } else {
            "At z = {up_z} the field is {h} high, and is in the light's way."
        });
    }
    ControlFlow::Continue(is_lit)
}

pub static LISTING: Listing = Listing { path: "shade/bump/self_shadow.rs", source: include_str!("self_shadow.rs") };
