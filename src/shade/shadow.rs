//! The second pass of shadow mapping: a point is lit if the light sees nothing nearer in its direction.
//!
//! Percentage-closer filtering (Reeves, Salesin and Cook, 1987) averages the answers of several texels, never their
//! depths. A soft shadow averages the answers of several points of the light.

use crate::image::Rect;
use crate::scene::shadow_map::{Shadow, ShadowMap, Shadows};
use crate::trace::{Counter, Listing, Tracer, Value, deciding, step};
use glam::{IVec2, Vec2, Vec3};
use std::ops::ControlFlow;

/// A surface that is nearly edge-on to the light gets no more bias than one with this slope.
const STEEPEST: f32 = 10.0;

/// A point of a surface, as a shadow map sees it.
pub struct Receiver {
    /// In texels.
    pub at: Vec2,
    pub depth: f32,
    /// What the surface's depth gains from one texel to the next, in its steepest direction.
    pub per_texel: f32,
}

impl Receiver {
    /// `None` outside the map, where nothing casts a shadow.
    pub fn new(map: &ShadowMap, position: Vec3, normal: Vec3) -> Option<Receiver> {
        let (view, clip, axis) = (&map.view, map.view.to_clip(position), map.view.axis.truncate().as_vec3());
        let ray = (position - view.eye) / (position - view.eye).dot(axis);
        let slope = (normal.cross(axis).length() / normal.dot(ray).abs()).min(STEEPEST);
        let texel = clip.w * view.pixel_size() as f32;
        let (at, depth) = (view.to_screen(clip), view.distance(position.as_dvec3()) as f32);
        (clip.x.abs().max(clip.y.abs()) <= 1.001 * clip.w).then_some(Receiver { at, depth, per_texel: slope * texel })
    }

    /// The quarter allows for the snapping of corners.
    pub fn bias(&self, shadows: &Shadows, texel: IVec2) -> f32 {
        shadows.bias + shadows.slope_bias * self.per_texel * (self.at.distance(texel.as_vec2() + 0.5) + 0.25)
    }
}

/// The three numbers of one comparison, with the digits that decide it.
pub fn comparison(depth: f32, bias: f32, stored: f32) -> [Value; 3] {
    deciding([depth, bias, stored], |[depth, bias, stored]| (depth as f32 - bias as f32).partial_cmp(&(stored as f32)))
}

/// The share of each light that reaches `position`, on a face with this normal.
pub fn reaching(shadows: &Shadows, position: Vec3, normal: Vec3, t: &mut impl Tracer) -> ControlFlow<(), Vec3> {
    let mut shares = Vec3::ONE;
    for (i, outlooks) in shadows.maps.of_light.iter().enumerate().filter(|(_, outlooks)| !outlooks.is_empty()) {
        let (mut lit, mut outside) = (0.0, 0);
        step!(t, "for each light", light = i + 1, samples = outlooks.len()
            => if outlooks.len() > 1 { "Light {light} has drawn the scene's depths from {samples} points of its square." }
               else { "Light {light} has drawn the scene's depths, as it sees them." });

        for (sample, outlook) in outlooks.iter().enumerate() {
            let map = &outlook.maps[outlook.face(position)];
            let Some((point, depths)) = Receiver::new(map, position, normal).zip(map.depths(&shadows.maps.mesh)) else {
                (lit, outside) = (lit + 1.0, outside + 1);
                continue;
            };
            step!(t, "  for each sample: project into its map", sample, at = point.at, depth = point.depth
                => "The point is at {at} in the map, and its depth there is {depth}.");

            // The box around the point. Each texel counts by its part of it.
            let half = if shadows.method == Shadow::Pcf { shadows.width as f32 / 2.0 } else { 0.0 };
            let (low, high) = (point.at - half, point.at + half);
            for cell in (Rect { min: low.floor().as_ivec2(), max: high.floor().as_ivec2() }).pixels() {
                let overlap = (cell.as_vec2() + 1.0).min(high) - cell.as_vec2().max(low);
                let weight = if half > 0.0 { (overlap / (2.0 * half)).element_product() } else { 1.0 };
                let texel = cell.clamp(IVec2::ZERO, depths.size() - 1);
                let (stored, bias) = (depths[texel].min(map.far), point.bias(shadows, texel));
                let passes = point.depth - bias <= stored;
                lit += if passes { weight } else { 0.0 };
                t.count(Counter::ShadowTests);
                let written = || comparison(point.depth, bias, stored);
                step!(t, "    for each texel: lit if depth − bias ≤ stored", texel = texel.as_vec2(), depth = written()[0],
                    stored = written()[2], bias = written()[1], weight, passes
                    => if passes { "{depth} − {bias} is not beyond the stored {stored}, so by this texel the point is lit." }
                       else { "{depth} − {bias} is beyond the stored {stored}, so by this texel the point is in shadow." });
            }
        }
        shares[i] = lit / outlooks.len() as f32;
        step!(t, "  vis = the share that is lit", vis = shares[i]
            => if outside == outlooks.len() { "The point is outside this light's map, so nothing is compared, and vis = 1." }
               else { "So this light's diffuse and specular terms are multiplied by vis = {vis}." });
    }
    ControlFlow::Continue(shares)
}

pub static LISTING: Listing = Listing { path: "shade/shadow.rs", source: include_str!("shadow.rs") };
