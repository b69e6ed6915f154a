//! The page's one WebGL2 context, and getting another when it is lost.
//!
//! A browser keeps about 16 alive. For each new one it takes away the oldest, and it may never restore that.

use super::{Gl, forget_context};
use crate::web::browser::{document, get, listen, now};
use crate::web::{lab, messages};
use js_sys::Function;
use std::cell::{Cell, RefCell};
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlCanvasElement};

/// The browser gets this long to restore a context. After that, the next picture asks for a new one.
const RESTORING_MS: f64 = 2000.0;

thread_local! {
    static CONTEXT: RefCell<Option<Gl>> = const { RefCell::new(None) };
    static LOST_AT: Cell<Option<f64>> = const { Cell::new(None) };
    static IS_REFUSED: Cell<bool> = const { Cell::new(false) };
}

/// A course page may have more iframes than it can have contexts, and then they take turns.
pub fn is_contested() -> bool {
    messages::parent().is_some()
}

/// It is made on first use. It may be lost.
pub fn current() -> Option<Gl> {
    let old = CONTEXT.with_borrow(Option::clone);
    let is_given_up = is_contested() || LOST_AT.get().is_some_and(|then| now() - then > RESTORING_MS);
    if IS_REFUSED.get() || old.as_ref().is_some_and(|gl| !(gl.is_context_lost() && is_given_up)) {
        return old;
    }
    let Some(gl) = create() else {
        IS_REFUSED.set(old.is_none());
        return old;
    };
    forget_context();
    LOST_AT.set(None);
    CONTEXT.set(Some(gl.clone()));
    Some(gl)
}

fn create() -> Option<Gl> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    let gl = canvas.get_context("webgl2").ok()??.unchecked_into();
    for name in ["webglcontextlost", "webglcontextrestored"] {
        listen(&canvas, name, upset);
    }
    Some(gl)
}

fn upset(event: Event) {
    if CONTEXT.with_borrow(|gl| gl.as_ref()?.canvas()) != event.target().map(Into::into) {
        return; // Another has taken its place.
    }
    forget_context();
    // An iframe keeps the picture that it has. To draw it again, it would take the next iframe's context.
    if !is_contested() {
        event.prevent_default(); // This asks the browser to restore it.
        LOST_AT.set((event.type_() == "webglcontextlost").then(now));
        lab::redraw_gpu_pictures();
    }
}

/// A `flat` value comes from a triangle's last corner in OpenGL, and from its first in Metal and Direct3D, where the
/// browser must then copy every mesh. The shaders give all three corners the same value, so the first will do.
pub fn take_flat_values_from_first_corner(gl: &Gl) -> Option<()> {
    let extension = gl.get_extension("WEBGL_provoking_vertex").ok()??;
    let choose: Function = get(&extension, "provokingVertexWEBGL").dyn_into().ok()?;
    choose.call1(&extension, &get(&extension, "FIRST_VERTEX_CONVENTION_WEBGL")).ok().map(drop)
}
