//! Outlines from an inverted hull: the faces that look away from the eye, pushed outwards and painted black.
//!
//! They are behind the model everywhere but just outside its silhouette, so that is where they show.

use super::{Mesh, Vertex, View};
use crate::image::Color;
use glam::Vec3;

/// The mesh with its hull, which is `width` pixels thick.
pub fn outlined(mesh: &Mesh, view: &View, width: f32) -> Mesh {
    // At a crease, the faces must be pushed the same way or the hull would split.
    let (places, mut outward) = (mesh.places(), vec![Vec3::ZERO; mesh.vertices.len()]);
    mesh.vertices.iter().zip(&places).for_each(|(vertex, &place)| outward[place as usize] += vertex.normal);

    let pushed = mesh.vertices.iter().zip(&places).map(|(vertex, &place)| {
        let pixel = view.to_clip(vertex.position).w.max(0.0) * view.pixel_size() as f32;
        let position = vertex.position + outward[place as usize].normalize_or_zero() * width * pixel;
        Vertex { color: Color::ZERO, ..Vertex::new(position, Vec3::ZERO, vertex.uv) } // With no normal, it gets no light.
    });
    let mut hull = Mesh { vertices: pushed.collect(), triangles: mesh.triangles.clone(), ..Mesh::default() };
    let looks_away = |&triangle: &usize| hull.plane(triangle).dot(view.viewpoint) < 0.0;
    // Turned over, so that culling keeps them.
    hull.triangles =
        (0..hull.triangles.len()).filter(looks_away).map(|i| hull.triangles[i]).map(|[a, b, c]| [a, c, b]).collect();

    let mut both = Mesh { polygons: Vec::new(), ..mesh.clone() };
    both.append(hull);
    both
}
