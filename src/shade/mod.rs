//! Shading: the colour of one fragment.

pub mod buffers;
pub mod bump;
pub mod environment;
mod fragment;
#[cfg(test)]
mod light_tests;
pub mod lighting;
pub mod maps;
pub mod normal;
pub mod shading;
pub mod shadow;
pub mod slide;
pub mod stylized;
mod surface;
#[cfg(test)]
mod tests;

pub use buffers::Shown;
pub use fragment::{LISTING, Shaded, Shader};
pub use lighting::Reflection;
pub use surface::{Surface, tangents};

use crate::choice::choices;

choices! {
    Shading {
        Unlit = "unlit", "Unlit", "The surface's colour, with no light.";
        Wireframe = "wireframe", "Wire", "The edges of the triangles, which hide what is behind them.";
        Flat = "flat", "Flat", "Light each triangle once, at its centre.";
        Gouraud = "gouraud", "Gouraud", "Light the corners, and interpolate the result.";
        Phong = "phong", "Phong", "Interpolate the normal, and light every pixel.";
    }
}
