//! The WebGL2 renderer. Browsers allow only a few contexts, so all elements share one, made on first use. Each
//! picture is drawn off screen and read back, so that it can be compared and magnified like any other.
//!
//! Whatever asks the GPU a question blocks the page until the GPU has caught up, so each waits for [`finished`] first.

mod context;
mod draw;
mod flat;
mod frame;
mod pacing;
mod peel;
mod program;
mod shadows;
mod textures;
mod uniforms;
mod upload;

pub use program::SHADERS;

use super::printing;
use super::tasks::{self, breathe, sleep, until};
use crate::image::Image;
use crate::render::{Job, Order};
use draw::Renderer;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use web_sys::WebGl2RenderingContext as Gl;

const LOST: &str = "The WebGL2 context was lost";

/// The pauses before an iframe draws a picture again, if another has taken its context meanwhile.
const RETRY_AFTER_MS: [i32; 4] = [500, 1000, 2000, 4000];

thread_local! {
    /// All that lives on the GPU, and goes with a lost context.
    static RENDERER: RefCell<Option<Renderer>> = const { RefCell::new(None) };
    /// How often the context has been lost or restored.
    static UPSETS: Cell<u32> = const { Cell::new(0) };
    static IS_BUSY: Cell<bool> = const { Cell::new(false) };
}

fn forget_context() {
    RENDERER.take();
    UPSETS.set(UPSETS.get() + 1);
}

/// `order` lists the triangles, if they are not to be drawn in the mesh's order.
pub async fn draw(job: Rc<Job>, order: Option<Order>) -> Result<Image, String> {
    for pause in RETRY_AFTER_MS.into_iter().filter(|_| context::is_contested()) {
        match draw_once(job.clone(), order.clone()).await {
            Err(cause) if cause == LOST => sleep(pause).await,
            image => return image,
        }
    }
    draw_once(job, order).await
}

async fn draw_once(job: Rc<Job>, order: Option<Order>) -> Result<Image, String> {
    breathe().await;
    until(|| !IS_BUSY.get()).await;
    let gl = context::current().ok_or("This browser offers no WebGL2")?;
    IS_BUSY.set(true);
    let upsets = UPSETS.get();
    // When its caller has lost interest, this still goes on to the end of a part, and the next picture waits.
    let _interest = pacing::interest();
    tasks::start(async move {
        let image = async {
            let mut renderer = match RENDERER.take() {
                Some(renderer) => renderer,
                None => {
                    context::take_flat_values_from_first_corner(&gl);
                    Renderer::new(&gl)?
                }
            };
            let image = renderer.draw(&gl, &job, order).await;
            RENDERER.set(Some(renderer).filter(|_| UPSETS.get() == upsets));
            image
        };
        let image = image.await;
        IS_BUSY.set(false);
        tidy();
        if gl.is_context_lost() { Err(LOST.into()) } else { image }
    })
    .await
}

/// Deletes the GPU's copies of what the engines have let go of. While a picture is drawn, that waits for its end.
pub fn tidy() {
    RENDERER.with_borrow_mut(|renderer| renderer.as_mut().map(Renderer::tidy));
}

/// Waits until the GPU has done all that it has been told.
async fn finished(gl: &Gl) -> Result<(), String> {
    if printing::is_due() {
        return Ok(()); // The next question blocks instead.
    }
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
