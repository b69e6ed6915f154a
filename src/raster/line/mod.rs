//! Lines between two pixels. Each method sets one pixel in every column, or in every row if the line is steep.

mod dda;
mod midpoint;
#[cfg(test)]
mod tests;

use crate::choice::choices;
use crate::trace::{Flow, Listing, Tracer};
use glam::IVec2;

choices! {
    LineMethod {
        Dda = "dda", "DDA", "Add the slope in floating point, and round.";
        Midpoint = "midpoint", "Midpoint", "Bresenham's: choose between two pixels by the sign of an integer.";
    }
}

impl LineMethod {
    /// Both ends are drawn.
    pub fn draw<T: Tracer>(self, ends: [IVec2; 2], t: &mut T, plot: impl FnMut(IVec2, &mut T)) -> Flow {
        match self {
            LineMethod::Dda => dda::draw(ends, t, plot),
            LineMethod::Midpoint => midpoint::draw(ends, t, plot),
        }
    }

    pub fn listing(self) -> &'static Listing {
        match self {
            LineMethod::Dda => &dda::LISTING,
            LineMethod::Midpoint => &midpoint::LISTING,
        }
    }
}
