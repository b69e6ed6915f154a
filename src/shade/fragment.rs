//! From a covered pixel to its colour: interpolate, look up the texture, light.

use super::lighting::Reflection;
use super::{Shading, Surface, buffers};
use crate::image::{Color, Rgba};
use crate::raster::Sample;
use crate::raster::interpolate::{Interpolator, Weights};
use crate::scene::Scene;
use crate::texture::{Footprint, Sampler};
use crate::trace::{Listing, Tracer, Work, step};
use glam::Vec3;
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug)]
pub struct Shader {
    pub interpolator: Interpolator,
    pub sampler: Sampler,
    pub shading: Shading,
}

/// A fragment's colour, and what went into it.
#[derive(Clone, Copy, Debug)]
pub struct Shaded {
    pub weights: Weights,
    /// Along the view axis.
    pub distance: f32,
    pub footprint: Footprint,
    pub normal: Vec3,
    /// C in the lighting equation.
    pub surface: Color,
    /// `None` if it is not lit.
    pub reflection: Option<Reflection>,
    pub color: Rgba,
}

impl Shader {
    pub fn shade(&self, scene: &Scene, on: &Surface, sample: Sample, t: &mut impl Tracer) -> ControlFlow<(), Shaded> {
        let weights = on.screen.weights(sample.weights);
        step!(t, "β = the pixel's screen weights", pixel = sample.pixel, triangle = on.screen.id,
            weights = weights.screen, corners_w = on.screen.w
            => "Pixel {pixel} has the weights {weights} in its triangle, whose corners are {corners_w} away.");

        let here = self.interpolator.at(&on.corners, weights, t)?;
        let rate = |change| self.interpolator.derivative(&on.uvs(), weights, change);
        let footprint = Footprint { uv: here.uv, per_column: rate(on.per_column), per_row: rate(on.per_row) };
        let texture = scene.texture.as_ref().filter(|_| self.shading != Shading::Wireframe);
        let texel = texture.map_or(Color::ONE, |texture| self.sampler.sample(texture, &footprint, t.work()));
        step!(t, "…look up the texture at (u, v)", texture = Rgba::from_color(texel)
            => "At (u, v) = {uv} the texture is {texture}.");

        let surface = texel * here.color * scene.material.color;
        let normal = here.normal.normalize_or_zero();
        let reflection = match self.shading {
            Shading::Unlit | Shading::Wireframe => None,
            Shading::Flat | Shading::Gouraud => Some(here.reflection),
            Shading::Phong => Some(Reflection::at(here.position, normal, scene, t.work())),
        };
        let color = Rgba::from_color(match reflection {
            Some(reflection) => reflection.terms(surface, &scene.material).iter().sum(),
            None if self.shading == Shading::Wireframe => buffers::wire(scene, on.distance_to_edge(weights)),
            None => surface,
        });
        step!(t, "…write the colour", color => "Pixel {pixel} becomes {color}.");
        let distance = weights.over_w.dot(on.distances) / weights.over_w.element_sum();
        ControlFlow::Continue(Shaded { weights, distance, footprint, normal, surface, reflection, color })
    }

    /// [`Shader::shade`] with the null tracer, which never stops it.
    pub fn untraced(&self, scene: &Scene, on: &Surface, sample: Sample, work: &mut Work) -> Shaded {
        self.shade(scene, on, sample, work).continue_value().expect("the null tracer does not break")
    }
}

pub static LISTING: Listing = Listing { path: "shade/fragment.rs", source: include_str!("fragment.rs") };
