//! A GPU cannot be interrupted, and while it works the browser paints nothing. So it is given a large picture in
//! small parts, and a picture that nobody waits for any more ends after the part that it is at.

use super::{Gl, finished};
use glam::IVec2;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::{Rc, Weak};

/// A part has about this many pixels.
pub const PART: i32 = 1 << 20;

thread_local! {
    static INTEREST: RefCell<Weak<()>> = const { RefCell::new(Weak::new()) };
}

/// The picture that is begun next is wanted for as long as someone holds this.
pub fn interest() -> Rc<()> {
    let interest = Rc::new(());
    INTEREST.set(Rc::downgrade(&interest));
    interest
}

/// Waits for the GPU, and fails if there is to be no next part.
pub async fn end_part(gl: &Gl) -> Result<(), String> {
    finished(gl).await?;
    go_on()
}

pub fn go_on() -> Result<(), String> {
    if INTEREST.with_borrow(Weak::strong_count) > 0 { Ok(()) } else { Err("The picture is no longer wanted".into()) }
}

/// The rows of each part of a frame.
pub fn bands(size: IVec2) -> impl Iterator<Item = Range<i32>> {
    let rows = PART / size.x;
    (0..size.y).step_by(rows as usize).map(move |top| top..size.y.min(top + rows))
}

/// Calls `draw` for each band of the frame, with all the rest masked.
pub async fn in_bands(gl: &Gl, size: IVec2, draw: impl AsyncFn() -> Result<(), String>) -> Result<(), String> {
    for rows in bands(size) {
        if rows.start > 0 {
            end_part(gl).await?;
        }
        gl.enable(Gl::SCISSOR_TEST);
        gl.scissor(0, rows.start, size.x, rows.end - rows.start);
        let drawn = draw().await;
        gl.disable(Gl::SCISSOR_TEST);
        drawn?;
    }
    Ok(())
}
