//! From the state's keys to the scene's effects, and to the names of the textures that they need.

use super::stage;
use crate::image::Color;
use crate::image::Gamma;
use crate::image::Rect;
use crate::import::{Asset, Bake, Library, Name, OWN_TEXTURE, STREET, Shaping};
use crate::render::{Drawing, Fast, Job};
use crate::scene::effects::{Bump, Bumps, Carving, Drives, Effects, Environment, Storage, Stylize, Surroundings};
use crate::scene::light::Light;
use crate::scene::pitfalls::Pitfall;
use crate::scene::shadow_map::{Plan, Shadow, Shadows};
use crate::scene::{Camera, Scene, street};
use crate::shade::Shading;
use crate::shade::Shown;
use crate::state::Settings;
use crate::texture::{Procedure, Substance, Texture};
use crate::trace::pace;
use crate::visibility::peel::Blend;
use glam::IVec2;
use std::rc::Rc;

const PHOTOGRAPH_SIZE: IVec2 = IVec2::new(768, 576);

pub fn procedure(s: &Settings) -> Procedure {
    Procedure { substance: s.material, octaves: s.octaves, frequency: s.frequency, turbulence: s.turbulence }
}

pub fn is_veneered(s: &Settings) -> bool {
    s.material != Substance::None && s.solid == Storage::Veneer
}

pub fn reads_alpha(s: &Settings) -> bool {
    s.map == Drives::Decal || s.blend != Blend::Off
}

/// Whether the picture depends on the model's texture coordinates.
pub fn reads_uvs(s: &Settings) -> bool {
    (Textures::of(s).color.is_some() && !s.projector) || s.bump != Bump::Off || s.stylize == Stylize::Hatch
}

/// Inks and false colours are not light, and are left as they are stored.
pub fn gamma(s: &Settings) -> Gamma {
    let is_light = s.buffer == Shown::Color && s.stylize == Stylize::Off && s.shading != Shading::Wireframe;
    if is_light { s.gamma } else { Gamma::Off }
}

pub fn projector(s: &Settings) -> Camera {
    Camera { eye: s.projector_pos, target: s.projector_target, fov: s.projector_fov, ..street::PHOTOGRAPHER }
}

/// The textures that a state's picture reads.
pub struct Textures {
    /// The image that gives the surface its colour, unless that is a model file's own.
    pub color: Option<Name>,
    heights: Option<Name>,
    normals: Option<Name>,
    volume: Option<Name>,
    surroundings: Option<Name>,
    inks: Option<Name>,
}

impl Textures {
    pub fn of(s: &Settings) -> Textures {
        let is_stored = s.material != Substance::None && s.solid == Storage::Stored;
        Textures {
            color: match s.material {
                Substance::None if s.pitfall != Pitfall::None && s.texture == OWN_TEXTURE => None,
                Substance::None => Name::of_texture(&s.texture, &s.model).map(|name| match name {
                    Name::Source(_, image) if reads_alpha(s) && image != STREET => {
                        Name::Baked(Bake::Premultiplied(image))
                    }
                    name => name,
                }),
                _ => is_veneered(s).then(|| Name::Baked(Bake::Veneer(procedure(s)))),
            },
            heights: (s.bump != Bump::Off).then(|| Name::image(&s.height_map)),
            normals: (s.bump == Bump::NormalMap).then(|| Name::Baked(Bake::NormalMap(s.height_map.clone()))),
            volume: is_stored.then(|| Name::Baked(Bake::Volume(procedure(s), s.voxels))),
            surroundings: match s.environment {
                Environment::Off => None,
                Environment::Sphere => Some(Name::image(&s.sphere_map)),
                Environment::Cube => Some(Name::Baked(Bake::CubeMap(s.sphere_map.clone()))),
            },
            inks: match s.stylize {
                Stylize::Off => None,
                Stylize::Toon => Some(Name::image(&s.ramp)),
                Stylize::Hatch => Some(Name::image(&s.hatching)),
            },
        }
    }

