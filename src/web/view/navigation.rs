//! The ways to other places: the header, the list of lessons, and "Try this".

use super::controls::{self, button};
use crate::choice::Switch;
use crate::lesson::{LESSONS, Lesson};
use crate::state::Key;
use crate::web::dom::{Node, el};
use crate::web::model::{Dialog, Model};

fn link(model: &Model, state: &str, text: &str) -> Node {
    el("a").attr("href", format!("{}#{state}", model.home)).with(text)
}

pub fn header(model: &Model) -> Node {
    let opener = |dialog: Dialog| {
        let button = button(dialog.name(), dialog.choice().label).attr("title", dialog.choice().help);
        button.attr("aria-expanded", model.dialog == Some(dialog))
    };
    let pickers = ["multiple", "webkitdirectory"]
        .map(|kind| el("input").attr("type", "file").flag(kind, true).flag("hidden", true));
    let others = el("div.more")
        .with(
            button("open-folder", "Folder").attr("aria-label", "Open a folder").attr("title", "Open a model's folder"),
        )
        .with(button("check", "Check my render").attr("aria-pressed", model.check.is_some()))
        .with(opener(Dialog::Export))
        .with(Key::named("theme").map(|key| controls::list(model, key, |label| format!("{label} theme"))))
        .with(controls::action("keys", "Keys (?)").with("?"));
    el("header")
        .flag("data-more", model.shows_more)
        .with(el("strong").with("Rasterlab"))
        .with(opener(Dialog::Gallery))
        .with(button("compare", "Compare").attr("aria-pressed", model.frame().second.is_some()))
        .with(opener(Dialog::Tours))
        .with(button("open", "Open file"))
        .with_all(pickers)
        .with(controls::action("more", "More").attr("aria-expanded", model.shows_more).with("⋯"))
        .with(others)
        .with(opener(Dialog::Share))
        .with(
            el("button.primary")
                .attr("data-do", "present")
                .attr("title", "Full screen, for a projector (F)")
                .with("Present"),
        )
}

/// Those that have all the words of the search, with the playground last.
fn found(model: &Model) -> Vec<&'static Lesson> {
    // So that “zbuffer”, “z buffer” and “Bresenham's” are found as well.
    let plain = |text: &str| text.to_lowercase().replace("'s", "").replace("’s", "").replace(['-', '–'], "");
    let search = plain(&model.search);
    let words = || search.split_whitespace().filter(|word| !["algorithm", "method", "the"].contains(word));
    let is_found = |lesson: &&Lesson| {
        let text = plain(&format!("{} {} {}", lesson.title, lesson.question, lesson.keywords));
        words().all(|word| text.contains(word.strip_suffix('s').filter(|it| it.len() > 3).unwrap_or(word)))
    };
    LESSONS[1..].iter().chain(&LESSONS[..1]).copied().filter(is_found).collect()
}

fn search(model: &Model, found: &[&Lesson]) -> [Node; 2] {
    let field =
        el("input").attr("type", "search").attr("placeholder", "Find a lesson").attr("aria-label", "Find a lesson");
    [field.attr("value", &model.search), found.is_empty().then(|| el("p").with("No lesson has those words.")).into()]
}

pub fn lessons(model: &Model) -> Node {
    let (found, current) = (found(model), Lesson::of(&model.state));
    let entry = |lesson: &&Lesson| {
        let link = link(model, &format!("lesson={}", lesson.schema.id), lesson.title);
        if lesson.schema == current.schema { link.attr("aria-current", "page") } else { link }
    };
    let chapters = found.chunk_by(|a, b| a.chapter == b.chapter).map(|lessons| {
        let Some(chapter) = lessons[0].chapter else { return el("section").with_all(lessons.iter().map(entry)) };
        let is_open = !model.search.is_empty() || Some(chapter) == current.chapter.or(LESSONS[1].chapter);
        el("details").flag("open", is_open).with(el("summary").with(chapter)).with_all(lessons.iter().map(entry))
    });
    el("nav")
        .attr("aria-label", "Lessons")
        .with_all(search(model, &found))
        .with(button(Dialog::Gallery.name(), "All lessons, in pictures"))
        .with_all(chapters)
}

/// `paint` fills the canvases.
pub fn gallery(model: &Model) -> Node {
    let found = found(model);
    let card = |lesson: &&Lesson| {
        let is_drawn = LESSONS.iter().take(model.thumbnails.len()).any(|other| other.schema == lesson.schema);
        link(model, &format!("lesson={}", lesson.schema.id), "")
            .attr("data-closes", "")
            .with(
                el("canvas")
                    .attr("data-lesson", lesson.schema.id)
                    .flag("data-drawn", is_drawn)
                    .attr("aria-hidden", true),
            )
            .with(el("strong").with(lesson.title))
            .with(el("span").with(lesson.question))
    };
    let chapters = found.chunk_by(|a, b| a.chapter == b.chapter).map(|lessons| {
        let title = el("h3").with(lessons[0].chapter.unwrap_or("Everything at once"));
        el("section").with(title).with(el("div.cards").with_all(lessons.iter().map(card)))
    });
    el("div.gallery").with_all(search(model, &found)).with_all(chapters)
}

pub fn experiments(model: &Model) -> Node {
    let links = model.frame().first.lesson.notes.experiments.iter().map(|(text, state)| link(model, state, text));
    el("p.experiments").with(el("strong").with("Try this")).with_all(links)
}
