//! Anisotropic filtering (Schilling, Knittel and Strasser, 1996): several trilinear probes along the footprint.
//!
//! Each probe is only as large as the footprint is wide, so a slanted surface stays sharp. GPUs work in this way.

use super::{Footprint, Sum, trilinear};
use crate::texture::footprint::MOST_STRETCH;
use crate::trace::{Flow, Listing, Tracer, deciding, step};

pub fn filter(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    let size = sum.texture.size().as_vec2();
    let axes = footprint.axes(size);
    let needed = |[length, width]: [f32; 2]| (length / width.max(1.0)).ceil();
    let written = || deciding([axes.major, axes.minor], |sides| needed(sides.map(|side| side as f32)));
    step!(t, "find the footprint's length and width", length = written()[0], width = written()[1]
        => "The footprint is {length} {length|texel|texels} long and {width} wide.");
    let probes = needed([axes.major, axes.minor]).clamp(1.0, MOST_STRETCH);
    step!(t, "n = ⌈length / max(width, 1)⌉, at most 16", probes
        => if needed([axes.major, axes.minor]) > probes { "Round probes as narrow as that would be too many, so n = {probes}." }
           else { "To cover it with round probes takes n = {probes}." });
    let lambda = sum.texture.level_of(axes.major / probes);
    step!(t, "λ = log₂(length / n)", lambda => "A probe of that size is read at λ = {lambda}.");

    for i in 0..probes as usize {
        let uv = footprint.uv + axes.along * axes.major * ((i as f32 + 0.5) / probes - 0.5) / size;
        trilinear::probe(sum, lambda, uv, 1.0 / probes, t.work())?;
        step!(t, "n times: sum += trilinear(probe, λ) / n", probe = i + 1, uv, fetches = sum.fetches, sum = sum.color()
            => "With probe {probe} of {probes}, the sum is {sum}.");
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "texture/filter/anisotropic.rs", source: include_str!("anisotropic.rs") };
