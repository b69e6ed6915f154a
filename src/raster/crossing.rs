//! Where an edge crosses each scan line, and the span of pixels between two such edges.
//!
//! From one line to the next, x grows by the same xIncr = dx/dy. In floating point the sum would drift, and a centre
//! exactly on the edge could fall on either side. So x is kept as a whole part and a remainder, as Bresenham does.

use super::Rasterizer;
use super::coverage::{Point, SUBPIXELS, first_centre};
use crate::trace::{Value, Watch, before_rounding};
use glam::IVec2;

/// x = `whole` + `remainder` / `dy`, in subpixels, with 0 ≤ `remainder` < `dy`.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    whole: i64,
    remainder: i64,
    dy: i64,
    whole_per_row: i64,
    remainder_per_row: i64,
}

impl Crossing {
    /// The edge from `top` down to `bottom`, where it crosses the centres of row `y`. It must not be horizontal.
    pub fn new(top: Point, bottom: Point, y: i32) -> Crossing {
        let (start, edge) = (top.0.as_i64vec2(), (bottom.0 - top.0).as_i64vec2());
        let descent = i64::from(y) * SUBPIXELS + SUBPIXELS / 2 - start.y;
        Crossing {
            whole: start.x + (edge.x * descent).div_euclid(edge.y),
            remainder: (edge.x * descent).rem_euclid(edge.y),
            dy: edge.y,
            whole_per_row: (edge.x * SUBPIXELS).div_euclid(edge.y),
            remainder_per_row: (edge.x * SUBPIXELS).rem_euclid(edge.y),
        }
    }

    /// x += xIncr.
    pub fn advance(&mut self) {
        self.whole += self.whole_per_row;
        self.remainder += self.remainder_per_row;
        if self.remainder >= self.dy {
            self.remainder -= self.dy;
            self.whole += 1;
        }
    }

    /// Orders crossings from left to right, as finely as pixel centres can tell them apart.
    pub fn order(&self) -> (i64, bool) {
        (self.whole, self.remainder > 0)
    }

    /// The first column whose centre is right of the crossing, or exactly `on` it if that counts.
    pub fn column(&self, on: bool) -> i32 {
        first_centre(self.whole, on && self.remainder == 0)
    }

    /// In pixels, for display.
    pub fn x(&self) -> f32 {
        (self.whole as f32 + self.remainder as f32 / self.dy as f32) / SUBPIXELS as f32
    }

    /// The same less `shift`, with the digits that show on which side of a pixel centre it is.
    pub fn written(&self, shift: f64) -> Value {
        before_rounding([(self.whole as f64 + self.remainder as f64 / self.dy as f64) / SUBPIXELS as f64 - shift])
    }

    /// In pixels, for display.
    pub fn x_incr(&self) -> f32 {
        (self.whole_per_row as f32 + self.remainder_per_row as f32 / self.dy as f32) / SUBPIXELS as f32
    }
}

/// Pixels `first..=last` of row `y`.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    y: i32,
    first: i32,
    last: i32,
    /// Some of the centres between its crossings are outside the frame.
    is_cut: bool,
}

impl Span {
    /// The pixels of the frame whose centres lie between two crossings.
    pub fn between(left: &Crossing, right: &Crossing, y: i32, rasterizer: &Rasterizer) -> Span {
        let Rasterizer { ties, frame, .. } = rasterizer;
        let (from, to) = (left.column(ties.owns(true)), right.column(!ties.owns(false)) - 1);
        let (first, last) = (from.max(frame.min.x), to.min(frame.max.x));
        Span { y, first, last, is_cut: from <= to && (first, last) != (from, to) }
    }

    pub fn start(self) -> IVec2 {
        IVec2::new(self.first, self.y)
    }

    pub fn pixels(self) -> impl Iterator<Item = IVec2> {
        (self.first..self.last + 1).map(move |x| IVec2::new(x, self.y))
    }

    /// What was found, as the sentence of a step.
    pub fn summary(self) -> &'static str {
        match (self.last - self.first, self.is_cut) {
            (..0, true) => "The pixel centres between the two crossings are all outside the frame.",
            (_, true) => {
                "The span goes past the edge of the frame. Inside the frame it has {span|pixel|pixels} {span}."
            }
            (..0, _) => "No pixel centre of this row lies between the two crossings.",
            (0, _) => "Only one pixel centre lies between the two crossings.",
            _ => "The centres of pixels {span} lie between the two crossings: fill them without testing.",
        }
    }
}

impl Watch for Span {
    fn watch(&self) -> Value {
        Value::Span { y: self.y, first: self.first, last: self.last }
    }
}
