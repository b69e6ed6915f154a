//! Stylized shading: the light on a point is not its brightness, but an index into what an artist has drawn.
//!
//! A ramp gives a cartoon's flat tones (Lake and others, 2000). Layers of strokes give hatching (Praun and others, 2001).

use super::lighting::Reflection;
use crate::image::{Color, Rgba};
use crate::scene::Scene;
use crate::scene::effects::{Outlining, Stylize};
use crate::texture::{Filter, Footprint, Sampler, Texture, Wrap};
use crate::trace::{Listing, Tracer, against, step};
use glam::{Vec2, Vec3};
use std::ops::ControlFlow;

pub const INK: Color = Color::new(0.08, 0.08, 0.13);

/// From this N·ℓ on, the paper is left bare.
const BARE_FROM: f32 = 0.85;

pub fn tone(
    style: Stylize,
    inks: &Texture,
    surface: Color,
    light: Reflection,
    footprint: &Footprint,
    t: &mut impl Tracer,
) -> ControlFlow<(), Color> {
    let (index, rgb) = (light.diffuse.max_element(), Rgba::from_color);
    step!(t, "index = max(N·ℓ, 0)", index
        => "The diffuse light on this point is {index}: max(N·ℓ, 0), times the strength of the light that arrives.");

    let color;
    if style == Stylize::Toon {
        let sampler = Sampler { filter: Filter::Nearest, wrap: Wrap::Clamp };
        let tone = sampler.sample(inks, &Footprint::point(Vec2::new(index, 0.5)), t.work()).truncate();
        step!(t, "toon: tone = ramp[index]", tone = rgb(tone) => "At {index}, the ramp has the tone {tone}.");
        color = if light.specular.max_element() > 0.5 { Color::ONE } else { surface * tone };
        step!(t, "  colour = C · tone, or white if (R·V)ⁿ > ½", highlight = against(light.specular.max_element(), 0.5),
            color = rgb(color)
            => "The highlight is {highlight}, so the colour is {color}.");
    } else {
        let sampler = Sampler { filter: Filter::Trilinear, wrap: Wrap::Repeat };
        let strokes = sampler.sample(inks, footprint, t.work());
        let layers = [strokes.z, strokes.y, strokes.x, 1.0]; // From the densest to bare paper.
        let place = (3.0 * index / BARE_FROM).min(3.0);
        let (darker, blend) = ((place as usize).min(2), place - place.floor().min(2.0));
        step!(t, "hatch: find the two layers around index", darker, blend
            => "That is {blend} of the way from layer {darker} to the next lighter one.");
        let paper = layers[darker] * (1.0 - blend) + layers[darker + 1] * blend;
        color = INK.lerp(surface, paper);
        step!(t, "  blend their strokes at (u, v)", uv = footprint.uv, paper, color = rgb(color)
            => "Their strokes leave {paper} of the paper bare here, so the colour is {color}.");
    }
    ControlFlow::Continue(color)
}

#[inline(always)]
pub fn is_outline(
    scene: &Scene,
    position: Vec3,
    normal: Vec3,
    tint: Color,
    t: &mut impl Tracer,
) -> ControlFlow<(), bool> {
    let mut is_outline = false;
    match scene.effects.outlining {
        Outlining::Off => {}
        Outlining::Rim => {
            let n_dot_v = normal.dot((scene.view.eye - position).normalize_or_zero());
            let limit = scene.effects.rim;
            is_outline = n_dot_v.abs() < limit;
            step!(t, "rim: ink if |N·V| is small", n_dot_v = against(n_dot_v, limit.copysign(n_dot_v)),
                limit = against(limit, n_dot_v.abs()), is_outline
                => if is_outline { "N·V = {n_dot_v} is nearer to 0 than {limit}, so this pixel is inked." }
                   else { "N·V = {n_dot_v} is not nearer to 0 than {limit}, so this pixel is not inked." });
        }
        Outlining::Hull => {
            is_outline = tint == Color::ZERO;
            step!(t, "hull: ink if it is a face of the hull", is_outline
                => if is_outline { "This face belongs to the hull, so the pixel is inked." }
                   else { "This face belongs to the model, so the pixel is not inked." });
        }
    }
    ControlFlow::Continue(is_outline)
}

pub static LISTING: Listing = Listing { path: "shade/stylized.rs", source: include_str!("stylized.rs") };
