//! The picture, with its grid, marks and handles. `paint` fills the canvases.

use super::{controls, exercises, marks};
use crate::image::{Buffer, Rect, luminance};
use crate::lesson::{Handle, Overlay, inspected};
use crate::state::{Compare, Key, Ui};
use crate::trace::{Mark, Pen, Shape, Tone};
use crate::web::dom::{Node, el};
use crate::web::model::{Model, TWIN};
use crate::web::showing::Quality;
use crate::web::viewport::Viewport;
use glam::Vec2;
use std::fmt::Write;

/// From this many CSS pixels to one of the frame's, the grid and the sample points are drawn.
const GRID_FROM: f32 = 9.0;

fn placed(corner: Vec2, size: Vec2) -> String {
    format!("left:{}px;top:{}px;width:{}px;height:{}px", corner.x, corner.y, size.x, size.y)
}

pub fn stage(model: &Model) -> Node {
    let (s, panes) = (model.settings(), model.panes());
    let magnifier = || {
        el("div.magnifier")
            .with(controls::action("shrink", "Magnify less (−)").flag("disabled", s.zoom == 1.0).with("−"))
            .with((s.zoom > 1.0).then(|| el("output").with(format!("{}×", (s.zoom * 10.0).round() / 10.0))))
            .with(controls::action("magnify", "Magnify the pixels (+)").with("+"))
    };
    let last = model.viewport(panes.iter().copied().rfind(|&side| !model.has_own_space(side)).unwrap_or(0));
    let margin = model.room - last.corner - last.size;
    el("div.stage")
        .attr("tabindex", 0)
        .attr("role", "group")
        .attr("aria-label", "The picture. Arrows step, and ? lists the keys.")
        .attr("style", format!("aspect-ratio:{}/{}", s.size.x * model.grid().x, s.size.y * model.grid().y))
        .with(
            (s.ui != Ui::Picture)
                .then(|| magnifier().attr("style", format!("right:{}px;bottom:{}px", margin.x, margin.y))),
        )
        .with(progress(model))
        .with_all(panes.into_iter().map(|side| pane(model, side)))
}

/// Over a picture that is not yet the state's.
fn progress(model: &Model) -> Option<Node> {
    let label = |text: &str| el("div.progress").attr("role", "status").with(text);
    let Some(progress) = model.progress else {
        return (model.showing.quality == Quality::Draft).then(|| label("Fewer pixels while you drag"));
    };
    let bar = match progress.done {
        Some(done) => el("progress.known").attr("value", done),
        None => el("progress"),
    };
    Some(label(&format!("{}…", progress.doing)).with(bar.attr("aria-label", progress.doing)))
}

fn pane(model: &Model, side: usize) -> Node {
    let (picture, viewport, explanation) = (model.picture(side), model.viewport(side), model.explanation(side));
    let s = &picture.settings;
    let canvas = el("canvas").attr("role", "img").attr("aria-label", format!("The picture. {}", explanation.summary));
    let ((part, _), stretch) = (model.excerpt(side), model.extent(side).as_vec2() / model.image(side).size().as_vec2());
    let (corner, size) = (viewport.to_pane(part.min.as_vec2()), part.size().as_vec2() * stretch * viewport.scale);
    let canvas = canvas.attr("style", placed(corner, size));

    let inspected = inspected(s).map(|pixel| Shape::Pixel(pixel).mark(Tone::Ink, Pen::Bold));
    let offered = exercises::marks(model, side);
    let is_pixel = |mark: &&Mark| matches!(mark.shape, Shape::Pixel(_));
    let twin = explanation.twin.as_ref().filter(|_| side == TWIN);
    let (drawn, written): (Vec<&Mark>, _) = match twin.map(|twin| &twin.overlay) {
        Some(Overlay::Own { marks, .. }) => (marks.iter().collect(), None),
        Some(Overlay::Numbers { numbers: all, blank }) => (
            inspected.iter().chain(&explanation.marks).filter(is_pixel).collect(),
            Some(numbers(all, *blank, viewport)),
        ),
        // Marks would hide the very pixels that differ.
        None if model.checked_image().is_some() || s.compare == Compare::Diff => (inspected.iter().collect(), None),
        None => (inspected.iter().chain(&explanation.marks).chain(&offered).collect(), None),
    };
    let overlay = el("svg")
        .attr("aria-hidden", true)
        .attr("font-size", (viewport.size.x / 26.0).clamp(9.0, 15.0))
        .with((viewport.scale >= GRID_FROM).then(|| grid(viewport, twin.is_none())))
        .with_all(drawn.into_iter().map(|mark| marks::mark(mark, &|at| viewport.to_pane(at), Some(viewport.size))))
        .with(written);

    let is_light = twin.is_some() || (s.compare != Compare::Diff && luminance(picture.drawn.background.color()) > 0.45);
    let captions = match s.compare {
        Compare::Off => twin.map(|twin| el("span").with(twin.title.as_str())).into_iter().collect(),
        Compare::Side => vec![caption(model, side)],
        Compare::Wipe | Compare::Diff => vec![caption(model, 0), caption(model, 1)],
    };
    el("div.pane")
        .attr("data-side", side)
        .attr("data-ground", if is_light { "light" } else { "dark" })
        .attr("style", placed(viewport.corner, viewport.size))
        .with(
            el("div.window")
                .with(canvas)
                .with(overlay)
                .with((s.compare == Compare::Wipe).then(|| divider(model, viewport))),
        )
        .with(el("div.captions").with_all(captions))
        .with_all(model.handles(side).iter().filter_map(|handle| knob(handle, viewport)))
}

