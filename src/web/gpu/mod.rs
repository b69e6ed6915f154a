//! The WebGL2 renderer. Browsers allow only a few contexts, so all elements share one, made on first use. Each
//! picture is drawn off screen and read back, so that it can be compared and magnified like any other.
//!
//! Whatever asks the GPU a question blocks the page until the GPU has caught up, so each waits for [`finished`] first.

mod draw;
mod flat;
mod frame;
mod peel;
mod program;
mod shadows;
mod textures;
mod uniforms;
mod upload;

pub use program::SHADERS;

use super::browser::{document, listen};
use super::tasks::{self, breathe, sleep, until};
use crate::image::Image;
use crate::render::{Job, Order};
use draw::Renderer;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlCanvasElement, WebGl2RenderingContext as Gl};

const LOST: &str = "The WebGL2 context was lost";

thread_local! {
    static CONTEXT: Option<Gl> = context();
    /// All that lives on the GPU, and goes with a lost context.
    static RENDERER: RefCell<Option<Renderer>> = const { RefCell::new(None) };
    /// How often the context has been lost or restored.
    static UPSETS: Cell<u32> = const { Cell::new(0) };
    static IS_BUSY: Cell<bool> = const { Cell::new(false) };
}

fn context() -> Option<Gl> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    let gl = canvas.get_context("webgl2").ok()??.unchecked_into();
    for name in ["webglcontextlost", "webglcontextrestored"] {
        listen(&canvas, name, |event: Event| {
            event.prevent_default(); // This asks the browser to restore it.
            RENDERER.take();
            UPSETS.set(UPSETS.get() + 1);
            super::lab::redraw_gpu_pictures();
        });
    }
    Some(gl)
}

/// `order` lists the triangles, if they are not to be drawn in the mesh's order.
pub async fn draw(job: Rc<Job>, order: Option<Order>) -> Result<Image, String> {
    breathe().await;
    let gl = CONTEXT.with(Option::clone).ok_or("This browser offers no WebGL2")?;
    until(|| !IS_BUSY.get()).await;
    IS_BUSY.set(true);
    let upsets = UPSETS.get();
    // A GPU cannot be cancelled, so this goes on when its caller has lost interest, and the next picture waits.
    tasks::start(async move {
        let image = async {
            let mut renderer = match RENDERER.take() {
                Some(renderer) => renderer,
                None => Renderer::new(&gl)?,
            };
            let image = renderer.draw(&gl, &job, order).await;
            RENDERER.set(Some(renderer).filter(|_| UPSETS.get() == upsets));
            image
        };
        let image = image.await;
        IS_BUSY.set(false);
        if gl.is_context_lost() { Err(LOST.into()) } else { image }
    })
    .await
}

/// Waits until the GPU has done all that it has been told.
async fn finished(gl: &Gl) -> Result<(), String> {
    let fence = made(gl.fence_sync(Gl::SYNC_GPU_COMMANDS_COMPLETE, 0))?;
    gl.flush();
    for turn in 0.. {
        sleep((turn / 4).min(16)).await;
        match gl.get_sync_parameter(&fence, Gl::SYNC_STATUS).as_f64() {
            Some(status) if status == f64::from(Gl::UNSIGNALED) => {}
            Some(_) => break,
            None => return Err(LOST.into()),
        }
    }
    gl.delete_sync(Some(&fence));
    Ok(())
}

/// WebGL makes no object when its context is lost.
fn made<T>(object: Option<T>) -> Result<T, String> {
    object.ok_or_else(|| LOST.into())
}

fn limit(gl: &Gl, name: u32) -> i32 {
    gl.get_parameter(name).ok().and_then(|limit| limit.as_f64()).unwrap_or(0.0) as i32
}
