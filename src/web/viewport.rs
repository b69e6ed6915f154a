//! Where a frame's pixels are on the page, once it is fitted into its room and magnified.

use crate::image::Rect;
use crate::lesson::inspected;
use crate::state::Settings;
use glam::{IVec2, Vec2};

const MOST_PAINTED: i32 = 1 << 22;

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

    /// What the canvas holds of an image of `size`: this part, with its sides divided by this number.
    ///
    /// That is all of it, unless it is huge. The browser would take too long over more pixels than it can show.
    pub fn excerpt(self, size: IVec2, density: f32) -> (Rect, i32) {
        if size.element_product() <= MOST_PAINTED {
            return (Rect::of_size(size), 1);
        }
        let seen = Rect { min: self.origin.as_ivec2(), max: self.to_frame(self.size).as_ivec2() };
        let seen = seen.intersect(Rect::of_size(size));
        let needed = (seen.size().element_product() as f32 / MOST_PAINTED as f32).sqrt().ceil();
        let shrink = ((1.0 / (self.scale * density)).max(needed) as i32).clamp(1, seen.size().min_element().max(1));
        (Rect { max: seen.min + seen.size() / shrink * shrink - 1, ..seen }, shrink)
    }

    pub fn centre(self) -> Vec2 {
        self.to_frame(self.size / 2.0)
    }
}