/// The borders of the pixels in sight, and the point at which each is sampled.
fn grid(viewport: Viewport, has_dots: bool) -> Node {
    let (first, last) = (viewport.origin.floor().as_ivec2(), viewport.to_frame(viewport.size).ceil().as_ivec2());
    let (start, Vec2 { x: width, y: height }) = (viewport.to_pane(first.as_vec2()), viewport.size);
    let (mut borders, mut centres) = (String::new(), String::new());
    for column in 0..last.x - first.x {
        let _ = write!(borders, "M{:.1} 0V{height}", start.x + column as f32 * viewport.scale);
    }
    for row in 0..last.y - first.y {
        let (y, half) = (start.y + row as f32 * viewport.scale, viewport.scale / 2.0);
        let _ = write!(borders, "M0 {y:.1}H{width}");
        let _ = write!(centres, "M{:.1} {:.1}H{width}", start.x + half, y + half);
    }
    let dots = el("path.samples").attr("d", centres).attr("stroke-dasharray", format!("0 {}", viewport.scale));
    el("g").with(el("path.grid").attr("d", borders)).with(has_dots.then_some(dots))
}

/// On each pixel in sight, once there is room for all its digits.
fn numbers(numbers: &Buffer<f32>, blank: f32, viewport: Viewport) -> Node {
    let seen = Rect { min: viewport.origin.as_ivec2(), max: viewport.to_frame(viewport.size).as_ivec2() };
    let seen = seen.intersect(Rect::of_size(numbers.size()));
    let text =
        |number: f32| if number.fract() == 0.0 { number.to_string() } else { format!("{number:.4}")[1..].to_string() };
    let digits = || seen.pixels().map(|pixel| text(numbers[pixel]).len()).max().unwrap_or(1).max(3);
    let font = if viewport.scale < 16.0 { 0.0 } else { (1.35 * viewport.scale / digits() as f32).min(22.0) };
    let written = seen.pixels().take_while(|_| font >= 8.0).map(|pixel| {
        let at = viewport.to_pane(pixel.as_vec2() + 0.5);
        el("text")
            .attr("x", at.x)
            .attr("y", at.y)
            .flag("data-blank", numbers[pixel] == blank)
            .with(text(numbers[pixel]))
    });
    el("g.numbers").attr("font-size", font).with_all(written)
}

fn knob(handle: &Handle, viewport: Viewport) -> Option<Node> {
    let at = viewport.to_pane(handle.at);
    let (key, index) = crate::web::points::item(handle.key);
    let name = index.map_or(Key::named(key)?.label.into(), |index| format!("V{index}"));
    let label = format!("Drag {name}, or move it with the arrow keys");
    let letter = if let Tone::Polygon(i) = handle.tone { ('A'..='Z').nth(i).map(String::from) } else { None };
    let knob = marks::named(el("button.handle"), handle.tone).attr("data-handle", handle.key).with(letter);
    // Snapping can take a handle a little past the edge of a magnified picture. It then stays on that edge.
    let nearest = at.clamp(Vec2::ZERO, viewport.size);
    let (is_in_sight, at) = (nearest.abs_diff_eq(at, (0.75 * viewport.scale).max(1.0)), nearest);
    Some(
        knob.attr("aria-label", label).flag("hidden", !is_in_sight).attr(
            "style",
            format!("left:{}px;top:{}px;{}", at.x, at.y, marks::own_color(handle.tone).unwrap_or_default()),
        ),
    )
}

fn divider(model: &Model, viewport: Viewport) -> Node {
    let s = model.settings();
    let x = viewport.to_pane(Vec2::X * (s.wipe * s.size.x as f32).round()).x;
    el("button.divider")
        .attr("data-handle", "wipe")
        .attr("aria-label", "Drag the wipe")
        .attr("style", format!("left:{x}px"))
}

/// What one picture of a comparison has that the other has not.
fn caption(model: &Model, side: usize) -> Node {
    let states = [model.state.clone(), model.state.second()];
    let keys = model.state.versus().filter(|key| states[0].get(key) != states[1].get(key));
    let parts = keys.map(|key| {
        let value = states[side].get(key);
        let label = key.kind.choices().into_iter().find(|choice| choice.name == value).map(|choice| choice.label);
        format!(
            "{}: {}",
            key.label.trim_end_matches(" ="),
            label.unwrap_or(if value.is_empty() { "unset" } else { crate::engine::file_name(value) })
        )
    });
    let text = parts.collect::<Vec<_>>().join(" · ");
    el("span").flag("data-active", model.side() == side).with(if text.is_empty() {
        ["Left", "Right"][side]
    } else {
        &text
    })
}
