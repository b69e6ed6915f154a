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
    let option = |lesson: &Lesson| el("option").attr("value", lesson.schema.id).with(lesson.title);
    let lessons = el("select.lessons").attr("aria-label", "Lesson").attr("data-key", "lesson");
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
        .with(lessons.with_all(LESSONS.map(option)).attr("value", model.state.schema.id))
        .with(button("compare", "Compare").attr("aria-pressed", model.frame().second.is_some()))
        .with(opener(Dialog::Tours))
        .with(button("present", "Present").attr("title", "Full screen, for a projector (F)"))
        .with(button("open", "Open file"))
        .with_all(pickers)
        .with(controls::action("more", "More").attr("aria-expanded", model.shows_more).with("⋯"))
        .with(others)
        .with(opener(Dialog::Share).flag("data-primary", true))
}

pub fn lessons(model: &Model) -> Node {
    let search = model.search.to_lowercase();
    let is_found = |lesson: &&Lesson| {
        let text = format!("{} {} {}", lesson.title, lesson.question, lesson.keywords).to_lowercase();
        search.split_whitespace().all(|word| text.contains(word))
    };
    let mut found: Vec<&Lesson> = LESSONS.into_iter().filter(is_found).collect();
    found.sort_by_key(|lesson| lesson.chapter.is_none());
    let entry = |lesson: &&Lesson| {
        let link = link(model, &format!("lesson={}", lesson.schema.id), lesson.title);
        if lesson.schema.id == model.state.schema.id { link.attr("aria-current", "page") } else { link }
    };
    let chapters = found.chunk_by(|a, b| a.chapter == b.chapter).map(|lessons| {
        el("section").with(lessons[0].chapter.map(|chapter| el("h2").with(chapter))).with_all(lessons.iter().map(entry))
    });
    el("nav")
        .attr("aria-label", "Lessons")
        .with(
            el("input").attr("type", "search").attr("placeholder", "Find a lesson").attr("aria-label", "Find a lesson"),
        )
        .with(found.is_empty().then(|| el("p").with("No lesson has those words.")))
        .with_all(chapters)
}

pub fn experiments(model: &Model) -> Node {
    let links = model.frame().first.lesson.notes.experiments.iter().map(|(text, state)| link(model, state, text));
    el("p.experiments").with(el("strong").with("Try this")).with_all(links)
}
