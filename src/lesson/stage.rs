//! From the state's keys to the typed options of the algorithms, and to the scene that the 3D lessons share.

use crate::image::Rect;
use crate::import::Library;
use crate::raster::Rasterizer;
use crate::raster::interpolate::Interpolator;
use crate::render::Options;
use crate::scene::{Camera, Material, Scene};
use crate::shade::Shader;
use crate::state::Settings;
use crate::texture::Sampler;

pub fn options(s: &Settings) -> Options {
    Options {
        cull: s.cull,
        rasterizer: Rasterizer { method: s.raster, ties: s.ties, tile_size: s.tile_size, frame: Rect::of_size(s.size) },
        hsr: s.hsr,
        shader: Shader {
            interpolator: Interpolator { method: s.interp, subdivisions: s.subdivisions },
            sampler: Sampler { filter: s.filter, wrap: s.wrap },
            shading: s.shading,
        },
        shown: s.buffer,
    }
}

pub fn camera(s: &Settings) -> Camera {
    Camera { eye: s.eye, target: s.target, up: s.up, fov: s.fov, near: s.near, far: s.far }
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

/// The state's model, alone.
pub fn model(s: &Settings, library: &mut Library) -> Scene {
    Scene {
        mesh: library.mesh(&s.model, s.fit, s.mapping).unwrap_or_default(),
        texture: library.texture(&s.texture, &s.model),
        material: material(s),
        light: s.light_pos.as_dvec3().normalize().as_vec3(),
        view: camera(s).view(s.size),
        background: s.background,
    }
}
