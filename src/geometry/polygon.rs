//! Convex polygons in the world, and the planes that cut them.

use super::Mesh;
use glam::{DVec3, DVec4};
use std::ops::Range;

/// A unit normal and an offset. A point p is in front of it if plane · (p, 1) > 0.
pub type Plane = DVec4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Front,
    Back,
    On,
    Both,
}

/// How near a plane a corner must be to count as on it: a few roundings of the `f32`s that it was stored in.
pub fn thickness(corners: &[DVec3]) -> f64 {
    1e-6 * corners.iter().map(|corner| corner.abs().max_element()).fold(1e-30, f64::max)
}

#[inline]
pub fn side(corners: &[DVec3], thickness: f64, plane: Plane) -> Side {
    let (mut front, mut back) = (false, false);
    for corner in corners {
        let height = plane.dot(corner.extend(1.0));
        (front, back) = (front | (height > thickness), back | (height < -thickness));
    }
    [Side::On, Side::Front, Side::Back, Side::Both][usize::from(front) + 2 * usize::from(back)]
}

/// The part that is in front of `plane`, or on it.
pub fn front_part(corners: &[DVec3], thickness: f64, plane: Plane) -> Vec<DVec3> {
    let mut kept = Vec::with_capacity(corners.len() + 1);
    for (i, &from) in corners.iter().enumerate() {
        let to = corners[(i + 1) % corners.len()];
        let [a, b] = [from, to].map(|corner| plane.dot(corner.extend(1.0)));
        kept.extend((a >= -thickness).then_some(from));
        kept.extend((a.max(b) > thickness && a.min(b) < -thickness).then(|| from.lerp(to, a / (a - b))));
    }
    kept
}

pub fn centre(corners: &[DVec3]) -> DVec3 {
    corners.iter().sum::<DVec3>() / corners.len() as f64
}

impl Mesh {
    pub fn polygon_count(&self) -> usize {
        if self.polygons.is_empty() { self.triangles.len() } else { self.polygons.len() }
    }

    pub fn polygon_of(&self, triangle: usize) -> usize {
        self.polygons.partition_point(|&first| first <= triangle).checked_sub(1).unwrap_or(triangle)
    }

    pub fn triangles_of(&self, polygon: usize) -> Range<usize> {
        match self.polygons.get(polygon..) {
            Some([first, rest @ ..]) => *first..rest.first().copied().unwrap_or(self.triangles.len()),
            _ => polygon..polygon + 1,
        }
    }

    /// Its corners, counter-clockwise from the front.
    pub fn outline(&self, polygon: usize) -> impl Iterator<Item = DVec3> {
        let fan = self.triangles_of(polygon);
        let [hub, first, _] = self.positions(fan.start);
        [hub, first].into_iter().chain(fan.map(|triangle| self.positions(triangle)[2])).map(|p| p.as_dvec3())
    }

    /// One with no area lies in many planes, and gets any of them.
    pub fn plane(&self, polygon: usize) -> Plane {
        let [a, b, c] = self.positions(self.triangles_of(polygon).start).map(|corner| corner.as_dvec3());
        let along = || (if a == b { c - a } else { b - a }).normalize_or(DVec3::X);
        let normal = (b - a).cross(c - a).try_normalize().unwrap_or_else(|| along().any_orthonormal_vector());
        normal.extend(-normal.dot(a))
    }

    /// Its letter, or else its triangle's number.
    pub fn name(&self, polygon: usize) -> String {
        let letter = ('A'..='Z').nth(polygon).filter(|_| !self.polygons.is_empty());
        letter.map_or_else(|| format!("#{polygon}"), String::from)
    }
}
