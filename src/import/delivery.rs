//! Files that arrive together: which is the model, which its texture, and which complete an earlier model.

use super::best_model::best_first;
use super::color_map::{self, Candidates};
use super::format::Format;
use super::shelf::{Age, Entry, Host, Shelf, base_name};
use super::{Asset, MOST_FILES, Model, Role, model, picture, text};
use crate::texture::Texture;
use crate::trace::pace;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Of the models in a folder, so many are tried. Of its zips, so many are unpacked.
const MOST_TRIED: usize = 4;

#[derive(Serialize, Deserialize)]
pub struct Delivery {
    pub files: Vec<Entry>,
    pub purpose: Purpose,
}

#[derive(Serialize, Deserialize)]
pub enum Purpose {
    /// A key names it: one file, or for a model a folder or a zip.
    Named(Role),
    Dropped(Option<Waiting>),
}

/// An earlier model, whose files are [`Age::Kept`].
#[derive(Clone, Serialize, Deserialize)]
pub struct Waiting {
    pub path: String,
    /// The names of the files that it has looked for, found or not.
    pub wanted: Vec<String>,
    /// The paths of those that it has found.
    pub used: Vec<String>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Opened {
    pub model: Option<Rc<Model>>,
    /// That model, or else one that failed and might do with more files.
    pub subject: Option<Waiting>,
    /// It is the one that was waiting, or a new version of it.
    pub is_again: bool,
    /// With its path.
    pub texture: Option<(String, Rc<Texture>)>,
    /// The path of each file that failed, and the cause.
    pub errors: Vec<(Role, String, String)>,
    pub notices: Vec<String>,
}

impl Delivery {
    /// For a host that blocks, and so never waits.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn open_now(self, host: &impl Host) -> Opened {
        use std::task::{Context, Poll, Waker};
        let polled = std::pin::pin!(self.open(host)).poll(&mut Context::from_waker(Waker::noop()));
        let Poll::Ready(opened) = polled else { unreachable!("the host never waits") };
        opened
    }

    pub async fn open(self, host: &impl Host) -> Opened {
        let (mut opened, first) = (Opened::default(), self.files.first().map_or(String::new(), |it| it.path.clone()));
        if self.files.iter().filter(|file| file.age == Age::Fresh).count() > MOST_FILES {
            let folder = first.split('/').next().unwrap_or_default();
            opened.fail(
                Role::Model,
                folder,
                format!("it has more than {MOST_FILES} files. Open the model's own folder"),
            );
            return opened;
        }
        let shelf = &mut Shelf::new(host, self.files).await;
        match self.purpose {
            Purpose::Named(Role::Texture) => opened.read_texture(shelf, 0).await,
            Purpose::Named(Role::Model) => {
                shelf.looks_beside = true;
                opened.unpack(shelf).await;
                opened.read_best_model(shelf, None).await;
            }
            Purpose::Dropped(waiting) => opened.sort_out(shelf, waiting).await,
        }
        if opened.model.is_none() && opened.texture.is_none() && opened.errors.is_empty() && opened.notices.is_empty() {
            let folder = first.split('/').next().unwrap_or_default();
            opened.fail(Role::Model, folder, "it holds no OBJ, PLY, STL, OFF, glTF or GLB file".into());
        }
        opened
    }
}

/// Those that have just come, have not been used, and have such a format.
fn fresh(shelf: &Shelf<'_, impl Host>, has: impl Fn(Format) -> bool) -> Vec<usize> {
    let files = shelf.files.iter().enumerate();
    files.filter(|(_, it)| it.entry.age == Age::Fresh && !it.is_used && has(it.format)).map(|(i, _)| i).collect()
}

fn is_model(format: Format) -> bool {
    matches!(format, Format::Model(_))
}

fn is_picture(format: Format) -> bool {
    matches!(format, Format::Picture(_))
}

fn is_any_picture(format: Format) -> bool {
    matches!(format, Format::Picture(_) | Format::OtherPicture(_))
}

