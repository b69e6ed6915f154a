//! The built-in textures. Each tiles without a seam.

use super::lettering;
use crate::choice::choices;
use crate::image::{Color, Image, Rgba};
use glam::{IVec2, Vec2};

choices! {
    Pattern {
        Checker = "checker", "Checker", "8×8 squares, in 256×256 texels.";
        Grid = "grid", "UV grid", "8×8 labelled cells, A1 at (0, 0), in 512×512 texels.";
        Bricks = "bricks", "Bricks", "A brick wall, in 512×512 texels.";
    }
}

impl Pattern {
    pub fn image(self) -> Image {
        let (side, color): (i32, fn(IVec2) -> Color) = match self {
            Pattern::Checker => (256, checker),
            Pattern::Grid => (512, grid),
            Pattern::Bricks => (512, bricks),
        };
        Image::from_fn(IVec2::splat(side), |pixel| Rgba::from_color(color(IVec2::new(pixel.x, side - 1 - pixel.y))))
    }
}

fn hex(rrggbb: u32) -> Color {
    Rgba::hex(rrggbb).color()
}

fn checker(texel: IVec2) -> Color {
    hex(if (texel / 32).element_sum() % 2 == 0 { 0x24407a } else { 0xf4efe4 })
}

/// The hue goes round with u, and every other cell is pale.
fn grid(texel: IVec2) -> Color {
    const HUES: [u32; 8] = [0xe0524a, 0xec8a2f, 0xd9ae1e, 0x5fae4a, 0x1fa79b, 0x2f86d6, 0x6a62d9, 0xc257b4];
    let (cell, inside) = (texel / 64, (texel % 64).as_vec2() + 0.5);
    let hue = hex(HUES[cell.x as usize]);
    let (paper, ink) =
        if cell.element_sum() % 2 == 0 { (hue, Color::ONE) } else { (hue.lerp(Color::ONE, 0.78), hue * 0.55) };

    let (glyph, left) = if inside.x < 32.0 { (b'A' + cell.x as u8, 12.0) } else { (b'1' + cell.y as u8, 36.0) };
    let from_pen = 4.0 * lettering::distance(glyph.into(), (inside - Vec2::new(left, 20.0)) / 4.0);
    let on_border = (inside - 32.0).abs().max_element() > 31.0;
    if on_border { hue * 0.6 } else { paper.lerp(ink, (2.4 - from_pen).clamp(0.0, 1.0)) }
}

fn bricks(texel: IVec2) -> Color {
    const BRICK: IVec2 = IVec2::new(128, 64);
    let shifted = IVec2::new((texel.x + texel.y / BRICK.y % 2 * BRICK.x / 2) % 512, texel.y);
    let (brick, from_centre) = (shifted / BRICK, (shifted % BRICK - BRICK / 2).as_vec2() + 0.5);
    let grain = 0.5 * noise(texel, 32) + 0.3 * noise(texel, 8) + 0.2 * noise(texel, 2);

    let to_sides = BRICK.as_vec2() / 2.0 - from_centre.abs();
    let depth = to_sides.min_element() - 2.0 - 3.0 * noise(texel, 8); // Into the brick, whose outline is worn.
    let towards_light = if to_sides.x < to_sides.y { -from_centre.x.signum() } else { from_centre.y.signum() };
    let bevel = 1.0 + 0.25 * towards_light * (1.0 - depth / 4.0).clamp(0.0, 1.0);

    let clay = hex(0x96392a).lerp(hex(0xd27a4c), random(brick + 1000)) * (0.72 + 0.5 * grain) * bevel;
    let mortar = hex(0xd8d0c0) * (0.8 + 0.25 * noise(texel, 2));
    mortar.lerp(clay, depth.clamp(0.0, 1.0))
}

/// From 0 to 1, and always the same for the same point.
fn random(point: IVec2) -> f32 {
    let mut bits = (point.x as u32).wrapping_mul(0x9e37_79b1) ^ (point.y as u32).wrapping_mul(0x85eb_ca77);
    for _ in 0..2 {
        bits = (bits ^ (bits >> 15)).wrapping_mul(0x2c1b_3c6d);
    }
    (bits >> 8) as f32 / (1 << 24) as f32
}

/// Random values `spacing` texels apart, blended between. It repeats after 512 texels.
fn noise(texel: IVec2, spacing: i32) -> f32 {
    let d = (texel % spacing).as_vec2() / spacing as f32;
    let at = |i, j| random((texel / spacing + IVec2::new(i, j)) % (512 / spacing));
    let row = |j| at(0, j) * (1.0 - d.x) + at(1, j) * d.x;
    row(0) * (1.0 - d.y) + row(1) * d.y
}
