//! Which of a folder's models is shown.

use super::format::{Format, Shape};
use super::shelf::{Entry, Host, Shelf, base_name, folder_of};

/// The nearest to the top, in the richest format, named as its folder is, and the largest. A mere floor comes last.
pub fn best_first(shelf: &Shelf<'_, impl Host>, mut models: Vec<usize>) -> Vec<usize> {
    let largest = models.iter().map(|&file| shelf.files[file].entry.size).max().unwrap_or(0);
    models.sort_by_key(|&file| {
        let Entry { path, size, .. } = &shelf.files[file].entry;
        let shape = if let Format::Model(shape) = shelf.files[file].format { Some(shape) } else { None };
        let is_prop = *size < (largest / 100).min(1000) && shape != Some(Shape::Gltf);
        let folder = base_name(folder_of(path).trim_end_matches('/'));
        let is_namesake = base_name(path).rsplit_once('.').is_some_and(|(stem, _)| stem.eq_ignore_ascii_case(folder));
        (is_prop, path.matches('/').count(), shape, !is_namesake, std::cmp::Reverse(*size))
    });
    models
}
