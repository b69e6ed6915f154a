//! A street of three houses, in detail and as the few blocks that its picture is projected onto.

use super::{Camera, Projection};
use crate::geometry::{Mesh, Vertex};
use crate::image::{Color, Rgba};
use crate::texture::proxy::upright;
use glam::{Vec2, Vec3, vec3};

/// Where its picture is taken from. The projector's defaults are the same.
pub const PHOTOGRAPHER: Camera = Camera {
    eye: vec3(1.2, 0.9, 4.6),
    target: vec3(0.0, 0.55, 0.0),
    up: Vec3::Y,
    fov: 40.0,
    near: 0.1,
    far: 100.0,
    projection: Projection::Perspective,
};

pub const SKY: Rgba = Rgba::hex(0xbfdcf5);

/// Each house's left and right, the z of its front, its storeys, and the colours of its walls and its roof.
const HOUSES: [(f32, f32, f32, u8, u32, u32); 3] = [
    (-1.7, -0.6, 0.3, 2, 0xf0c46a, 0xa8432f),
    (-0.6, 0.5, -0.2, 3, 0xd9705a, 0x4d5570),
    (0.5, 1.6, 0.1, 2, 0x8fc1c9, 0x8a4a38),
];
const STOREY: f32 = 0.5;
const BACK: f32 = -1.2;

struct Builder {
    mesh: Mesh,
    has_paint: bool,
}

impl Builder {
    /// A convex polygon, counter-clockwise from outside.
    fn face(&mut self, corners: &[Vec3], paint: u32) {
        let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize();
        let [right, up] = upright(normal.as_dvec3()).map(|axis| axis.as_vec3());
        let color = if self.has_paint { Rgba::hex(paint).color() } else { Color::ONE };
        let vertex = |&p: &Vec3| Vertex { color, ..Vertex::new(p, normal, Vec2::new(p.dot(right), p.dot(up)) / 2.0) };
        let triangles = (2..corners.len() as u32).map(|i| [0, i - 1, i]).collect();
        self.mesh.append(Mesh { vertices: corners.iter().map(vertex).collect(), triangles, ..Mesh::default() });
    }

    /// An outline in x and y, drawn out from one z to a greater one.
    fn prism(&mut self, outline: &[[f32; 2]], [back, front]: [f32; 2], paint: u32) {
        let at = |z: f32| outline.iter().map(move |&[x, y]| vec3(x, y, z)).collect::<Vec<_>>();
        let (far, near) = (at(back), at(front));
        self.face(&near, paint);
        self.face(&far.iter().rev().copied().collect::<Vec<_>>(), paint);
        for (i, j) in (0..outline.len()).map(|i| (i, (i + 1) % outline.len())) {
            self.face(&[far[i], far[j], near[j], near[i]], paint);
        }
    }

    fn block(&mut self, [left, right]: [f32; 2], [bottom, top]: [f32; 2], z: [f32; 2], paint: u32) {
        self.prism(&[[left, bottom], [right, bottom], [right, top], [left, top]], z, paint);
    }

    /// Its sill's middle is at `at`.
    fn window(&mut self, at: Vec3) {
        let mut part = |half: f32, [bottom, top]: [f32; 2], out: f32, paint| {
            self.block([at.x - half, at.x + half], [at.y + bottom, at.y + top], [at.z, at.z + out], paint);
        };
        part(0.14, [0.02, 0.28], 0.008, 0x3f7a55);
        part(0.085, [0.0, 0.3], 0.014, 0xfaf6ec);
        part(0.068, [0.02, 0.28], 0.018, 0x28344f);
        part(0.007, [0.0, 0.3], 0.024, 0xfaf6ec);
        part(0.08, [0.18, 0.194], 0.024, 0xfaf6ec);
        part(0.11, [-0.025, 0.0], 0.06, 0xe2dacb);
    }

    fn front(&mut self, [left, right]: [f32; 2], z: f32, storeys: u8) {
        let middle = left.midpoint(right);
        for floor in (0..storeys).map(|storey| f32::from(storey) * STOREY) {
            self.block([left, right], [floor + 0.47, floor + STOREY], [z, z + 0.03], 0xf3ead8);
            for x in [-0.35, 0.0, 0.35].into_iter().filter(|&x| x != 0.0 || floor > 0.0) {
                self.window(vec3(middle + x, floor + 0.13, z));
            }
        }
        self.window(vec3(middle, f32::from(storeys) * STOREY + 0.05, z));
        self.block([middle - 0.12, middle + 0.12], [0.0, 0.42], [z, z + 0.015], 0xfaf6ec);
        self.block([middle - 0.095, middle + 0.095], [0.0, 0.39], [z, z + 0.025], 0x5b3524);
        self.block([middle - 0.17, middle + 0.17], [0.0, 0.04], [z, z + 0.14], 0xd5cfc4);
    }
}

pub fn mesh(is_detailed: bool) -> Mesh {
    let mut street = Builder { mesh: Mesh::default(), has_paint: is_detailed };
    let slab = |x: f32, z: f32, [width, depth]: [f32; 2], y: f32| {
        [vec3(x, y, z + depth), vec3(x + width, y, z + depth), vec3(x + width, y, z), vec3(x, y, z)]
    };
    street.face(&slab(-2.0, BACK, [4.0, 3.0], 0.0), 0x8d8a86);
    for (left, right, z, storeys, walls, roof) in HOUSES {
        let (eaves, middle) = (f32::from(storeys) * STOREY, left.midpoint(right));
        let ridge = eaves + 0.52;
        street.prism(&[[left, 0.0], [right, 0.0], [right, eaves], [middle, ridge], [left, eaves]], [BACK, z], walls);
        if is_detailed {
            street.front([left, right], z, storeys);
            for ([x0, y0], [x1, y1]) in [([left, eaves], [middle, ridge]), ([middle, ridge], [right, eaves])] {
                let tiles = [[x0, y0 - 0.06], [x1, y1 - 0.06], [x1, y1 + 0.003], [x0, y0 + 0.003]];
                street.prism(&tiles, [BACK + 0.01, z + 0.04], roof);
            }
        }
    }
    if is_detailed {
        for (i, j) in (0..20u8).flat_map(|i| (0..15u8).map(move |j| (i, j))) {
            let paint = [0xd8cfbf, 0xc4baa9, 0xe4dccd][usize::from(i * 2 + j * j % 5) % 3];
            street.face(&slab(f32::from(i) * 0.2 - 1.99, f32::from(j) * 0.2 + BACK + 0.01, [0.18; 2], 0.003), paint);
        }
        // The lamp has no block, and shows what becomes of such things.
        street.block([0.085, 0.115], [0.0, 0.8], [1.185, 1.215], 0x23283a);
        street.prism(&[[0.07, 0.8], [0.13, 0.8], [0.16, 0.93], [0.04, 0.93]], [1.16, 1.24], 0xffe890);
        street.prism(&[[0.02, 0.93], [0.18, 0.93], [0.1, 0.99]], [1.14, 1.26], 0x23283a);
    }
    street.mesh
}
