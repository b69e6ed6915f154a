//! A rough surface on a smooth polygon. The height field lies under it, in a slab that is `depth` thick.

pub mod blinn;
pub mod normal_map;
pub mod relief;
pub mod self_shadow;

use super::Surface;
use crate::geometry::displace;
use crate::scene::Scene;
use crate::scene::effects::{Bump, Bumps};
use crate::texture::Footprint;
use crate::trace::{Listing, Tracer};
use glam::{Vec2, Vec3};
use std::ops::ControlFlow;

/// A ray that is flatter than this is followed as if it were not, or it would cross the field many times over.
const FLATTEST: f32 = 0.1;

/// Tangent space: how the surface runs at a point.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub normal: Vec3,
    /// P_u and P_v: how far the surface goes for one tile of the height field.
    pub p_u: Vec3,
    pub p_v: Vec3,
}

impl Frame {
    /// `None` where the texture coordinates have no area, and so no directions.
    pub fn new(on: &Surface, normal: Vec3, tiles: f32) -> Option<Frame> {
        let [p_u, p_v] = on.tangents().map(|tangent| tangent.reject_from_normalized(normal) / tiles);
        Some(Frame { normal, p_u, p_v }).filter(|frame| frame.area().is_normal())
    }

    /// ‖P_u × P_v‖. It is negative where the texture is mirrored.
    pub fn area(&self) -> f32 {
        self.p_u.cross(self.p_v).dot(self.normal)
    }

    /// The gradients of u and v along the surface. They lie along P_u and P_v only where those are at right angles.
    pub fn gradients(&self) -> [Vec3; 2] {
        [self.p_v.cross(self.normal), self.normal.cross(self.p_u)].map(|across| across / self.area())
    }

    /// How far a ray along `direction` moves in the field while it crosses the slab.
    pub fn shift(&self, direction: Vec3, depth: f32) -> Vec2 {
        let across = Vec2::from(self.gradients().map(|gradient| gradient.dot(direction)));
        across * depth / direction.dot(self.normal).abs().max(FLATTEST)
    }
}

/// The (u, v) that the eye really sees, the normal there, and for each light 1 if it reaches there or else 0.
pub fn apply(
    bumps: &Bumps,
    scene: &Scene,
    on: &Surface,
    position: Vec3,
    normal: Vec3,
    footprint: &Footprint,
    t: &mut impl Tracer,
) -> ControlFlow<(), (Vec2, Vec3, Vec3)> {
    let Some(frame) = Frame::new(on, normal, bumps.tiles) else {
        return ControlFlow::Continue((footprint.uv, normal, Vec3::ONE));
    };
    let mut at = footprint.uv * bumps.tiles;
    if [Bump::Relief, Bump::ReliefBinary].contains(&bumps.method) {
        at = relief::search(bumps, at, frame.shift((position - scene.view.eye).normalize_or_zero(), bumps.depth), t)?;
    }
    let tilted = match &bumps.normal_map {
        Some(map) => normal_map::normal(map, bumps, &frame, footprint, t)?,
        None => blinn::normal(bumps, &frame, at, t)?,
    };
    let mut reaching = Vec3::ONE;
    for (i, light) in scene.lights.shining().filter(|_| bumps.casts_shadows) {
        reaching[i] = self_shadow::is_lit(bumps, &frame, at, light.seen_from(position, light.position).0, t)?.into();
    }
    ControlFlow::Continue((at / bumps.tiles, tilted, reaching))
}

pub fn listings(method: Bump, casts_shadows: bool) -> Vec<&'static Listing> {
    let own = match method {
        Bump::Off | Bump::Height => vec![&blinn::LISTING],
        Bump::NormalMap => vec![&normal_map::LISTING],
        Bump::ReliefBinary | Bump::Relief => vec![&relief::LISTING, &blinn::LISTING],
        Bump::Displace => vec![&blinn::LISTING, &displace::LISTING],
    };
    own.into_iter().chain(casts_shadows.then_some(&self_shadow::LISTING)).collect()
}
