//! The files at hand, and finding among them one that a model names.
//!
//! A name in a model was right on its author's machine. Here the file may be in another folder, in another letter case,
//! or under an encoding that has mangled its accents.

use super::format::{Format, HEAD_BYTES};
use super::{MOST_BYTES, check_size, zip};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::rc::Rc;

/// A page, or the command.
pub trait Host {
    /// Up to `most` bytes from the start of a delivery's file.
    async fn read(&self, file: usize, most: u64) -> Result<Vec<u8>, String>;

    /// A file that was not delivered, by its path from the model's folder. A host that must not look has none.
    async fn beside(&self, path: &str) -> Option<Result<Vec<u8>, String>>;

    /// In Unicode's NFD, which is how macOS spells names. A browser has the tables, which saves their download.
    fn decomposed(&self, name: &str) -> String;
}

/// Of two files with one name, that of the earlier age is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Age {
    Fresh,
    /// It came earlier, with no model.
    Loose,
    /// It came with the model that is waiting.
    Kept,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    /// With `/` between folders.
    pub path: String,
    pub size: u64,
    pub age: Age,
}

pub struct File {
    pub entry: Entry,
    pub format: Format,
    pub is_used: bool,
    /// The parts of its path, folded.
    parts: Vec<String>,
    content: Content,
}

enum Content {
    OfHost(usize),
    Unpacked(Result<Rc<Vec<u8>>, String>),
}

pub struct Shelf<'a, H> {
    host: &'a H,
    pub files: Vec<File>,
    /// The path of the model that is being read.
    pub model: String,
    /// Whether it may ask the host for more.
    pub looks_beside: bool,
    /// The last parts of all the names that have been looked for.
    pub wanted: Vec<String>,
}

pub fn base_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// With its `/`, if there is one.
pub fn folder_of(path: &str) -> &str {
    &path[..path.len() - base_name(path).len()]
}

/// From a root, a drive or a server.
pub fn is_absolute(path: &str) -> bool {
    path.starts_with(['/', '\\']) || path.split(['/', '\\']).next().is_some_and(|first| first.contains(':'))
}

/// What systems and tools leave in a folder.
pub fn is_litter(name: &str) -> bool {
    name == "__MACOSX" || (name.starts_with('.') && ![".", ".."].contains(&name))
}

/// Whether they could be one name, of which one has been read in the wrong code page.
fn is_mangling(a: &str, b: &str) -> bool {
    let is_accent = |c: char| ('\u{300}'..'\u{370}').contains(&c);
    let is_latin = |name: &str| name.chars().all(|c| c <= 'ÿ' || is_accent(c));
    let skeleton = |name: &str| -> String {
        let next = name.chars().skip(1).chain([' ']);
        name.chars().zip(next).filter(|&(c, next)| c.is_ascii() && !is_accent(next)).map(|(c, _)| c).collect()
    };
    !a.is_ascii() && !b.is_ascii() && (is_latin(a) || is_latin(b)) && skeleton(a) == skeleton(b)
}

fn folded(host: &impl Host, name: &str) -> String {
    host.decomposed(name).to_lowercase()
}

/// Which of `names` is `name`, in another letter case or encoding. Of several that differ, none is.
#[cfg(not(target_arch = "wasm32"))]
pub fn closest(host: &impl Host, name: &str, names: &[String]) -> Option<usize> {
    let names = Vec::from_iter(names.iter().map(|other| folded(host, other)));
    let meant = meant(&folded(host, name), names.iter())?;
    names.iter().position(|other| other == meant)
}

fn meant<'a>(name: &str, names: impl Iterator<Item = &'a String> + Clone) -> Option<&'a String> {
    let mut alike = names.clone().filter(|other| is_mangling(other, name));
    names.into_iter().find(|other| *other == name).or_else(|| alike.next().filter(|first| alike.all(|it| it == *first)))
}

