//! Meshes, and the way of their triangles to the screen: transform, cull, clip, divide.

mod clip;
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
mod triangulate;
mod view;

pub use depth::Depth;
pub use mesh::{Mesh, Vertex};
pub use project::{Projector, ScreenTriangle, project};
pub use triangulate::triangulate;
pub use view::View;
