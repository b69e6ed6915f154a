//! From the state's keys to the typed options of the algorithms, and to the scene that the 3D lessons share.

use super::{effects, lights, materials};
use crate::choice::Switch;
use crate::geometry::hull;
use crate::geometry::normals::{Normals, Smoothing};
use crate::geometry::transform::{Factor, Placement};
use crate::image::Rect;
use crate::import::{Displacement, Form, Library, Paint, Shaping, Upright};
use crate::raster::Rasterizer;
use crate::raster::interpolate::{Interpolation, Interpolator};
use crate::render::{Drawing, Options};
use crate::scene::effects::{Bump, Drives, Effects, Outlining};
use crate::scene::exhibits::{self, Moves};
use crate::scene::pitfalls::Pitfall;
use crate::scene::workshop::Pose;
use crate::scene::{Camera, Scene, Solid};
use crate::shade::Shader;
use crate::state::Settings;
use crate::texture::{Mapper, Sampler};
use crate::visibility::peel::Blend;
use crate::visibility::{DepthBits, DrawOrder, Visibility};
use glam::Vec3;

pub fn options(s: &Settings, drawing: Drawing) -> Options {
    let drawing = match drawing {
        Drawing::Surfaces if s.scan_converts() => Drawing::Quad,
        Drawing::Surfaces if s.blend == Blend::Peel => Drawing::Peeling(s.layers),
        drawing => drawing,
    };
    let interpolation = if s.suffers(Pitfall::Perspective) { Interpolation::Affine } else { s.interp };
    Options {
        drawing,
        cull: s.cull,
        clip: s.clip,
        aa: s.aa,
        rasterizer: Rasterizer { method: s.raster, ties: s.ties, tile_size: s.tile_size, frame: Rect::of_size(s.size) },
        visibility: Visibility {
            hsr: s.method(),
            bits: if s.blend == Blend::Peel { DepthBits::Float } else { s.depth_bits },
            order: match (s.blend, s.map, s.draw_order) {
                (Blend::Peel, ..) => DrawOrder::Model,
                (Blend::Off, Drives::Kt, DrawOrder::Model) => DrawOrder::FarFirst, // What shows through must be there first.
                (.., order) => order,
            },
            splitter: s.splitter,
            bsp_steps: s.bsp_steps,
        },
        shader: Shader {
            interpolator: Interpolator { method: interpolation, subdivisions: s.subdivisions },
            sampler: Sampler { filter: s.filter, wrap: s.wrap },
            shading: s.shading,
            normals: s.normal_interp,
            reach: 1.0 / f32::from(s.aa.fineness()),
        },
        shown: s.buffer,
    }
}

pub fn camera(s: &Settings) -> Camera {
    Camera { eye: s.eye, target: s.target, up: s.up, fov: s.fov, near: s.near, far: s.far, projection: s.projection }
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
    Shaping {
        model: s.model.clone(),
        form: form(s),
        up: if s.pitfall == Pitfall::None { s.model_up } else { Upright::Y },
        fit: s.fit && s.pitfall == Pitfall::None,
        mapper: mapper(s),
        placement: placement(s),
        smoothing: smoothing(s),
        displacement,
        has_ground: s.ground,
    }
}

fn form(s: &Settings) -> Form {
    match (Solid::named(&s.model), s.cut) {
        _ if s.pitfall != Pitfall::None => Form::Pitfall(s.pitfall, s.cure, s.turn),
        (Some(Solid::Cube), Some(corner)) => Form::Notched(corner, effects::is_veneered(s)),
        (Some(Solid::Workshop), _) => Form::Posed(pose(s)),
        (Some(Solid::Shard), _) => Form::Shard([s.c0, s.c1, s.c2]),
        (Some(solid), _) if solid.is_cut_to_order() => Form::Cut(s.tessellation),
        (Some(solid), _) if !exhibits::parts(solid).is_empty() => Form::Moved(moves(s)),
        _ => Form::AsItIs,
    }
}

pub fn pose(s: &Settings) -> Pose {
    let Settings { chest_at, vase_at, chest_turn, swivel, shoulder, elbow, wrist, .. } = *s;
    Pose { chest_at, vase_at, chest_turn, swivel, shoulder, elbow, wrist }
}

pub fn smoothing(s: &Settings) -> Option<Smoothing> {
    (s.normals != Normals::Model).then_some(Smoothing { weights: s.normals, crease: s.crease })
}

pub fn placement(s: &Settings) -> Placement {
    let rotations = [(Vec3::X, s.rotate_x), (Vec3::Y, s.rotate_y), (Vec3::Z, s.rotate_z), (s.axis, s.angle)];
    let others = [Factor::Translate(s.translate), Factor::Scale(Vec3::new(s.scale_x, s.scale_y, s.scale_z))];
    let rotations = rotations.map(|(axis, degrees)| Factor::Rotate(axis, degrees));
    Placement { factors: Placement::factors(s.product, s.turns, others, rotations), skews_normals: !s.normal_matrix }
}

/// The state's model, alone.
pub fn model(s: &Settings, library: &mut Library) -> Scene {
    let (mesh, texture) = (library.mesh(shaping(s)).unwrap_or_default(), effects::texture(s, library));
    let mut scene = Scene { mesh, texture, ..empty(s) };
    materials::dress(&mut scene, s, library);
    scene.effects = effects::effects(s, &scene, library);
    if s.outline == Outlining::Hull {
        scene.mesh = hull::outlined(&scene.mesh, &scene.view, s.outline_width).into();
    }
    scene
}

/// With its mesh as it was before it was placed, too.
pub fn model_and_original(s: &Settings, library: &mut Library) -> Scene {
    let unplaced = library.mesh(Shaping { placement: Placement::default(), has_ground: false, ..shaping(s) });
    Scene { unplaced, ..model(s, library) }
}

pub fn empty(s: &Settings) -> Scene {
    Scene {
        mesh: Default::default(),
        unplaced: None,
        tree: None,
        texture: None,
        material: materials::material(s, &Paint::PLAIN),
        own: Default::default(),
        effects: Effects::NONE,
        lights: lights::lights(s),
        view: camera(s).view(s.size),
        background: s.background,
    }
}
