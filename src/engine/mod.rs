//! A state and its files in, a frame out. This is all that the page and the command call, and it knows neither.

#[cfg(test)]
mod alpha_tests;
mod drawn;
#[cfg(test)]
mod finite_tests;
mod frame;
#[cfg(any(test, target_arch = "wasm32"))]
mod framing;
#[cfg(test)]
mod framing_tests;
#[cfg(any(test, target_arch = "wasm32"))]
mod idle;
#[cfg(test)]
mod idle_tests;
mod opening;
mod question;
mod quiz;
#[cfg(test)]
mod quiz_tests;
#[cfg(test)]
mod seeded;
#[cfg(test)]
mod sentence_tests;
#[cfg(test)]
mod tests;
mod unseen;

pub use drawn::Drawn;
pub use frame::{Comparison, Frame, Picture, sides};
pub use opening::Arrival;
pub use question::{Answer, Question};
pub use quiz::Quiz;

use crate::choice::Switch;
use crate::import::{Asset, Library, Name, Role};
use crate::lesson::{self, Lesson, Textures};
use crate::raster::Ties;
use crate::render::antialias::Aa;
use crate::render::{Drawing, Fast, Job, Timeline};
use crate::scene::effects::Outlining;
use crate::state::{Group, KEYS, Settings, State};
use crate::texture::{Filter, Mapper, Mapping};
use crate::trace::pace;
use crate::visibility::{DepthBits, Hsr, bsp_build};
use glam::IVec2;
use std::rc::Rc;

const MANY_PIXELS: i32 = 1 << 22;
const MANY_TRIANGLES: usize = 1 << 19;

#[derive(Default)]
pub struct Engine {
    library: Library,
    fast: Fast,
    /// The latest two, newest last, so that a step or a click in either side of a comparison projects nothing again.
    timelines: Vec<(State, Rc<Timeline>)>,
}

/// All that a timeline depends on: the keys that draw, and the pixel that is followed.
pub fn recipe(state: &State) -> (State, Option<IVec2>) {
    let drawing = state.only(|key| key.group.draws() && !["step", "renderer"].contains(&key.name));
    (drawing, Lesson::of(state).focus(&state.settings()).map(|(pixel, _)| pixel))
}

/// The files that either picture of `state` names, each once.
pub fn named_files(state: &State) -> Vec<(Role, String)> {
    let mut files = Vec::new();
    for state in [state, &state.second()] {
        for file in KEYS.iter().filter_map(|key| Some((key.kind.role()?, state.get(key).to_string()))) {
            if !file.0.is_built_in(&file.1) && !files.contains(&file) {
                files.push(file);
            }
        }
    }
    files
}

impl Engine {
    /// The files that `state` names and that have not been added, or have been released.
    pub fn missing(&self, state: &State) -> Vec<(Role, String)> {
        named_files(state).into_iter().filter(|(role, name)| !self.library.has(*role, name)).collect()
    }

    /// See [`Library::release`].
    pub fn release(&mut self, is_needed: impl Fn(&str) -> bool) -> bool {
        let has_released = self.library.release(is_needed);
        self.timelines.retain(|_| !has_released);
        has_released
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
        let sources = |name: &Name| name.sources().into_iter().filter_map(own).collect();
        let mut all: Vec<(Name, Asset)> = Vec::new();
        for (name, asset) in
            names.iter().flat_map(|name| own(name.clone()).map_or_else(|| sources(name), |it| vec![it]))
        {
            // A model brings its materials.
            let is_sent =
                |other: &Name| *other == name || (matches!(name, Name::Materials(_)) && name.sources().contains(other));
            if !all.iter().any(|(other, _)| is_sent(other)) {
                all.push((name, asset));
            }
        }
        all.sort_by_key(|(name, _)| !matches!(name, Name::Source(..))); // A source replaces all that was made from it.
        all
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
        let image = Name::of_texture(&s.texture, &s.model).and_then(|name| self.library.find(&name));
        let needs_sums = s.filter == Filter::Sat && !matches!(question, Question::Prepare | Question::Order);
        let own = self.library.materials(&s.model).unwrap_or_default();
        let own_texels: i64 = own.textures.iter().map(|it| i64::from(it.size().element_product())).sum();
        let model = self.library.find(&Name::Source(Role::Model, s.model));
        size.element_product() > MANY_PIXELS / if s.aa == Aa::None { 1 } else { 4 }
            || matches!(image, Some(Asset::Texture(it)) if needs_sums && it.size().element_product() > MANY_PIXELS)
            || (needs_sums && own_texels > MANY_PIXELS.into())
            || matches!(model, Some(Asset::Model(model)) if model.mesh.triangles.len() > MANY_TRIANGLES)
    }

    /// Makes what it lacks, and returns that.
    fn prepare(&mut self, state: &State) -> Vec<(Name, Asset)> {
        let lacking = self.lacks(state);
        self.job(state);
        lacking.into_iter().filter_map(|name| self.library.get(&name).map(|asset| (name, asset))).collect()
    }

