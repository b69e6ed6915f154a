//! Projection as similar triangles: where the line from a point to the eye goes through the image plane.
//!
//! The plane's distance d cancels on the way to a pixel, which is why the projection matrix has no d in it.

use super::{Camera, Projection};
use crate::trace::{Flow, Listing, Tracer, against, before_rounding, step};
use glam::{DVec2, DVec3, IVec2};

impl Camera {
    /// Of the window in an image plane that is `d` away.
    pub fn half_window(&self, d: f64, size: IVec2) -> DVec2 {
        let d = if self.projection == Projection::Parallel { self.offset().length() } else { d };
        size.as_dvec2() / f64::from(size.y) * d * libm::tan(f64::from(self.fov).to_radians() / 2.0)
    }
}

/// `view` is the point in the camera's space.
pub fn project(view: DVec3, camera: &Camera, d: f64, size: IVec2, t: &mut impl Tracer) -> Flow {
    step!(t, "(x, y, z) = V · the vertex", view => "In the camera's space, the marked vertex is at {view}.");

    let half = camera.half_window(d, size);
    step!(t, "half height = d · tan(α/2)", d, half_window = half.as_vec2() => match camera.projection {
        Projection::Perspective => "The image plane is {d} away, and the window in it reaches {half_window} from its centre.",
        Projection::Parallel => "A parallel camera's window is what the field of view takes in at the target: ±{half_window}.",
    });

    let w = if camera.projection == Projection::Parallel { 1.0 } else { -view.z / d };
    step!(t, "w = −z / d, or 1 if parallel", w = against(w, 0.0) => match camera.projection {
        Projection::Parallel => "Parallel rays shrink nothing: w = 1.",
        _ if w > 0.0 => "The vertex is w = {w} times as far away as the image plane. The matrix P leaves d out, and has d times that.",
        _ => "The vertex is not in front of the eye, and has no picture: w = {w}.",
    });

    if w > 0.0 {
        let on_plane = view.truncate() / w;
        step!(t, "(x′, y′) = (x, y) / w", on_plane = on_plane.as_vec2()
            => "Its ray meets the image plane at {on_plane}.");

        let pixel = (on_plane / half * DVec2::new(0.5, -0.5) + 0.5) * size.as_dvec2();
        step!(t, "scale the window to the resolution", in_pixels = before_rounding(pixel.to_array())
            => if on_plane.abs().cmpgt(half).any() { "In pixels, that is {in_pixels}, which is outside the frame." }
               else if (camera.near.into()..=camera.far.into()).contains(&-view.z) { "In pixels, that is {in_pixels}." }
               else { "In pixels, that is {in_pixels}. But the vertex is not between the near and the far plane." });
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "scene/image_plane.rs", source: include_str!("image_plane.rs") };
