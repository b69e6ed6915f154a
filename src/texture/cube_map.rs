//! The cube map (Greene, 1986): six square pictures of the world, taken from its middle.
//!
//! The faces and their axes are those of OpenGL. They are stored one after another, in a single image.

use super::Texture;
use crate::image::{Color, Image, Rgba};
use crate::trace::{Counter, Listing, Tracer, step};
use glam::{IVec2, Vec2, Vec3};
use std::ops::ControlFlow;

pub const NAMES: [&str; 6] = ["+x", "−x", "+y", "−y", "+z", "−z"];

/// For each face: the way to its middle, and the ways in which s and t grow.
const FACES: [[Vec3; 3]; 6] = [
    [Vec3::X, Vec3::NEG_Z, Vec3::NEG_Y],
    [Vec3::NEG_X, Vec3::Z, Vec3::NEG_Y],
    [Vec3::Y, Vec3::X, Vec3::Z],
    [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z],
    [Vec3::Z, Vec3::X, Vec3::NEG_Y],
    [Vec3::NEG_Z, Vec3::NEG_X, Vec3::NEG_Y],
];

/// The face that a ray goes through, and where: (s, t), from 0 to 1.
pub fn locate(r: Vec3) -> (usize, Vec2) {
    let axis = r.abs().max_position();
    let face = 2 * axis + usize::from(r[axis] < 0.0);
    let [_, s, t] = FACES[face];
    (face, Vec2::new(r.dot(s), r.dot(t)) / r[axis].abs() * 0.5 + 0.5)
}

pub fn read(map: &Texture, r: Vec3, t: &mut impl Tracer) -> ControlFlow<(), Color> {
    let (face, st) = locate(r);
    step!(t, "face = R's largest component", face = NAMES[face] => "R = {r} leaves the cube through its {face} face.");
    step!(t, "(s, t) = ½ (the others / the largest) + ½", st => "It goes through that face at (s, t) = {st}.");

    let position = st * map.size().x as f32 - 0.5;
    let (first, d) = (position.floor().as_ivec2(), position.fract_gl());
    let at = |i, j| texel(map, face, first + IVec2::new(i, j));
    let color = at(0, 0).lerp(at(1, 0), d.x).lerp(at(0, 1).lerp(at(1, 1), d.x), d.y);
    t.work().add(Counter::TexelFetches, 4);
    step!(t, "I = the face there", texel = (position + 0.5).as_ivec2(), seen = Rgba::from_color(color)
        => "Around texel {texel}, the face has {seen}.");
    ControlFlow::Continue(color)
}

/// One beyond a face's edge is its neighbour's, so no line shows there. At a corner only three meet: it is their mean.
fn texel(map: &Texture, face: usize, at: IVec2) -> Color {
    let side = map.size().x;
    let inside = at.clamp(IVec2::ZERO, IVec2::splat(side - 1));
    match (at.x == inside.x, at.y == inside.y) {
        (true, true) => map.levels[0][at + IVec2::Y * side * face as i32].color(),
        (false, false) => {
            [inside, at.with_x(inside.x), at.with_y(inside.y)].map(|at| texel(map, face, at)).iter().sum::<Color>()
                / 3.0
        }
        _ => {
            let (neighbour, st) = locate(direction(face, at, side));
            texel(map, neighbour, (st * side as f32).as_ivec2().clamp(IVec2::ZERO, IVec2::splat(side - 1)))
        }
    }
}

/// Towards the centre of a texel.
fn direction(face: usize, texel: IVec2, side: i32) -> Vec3 {
    let ([out, s, t], at) = (FACES[face], (texel.as_vec2() + 0.5) / side as f32 * 2.0 - 1.0);
    (out + s * at.x + t * at.y).normalize()
}

pub fn bake(side: i32, world: impl Fn(Vec3) -> Color) -> Texture {
    Texture::plain(Image::paced(IVec2::new(side, 6 * side), Rgba::BLACK, |at| {
        Rgba::from_color(world(direction((at.y / side) as usize, at.with_y(at.y % side), side)))
    }))
}

pub static LISTING: Listing = Listing { path: "texture/cube_map.rs", source: include_str!("cube_map.rs") };
