//! Normal mapping (Peercy, Airey and Cabral, 1997): the tilted normals are worked out beforehand, and kept in a texture.
//!
//! They are in tangent space, so one map fits any part of any model. One filtered look-up replaces four heights.

use super::Frame;
use crate::image::Rgba;
use crate::scene::effects::Bumps;
use crate::texture::height::BAKED_HEIGHT;
use crate::texture::{Filter, Footprint, Sampler, Texture, Wrap};
use crate::trace::{Listing, Tracer, step};
use glam::Vec3;
use std::ops::ControlFlow;

pub fn normal(
    map: &Texture,
    bumps: &Bumps,
    frame: &Frame,
    pixel: &Footprint,
    t: &mut impl Tracer,
) -> ControlFlow<(), Vec3> {
    let [tangent, bitangent] = frame.gradients();
    step!(t, "T, B = the gradients of u and v", tangent, bitangent, n = frame.normal
        => "With the smooth normal n = {n}, they are the axes of tangent space.");

    let [at, per_column, per_row] = [pixel.uv, pixel.per_column, pixel.per_row].map(|uv| uv * bumps.tiles);
    let sampler = Sampler { filter: Filter::Trilinear, wrap: Wrap::Repeat };
    let texel = sampler.sample(map, &Footprint { uv: at, per_column, per_row }, t.work()).truncate();
    let m = texel * 2.0 - 1.0;
    step!(t, "m = 2 · the map's colour − 1", at, color = Rgba::from_color(texel), m
        => "The map has {color} here, which stands for the direction {m}.");

    let strength = bumps.depth * map.size().as_vec2() / BAKED_HEIGHT; // The depth, over that which the map was made for.
    let tilted =
        (tangent * m.x * strength.x + bitangent * m.y * strength.y + frame.normal * m.z).normalize_or(frame.normal);
    step!(t, "N′ = s · (mx T + my B) + mz n", strength, tilted => "In the world, the tilted normal is {tilted}.");
    ControlFlow::Continue(tilted)
}

pub static LISTING: Listing = Listing { path: "shade/bump/normal_map.rs", source: include_str!("normal_map.rs") };
