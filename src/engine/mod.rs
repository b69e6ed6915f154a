//! A state and its files in, a frame out. This is all that the page and the command call, and it knows neither.

mod drawn;
mod frame;
mod question;
#[cfg(test)]
mod tests;

pub use drawn::Drawn;
pub use frame::{Comparison, Frame, Picture, sides};
pub use question::{Answer, Order, Question};

use crate::choice::Switch;
use crate::import::{Asset, Library, Name, Role};
use crate::lesson::{self, Lesson};
use crate::raster::Ties;
use crate::render::{Fast, Job, Timeline};
use crate::state::{Group, Settings, State};
use crate::trace::pace;
use glam::IVec2;
use std::rc::Rc;

const MANY_PIXELS: i32 = 1 << 22;
const MANY_TRIANGLES: usize = 1 << 19;

#[derive(Default)]
pub struct Engine {
    library: Library,
    fast: Fast,
    /// The latest two, newest last, so that a step or a click in either side of a comparison projects nothing again.
    timelines: Vec<(Recipe, Rc<Timeline>)>,
}

/// All that a timeline depends on: the keys that draw, and the pixel that is followed.
pub type Recipe = (State, Option<IVec2>);

pub fn recipe(state: &State) -> Recipe {
    let drawing = state.only(|key| key.group.draws() && !["step", "renderer"].contains(&key.name));
    (drawing, Lesson::of(state).focus(&state.settings()))
}

impl Engine {
    /// The files that `state` names and that have not been added.
    pub fn missing(&self, state: &State) -> Vec<(Role, String)> {
        let mut missing = Vec::new();
        for s in [state.settings(), state.second().settings()] {
            for file in [(Role::Model, s.model), (Role::Texture, s.texture)] {
                if !self.library.has(file.0, &file.1) && !missing.contains(&file) {
                    missing.push(file);
                }
            }
        }
        missing
    }

    /// Keeps a file that has been read, or what another engine has prepared.
    pub fn keep(&mut self, name: Name, asset: Asset) {
        self.library.insert(name, asset);
        self.timelines.clear();
    }

    pub fn files(&self, role: Role) -> Vec<&str> {
        self.library.files(role)
    }

    /// What the picture of `state` needs, and this engine has not got.
    pub fn lacks(&self, state: &State) -> Vec<Name> {
        needs(state).into_iter().filter(|name| self.library.find(name).is_none()).collect()
    }

    /// For an engine that lacks these: each one, or else what it is made from.
    pub fn supply(&self, names: &[Name]) -> Vec<(Name, Asset)> {
        let own = |name: Name| self.library.find(&name).map(|asset| (name, asset.clone()));
        names.iter().filter_map(|name| own(name.clone()).or_else(|| own(name.source()))).collect()
    }

    /// Whether the loops that cannot be stopped, such as clearing a buffer or copying a mesh, would take long.
    pub fn is_huge(&self, state: &State, question: &Question) -> bool {
        if let Some([a, b]) = question.images() {
            return a.cells().len() + b.cells().len() > MANY_PIXELS as usize;
        }
        let s = state.settings();
        let size = match question {
            Question::Prepare | Question::Order => IVec2::ZERO,
            Question::Draft { shrink, .. } => s.size / shrink,
            _ => s.size,
        };
        let model = self.library.find(&Name::Source(Role::Model, s.model));
        size.element_product() > MANY_PIXELS
            || matches!(model, Some(Asset::Model(model)) if model.mesh.triangles.len() > MANY_TRIANGLES)
    }

    /// Makes what it lacks, and returns that.
    fn prepare(&mut self, state: &State) -> Vec<(Name, Asset)> {
        self.lacks(state).into_iter().filter_map(|name| self.library.get(&name).map(|asset| (name, asset))).collect()
    }

    pub fn job(&mut self, state: &State) -> Job {
        let settings = state.settings();
        Job::new((Lesson::of(state).scene)(&settings, &mut self.library), lesson::options(&settings))
    }

    pub fn timeline(&mut self, state: &State) -> Rc<Timeline> {
        let recipe = recipe(state);
        let known = self.timelines.extract_if(.., |(its_recipe, _)| *its_recipe == recipe).next();
        let timeline = known.map_or_else(|| Rc::new(Timeline::new(self.job(state), recipe.1)), |(_, known)| known);
        self.timelines.drain(..self.timelines.len().saturating_sub(1));
        self.timelines.push((recipe, timeline.clone()));
        timeline
    }

    /// A timeline whose run was stopped has remembered nonsense.
    fn forget_unfinished(&mut self) {
        self.timelines.pop_if(|_| pace::stopped());
    }
}

fn needs(state: &State) -> Vec<Name> {
    let Settings { model, texture, fit, mapping, .. } = state.settings();
    if !state.schema.groups.contains(&Group::Model) {
        return Vec::new();
    }
    Name::of_texture(&texture, &model).into_iter().chain([Name::Mesh { model, fit, mapping }]).collect()
}

/// Why no GPU could draw this, if none could.
pub fn gpu_objection(s: &Settings) -> Option<String> {
    match s {
        Settings { step: Some(_), .. } => Some("A GPU cannot be stopped between steps".into()),
        Settings { ties: Ties::TopLeft, .. } => None,
        _ => Some(format!("A GPU's rule for ties is fixed, and is not ties={}", s.ties.choice().name)),
    }
}

/// Before the name of a file that was dropped on the page. Such a name is never fetched.
pub const DROPPED: &str = "local:";

/// A file's name as it is shown: without the mark of a dropped file, and without the body of a `data:` URL.
pub fn file_name(name: &str) -> &str {
    if name.starts_with("data:") { "data:…" } else { name.strip_prefix(DROPPED).unwrap_or(name) }
}

pub fn unreadable(role: Role, name: &str, cause: &str) -> String {
    format!("The {} “{}” cannot be opened: {cause}.", role.key(), file_name(name))
}
