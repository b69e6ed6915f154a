//! Subdivision: split the triangle at its edges' midpoints in 3D, and interpolate affinely in the pieces.
//!
//! The new corners are exact, and a small piece has nearly the same w all over, so each split leaves about a quarter
//! of the error. This is how hardware that could not divide at every pixel made textures bearable.
//!
//! A pixel is only in one piece, so only that one is split further. The picture is that of the subdivided mesh, but
//! the triangle keeps its own coverage, and no pixel needs a division.

use super::{Attributes, Corners, Weights, blend};
use crate::trace::{Listing, Tracer, step};
use glam::{Vec2, Vec3};
use std::ops::{Add, ControlFlow, Mul};

pub fn interpolate<A: Attributes>(
    corners: &Corners<A>,
    weights: Weights,
    subdivisions: u32,
    t: &mut impl Tracer,
) -> ControlFlow<(), A> {
    let mut piece = *corners;
    let mut q = weights.over_w; // qᵢ = βᵢ / wᵢ within the piece
    for split in 1..=subdivisions {
        step!(t, "repeat for each subdivision", split, piece = outline(&piece.positions)
            => "Split number {split} starts from this piece.");
        step!(t, "  split at the 3D midpoints", midpoints = outline(&quarter(&piece.positions, None))
        => if piece.positions.iter().all(|corner| corner.z == piece.positions[0].z) {
            "All three corners have the same w, so the midpoints in space are the midpoints on the screen too."
        } else {
            "On the screen, the 3D midpoint of an edge that leads away from the eye lies nearer its far end."
        });

        // The line that cuts off corner i is where qᵢ equals the other two together: an edge function.
        let beyond = 2.0 * q - q.element_sum();
        let corner = (0..3).find(|&i| beyond[i] > 0.0);
        piece = Corners { values: quarter(&piece.values, corner), positions: quarter(&piece.positions, corner) };
        q = match corner {
            Some(corner) => Vec3::from_array([0, 1, 2].map(|i| if i == corner { beyond[i] } else { 2.0 * q[i] })),
            None => -beyond,
        };
        step!(t, "  keep the piece with the pixel", piece = outline(&piece.positions)
            => "Of the four pieces, this one holds the pixel.");
    }

    let weights = q * Vec3::from_array(piece.positions.map(|position| position.z));
    step!(t, "β = screen weights in the piece", piece = outline(&piece.positions), weights
        => "In this piece the pixel's screen weights are {weights}.");
    let value = blend(&piece.values, weights);
    step!(t, "(u, v) = Σ βᵢ · (uᵢ, vᵢ)…", uv = value.uv()
        => if subdivisions == 0 { "With no subdivision, the piece is the whole triangle: (u, v) = {uv}, which is affine." }
           else { "Blending the piece's corners gives (u, v) = {uv}: still affine, but over a shorter distance." });
    ControlFlow::Continue(value)
}

/// The quarter of a triangle at one of its corners, or the one in the middle.
fn quarter<T: Copy + Add<Output = T> + Mul<f32, Output = T>>(v: &[T; 3], corner: Option<usize>) -> [T; 3] {
    [0, 1, 2].map(|i| match corner {
        Some(corner) => (v[i] + v[corner]) * 0.5,
        None => (v[(i + 1) % 3] + v[(i + 2) % 3]) * 0.5,
    })
}

/// The outlines of all the pieces of a triangle, for drawing.
pub fn pieces(positions: &[Vec3; 3], subdivisions: u32) -> Vec<Vec<Vec2>> {
    match subdivisions {
        0 => vec![outline(positions)],
        _ => [Some(0), Some(1), Some(2), None]
            .map(|corner| pieces(&quarter(positions, corner), subdivisions - 1))
            .concat(),
    }
}

/// In pixels. A piece that reaches behind the eye has none.
fn outline(positions: &[Vec3; 3]) -> Vec<Vec2> {
    let projected = positions.iter().map(|p| (p.z > 0.0).then(|| p.truncate() / p.z));
    projected.collect::<Option<_>>().unwrap_or_default()
}

pub static LISTING: Listing = Listing { path: "raster/interpolate/subdivide.rs", source: include_str!("subdivide.rs") };
