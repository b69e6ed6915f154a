//! The built-in textures. Each tiles without a seam.

use super::lettering;
use super::noise::{fractal, hash, smoothstep};
use crate::choice::choices;
use crate::image::{Color, Image, Rgba};
use glam::{IVec2, Vec2, Vec3};

choices! {
    Pattern {
        Checker = "checker", "Checker", "8×8 squares, in 256×256 texels.";
        Grid = "grid", "UV grid", "8×8 labelled cells, A1 at (0, 0), in 512×512 texels.";
        Bricks = "bricks", "Bricks", "A brick wall, in 512×512 texels.";
        Mosaic = "mosaic", "Mosaic", "8×8 squares, two of them coloured, in only 64×64 texels.";
        Continents = "continents", "Continents", "A made-up world, in 512×256 texels. Its pale seas have an alpha of 0.";
    }
}

impl Pattern {
    pub fn image(self) -> Image {
        let (size, texel): (IVec2, fn(IVec2) -> Rgba) = match self {
            Pattern::Checker => (IVec2::splat(256), |texel| Rgba::from_color(checker(texel))),
            Pattern::Grid => (IVec2::splat(512), |texel| Rgba::from_color(grid(texel))),
            Pattern::Bricks => (IVec2::splat(512), |texel| Rgba::from_color(bricks(texel))),
            Pattern::Mosaic => (IVec2::splat(64), mosaic),
            Pattern::Continents => (IVec2::new(512, 256), continents),
        };
        Image::from_fn(size, |pixel| texel(pixel.with_y(size.y - 1 - pixel.y)))
    }
}

fn hex(rrggbb: u32) -> Color {
    Rgba::hex(rrggbb).color()
}

fn checker(texel: IVec2) -> Color {
    hex(if (texel / 32).element_sum() % 2 == 0 { 0x24407a } else { 0xf4efe4 })
}

fn mosaic(texel: IVec2) -> Rgba {
    match (texel / 8).to_array() {
        [1, 1] => Rgba::hex(0xd8382e),
        [5, 5] => Rgba::hex(0x1fa37f),
        _ => Rgba::from_color(checker(texel * 4)),
    }
}

/// Noise over a sphere, so that it fits one. The poles are sea.
fn continents(texel: IVec2) -> Rgba {
    let angles = (texel.as_vec2() + 0.5) * (std::f32::consts::PI / 256.0);
    let ((x, z), (radius, y)) = (libm::sincosf(angles.x), libm::sincosf(angles.y));
    let height = fractal(Vec3::new(x * radius, y, z * radius) * 1.7 + 4.2, 4) - 0.5 * smoothstep(0.85, 1.0, y.abs());
    let land = smoothstep(-0.01, 0.01, height);
    let soil = hex(0x15521f).lerp(hex(0x6e2a0c), smoothstep(0.1, 0.45, height));
    let [r, g, b] = Rgba::from_color(hex(0xcfe8ff).lerp(soil, land)).rgb();
    Rgba([r, g, b, (land * 255.0).round() as u8])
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
    (hash(point.extend(0)) >> 8) as f32 / (1 << 24) as f32
}

/// Random values `spacing` texels apart, blended between. It repeats after 512 texels.
fn noise(texel: IVec2, spacing: i32) -> f32 {
    let d = (texel % spacing).as_vec2() / spacing as f32;
    let at = |i, j| random((texel / spacing + IVec2::new(i, j)) % (512 / spacing));
    let row = |j| at(0, j) * (1.0 - d.x) + at(1, j) * d.x;
    row(0) * (1.0 - d.y) + row(1) * d.y
}
