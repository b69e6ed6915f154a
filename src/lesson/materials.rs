//! From the state's keys, and what a model says of its own materials, to those of the scene. A key that is set wins.

use super::effects;
use crate::image::Color;
use crate::import::{Library, OWN_TEXTURE, Paint};
use crate::scene::effects::Drives;
use crate::scene::pitfalls::Pitfall;
use crate::scene::{Material, Scene};
use crate::state::Settings;
use crate::texture::Substance;
use crate::visibility::peel::Blend;

pub fn material(s: &Settings, paint: &Paint) -> Material {
    let (unset, own_ke) = (Material::DEFAULT, paint.emission.max_element());
    s.finish.applied_to(Material {
        color: s.color.color() * paint.color,
        ke: s.ke.unwrap_or(own_ke),
        glow: if s.ke.is_none() && own_ke > 0.0 { paint.emission / own_ke } else { Color::ONE },
        ka: s.ka.unwrap_or(unset.ka),
        kd: s.kd.unwrap_or(unset.kd),
        ks: s.ks.or(paint.ks).unwrap_or(unset.ks),
        shininess: s.shininess.or(paint.shininess).unwrap_or(unset.shininess),
        kt: None,
        cutoff: None,
        is_two_sided: paint.is_two_sided,
    })
}

/// Gives the scene the materials of its model, if that has any.
pub fn dress(scene: &mut Scene, s: &Settings, library: &mut Library) {
    let Some(own) = library.materials(&s.model).filter(|own| own.paints.len() > 1 && s.pitfall == Pitfall::None) else {
        return;
    };
    let shows_own = s.texture == OWN_TEXTURE && s.material == Substance::None;
    let texture = |paint: &Paint| {
        let texture = &own.textures[paint.texture?];
        Some(if effects::reads_alpha(s) && texture.has_alpha() {
            texture.kept_premultiplied()
        } else {
            texture.clone()
        })
    };
    if shows_own {
        scene.texture = own.paints.iter().find_map(texture);
    }
    let has_own_kt = s.kt.is_none() && own.paints.iter().any(Paint::is_clear);
    let (wears_own, blends) = (shows_own && !s.projector, s.blend != Blend::Off && s.map != Drives::Decal);
    let look = |paint: &Paint| {
        let cutoff = paint.cutoff.filter(|_| blends && (wears_own || scene.texture.is_none()));
        let texture = match cutoff {
            _ if !wears_own => scene.texture.clone(),
            Some(_) => paint.texture.map(|texture| own.textures[texture].clone()),
            None => texture(paint),
        };
        (Material { kt: has_own_kt.then_some(paint.kt), cutoff, ..material(s, paint) }, texture)
    };
    scene.own = own.paints.iter().map(look).collect();
    scene.material = scene.own[1].0;
}
