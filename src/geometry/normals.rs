//! Vertex normals for a mesh that came without them.
//!
//! A corner takes the mean of the normals of the faces that meet there, each weighted by its angle at that point
//! (Thürmer and Wüthrich, 1998), so the result does not depend on how a face was cut into triangles. Faces beyond a
//! crease are left out, which keeps a cube's edges sharp.

use super::Mesh;
use glam::Vec3;
use std::collections::HashMap;

/// Faces whose normals are more than 60° apart meet in a crease. A hair is added, so that a hexagonal prism has six.
const COS_CREASE: f32 = 0.501;

/// A corner looks at no more than about this many faces, evenly spread, so that the tip of a fine cone is quick.
const MOST_FACES: usize = 256;

/// The same mesh, with a computed normal at each corner whose normal is zero.
pub fn complete(mesh: Mesh) -> Mesh {
    if mesh.vertices.iter().all(|vertex| vertex.normal != Vec3::ZERO) {
        return mesh;
    }
    // Files repeat a position along seams, so faces are joined by where their corners are.
    let place = |position: Vec3| (position + 0.0).to_array().map(f32::to_bits); // −0 + 0 = 0
    let mut meeting: HashMap<[u32; 3], Vec<(Vec3, f32)>> = HashMap::new();
    for triangle in 0..mesh.triangles.len() {
        let (p, (_, normal)) = (mesh.positions(triangle), mesh.face(triangle));
        for i in 0..3 {
            let [a, b] = [1, 2].map(|k| p[(i + k) % 3].as_dvec3() - p[i].as_dvec3());
            let angle = libm::atan2(a.cross(b).length(), a.dot(b)) as f32;
            meeting.entry(place(p[i])).or_default().push((normal, angle));
        }
    }
    Mesh::from_corners((0..mesh.triangles.len()).map(|triangle| {
        let (_, own) = mesh.face(triangle);
        mesh.corners(triangle).map(|mut vertex| {
            if vertex.normal == Vec3::ZERO {
                let faces = &meeting[&place(vertex.position)];
                let faces = faces.iter().step_by(faces.len().div_ceil(MOST_FACES));
                let sum: Vec3 = faces.filter(|(n, _)| n.dot(own) > COS_CREASE).map(|&(n, angle)| n * angle).sum();
                vertex.normal = sum.normalize_or(own.normalize_or(Vec3::Z));
            }
            vertex
        })
    }))
}
