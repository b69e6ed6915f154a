//! The transforms from the world to the screen.
//!
//! A matrix takes a point to clip space, where what is in view has −w ≤ x, y, z ≤ w. Dividing by w gives normalised
//! device coordinates (NDC), from −1 to 1, and the viewport stretches those over the frame, with y turned down.

use super::clip::Frustum;
use super::polygon::Plane;
use glam::{DMat4, DVec3, DVec4, IVec2, Vec2, Vec3, Vec4, Vec4Swizzles};

#[derive(Clone, Copy, Debug)]
pub struct View {
    /// In f64, so that planes carried through its inverse stay accurate.
    pub world_to_clip: DMat4,
    /// For lighting. In a parallel projection it is so far back that all rays to it are as good as parallel.
    pub eye: Vec3,
    /// In homogeneous form: (eye, 1), or (the direction towards the eye, 0) in a parallel projection.
    pub viewpoint: DVec4,
    /// The plane through the camera that faces along the view.
    pub axis: DVec4,
    /// Of the frame, in pixels.
    pub size: IVec2,
}

impl View {
    /// For flat scenes: a world whose x and y are those of the frame's pixels.
    pub fn of_pixels(size: IVec2) -> View {
        let scale = 2.0 / size.as_dvec2();
        let world_to_clip =
            DMat4::from_cols(DVec4::X * scale.x, DVec4::Y * -scale.y, DVec4::Z, DVec4::new(-1.0, 1.0, 0.0, 1.0));
        View { world_to_clip, eye: Vec3::Z, viewpoint: DVec4::NEG_Z, axis: DVec4::new(0.0, 0.0, 1.0, 1.0), size }
    }

    pub fn to_clip(self, position: Vec3) -> Vec4 {
        self.world_to_clip.as_mat4() * position.extend(1.0)
    }

    /// How far a point is along the view axis.
    pub fn distance(&self, position: DVec3) -> f64 {
        self.axis.dot(position.extend(1.0))
    }

    /// The side of a pixel in the world's units, where w is 1.
    pub fn pixel_size(&self) -> f64 {
        2.0 / (f64::from(self.size.y) * self.world_to_clip.row(1).truncate().length())
    }

    /// The whole way, in f64: x and y in pixels, and depth from 0 to 1. The point must be in front of the eye.
    pub fn place(&self, position: DVec3) -> DVec3 {
        let ndc = self.world_to_clip.project_point3(position);
        (ndc * DVec3::new(0.5, -0.5, 0.5) + 0.5) * self.size.as_dvec2().extend(1.0)
    }

    /// The point of the world that [`View::place`] takes to `at`.
    pub fn unplace(&self, at: DVec3) -> DVec3 {
        let ndc = (at / self.size.as_dvec2().extend(1.0) - 0.5) / DVec3::new(0.5, -0.5, 0.5);
        self.world_to_clip.inverse().project_point3(ndc)
    }

    /// The six planes in the world that have in front of them what is seen, and a margin of two pixels.
    pub fn frustum(&self) -> [Plane; 6] {
        let in_world =
            Frustum::new(1.0 + 4.0 / self.size.as_dvec2()).0.map(|plane| self.world_to_clip.transpose() * plane);
        // A far plane can be so far that rounding leaves it no direction. Everything is then in front of it.
        in_world
            .map(|plane| Some(plane / plane.truncate().length()).filter(|plane| plane.is_finite()).unwrap_or(Plane::W))
    }

    /// The divide by w, then the viewport.
    pub fn to_screen(self, clip: Vec4) -> Vec2 {
        let half = self.size.as_vec2() * 0.5;
        clip.xy() / clip.w * Vec2::new(half.x, -half.y) + half
    }

    /// The viewport with no divide: (x·w, y·w, w), which a point behind the eye has too.
    pub fn to_homogeneous(self, position: Vec3) -> Vec3 {
        let (clip, half) = (self.to_clip(position), self.size.as_vec2() * 0.5);
        Vec3::new((clip.w + clip.x) * half.x, (clip.w - clip.y) * half.y, clip.w)
    }
}
