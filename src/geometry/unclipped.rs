//! What happens with no clipping: every corner is divided by its w, whatever its sign.
//!
//! A corner behind the eye has w < 0, so it lands on the wrong side of the screen and drags its triangle along.

use super::clip::ClipVertex;
use crate::trace::{Listing, Tracer, Watch, against, step};
use glam::{DVec3, Vec4};
use std::ops::ControlFlow;

/// The corners in NDC, each with the weights βᵢ/wᵢ that perspective-correct interpolation needs.
pub fn divide(corners: [Vec4; 3], t: &mut impl Tracer) -> ControlFlow<(), Vec<ClipVertex>> {
    let mut divided = Vec::new();
    for (corner, clip) in corners.map(|corner| corner.as_dvec4()).into_iter().enumerate() {
        step!(t, "for each corner", corner, clip, w = against(clip.w, 0.0)
            => if clip.w > 0.0 { "Corner {corner} has w = {w}, which is positive." } else {
            "Corner {corner} is not in front of the eye: w = {w}."
        });
        let ndc = clip / clip.w;
        divided.push(ClipVertex { position: ndc, weights: DVec3::AXES[corner] / clip.w });
        step!(t, "  divide by w", ndc = if clip.w == 0.0 { "none".watch() } else { ndc.truncate().watch() }
        => match clip.w {
            0.0 => "Nothing can be divided by 0, so this corner has no place on the screen.",
            ..0.0 => "The divide turns the signs of x and y over, and it lands on the opposite side, at {ndc}.",
            _ => "It lands at {ndc}.",
        });
    }
    ControlFlow::Continue(divided)
}

pub static LISTING: Listing = Listing { path: "geometry/unclipped.rs", source: include_str!("unclipped.rs") };
