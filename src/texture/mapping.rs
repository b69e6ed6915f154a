//! Mapping: texture coordinates for a mesh, taken from a simple shape around it (Bier and Sloan, 1986).
//!
//! They are computed at the vertices, and then interpolated like a model's own.

use crate::choice::choices;
use crate::geometry::{Mesh, Vertex};
use crate::trace::pace;
use glam::{DVec2, DVec3};
use std::f64::consts::{PI, TAU};

choices! {
    Mapping {
        Uv = "uv", "UV", "The model's own texture coordinates.";
        Planar = "planar", "Planar", "Projected straight through the model, along its thinnest side.";
        Cylindrical = "cylindrical", "Cylinder", "u is the angle around the y axis, and v the height.";
        Spherical = "spherical", "Sphere", "u is the longitude, and v the latitude.";
    }
}

impl Mapping {
    pub fn apply(self, mesh: Mesh) -> Mesh {
        let (min, max) = mesh.bounds();
        let (min, max) = (min.as_dvec3(), max.as_dvec3());
        let (centre, extent) = (min.midpoint(max), (max - min).max(DVec3::splat(f64::MIN_POSITIVE)));
        let of_triangle: fn([DVec3; 3], DVec3) -> [DVec2; 3] = match self {
            Mapping::Uv => return mesh,
            Mapping::Planar => |corners, extent| corners.map(|p| planar(p, extent)),
            Mapping::Cylindrical => |corners, extent| around(corners, |p| 0.5 + p.y / extent.y),
            Mapping::Spherical => |corners, _| around(corners, |p| 0.5 + libm::atan2(p.y, libm::hypot(p.x, p.z)) / PI),
        };
        let mapped = Mesh::from_corners(pace::ticking(0..mesh.triangles.len()).map(|triangle| {
            let corners = mesh.corners(triangle);
            let uvs = of_triangle(corners.map(|vertex| vertex.position.as_dvec3() - centre), extent);
            [0, 1, 2].map(|i| Vertex { uv: uvs[i].as_vec2(), ..corners[i] })
        }));
        Mesh { polygons: mesh.polygons, ..mapped }
    }
}

/// From the front, unless the model is clearly thinner from above or from the side. Squares stay square.
fn planar(p: DVec3, extent: DVec3) -> DVec2 {
    let seen = match (extent * DVec3::new(1.0, 1.0, 0.9)).min_position() {
        0 => DVec2::new(-p.z, p.y),
        1 => DVec2::new(p.x, -p.z),
        _ => DVec2::new(p.x, p.y),
    };
    0.5 + seen / extent.max_element()
}

/// u from the angle around the y axis, with u = ½ at the front.
fn around(corners: [DVec3; 3], v: impl Fn(DVec3) -> f64) -> [DVec2; 3] {
    let angles = corners.map(|p| (libm::hypot(p.x, p.z) > 1e-6 * p.y.abs()).then(|| 0.5 + libm::atan2(p.x, p.z) / TAU));
    // At the back u jumps from 1 to 0. A triangle across that seam would run through the whole image backwards, so
    // it goes on past 1 instead.
    let highest = angles.iter().flatten().copied().fold(0.0, f64::max);
    let mut u = angles.map(|u| u.map(|u| if highest - u > 0.5 { u + 1.0 } else { u }));
    if u.iter().flatten().all(|&u| u >= 1.0) {
        u = u.map(|u| u.map(|u| u - 1.0)); // It only touches the seam.
    }
    // A corner on the axis has no angle, and takes the mean of the others.
    let mean = u.iter().flatten().sum::<f64>() / u.iter().flatten().count().max(1) as f64;
    [0, 1, 2].map(|i| DVec2::new(u[i].unwrap_or(mean), v(corners[i])))
}
