//! Bilinear interpolation: two blends across, and one down between them.

use super::Paper;
use crate::image::{Color, Rgba};
use crate::trace::{Counter, Flow, Listing, Tracer, step};
use glam::{IVec2, Vec2};

/// Of the top left, top right, bottom left and bottom right corner: what the three blends come to.
pub fn weights(Vec2 { x: s, y: t }: Vec2) -> [f32; 4] {
    [(1.0 - s) * (1.0 - t), s * (1.0 - t), (1.0 - s) * t, s * t]
}

/// The colours are at the corners of the frame.
pub fn draw([a, b, c, d]: [Color; 4], size: IVec2, paper: &mut Paper, t: &mut impl Tracer) -> Flow {
    for pixel in paper.raster.frame.pixels() {
        let (at, rgb) = ((pixel.as_vec2() + 0.5) / size.as_vec2(), Rgba::from_color);
        step!(t, Pixel: "(s, t) = the pixel's place in the square", pixel, across = at.x, down = at.y
            => "The centre of pixel {pixel} is s = {across} of the way across, and t = {down} of the way down.");

        let top = a.lerp(b, at.x);
        step!(t, "top = (1 − s) · A + s · B", top = rgb(top) => "That far along the top edge, the colour is {top}.");
        let bottom = c.lerp(d, at.x);
        step!(t, "bottom = (1 − s) · C + s · D", bottom = rgb(bottom)
            => "As far along the bottom edge, it is {bottom}.");

        let color = top.lerp(bottom, at.y);
        t.count(Counter::Fragments);
        paper.set(pixel, color, t.work());
        step!(t, "colour = (1 − t) · top + t · bottom", color = rgb(color)
            => "Between those two, the pixel gets {color}.");
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "render/flat/bilinear.rs", source: include_str!("bilinear.rs") };
