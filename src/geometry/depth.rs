//! A triangle's depth at each pixel, from 0 at the near plane to 1 at the far one.
//!
//! It comes from the triangle's plane in the world, not from its snapped corners, so triangles in one plane get equal
//! depths.

use super::View;
use crate::image::Rect;
use glam::{DMat4, DVec3, DVec4, IVec2, Vec3};

#[derive(Clone, Copy, Debug)]
pub struct Depth {
    /// z = A·x + B·y + C.
    pub plane: DVec3,
    /// That of its corners. It matters where a triangle is seen almost edge on: snapping lets it cover a centre a
    /// little outside it, where its plane may be anywhere.
    pub range: (f32, f32),
}

impl Depth {
    /// How far the range reaches past the corners, whose depths are rounded.
    pub const SLACK: f32 = 1e-6;

    /// The matrix that takes a plane in the world to a multiple of (A, B, C, 1).
    pub fn planes_to_screen(view: View) -> DMat4 {
        let (x, y, z, w, size) = (DVec4::X, DVec4::Y, DVec4::Z, DVec4::W, view.size.as_dvec2());
        let from_clip = DMat4::from_cols(x / size.x, -y / size.y, (w - x + y - z) / 2.0, -z).transpose();
        from_clip * view.world_to_clip.inverse().transpose()
    }

    /// Of a triangle with these corners in the world, or of a piece of it. Its depths are from `near` to `far`.
    #[inline(always)]
    pub fn new(planes_to_screen: &DMat4, [a, b, c]: [Vec3; 3], near: f32, far: f32) -> Depth {
        let normal = (b.as_dvec3() - a.as_dvec3()).cross(c.as_dvec3() - a.as_dvec3());
        let plane = *planes_to_screen * normal.extend(-normal.dot(a.as_dvec3()));
        let is_edge_on = plane.w.abs() < 1e-200;
        let plane = if is_edge_on { DVec3::ZERO } else { plane.truncate() * (1.0 / plane.w) };
        let not_negative = |z: f32| if z > 0.0 { z } else { 0.0 };
        Depth { plane, range: (not_negative(near - Depth::SLACK), not_negative(far + Depth::SLACK)) }
    }

    #[inline]
    pub fn at(&self, pixel: IVec2) -> f32 {
        let (centre, (low, high)) = (pixel.as_dvec2() + 0.5, self.range);
        match (self.plane.x * centre.x + (self.plane.y * centre.y + self.plane.z)) as f32 {
            z if z > high => high,
            z if z > low => z,
            _ => low,
        }
    }

    /// The least and the greatest over `area`.
    pub fn over(&self, area: Rect) -> (f32, f32) {
        let rises = self.plane.truncate().cmpgt(glam::DVec2::ZERO);
        (self.at(IVec2::select(rises, area.min, area.max)), self.at(IVec2::select(rises, area.max, area.min)))
    }
}
