//! The WebGL2 renderer. Browsers allow only a few contexts, so all elements share one, made on first use. Each
//! picture is drawn off screen and read back, so that it can be compared and magnified like any other.

mod draw;
mod program;
mod upload;

pub use program::SHADERS;

use super::browser::{document, listen};
use crate::image::Image;
use crate::render::Job;
use draw::Renderer;
use std::cell::RefCell;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlCanvasElement, WebGl2RenderingContext as Gl};

const LOST: &str = "The WebGL2 context was lost";

thread_local! {
    static CONTEXT: Option<Gl> = context();
    /// All that lives on the GPU, and goes with a lost context.
    static RENDERER: RefCell<Option<Renderer>> = const { RefCell::new(None) };
}

fn context() -> Option<Gl> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    let gl = canvas.get_context("webgl2").ok()??.unchecked_into();
    for name in ["webglcontextlost", "webglcontextrestored"] {
        listen(&canvas, name, |event: Event| {
            event.prevent_default(); // This asks the browser to restore it.
            RENDERER.take();
            super::lab::redraw_gpu_pictures();
        });
    }
    Some(gl)
}

pub fn draw(job: &Job) -> Result<Image, String> {
    let gl = CONTEXT.with(Option::clone).ok_or("This browser offers no WebGL2")?;
    if gl.is_context_lost() {
        return Err(LOST.into());
    }
    let image = RENDERER.with_borrow_mut(|renderer| match renderer {
        Some(renderer) => renderer.draw(&gl, job),
        None => renderer.insert(Renderer::new(&gl)?).draw(&gl, job),
    });
    if gl.is_context_lost() { Err(LOST.into()) } else { image }
}

/// WebGL makes no object when its context is lost.
fn made<T>(object: Option<T>) -> Result<T, String> {
    object.ok_or_else(|| LOST.into())
}

fn limit(gl: &Gl, name: u32) -> i32 {
    gl.get_parameter(name).ok().and_then(|limit| limit.as_f64()).unwrap_or(0.0) as i32
}
