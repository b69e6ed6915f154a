//! Painted solids, and the small scenes that are put together from them.

use super::shapes::{around_y, surface, turn};
use super::{Solid, exhibits};
use crate::geometry::{Mesh, Vertex};
use crate::image::{Color, Rgba};
use glam::{DMat4, Vec2, Vec3, vec3};

fn painted(mut mesh: Mesh, paint: u32) -> Mesh {
    mesh.vertices.iter_mut().for_each(|vertex| vertex.color = Rgba::hex(paint).color());
    mesh
}

/// A solid that runs from −1 to 1, stretched to run from `min` to `max`.
fn stretched(mesh: Mesh, min: Vec3, max: Vec3) -> Mesh {
    let (centre, half) = (min.midpoint(max).as_dvec3(), ((max - min) / 2.0).as_dvec3());
    mesh.transformed(DMat4::from_translation(centre) * DMat4::from_scale(half))
}

pub fn block(min: Vec3, max: Vec3, paint: u32) -> Mesh {
    painted(stretched(Solid::Cube.mesh(), min, max), paint)
}

pub fn ball(centre: Vec3, radius: f32, paint: u32) -> Mesh {
    let columns = if radius < 0.3 { 16 } else { 40 };
    painted(stretched(super::shapes::sphere(columns, columns / 2), centre - radius, centre + radius), paint)
}

pub fn column(foot: Vec3, radius: f32, height: f32, paint: u32) -> Mesh {
    let (min, max) = (foot - vec3(radius, 0.0, radius), foot + vec3(radius, height, radius));
    painted(stretched(Solid::Cylinder.mesh(), min, max), paint)
}

/// An open tube up the y axis, whose radius at each height is `girth`.
pub fn lathe(height: f32, girth: impl Fn(f32) -> f32, paint: u32) -> Mesh {
    let mesh = surface(20, 16, Vec2::ONE, |u, v| {
        let (y, slope) = (v * height, (girth(v * height + 1e-3) - girth(v * height - 1e-3)) / 2e-3);
        (around_y(u) * girth(y) + Vec3::Y * y, (around_y(u) - Vec3::Y * slope).normalize())
    });
    painted(mesh, paint)
}

/// A ball, a post and a table, which stand at y = 0.
pub fn still_life() -> Mesh {
    let leg = |x: f32, z: f32| block(vec3(x - 0.05, 0.0, z - 0.05), vec3(x + 0.05, 0.8, z + 0.05), 0x5b83ee);
    let mut parts =
        vec![ball(vec3(-0.55, 0.5, 0.55), 0.5, 0xf08a42), column(vec3(-0.85, 0.0, -0.7), 0.1, 1.6, 0x35b893)];
    parts.push(block(vec3(0.1, 0.8, -0.85), vec3(1.05, 0.88, -0.05), 0x5b83ee));
    parts.extend([leg(0.2, -0.75), leg(0.95, -0.75), leg(0.2, -0.15), leg(0.95, -0.15)]);
    parts.into_iter().collect()
}

/// It has no symmetry, so that a turn or a mirror shows. Its foot is at the origin.
pub fn letter() -> Mesh {
    let bar =
        |min: [f32; 2], max: [f32; 2], paint| block(Vec2::from(min).extend(0.0), Vec2::from(max).extend(0.3), paint);
    let bars = [bar([0.0, 0.0], [0.25, 1.2], 0xe8762c), bar([0.25, 0.95], [0.8, 1.2], 0xf2a93b)];
    bars.into_iter().chain([bar([0.25, 0.48], [0.62, 0.72], 0xf2a93b)]).collect()
}

/// A cube with its edges and corners cut off, so that large and small triangles meet at each vertex.
pub fn die() -> Mesh {
    let corner = |signs: Vec3, axis: usize| signs * (Vec3::splat(0.74) + Vec3::AXES[axis] * 0.26);
    let mut faces: Vec<Vec<Vec3>> = Vec::new();
    for (axis, [a, b, c]) in (0..3).map(|i| (i, [0, 1, 2].map(|k| Vec3::AXES[(i + k) % 3]))) {
        let ring = [b + c, c - b, -b - c, b - c];
        faces.extend([a, -a].map(|end| ring.map(|around| corner(end + around, axis)).into()));
        let (one, other) = ((axis + 1) % 3, (axis + 2) % 3);
        faces.extend(
            ring.map(|at| [(a, one), (-a, one), (-a, other), (a, other)].map(|(end, k)| corner(at + end, k)).into()),
        );
    }
    let signs = (0..8).map(|i| Vec3::from([1, 2, 4].map(|bit| if i & bit == 0 { 1.0 } else { -1.0 })));
    faces.extend(signs.map(|signs| (0..3).map(|axis| corner(signs, axis)).collect()));
    for face in faces.iter_mut().filter(|face| (face[1] - face[0]).cross(face[2] - face[0]).dot(face[0]) < 0.0) {
        face.reverse();
    }
    painted(Mesh { polygons: Vec::new(), ..exhibits::mesh(&[faces], &Default::default()) }, 0xffffff)
}

/// One triangle, with a colour at each corner.
pub fn shard(corners: [Vec3; 3]) -> Mesh {
    let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or(Vec3::Z);
    let vertex = |i: usize| Vertex {
        color: Rgba::hex(exhibits::COLORS[i]).color(),
        ..Vertex::new(corners[i], normal, Vec2::from(turn((3 - i) as f32 / 3.0)) / 2.0 + 0.5)
    };
    Mesh::from_corners([[0, 1, 2].map(vertex)].into_iter())
}

/// The mesh on a square floor, which is twice as wide as it is.
pub fn grounded(mut mesh: Mesh) -> Mesh {
    let (min, max) = mesh.bounds();
    let (centre, width) = (min.midpoint(max).with_y(min.y), 2.2 * (max - min).max_element());
    let mut floor = surface(8, 8, Vec2::splat(2.0), |u, v| (centre + vec3(u - 0.5, 0.0, 0.5 - v) * width, Vec3::Y));
    floor.vertices.iter_mut().for_each(|vertex| vertex.color = Color::splat(0.85));
    mesh.polygons.clear();
    mesh.append(floor);
    mesh
}
