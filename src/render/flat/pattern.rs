//! Pattern fill: a small tile, repeated. It is indexed by the pixel itself, so it never turns or stretches.

use crate::choice::choices;
use crate::image::{Color, Image, Rect, Rgba};
use crate::texture::Texture;
use crate::trace::{Listing, Tracer, step};
use glam::IVec2;
use std::ops::ControlFlow;

choices! {
    Anchor {
        Polygon = "polygon", "Polygon", "The tile's corner is at the polygon's own origin, and moves with it.";
        Image = "image", "Image", "The tile's corner is at pixel (0, 0), and the polygon is a window onto it.";
    }
}

choices! {
    Tile {
        Seamless = "seamless", "Seamless", "Its stripes meet those of its neighbours.";
        Seamed = "seamed", "Seamed", "The same stripes, cut one column short.";
    }
}

choices! {
    Modulo {
        Floored = "floored", "mod", "From 0 to M − 1, whatever the sign.";
        Truncated = "truncated", "C's %", "The remainder has the sign of what was divided.";
    }
}

/// Stands for whatever lies outside the tile in memory.
pub const GARBAGE: Color = Color::new(1.0, 0.0, 1.0);

impl Modulo {
    pub fn of(self, offset: IVec2, size: IVec2) -> IVec2 {
        if self == Modulo::Floored { offset.rem_euclid(size) } else { offset % size }
    }
}

impl Tile {
    pub fn image(self) -> Image {
        Image::from_fn(IVec2::new(if self == Tile::Seamless { 6 } else { 5 }, 6), |at| {
            Rgba::hex(if at == IVec2::ZERO {
                0xe8762c
            } else {
                [0x2b55c7, 0x2b55c7, 0x9db8ff, 0xe9effc, 0xe9effc, 0x9db8ff][(at.x + at.y) as usize % 6]
            })
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Tiling {
    /// The pixel that gets the tile's first cell.
    pub origin: IVec2,
    pub modulo: Modulo,
    /// Whether its look-up is stepped through.
    pub has_steps: bool,
}

impl Tiling {
    pub fn color(self, tile: &Texture, pixel: IVec2, t: &mut impl Tracer) -> ControlFlow<(), Color> {
        let (size, offset) = (tile.size(), pixel - self.origin);
        step!(t, "(i, j) = the pixel − the anchor", pixel, anchor = self.origin.as_vec2(), offset = offset.as_vec2()
            => "From the anchor at {anchor}, pixel {pixel} is at (i, j) = {offset}.");

        let cell = self.modulo.of(offset, size);
        let is_inside = Rect::of_size(size).contains(cell);
        step!(t, "cell = (i mod M, j mod N)", size = size.as_vec2(), cell = cell.as_vec2()
            => if is_inside { "The tile's size is {size}, so that is its cell {cell}." }
               else { "The tile's size is {size}. C's % keeps the minus sign, and gives {cell}, which is outside the tile." });
        let color = if is_inside { tile.levels[0][cell.with_y(size.y - 1 - cell.y)].color() } else { GARBAGE };
        step!(t, "colour = tile[cell]", color = Rgba::from_color(color) => if is_inside {
            "The tile has {color} there."
        } else {
            "The tile has no such cell. A program would read the wrong memory, or crash. Magenta marks that."
        });
        ControlFlow::Continue(color)
    }
}

pub static LISTING: Listing = Listing { path: "render/flat/pattern.rs", source: include_str!("pattern.rs") };
