//! How the library makes what it is asked for: built-in images, textures that are worked out, and meshes.

use super::{FARTHEST, Library, Model, Role};
use crate::choice::{Switch, choices};
use crate::geometry::Mesh;
use crate::geometry::displace::displace;
use crate::geometry::normals::Smoothing;
use crate::geometry::transform::Placement;
use crate::image::Image;
use crate::scene::exhibits::{self, Moves};
use crate::scene::pitfalls::{self, Pitfall};
use crate::scene::workshop::{self, Pose};
use crate::scene::{Solid, graph, notched_cube, props};
use crate::texture::height::{self, HeightField, Reading, Terrain};
use crate::texture::inks::{self, Ramp};
use crate::texture::{Mapper, Pattern, Procedure, Texture, cube_map, landscape, sphere_map, volume};
use crate::trace::Work;
use glam::{DMat4, DVec4, Vec3};
use serde::{Deserialize, Serialize};

pub const LANDSCAPE: &str = "landscape";
pub const STROKES: &str = "strokes";

/// The picture of the model of that name. It takes a renderer, so the library keeps it but cannot make it.
pub const STREET: &str = "street";

const SPHERE_MAP_SIDE: i32 = 512;
const CUBE_MAP_SIDE: i32 = 224;

pub fn built_in_image(name: &str) -> Option<Image> {
    match name {
        LANDSCAPE => Some(sphere_map::bake(SPHERE_MAP_SIDE, landscape)),
        STROKES => Some(inks::hatching()),
        _ => (Pattern::named(name).map(Pattern::image))
            .or_else(|| Terrain::named(name).map(Terrain::image))
            .or_else(|| Ramp::named(name).map(Ramp::image)),
    }
}

pub fn is_built_in_image(name: &str) -> bool {
    let choices = [Pattern::CHOICES, Terrain::CHOICES, Ramp::CHOICES];
    [LANDSCAPE, STROKES, STREET].contains(&name) || choices.into_iter().flatten().any(|choice| choice.name == name)
}

/// A texture that is worked out from another, or from a program.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Bake {
    /// From the height map of this name.
    NormalMap(String),
    /// From the sphere map of this name.
    CubeMap(String),
    /// The texture of this name, with each colour multiplied by its alpha.
    Premultiplied(String),
    Veneer(Procedure),
    /// With this many voxels a side.
    Volume(Procedure, i32),
}

impl Bake {
    pub fn source(&self) -> Option<&str> {
        match self {
            Bake::NormalMap(name) | Bake::CubeMap(name) | Bake::Premultiplied(name) => Some(name),
            Bake::Veneer(_) | Bake::Volume(..) => None,
        }
    }

    pub fn make(&self, library: &mut Library) -> Option<Texture> {
        Some(match self {
            Bake::NormalMap(name) => height::normal_map(&*library.image(name)?),
            Bake::CubeMap(name) if name == LANDSCAPE => cube_map::bake(CUBE_MAP_SIDE, landscape),
            Bake::CubeMap(name) => {
                let map = library.image(name)?;
                let read = |r| sphere_map::read(&map, r, &mut Work::default()).continue_value().unwrap_or_default();
                cube_map::bake((map.size().max_element() / 2).clamp(16, 512), read)
            }
            Bake::Premultiplied(name) => library.image(name)?.premultiplied(),
            Bake::Veneer(procedure) => volume::veneer(*procedure),
            Bake::Volume(procedure, side) => volume::bake(*procedure, *side),
        })
    }
}

/// How a model is made into the mesh that is drawn.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shaping {
    pub model: String,
    pub form: Form,
    pub up: Upright,
    pub fit: bool,
    pub mapper: Mapper,
    pub placement: Placement,
    pub smoothing: Option<Smoothing>,
    pub displacement: Option<Displacement>,
    pub has_ground: bool,
}

choices! {
    Upright {
        Y = "y", "Y", "As in glTF, and in most OBJ files.";
        Z = "z", "Z", "As in Blender, CAD programs and most scans.";
    }
}

/// (x, y, z) becomes (x, z, −y).
const Z_TO_Y: DMat4 = DMat4::from_cols(DVec4::X, DVec4::NEG_Z, DVec4::Y, DVec4::W);

/// What only some built-in models can be told.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Form {
    AsItIs,
    Moved(Moves),
    /// The cube, with the inner corner of a piece that is cut out, and whether the cut is left bare.
    Notched(Vec3, bool),
    /// Into this many segments.
    Cut(u32),
    Posed(Pose),
    Shard([Vec3; 3]),
    /// In the model's place, with whether it is cured, and the quad's turn.
    Pitfall(Pitfall, bool, f32),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Displacement {
    pub height_map: String,
    pub reading: Reading,
    pub depth: f32,
    pub tiles: f32,
    pub tolerance: f32,
}

impl Model {
    /// Its file's coordinates are beyond what may be typed, and would overflow on their way to the screen.
    pub fn is_vast(&self) -> bool {
        self.to_file.to_cols_array().iter().any(|number| number.abs() > FARTHEST.into())
    }
}

impl Shaping {
    pub fn sources(&self) -> Vec<(Role, &str)> {
        let heights = self.displacement.iter().map(|it| (Role::Texture, it.height_map.as_str()));
        [(Role::Model, self.model.as_str())].into_iter().chain(heights).collect()
    }

    pub fn make(&self, library: &mut Library) -> Option<Mesh> {
        let solid = Solid::named(&self.model);
        let fit = self.fit || (self.form == Form::AsItIs && library.model(&self.model)?.is_vast());
        let mut mesh = match self.form {
            Form::AsItIs => library.model(&self.model)?.shape(fit),
            Form::Moved(moves) => exhibits::mesh(&exhibits::parts(solid?), &moves),
            Form::Notched(corner, is_bare) => notched_cube(corner, is_bare),
            Form::Cut(segments) => solid?.cut(segments)?,
            Form::Posed(pose) => graph::mesh(&workshop::graph(&pose).visits()),
            Form::Shard(corners) => props::shard(corners),
            Form::Pitfall(pitfall, is_cured, turn) => pitfalls::mesh(pitfall, is_cured, turn),
        };
        if self.up == Upright::Z {
            mesh = mesh.transformed(Z_TO_Y);
        }
        if fit {
            mesh.fit_to_unit_sphere();
        }
        mesh = self.placement.apply(self.mapper.apply(mesh));
        if let Some(smoothing) = self.smoothing {
            mesh = smoothing.apply(mesh);
        }
        if let Some(Displacement { height_map, reading, depth, tiles, tolerance }) = &self.displacement {
            let field = library.height_field(height_map, *reading)?;
            mesh.vertices.iter_mut().for_each(|vertex| vertex.uv *= *tiles);
            mesh = displace(mesh, &|at| field.at(at, &mut Work::default()), *depth, *tolerance);
            mesh.vertices.iter_mut().for_each(|vertex| vertex.uv /= *tiles);
        }
        Some(if self.has_ground { props::grounded(mesh) } else { mesh })
    }
}

impl Library {
    pub fn height_field(&mut self, name: &str, reading: Reading) -> Option<HeightField> {
        let formula = Terrain::named(name).filter(|_| reading == Reading::Analytic);
        Some(HeightField { table: self.image(name)?, formula, interpolates: reading != Reading::Table })
    }
}
