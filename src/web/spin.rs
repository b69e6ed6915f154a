//! The slow orbit: while `spin=on`, the eye moves a little after each frame, as a gentle drag would move it.

use super::browser::now;
use super::lab::Lab;
use super::pointer;
use super::request::Origin;
use super::tasks::{next_frame, until};
use glam::Vec2;
use std::rc::Rc;

/// A pixel near the middle of the frame moves by about a fifth of itself in each frame.
const RADIANS_PER_MS: f64 = 3e-5;

/// For when `spin` may have been switched on.
pub fn start(lab: &Rc<Lab>) {
    let is_on = |lab: &Lab| lab.model.borrow().asked(0).spin && pointer::has_camera(&lab.model.borrow());
    if !is_on(lab) || lab.is_spinning.replace(true) {
        return;
    }
    lab.spawn(async move |lab| {
        loop {
            let then = now();
            next_frame().await;
            until(|| !is_on(&lab) || (lab.is_settled() && lab.is_in_sight.get())).await;
            if !is_on(&lab) {
                return lab.is_spinning.set(false);
            }
            let turn = Vec2::X * (RADIANS_PER_MS * (now() - then).clamp(16.0, 100.0)) as f32;
            let change = pointer::orbit(&lab.model.borrow(), 0, turn, 1.0);
            lab.change(change, Origin::Motion);
        }
    });
}
