//! Meshes, and the way of their triangles to the screen: transform, cull, clip, divide.

pub mod clip;
mod depth;
pub mod displace;
pub mod hull;
mod mesh;
pub mod normals;
pub mod partition;
pub mod polygon;
mod project;
#[cfg(test)]
mod tests;
pub mod transform;
#[cfg(test)]
mod transform_tests;
pub mod triangulate;
pub mod unclipped;
mod view;

pub use depth::Depth;
pub use mesh::{Mesh, Vertex};
pub use project::{Projector, ScreenTriangle};
pub use view::View;
