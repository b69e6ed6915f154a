//! The page, as a function of the model.

mod code;
mod controls;
mod dialogs;
mod exercises;
mod figures;
mod inspector;
mod marks;
mod navigation;
mod stage;
mod stepper;
mod tour;

use super::dom::{Node, el};
use super::model::Model;
use super::showing::Quality;
use crate::choice::Switch;
use crate::lesson::{Explanation, LESSONS};
use crate::state::{Group, Key, Panel, Ui};

pub fn page(model: &Model) -> Node {
    let (s, lesson) = (model.settings(), model.frame().first.lesson);
    let (is_full, has_text) = (s.ui == Ui::Full, s.ui != Ui::Picture);
    let title = || el("h1").attr("aria-level", if model.is_page { 1 } else { 2 }).with(lesson.question);
    let heading = || {
        let is_front_door = is_full && lesson.chapter.is_none();
        let invitation = is_front_door.then(|| {
            el("button.primary").attr("data-do", "gallery").with(format!("See the {} lessons", LESSONS.len() - 1))
        });
        el("div.heading").with(invitation).with(title()).with(el("p").with(lesson.hint))
    };
    let plots = || el("div.plots").with_all(model.explanation(model.side()).plots.iter().map(figures::plot));
    let lesson = el("div.lesson")
        .with(has_text.then(|| tour::bar(model)).flatten())
        .with(has_text.then(heading))
        .with(exercises::check(model))
        .with((has_text && model.frame().second.is_some()).then(|| controls::comparison(model)))
        .with(controls::switches(model))
        .with_all(scene(model, has_text))
        .with(has_text.then(|| stepper::stepper(model)))
        .with(has_text.then(|| stepper::sentence(model)))
        .with(has_text.then(plots))
        .with(has_text.then(|| navigation::experiments(model)));
    let mut app = el("div.app")
        .attr("data-ui", s.ui.choice().name)
        .attr("data-theme", if s.ui == Ui::Present { "light" } else { s.theme.choice().name })
        .flag("data-asking", matches!(model.round(), Some((_, false))))
        .flag("data-asking-level", matches!(model.round(), Some((round, false)) if round.quiz.is_of_level))
        .flag("data-comparing", model.frame().second.is_some())
        .flag("data-flipped", model.flips_code)
        .flag("data-crowded", model.panes().len() > 1 || has_side(model))
        .flag("data-guest", !model.is_alone)
        .attr("data-panel", s.panel.choice().name)
        .with(is_full.then(|| navigation::header(model)))
        .with(is_full.then(|| navigation::lessons(model)))
        .with(el(if model.is_page { "main.main" } else { "div.main" }).with(lesson).with(messages(model)))
        .with(has_text.then(|| panel(model)))
        .with(dialogs::dialog(model))
        .with(model.dropping.then(|| el("div.drop").with("Drop a model with its files, a folder, a zip or an image")));
    model.hovered.into_iter().for_each(|id| app.flag_all(&("data-polygon".into(), id.to_string()), "data-lit"));
    app
}

fn has_side(model: &Model) -> bool {
    let Explanation { side_tables, side_figure, .. } = model.explanation(model.side());
    model.panes().len() == 1 && (side_figure.is_some() || !side_tables.is_empty())
}

/// The picture, with the algorithm's data structures beside and below it.
fn scene(model: &Model, has_text: bool) -> [Node; 2] {
    let Explanation { side_tables, side_figure, formulas, figure_below, .. } = model.explanation(model.side());
    let has_side = has_text && has_side(model);
    let side = || {
        el("div.side")
            .with(side_figure.as_ref().map(figures::figure))
            .with_all(side_tables.iter().map(figures::structure))
    };
    let below = || {
        el("div.below").with_all(formulas.iter().map(figures::formula)).with(figure_below.as_ref().map(figures::figure))
    };
    // Outside the scene, what is below takes none of the picture's least height.
    let below = (has_text && (figure_below.is_some() || !formulas.is_empty())).then(below);
    let (within, after) = if has_side { (below, None) } else { (None, below) };
    let scene = el("div.scene")
        .flag("data-side", has_side)
        .flag("data-wide", has_side && model.state.schema.groups.contains(&Group::Fill))
        .with(stage::stage(model))
        .with(within)
        .with(has_side.then(side));
    [scene, after.into()]
}

fn panel(model: &Model) -> Node {
    let (picture, panel) = (model.active(), model.settings().panel);
    let content = match panel {
        Panel::Pseudocode => code::pseudocode(picture),
        Panel::Rust => code::rust(picture),
        Panel::Glsl => code::glsl(picture),
        Panel::Notes => el("div.notes").markup(picture.lesson.notes.html),
        Panel::Settings => controls::settings(model),
    };
    let aside = // A host page has landmarks of its own, and may hold many elements.
        if model.is_page { el("aside.aside") } else { el("div.aside").attr("role", "group") };
    let aside = aside
        .attr("aria-label", "Code and values")
        .attr("tabindex", 0)
        .with(Key::named("panel").map(|key| controls::buttons(model, key)));
    if [Panel::Notes, Panel::Settings].contains(&panel) {
        return aside.with(inspector::inspector(model)).with(content);
    }
    let explanation = model.explanation(model.side());
    let tables = el("div").with_all(explanation.tables.iter().map(figures::table));
    aside
        .with(None::<Node>)
        .with(content)
        .with(inspector::inspector(model))
        .with(tables)
        .with(picture.drawn.moment.as_ref().map(|moment| figures::values(moment, explanation.side_tables.is_empty())))
        .with((model.showing.quality != Quality::Stale).then(|| figures::work(picture, model.showing.ms)))
}

fn messages(model: &Model) -> Node {
    let errors = model.errors.iter().map(|text| el("p.error").attr("role", "alert").with(text.as_str()));
    let of_frame = model.frame_notices();
    let notices = model.notices.iter().chain(&of_frame).filter(|text| !model.dismissed.contains(text));
    let notices = notices.cloned().chain(model.loading.iter().map(|name| format!("Loading {name}…")));
    let all: Vec<Node> = errors.chain(notices.map(|text| el("p.notice").with(text))).collect();
    let close = (!all.is_empty()).then(|| controls::action("dismiss", "Dismiss").with("×"));
    el("div.messages").attr("aria-live", "polite").with(close).with_all(all)
}