    pub fn job(&mut self, state: &State) -> Job {
        let (lesson, s) = (Lesson::of(state), state.settings());
        let mut scene = (lesson.scene)(&s, &mut self.library);
        scene.tree = tree_name(&s).map(|name| match self.library.get(&name) {
            Some(Asset::Tree(tree)) => tree,
            _ => {
                let tree = Rc::new(bsp_build::tree(&scene.mesh, s.splitter));
                if !pace::stopped() {
                    self.library.insert(name, Asset::Tree(tree.clone()));
                }
                tree
            }
        });
        Job::new(scene, lesson.options(&s))
    }

    pub fn timeline(&mut self, state: &State) -> Rc<Timeline> {
        let ((drawing, pixel), focus) = (recipe(state), Lesson::of(state).focus(&state.settings()));
        let known = self.timelines.extract_if(.., |(its_drawing, _)| *its_drawing == drawing).next();
        let timeline = match known {
            Some((_, known)) if known.pixel() == pixel => known,
            Some((_, known)) => Rc::new(known.refocused(focus)),
            None => Rc::new(Timeline::new(self.job(state), focus)),
        };
        self.timelines.drain(..self.timelines.len().saturating_sub(1));
        self.timelines.push((drawing, timeline.clone()));
        timeline
    }

    /// A timeline whose run was stopped has remembered nonsense.
    fn forget_unfinished(&mut self) {
        self.timelines.pop_if(|_| pace::stopped());
    }
}

fn needs(state: &State) -> Vec<Name> {
    let (s, takes) = (state.settings(), |group| state.schema.groups.contains(&group));
    let textures = Textures::of(&s).names().filter(|_| takes(Group::Texture));
    let materials = (!Role::Model.is_built_in(&s.model)).then(|| Name::Materials(s.model.clone()));
    let shapes = [Some(Name::Mesh(lesson::shaping(&s))), tree_name(&s), materials];
    textures.chain(shapes.into_iter().flatten().filter(|_| takes(Group::Model))).collect()
}

/// It has no camera in it, so a mesh with a hull, which follows the eye, has none. The mapping has a say in where
/// polygons are only if they are displaced.
fn tree_name(s: &Settings) -> Option<Name> {
    let mut shaping = lesson::shaping(s);
    if shaping.displacement.is_none() {
        shaping.mapper = Mapper { mapping: Mapping::Uv, cures_seam: true };
    }
    (s.method() == Hsr::Bsp && s.outline != Outlining::Hull)
        .then(|| Name::Tree(shaping, s.splitter.choice().name.into()))
}

/// Why no GPU could draw this, if none could.
pub fn gpu_objection(state: &State) -> Option<String> {
    let s = state.settings();
    let options = Lesson::of(state).options(&s);
    let is_software_only = [Hsr::ScanlineZBuffer, Hsr::Spanning, Hsr::Warnock].contains(&s.method());
    let objections = [
        if let Drawing::Flat(flat) = options.drawing { flat.gpu_objection().map(Into::into) } else { None },
        (s.aa == Aa::Msaa4 && matches!(options.drawing, Drawing::Peeling(_)))
            .then(|| "WebGL2 cannot read a multisampled depth buffer, as peeling must".into()),
        (s.aa == Aa::Msaa4 && [Hsr::DepthSort, Hsr::Bsp].contains(&s.method()))
            .then(|| "A shader can cut a split polygon only by whole pixels, and not by samples".into()),
        options.textbook_only().map(|why| format!("A GPU {why}")),
        options.draws_lines().then(|| "This way of hiding lines is software only".into()),
        is_software_only.then(|| format!("hsr={} is software only", s.hsr.choice().name)),
        (!s.filter.runs_on_gpu()).then(|| format!("filter={} has no shader", s.filter.choice().name)),
        s.step.map(|_| "A GPU cannot be stopped between steps".into()),
        (s.ties != Ties::TopLeft)
            .then(|| format!("A GPU's rule for ties is fixed, and is not ties={}", s.ties.choice().name)),
        (s.method() == Hsr::ZBuffer && options.visibility.bits == DepthBits::Eight)
            .then(|| "WebGL2 has no depth buffer of 8 bits".into()),
    ];
    objections.into_iter().flatten().next()
}

/// Before the name of a file that was dropped on the page. Such a name is never fetched.
pub const DROPPED: &str = "local:";

/// A file's name as it is shown: without the mark of a dropped file, and without the body of a `data:` URL.
pub fn file_name(name: &str) -> &str {
    if name.starts_with("data:") { "data:…" } else { name.strip_prefix(DROPPED).unwrap_or(name) }
}

pub fn unreadable(what: &str, name: &str, cause: &str) -> String {
    format!("The {what} “{}” cannot be opened: {cause}.", file_name(name))
}
