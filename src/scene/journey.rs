//! One vertex on its way to the screen, a space at a time. A renderer multiplies the matrices together first.

use super::{Camera, Projection};
use crate::geometry::clip::Frustum;
use crate::trace::{Flow, Listing, Tracer, deciding_vector, step};
use glam::{DMat4, DVec2, DVec3, IVec2};

pub const SPACES: [&str; 6] = ["model", "world", "view", "clip", "NDC", "screen"];

pub fn follow(vertex: DVec3, model_to_world: DMat4, camera: &Camera, size: IVec2, t: &mut impl Tracer) -> Flow {
    let [world_to_view, view_to_clip] = camera.matrices(size);
    let model = vertex.extend(1.0);
    step!(t, "p = (x, y, z, 1), as it was modelled", stage = 0, model
        => "In the model's own space, the vertex is {model}.");

    let world = model_to_world * model;
    step!(t, "world = M · p", stage = 1, world => "M puts the model in the world, and the vertex at {world}.");

    let view = world_to_view * world;
    step!(t, "view = V · world", stage = 2, view
        => "V moves everything, until the eye is at the origin and looks down −z: {view}.");

    let clip = view_to_clip * view;
    let is_inside = Frustum::new(DVec2::ONE).outcode(clip.as_vec4()) == 0;
    step!(t, "clip = P · view; keep −w ≤ x, y, z ≤ w", stage = 3,
        clip = deciding_vector(clip.to_array(), |[x, y, z, w]| [x, y, z].map(|it| it.abs() <= w)), is_inside
        => if is_inside { "P gives {clip}. Each of x, y and z is between −w and w, so the vertex is in the view volume." }
           else if clip.w > 0.0 { "P gives {clip}. x, y or z is beyond ±w, so the vertex is outside the view volume." }
           else { "P gives {clip}. w is not positive: the vertex is not in front of the eye, and goes no further." });

    if clip.w > 0.0 {
        let ndc = clip.truncate() / clip.w;
        step!(t, "ndc = (x, y, z) / w", stage = 4, ndc
        => match camera.projection {
            Projection::Perspective => "The divide shrinks what is far, and makes the frustum a cube. The vertex is at {ndc}.",
            Projection::Parallel => "In a parallel projection w = 1, so the divide changes nothing. The vertex is at {ndc}.",
        });

        let screen = viewport(size).transform_point3(ndc);
        step!(t, "screen = viewport · ndc", stage = 5, screen
            => "The cube is stretched over the pixels, with y down and depth from 0 to 1: {screen}.");
    }
    Flow::Continue(())
}

pub fn viewport(size: IVec2) -> DMat4 {
    let half = size.as_dvec2().extend(1.0) / 2.0;
    DMat4::from_translation(half) * DMat4::from_scale(half.with_y(-half.y))
}

pub static LISTING: Listing = Listing { path: "scene/journey.rs", source: include_str!("journey.rs") };
