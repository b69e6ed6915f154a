//! The light's dial, in a corner of the frame. It is a map of all directions: the light is behind the eye at the
//! centre, to the side at the dashes, and behind the model at the rim.

use super::{Explanation, Handle, lights, stage};
use crate::scene::light::Lighting;
use crate::shade::{Shading, Shown};
use crate::state::Settings;
use crate::trace::{Pen, Shape, Tone};
use glam::{Vec2, Vec3};
use std::f32::consts::TAU;

/// A light at the side is this far out, so that most of the dial is for lights that show.
const SIDE: f32 = 0.8;

fn centre_and_radius(s: &Settings) -> (Vec2, f32) {
    let radius = 0.1 * s.size.min_element() as f32;
    (Vec2::new(1.4 * radius, s.size.y as f32 - 1.4 * radius), radius)
}

pub fn circle() -> impl Iterator<Item = Vec2> {
    (0..48u8).map(|i| Vec2::from(libm::sincosf(f32::from(i) * TAU / 48.0)))
}

/// Unless the picture shows no light. Lights of other kinds have a place, and are dragged there.
pub fn add(s: &Settings, out: &mut Explanation) {
    if s.buffer != Shown::Color || [Shading::Unlit, Shading::Wireframe].contains(&s.shading) {
        return;
    }
    if s.light != Lighting::Directional {
        return lights::add(s, out);
    }
    let (centre, radius) = centre_and_radius(s);
    let light = (stage::camera(s).axes().transpose() * s.light_pos.as_dvec3().normalize()).as_vec3();
    let off_axis = libm::acosf(light.z.clamp(-1.0, 1.0)) / (TAU / 4.0);
    let off_axis = if off_axis < 1.0 { off_axis * SIDE } else { SIDE + (off_axis - 1.0) * (1.0 - SIDE) };
    let at = centre + Vec2::new(light.x, -light.y).normalize_or(Vec2::X) * off_axis * radius;
    let ring = |radius: f32| Shape::Polygon(circle().map(|point| centre + point * radius).collect());
    out.marks.extend([
        ring(radius).mark(Tone::Muted, Pen::Thin),
        ring(radius * SIDE).mark(Tone::Muted, Pen::Dashed),
        Shape::label(centre - Vec2::Y * radius, Vec2::NEG_Y, "light").mark(Tone::Muted, Pen::Thin),
    ]);
    out.handles.push(Handle { key: "light-pos", at, tone: Tone::Now });
}

pub fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    if s.light != Lighting::Directional {
        return lights::drag(s, key, to);
    }
    let (centre, radius) = centre_and_radius(s);
    let offset = ((to - centre) / radius).clamp_length_max(0.93);
    let (sin, cos) =
        libm::sincosf((offset.length() / SIDE).max(1.0 + (offset.length() - SIDE) / (1.0 - SIDE)) * TAU / 4.0);
    let across = offset.normalize_or_zero() * sin;
    let light = stage::camera(s).axes() * Vec3::new(across.x, -across.y, cos).as_dvec3();
    format!("{:.3},{:.3},{:.3}", light.x, light.y, light.z)
}