    pub fn names(self) -> impl Iterator<Item = Name> {
        [self.color, self.heights, self.normals, self.volume, self.surroundings, self.inks].into_iter().flatten()
    }
}

pub fn texture(s: &Settings, library: &mut Library) -> Option<Rc<Texture>> {
    let name = Textures::of(s).color?;
    if name == Name::image(STREET) && library.find(&name).is_none() {
        let photograph = Asset::Texture(Rc::new(photograph()));
        if !pace::stopped() {
            library.insert(name.clone(), photograph);
        }
    }
    library.texture(&name)
}

/// For `scene`, which has its mesh and its texture.
pub fn effects(s: &Settings, scene: &Scene, library: &mut Library) -> Effects {
    let names = Textures::of(s);
    let field = names.heights.and_then(|_| library.height_field(&s.height_map, s.height));
    let is_carved = s.material != Substance::None && !is_veneered(s);
    let alone =
        (is_carved && s.ground).then(|| library.mesh(Shaping { has_ground: false, ..stage::shaping(s) })).flatten();
    let mut get = |name: Option<Name>| library.texture(&name?);
    let bumps = field.map(|field| Bumps {
        method: s.bump,
        field,
        normal_map: get(names.normals),
        depth: s.bump_depth,
        tiles: s.bump_tiles,
        steps: s.relief_steps,
        casts_shadows: s.self_shadow,
    });
    let carving = is_carved.then(|| {
        let (min, max) = alone.as_ref().unwrap_or(&scene.mesh).bounds();
        let (centre, half_side) = (min.midpoint(max), (max / 2.0 - min / 2.0).max_element().max(1e-30));
        Carving { procedure: procedure(s), volume: get(names.volume), centre, half_side }
    });
    let slide = scene.texture.as_ref().filter(|_| s.projector).map(|slide| projector(s).view(slide.size()));
    let has_alpha = scene.looks().any(|look| look.texture.is_some_and(|it| it.has_alpha()));
    let is_clear = s.map == Drives::Kt || (s.map != Drives::Decal && has_alpha);
    let (surroundings, inks) = (get(names.surroundings), get(names.inks));
    let shadows = (s.shadow != Shadow::Off).then(|| {
        let lights = scene.lights.all.map(|light| Light { color: Color::ONE, falloff: 0.0, ..light });
        let maps =
            library.shadow_maps(&scene.mesh, Plan { lights, side: s.shadow_side(), is_soft: s.shadow == Shadow::Soft });
        Shadows { method: s.shadow, maps, bias: s.bias, slope_bias: s.slope_bias, width: s.pcf_width }
    });
    Effects {
        shadows,
        kt: (s.blend != Blend::Off).then(|| s.kt.unwrap_or(if is_clear { 0.0 } else { 0.5 })),
        gamma: gamma(s),
        patch: None,
        slide,
        drives: s.map,
        bumps,
        carving,
        surroundings: surroundings.map(|map| Surroundings { kind: s.environment, map, is_backdrop: s.backdrop }),
        style: inks.map(|inks| (s.stylize, inks)),
        outlining: s.outline,
        rim: (0.12 * s.outline_width).min(1.0),
    }
}

/// The detailed street. It is drawn at twice the size, and the next mip level is kept, which has smooth edges.
fn photograph() -> Texture {
    let s =
        Settings { shading: Shading::Flat, ks: Some(0.0), ka: Some(0.5), kd: Some(0.6), ..super::start().settings() };
    let view = street::PHOTOGRAPHER.view(2 * PHOTOGRAPH_SIZE);
    let scene = Scene { mesh: Rc::new(street::mesh(true)), view, background: street::SKY, ..stage::empty(&s) };
    let mut options = stage::options(&s, Drawing::Surfaces);
    options.rasterizer.frame = Rect::of_size(view.size);
    let mut photograph = Texture::new(&Fast::default().draw(&Job::new(scene, options)).0);
    photograph.levels.remove(0);
    photograph
}
