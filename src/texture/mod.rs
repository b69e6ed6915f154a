//! Textures: how they are stored, filtered and laid on a mesh.
//!
//! (u, v) = (0, 0) is the image's bottom left corner and (1, 1) its top right.
//! Texel i of M has its centre at (i + ½)/M.

mod filter;
mod lettering;
mod mapping;
mod patterns;
mod pyramid;
#[cfg(test)]
mod tests;

pub use filter::{Filter, Footprint, Sampler, Wrap};
pub use mapping::Mapping;
pub use patterns::Pattern;
pub use pyramid::Texture;
