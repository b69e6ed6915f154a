//! Notices of what a user's files hold and the picture does not show, with the key that would show it.

use super::file_name;
use crate::import::{Library, OWN_TEXTURE, Paint, Role};
use crate::scene::effects::Drives;
use crate::shade::{Shading, Shown};
use crate::state::{Group, Settings, State};
use crate::texture::Substance;
use crate::visibility::peel::Blend;

pub fn notice(state: &State, s: &Settings, library: &mut Library) -> Option<String> {
    let (picture, is_file) = (file_name(&s.texture), !Role::Texture.is_built_in(&s.texture));
    if is_file && s.material != Substance::None {
        return Some(format!("The procedural material hides {picture}. To see that, set material=none."));
    }
    if s.blend != Blend::Off || s.buffer != Shown::Color || s.shading == Shading::Wireframe {
        return None;
    }
    let advice = match state.schema.groups.contains(&Group::Transparency) {
        true => "They are solid until you set blend=sorted.",
        false => "They are solid in this lesson. The playground can blend them.",
    };
    let ignores_alpha = s.map != Drives::Decal && s.material == Substance::None;
    if is_file && ignores_alpha && library.image(&s.texture).is_some_and(|it| it.has_alpha()) {
        return Some(format!("{picture} has clear parts, which are often stored as black. {advice}"));
    }
    let own = library.materials(&s.model)?;
    let has_holes = s.texture == OWN_TEXTURE && ignores_alpha && own.textures.iter().any(|it| it.has_alpha());
    let is_clear = has_holes || own.paints.iter().any(Paint::is_clear);
    is_clear.then(|| format!("{} has clear materials. {advice}", file_name(&s.model)))
}
