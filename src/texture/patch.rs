//! Texture coordinates inside a flat triangle or quad, from those at its corners.
//!
//! A triangle's are affine, and one solve finds them. A quad's are bilinear, and finding them takes a quadratic.

use super::Footprint;
use crate::choice::choices;
use crate::trace::{Listing, Tracer, Work, step};
use glam::{Mat2, Vec2};
use std::ops::ControlFlow;

choices! {
    Outline {
        Triangle = "triangle", "Triangle", "Three corners, and a barycentric solve.";
        Quad = "quad", "Quad", "Four corners, and an inverse bilinear solve.";
        Halves = "halves", "Two triangles", "The quad cut along a diagonal, as a GPU would draw it.";
    }
}

/// The corners go round it. A triangle has the first three.
#[derive(Clone, Copy, Debug)]
pub struct Patch {
    pub outline: Outline,
    pub corners: [Vec2; 4],
    pub uvs: [Vec2; 4],
}

impl Patch {
    /// Those that cover it. A concave quad is cut at its inward corner.
    pub fn triangles(&self) -> Vec<[usize; 3]> {
        let [p0, p1, p2, p3] = self.corners;
        let is_inside = (p2 - p0).perp_dot(p1 - p0) * (p2 - p0).perp_dot(p3 - p0) <= 0.0;
        match self.outline {
            Outline::Triangle => vec![[0, 1, 2]],
            _ if is_inside => vec![[0, 1, 2], [0, 2, 3]],
            _ => vec![[1, 2, 3], [1, 3, 0]],
        }
    }

    /// Of the pixel at `p` in this triangle, whose sides are `steps` long.
    pub fn footprint(
        &self,
        triangle: usize,
        p: Vec2,
        steps: [Vec2; 2],
        t: &mut impl Tracer,
    ) -> ControlFlow<(), Footprint> {
        let (uv, jacobian) = match self.outline {
            Outline::Quad => super::quad::solve(&self.corners, &self.uvs, p, t)?,
            _ => {
                let three = self.triangles()[triangle];
                solve(three.map(|i| self.corners[i]), three.map(|i| self.uvs[i]), p, t)?
            }
        };
        ControlFlow::Continue(Footprint { uv, per_column: jacobian * steps[0], per_row: jacobian * steps[1] })
    }

    /// Where `p` is between its corners: (s, t) in a quad.
    pub fn parameters(&self, p: Vec2) -> Vec2 {
        let square = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
        super::quad::solve(&self.corners, &square, p, &mut Work::default()).continue_value().unwrap_or_default().0
    }
}

/// (u, v) at `p`, and its derivatives by x and y.
fn solve(corners: [Vec2; 3], uvs: [Vec2; 3], p: Vec2, t: &mut impl Tracer) -> ControlFlow<(), (Vec2, Mat2)> {
    let [e1, e2, d] = [corners[1], corners[2], p].map(|point| point - corners[0]);
    step!(t, "P − P₀ = β₁(P₁ − P₀) + β₂(P₂ − P₀)", p, e1, e2, d
        => "How much of each edge leads from the first corner to P? {d} = β₁·{e1} + β₂·{e2}.");

    let area = e1.perp_dot(e2);
    let beta_1 = d.perp_dot(e2) / area;
    step!(t, "β₁ = (d × e₂) / (e₁ × e₂)", beta_1
        => "A cross product with e₂ gets rid of β₂, and leaves β₁ = {beta_1}.");
    let beta_2 = e1.perp_dot(d) / area;
    step!(t, "β₂ = (e₁ × d) / (e₁ × e₂)", beta_2 => "One with e₁ gets rid of β₁, and leaves β₂ = {beta_2}.");

    let edges = Mat2::from_cols(uvs[1] - uvs[0], uvs[2] - uvs[0]);
    let uv = uvs[0] + edges * Vec2::new(beta_1, beta_2);
    step!(t, "(u, v) = T₀ + β₁(T₁ − T₀) + β₂(T₂ − T₀)", uv
        => "The same shares of the edges in the texture lead to (u, v) = {uv}.");
    ControlFlow::Continue((uv, edges * Mat2::from_cols(e1, e2).inverse_or_zero()))
}

pub static LISTING: Listing = Listing { path: "texture/patch.rs", source: include_str!("patch.rs") };
