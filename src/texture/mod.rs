//! Textures: how they are made, stored, filtered and laid on a mesh.
//!
//! (u, v) = (0, 0) is the image's bottom left corner and (1, 1) its top right.
//! Texel i of M has its centre at (i + ½)/M.

pub mod cube_map;
mod filter;
#[cfg(test)]
mod filter_tests;
mod footprint;
pub mod height;
pub mod inks;
mod landscape;
mod lettering;
#[cfg(test)]
mod map_tests;
mod mapping;
#[cfg(test)]
mod mapping_tests;
pub mod noise;
pub mod patch;
mod patterns;
pub mod procedural;
mod pyramid;
pub mod quad;
pub mod sphere_map;
mod sums;
#[cfg(test)]
mod tests;
pub mod volume;
mod wrap;

pub use filter::{Filter, Sampler, Tap};
pub use footprint::{Axes, Footprint};
pub use landscape::landscape;
pub use mapping::{Mapper, Mapping, proxy};
pub use patterns::Pattern;
pub use procedural::{Procedure, Substance};
pub use pyramid::Texture;
pub use sums::Sums;
pub use wrap::Wrap;
