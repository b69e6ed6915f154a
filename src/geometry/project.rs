//! The first half of the pipeline: transform, cull, clip and divide.

use super::clip::{ClipVertex, Frustum};
use super::{Depth, Mesh, View, unclipped};
use crate::raster::interpolate::Weights;
use crate::raster::{Point, Triangle};
use crate::trace::{Counter, Work, pace, untraced};
use glam::{DMat3, DMat4, DVec2, DVec4, Mat3, Vec3, Vec4, Vec4Swizzles};

/// How far outside the frame the four side planes cut, in pixels. The rasterizer skips what lies between. A cut at
/// the frame's own border would make new corners, and snapping those would move edges that are in sight.
const GUARD_BAND: f64 = 4096.0;

/// A triangle that is ready to rasterize: one of the mesh's, or a piece of one that clipping has cut.
#[derive(Clone, Debug)]
pub struct ScreenTriangle {
    /// The index of the mesh's triangle.
    pub id: usize,
    pub triangle: Triangle,
    /// Of the corners of the mesh's triangle. In perspective, it is how far they are along the view axis.
    pub w: Vec3,
    /// Takes screen weights in this piece to βᵢ / wᵢ in the mesh's triangle.
    over_w: Mat3,
    pub depth: Depth,
}

impl ScreenTriangle {
    /// From weights in this piece to weights in the mesh's triangle. It is linear, so it converts their changes too.
    pub fn weights(&self, in_piece: Vec3) -> Weights {
        let over_w = self.over_w * in_piece;
        Weights { screen: over_w * self.w, over_w }
    }
}

/// A vertex in clip space, with a bit for each plane that it is outside: of the view, and of the guard band.
#[derive(Clone, Copy)]
struct Transformed {
    clip: Vec4,
    outcodes: (u8, u8),
}

pub struct Projector {
    pub view: View,
    pub cull: bool,
    clips: bool,
    pub planes_to_screen: DMat4,
    visible: Frustum,
    guarded: Frustum,
}

impl Projector {
    pub fn new(view: View, cull: bool) -> Projector {
        let (visible, guarded) =
            (Frustum::new(DVec2::ONE), Frustum::new(1.0 + 2.0 * GUARD_BAND / view.size.as_dvec2()));
        Projector { view, cull, clips: true, planes_to_screen: Depth::planes_to_screen(view), visible, guarded }
    }

    /// It divides first. The rasterizer's range is finite, so the result is still trimmed at the guard band.
    pub fn without_clipping(mut self) -> Projector {
        self.guarded.0[..2].fill(DVec4::W);
        Projector { clips: false, ..self }
    }

    pub fn project(&self, mesh: &Mesh, work: &mut Work) -> Vec<ScreenTriangle> {
        let mut triangles = Vec::new();
        let transformed: Vec<Transformed> =
            pace::ticking(mesh.vertices.iter()).map(|vertex| self.transform(vertex.position)).collect();
        for (id, corners) in pace::ticking(mesh.triangles.iter().enumerate()) {
            self.assemble(mesh, id, corners.map(|index| transformed[index as usize]), work, &mut triangles);
        }
        if pace::stopped() { Vec::new() } else { triangles }
    }

    /// Adds to `out` what is left of one triangle.
    pub fn project_one(&self, mesh: &Mesh, id: usize, work: &mut Work, out: &mut Vec<ScreenTriangle>) {
        self.assemble(mesh, id, mesh.positions(id).map(|position| self.transform(position)), work, out);
    }

    pub fn faces_away(&self, mesh: &Mesh, id: usize) -> bool {
        faces_away(mesh.positions(id).map(|position| self.view.to_clip(position)))
    }

    fn transform(&self, position: Vec3) -> Transformed {
        let clip = self.view.to_clip(position);
        Transformed { clip, outcodes: (self.visible.outcode(clip), self.guarded.outcode(clip)) }
    }

    fn assemble(&self, mesh: &Mesh, id: usize, of: [Transformed; 3], work: &mut Work, out: &mut Vec<ScreenTriangle>) {
        let (view, corners, [a, b, c]) = (self.view, of.map(|vertex| vertex.clip), of.map(|vertex| vertex.outcodes));
        if self.cull && faces_away(corners) {
            return work.add(Counter::Culled, 1);
        }
        if (self.clips && a.0 & b.0 & c.0 != 0) || !corners.iter().all(|corner| corner.is_finite()) {
            return work.add(Counter::Clipped, 1);
        }

        let w = Vec3::from_array(corners.map(|corner| corner.w));
        let mut divide = |piece: [(Vec4, Vec3); 3]| {
            // Rounding can leave a cut at w ≤ 0 if the near plane is absurdly close for the size of the triangle.
            if piece.iter().all(|(p, _)| p.w > 0.0 && view.to_screen(*p).abs().max_element() < 4.0 * GUARD_BAND as f32)
            {
                let [a, b, c] = piece.map(|(p, weights)| weights / p.w);
                let z = Vec3::from_array(piece.map(|(p, _)| 0.5 * p.z / p.w + 0.5));
                let z = if self.clips { z } else { z.min(Vec3::splat(1.0 - 2.0 * Depth::SLACK)) };
                out.push(ScreenTriangle {
                    id,
                    triangle: Triangle(piece.map(|(p, _)| Point::snap(view.to_screen(p)))),
                    w,
                    over_w: Mat3::from_cols(a, b, c),
                    depth: Depth::new(&self.planes_to_screen, mesh.positions(id), z.min_element(), z.max_element()),
                });
            }
        };
        if self.clips && a.1 | b.1 | c.1 == 0 {
            divide([0, 1, 2].map(|i| (corners[i], Vec3::AXES[i])));
        } else {
            work.add(Counter::Clipped, self.clips.into());
            let whole =
                if self.clips { ClipVertex::of_triangle(corners) } else { untraced(|t| unclipped::divide(corners, t)) };
            let polygon = self.guarded.clip(whole);
            for i in 2..polygon.len() {
                divide([0, i - 1, i].map(|i| (polygon[i].position.as_vec4(), polygon[i].weights.as_vec3())));
            }
        }
    }
}

/// The determinant of the corners' (x, y, w) is the signed area on the screen times w₀w₁w₂. Unlike that area, it has
/// the right sign when a corner is behind the eye (Olano and Greer, 1997).
fn faces_away(corners: [Vec4; 3]) -> bool {
    let [a, b, c] = corners.map(|corner| corner.xyw().as_dvec3());
    DMat3::from_cols(a, b, c).determinant() < 0.0
}
