//! Models, images and tours from the disk.

use crate::import::{self, Age, Asset, Delivery, Entry, Host, MOST_BYTES, MOST_FILES, Purpose, Role};
use crate::state::{Change, Key, Kind, MOST_TOUR_BYTES, Tour, VERSUS};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

struct Disk {
    files: Vec<PathBuf>,
    /// What a pipe held, which can be read only once.
    piped: Option<Vec<u8>>,
    folder: PathBuf,
    /// It was given one file of that folder, and not all of it.
    is_alone: bool,
}

/// A bare word, as in `model=spot`, is a path if there is such a file or folder and no such built-in. It returns
/// notices of those that a built-in hides.
pub fn find_bare_names(change: &mut Change) -> Vec<String> {
    let mut notices = Vec::new();
    for (name, value) in change.0.iter_mut().filter_map(|(name, value)| Some((name, value.as_mut()?))) {
        let Some(Key { kind, .. }) = Key::named(name.trim().to_lowercase().trim_start_matches(VERSUS)) else {
            continue;
        };
        let (word, is_model) = (value.trim(), kind.role() == Some(Role::Model));
        let is_bare = (kind.role().is_some() || matches!(kind, Kind::Tour)) && !word.contains(['.', '/', '\\', ':']);
        if !is_bare || !(Path::new(word).is_file() || (is_model && Path::new(word).is_dir())) {
            continue;
        } else if kind.canonical(word).is_none() {
            *value = format!("./{word}");
        } else if is_model {
            notices
                .push(format!("{name}={word} is the built-in model. For yours of that name, write {name}=./{word}."));
        }
    }
    notices
}

/// `path` may be a folder, for a model.
pub fn open(role: Role, path: &str) -> Result<Asset, String> {
    let metadata = fs::metadata(path).map_err(|error| match path.contains("://") {
        true => "the command reads files, and does not download them".into(),
        false => cause(error),
    })?;
    let (path, name) = (Path::new(path), import::base_name(path.trim_end_matches('/')));
    let mut disk = Disk {
        files: Vec::new(),
        piped: None,
        folder: path.parent().unwrap_or(path).into(),
        is_alone: metadata.is_file(),
    };
    let mut files = Vec::new();
    if metadata.is_dir() && role == Role::Texture {
        return Err("it is a folder".into());
    } else if metadata.is_dir() {
        disk.folder = path.into();
        list(path, name, &mut disk.files, &mut files);
    } else {
        disk.piped = (!metadata.is_file()).then(|| head(path, MOST_BYTES + 1)).transpose()?;
        let size = disk.piped.as_ref().map_or(metadata.len(), |bytes| bytes.len() as u64);
        disk.files.push(path.into());
        files.push(Entry { path: name.into(), size, age: Age::Fresh });
    }
    Delivery { files, purpose: Purpose::Named(role) }.open_now(&disk).into_asset(name)
}

pub fn tour(path: &str) -> Result<Tour, String> {
    Tour::read(&head(Path::new(path), MOST_TOUR_BYTES as u64 + 1)?)
}

fn cause(error: io::Error) -> String {
    if error.kind() == io::ErrorKind::NotFound { "there is no such file".into() } else { error.to_string() }
}

fn head(path: &Path, most: u64) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)).map_err(cause)?;
    Ok(bytes)
}

fn children(folder: &Path) -> Vec<fs::DirEntry> {
    let mut children = Vec::from_iter(fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten());
    children.sort_by_key(fs::DirEntry::file_name);
    children
}

/// An archive from another system can leave names that are not UTF-8.
fn name_of(child: &fs::DirEntry) -> String {
    import::eight_bit(child.file_name().as_encoded_bytes()).into()
}

/// It follows no link to a folder, and stops one file past the limit.
fn list(folder: &Path, name: &str, paths: &mut Vec<PathBuf>, files: &mut Vec<Entry>) {
    for child in children(folder) {
        let own_name = name_of(&child);
        let path = format!("{name}/{own_name}");
        if import::is_litter(&own_name) || files.len() > MOST_FILES {
            continue;
        } else if child.file_type().is_ok_and(|kind| kind.is_dir()) {
            list(&child.path(), &path, paths, files);
        } else if let Some(metadata) = fs::metadata(child.path()).ok().filter(fs::Metadata::is_file) {
            paths.push(child.path());
            files.push(Entry { path, size: metadata.len(), age: Age::Fresh });
        }
    }
}

impl Host for Disk {
    const SPELLINGS: usize = usize::MAX;

    async fn read(&self, file: usize, most: u64) -> Result<Vec<u8>, String> {
        match &self.piped {
            Some(bytes) => Ok(bytes[..bytes.len().min(most as usize)].to_vec()),
            None => head(&self.files[file], most),
        }
    }

    /// Each part of the path may be spelled as another system would have it.
    async fn beside(&self, path: &str) -> Option<Result<Vec<u8>, String>> {
        let step = |folder: PathBuf, part: &str| {
            let alike = || {
                let children = children(&folder);
                let names = Vec::from_iter(children.iter().map(name_of));
                Some(children[import::closest(self, part, &names)?].path())
            };
            Some(folder.join(part)).filter(|exact| exact.exists()).or_else(alike)
        };
        let found = if import::is_absolute(path) {
            path.into()
        } else {
            path.split('/').try_fold(self.folder.clone(), step)?
        };
        let size = fs::metadata(&found).ok().filter(fs::Metadata::is_file)?.len();
        Some(import::check_size(size).and_then(|()| head(&found, MOST_BYTES)))
    }

    fn neighbours(&self) -> Vec<String> {
        if self.is_alone { children(&self.folder).iter().take(MOST_FILES).map(name_of).collect() } else { Vec::new() }
    }

    fn decomposed(&self, name: &str) -> String {
        name.nfd().collect()
    }
}
