//! Adding and removing the points of a flat lesson, and setting one item of a list.

use super::browser::reached;
use super::lab::Lab;
use super::model::Model;
use super::pointer;
use super::request::Origin;
use crate::lesson::{Lesson, point_counts, with_point, without_point};
use crate::state::{Change, Group, Read};
use glam::Vec2;
use std::rc::Rc;
use web_sys::MouseEvent;

/// A double click this near a handle, in CSS pixels, is on it.
const REACH: f32 = 16.0;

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
    let (least, most) = point_counts(Lesson::of(&model.state), &s).into_inner();
    let change = match edit {
        Edit::Add(at) if s.points.len() < most => with_point(&s, at),
        Edit::Remove(index) if s.points.len() > least => without_point(&s, index),
        _ => {
            drop(model);
            let count = if least == most { least.to_string() } else { format!("{least} to {most}") };
            return lab.update(|model| model.notices = vec![format!("This picture takes {count} vertices.")]);
        }
    };
    let is_taken = |name: &str| name == "points" || model.state.schema.groups.contains(&Group::Colors);
    let change =
        change.0.into_iter().filter(|(name, _)| is_taken(name)).map(|(name, value)| (model.shared(&name, side), value));
    let change = Change(change.collect());
    drop(model);
    lab.change(change, Origin::Control);
}

pub fn double_click(lab: &Rc<Lab>, event: &MouseEvent) {
    let Some(side) = reached(event, ".pane").map(|pane| pointer::side_of(&pane)) else { return };
    let edit_there = edit_at(&lab.model.borrow(), side, pointer::in_stage(lab, event));
    if let Some(edit_there) = edit_there.filter(|_| lab.pointers.borrow().handle.as_deref() != Some("wipe")) {
        edit(lab, edit_there);
    }
}

/// On a point it removes that point, and where there is nothing it adds one.
fn edit_at(model: &Model, side: usize, in_stage: Vec2) -> Option<Edit> {
    let (lesson, s, viewport) = (Lesson::of(&model.state), model.asked(side), model.viewport(side));
    let is_fixed = point_counts(lesson, &s) == (s.points.len()..=s.points.len());
    if !model.state.schema.groups.contains(&Group::Points) || model.has_own_space(side) || is_fixed {
        return None;
    }
    // The pane has captured the pointer, so the event does not say whether it is on a handle. The followed pixel's
    // handle has come here with the first click.
    let at = in_stage - viewport.corner;
    let handles = model.handles(side).iter().filter(|handle| handle.key != "pixel");
    let distances = handles.map(|handle| (viewport.to_pane(handle.at).distance(at), handle.key));
    if let Some((_, key)) = distances.filter(|it| it.0 < REACH).min_by(|a, b| a.0.total_cmp(&b.0)) {
        return item(key).1.map(Edit::Remove);
    }
    let new = <Vec<Vec2>>::read(&(lesson.drag)(&s, "points.0", viewport.to_frame(at)))?[0];
    (!s.points.contains(&new)).then_some(Edit::Add(Some(new)))
}

/// The list `colors`, with one of them replaced. It grows if it was too short to have that one.
pub fn recolored(lab: &Lab, index: usize, color: &str) -> String {
    let s = lab.model.borrow().asked(lab.model.borrow().side());
    let has_points = lab.model.borrow().state.schema.groups.contains(&Group::Points);
    let count = s.colors.len().max(if has_points { s.points.len() } else { 4 }).max(index + 1);
    let colors = s.colors.iter().cycle().take(count).enumerate();
    colors.map(|(i, old)| if i == index { color.into() } else { old.spelled() }).collect::<Vec<_>>().join(",")
}
