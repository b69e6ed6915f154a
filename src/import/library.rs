//! Models and textures by name: files that the host has handed over, and built-ins, made when first asked for.

use super::recipes::{self, Bake, Shaping};
use super::{Materials, Model};
use crate::choice::Switch;
use crate::geometry::Mesh;
use crate::geometry::partition::Tree;
use crate::scene::Solid;
use crate::scene::shadow_map::{Plan, ShadowMaps};
use crate::texture::Texture;
use crate::trace::pace;
use serde::{Deserialize, Serialize};
use std::mem::discriminant;
use std::rc::Rc;

/// The two values of `texture` that name no image.
pub const NO_TEXTURE: &str = "none";
pub const OWN_TEXTURE: &str = "model";

/// Files that nothing shows any more are kept while they take no more than this together.
const MOST_SPARE_BYTES: usize = 64 << 20;

/// What a file is used as.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Role {
    Model,
    Texture,
}

impl Role {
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
            Role::Texture => recipes::is_built_in_image(name) || [NO_TEXTURE, OWN_TEXTURE].contains(&name),
        }
    }
}

/// What is costly to make, and so is kept, and passed between the page and its workers.
#[derive(Clone, Serialize, Deserialize)]
pub enum Asset {
    Model(Rc<Model>),
    Materials(Rc<Materials>),
    Texture(Rc<Texture>),
    Mesh(Rc<Mesh>),
    Tree(Rc<Tree>),
}

