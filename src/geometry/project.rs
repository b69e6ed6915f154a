//! The first half of the pipeline: transform, cull, clip and divide.

use super::clip::Frustum;
use super::{Mesh, View};
use crate::raster::interpolate::Weights;
use crate::raster::{Point, Triangle};
use crate::trace::{Counter, Work};
use glam::{DMat3, DMat4, DVec2, DVec3, IVec2, Mat3, Vec3, Vec4, Vec4Swizzles};

/// How far outside the frame the four side planes cut, in pixels. The rasterizer skips what lies between. A cut at
/// the frame's own border would make new corners, and snapping those would move edges that are in sight.
const GUARD_BAND: f64 = 4096.0;

/// A triangle that is ready to rasterize: one of the mesh's, or a piece of one that clipping has cut.
#[derive(Clone, Debug)]
pub struct ScreenTriangle {
    /// The index of the mesh's triangle.
    pub id: usize,
    pub triangle: Triangle,
    /// How far the corners of the mesh's triangle are along the view axis.
    pub w: Vec3,
    /// Takes screen weights in this piece to βᵢ / wᵢ in the mesh's triangle.
    over_w: Mat3,
    /// z = A·x + B·y + C.
    plane: DVec3,
    depth_range: (f32, f32),
}

impl ScreenTriangle {
    /// From weights in this piece to weights in the mesh's triangle. It is linear, so it converts their changes too.
    pub fn weights(&self, in_piece: Vec3) -> Weights {
        let over_w = self.over_w * in_piece;
        Weights { screen: over_w * self.w, over_w }
    }

    /// From 0 at the near plane to 1 at the far one. The range matters where a triangle is seen almost edge on:
    /// snapping lets it cover a centre a little outside it, where its plane may be anywhere.
    pub fn depth_at(&self, pixel: IVec2) -> f32 {
        let z = self.plane.dot((pixel.as_dvec2() + 0.5).extend(1.0)) as f32;
        z.max(self.depth_range.0).min(self.depth_range.1)
    }
}

pub fn project(mesh: &Mesh, view: View, cull: bool, work: &mut Work) -> Vec<ScreenTriangle> {
    let visible = Frustum::new(DVec2::ONE);
    let guarded = Frustum::new(1.0 + 2.0 * GUARD_BAND / view.size.as_dvec2());
    let planes_to_clip = view.world_to_clip.inverse().transpose();

    let transformed: Vec<Vec4> = mesh.vertices.iter().map(|vertex| view.to_clip(vertex.position)).collect();
    let outcodes: Vec<(u8, u8)> = transformed.iter().map(|&p| (visible.outcode(p), guarded.outcode(p))).collect();

    let mut triangles = Vec::new();
    for (id, indices) in mesh.triangles.iter().enumerate() {
        let corners = indices.map(|index| transformed[index as usize]);
        let [a, b, c] = indices.map(|index| outcodes[index as usize]);
        if cull && faces_away(corners) {
            work.add(Counter::Culled, 1);
            continue;
        }
        if a.0 & b.0 & c.0 != 0 || !corners.iter().all(|corner| corner.is_finite()) {
            work.add(Counter::Clipped, 1);
            continue;
        }

        let plane = depth_plane(mesh.positions(id), &planes_to_clip, view.size);
        let w = Vec3::from_array(corners.map(|corner| corner.w));
        let mut divide = |piece: [(Vec4, Vec3); 3]| {
            // Rounding can leave a cut at w ≤ 0 if the near plane is absurdly close for the size of the triangle.
            if piece.iter().all(|(p, _)| p.w > 0.0 && view.to_screen(*p).abs().max_element() < 4.0 * GUARD_BAND as f32)
            {
                let [a, b, c] = piece.map(|(p, weights)| weights / p.w);
                let z = Vec3::from_array(piece.map(|(p, _)| 0.5 * p.z / p.w + 0.5));
                triangles.push(ScreenTriangle {
                    id,
                    triangle: Triangle(piece.map(|(p, _)| Point::snap(view.to_screen(p)))),
                    w,
                    over_w: Mat3::from_cols(a, b, c),
                    plane,
                    depth_range: (z.min_element() - 1e-6, z.max_element() + 1e-6),
                });
            }
        };
        if a.1 | b.1 | c.1 == 0 {
            divide([0, 1, 2].map(|i| (corners[i], Vec3::AXES[i])));
        } else {
            work.add(Counter::Clipped, 1);
            let polygon = guarded.clip(corners);
            for i in 2..polygon.len() {
                divide([0, i - 1, i].map(|i| (polygon[i].position.as_vec4(), polygon[i].weights.as_vec3())));
            }
        }
    }
    triangles
}

/// The determinant of the corners' (x, y, w) is the signed area on the screen times w₀w₁w₂. Unlike that area, it has
/// the right sign when a corner is behind the eye (Olano and Greer, 1997).
fn faces_away(corners: [Vec4; 3]) -> bool {
    let [a, b, c] = corners.map(|corner| corner.xyw().as_dvec3());
    DMat3::from_cols(a, b, c).determinant() < 0.0
}

/// (A, B, C) in z = A·x + B·y + C. It comes from the plane in the world, not from the snapped corners, so triangles in
/// one plane get equal depths.
fn depth_plane(corners: [Vec3; 3], planes_to_clip: &DMat4, size: IVec2) -> DVec3 {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let normal = (b - a).cross(c - a);
    let plane = *planes_to_clip * normal.extend(-normal.dot(a));
    let ndc = plane.xyw() / -plane.z;
    DVec3::new(ndc.x / f64::from(size.x), -ndc.y / f64::from(size.y), 0.5 * (ndc.z - ndc.x + ndc.y + 1.0))
}
