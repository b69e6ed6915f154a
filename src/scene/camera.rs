//! A camera. In its own space it is at the origin and looks down −z, with y up.

use crate::choice::choices;
use crate::geometry::View;
use crate::trace::{Listing, Tracer, step, untraced};
use glam::{DMat3, DMat4, DVec3, DVec4, IVec2, Vec2, Vec3};
use std::ops::ControlFlow;

choices! {
    Projection {
        Perspective = "perspective", "Perspective", "Rays meet at the eye, so far things look smaller.";
        Parallel = "parallel", "Parallel", "Rays run along the view. What is at the target keeps its size.";
    }
}

/// The eye is not at the target, and 0 < near < far.
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    pub eye: Vec3,
    pub target: Vec3,
    pub up: Vec3,
    /// From the bottom of the picture to its top, in degrees.
    pub fov: f32,
    pub near: f32,
    pub far: f32,
    pub projection: Projection,
}

impl Camera {
    /// From the target to the eye.
    pub fn offset(&self) -> DVec3 {
        self.eye.as_dvec3() - self.target.as_dvec3()
    }

    /// Whether `up` says which way is up in the picture. It does not if it lies along the view.
    pub fn has_usable_up(&self) -> bool {
        self.up.as_dvec3().normalize_or_zero().cross(self.offset().normalize()).length() > 1e-6
    }

    /// The camera's right, up and backward directions in the world, as columns.
    pub fn axes(&self) -> DMat3 {
        DMat3::from_mat4(self.matrices(IVec2::ONE)[0]).transpose()
    }

    /// V, from the world to the camera's space, and P, from there to clip space.
    pub fn matrices(&self, size: IVec2) -> [DMat4; 2] {
        untraced(|t| self.trace(size, t))
    }

    pub fn trace(&self, size: IVec2, t: &mut impl Tracer) -> ControlFlow<(), [DMat4; 2]> {
        let n = self.offset().normalize();
        step!(t, "n = unit(eye − target)", n
            => "The image plane's normal, {n}, points from the target back to the eye.");
        let stand_in = if n.y.abs() > 0.9 { DVec3::NEG_Z * n.y } else { DVec3::Y };
        let u = if self.has_usable_up() { self.up.as_dvec3() } else { stand_in }.cross(n).normalize();
        step!(t, "u = unit(up × n)", u
            => if self.has_usable_up() { "Right in the picture is u = {u}, at right angles to both." }
               else { "up × n is zero, so another direction takes the place of up. Right in the picture is u = {u}." });
        let v = n.cross(u);
        step!(t, "v = n × u", v => "Up in the picture is v = {v}, at right angles to n and u.");
        let world_to_view =
            DMat4::from_mat3(DMat3::from_cols(u, v, n).transpose()) * DMat4::from_translation(-self.eye.as_dvec3());
        step!(t, "V = rows u, v, n, after a move by −eye"
            => "V moves the eye to the origin, and turns u, v and n into x, y and z.");

        let (near, far, distance) = (f64::from(self.near), f64::from(self.far), self.offset().length());
        let focal = 1.0 / libm::tan(f64::from(self.fov).to_radians() / 2.0);
        let (right, up) = (DVec4::X * focal * f64::from(size.y) / f64::from(size.x), DVec4::Y * focal);
        let projection = if self.projection == Projection::Perspective {
            let back = DVec4::new(0.0, 0.0, (far + near) / (near - far), -1.0); // w = −z, the distance.
            DMat4::from_cols(right, up, back, DVec4::Z * 2.0 * far * near / (near - far))
        } else {
            let shift = DVec4::new(0.0, 0.0, (far + near) / (near - far), 1.0);
            DMat4::from_cols(right / distance, up / distance, DVec4::Z * 2.0 / (near - far), shift)
        };
        ControlFlow::Continue([world_to_view, projection])
    }

    pub fn view(&self, size: IVec2) -> View {
        let [world_to_view, projection] = self.matrices(size);
        let (eye, viewpoint) = match self.projection {
            Projection::Perspective => (self.eye, self.eye.as_dvec3().extend(1.0)),
            Projection::Parallel => (self.eye + (self.offset() * 1e5).as_vec3(), self.offset().normalize().extend(0.0)),
        };
        View { world_to_clip: projection * world_to_view, eye, viewpoint, axis: -world_to_view.row(2), size }
    }

    /// Where the eye is after going round the target by `turn.x` radians and rising by `turn.y`, with its distance
    /// multiplied by `dolly`. It stops short of the poles, where the picture would flip.
    pub fn orbit(&self, turn: Vec2, dolly: f32) -> Vec3 {
        let pole = self.up.as_dvec3().normalize_or(DVec3::Y);
        let right = self.axes().x_axis;
        let ahead = right.cross(pole);
        let rise = libm::asin(self.offset().normalize().dot(pole).clamp(-1.0, 1.0)) + f64::from(turn.y);
        let ((sin_rise, cos_rise), (sin, cos)) = (libm::sincos(rise.clamp(-1.55, 1.55)), libm::sincos(turn.x.into()));
        let direction = (ahead * cos + right * sin) * cos_rise + pole * sin_rise;
        let distance = self.offset().length();
        let limits = (f64::from(self.near).min(distance), f64::from(self.far * 0.8).max(distance));
        (self.target.as_dvec3() + direction * (distance * f64::from(dolly)).clamp(limits.0, limits.1)).as_vec3()
    }
}

pub static LISTING: Listing = Listing { path: "scene/camera.rs", source: include_str!("camera.rs") };
