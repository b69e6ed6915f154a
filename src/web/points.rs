//! Adding and removing the points of a flat lesson, and setting one item of a list.

use super::browser::reached;
use super::lab::Lab;
use super::pointer;
use super::request::Origin;
use crate::lesson::{with_point, without_point};
use crate::state::{Change, Group, MOST_POINTS, Read};
use glam::Vec2;
use std::rc::Rc;
use web_sys::MouseEvent;

/// `colors.2` is the third item of `colors`.
pub fn item(name: &str) -> (&str, Option<usize>) {
    name.split_once('.').map_or((name, None), |(key, index)| (key, index.parse().ok()))
}

pub enum Edit {
    /// At this place in the state's own coordinates, or else in the middle of an edge.
    Add(Option<Vec2>),
    Remove(usize),
}

pub fn edit(lab: &Rc<Lab>, edit: Edit) {
    let model = lab.model.borrow();
    let (side, s) = (model.side(), model.asked(model.side()));
    let change = match edit {
        Edit::Add(at) if s.points.len() < MOST_POINTS => with_point(&s, at),
        Edit::Remove(index) if s.points.len() > 2 => without_point(&s, index),
        _ => return,
    };
    let is_taken = |name: &str| name == "points" || model.state.schema.groups.contains(&Group::Colors);
    let change =
        change.0.into_iter().filter(|(name, _)| is_taken(name)).map(|(name, value)| (model.shared(&name, side), value));
    let change = Change(change.collect());
    drop(model);
    lab.change(change, Origin::Control);
}

/// On a point it removes that point, and elsewhere in the picture it adds one.
pub fn double_click(lab: &Rc<Lab>, event: &MouseEvent) {
    let model = lab.model.borrow();
    let Some(side) = reached(event, ".pane").map(|pane| pointer::side_of(&pane)) else { return };
    if !model.state.schema.groups.contains(&Group::Points) || model.has_own_space(side) {
        return;
    }
    // The pane has captured the pointer, so the event does not say whether it is on a handle.
    let (viewport, at) = (model.viewport(side), pointer::in_stage(lab, event) - model.viewport(side).corner);
    let near = model.handles(side).iter().filter(|handle| viewport.to_pane(handle.at).distance(at) < 16.0);
    let edit_there = near.filter_map(|handle| item(handle.key).1).map(Edit::Remove).next().unwrap_or_else(|| {
        let dragged = (model.picture(side).lesson.drag)(&model.asked(side), "points.0", viewport.to_frame(at));
        Edit::Add(<Vec<Vec2>>::read(&dragged).map(|points| points[0]))
    });
    drop(model);
    edit(lab, edit_there);
}

/// The list `colors`, with one of them replaced. It grows if it was too short to have that one.
pub fn recolored(lab: &Lab, index: usize, color: &str) -> String {
    let s = lab.model.borrow().asked(lab.model.borrow().side());
    let has_points = lab.model.borrow().state.schema.groups.contains(&Group::Points);
    let count = s.colors.len().max(if has_points { s.points.len() } else { 4 }).max(index + 1);
    let colors = s.colors.iter().cycle().take(count).enumerate();
    colors.map(|(i, old)| if i == index { color.into() } else { old.spelled() }).collect::<Vec<_>>().join(",")
}
