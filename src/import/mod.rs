//! Files to models and textures. Nothing here touches a disk or a network: the host hands over bytes.

mod library;
mod obj;
mod picture;
mod recipes;
#[cfg(test)]
mod tests;
mod text;

pub use library::{Asset, Library, NO_TEXTURE, Name, OWN_TEXTURE, Role};
pub use recipes::{Bake, Displacement, Form, LANDSCAPE, STREET, STROKES, Shaping};
pub use text::excerpt;

use crate::geometry::Mesh;
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
pub struct Model {
    pub mesh: Mesh,
    pub has_uvs: bool,
    /// What the file holds that is not shown.
    pub notices: Vec<String>,
}

/// The name of a format that is known but not read, so that the message can say what the file is.
fn foreign_format(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 11] = [
        (b"glTF", "a glTF model"),
        (b"ply", "a PLY model"),
        (b"solid ", "an STL model"),
        (b"OFF", "an OFF model"),
        (b"GIF8", "a GIF image"),
        (b"RIFF", "a WebP image or another RIFF file"),
        (b"BM", "a BMP image"),
        (b"PK\x03\x04", "a zip archive"),
        (b"{", "JSON"),
        (b"<!", "a web page"),
        (b"<html", "a web page"),
    ];
    SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|&(_, name)| name)
}
