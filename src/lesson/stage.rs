//! From the state's keys to the typed options of the algorithms, and to the scene that the 3D lessons share.

use super::effects;
use crate::geometry::hull;
use crate::image::Rect;
use crate::import::{Displacement, Library, Shaping};
use crate::raster::Rasterizer;
use crate::raster::interpolate::Interpolator;
use crate::render::{Drawing, Options};
use crate::scene::effects::{Bump, Drives, Effects, Outlining};
use crate::scene::exhibits::Moves;
use crate::scene::{Camera, Material, Scene};
use crate::shade::Shader;
use crate::state::Settings;
use crate::texture::{Mapper, Sampler};
use crate::visibility::{DrawOrder, Visibility};

pub fn options(s: &Settings, drawing: Drawing) -> Options {
    Options {
        drawing,
        cull: s.cull,
        rasterizer: Rasterizer { method: s.raster, ties: s.ties, tile_size: s.tile_size, frame: Rect::of_size(s.size) },
        visibility: Visibility {
            hsr: s.hsr,
            bits: s.depth_bits,
            // What shows through must be there first.
            order: if (s.map, s.draw_order) == (Drives::Kt, DrawOrder::Model) {
                DrawOrder::FarFirst
            } else {
                s.draw_order
            },
            splitter: s.splitter,
            bsp_steps: s.bsp_steps,
        },
        shader: Shader {
            interpolator: Interpolator { method: s.interp, subdivisions: s.subdivisions },
            sampler: Sampler { filter: s.filter, wrap: s.wrap },
            shading: s.shading,
        },
        shown: s.buffer,
    }
}

pub fn camera(s: &Settings) -> Camera {
    Camera { eye: s.eye, target: s.target, up: s.up, fov: s.fov, near: s.near, far: s.far, projection: s.projection }
}

pub fn material(s: &Settings) -> Material {
    let unset = Material::DEFAULT;
    Material {
        color: s.color.color(),
        ke: s.ke.unwrap_or(unset.ke),
        ka: s.ka.unwrap_or(unset.ka),
        kd: s.kd.unwrap_or(unset.kd),
        ks: s.ks.unwrap_or(unset.ks),
        shininess: s.shininess.unwrap_or(unset.shininess),
    }
}

pub fn moves(s: &Settings) -> Moves {
    [s.move_a, s.move_b, s.move_c, s.move_d, s.move_e, s.move_f, s.move_g, s.move_h]
}

pub fn mapper(s: &Settings) -> Mapper {
    Mapper { mapping: s.mapping, cures_seam: s.seam_cure }
}

pub fn shaping(s: &Settings) -> Shaping {
    let displacement = (s.bump == Bump::Displace).then(|| Displacement {
        height_map: s.height_map.clone(),
        reading: s.height,
        depth: s.bump_depth,
        tiles: s.bump_tiles,
        tolerance: s.tolerance,
    });
    let notch = s.cut.filter(|_| s.model == "cube").map(|corner| (corner, effects::is_veneered(s)));
    Shaping { model: s.model.clone(), moves: moves(s), notch, fit: s.fit, mapper: mapper(s), displacement }
}

/// The state's model, alone.
pub fn model(s: &Settings, library: &mut Library) -> Scene {
    let (mesh, texture) = (library.mesh(shaping(s)).unwrap_or_default(), effects::texture(s, library));
    let mut scene = Scene { mesh, texture, ..empty(s) };
    scene.effects = effects::effects(s, &scene, library);
    if s.outline == Outlining::Hull {
        scene.mesh = hull::outlined(&scene.mesh, &scene.view, s.outline_width).into();
    }
    scene
}

pub fn empty(s: &Settings) -> Scene {
    Scene {
        mesh: Default::default(),
        tree: None,
        texture: None,
        material: material(s),
        effects: Effects::NONE,
        light: s.light_pos.as_dvec3().normalize().as_vec3(),
        view: camera(s).view(s.size),
        background: s.background,
    }
}
