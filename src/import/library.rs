//! Models and textures by name: files that the host has handed over, and built-ins, made when first asked for.

use super::{Model, obj, picture};
use crate::choice::Switch;
use crate::geometry::Mesh;
use crate::scene::Solid;
use crate::texture::{Mapping, Pattern, Texture};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

/// The two values of `texture` that name no image.
pub const NO_TEXTURE: &str = "none";
pub const OWN_TEXTURE: &str = "model";

/// What a file is used as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Model,
    Texture,
}

impl Role {
    /// By its content, and by its name if that says nothing: a damaged image should be reported as one.
    pub fn of_file(name: &str, bytes: &[u8]) -> Role {
        let endings = [".png", ".jpg", ".jpeg", ".gif", ".webp", ".bmp", ".tga", ".ppm", ".tif", ".tiff", ".svg"];
        let named_as_image = endings.iter().any(|ending| name.to_lowercase().ends_with(ending));
        if picture::is_picture(bytes) || named_as_image { Role::Texture } else { Role::Model }
    }

    /// The key of the state that names such a file.
    pub fn key(self) -> &'static str {
        match self {
            Role::Model => "model",
            Role::Texture => "texture",
        }
    }

    pub fn is_built_in(self, name: &str) -> bool {
        match self {
            Role::Model => Solid::named(name).is_some(),
            Role::Texture => Pattern::named(name).is_some() || [NO_TEXTURE, OWN_TEXTURE].contains(&name),
        }
    }
}

#[derive(Default)]
pub struct Library {
    models: BTreeMap<String, Rc<Model>>,
    textures: BTreeMap<String, Rc<Texture>>,
    /// The latest results of [`Library::mesh`]: enough for both sides of a comparison.
    prepared: VecDeque<((String, bool, Mapping), Rc<Mesh>)>,
}

impl Library {
    /// Reads a file and keeps it under `name`. On an error, which gives the cause, nothing changes.
    pub fn add(&mut self, role: Role, name: &str, bytes: &[u8]) -> Result<(), String> {
        match role {
            Role::Model if picture::is_picture(bytes) => return Err("it is an image, not a model".into()),
            Role::Model => drop(self.models.insert(name.into(), Rc::new(obj::read(bytes)?))),
            Role::Texture => drop(self.textures.insert(name.into(), Rc::new(Texture::new(&picture::read(bytes)?)))),
        }
        self.prepared.clear();
        Ok(())
    }

    /// The names of the files that were added.
    pub fn files(&self, role: Role) -> Vec<&str> {
        let names: Vec<&String> =
            if role == Role::Model { self.models.keys().collect() } else { self.textures.keys().collect() };
        names.into_iter().map(String::as_str).filter(|name| !role.is_built_in(name)).collect()
    }

    pub fn has(&self, role: Role, name: &str) -> bool {
        role.is_built_in(name) || self.files(role).contains(&name)
    }

    pub fn model(&mut self, name: &str) -> Option<Rc<Model>> {
        if let Some(solid) = Solid::named(name) {
            let make = || Rc::new(Model { mesh: solid.mesh(), has_uvs: true, notices: Vec::new() });
            self.models.entry(name.into()).or_insert_with(make);
        }
        self.models.get(name).cloned()
    }

    /// A model's mesh as it is drawn.
    pub fn mesh(&mut self, name: &str, fit: bool, mapping: Mapping) -> Option<Rc<Mesh>> {
        let recipe = (name.to_string(), fit, mapping);
        if let Some((_, mesh)) = self.prepared.iter().find(|(its_recipe, _)| *its_recipe == recipe) {
            return Some(mesh.clone());
        }
        let mut mesh = self.model(name)?.mesh.clone();
        if fit {
            mesh.fit_to_unit_sphere();
        }
        let mesh = Rc::new(mapping.apply(mesh));
        self.prepared.truncate(2);
        self.prepared.push_front((recipe, mesh.clone()));
        Some(mesh)
    }

    /// What `texture=name` puts on `model`.
    pub fn texture(&mut self, name: &str, model: &str) -> Option<Rc<Texture>> {
        let name = if name == OWN_TEXTURE { Solid::named(model)?.pattern().choice().name } else { name };
        if let Some(pattern) = Pattern::named(name) {
            self.textures.entry(name.into()).or_insert_with(|| Rc::new(Texture::new(&pattern.image())));
        }
        self.textures.get(name).cloned()
    }
}
