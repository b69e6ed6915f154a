//! The two things that are asked of students: Predict mode's question, and Check my render.

use super::controls::{action, button, tabs};
use super::figures::cell;
use crate::state::Axes;
use crate::trace::{Mark, Pen, Shape, Tone, Value};
use crate::web::check::LOOKS;
use crate::web::dom::{Node, el};
use crate::web::model::Model;
use glam::{IVec2, Vec2};

/// In place of the sentence.
pub fn question(model: &Model) -> Option<Node> {
    let (round, is_answered) = model.round()?;
    let (quiz, is_right) = (&round.quiz, |option: &Value| option.to_string() == round.quiz.answer.to_string());
    let options = quiz.options.iter().enumerate().map(|(i, option)| {
        let sign = match (is_answered, is_right(option), round.guess == Some(i)) {
            (true, true, _) => el("b").attr("data-tone", "good").with("✓"),
            (true, _, true) => el("b").attr("data-tone", "bad").with("✗"),
            _ => el("kbd").with((i + 1).to_string()),
        };
        el("button")
            .attr("data-do", format!("guess:{i}"))
            .attr("aria-disabled", is_answered)
            .with(sign)
            .with(cell(option))
    });
    let text = match (is_answered, &model.active().drawn.moment) {
        (true, Some(moment)) => {
            let verdict = match round.guess.map(|guess| is_right(&quiz.options[guess])) {
                Some(true) => "Right. ".into(),
                Some(false) => format!("No, it is “{}”. ", quiz.answer),
                None => format!("Answer: {}. ", quiz.answer),
            };
            el("p").with(el("strong").with(verdict)).with(moment.sentence.as_str())
        }
        _ => el("p").with(el("strong").with(quiz.question.as_str())),
    };
    let reveal =
        (is_answered || quiz.options.is_empty()).then(|| button("forward", if is_answered { "Next" } else { "Show" }));
    Some(el("div.quiz").with(text).with(el("div.options").with_all(options).with(reveal)))
}

/// The pixels that an open question offers, with their numbers.
pub fn marks(model: &Model, side: usize) -> Vec<Mark> {
    let Some((round, false)) = model.round().filter(|(round, _)| round.quiz.is_in_frame && side == model.side()) else {
        return Vec::new();
    };
    let (s, is_large) = (&model.active().settings, model.viewport(side).scale >= 14.0);
    let pixels = round
        .quiz
        .options
        .iter()
        .filter_map(|it| if let Value::Pixel(at) = it { Some(IVec2::from(*at)) } else { None });
    let marks = pixels.zip(1..).flat_map(|(pixel, number)| {
        let pixel = if s.axes == Axes::Paper { pixel.with_y(s.size.y - 1 - pixel.y) } else { pixel };
        let label = is_large.then(|| {
            Shape::label(pixel.as_vec2() + 0.5, Vec2::ZERO, number.to_string()).mark(Tone::Series(5), Pen::Solid)
        });
        [Shape::Pixel(pixel).mark(Tone::Series(5), Pen::Dashed)].into_iter().chain(label)
    });
    marks.collect()
}

pub fn check(model: &Model) -> Option<Node> {
    let check = model.check.as_ref()?;
    let size = model.settings().size;
    let report = match (model.findings(), &check.theirs) {
        (Some(Ok(findings)), Some((name, _))) => {
            let invitation = if findings.differing > 0 { " Click a pixel for the reference's history." } else { "" };
            format!("{name}: {}{invitation}", findings.report())
        }
        (Some(Err(message)), _) => message.clone(),
        (None, Some((name, _))) if model.frame().first.stopped_at().is_some() => {
            format!("The reference is not finished at this step. {name} is checked when it is.")
        }
        (None, Some((name, _))) => format!("Checking {name}…"),
        _ => format!("Drop the picture of {}x{} pixels that your rasterizer drew for this view.", size.x, size.y),
    };
    let tolerance = el("input").attr("type", "number").attr("min", 0).attr("max", 255).attr("data-edit", "tolerance");
    let options = el("div.options")
        .with(button("check-open", "Open your picture"))
        .with(el("input").attr("type", "file").attr("data-edit", "picture").flag("hidden", true))
        .with(check.theirs.is_some().then(|| tabs("check-look", "Show", &LOOKS, check.look)))
        .with(el("label.field").with("Tolerance").with(tolerance.attr("value", check.tolerance)))
        .with(action("check", "Stop checking").with("×"));
    Some(el("div.check").with(options).with(el("p").attr("role", "status").with(report)))
}

/// For the inspector: the student's colour at `pixel`, beside the reference's.
pub fn checked_pixel(model: &Model, pixel: IVec2) -> Option<Node> {
    let (_, theirs) = model.checked_image().and(model.check.as_ref())?.theirs.as_ref()?;
    let colors = [("yours", theirs), ("the reference", &model.frame().first.drawn.image)];
    Some(super::figures::facts("", colors.map(|(whose, image)| (whose, Value::Color(image[pixel].rgb())))))
}