/// Those that a model may take as its own. One picture that was picked by itself is for the scene, whatever its name.
fn pictures_of(shelf: &Shelf<'_, impl Host>, model: usize, earlier: Option<&Waiting>) -> Candidates {
    let (all, is_alone) = (0..shelf.files.len(), fresh(shelf, is_picture).len() == 1);
    let is_offered = |&file: &usize| match shelf.files[file].entry.age {
        Age::Fresh => !is_picked(shelf, file) || !is_alone,
        Age::Loose => !is_picked(shelf, file),
        Age::Kept => earlier.is_some_and(|it| it.used.contains(&path(shelf, file))),
    };
    let pictures = all.filter(|&file| is_picture(shelf.files[file].format)).filter(is_offered);
    let rivals = fresh(shelf, is_model).into_iter().filter(|&file| file != model).map(|file| path(shelf, file));
    Candidates::new(&path(shelf, model), pictures.map(|file| path(shelf, file)).collect(), &Vec::from_iter(rivals))
}

fn path(shelf: &Shelf<'_, impl Host>, file: usize) -> String {
    shelf.files[file].entry.path.clone()
}

/// It was chosen by itself, and did not just come along in a folder or a zip.
fn is_picked(shelf: &Shelf<'_, impl Host>, file: usize) -> bool {
    !shelf.files[file].entry.path.contains('/')
}

fn names(shelf: &Shelf<'_, impl Host>, files: &[usize]) -> String {
    let some = Vec::from_iter(files.iter().take(3).map(|&file| text::quoted(base_name(&path(shelf, file)), 120)));
    match files.len() {
        1 => format!("{} is", some[0]),
        2 | 3 => format!("{} are", some.join(", ")),
        count => format!("{} and {} more are", some.join(", "), count - 3),
    }
}

impl Opened {
    /// For [`Purpose::Named`]: what was asked for, or why there is none. `file` is the name of what was handed over.
    pub fn into_asset(self, file: &str) -> Result<Asset, String> {
        let inner = |(_, name, cause): (Role, String, String)| {
            if name == file || name.is_empty() { cause } else { format!("in “{name}”, {cause}") }
        };
        let mut causes = self.errors.into_iter().map(inner);
        match (self.model, self.texture) {
            (Some(mut model), _) => {
                if let Some(model) = Rc::get_mut(&mut model) {
                    model.notices.extend(causes.chain(self.notices.iter().map(|it| it.trim_end_matches('.').into())));
                }
                Ok(Asset::Model(model))
            }
            (_, Some((_, texture))) => Ok(Asset::Texture(texture)),
            _ => Err(causes.next().unwrap_or_default()),
        }
    }

    /// Whether there is a model, and it has all its files.
    pub fn is_complete(&self) -> bool {
        self.model.as_ref().is_some_and(|model| !model.lacks_files)
    }

    fn fail(&mut self, role: Role, path: &str, cause: String) {
        self.errors.push((role, base_name(path).into(), cause));
    }

    /// A zip that was picked is unpacked. One in a folder or in another zip is, if there is no model without it.
    async fn unpack(&mut self, shelf: &mut Shelf<'_, impl Host>) {
        for age in [Age::Fresh, Age::Loose, Age::Kept] {
            for _ in 0..MOST_TRIED {
                let has_model = shelf.files.iter().any(|it| it.entry.age == age && is_model(it.format));
                let is_next = |&file: &usize| {
                    let it = &shelf.files[file];
                    it.entry.age == age
                        && it.format == Format::Zip
                        && !it.is_used
                        && (is_picked(shelf, file) || !has_model)
                };
                let Some(zip) = (0..shelf.files.len()).find(is_next) else { break };
                if let (Err(cause), Age::Fresh) = (shelf.unpack(zip).await, age) {
                    self.fail(Role::Model, &path(shelf, zip), cause);
                }
            }
        }
    }

    async fn read_model(&mut self, shelf: &mut Shelf<'_, impl Host>, file: usize, waiting: Option<&Waiting>) {
        let pictures = pictures_of(shelf, file, waiting.filter(|_| self.is_again));
        shelf.wanted.clear();
        shelf.files[file].is_used = true;
        match model::read(shelf, file, pictures).await {
            Ok(model) => self.model = Some(Rc::new(model)),
            Err(cause) => self.fail(Role::Model, &path(shelf, file), cause),
        }
        if self.model.is_some() || (self.subject.is_none() && !shelf.wanted.is_empty()) {
            let used = shelf.files.iter().filter(|it| it.is_used).map(|it| it.entry.path.clone()).collect();
            self.subject = Some(Waiting { path: path(shelf, file), wanted: shelf.wanted.clone(), used });
        }
    }

