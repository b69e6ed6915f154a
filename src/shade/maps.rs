//! Material maps (Cook, 1984): a texture is only a number at each point, and can drive any part of the lighting.

use super::lighting::Reflection;
use crate::image::{Color, Rgba, luminance};
use crate::scene::effects::Drives;
use crate::scene::{Look, Scene};
use crate::trace::{Listing, Tracer, step};
use glam::Vec4;
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug)]
pub struct Lit {
    /// C in the lighting equation.
    pub surface: Color,
    /// Emission, ambient, diffuse and specular. The last includes what is mirrored.
    pub terms: [Color; 4],
    pub color: Color,
    /// How much of what is behind shows through.
    pub kt: f32,
}

pub fn shininess(scene: &Scene, look: Look, texel: Vec4) -> f32 {
    let n = look.material.shininess;
    if scene.effects.drives == Drives::Shininess { libm::powf(n.max(1.0), luminance(texel.truncate())) } else { n }
}

/// `tint` is the vertices' colour and α. `reflection` has the lights' colours in it. With none, the surface is
/// unlit and shows C.
#[inline(always)]
pub fn light(
    scene: &Scene,
    look: Look,
    texel: Vec4,
    tint: Vec4,
    reflection: Option<Reflection>,
    mirrored: Color,
    t: &mut impl Tracer,
) -> ControlFlow<(), Lit> {
    let (drives, gamma, m) = (scene.effects.drives, scene.effects.gamma, look.material);
    let rgb = |color| Rgba::from_color(gamma.encode(color));
    // Where alpha matters, texels hold α·T, so that no filter lets the colour of a clear one show.
    let alpha = if scene.effects.kt.is_some() || drives == Drives::Decal { texel.w } else { 1.0 };
    let stored = if alpha < 1.0 && m.cutoff.is_none() { texel.truncate() / alpha.max(1e-3) } else { texel.truncate() };
    let texture = gamma.decode(stored);
    let if_it_drives = |this: Drives| if drives == this { texture } else { Color::ONE };
    step!(t, "T = the texture here", texture = rgb(texture), alpha = texel.w => if look.texture.is_none() && scene.effects.carving.is_none() { "There is no texture, so T is white." }
           else if drives == Drives::Decal { "The decal here has α = {alpha}, and T = {texture}." } else {
        "The texture here is T = {texture}."
    });

    let surface = if_it_drives(Drives::Color) * gamma.decode(tint.truncate()) * gamma.decode(m.color);
    step!(t, "C = the material's colour [· T]", surface = rgb(surface) => "The surface colour is C = {surface}.");

    let (mut terms, mut color) = ([Color::ZERO; 4], surface);
    if let Some(reflection) = reflection {
        let ambient = surface * m.ka * if_it_drives(Drives::Ka);
        step!(t, "ambient = C · ka [· T]", ambient = rgb(ambient) => "The ambient term is {ambient}.");
        let diffuse = surface * (m.kd * reflection.diffuse) * if_it_drives(Drives::Kd);
        step!(t, "diffuse = C · kd · Σ L (N·ℓ) [· T]", light = reflection.diffuse, diffuse = rgb(diffuse)
            => "The light that arrives, times N·ℓ, is {light}. The diffuse term is {diffuse}.");
        let ks = if drives == Drives::Ks { m.ks * luminance(stored) } else { m.ks };
        let specular = ks * (reflection.specular + gamma.decode(mirrored));
        step!(t, "specular = ks · Σ L (R·V)ⁿ [· T, or n = nᵀ]", n = shininess(scene, look, texel), specular = rgb(specular)
            => "With the exponent {n}, the specular term is {specular}.");
        terms = [m.ke * m.glow, ambient, diffuse, specular];
        color = terms.iter().sum();
        step!(t, "I = ke + ambient + diffuse + specular", lit = rgb(color) => "Together they make I = {lit}.");
    }

    let opacity = if scene.effects.kt.is_some() && drives != Drives::Decal { alpha * tint.w } else { 1.0 };
    let opacity = m.cutoff.map_or(opacity, |cutoff| f32::from(opacity >= cutoff));
    let mut kt = 1.0 - (1.0 - scene.kt(m)) * opacity;
    match drives {
        Drives::Modulate => {
            color *= texture;
            step!(t, "modulate: I = I · T", result = rgb(color)
                => "All of it is multiplied by T, which gives {result}.");
        }
        Drives::Decal => {
            color = color.lerp(texture, alpha);
            step!(t, "decal: I = (1 − α) · I + α · T", result = rgb(color) => "With α = {alpha}, that gives {result}.");
        }
        Drives::Kt => {
            kt = 1.0 - (1.0 - kt) * (1.0 - luminance(stored));
            step!(t, "kt: I = (1 − T) · I + T · what is behind", kt => "A share kt = {kt} comes from behind instead.");
        }
        _ => {}
    }
    ControlFlow::Continue(Lit { surface, terms, color, kt })
}

pub static LISTING: Listing = Listing { path: "shade/maps.rs", source: include_str!("maps.rs") };
