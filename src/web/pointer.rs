//! Mouse and touch on the picture: inspect, drag a handle, orbit, pan, dolly and magnify.

use super::browser::{document, reached};
use super::lab::Lab;
use super::messages::is_framed;
use super::model::Model;
use super::preview;
use super::request::Origin;
use crate::image::Rect;
use crate::lesson;
use crate::state::{Change, Group};
use glam::{IVec2, Vec2};
use std::collections::BTreeMap;
use std::rc::Rc;
use web_sys::{Element, MouseEvent, PointerEvent, WheelEvent};

/// A press that strays less than this, in CSS pixels, is a click.
const CLICK_SLACK: f32 = 4.0;
const RADIANS_PER_CSS_PIXEL: f32 = 0.008;

#[derive(Default)]
pub struct Pointers {
    /// Where each finger or mouse that is down was last seen, in the stage.
    down: BTreeMap<i32, Vec2>,
    side: usize,
    /// The key of the handle that is held, or was in the latest press.
    pub handle: Option<String>,
    is_drag: bool,
}

pub fn in_stage(lab: &Lab, event: &MouseEvent) -> Vec2 {
    let Some(stage) = lab.find(".stage") else { return Vec2::ZERO };
    let (rect, width) = (stage.get_bounding_client_rect(), f64::from(stage.client_width()));
    let scale = if (rect.width() - width).abs() > 1.0 { width / rect.width() } else { 1.0 }; // A deck scales its slides.
    (Vec2::new(event.client_x() as f32, event.client_y() as f32) - Vec2::new(rect.left() as f32, rect.top() as f32))
        * scale as f32
}

pub fn side_of(pane: &Element) -> usize {
    pane.get_attribute("data-side").and_then(|side| side.parse().ok()).unwrap_or(0)
}

pub fn down(lab: &Rc<Lab>, event: &PointerEvent) {
    let (Some(pane), 0) = (reached(event, ".pane"), event.button()) else { return };
    let mut pointers = lab.pointers.borrow_mut();
    if event.is_primary() {
        let handle = reached(event, "[data-handle]").and_then(|handle| handle.get_attribute("data-handle"));
        *pointers = Pointers { side: side_of(&pane), handle, ..Pointers::default() };
    }
    pointers.down.insert(event.pointer_id(), in_stage(lab, event));
    pointers.is_drag |= pointers.down.len() > 1;
    let _ = pane.set_pointer_capture(event.pointer_id());
}

pub fn moved(lab: &Rc<Lab>, event: &PointerEvent) {
    let (mut pointers, model) = (lab.pointers.borrow_mut(), lab.model.borrow());
    let Some(&from) = pointers.down.get(&event.pointer_id()) else { return };
    let (to, side) = (in_stage(lab, event), pointers.side);
    pointers.is_drag |= from.distance(to) >= CLICK_SLACK;
    if !pointers.is_drag {
        return;
    }
    pointers.down.insert(event.pointer_id(), to);
    let other = pointers.down.iter().find(|(id, _)| **id != event.pointer_id()).map(|(_, &at)| at);
    let viewport = model.viewport(side);
    let change = match (other, &pointers.handle) {
        (Some(other), _) => {
            closer(&model, side, to.distance(other).max(1.0) / from.distance(other).max(1.0), to.midpoint(other), false)
        }
        (_, Some(key)) => drag(&model, side, key, viewport.to_frame(to - viewport.corner)),
        _ => swipe(&model, side, to - from, event.shift_key()),
    };
    drop((pointers, model));
    if !change.0.is_empty() {
        lab.change(change, Origin::Drag);
    }
}

/// A drag across the picture pans it if it is magnified, and otherwise orbits.
pub fn swipe(model: &Model, side: usize, by: Vec2, must_orbit: bool) -> Change {
    if model.settings().zoom > 1.0 && !model.has_own_space(side) && !must_orbit {
        return look_at(model.viewport(side).centre() - by / model.viewport(side).scale);
    }
    orbit(model, side, by * Vec2::new(-1.0, 1.0) * RADIANS_PER_CSS_PIXEL, 1.0)
}

/// Lights up the polygon under the pointer wherever else it appears, or explains the pixel under it.
pub fn hover(lab: &Rc<Lab>, event: &PointerEvent) {
    let named = reached(event, "[data-polygon]").and_then(|it| it.get_attribute("data-polygon")?.parse().ok());
    let in_picture = || {
        let (side, model) = (side_of(&reached(event, ".pane")?), lab.model.borrow());
        let (viewport, owners) = (model.viewport(side), model.explanation(side).owners.as_ref()?);
        let at =
            viewport.to_frame(in_stage(lab, event) - viewport.corner) / model.picture(side).settings.size.as_vec2();
        let cell = (at * owners.size().as_vec2()).floor().as_ivec2();
        Rect::of_size(owners.size()).contains(cell).then(|| owners[cell] as usize)?.checked_sub(1)
    };
    let is_hovering = event.buttons() == 0 && event.type_() != "pointerleave";
    let is_over_frame =
        reached(event, ".pane").is_some_and(|pane| side_of(&pane) == 0) && reached(event, ".handle").is_none();
    let pixel = (is_hovering && is_over_frame).then(|| {
        let (viewport, last) = (lab.model.borrow().viewport(0), lab.model.borrow().extent(0) - 1);
        viewport.to_frame(in_stage(lab, event) - viewport.corner).as_ivec2().clamp(IVec2::ZERO, last)
    });
    preview::point_at(lab, pixel);
    let hovered = named.or_else(in_picture).filter(|_| is_hovering);
    if hovered != lab.model.borrow().hovered {
        lab.update(|model| model.hovered = hovered);
    }
}

