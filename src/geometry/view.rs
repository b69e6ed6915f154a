//! The transforms from the world to the screen.
//!
//! A matrix takes a point to clip space, where what is in view has −w ≤ x, y, z ≤ w. Dividing by w gives normalised
//! device coordinates (NDC), from −1 to 1, and the viewport stretches those over the frame, with y turned down.

use glam::{DMat4, DVec4, IVec2, Vec2, Vec3, Vec4, Vec4Swizzles};

#[derive(Clone, Copy, Debug)]
pub struct View {
    /// In f64, so that planes carried through its inverse stay accurate.
    pub world_to_clip: DMat4,
    pub eye: Vec3,
    /// Of the frame, in pixels.
    pub size: IVec2,
}

impl View {
    /// For flat scenes: a world whose x and y are those of the frame's pixels.
    pub fn of_pixels(size: IVec2) -> View {
        let scale = 2.0 / size.as_dvec2();
        let world_to_clip =
            DMat4::from_cols(DVec4::X * scale.x, DVec4::Y * -scale.y, DVec4::Z, DVec4::new(-1.0, 1.0, 0.0, 1.0));
        View { world_to_clip, eye: Vec3::Z, size }
    }

    pub fn to_clip(self, position: Vec3) -> Vec4 {
        self.world_to_clip.as_mat4() * position.extend(1.0)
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
