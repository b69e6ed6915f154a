//! Normal mapping (Peercy, Airey and Cabral, 1997): the tilted normals are worked out beforehand, and kept in a texture.
//!
//! They are in tangent space, so one map fits any part of any model. One filtered look-up replaces four heights.

use super::Frame;
use crate::image::Rgba;
use crate::scene::effects::Bumps;
use crate::texture::height::BAKED_HEIGHT;
use crate::texture::{Filter, Footprint, Sampler, Texture, Wrap};
use crate::trace::{Listing, Tracer, step};
use glam::{Vec2, Vec3};
use std::ops::ControlFlow;

pub fn normal(
    map: &Texture,
    bumps: &Bumps,
    frame: &Frame,
    pixel: &Footprint,
    t: &mut impl Tracer,
) -> ControlFlow<(), Vec3> {
    let ((tangent, width), (bitangent, height)) = (frame.p_u.normalize_and_length(), frame.p_v.normalize_and_length());
    step!(t, "T, B = unit vectors along u and v", tangent, bitangent, n = frame.normal
        => "With the smooth normal n = {n}, they are the axes of tangent space.");

    let [at, per_column, per_row] = [pixel.uv, pixel.per_column, pixel.per_row].map(|uv| uv * bumps.tiles);
    let sampler = Sampler { filter: Filter::Trilinear, wrap: Wrap::Repeat };
    let texel = sampler.sample(map, &Footprint { uv: at, per_column, per_row }, t.work()).truncate();
    let m = texel * 2.0 - 1.0;
    step!(t, "m = 2 · the map's colour − 1", at, color = Rgba::from_color(texel), m
        => "The map has {color} here, which stands for the direction {m}.");

    // The bumps' depth in texels, over the depth that the map was made for.
    let strength = bumps.depth * map.size().as_vec2() / Vec2::new(width, height) / BAKED_HEIGHT;
    let tilted =
        (tangent * m.x * strength.x + bitangent * m.y * strength.y + frame.normal * m.z).normalize_or(frame.normal);
    step!(t, "N′ = s · (mx T + my B) + mz n", strength, tilted => "In the world, the pixel is lit with {tilted}.");
    ControlFlow::Continue(tilted)
}

pub static LISTING: Listing = Listing { path: "shade/bump/normal_map.rs", source: include_str!("normal_map.rs") };
