//! The sphere map (Williams, 1983; Miller and Hoffman, 1984): a picture of a mirror ball, which shows every direction.
//!
//! It is taken from far along +z. What is straight behind the ball is spread around its whole rim.

use super::{Filter, Footprint, Sampler, Texture, Wrap};
use crate::image::{Color, Image, Rgba};
use crate::trace::{Listing, Tracer, step};
use glam::{IVec2, Vec2, Vec3};
use std::ops::ControlFlow;

/// `r` is a unit vector.
pub fn read(map: &Texture, r: Vec3, t: &mut impl Tracer) -> ControlFlow<(), Color> {
    let normal = (r + Vec3::Z).normalize_or(Vec3::X);
    step!(t, "m = normalize(R + (0, 0, 1))", m = normal
        => "The ball shows this direction where its normal is {m}: halfway between R and the camera that took it.");

    let uv = normal.truncate() * 0.5 + 0.5;
    step!(t, "(u, v) = ½ (mx, my) + ½", uv => "In the picture, that is at (u, v) = {uv}.");

    let sampler = Sampler { filter: Filter::Bilinear, wrap: Wrap::Clamp };
    let color = sampler.sample(map, &Footprint::point(uv), t.work()).truncate();
    step!(t, "I = the map there", texel = (uv * map.size().as_vec2()).as_ivec2(), seen = Rgba::from_color(color)
        => "Around texel {texel}, the map has {seen}.");
    ControlFlow::Continue(color)
}

/// Outside the ball, the rim's colour goes on.
pub fn bake(side: i32, world: impl Fn(Vec3) -> Color) -> Image {
    Image::paced(IVec2::splat(side), Rgba::BLACK, |at| {
        let m = (((at.as_vec2() + 0.5) / side as f32 * 2.0 - 1.0) * Vec2::new(1.0, -1.0)).clamp_length_max(1.0);
        let normal = m.extend((1.0 - m.length_squared()).max(0.0).sqrt());
        Rgba::from_color(world(Vec3::NEG_Z.reflect(normal)))
    })
}

pub static LISTING: Listing = Listing { path: "texture/sphere_map.rs", source: include_str!("sphere_map.rs") };
