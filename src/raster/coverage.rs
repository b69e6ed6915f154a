//! The rule that decides whether a triangle covers a pixel.
//!
//! Corners snap to 1/256 of a pixel, so everything after that is exact integer arithmetic. A pixel is covered if its
//! centre is inside the triangle. A centre exactly on an edge is a tie, which [`Ties`] settles.

use crate::choice::choices;
use crate::image::Rect;
use crate::trace::{Value, Watch};
use glam::{I64Vec2, I64Vec3, IVec2, Vec2, Vec3};
use std::ops::Range;

/// Steps of the snapping grid in one pixel.
pub const SUBPIXELS: i64 = 256;

choices! {
    /// Who gets a pixel whose centre is exactly on an edge.
    Ties {
        TopLeft = "top-left", "Top-left", "A left edge or a flat top edge owns it, so exactly one neighbour draws it.";
        Inclusive = "inclusive", "E ≥ 0", "Every edge owns it, so shared edges are drawn twice.";
        Exclusive = "exclusive", "E > 0", "No edge owns it, so shared edges leave cracks.";
    }
}

impl Ties {
    /// Whether an edge owns the centres on it. It is a top or left edge if the inside is below it or to its right.
    pub fn owns(self, top_or_left: bool) -> bool {
        match self {
            Ties::TopLeft => top_or_left,
            Ties::Inclusive => true,
            Ties::Exclusive => false,
        }
    }

    /// The rows whose centres lie between two heights.
    pub fn rows(self, top: i32, bottom: i32) -> Range<i32> {
        first_centre(top.into(), self.owns(true))..first_centre(bottom.into(), !self.owns(false))
    }
}

/// The first row or column whose centre is past `position` (in subpixels), or exactly `on` it if that counts.
pub fn first_centre(position: i64, on: bool) -> i32 {
    (position + SUBPIXELS / 2 - i64::from(on)).div_euclid(SUBPIXELS) as i32
}

/// A position on the screen, in subpixels from the top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point(pub IVec2);

impl Point {
    pub fn snap(pixels: Vec2) -> Point {
        Point((pixels * SUBPIXELS as f32).map(f32::round_ties_even).as_ivec2())
    }

    pub fn pixels(self) -> Vec2 {
        self.0.as_vec2() / SUBPIXELS as f32
    }
}

/// Its corners may run either way round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Triangle(pub [Point; 3]);

impl Triangle {
    /// The pixels whose centres are in the smallest box around the corners.
    pub fn bounds(&self) -> Rect {
        let [a, b, c] = self.0.map(|corner| corner.0);
        let (min, max) = (a.min(b).min(c), a.max(b).max(c));
        Rect { min: min.map(|x| first_centre(x.into(), true)), max: max.map(|x| first_centre(x.into(), false) - 1) }
    }
}

impl Watch for Triangle {
    fn watch(&self) -> Value {
        self.0.map(Point::pixels).to_vec().watch()
    }
}

/// A triangle's three edge functions (Pineda, 1988), one in each component.
///
/// Eᵢ(p) = aᵢ·x + bᵢ·y + cᵢ belongs to the edge opposite corner i. It is twice the area of the triangle that p makes
/// with that edge: zero on the edge, and positive on the side of the corner.
#[derive(Clone, Copy, Debug)]
pub struct Edges {
    /// What E gains from one pixel to the next on its right.
    pub per_column: I64Vec3,
    /// What E gains from one pixel to the next below it.
    pub per_row: I64Vec3,
    at_first_pixel: I64Vec3,
    /// The least E that counts as inside: 0 for an edge that owns its ties, 1 for one that does not.
    pub least: I64Vec3,
    /// 1 / (2 · area).
    scale: f32,
}

impl Edges {
    /// `None` for a triangle with no area, which covers nothing.
    pub fn new(triangle: &Triangle, ties: Ties) -> Option<Edges> {
        let corners = triangle.0.map(|corner| corner.0.as_i64vec2());
        let twice_area = (corners[1] - corners[0]).perp_dot(corners[2] - corners[0]);
        if twice_area == 0 {
            return None;
        }
        let start = |i: usize| corners[(i + 1) % 3];
        let inward = [0, 1, 2].map(|i| (start(i + 1) - start(i)).perp() * twice_area.signum());
        let each = |of_edge: &dyn Fn(usize) -> i64| I64Vec3::new(of_edge(0), of_edge(1), of_edge(2));
        let top_or_left = |inward: I64Vec2| inward.x > 0 || (inward.x == 0 && inward.y > 0);
        Some(Edges {
            per_column: each(&|i| inward[i].x * SUBPIXELS),
            per_row: each(&|i| inward[i].y * SUBPIXELS),
            at_first_pixel: each(&|i| inward[i].dot(I64Vec2::splat(SUBPIXELS / 2) - start(i))),
            least: each(&|i| i64::from(!ties.owns(top_or_left(inward[i])))),
            scale: 1.0 / twice_area.abs() as f32,
        })
    }

    /// E₀, E₁ and E₂ at the centre of `pixel`.
    pub fn at(&self, pixel: IVec2) -> I64Vec3 {
        self.at_first_pixel + self.per_column * i64::from(pixel.x) + self.per_row * i64::from(pixel.y)
    }

    /// The smallest and the largest value of each over the pixel centres of `area`. Both are at its corners.
    pub fn extremes(&self, area: Rect) -> (I64Vec3, I64Vec3) {
        let extent = (area.max - area.min).as_i64vec2();
        let (first, across, down) = (self.at(area.min), self.per_column * extent.x, self.per_row * extent.y);
        let zero = I64Vec3::ZERO;
        (first + across.min(zero) + down.min(zero), first + across.max(zero) + down.max(zero))
    }

    pub fn inside(&self, e: I64Vec3) -> bool {
        e.cmpge(self.least).all()
    }

    /// The three sub-triangles' shares of the area: the barycentric weights.
    pub fn weights(&self, e: I64Vec3) -> Vec3 {
        e.as_vec3() * self.scale
    }

    /// E in square pixels, as one would work it out on paper.
    pub fn in_pixels(e: I64Vec3) -> Vec3 {
        e.as_vec3() / (SUBPIXELS * SUBPIXELS) as f32
    }

    /// Why a centre is in or out, as the sentence of a step.
    pub fn verdict(&self, e: I64Vec3) -> &'static str {
        match (e.min_element().signum(), self.inside(e)) {
            (1, _) => "All three edge functions are positive at the centre of {pixel}, so this pixel is inside.",
            (0, true) => "The centre of {pixel} is exactly on an edge that owns its ties, so this pixel is inside.",
            (0, false) => "The centre of {pixel} is exactly on an edge that does not own its ties, so it is left out.",
            _ if e.x < 0 => "E₀ is negative at the centre of {pixel}, so this pixel is outside.",
            _ if e.y < 0 => "E₁ is negative at the centre of {pixel}, so this pixel is outside.",
            _ => "E₂ is negative at the centre of {pixel}, so this pixel is outside.",
        }
    }
}
