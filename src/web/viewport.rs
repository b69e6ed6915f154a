//! Where a frame's pixels are on the page, once it is fitted into its room and magnified.

use crate::lesson::inspected;
use crate::state::Settings;
use glam::Vec2;

/// Lengths are in CSS pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    /// Of the pane, in the stage.
    pub corner: Vec2,
    pub size: Vec2,
    /// The side of one pixel of the frame.
    pub scale: f32,
    /// The point of the frame, in its pixels, that is at the pane's corner.
    pub origin: Vec2,
}

impl Viewport {
    pub fn new(s: &Settings, room: Vec2) -> Viewport {
        let frame = s.size.as_vec2();
        let (fit, seen) = ((room.max(Vec2::ONE) / frame).min_element(), frame / s.zoom);
        let centre = s.center.or(inspected(s).map(|pixel| pixel.as_vec2() + 0.5)).unwrap_or(frame / 2.0);
        let origin = (centre - seen / 2.0).clamp(Vec2::ZERO, frame - seen);
        Viewport { corner: Vec2::ZERO, size: frame * fit, scale: fit * s.zoom, origin }
    }

    pub fn to_pane(self, in_frame: Vec2) -> Vec2 {
        (in_frame - self.origin) * self.scale
    }

    pub fn to_frame(self, in_pane: Vec2) -> Vec2 {
        self.origin + in_pane / self.scale
    }

    pub fn centre(self) -> Vec2 {
        self.to_frame(self.size / 2.0)
    }
}