pub fn up(lab: &Rc<Lab>, event: &PointerEvent) {
    let (mut pointers, model) = (lab.pointers.borrow_mut(), lab.model.borrow());
    let Some(at) = pointers.down.remove(&event.pointer_id()) else { return };
    let (viewport, s) = (model.viewport(pointers.side), &model.picture(pointers.side).settings);
    let pixel = viewport.to_frame(at - viewport.corner).floor().as_ivec2();
    let is_click = !pointers.is_drag && event.type_() == "pointerup" && Rect::of_size(s.size).contains(pixel);
    let is_click = is_click && !model.has_own_space(pointers.side);
    // A magnified picture follows the inspected pixel unless it has a centre, and must not jump under a click.
    let change = if s.zoom > 1.0 { look_at(viewport.centre()) } else { Change::default() };
    let side = pointers.side;
    drop((pointers, model));

    if is_click {
        lab.model.borrow_mut().edit(side);
        lab.change(change.with("pixel", format!("{},{}", pixel.x, pixel.y)), Origin::Gesture);
    }
    lab.address.borrow_mut().flush();
    if event.type_() == "pointerup" {
        lab.focus(".stage"); // So that the arrow keys step, and do not move a handle.
    }
}

/// In a host page, the wheel scrolls that page until the element has the focus.
pub fn wheel(lab: &Rc<Lab>, event: &WheelEvent) {
    let has_focus = if lab.is_page {
        !is_framed(lab) || document().has_focus() == Ok(true)
    } else {
        lab.root.active_element().is_some()
    };
    let Some(pane) = reached(event, ".pane").filter(|_| has_focus) else {
        return;
    };
    event.prevent_default();
    let unit = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 0.002 } else { 0.06 };
    let notches = if event.delta_y() == 0.0 && event.shift_key() { event.delta_x() } else { event.delta_y() };
    let factor = libm::exp((-notches * unit).clamp(-0.5, 0.5)) as f32;
    let change = closer(
        &lab.model.borrow(),
        side_of(&pane),
        factor,
        in_stage(lab, event),
        event.ctrl_key() || event.shift_key(),
    );
    lab.change(change, Origin::Drag);
}

pub fn has_camera(model: &Model) -> bool {
    model.state.schema.groups.contains(&Group::Camera)
}

/// Moves the eye nearer, or magnifies the pixels around `at` if there is no eye or they are magnified already.
fn closer(model: &Model, side: usize, factor: f32, at: Vec2, must_magnify: bool) -> Change {
    if model.has_own_space(side) || (has_camera(model) && model.settings().zoom == 1.0 && !must_magnify) {
        return orbit(model, side, Vec2::ZERO, 1.0 / factor);
    }
    let (viewport, before) = (model.viewport(side), model.settings().zoom);
    let (zoom, fixed) = (magnified(before, factor), viewport.to_frame(at - viewport.corner));
    let change = if zoom > 1.0 {
        look_at(fixed + (viewport.centre() - fixed) * before / zoom)
    } else {
        Change::default().without("center")
    };
    change.with("zoom", zoom)
}

pub fn magnified(zoom: f32, factor: f32) -> f32 {
    (zoom * factor * 1000.0).round().clamp(1000.0, 512_000.0) / 1000.0
}

fn look_at(centre: Vec2) -> Change {
    Change::default().with("center", format!("{:.3},{:.3}", centre.x, centre.y))
}

/// In a pane with a space of its own, it is the observer that moves.
pub fn orbit(model: &Model, side: usize, turn: Vec2, dolly: f32) -> Change {
    let (key, camera) = match model.has_own_space(side) {
        false if has_camera(model) => ("eye", lesson::camera(&model.asked(side))),
        true if model.state.schema.groups.contains(&Group::Observer) => {
            ("observer", lesson::observer(&model.asked(side)))
        }
        _ => return Change::default(),
    };
    let eye = camera.orbit(turn, dolly);
    let places = (4.0 - libm::log10f(eye.distance(camera.target))).clamp(0.0, 20.0) as usize; // For a short link.
    Change::default()
        .with(&model.shared(key, side), format!("{:.places$},{:.places$},{:.places$}", eye.x, eye.y, eye.z))
}

/// A handle stays in the part of the frame that is in sight, where it can be reached again.
pub fn drag(model: &Model, side: usize, key: &str, to: Vec2) -> Change {
    let (picture, viewport) = (model.picture(side), model.viewport(side));
    let to = if key == "pixel" { to } else { to.clamp(viewport.origin, viewport.to_frame(viewport.size)) };
    let to = to.clamp(Vec2::ZERO, model.extent(side).as_vec2());
    match key {
        "wipe" => Change::default().with(key, format!("{:.4}", to.x.round() / picture.settings.size.x as f32)),
        _ => Change::default()
            .with(&model.shared(super::points::item(key).0, side), (picture.lesson.drag)(&model.asked(side), key, to)),
    }
}
