//! Small scenes of lettered polygons, each made to show one thing about visibility. Their parts can be moved.

use super::Solid;
use crate::geometry::{Mesh, Vertex};
use crate::image::Rgba;
use glam::{Vec2, Vec3, vec3};

/// Polygon i has colour i, round and round. `www/theme.css` has the same list.
pub const COLORS: [u32; 8] = [0xe8762c, 0x1fa37f, 0x3b63dd, 0xc94fa0, 0xd4a514, 0x7d55d4, 0x2ba3c9, 0xcf4444];

/// How far each part has been moved.
pub type Moves = [Vec3; 8];

/// Convex polygons that move together.
pub type Part = Vec<Vec<Vec3>>;

/// Empty for a model that is no exhibit.
pub fn parts(solid: Solid) -> Vec<Part> {
    let each =
        |polygons: &[&[[f32; 3]]]| polygons.iter().map(|p| vec![p.iter().map(|&c| c.into()).collect()]).collect();
    match solid {
        Solid::Overlap => each(&[
            &[[-1.25, -0.65, 0.5], [0.55, -0.8, 0.3], [-0.45, 0.85, 0.1]],
            &[[-0.6, -0.25, -0.7], [1.45, -0.7, -0.1], [0.75, 0.95, 0.2]],
        ]),
        Solid::Penetration => each(&[
            &[[-1.05, -0.75, 0.0], [0.85, -0.8, 0.0], [-0.1, 0.95, 0.0]],
            &[[-1.45, 0.2, -0.8], [1.1, -0.4, 0.6], [1.0, 0.65, 0.6]],
        ]),
        Solid::Cycle => (0..3).map(|i| vec![blade(i)]).collect(),
        Solid::Poster => each(&[
            &[[-1.2, -0.8, 0.55], [1.3, -0.8, -0.6], [1.3, 0.8, -0.6], [-1.2, 0.8, 0.55]],
            &[[-0.8, -0.55, 0.376], [0.9, -0.55, -0.406], [0.05, 0.6, -0.015]],
        ]),
        Solid::Panes => each(&[
            &[[-1.0, -0.75, 0.75], [0.9, -0.75, -0.45], [0.9, 0.45, -0.45], [-1.0, 0.45, 0.75]],
            &[[-0.8, -0.5, -0.65], [1.05, -0.5, 0.6], [1.05, 0.7, 0.6], [-0.8, 0.7, -0.65]],
            &[[-0.7, -0.2, -0.9], [0.7, -0.2, -0.9], [0.7, 1.2, -0.9], [-0.7, 1.2, -0.9]],
        ]),
        Solid::Room => {
            let walls = [
                [-0.55, -0.35, 0.15, 0.15],
                [-1.2, -1.0, 1.2, -1.0],
                [-1.2, 0.7, -1.2, -1.0],
                [1.2, -1.0, 1.2, 0.45],
                [-0.75, 0.75, -0.1, 0.75],
                [0.75, 0.0, 0.45, -0.65],
            ];
            let wall = |[x0, z0, x1, z1]: [f32; 4]| {
                vec![vec![vec3(x0, -0.35, z0), vec3(x1, -0.35, z1), vec3(x1, 0.35, z1), vec3(x0, 0.35, z0)]]
            };
            walls.map(wall).into()
        }
        Solid::House => {
            let gable = [[-0.7, -0.7], [0.7, -0.7], [0.7, 0.2], [0.0, 0.8], [-0.7, 0.2]];
            vec![prism(&gable.map(Vec2::from), Vec3::ZERO, 0.8)]
        }
        Solid::Blocks => {
            let block = |x: f32, y: f32| [[-x, -y], [x, -y], [x, y], [-x, y]].map(Vec2::from);
            let wedge = [[-0.45, -0.4], [0.45, -0.4], [0.0, 0.4]].map(Vec2::from);
            vec![
                prism(&block(0.4, 0.4), vec3(-0.35, -0.25, 0.6), 0.4),
                prism(&block(1.0, 0.65), vec3(0.0, 0.0, -0.6), 0.2),
                prism(&wedge, vec3(0.85, -0.25, 0.45), 0.45),
            ]
        }
        _ => Vec::new(),
    }
}

/// One of three bars, each of which lies over one neighbour and under the other.
fn blade(i: u8) -> Vec<Vec3> {
    let turn = Vec2::from(libm::sincosf(f32::from(i) * std::f32::consts::TAU / 3.0));
    // It is tilted across its length too, so that all of the bar that it lies over is behind its plane.
    let height = |x: f32, y: f32| 0.2 * x + 0.3 * (y + 0.4);
    let corner =
        |[x, y]: [f32; 2]| (Vec2::new(turn.y, turn.x).rotate(Vec2::new(x, y)) - Vec2::Y * 0.19).extend(height(x, y));
    [[-1.05, -0.56], [1.05, -0.56], [1.05, -0.24], [-1.05, -0.24]].map(corner).into()
}

/// `section` is drawn out along z, to `half` on each side of `centre`.
fn prism(section: &[Vec2], centre: Vec3, half: f32) -> Part {
    let at = |i: usize, z: f32| centre + section[i % section.len()].extend(z);
    let (all, wall) = (0..section.len(), |i| vec![at(i, half), at(i, -half), at(i + 1, -half), at(i + 1, half)]);
    let ends = [all.clone().map(|i| at(i, half)).collect(), all.clone().rev().map(|i| at(i, -half)).collect()];
    ends.into_iter().chain(all.map(wall)).collect()
}

pub fn mesh(parts: &[Part], moves: &Moves) -> Mesh {
    let mut mesh = Mesh::default();
    for (corners, moved) in parts.iter().zip(moves).flat_map(|(part, moved)| part.iter().map(move |p| (p, *moved))) {
        let (right, first) = ((corners[1] - corners[0]).normalize(), mesh.vertices.len() as u32);
        let normal = right.cross(corners[2] - corners[0]).normalize();
        let color = Rgba::hex(COLORS[mesh.polygons.len() % COLORS.len()]).color();
        mesh.vertices.extend(corners.iter().map(|&corner| {
            let uv = Vec2::new(right.dot(corner - corners[0]), normal.cross(right).dot(corner - corners[0])) / 2.0;
            Vertex { color, ..Vertex::new(corner + moved, normal, uv) }
        }));
        mesh.polygons.push(mesh.triangles.len());
        mesh.triangles.extend((2..corners.len() as u32).map(|i| [first, first + i - 1, first + i]));
    }
    mesh
}
