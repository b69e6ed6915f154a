//! The stages put together: a scene and a choice of algorithms become a picture, a trace, or one pixel's history.

mod fast;
mod history;
mod keyframes;
#[cfg(test)]
mod raycast;
#[cfg(test)]
mod tests;
mod textbook;
mod timeline;

pub use fast::Fast;
pub use history::{Fragment, Landing, Verdict};
pub use textbook::{Job, Options};
pub use timeline::Timeline;
