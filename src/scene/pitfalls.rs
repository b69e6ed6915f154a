//! Meshes on which interpolated shading goes wrong, and the same meshes cured.

use super::shapes::sphere;
use crate::choice::choices;
use crate::geometry::normals::{Normals, Smoothing};
use crate::geometry::{Mesh, Vertex};
use crate::image::Color;
use glam::{Vec3, vec3};

choices! {
    Pitfall {
        None = "none", "None", "The model.";
        Silhouette = "silhouette", "Silhouette", "A coarse ball. The cure is more polygons.";
        Perspective = "perspective", "Perspective", "A road, shaded on the screen. The cure is to interpolate in perspective.";
        Orientation = "orientation", "Orientation", "A quad, scan-converted whole. The cure is to cut it into triangles first.";
        TVertex = "t-vertex", "T-vertex", "A vertex in the middle of a neighbour's edge. The cure is to split the neighbour.";
        SharedNormals = "shared-normals", "Shared normals", "A zigzag whose averaged normals are parallel. The cure is creases.";
    }
}

/// The near and the far end of the road.
pub const ROAD: [Vec3; 2] = [vec3(0.0, -0.95, 1.2), vec3(0.0, 1.9, -6.0)];

/// The vertex that only the polygons on its right have.
pub const T_VERTEX: Vec3 = vec3(0.0, 0.0, 0.0);

/// `turn` is the quad's, in degrees.
pub fn mesh(pitfall: Pitfall, is_cured: bool, turn: f32) -> Mesh {
    let corner =
        |position: Vec3, normal: Vec3| Vertex::new(position, normal.normalize(), position.truncate() / 2.0 + 0.5);
    let grey = |level: f32, vertex: Vertex| Vertex { color: Color::splat(level), ..vertex };
    match pitfall {
        Pitfall::None => Mesh::default(),
        Pitfall::Silhouette => {
            if is_cured {
                sphere(64, 32)
            } else {
                sphere(8, 4)
            }
        }
        Pitfall::Perspective => {
            let ([near, far], side) = (ROAD, Vec3::X * 0.85);
            let at = |level, position| grey(level, corner(position, side.cross(far - near)));
            fans(&[&[at(1.0, near - side), at(1.0, near + side), at(0.0, far + side), at(0.0, far - side)]])
        }
        Pitfall::Orientation => fans(&[&[0u8, 1, 2, 3].map(|i| {
            let (sin, cos) = libm::sincosf((turn + 45.0 + 90.0 * f32::from(i)).to_radians());
            grey(if i % 2 == 0 { 1.0 } else { 0.1 }, corner(vec3(cos, sin, 0.0) * 1.05, Vec3::Z))
        })]),
        Pitfall::TVertex => {
            // The normals are those of a dome, so the middle one faces the eye and the others lean away.
            let at =
                |x: f32, y: f32| corner(vec3(1.1 * x, 0.9 * y, 0.0), vec3(0.9 * x, 1.7 * y, 1.0) - vec3(0.2, 0.0, 0.0));
            let side = |x: f32| {
                [[-1.0, 0.0], [0.0, 1.0]]
                    .map(|[low, high]| [at(x, low), at(x + 1.0, low), at(x + 1.0, high), at(x, high)])
            };
            let ([a, b], [c, d]) = (side(0.0), side(-1.0));
            if is_cured { fans(&[&a, &b, &c, &d]) } else { fans(&[&a, &b, &[c[0], c[1], d[2], d[3]]]) }
        }
        Pitfall::SharedNormals => {
            let at = |i: u8, y: f32| corner(vec3(0.3 * f32::from(i) - 1.2, y, 0.15 - 0.3 * f32::from(i % 2)), Vec3::Z);
            let strips: Vec<_> =
                (0..8).map(|i| [at(i, -0.75), at(i + 1, -0.75), at(i + 1, 0.75), at(i, 0.75)]).collect();
            let smoothing = Smoothing { weights: Normals::Angle, crease: if is_cured { 60.0 } else { 180.0 } };
            smoothing.apply(fans(&strips.iter().map(|strip| &strip[..]).collect::<Vec<_>>()))
        }
    }
}

fn fans(polygons: &[&[Vertex]]) -> Mesh {
    Mesh::from_corners(polygons.iter().flat_map(|it| (2..it.len()).map(|i| [it[0], it[i - 1], it[i]])))
}
