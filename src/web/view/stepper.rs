//! The stepper, and the sentence on what just happened.

use super::figures::thousands;
use super::{controls, exercises};
use crate::engine::Picture;
use crate::lesson::Steps;
use crate::render::flat::{Flat, Task};
use crate::render::{Drawing, Subject};
use crate::state::{Key, Ui};
use crate::visibility::Hsr;
use crate::web::dom::{Node, el};
use crate::web::model::Model;

const SPEEDS: [f32; 9] = [1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0, 10_000.0, 100_000.0];

fn button(action: &str, label: &str, outline: &str) -> Node {
    controls::action(action, label).with(el("svg").attr("viewBox", "0 0 16 16").with(el("path").attr("d", outline)))
}

pub fn stepper(model: &Model) -> Node {
    let (picture, s) = (model.active(), model.settings());
    let (step, count) = (picture.settings.step, model.count());
    let position = match (step, count) {
        (Some(step), Some(count)) => format!("step {} of {}", thousands(step), thousands(count)),
        (None, Some(0)) => "no steps".into(),
        (None, Some(1)) => "1 step".into(),
        (None, Some(count)) => format!("all {} steps", thousands(count)),
        (_, None) => "all steps".into(),
    };
    let last = count.unwrap_or(1);
    let scrubber = el("input.scrubber").attr("type", "range").attr("aria-label", "Step").attr("max", last);
    let scrubber = scrubber.attr("aria-valuetext", &position);
    let scrubber = scrubber.attr("data-key", model.shared("step", model.side())).attr("value", step.unwrap_or(last));

    let speeds = SPEEDS.into_iter().chain((!SPEEDS.contains(&s.speed)).then_some(s.speed));
    let speeds = speeds.map(|speed| el("option").attr("value", speed).with(rate(speed)));
    let speed = el("select").attr("data-key", "speed").attr("aria-label", "Speed").attr("title", "Strides a second");
    let focus = picture.lesson.focus(&picture.settings);
    let has_strides = focus.is_none_or(|(_, subject)| matches!(subject, Subject::Mapping(it) if it.cuts_charts()));
    let stride = Key::named("stride").filter(|_| has_strides);
    el("div.stepper")
        .with(button("first", "First step (Home)", "M3 3h2v10H3zM13 3v10L6 8z"))
        .with(button("back", "Back (←)", "M11.5 3v10l-8-5z"))
        .with(el("button.primary").attr("data-do", "play").with(if model.playing.is_some() { "Pause" } else { "Play" }))
        .with(button("forward", "Forward (→)", "M4.5 3v10l8-5z"))
        .with(button("last", "Finished picture (End)", "M11 3h2v10h-2zM3 3v10l7-5z"))
        .with(scrubber)
        .with(el("output").attr("aria-live", "off").with(position))
        .with(stride.map(|key| controls::list(model, key, |label| stride_name(picture, label).into())))
        .with(speed.with_all(speeds).attr("value", s.speed))
        .with(
            controls::button("predict", "Predict")
                .attr("aria-pressed", s.predict)
                .attr("title", "Ask before a step (Q)"),
        )
        .with((s.ui != Ui::Full).then(|| match s.ui {
            Ui::Present => controls::action("present", "Stop presenting (Esc)").with("×"),
            _ => button("present", "Present (F)", "M2 2h5v2H4v3H2zM14 2v5h-2V4H9V2zM2 14V9h2v3h3v2zM14 14H9v-2h3V9h2z"),
        }))
}

fn rate(speed: f32) -> String {
    if speed < 1000.0 { format!("{speed}/s") } else { format!("{}k/s", speed / 1000.0) }
}

/// What a stride is in an algorithm that does not go from polygon to span to pixel.
fn stride_name<'a>(picture: &Picture, label: &'a str) -> &'a str {
    let options = picture.lesson.options(&picture.settings);
    let is_mapping = matches!(picture.lesson.steps, Steps::Pixel(..));
    match (options.drawing, options.visibility.hsr, label) {
        (.., "by pixel") if is_mapping => "by face",
        (.., "by span" | "by polygon") if is_mapping => "by chart",
        (Drawing::Flat(Flat { task: Task::Lines(_), .. }), _, "by line") => "by step",
        (Drawing::Flat(Flat { task: Task::Lines(_), .. }), _, "by polygon") => "by whole line",
        (Drawing::Flat(Flat { task: Task::Fractal(..), .. }), _, "by polygon") => "by call",
        (Drawing::Flat(Flat { task: Task::Scanout | Task::Polygon(..), .. }), _, "by span") => "by row",
        (Drawing::Horizon(_), _, "by polygon") => "by curve",
        (Drawing::Horizon(_), _, "by pixel") => "by column",
        (Drawing::HiddenLines(_), _, "by polygon") => "by edge",
        (Drawing::HiddenLines(_), _, "by span") => "by polygon",
        (_, Hsr::Warnock, "by polygon") => "by large area",
        (_, Hsr::Warnock, "by span") => "by area",
        (_, Hsr::DepthSort, "by span") => "by pair",
        (_, Hsr::Spanning | Hsr::ScanlineZBuffer, "by polygon") => "by corner",
        _ => label,
    }
}

pub fn sentence(model: &Model) -> Node {
    let picture = model.active();
    let text = match &picture.drawn.moment {
        Some(moment) => &moment.sentence,
        None if picture.settings.step.is_some() && model.count() > Some(0) => "No step has been taken yet.",
        None => &model.explanation(model.side()).summary,
    };
    let text = format!("{}{text}", model.explanation(model.side()).context);
    el("div.sentence")
        .attr("aria-atomic", true)
        .attr("aria-live", if model.playing.is_some() { "off" } else { "polite" })
        .with(exercises::question(model).unwrap_or_else(|| text.into()))
}
