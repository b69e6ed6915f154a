//! The elliptical weighted average (Greene and Heckbert, 1986): a round pixel is an ellipse in the texture.
//!
//! Each texel in it is weighted by a Gaussian. The circle has a radius of one pixel, so neighbours overlap and nothing
//! shimmers. The level is the one in which the ellipse is a few texels wide, which bounds the cost.

use super::{Footprint, Sum, whole_and_fraction};
use crate::texture::footprint::MOST_STRETCH;
use crate::trace::{Flow, Listing, Tracer, step};
use glam::{IVec2, Vec2};

/// The weight at r times the radius is exp(−FALLOFF · r²), less its value at the rim.
const FALLOFF: f32 = 4.0;

pub fn filter(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    let axes = footprint.axes(sum.texture.size().as_vec2());
    let level = sum.texture.level_of(axes.minor.max(axes.major / MOST_STRETCH)) as usize;
    let size = sum.texture.levels[level].size().as_vec2();
    let axes = footprint.axes(size);
    // With a radius of at least one texel, it cannot fall between their centres.
    let radii = Vec2::new(axes.major.clamp(1.0, 2.0 * MOST_STRETCH), axes.minor.clamp(1.0, 2.0));
    step!(t, "map the pixel's circle to an ellipse", level, radii, along = axes.along
        => "In level {level}, the ellipse has the radii {radii}.");

    let (major, minor) = (axes.along / radii.x, axes.along.perp() / radii.y);
    let (a, c) = (major.x * major.x + minor.x * minor.x, major.y * major.y + minor.y * minor.y);
    let b = 2.0 * (major.x * major.y + minor.x * minor.y);
    step!(t, "write it as r² = Ax² + Bxy + Cy²", a, b, c
        => "A texel x, y from the centre is inside if r² < 1, with A = {a}, B = {b} and C = {c}.");

    let (home, inside) = whole_and_fraction(footprint.uv * size - 0.5);
    let (height, rim, mut weights) = (a.sqrt() * radii.element_product(), libm::expf(-FALLOFF), 0.0);
    for j in (inside.y - height).ceil() as i32..=(inside.y + height).floor() as i32 {
        let y = j as f32 - inside.y;
        let (middle, half) = (inside.x - b * y / (2.0 * a), ((1.0 - y * y / (height * height)).max(0.0) / a).sqrt());
        for i in (middle - half).ceil() as i32..=(middle + half).floor() as i32 {
            let (x, unwrapped) = (i as f32 - inside.x, home.saturating_add(IVec2::new(i, j)));
            let r_squared = a * x * x + b * x * y + c * y * y;
            let weight = (libm::expf(-FALLOFF * r_squared) - rim).max(0.0);
            let color = sum.add(level, unwrapped, weight);
            weights += weight;
            step!(t, "each texel inside: sum += gauss(r) · texel", unwrapped, texel = sum.wrapped(level, unwrapped),
                r_squared, weight, color, weights
                => "Texel {texel} is {color}. It has r² = {r_squared}, and so the weight {weight}.");
        }
    }
    sum.divide(weights);
    step!(t, "colour = sum / all the weights", color = sum.color() => "The weighted mean is {color}.");
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "texture/filter/ewa.rs", source: include_str!("ewa.rs") };
