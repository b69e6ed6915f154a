//! The stages put together: a scene and a choice of algorithms become a picture, a trace, or one pixel's history.

pub mod antialias;
#[cfg(test)]
mod antialias_tests;
#[cfg(test)]
mod effect_tests;
mod fast;
pub mod flat;
mod history;
mod job;
mod keyframes;
#[cfg(test)]
mod light_tests;
mod order;
mod quad;
#[cfg(test)]
mod raycast;
#[cfg(test)]
mod tests;
mod textbook;
mod timeline;
#[cfg(test)]
mod visibility_tests;

pub use fast::Fast;
pub use history::{Fragment, Landing, Verdict};
pub use job::{Drawing, Job, Options};
pub use order::Order;
pub use textbook::Blind;
pub use timeline::{Subject, Timeline};
