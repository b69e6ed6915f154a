//! The first pass of shadow mapping (Williams, 1978): a z-buffer of the scene, as a light sees it.
//!
//! `shade/shadow.rs` has the second. The maps do not depend on the eye, so they are kept while it moves.

use super::light::{Light, Source};
use super::{Camera, Projection};
use crate::choice::choices;
use crate::geometry::{Mesh, Projector, View};
use crate::image::{Buffer, Rect};
use crate::raster::{Method, Rasterizer, Ties};
use crate::texture::cube_map;
use crate::trace::{Flow, Work, pace};
use glam::{IVec2, Vec3};
use std::cell::OnceCell;
use std::rc::Rc;

choices! {
    Shadow {
        Off = "off", "Off", "Light reaches everything that faces it.";
        Map = "map", "Map", "One comparison with the depth that the light sees.";
        Pcf = "pcf", "PCF", "Compare with the texels around the point too, and average the answers.";
        Soft = "soft", "Soft", "Sample the light's square, with a map for each sample.";
    }
}

#[derive(Clone)]
pub struct Shadows {
    pub method: Shadow,
    pub maps: Rc<ShadowMaps>,
    /// In the world's units.
    pub bias: f32,
    /// Times the depth that the surface itself gains between the point and a texel's centre.
    pub slope_bias: f32,
    /// Of the box that percentage-closer filtering averages over, in texels.
    pub width: i32,
}

/// All that the maps depend on, but for the mesh.
#[derive(Clone, Copy, PartialEq)]
pub struct Plan {
    pub lights: [Light; 3],
    pub side: i32,
    pub is_soft: bool,
}

pub struct ShadowMaps {
    pub mesh: Rc<Mesh>,
    pub plan: Plan,
    /// The samples of each light.
    pub of_light: [Vec<Outlook>; 3],
}

/// What one point of a light sees: one map, or the six faces of a cube.
pub struct Outlook {
    pub from: Vec3,
    pub maps: Vec<ShadowMap>,
}

pub struct ShadowMap {
    pub view: View,
    pub far: f32,
    depths: OnceCell<Buffer<f32>>,
}

impl ShadowMaps {
    pub fn new(mesh: Rc<Mesh>, plan: Plan) -> ShadowMaps {
        let (min, max) = mesh.bounds();
        let ball = (min.midpoint(max), (0.505 * min.as_dvec3().distance(max.as_dvec3())) as f32);
        let of_light = plan.lights.map(|light| {
            let n = if plan.is_soft { light.samples } else { 1 };
            let outlook = |from| {
                let map = |it: Camera| ShadowMap {
                    view: it.view(IVec2::splat(plan.side)),
                    far: it.far,
                    depths: OnceCell::new(),
                };
                Outlook { from, maps: cameras(&light, from, ball, plan.is_soft).into_iter().map(map).collect() }
            };
            (0..n * n).filter(|_| light.source != Source::Off).map(|i| outlook(light.sample(i, n))).collect()
        });
        ShadowMaps { mesh, plan, of_light }
    }
}

/// Between them they see, from `from`, all of a ball around the scene that the light shines on.
fn cameras(light: &Light, from: Vec3, (centre, radius): (Vec3, f32), is_soft: bool) -> Vec<Camera> {
    let (distance, projection) = (from.distance(centre), Projection::Perspective);
    let look = |along: Vec3, half_angle: f32| {
        let (far, fov) = (distance + radius, 2.0 * half_angle.to_degrees());
        Camera { eye: from, target: from + along * far, up: Vec3::Y, fov, near: 1e-4 * far, far, projection }
    };
    // By the light's nearest possible sample, so that all its samples get the same number of maps.
    let nearest = light.position.distance(centre) - if is_soft { 0.71 * light.size } else { 0.0 };
    match light.source {
        Source::Directional => {
            let eye = centre + from.as_dvec3().normalize().as_vec3() * 2.0 * radius;
            let camera =
                Camera { eye, target: centre, near: radius, far: 3.0 * radius, ..look(light.axis, libm::atanf(0.5)) };
            vec![Camera { projection: Projection::Parallel, ..camera }]
        }
        Source::Spot if !is_soft => vec![look(light.axis, libm::acosf(light.cos_cone))],
        // From far outside, one narrow map is much finer than the faces of a cube.
        _ if radius < 0.7 * nearest => {
            vec![look((centre - from) / distance, libm::asinf(radius / distance))]
        }
        _ => Vec3::AXES.iter().flat_map(|&axis| [axis, -axis]).map(|axis| look(axis, libm::atanf(1.0))).collect(),
    }
}

impl Outlook {
    /// The index of the map that `point` is in.
    pub fn face(&self, point: Vec3) -> usize {
        if self.maps.len() == 1 { 0 } else { cube_map::locate(point - self.from).0 }
    }
}

impl ShadowMap {
    /// It is drawn when it is first read, so a face of a cube that nothing in sight needs costs nothing.
    pub fn depths(&self, mesh: &Mesh) -> Option<&Buffer<f32>> {
        if self.depths.get().is_none() && !pace::stopped() {
            let mut depths = Buffer::filled(self.view.size, f32::INFINITY);
            if self.draw(mesh, &mut depths).is_continue() {
                let _ = self.depths.set(depths);
            }
        }
        self.depths.get()
    }

    /// A depth is a distance along the light's axis, so that a bias is a length in the world.
    fn draw(&self, mesh: &Mesh, depths: &mut Buffer<f32>) -> Flow {
        let (frame, projector) = (Rect::of_size(self.view.size), Projector::new(self.view, false));
        let raster = Rasterizer { method: Method::EdgeWalk, ties: Ties::TopLeft, tile_size: 8, frame };
        let (mut pieces, work) = (Vec::new(), &mut Work::default());
        for triangle in 0..mesh.triangles.len() {
            pace::tick()?;
            projector.project_one(mesh, triangle, work, &mut pieces);
            let corners = Vec3::from(mesh.positions(triangle).map(|p| self.view.distance(p.as_dvec3()) as f32));
            for screen in pieces.drain(..) {
                raster.fill(&screen.triangle, work, |sample, _| {
                    let over_w = screen.weights(sample.weights).over_w;
                    depths[sample.pixel] = depths[sample.pixel].min(over_w.dot(corners) / over_w.element_sum());
                    Flow::Continue(())
                })?;
            }
        }
        Flow::Continue(())
    }
}
