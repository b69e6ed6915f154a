//! Files to models and textures. Nothing here touches a disk or a network: a [`Host`] hands over bytes.
//!
//! [`delivery`] sorts out a heap of files, and [`model`] reads one with all that it names, which it finds on the
//! [`shelf`]. Each format's reader only fills a [`soup`] of polygons. `docs/files.md` says what is read.

mod attributes;
mod best_model;
mod code_page;
mod color_map;
mod delivery;
mod format;
mod gltf;
mod languages;
mod library;
mod material;
#[cfg(any(test, fuzzing))]
pub mod memory;
mod mending;
mod model;
mod mtl;
mod obj;
mod off;
mod picture;
mod ply;
mod recipes;
mod shelf;
mod soup;
mod stl;
#[cfg(test)]
mod tests;
mod text;
mod zip;

pub use delivery::{Delivery, Opened, Purpose, Waiting};
pub use format::{is_named_as_picture, is_web_page};
pub use library::{Asset, Library, NO_TEXTURE, Name, OWN_TEXTURE, Role};
pub use material::{Materials, Paint};
pub use model::Model;
pub use recipes::{Bake, Displacement, Form, LANDSCAPE, STREET, STROKES, Shaping, Upright};
pub use shelf::{Age, Entry, Host, base_name, is_absolute, is_litter};
pub use text::{excerpt, prose};
#[cfg(not(target_arch = "wasm32"))]
pub use {shelf::closest, text::eight_bit};

/// Of one file, and of all that a zip holds.
pub const MOST_BYTES: u64 = 256 << 20;

/// In one drop, folder or zip.
pub const MOST_FILES: usize = 10_000;

/// The largest coordinate that is drawn as it is. Its square is still far from the largest `f32`.
pub const FARTHEST: f32 = 1e12;

/// With each instance counted.
const MOST_TRIANGLES: usize = 2_000_000;

pub fn check_size(bytes: u64) -> Result<(), String> {
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    let (megabytes, most) = (bytes.div_ceil(1 << 20), MOST_BYTES >> 20);
    Err(format!("it takes {megabytes} MB, and the limit is {most} MB. Save a simpler or smaller copy"))
}

fn check_triangles(count: u64) -> Result<(), String> {
    if count <= MOST_TRIANGLES as u64 {
        return Ok(());
    }
    Err("it has more than 2 million triangles, which is the limit. Decimate it in Blender or MeshLab".into())
}

fn cut_off(place: &str) -> String {
    format!("it is cut off {place}. Download or export it again")
}
