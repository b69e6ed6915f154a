//! Mapping by way of a simple shape around the model (Bier and Sloan, 1986).
//!
//! A corner goes to that shape, which has texture coordinates of its own.

use super::{Mapper, Mapping};
use crate::geometry::Mesh;
use crate::trace::{Listing, Tracer, Value, Watch, step};
use glam::{DVec2, DVec3, Vec2};
use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

pub struct Proxy {
    pub mapper: Mapper,
    /// Of the box around the model.
    pub centre: DVec3,
    pub extent: DVec3,
}

impl Proxy {
    pub fn around(mesh: &Mesh, mapper: Mapper) -> Proxy {
        let (min, max) = mesh.bounds();
        let (min, max) = (min.as_dvec3(), max.as_dvec3());
        Proxy { mapper, centre: min.midpoint(max), extent: (max - min).max(DVec3::splat(f64::MIN_POSITIVE)) }
    }

    pub fn map(&self, mesh: &Mesh, triangle: usize, t: &mut impl Tracer) -> ControlFlow<(), [Vec2; 3]> {
        let corners = mesh.corners(triangle);
        let [right, up] = self.side(mesh.face(triangle).1.as_dvec3());
        let mut uvs = [DVec2::ZERO; 3];
        for (corner, uv) in uvs.iter_mut().enumerate() {
            let p = corners[corner].position.as_dvec3() - self.centre;
            step!(t, "for each corner p of the triangle", triangle, corner, p = p.as_vec3()
                => "Corner {corner} of triangle {triangle} is at {p} from the model's centre.");
            let from_axis = libm::hypot(p.x, p.z);
            // u = ½ is at the front. A corner on the axis has no angle.
            let around = || if from_axis > 1e-6 * p.y.abs() { 0.5 + libm::atan2(p.x, p.z) / TAU } else { f64::NAN };
            let known = |uv: &DVec2| if uv.x.is_nan() { "(?, at a pole)".watch() } else { uv.as_vec2().watch() };
            match self.mapper.mapping {
                Mapping::Cylindrical => {
                    *uv = DVec2::new(around(), 0.5 + p.y / self.extent.y);
                    step!(t, "  cylinder: (atan2(x, z) / 2π, y / height) + ½", uv = known(uv)
                        => "Straight out from the axis, it meets the cylinder at (u, v) = {uv}.");
                }
                Mapping::Spherical => {
                    *uv = DVec2::new(around(), 0.5 + libm::atan2(p.y, from_axis) / PI);
                    step!(t, "  sphere: (atan2(x, z) / 2π, latitude / π) + ½", uv = known(uv)
                        => "Straight out from the centre, it meets the sphere at (u, v) = {uv}.");
                }
                Mapping::Planar | Mapping::Box => {
                    *uv = 0.5 + DVec2::new(p.dot(right), p.dot(up)) / self.extent.max_element();
                    step!(t, "  plane, box: (p · right, p · up) / size + ½", right = right.as_vec3(), uv = known(uv)
                        => "It drops straight onto the plane, at (u, v) = {uv}.");
                }
                _ => {
                    *uv = corners[corner].uv.as_dvec2();
                    step!(t, "  own: the (u, v) that the model has", uv = known(uv) => "The model gives it {uv}.");
                }
            }
        }
        let us = |uvs: &[DVec2; 3]| Value::list(uvs.iter().filter(|uv| !uv.x.is_nan()).map(|uv| uv.x.watch()));
        let is_round = [Mapping::Cylindrical, Mapping::Spherical].contains(&self.mapper.mapping);

        // At the back u jumps from 1 to 0. A triangle across that seam runs through the whole image backwards.
        let highest = uvs.iter().map(|uv| uv.x).fold(0.0, f64::max);
        if is_round && self.mapper.cures_seam && uvs.iter().any(|uv| highest - uv.x > 0.5) {
            uvs.iter_mut().filter(|uv| highest - uv.x > 0.5).for_each(|uv| uv.x += 1.0);
            if !uvs.iter().any(|uv| uv.x < 1.0) {
                uvs.iter_mut().for_each(|uv| uv.x -= 1.0); // It only touches the seam.
            }
            step!(t, "across the seam: add 1 to each small u", u = us(&uvs)
                => "The triangle crosses or touches the seam. With u = {u}, it takes the short way.");
        }
        if uvs.iter().any(|uv| uv.x.is_nan()) {
            let others = || uvs.iter().map(|uv| uv.x).filter(|u| !u.is_nan());
            let mean = others().sum::<f64>() / others().count().max(1) as f64;
            uvs.iter_mut().filter(|uv| uv.x.is_nan()).for_each(|uv| uv.x = mean);
            step!(t, "at a pole: u = the others' mean", u = us(&uvs) => "Any u is right at a pole. Now they are {u}.");
        }
        ControlFlow::Continue(uvs.map(|uv| uv.as_vec2()))
    }

    /// The directions of u and v on the flat side that a face with this normal is projected onto.
    ///
    /// The plane is at the front, unless the model is clearly thinner from above or from the side.
    pub fn side(&self, normal: DVec3) -> [DVec3; 2] {
        let outward = match self.mapper.mapping {
            Mapping::Box => DVec3::AXES[normal.abs().max_position()] * normal[normal.abs().max_position()].signum(),
            _ => DVec3::AXES[(self.extent * DVec3::new(1.0, 1.0, 0.9)).min_position()],
        };
        upright(outward)
    }
}

/// Right and up, for someone who looks at a plane with this normal and stands as upright as they can.
pub fn upright(normal: DVec3) -> [DVec3; 2] {
    let right = DVec3::Y.cross(normal).try_normalize().unwrap_or(DVec3::X);
    [right, normal.cross(right)]
}

pub static LISTING: Listing = Listing { path: "texture/mapping/proxy.rs", source: include_str!("proxy.rs") };
