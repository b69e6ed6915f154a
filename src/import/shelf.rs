//! The files at hand, and finding among them one that a model names.
//!
//! A name in a model was right on its author's machine. Here the file may be in another folder, in another letter case,
//! or in another code page.

use super::code_page::{is_raw, spellings};
use super::format::{Format, HEAD_BYTES};
use super::{MOST_BYTES, check_size, zip};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::rc::Rc;

/// A page, or the command.
pub trait Host {
    /// In how many code pages it can afford to look for a name, [`Host::beside`] the model.
    const SPELLINGS: usize = 3;

    /// Up to `most` bytes from the start of a delivery's file.
    async fn read(&self, file: usize, most: u64) -> Result<Vec<u8>, String>;

    /// A file that was not delivered, by its path from the model's folder. A host that must not look has none.
    async fn beside(&self, path: &str) -> Option<Result<Vec<u8>, String>>;

    /// The names of the files in the model's folder, if the model came alone and the host can list them.
    fn neighbours(&self) -> Vec<String> {
        Vec::new()
    }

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
    /// The last of those, in each code page that it may be in.
    names: Vec<String>,
    content: Content,
}

enum Content {
    OfHost(usize),
    Unpacked(Result<Rc<Vec<u8>>, String>),
}

pub struct Shelf<'a, H> {
    pub host: &'a H,
    pub files: Vec<File>,
    /// The path of the model that is being read.
    pub model: String,
    /// Whether it may ask the host for more.
    pub looks_beside: bool,
    /// All the names that have been looked for.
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

/// The path from the model's folder, for a `name` that starts from `folder`.
fn from_model(folder: &str, name: &str) -> String {
    if is_absolute(name) { name.into() } else { format!("{folder}{}", name.trim_start_matches("./")) }
}

/// What systems and tools leave in a folder.
pub fn is_litter(name: &str) -> bool {
    name == "__MACOSX" || (name.starts_with('.') && ![".", ".."].contains(&name))
}

/// Whether they could be one name, of which one has lost its accents, or has them in a code page that is not known.
fn is_mangling(a: &str, b: &str) -> bool {
    let is_accent = |c: char| ('\u{300}'..'\u{370}').contains(&c);
    let is_latin = |name: &str| {
        let has_letters = name.rsplit_once('.').map_or(name, |it| it.0).contains(|c: char| c.is_ascii_alphabetic());
        has_letters && name.chars().all(|c| c < '\u{370}' || is_raw(c))
    };
    let is_lost = |name: &str| name.contains(char::REPLACEMENT_CHARACTER);
    let skeleton = |name: &str| -> String {
        let next = name.chars().skip(1).chain([' ']);
        name.chars().zip(next).filter(|&(c, next)| c.is_ascii() && !is_accent(next)).map(|(c, _)| c).collect()
    };
    !a.is_ascii()
        && !b.is_ascii()
        && ((is_latin(a) && is_latin(b)) || is_lost(a) || is_lost(b))
        && skeleton(a) == skeleton(b)
}

fn folded(host: &impl Host, name: &str) -> String {
    host.decomposed(name).to_lowercase()
}

/// Which of `names` is `name`, in another letter case or encoding. Of several that differ, none is.
#[cfg(not(target_arch = "wasm32"))]
pub fn closest(host: &impl Host, name: &str, names: &[String]) -> Option<usize> {
    let name = folded(host, name);
    let is_it = |other: &String| match other.contains(is_raw) || super::languages::is_jumble(other) {
        true => spellings(other).iter().any(|other| folded(host, other) == name),
        false => folded(host, other) == name,
    };
    names.iter().position(is_it).or_else(|| {
        let names = Vec::from_iter(names.iter().map(|other| folded(host, other)));
        let meant = mangled(&name, names.iter())?;
        names.iter().position(|other| other == meant)
    })
}

fn mangled<'a>(name: &str, names: impl Iterator<Item = &'a String>) -> Option<&'a String> {
    let mut alike = names.filter(|other| is_mangling(other, name));
    alike.next().filter(|first| alike.all(|it| it == *first))
}

