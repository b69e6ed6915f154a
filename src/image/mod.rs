//! Colours and pixel buffers.

mod buffer;
mod color;
pub mod compare;
mod gamma;

pub use buffer::{Buffer, Image, Rect};
pub use color::{Color, Rgba, luminance};
pub use gamma::Gamma;
