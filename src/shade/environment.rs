//! Environment mapping (Blinn and Newell, 1976): mirror the eye's ray, and look its direction up in a picture.
//!
//! Where the ray starts plays no part, so the world is infinitely far away and the model never mirrors itself.

use crate::image::{Color, Rgba};
use crate::scene::Scene;
use crate::scene::effects::{Environment, Surroundings};
use crate::texture::{cube_map, sphere_map};
use crate::trace::{Listing, Tracer, Work, step};
use glam::{DVec2, IVec2, Mat3, Vec3};
use std::ops::ControlFlow;

pub fn mirrored(
    around: &Surroundings,
    scene: &Scene,
    at: Vec3,
    n: Vec3,
    t: &mut impl Tracer,
) -> ControlFlow<(), Color> {
    let v = (scene.view.eye - at).normalize_or_zero();
    step!(t, "V = towards the eye, N = the normal", v, n => "The eye is along V = {v}, and the normal is N = {n}.");

    let r = (2.0 * n.dot(v) * n - v).normalize_or(Vec3::Z);
    step!(t, "R = 2 (N·V) N − V", r => "A mirror here shows what lies along R = {r}.");
    along(around, r, t)
}

fn along(around: &Surroundings, r: Vec3, t: &mut impl Tracer) -> ControlFlow<(), Color> {
    match around.kind {
        Environment::Cube => cube_map::read(&around.map, r, t),
        _ => sphere_map::read(&around.map, r, t),
    }
}

pub fn listings(kind: Environment) -> Vec<&'static Listing> {
    vec![&LISTING, if kind == Environment::Cube { &cube_map::LISTING } else { &sphere_map::LISTING }]
}

/// The surroundings as the camera sees them, behind the model.
pub struct Backdrop<'a> {
    around: &'a Surroundings,
    /// It takes (x, y, 1) to the direction of the ray through that point of the frame.
    pub rays: Mat3,
}

impl Backdrop<'_> {
    pub fn of(scene: &Scene) -> Option<Backdrop<'_>> {
        let around = scene.effects.surroundings.as_ref().filter(|around| around.is_backdrop)?;
        let ray = |at: DVec2| scene.view.unplace(at.extend(0.5)) - scene.view.unplace(at.extend(0.0));
        let (first, size) = (ray(DVec2::ZERO), scene.view.size.as_dvec2());
        let columns = [(ray(size * DVec2::X) - first) / size.x, (ray(size * DVec2::Y) - first) / size.y, first];
        let [x, y, z] = columns.map(|column| (column / first.length()).as_vec3());
        Some(Backdrop { around, rays: Mat3::from_cols(x, y, z) })
    }

    pub fn at(&self, pixel: IVec2) -> Rgba {
        let ray = (self.rays * (pixel.as_vec2() + 0.5).extend(1.0)).normalize_or(Vec3::Z);
        Rgba::from_color(along(self.around, ray, &mut Work::default()).continue_value().unwrap_or_default())
    }
}

pub static LISTING: Listing = Listing { path: "shade/environment.rs", source: include_str!("environment.rs") };