impl<'a, H: Host> Shelf<'a, H> {
    pub async fn new(host: &'a H, entries: Vec<Entry>) -> Shelf<'a, H> {
        let mut shelf =
            Shelf { host, files: Vec::new(), model: String::new(), looks_beside: false, wanted: Vec::new() };
        for (i, entry) in entries.into_iter().enumerate() {
            shelf.add("", entry, Content::OfHost(i)).await;
        }
        shelf
    }

    /// The entry's path starts from `folder`, if it is in a zip, and may be in any code page.
    async fn add(&mut self, folder: &str, mut entry: Entry, content: Content) {
        let paths = spellings(&entry.path);
        let names = paths.iter().filter_map(|path| self.parts(base_name(path)).pop()).collect();
        if !folder.is_empty() {
            entry.path = format!("{folder}/{}", paths[0].replace('\\', "/"));
        } else if entry.path.contains(is_raw) {
            entry.path = paths[0].clone();
        }
        let head = match &content {
            Content::OfHost(file) => self.host.read(*file, HEAD_BYTES).await.map(Rc::new),
            Content::Unpacked(bytes) => bytes.clone(),
        };
        let format = Format::of(&entry.path, &head.unwrap_or_default(), entry.size);
        self.files.push(File { parts: self.parts(&entry.path), names, entry, format, is_used: false, content });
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
        self.files
            .iter_mut()
            .filter(|file| file.entry.age == age)
            .for_each(|file| (file.parts, file.names) = Default::default());
    }

    /// Puts what a zip holds on the shelf, as if it were a folder.
    pub async fn unpack(&mut self, file: usize) -> Result<(), String> {
        self.files[file].is_used = true;
        let Entry { path: folder, age, .. } = self.files[file].entry.clone();
        for (path, bytes) in zip::unpack(&self.read(file).await?)? {
            let size = bytes.as_ref().map_or(0, |bytes| bytes.len() as u64);
            self.add(&folder, Entry { path, size, age }, Content::Unpacked(bytes.map(Rc::new))).await;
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

    /// The file that `name` means, from `folder`, and the spelling of `name` that has found it.
    pub fn position(&self, folder: &str, name: &str) -> Option<(usize, String)> {
        let spellings = Vec::from_iter(spellings(name).into_iter().map(|name| name.replace('\\', "/")));
        let by = |is_named: &dyn Fn(&File, &String) -> bool, name: &String| {
            let path = format!("{}{}", folder_of(&self.model), from_model(folder, name));
            Some((self.nearest(&self.parts(&path), is_named)?, name.clone()))
        };
        let by_any = |is_named| spellings.iter().find_map(|name| by(is_named, name));
        let by_guess = || {
            let meant = mangled(&self.parts(name).pop()?, self.files.iter().filter_map(|file| file.parts.last()))?;
            by(&|file, _| file.parts.last() == Some(meant), &spellings[0])
        };
        by_any(&|file, name| file.parts.last() == Some(name))
            .or_else(|| by_any(&|file, name| file.names.contains(name)))
            .or_else(by_guess)
    }

    /// Of the files with the last of these `parts` as their name, the one that has most of the folders too, and then
    /// the nearest to the model.
    fn nearest(&self, parts: &[String], is_named: &dyn Fn(&File, &String) -> bool) -> Option<usize> {
        let name = parts.last()?;
        let shared = |file: &File| file.parts.iter().rev().zip(parts.iter().rev()).take_while(|(a, b)| a == b).count();
        let model = self.parts(&self.model);
        let near = |file: &File| file.parts.iter().zip(&model).take_while(|(a, b)| a == b).count();
        let named = self.files.iter().enumerate().filter(|(_, file)| is_named(file, name));
        let best = named
            .min_by_key(|(_, file)| (file.entry.age, Reverse(shared(file)), Reverse(near(file)), file.parts.len()));
        best.map(|(index, _)| index)
    }

    /// `name` starts from `folder`, which starts from the model's. It gives the file's path from there too.
    pub async fn find(&mut self, folder: &str, name: &str) -> Option<(String, Result<Rc<Vec<u8>>, String>)> {
        self.wanted.push(name.into());
        if let Some((file, name)) = self.position(folder, name) {
            self.files[file].is_used = true;
            let path = if is_absolute(&name) { base_name(&name).into() } else { from_model(folder, &name) };
            return Some((path, self.read(file).await));
        }
        for name in spellings(name).iter().take(if self.looks_beside { H::SPELLINGS } else { 0 }) {
            if let Some((path, bytes)) = self.look_beside(folder, &name.replace('\\', "/")).await {
                return Some((path, bytes.map(Rc::new)));
            }
        }
        None
    }

    async fn look_beside(&self, folder: &str, name: &str) -> Option<(String, Result<Vec<u8>, String>)> {
        let (base, as_written) = (base_name(name), from_model(folder, name));
        let name = name.trim_start_matches("./");
        let parent = Some(base_name(folder_of(name).trim_end_matches('/'))).filter(|it| !["", ".."].contains(it));
        let nearby = [parent.unwrap_or(""), "", "textures"].map(|it| format!("{folder}{it}/{base}").replace("//", "/"));
        let mut tried = Vec::new();
        for path in
            [as_written].into_iter().chain(nearby.map(|it| it.trim_start_matches('/').into())).chain([base.into()])
        {
            if !tried.contains(&path) {
                if let Some(bytes) = self.host.beside(&path).await {
                    return Some((path, bytes));
                }
                tried.push(path);
            }
        }
        None
    }
}
