//! What varies across a visible triangle, as planes over its tile.
//!
//! For any attribute a, a/w is linear on the screen. So is 1/w, and a pixel divides one by the other. Directions skip
//! even that, since they are normalised anyway.

use super::Pass;
use super::bins::twice_area;
use super::light::Lamp;
use super::simd::{Floats, Ints, Triple, spread_three, transpose};
use super::tile::{Drawn, Tile};
use super::vertices::load;
use crate::geometry::Vertex;
use crate::raster::SUBPIXELS;
use crate::raster::interpolate::Interpolation;
use crate::shade::Shading;
use crate::trace::{Counter, Work};
use glam::{IVec2, Vec3};

/// Three quantities, one in each of the first three lanes.
#[derive(Clone, Copy, Default)]
pub struct Plane {
    /// At the tile's first pixel.
    pub at: Floats,
    pub per_column: Floats,
    pub per_row: Floats,
}

/// Each is by slot, and holds its quantities over w. One that the material does not need has only the background.
#[derive(Default)]
pub struct Planes {
    /// u, v and 1.
    pub texture: Vec<Plane>,
    pub color: Vec<Plane>,
    /// The normal for Phong shading. For flat and Gouraud shading, the diffuse and the specular factor.
    pub light: Vec<Plane>,
    pub to_eye: Vec<Plane>,
}

/// 1/w, β₁/w₁ and β₂/w₂, each at the tile's first pixel, per column and per row.
struct Basis([Triple; 3]);

impl Basis {
    /// In differences from the first corner, which stay accurate where a tiny triangle's weights are huge.
    #[inline(always)]
    fn plane(&self, [a, b, c]: [Floats; 3]) -> Plane {
        let [one, first, second] = &self.0;
        let term = |i: usize| a * one[i] + (b - a) * first[i] + (c - a) * second[i];
        Plane { at: term(0), per_column: term(1), per_row: term(2) }
    }

    #[inline(always)]
    fn new(pass: &Pass, drawn: Drawn, first_pixel: IVec2) -> Basis {
        let is_affine = pass.job.options.shader.interpolator.method == Interpolation::Affine;
        let [one, first, second] = if let Some(large) = drawn.large {
            let large = &pass.bins.large[large as usize];
            let [at, per_column, per_row] = [large.edges.at(first_pixel), large.edges.per_column, large.edges.per_row]
                .map(|e| {
                    let weights = large.screen.weights(large.edges.weights(e));
                    let q = if is_affine { weights.screen } else { weights.over_w };
                    Floats::from_array([q.element_sum(), q.y, q.z, 0.0])
                });
            let [one, first, second, _] = transpose([at, per_column, per_row, per_row]);
            [one, first, second]
        } else {
            const SUB: i32 = SUBPIXELS as i32;
            let corners @ [a, b, c] = pass.corners_of(drawn.triangle);
            let to_pixel = first_pixel * SUB + SUB / 2 - IVec2::new(a.x, a.y);
            let scale = 1.0 / twice_area(&corners) as f32;
            let weight = |n: IVec2| Ints::from_array([n.dot(to_pixel), n.x * SUB, n.y * SUB, 0]).round_float() * scale;
            let (beta_1, beta_2) = (weight(IVec2::new(c.y - a.y, a.x - c.x)), weight(IVec2::new(a.y - b.y, b.x - a.x)));
            let [r0, r1, r2] = if is_affine { [1.0; 3] } else { [a.one_over_w, b.one_over_w, c.one_over_w] };
            [
                Floats::from_array([r0, 0.0, 0.0, 0.0]) + beta_1 * (r1 - r0) + beta_2 * (r2 - r0),
                beta_1 * r1,
                beta_2 * r2,
            ]
        };
        Basis([spread_three(one), spread_three(first), spread_three(second)])
    }
}

impl Planes {
    #[inline(never)]
    pub fn set_up<'a>(&mut self, pass: &Pass, lamp: impl Fn(&Vertex) -> &'a Lamp, tile: &Tile, work: &mut Work) {
        // The background's values only have to be harmless.
        let background = Plane { at: Floats::from_array([0.5, 0.5, 1.0, 0.0]), ..Plane::default() };
        for planes in [&mut self.texture, &mut self.color, &mut self.light, &mut self.to_eye] {
            planes.clear();
            planes.push(background);
        }
        let (scene, shading) = (&pass.job.scene, pass.job.options.shader.shading);
        let lanes = |v: Vec3| Floats::from_array(v.extend(0.0).to_array());
        let (eye, has_own_materials) = (lanes(scene.view.eye), !scene.own.is_empty());

        for &drawn in &tile.drawn[1..] {
            let (basis, [a, b, c]) = (Basis::new(pass, drawn, tile.area.min), pass.vertices_of(drawn.triangle));
            let uv = |vertex: &Vertex| Floats::from_array([vertex.uv.x, vertex.uv.y, 1.0, 0.0]);
            self.texture.push(basis.plane([uv(a), uv(b), uv(c)]));
            if pass.vertices.colored {
                self.color.push(basis.plane([lanes(a.color), lanes(b.color), lanes(c.color)]));
            }
            let side = if has_own_materials && scene.shows_second_side(drawn.triangle as usize) { -1.0 } else { 1.0 };
            let normals = [load::<3>(a) * side, load::<3>(b) * side, load::<3>(c) * side];
            let to_eye = [eye - load::<0>(a), eye - load::<0>(b), eye - load::<0>(c)];
            match shading {
                Shading::Phong => {
                    self.light.push(basis.plane(normals));
                    self.to_eye.push(basis.plane(to_eye));
                }
                Shading::Gouraud => {
                    self.light.push(basis.plane(light_corners(lamp(a), normals, to_eye)));
                    work.add(Counter::Lightings, 3);
                }
                Shading::Flat => {
                    let (centre, normal) = scene.mesh.face(drawn.triangle as usize);
                    self.light.push(basis.plane(light_corners(
                        lamp(a),
                        [lanes(normal * side); 3],
                        [eye - lanes(centre); 3],
                    )));
                    work.add(Counter::Lightings, 1);
                }
                Shading::Unlit | Shading::Wireframe => {}
            }
        }
    }
}

/// Three corners are lit at once, one in each lane.
fn light_corners(lamp: &Lamp, normals: [Floats; 3], to_eye: [Floats; 3]) -> [Floats; 3] {
    let turned = |[a, b, c]: [Floats; 3]| {
        let [x, y, z, _] = transpose([a, b, c, c]);
        [x, y, z]
    };
    let [diffuse, specular] = lamp.reflect(turned(normals), turned(to_eye));
    turned([diffuse, specular, Floats::ZERO])
}
