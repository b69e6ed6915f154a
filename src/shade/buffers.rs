//! False colours: ways to show what a renderer knows about a pixel, other than its colour.

use super::Shaded;
use crate::choice::choices;
use crate::image::{Color, Rgba, luminance};
use crate::scene::Scene;
use glam::Vec2;

choices! {
    Shown {
        Color = "color", "Colour", "The picture.";
        Depth = "depth", "Depth", "Distance along the view axis: white at the model's nearest, dark at its farthest.";
        Id = "id", "Triangle", "A colour for each triangle: the low 24 bits of (index + 1) · 0x9E3779.";
        Normal = "normal", "Normal", "The world-space normal, as ½N + ½.";
        Uv = "uv", "UV", "The fractions of u in red and of v in green.";
        Mip = "mip", "Mip level", "The level that fits the pixel: 0 blue, 1 cyan, 2 green, 3 yellow, 4 red, 5 pink.";
        Overdraw = "overdraw", "Overdraw", "Each write adds rgb(90, 40, 16), so brighter pixels were drawn more often.";
    }
}

pub const OVERDRAW: Rgba = Rgba([90, 40, 16, 255]);

/// For mip levels 0 to 5, and all beyond.
pub const LEVELS: [u32; 7] = [0x2b50c8, 0x22b8cf, 0x40b84f, 0xf2d43d, 0xe5483a, 0xf08fd0, 0xffffff];

impl Shown {
    pub fn background(self, scene: &Scene) -> Rgba {
        if self == Shown::Color { scene.background } else { Rgba::BLACK }
    }

    /// What a fragment of `triangle` makes of a pixel that was `before`.
    pub fn color(self, shaded: &Shaded, triangle: usize, before: Rgba, scene: &Scene, depths: Vec2) -> Rgba {
        Rgba::from_color(match self {
            Shown::Color => return shaded.color,
            Shown::Id => return Rgba::hex((triangle as u32 + 1).wrapping_mul(0x9e3779)),
            Shown::Depth => {
                Color::splat(1.0 - 0.85 * ((shaded.distance - depths.x) / (depths.y - depths.x)).clamp(0.0, 1.0))
            }
            Shown::Normal => shaded.normal * 0.5 + 0.5,
            Shown::Uv => shaded.footprint.uv.fract_gl().extend(0.0),
            Shown::Mip => {
                let level = scene.texture.as_ref().map_or(0.0, |texture| shaded.footprint.level(texture));
                let of_level = |level: usize| Rgba::hex(LEVELS[level.min(LEVELS.len() - 1)]).color();
                of_level(level as usize).lerp(of_level(level as usize + 1), level.fract())
            }
            Shown::Overdraw => before.color() + OVERDRAW.color(),
        })
    }
}

/// The distances that the depth view spreads its greys over: the model's, from the eye at the nearest.
pub fn depth_range(scene: &Scene) -> Vec2 {
    let depths =
        scene.mesh.vertices.iter().map(|vertex| scene.view.distance(vertex.position.as_dvec3()).max(0.0) as f32);
    let (near, far) = depths.fold((f32::INFINITY, 0.0f32), |(near, far), w| (near.min(w), far.max(w)));
    Vec2::new(near, far.max(near * 1.01)) // A surface that faces the eye has one depth, and is white.
}

/// The material's colour, unless it would be lost in the background.
pub fn wire_color(scene: &Scene) -> Color {
    let background = luminance(scene.background.color());
    match scene.material.color {
        color if (luminance(color) - background).abs() > 0.2 => color,
        _ => Color::splat(if background > 0.5 { 0.1 } else { 0.9 }),
    }
}

/// A pixel of a wireframe, `distance` pixels from the nearest edge. Each triangle draws its half of a line.
pub fn wire(scene: &Scene, distance: f32) -> Color {
    scene.background.color().lerp(wire_color(scene), (1.0 - distance).clamp(0.0, 1.0))
}
