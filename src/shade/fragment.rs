//! From a covered pixel to its colour: interpolate, look up the texture, light.
//!
//! Each effect is one call, in the order in which they build on one another. `fragment.glsl` has the same order.

use super::lighting::Reflection;
use super::maps::{self, Lit};
use super::normal::NormalBlend;
use super::{Shading, Surface, buffers, bump, environment, shading, shadow, slide, stylized};
use crate::image::{Color, Rgba};
use crate::raster::Sample;
use crate::raster::interpolate::{Interpolator, Weights};
use crate::scene::Scene;
use crate::scene::effects::{Bump, Carving};
use crate::texture::{Footprint, Sampler, volume};
use crate::trace::{Listing, Tracer, Work, step};
use glam::{Vec3, Vec4};
use std::ops::ControlFlow;

#[derive(Clone, Copy, Debug)]
pub struct Shader {
    pub interpolator: Interpolator,
    pub sampler: Sampler,
    pub shading: Shading,
    pub normals: NormalBlend,
    /// The side of what one fragment stands for, in pixels. It is less than 1 when supersampling.
    pub reach: f32,
}

/// A fragment's colour, and what went into it.
#[derive(Clone, Copy, Debug)]
pub struct Shaded {
    pub weights: Weights,
    pub position: Vec3,
    /// Along the view axis.
    pub distance: f32,
    pub footprint: Footprint,
    /// Whether the texture's image was read there.
    pub is_textured: bool,
    pub normal: Vec3,
    /// The share of each light that is not in shadow.
    pub reaching: Vec3,
    /// Of what reaches it. `None` if it is not lit.
    pub reflection: Option<Reflection>,
    pub lit: Lit,
    pub color: Rgba,
}

impl Shader {
    pub fn shade(&self, scene: &Scene, on: &Surface, sample: Sample, t: &mut impl Tracer) -> ControlFlow<(), Shaded> {
        let (weights, effects) = (on.screen.weights(sample.weights), &scene.effects);
        step!(t, "β = the pixel's screen weights", pixel = sample.pixel, triangle = on.screen.id,
            weights = weights.screen, corners_w = on.screen.w
            => "Pixel {pixel} has the weights {weights} in its triangle, whose corners have w = {corners_w}.");

        let here = self.interpolator.at(&on.corners, weights, t)?;
        let corners = || (on.corners.values.map(|it| it.normal), self.interpolator.shares(&on.corners, weights));
        let (position, mut normal) = (here.position, self.normals.normal(here.normal, corners, t)?);
        let rate = |change| self.interpolator.derivative(&on.uvs(), weights, change) * self.reach;
        let mut footprint = Footprint { uv: here.uv, per_column: rate(on.per_column), per_row: rate(on.per_row) };
        let moves = || {
            [on.per_column, on.per_row]
                .map(|by| self.interpolator.derivative(&on.positions(), weights, by) * self.reach)
        };

        let mut reaching = Vec3::ONE;
        if let Some(patch) = &effects.patch {
            footprint = patch.footprint(on.screen.id, position.truncate(), moves().map(Vec3::truncate), t)?;
        }
        // A displaced face's own normal is tilted already.
        if let Some(bumps) =
            effects.bumps.as_ref().filter(|it| (it.method, self.shading) != (Bump::Displace, Shading::Flat))
        {
            let smooth = if self.normals == NormalBlend::Lerp { normal.normalize_or_zero() } else { normal };
            (footprint.uv, normal, reaching) = bump::apply(bumps, scene, on, position, smooth, &footprint, t)?;
        }
        let mut is_reached = true;
        if let Some(projector) = &effects.slide {
            let thrown = slide::footprint(projector, position, here.normal, moves(), t)?;
            (footprint, is_reached) = (thrown.unwrap_or(footprint), thrown.is_some());
        }

        let look = scene.look(on.material);
        let image = look.texture.filter(|_| self.shading != Shading::Wireframe && effects.carving.is_none());
        let texel = match (image, &effects.carving) {
            (_, Some(carving)) => carved(carving, position, t)?.extend(1.0),
            (Some(image), _) if is_reached => self.sampler.trace(image, &footprint, t)?,
            (Some(_), _) => slide::UNREACHED,
            (None, None) => Vec4::ONE,
        };
        step!(t, "…look up the texture at (u, v)", texture = Rgba::from_color(texel.truncate())
        => match (image, &effects.carving) {
            (_, Some(_)) => "The solid material needs no (u, v). At this point it is {texture}.",
            (None, _) => "No texture is read, so white takes its place.",
            _ if !is_reached => "The projector does not reach this point, so it is grey.",
            _ if footprint.uv.distance(here.uv) > 1e-5 => "An effect has moved (u, v). There the texture is {texture}.",
            _ => "At (u, v) = {uv} the texture is {texture}.",
        });

        let shininess = maps::shininess(scene, look, texel);
        let reflection = shading::at_pixel(self.shading, scene, &here, normal, shininess, t)?;
        if let (Some(shadows), Some(_)) = (&effects.shadows, reflection) {
            reaching *= shadow::reaching(shadows, position, on.normal(), t)?;
        }
        let reflection = reflection.map(|reflection| reflection.dimmed(reaching));
        let received = reflection.map(|reflection| reflection.colored(scene));
        let mirrored = match &effects.surroundings {
            Some(around) if reflection.is_some() => environment::mirrored(around, scene, position, normal, t)?,
            _ => Color::ZERO,
        };
        let tint = if effects.slide.is_some() { Color::ONE } else { here.color }; // A projector needs a white screen.
        let lit = maps::light(scene, look, texel, tint.extend(1.0 - here.clarity), received, mirrored, t)?;

        let mut color = effects.gamma.encode(lit.color);
        if let (Some((style, inks)), Some(reflection)) = (&effects.style, received) {
            color = stylized::tone(*style, inks, lit.surface, reflection, &footprint, t)?;
        }
        if stylized::is_outline(scene, position, normal, here.color, t)? {
            color = stylized::INK;
        }
        if self.shading == Shading::Wireframe {
            color = buffers::wire(scene, on.distance_to_edge(weights));
        }
        let color = Rgba::from_color(color);
        step!(t, "…write the colour", color => "The fragment at pixel {pixel} gets the colour {color}.");

        let distance = weights.over_w.dot(on.distances) / weights.over_w.element_sum();
        let is_textured = image.is_some() && is_reached;
        ControlFlow::Continue(Shaded {
            weights,
            position,
            distance,
            footprint,
            is_textured,
            normal,
            reaching,
            reflection,
            lit,
            color,
        })
    }

    /// [`Shader::shade`] with the null tracer, which never stops it.
    pub fn untraced(&self, scene: &Scene, on: &Surface, sample: Sample, work: &mut Work) -> Shaded {
        self.shade(scene, on, sample, work).continue_value().expect("the null tracer does not break")
    }
}

fn carved(carving: &Carving, position: Vec3, t: &mut impl Tracer) -> ControlFlow<(), Color> {
    match &carving.volume {
        Some(voxels) => volume::read(voxels, carving.point(position), t),
        None => carving.procedure.trace(carving.point(position), t),
    }
}

pub static LISTING: Listing = Listing { path: "shade/fragment.rs", source: include_str!("fragment.rs") };
