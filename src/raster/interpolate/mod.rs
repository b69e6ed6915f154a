//! Interpolation: from the values at a triangle's corners to the value at a pixel.
//!
//! Perspective squeezes the far part of a triangle, so halfway across it on the screen is not halfway across it in
//! space. The three methods differ in what they do about that.

mod affine;
mod perspective;
mod subdivide;
#[cfg(test)]
mod tests;

pub use subdivide::pieces;

use crate::choice::choices;
use crate::trace::{Listing, Tracer, untraced};
use glam::{Vec2, Vec3};
use std::ops::{Add, ControlFlow, Mul};

choices! {
    Interpolation {
        Affine = "affine", "Affine", "Blend linearly on the screen, ignoring perspective.";
        Subdivide = "subdivide", "Subdivide", "Split the triangle into small pieces in 3D, and blend linearly in each.";
        Perspective = "perspective", "Perspective", "Blend u/w and 1/w, and divide at every pixel: exact.";
    }
}

/// Whatever is carried from the corners to the pixels. The steps show its texture coordinates.
pub trait Attributes: Copy + Add<Output = Self> + Mul<f32, Output = Self> {
    fn uv(&self) -> Vec2;
}

impl Attributes for Vec2 {
    fn uv(&self) -> Vec2 {
        *self
    }
}

impl Attributes for Vec3 {
    fn uv(&self) -> Vec2 {
        self.truncate()
    }
}

/// The corners of a triangle as it was before clipping, so that where it was cut makes no difference.
#[derive(Clone, Copy, Debug)]
pub struct Corners<A> {
    pub values: [A; 3],
    /// Where each is on the screen, in homogeneous form: (x·w, y·w, w).
    pub positions: [Vec3; 3],
}

/// Where a pixel lies between the corners.
#[derive(Clone, Copy, Debug)]
pub struct Weights {
    /// The barycentric weights β on the screen.
    pub screen: Vec3,
    /// βᵢ / wᵢ.
    pub over_w: Vec3,
}

/// Σ weightᵢ · valueᵢ.
pub fn blend<A: Copy + Add<Output = A> + Mul<f32, Output = A>>(values: &[A; 3], weights: Vec3) -> A {
    values[0] * weights.x + values[1] * weights.y + values[2] * weights.z
}

#[derive(Clone, Copy, Debug)]
pub struct Interpolator {
    pub method: Interpolation,
    /// How many times `subdivide` splits a triangle in four.
    pub subdivisions: u32,
}

impl Interpolator {
    pub fn at<A: Attributes>(self, corners: &Corners<A>, weights: Weights, t: &mut impl Tracer) -> ControlFlow<(), A> {
        match self.method {
            Interpolation::Affine => affine::interpolate(corners, weights, t),
            Interpolation::Subdivide => subdivide::interpolate(corners, weights, self.subdivisions, t),
            Interpolation::Perspective => perspective::interpolate(corners, weights, t),
        }
    }

    /// The share that each corner has in what [`Interpolator::at`] gives.
    pub fn shares<A>(self, corners: &Corners<A>, weights: Weights) -> Vec3 {
        untraced(|t| self.at(&Corners { values: Vec3::AXES, positions: corners.positions }, weights, t))
    }

    /// How fast a value changes in a direction in which the weights change by `change`. A subdivided triangle takes
    /// the exact rate, so that the mip level does not jump from piece to piece.
    pub fn derivative<A>(self, values: &[A; 3], weights: Weights, change: Weights) -> A
    where
        A: Copy + Add<Output = A> + Mul<f32, Output = A>,
    {
        if self.method == Interpolation::Affine {
            return blend(values, change.screen);
        }
        // The quotient rule, for u = (u/w) / (1/w).
        let w = 1.0 / weights.over_w.element_sum();
        let value = blend(values, weights.over_w) * w;
        (blend(values, change.over_w) + value * -change.over_w.element_sum()) * w
    }
}

impl Interpolation {
    pub fn listing(self) -> &'static Listing {
        match self {
            Interpolation::Affine => &affine::LISTING,
            Interpolation::Subdivide => &subdivide::LISTING,
            Interpolation::Perspective => &perspective::LISTING,
        }
    }
}
