//! Mapping: texture coordinates for a mesh. They are computed at the vertices, and interpolated like a model's own.

mod charts;
mod overlap;
mod packing;
pub mod proxy;

use crate::choice::choices;
use crate::geometry::{Mesh, Vertex};
use crate::trace::{Listing, Tracer, Work, pace};
use glam::Vec2;
use proxy::Proxy;
use serde::{Deserialize, Serialize};
use std::ops::{ControlFlow, Range};

choices! {
    Mapping {
        Uv = "uv", "UV", "The model's own texture coordinates.";
        Planar = "planar", "Planar", "Projected straight through the model, along its thinnest side.";
        Cylindrical = "cylindrical", "Cylinder", "u is the angle around the y axis, and v the height.";
        Spherical = "spherical", "Sphere", "u is the longitude, and v the latitude.";
        Box = "box", "Box", "Each face is projected onto the side of a box that it faces most.";
        Unfold = "unfold", "Unfold", "The faces are laid flat edge to edge, as the nets of a paper model.";
        Atlas = "atlas", "Atlas", "Regions that face one way are projected flat, and packed into the square.";
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mapper {
    pub mapping: Mapping,
    /// Whether a triangle across the seam goes on past u = 1.
    pub cures_seam: bool,
}

impl Mapper {
    pub fn cuts_charts(self) -> bool {
        [Mapping::Unfold, Mapping::Atlas].contains(&self.mapping)
    }

    pub fn listings(self) -> Vec<&'static Listing> {
        if self.cuts_charts() { vec![&charts::LISTING, &packing::LISTING] } else { vec![&proxy::LISTING] }
    }

    /// For the corners of the `wanted` triangles. Charts are cut from the whole mesh all the same.
    pub fn uvs(self, mesh: &Mesh, wanted: Range<usize>, t: &mut impl Tracer) -> ControlFlow<(), Vec<[Vec2; 3]>> {
        if self.cuts_charts() {
            let charts = charts::cut(mesh, self.mapping == Mapping::Unfold, t)?;
            return ControlFlow::Continue(packing::pack(&charts, mesh.triangles.len(), t)?[wanted].to_vec());
        }
        let (proxy, mut uvs) = (Proxy::around(mesh, self), Vec::new());
        for triangle in wanted {
            pace::tick()?;
            uvs.push(proxy.map(mesh, triangle, t)?);
        }
        ControlFlow::Continue(uvs)
    }

    pub fn apply(self, mesh: Mesh) -> Mesh {
        let all = 0..mesh.triangles.len();
        let uvs = (self.mapping != Mapping::Uv).then(|| self.uvs(&mesh, all, &mut Work::default()).continue_value());
        let Some(uvs) = uvs.flatten() else { return mesh };
        let mapped = Mesh::from_corners(pace::ticking(uvs.iter().enumerate()).map(|(triangle, uvs)| {
            let corners = mesh.corners(triangle);
            [0, 1, 2].map(|i| Vertex { uv: uvs[i], ..corners[i] })
        }));
        Mesh { polygons: mesh.polygons, ..mapped }
    }
}
