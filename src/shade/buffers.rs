//! False colours: ways to show what a renderer knows about a pixel, other than its colour.

use super::environment::Backdrop;
use super::{Shaded, Surface};
use crate::choice::choices;
use crate::image::{Color, Rgba, luminance};
use crate::scene::Scene;
use crate::texture::Axes;
use glam::{Vec2, Vec3};

choices! {
    Shown {
        Color = "color", "Colour", "The picture.";
        Depth = "depth", "Depth", "Distance along the view axis: white at the model's nearest, dark at its farthest.";
        Id = "id", "Triangle", "A colour for each triangle: the low 24 bits of (index + 1) · 0x9E3779.";
        Normal = "normal", "Normal", "The world-space normal, as ½N + ½.";
        Uv = "uv", "UV", "The fractions of u in red and of v in green.";
        Mip = "mip", "Mip level", "The level that fits the pixel: 0 blue, 1 cyan, 2 green, 3 yellow, 4 red, 5 pink.";
        Distortion = "distortion", "Distortion", "How much longer than wide a texel is on the surface: 1 white, 2 orange, 4 or more red.";
        Overdraw = "overdraw", "Overdraw", "Each write adds rgb(90, 40, 16), so brighter pixels were drawn more often.";
        Level = "level", "Nearest level", "The one level that mip-nearest and mip-bilinear read, in the colours of mip.";
    }
}

pub const OVERDRAW: Rgba = Rgba([90, 40, 16, 255]);

/// For mip levels 0 to 5, and all beyond.
pub const LEVELS: [u32; 7] = [0x2b50c8, 0x22b8cf, 0x40b84f, 0xf2d43d, 0xe5483a, 0xf08fd0, 0xffffff];

/// For a stretch of 1, 2 and 4.
pub const DISTORTIONS: [u32; 3] = [0xf4f4f0, 0xf5a623, 0xc2183c];

impl Shown {
    pub fn background(self, scene: &Scene) -> Rgba {
        if self == Shown::Color { scene.background } else { Rgba::BLACK }
    }

    /// The surroundings, if they are to be drawn in the background's place.
    pub fn backdrop(self, scene: &Scene) -> Option<Backdrop<'_>> {
        Backdrop::of(scene).filter(|_| self == Shown::Color)
    }

    /// What a fragment makes of a pixel that was `before`.
    pub fn color(self, shaded: &Shaded, on: &Surface, before: Rgba, scene: &Scene, depths: Vec2) -> Rgba {
        Rgba::from_color(match self {
            Shown::Distortion => distortion_color(stretch(on.tangents())),
            Shown::Color => return over((shaded.color, shaded.lit.kt), before, scene),
            Shown::Id => return Rgba::hex((on.screen.id as u32 + 1).wrapping_mul(0x9e3779)),
            Shown::Depth => {
                Color::splat(1.0 - 0.85 * ((shaded.distance - depths.x) / (depths.y - depths.x)).clamp(0.0, 1.0))
            }
            Shown::Normal => shaded.normal * 0.5 + 0.5,
            Shown::Uv => shaded.footprint.uv.fract_gl().extend(0.0),
            Shown::Mip | Shown::Level => {
                let level = scene.look(on.material).texture.map_or(0.0, |texture| shaded.footprint.level(texture));
                let level = if self == Shown::Level { (level + 0.5).ceil() - 1.0 } else { level };
                let of_level = |level: usize| Rgba::hex(LEVELS[level.min(LEVELS.len() - 1)]).color();
                of_level(level as usize).lerp(of_level(level as usize + 1), level.fract())
            }
            Shown::Overdraw => before.color() + OVERDRAW.color(),
        })
    }
}

/// A colour with its kt, blended over another.
#[inline(always)]
pub fn over((color, kt): (Rgba, f32), behind: Rgba, scene: &Scene) -> Rgba {
    let gamma = scene.effects.gamma;
    if kt > 0.0 {
        Rgba::from_color(gamma.encode(gamma.decode(color.color()).lerp(gamma.decode(behind.color()), kt)))
    } else {
        color
    }
}

/// How much longer than wide a circle in the texture is on the surface. It is infinite if the texture is a smear.
pub fn stretch([p_u, p_v]: [Vec3; 2]) -> f32 {
    let (along, length) = p_u.normalize_and_length();
    let axes = Axes::of([Vec2::X, Vec2::new(p_v.dot(along), p_v.cross(along).length()) / length]);
    Some(axes.major / axes.minor).filter(|ratio| ratio.is_finite()).unwrap_or(f32::INFINITY)
}

pub fn distortion_color(stretch: f32) -> Color {
    let ([none, twice, worst], doublings) = (DISTORTIONS.map(|hex| Rgba::hex(hex).color()), libm::log2f(stretch));
    none.lerp(twice, doublings.clamp(0.0, 1.0)).lerp(worst, (doublings - 1.0).clamp(0.0, 1.0))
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
