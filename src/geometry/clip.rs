//! Clipping in homogeneous space (Sutherland and Hodgman, 1974; Blinn and Newell, 1978).
//!
//! The polygon is cut by one plane after another. This comes before the divide by w, which would throw a corner that
//! is behind the eye onto the wrong side of the screen.

use glam::{DVec2, DVec3, DVec4, Vec4};

#[derive(Clone, Copy, Debug)]
pub struct ClipVertex {
    pub position: DVec4,
    /// Where it is on the triangle that was clipped. Any attribute of the corners can be blended with these.
    pub weights: DVec3,
}

/// Six planes. A point p is inside one if plane · p ≥ 0.
#[derive(Clone, Copy, Debug)]
pub struct Frustum(pub [DVec4; 6]);

impl Frustum {
    /// Near, far, left, right, bottom and top, with the sides at ±`reach` in NDC.
    pub fn new(reach: DVec2) -> Frustum {
        let (x, y, z, w) = (DVec4::X, DVec4::Y, DVec4::Z, DVec4::W);
        Frustum([w + z, w - z, w * reach.x + x, w * reach.x - x, w * reach.y + y, w * reach.y - y])
    }

    /// A bit for each plane that `position` is outside.
    pub fn outcode(&self, position: Vec4) -> u8 {
        (0..6).map(|i| u8::from(self.0[i].dot(position.as_dvec4()) < 0.0) << i).sum()
    }

    /// The part of a triangle that is inside: a convex polygon of up to nine corners, or of none.
    pub fn clip(&self, triangle: [Vec4; 3]) -> Vec<ClipVertex> {
        let corner = |i: usize| ClipVertex { position: triangle[i].as_dvec4(), weights: DVec3::AXES[i] };
        self.0.iter().fold((0..3).map(corner).collect(), |polygon: Vec<_>, &plane| cut(&polygon, plane))
    }
}

fn cut(polygon: &[ClipVertex], plane: DVec4) -> Vec<ClipVertex> {
    let distance = |vertex: ClipVertex| plane.dot(vertex.position);
    // Always from the inside out, so that two triangles that share an edge get the very same point.
    let crossing = |inside: ClipVertex, outside: ClipVertex| {
        let t = distance(inside) / (distance(inside) - distance(outside));
        ClipVertex {
            position: inside.position.lerp(outside.position, t),
            weights: inside.weights.lerp(outside.weights, t),
        }
    };
    let mut kept = Vec::new();
    for (i, &from) in polygon.iter().enumerate() {
        let to = polygon[(i + 1) % polygon.len()];
        match (distance(from) >= 0.0, distance(to) >= 0.0) {
            (true, true) => kept.push(from),
            (true, false) => kept.extend([from, crossing(from, to)]),
            (false, true) => kept.push(crossing(to, from)),
            (false, false) => {}
        }
    }
    kept
}
