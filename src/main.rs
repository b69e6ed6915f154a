//! Rasterlab shows how triangles become pixels.
//!
//! One program with two faces: natively it is the `rasterlab` command, and in wasm it is the `<raster-lab>` element.
//! A module imports only from those declared above it. `docs/architecture.md` has the tour.

#![forbid(unsafe_code)]
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports, reason = "the wasm build checks these"))]
#![cfg_attr(fuzzing, no_main)]

mod choice;

mod parcel;

mod trace;

mod image;

mod raster;

mod geometry;

mod texture;

mod scene;

mod import;

mod visibility;

mod shade;

mod render;

mod state;

mod lesson;

mod engine;

#[cfg(target_arch = "wasm32")]
mod web;

#[cfg(not(target_arch = "wasm32"))]
mod cli;

#[cfg(target_arch = "wasm32")]
fn main() {
    console_error_panic_hook::set_once();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    cli::run()
}
