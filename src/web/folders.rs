//! The files of a drop or a picker, with their paths: a dropped folder is walked.

use crate::import::{MOST_FILES, is_litter};
use js_sys::{Array, Function, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, DataTransfer, File, FileList, FileSystemDirectoryEntry, FileSystemEntry, FileSystemFileEntry};

pub type Files = Vec<(String, Blob)>;

/// A file from a folder picker knows its path.
pub fn of_files(files: impl IntoIterator<Item = File>) -> Files {
    let path =
        |file: &File| Reflect::get(file, &"webkitRelativePath".into()).ok()?.as_string().filter(|it| !it.is_empty());
    let all = files.into_iter().map(|file| (path(&file).unwrap_or_else(|| file.name().trim().into()), file.into()));
    all.filter(|(path, _): &(String, Blob)| !path.split('/').skip(1).any(is_litter)).collect()
}

pub fn of_list(list: Option<FileList>) -> Files {
    of_files(list.iter().flat_map(|list| (0..list.length()).filter_map(|i| list.get(i))))
}

/// The browser takes the items back when the event ends, so they are fetched before anything is waited for.
pub fn of_drop(data: &DataTransfer) -> impl Future<Output = Files> + use<> {
    let (items, mut files, mut folders) = (data.items(), Vec::new(), Vec::new());
    for item in (0..items.length()).filter_map(|i| items.get(i)) {
        match item.webkit_get_as_entry().ok().flatten().filter(FileSystemEntry::is_directory) {
            Some(folder) => folders.push(folder),
            None => files.extend(item.get_as_file().ok().flatten()),
        }
    }
    walk(of_files(files), folders)
}

/// For an interface that takes two callbacks.
async fn called_back(call: impl Fn(&Function, &Function)) -> Option<JsValue> {
    JsFuture::from(Promise::new(&mut |done, failed| call(&done, &failed))).await.ok()
}

/// It stops one file past the limit.
async fn walk(mut files: Files, mut entries: Vec<FileSystemEntry>) -> Files {
    while let Some(entry) = entries.pop().filter(|_| files.len() <= MOST_FILES) {
        if entry.is_file() {
            let entry: &FileSystemFileEntry = entry.unchecked_ref();
            let file = called_back(|done, failed| entry.file_with_callback_and_callback(done, failed)).await;
            files.extend(file.map(|file| (entry.full_path().trim_start_matches('/').into(), file.unchecked_into())));
            continue;
        }
        let reader = entry.unchecked_ref::<FileSystemDirectoryEntry>().create_reader();
        let some = || called_back(|done, failed| _ = reader.read_entries_with_callback_and_callback(done, failed));
        while let Some(batch) = some().await.map(Array::unchecked_from_js).filter(|batch: &Array| batch.length() > 0) {
            entries
                .extend(batch.iter().map(FileSystemEntry::unchecked_from_js).filter(|child| !is_litter(&child.name())));
        }
    }
    files.sort_by(|(a, _), (b, _)| a.contains('/').then_some(a).cmp(&b.contains('/').then_some(b)));
    files
}
