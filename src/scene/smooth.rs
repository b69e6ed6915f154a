//! Smooth surfaces that can be cut as finely as one likes, each with its exact normals.

use super::shapes::{sphere, surface};
use crate::geometry::Mesh;
use glam::{DMat4, DVec3, Vec2, Vec3, vec3};

pub fn ellipsoid(segments: u32) -> Mesh {
    sphere(2 * segments, segments).transformed(DMat4::from_scale(DVec3::new(1.0, 0.75, 0.85)))
}

/// x⁴ + y⁴ + z⁴ = 1 (Barr, 1981). Each point of a sphere is moved out along its radius. The normal is the gradient.
pub fn superquadric(segments: u32) -> Mesh {
    let mut mesh = sphere(2 * segments, segments);
    for vertex in &mut mesh.vertices {
        let p = vertex.position;
        (vertex.position, vertex.normal) = (p / (p * p).length().sqrt(), (p * p * p).normalize());
    }
    mesh
}

/// The heights of a bicubic Bézier patch's control points, which are evenly spaced in x and y.
const NET: [[f32; 4]; 4] =
    [[-0.5, 0.2, -0.1, -0.3], [-0.2, 1.3, 0.9, -0.6], [-0.3, 0.9, -0.9, 0.3], [-0.4, -0.5, 0.3, -0.2]];

pub fn spline(segments: u32) -> Mesh {
    // Bernstein's four cubics, each with its derivative.
    let basis = |t: f32| {
        let s = 1.0 - t;
        [
            (s * s * s, -3.0 * s * s),
            (3.0 * s * s * t, 3.0 * s * (s - 2.0 * t)),
            (3.0 * s * t * t, 3.0 * t * (2.0 * s - t)),
            (t * t * t, 3.0 * t * t),
        ]
    };
    surface(segments, segments, Vec2::ONE, |u, v| {
        let (mut z, mut z_u, mut z_v) = (0.0, 0.0, 0.0);
        for (row, (b, b_v)) in NET.iter().zip(basis(v)) {
            for (height, (a, a_u)) in row.iter().zip(basis(u)) {
                (z, z_u, z_v) = (z + height * a * b, z_u + height * a_u * b, z_v + height * a * b_v);
            }
        }
        (vec3(2.0 * u - 1.0, 2.0 * v - 1.0, z), Vec3::new(-z_u, -z_v, 2.0).normalize())
    })
}
