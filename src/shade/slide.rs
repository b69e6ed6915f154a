//! Projective texturing (Segal and others, 1992): the texture is a slide, and a projector throws it onto the model.
//!
//! If the slide is a photograph and the projector stands where the camera stood, each point gets the colour that the
//! camera saw along that ray (Debevec, Taylor and Malik, 1996). Nothing stops a ray at the first surface.

use crate::geometry::View;
use crate::texture::Footprint;
use crate::trace::{Listing, Tracer, before_rounding, step};
use glam::{Vec3, Vec4, Vec4Swizzles};
use std::ops::ControlFlow;

/// The colour where the slide does not reach.
pub const UNREACHED: Vec4 = Vec4::new(0.55, 0.55, 0.55, 1.0);

/// `moves` are the steps in the world to the next pixels' points.
pub fn footprint(
    projector: &View,
    p: Vec3,
    normal: Vec3,
    moves: [Vec3; 2],
    t: &mut impl Tracer,
) -> ControlFlow<(), Option<Footprint>> {
    step!(t, "P = the point that the pixel shows", p => "The pixel shows the point {p} of the model.");

    let q = projector.to_clip(p);
    step!(t, "(x, y, w) = the projector's matrix · P", q = q.xyw() => "As the projector sees it, that is {q}.");

    let ndc = q.xy() / q.w;
    let uv = ndc * 0.5 + 0.5;
    step!(t, "(u, v) = ½ (x, y) / w + ½", uv = before_rounding(uv.to_array())
        => "The projector's own divide by w gives (u, v) = {uv}.");

    let is_in_beam = q.w > 0.0 && ndc.abs().max_element() <= 1.0;
    if !(is_in_beam && normal.dot(projector.eye - p) > 0.0) {
        step!(t, "if it is out of the beam, or faces away: grey"
            => if is_in_beam { "The surface faces away from the projector here, so the point stays grey." }
               else { "The point is outside the projector's beam, so it stays grey." });
        return ControlFlow::Continue(None);
    }
    step!(t, "else colour = the picture at (u, v)" => "It gets the colour that the picture has on that ray.");
    let [per_column, per_row] = moves.map(|by| {
        let change = projector.world_to_clip.as_mat4() * by.extend(0.0);
        0.5 * (change.xy() - ndc * change.w) / q.w // The quotient rule.
    });
    ControlFlow::Continue(Some(Footprint { uv, per_column, per_row }))
}

pub static LISTING: Listing = Listing { path: "shade/slide.rs", source: include_str!("slide.rs") };
