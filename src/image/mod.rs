//! Colours and pixel buffers.

mod buffer;
mod color;
pub mod compare;
pub mod examine;
mod gamma;
pub mod space;
#[cfg(test)]
mod space_tests;

pub use buffer::{Buffer, Image, Rect};
pub use color::{Color, Rgba, luminance};
pub use gamma::Gamma;
pub use space::Space;