impl Asset {
    /// About what a file's asset takes.
    fn bytes(&self) -> usize {
        let of_texture = |texture: &Rc<Texture>| texture.levels.iter().map(|level| level.bytes().len()).sum::<usize>();
        match self {
            Asset::Texture(texture) => of_texture(texture),
            Asset::Model(model) => {
                let textures: usize = model.materials.textures.iter().map(of_texture).sum();
                size_of_val(&model.mesh.vertices[..]) + size_of_val(&model.mesh.triangles[..]) + textures
            }
            Asset::Materials(_) | Asset::Mesh(_) | Asset::Tree(_) => 0,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Name {
    /// A file, or a built-in.
    Source(Role, String),
    /// Those of a model file, which a worker can be sent without its mesh.
    Materials(String),
    Baked(Bake),
    Mesh(Shaping),
    /// A BSP tree, with the name of its way to choose splitters. The library keeps it, but cannot make it.
    Tree(Shaping, String),
}

impl Name {
    pub fn image(name: &str) -> Name {
        Name::Source(Role::Texture, name.into())
    }

    /// What `texture=name` puts on `model`.
    pub fn of_texture(name: &str, model: &str) -> Option<Name> {
        let name = if name == OWN_TEXTURE { Solid::named(model)?.pattern()?.choice().name } else { name };
        (name != NO_TEXTURE).then(|| Name::image(name))
    }

    /// The files and built-ins that it is made from.
    pub fn sources(&self) -> Vec<Name> {
        match self {
            Name::Source(..) => Vec::new(),
            Name::Materials(model) => vec![Name::Source(Role::Model, model.clone())],
            Name::Baked(bake) => bake.source().map(Name::image).into_iter().collect(),
            Name::Mesh(shaping) | Name::Tree(shaping, _) => {
                shaping.sources().into_iter().map(|(role, name)| Name::Source(role, name.into())).collect()
            }
        }
    }

    /// How many of its kind are kept: enough for both sides of a comparison, and for one to be switched back.
    fn most_kept(&self) -> usize {
        match self {
            Name::Source(..) | Name::Materials(_) => usize::MAX,
            Name::Baked(_) => 7,
            Name::Mesh(_) => 4,
            Name::Tree(..) => 3,
        }
    }
}

#[derive(Default)]
pub struct Library {
    /// From the least to the most recently used.
    assets: Vec<(Name, Asset)>,
    /// The latest two. They are quicker to draw again than to send to a worker.
    shadow_maps: Vec<Rc<ShadowMaps>>,
}

impl Library {
    /// It takes the place of anything of that name, and of all that was made from that.
    pub fn insert(&mut self, name: Name, asset: Asset) {
        self.remove(&name);
        let is_alike = |other: &Name| discriminant(other) == discriminant(&name);
        if self.assets.iter().filter(|(other, _)| is_alike(other)).count() >= name.most_kept() {
            self.assets.extract_if(.., |(other, _)| is_alike(other)).next();
        }
        if let (Name::Source(_, file), Asset::Model(model)) = (&name, &asset) {
            self.assets.push((Name::Materials(file.clone()), Asset::Materials(model.materials.clone())));
        }
        self.assets.push((name, asset));
    }

    fn remove(&mut self, name: &Name) {
        self.assets.retain(|(other, _)| other != name && !other.sources().contains(name));
    }

    /// Lets go of the files that are not needed, with all that was made from them, but for the latest that fit
    /// [`MOST_SPARE_BYTES`]. It says whether any went.
    pub fn release(&mut self, is_needed: impl Fn(&str) -> bool) -> bool {
        let (mut room, mut surplus) = (MOST_SPARE_BYTES, Vec::new());
        for (name, asset) in self.assets.iter().rev() {
            if matches!(name, Name::Source(role, file) if !role.is_built_in(file) && !is_needed(file)) {
                match room.checked_sub(asset.bytes()) {
                    Some(left) => room = left,
                    None => surplus.push(name.clone()),
                }
            }
        }
        for name in &surplus {
            self.remove(name);
            self.shadow_maps.clear();
        }
        !surplus.is_empty()
    }

    pub fn find(&self, name: &Name) -> Option<&Asset> {
        self.assets.iter().find(|(its_name, _)| its_name == name).map(|(_, asset)| asset)
    }

    /// The names of the files that were added, in the order of the alphabet.
    pub fn files(&self, role: Role) -> Vec<&str> {
        let files = self.assets.iter().filter_map(|(name, _)| match name {
            Name::Source(its_role, name) if *its_role == role && !role.is_built_in(name) => Some(name.as_str()),
            _ => None,
        });
        files.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    pub fn has(&self, role: Role, name: &str) -> bool {
        role.is_built_in(name) || self.files(role).contains(&name)
    }

    /// Finds it or makes it. A file that was never added is `None`.
    pub fn get(&mut self, name: &Name) -> Option<Asset> {
        let found = self.assets.extract_if(.., |(its_name, _)| its_name == name).next();
        if let Some(entry) = found {
            return Some(self.assets.push_mut(entry).1.clone());
        }
        let is_image = matches!(name, Name::Baked(_) | Name::Source(Role::Texture, _));
        let _doing = pace::doing(if is_image { "Making a texture" } else { "Preparing the model" });
        let asset = match name {
            Name::Source(Role::Model, name) => Asset::Model(Rc::new(Model::of(Solid::named(name)?.mesh()))),
            Name::Source(Role::Texture, name) => Asset::Texture(Rc::new(Texture::new(&recipes::built_in_image(name)?))),
            Name::Baked(bake) => Asset::Texture(Rc::new(bake.make(self)?)),
            Name::Mesh(shaping) => Asset::Mesh(Rc::new(shaping.make(self)?)),
            Name::Materials(_) | Name::Tree(..) => return None,
        };
        if !pace::stopped() {
            self.insert(name.clone(), asset.clone());
        }
        Some(asset)
    }

    pub fn shadow_maps(&mut self, mesh: &Rc<Mesh>, plan: Plan) -> Rc<ShadowMaps> {
        let known = self.shadow_maps.extract_if(.., |maps| Rc::ptr_eq(&maps.mesh, mesh) && maps.plan == plan).next();
        self.shadow_maps.drain(..self.shadow_maps.len().saturating_sub(1));
        self.shadow_maps.push_mut(known.unwrap_or_else(|| Rc::new(ShadowMaps::new(mesh.clone(), plan)))).clone()
    }

    pub fn model(&mut self, name: &str) -> Option<Rc<Model>> {
        let Asset::Model(model) = self.get(&Name::Source(Role::Model, name.into()))? else { return None };
        Some(model)
    }

    pub fn materials(&self, model: &str) -> Option<Rc<Materials>> {
        let Asset::Materials(materials) = self.find(&Name::Materials(model.into()))? else { return None };
        Some(materials.clone())
    }

    pub fn mesh(&mut self, shaping: Shaping) -> Option<Rc<Mesh>> {
        let Asset::Mesh(mesh) = self.get(&Name::Mesh(shaping))? else { return None };
        Some(mesh)
    }

    pub fn texture(&mut self, name: &Name) -> Option<Rc<Texture>> {
        let Asset::Texture(texture) = self.get(name)? else { return None };
        Some(texture)
    }

    pub fn image(&mut self, name: &str) -> Option<Rc<Texture>> {
        self.texture(&Name::image(name))
    }
}
