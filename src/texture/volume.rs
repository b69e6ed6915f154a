//! A solid texture that is stored: N³ voxels, of which eight are blended at each pixel.
//!
//! The look-up costs the same however long the program was. The price is memory, and detail finer than a voxel.

use super::{Procedure, Texture};
use crate::image::{Color, Image, Rgba};
use crate::trace::{Counter, Listing, Tracer, Work, step};
use glam::{IVec2, IVec3, Vec3};
use std::ops::ControlFlow;

const VENEER_SIDE: i32 = 256;

/// The slices from back to front, one above another in a single image.
pub fn bake(procedure: Procedure, side: i32) -> Texture {
    Texture::plain(Image::paced(IVec2::new(side, side * side), Rgba::BLACK, |at| {
        voxel(procedure, IVec3::new(at.x, at.y % side, at.y / side), side)
    }))
}

fn voxel(procedure: Procedure, voxel: IVec3, side: i32) -> Rgba {
    Rgba::from_color(procedure.color((voxel.as_vec3() + 0.5) / side as f32 * 2.0 - 1.0, &mut Work::default()))
}

/// The front of the block, as an ordinary texture.
pub fn veneer(procedure: Procedure) -> Texture {
    let last = VENEER_SIDE - 1;
    Texture::new(&Image::paced(IVec2::splat(VENEER_SIDE), Rgba::BLACK, |at| {
        voxel(procedure, IVec3::new(at.x, last - at.y, last), VENEER_SIDE)
    }))
}

/// At a point of the cube from −1 to 1.
pub fn read(volume: &Texture, point: Vec3, t: &mut impl Tracer) -> ControlFlow<(), Color> {
    let side = volume.size().x;
    blend(side, |at| volume.levels[0][IVec2::new(at.x, at.y + at.z * side)], point, t)
}

pub fn blend(side: i32, voxels: impl Fn(IVec3) -> Rgba, point: Vec3, t: &mut impl Tracer) -> ControlFlow<(), Color> {
    let position = (point * 0.5 + 0.5) * side as f32 - 0.5;
    let (first, d, mut sum) = (position.floor().as_ivec3(), position - position.floor(), Color::ZERO);
    step!(t, "d = frac((position + 1) / 2 · N − ½)", point, d
        => "The point {point} is {d} of the way from one voxel's centre to the next.");

    for corner in (0..8).map(|i| IVec3::new(i & 1, (i >> 1) & 1, i >> 2)) {
        let voxel = first.saturating_add(corner).clamp(IVec3::ZERO, IVec3::splat(side - 1));
        let (color, weight) = (voxels(voxel), (1.0 - corner.as_vec3() - d).abs().element_product());
        sum += color.color() * weight;
        t.count(Counter::TexelFetches);
        step!(t, "8 times: sum += opposite volume · voxel", voxel = voxel.as_vec3(), weight, color,
            sum = Rgba::from_color(sum) => "Voxel {voxel} is {color}, with the weight {weight}. The sum is now {sum}.");
    }
    ControlFlow::Continue(sum)
}

pub static LISTING: Listing = Listing { path: "texture/volume.rs", source: include_str!("volume.rs") };