    /// With none that can be read, it is the file that comes closest which says why.
    async fn read_best_model(&mut self, shelf: &mut Shelf<'_, impl Host>, waiting: Option<&Waiting>) {
        let mut models = best_first(shelf, fresh(shelf, is_model));
        if models.is_empty() {
            let lone = fresh(shelf, |_| true).into_iter().filter(|&file| is_picked(shelf, file));
            models = fresh(shelf, |format| matches!(format, Format::OtherModel(_)))
                .into_iter()
                .chain(lone)
                .take(1)
                .collect();
        }
        let Some(&best) = models.first() else { return };
        self.is_again = waiting.is_some_and(|it| base_name(&it.path) == base_name(&path(shelf, best)));
        if !self.is_again {
            shelf.forget(Age::Kept);
        }
        for (tried, &file) in models.iter().enumerate().take(MOST_TRIED) {
            self.read_model(shelf, file, waiting).await;
            if let (Some(_), others @ [_, ..]) = (&self.model, &models[tried + 1..]) {
                self.notices.push(format!("{} left out: one model is shown at a time.", names(shelf, others)));
            }
            if self.model.is_some() {
                break;
            }
        }
    }

    async fn read_texture(&mut self, shelf: &mut Shelf<'_, impl Host>, file: usize) {
        pace::begin("Reading the image");
        let path = path(shelf, file);
        match shelf.read(file).await.and_then(|bytes| picture::read(&path, &bytes)) {
            Ok(image) => self.texture = Some((path, Rc::new(Texture::new(&image)))),
            Err(cause) => self.fail(Role::Texture, &path, cause),
        }
    }

    async fn sort_out(&mut self, shelf: &mut Shelf<'_, impl Host>, waiting: Option<Waiting>) {
        self.unpack(shelf).await;
        let is_companion = |format| matches!(format, Format::Companion(_));
        let is_fresh =
            |name: &String| shelf.position("", name).is_some_and(|(file, _)| shelf.files[file].entry.age == Age::Fresh);
        let completed =
            waiting.as_ref().filter(|it| fresh(shelf, is_model).is_empty() && it.wanted.iter().any(is_fresh));
        let kept = |it: &Waiting| {
            shelf.files.iter().position(|file| file.entry.age == Age::Kept && file.entry.path == it.path)
        };
        let has_model = !fresh(shelf, |format| matches!(format, Format::Model(_) | Format::OtherModel(_))).is_empty();

        if let Some(file) = completed.and_then(kept) {
            self.is_again = true;
            self.read_model(shelf, file, waiting.as_ref()).await;
        } else if has_model || fresh(shelf, |format| is_any_picture(format) || is_companion(format)).is_empty() {
            self.read_best_model(shelf, waiting.as_ref()).await;
        } else if let companions @ [_, ..] = &fresh(shelf, is_companion)[..] {
            self.notices.push(format!("{} kept for the model that names it. Drop that too.", names(shelf, companions)));
        }

        // The pictures that came with a model that failed are not for the scene.
        if self.model.is_some() || self.errors.is_empty() {
            self.choose_texture(shelf).await;
        }
    }

    /// Of the pictures that no model has taken. Those in a folder wait for a model, unless there is only one.
    async fn choose_texture(&mut self, shelf: &mut Shelf<'_, impl Host>) {
        let mut picked = fresh(shelf, is_any_picture);
        picked.retain(|&file| is_picked(shelf, file));
        let mut reason = "the model's colour does not come from there";
        if self.model.as_ref().is_none_or(|it| it.materials.textures.is_empty()) {
            let paths = Vec::from_iter(picked.iter().map(|&file| path(shelf, file)));
            match (color_map::likeliest(&paths), &fresh(shelf, is_picture)[..]) {
                (Some(best), _) => self.read_texture(shelf, picked.remove(best)).await,
                _ if self.model.is_some() => {}
                (None, &[only]) => self.read_texture(shelf, only).await,
                (None, all @ [_, ..]) if self.notices.is_empty() => {
                    self.notices
                        .push(format!("{} kept for the model that names them. Drop that too.", names(shelf, all)));
                }
                _ => {}
            }
            reason = "one texture is shown at a time";
        }
        if !picked.is_empty() {
            self.notices.push(format!("{} left out: {reason}.", names(shelf, &picked)));
        }
    }
}