impl<'a, H: Host> Shelf<'a, H> {
    pub async fn new(host: &'a H, entries: Vec<Entry>) -> Shelf<'a, H> {
        let mut shelf =
            Shelf { host, files: Vec::new(), model: String::new(), looks_beside: false, wanted: Vec::new() };
        for (i, entry) in entries.into_iter().enumerate() {
            shelf.add(entry, Content::OfHost(i)).await;
        }
        shelf
    }

    async fn add(&mut self, entry: Entry, content: Content) {
        let head = match &content {
            Content::OfHost(file) => self.host.read(*file, HEAD_BYTES).await.map(Rc::new),
            Content::Unpacked(bytes) => bytes.clone(),
        };
        let format = Format::of(&entry.path, &head.unwrap_or_default(), entry.size);
        self.files.push(File { parts: self.parts(&entry.path), entry, format, is_used: false, content });
    }

    fn parts(&self, path: &str) -> Vec<String> {
        let mut parts = Vec::new();
        for part in folded(self.host, path).split(['/', '\\']) {
            match part.trim() {
                "" | "." => {}
                ".." => _ = parts.pop(),
                part => parts.push(part.to_string()),
            }
        }
        parts
    }

    /// Files of this age will not be found any more.
    pub fn forget(&mut self, age: Age) {
        self.files.iter_mut().filter(|file| file.entry.age == age).for_each(|file| file.parts.clear());
    }

    /// Puts what a zip holds on the shelf, as if it were a folder.
    pub async fn unpack(&mut self, file: usize) -> Result<(), String> {
        self.files[file].is_used = true;
        let Entry { path: folder, age, .. } = self.files[file].entry.clone();
        for (path, bytes) in zip::unpack(&self.read(file).await?)? {
            let size = bytes.as_ref().map_or(0, |bytes| bytes.len() as u64);
            self.add(Entry { path: format!("{folder}/{path}"), size, age }, Content::Unpacked(bytes.map(Rc::new)))
                .await;
        }
        Ok(())
    }

    pub async fn read(&self, file: usize) -> Result<Rc<Vec<u8>>, String> {
        check_size(self.files[file].entry.size)?;
        match &self.files[file].content {
            Content::OfHost(file) => self.host.read(*file, MOST_BYTES).await.map(Rc::new),
            Content::Unpacked(bytes) => bytes.clone(),
        }
    }

    /// The file with the last part of `path`. Of several, the one that has most of its folders too, and then the
    /// nearest to the model.
    pub fn position(&self, path: &str) -> Option<usize> {
        let parts = self.parts(path);
        let name = meant(parts.last()?, self.files.iter().filter_map(|file| file.parts.last()))?;
        let shared = |file: &File| file.parts.iter().rev().zip(parts.iter().rev()).take_while(|(a, b)| a == b).count();
        let model = self.parts(&self.model);
        let near = |file: &File| file.parts.iter().zip(&model).take_while(|(a, b)| a == b).count();
        let named = self.files.iter().enumerate().filter(|(_, file)| file.parts.last() == Some(name));
        let best = named
            .min_by_key(|(_, file)| (file.entry.age, Reverse(shared(file)), Reverse(near(file)), file.parts.len()));
        best.map(|(index, _)| index)
    }

    /// `name` starts from `folder`, which starts from the model's. It gives the file's path from there too.
    pub async fn find(&mut self, folder: &str, name: &str) -> Option<(String, Result<Rc<Vec<u8>>, String>)> {
        let name = name.replace('\\', "/");
        let (base, name) = (base_name(&name), name.trim_start_matches("./"));
        let as_written = if is_absolute(name) { name.into() } else { format!("{folder}{name}") };
        self.wanted.push(base.into());
        if let Some(file) = self.position(&format!("{}{as_written}", folder_of(&self.model))) {
            self.files[file].is_used = true;
            let path = if is_absolute(name) { base.into() } else { as_written };
            return Some((path, self.read(file).await));
        }

        let parent = Some(base_name(folder_of(name).trim_end_matches('/'))).filter(|it| !["", ".."].contains(it));
        let nearby = [parent.unwrap_or(""), "", "textures"].map(|it| format!("{folder}{it}/{base}").replace("//", "/"));
        let mut tried = Vec::new();
        for path in
            [as_written].into_iter().chain(nearby.map(|it| it.trim_start_matches('/').into())).chain([base.into()])
        {
            if self.looks_beside && !tried.contains(&path) {
                if let Some(bytes) = self.host.beside(&path).await {
                    return Some((path, bytes.map(Rc::new)));
                }
                tried.push(path);
            }
        }
        None
    }
}
