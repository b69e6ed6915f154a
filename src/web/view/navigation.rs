//! The ways to other places: the header, the list of lessons, and "Try this".

use super::controls;
use crate::engine::DROPPED;
use crate::lesson::{LESSONS, Lesson};
use crate::state::Key;
use crate::web::dom::{Node, el};
use crate::web::model::Model;

fn link(model: &Model, state: &str, text: &str) -> Node {
    el("a").attr("href", format!("{}#{state}", model.home)).with(text)
}

pub fn header(model: &Model) -> Node {
    let button = |action, text| el("button").attr("data-do", action).with(text);
    let option = |lesson: &Lesson| el("option").attr("value", lesson.schema.id).with(lesson.title);
    let lessons = el("select.lessons").attr("aria-label", "Lesson").attr("data-key", "lesson");
    el("header")
        .with(el("strong").with("Rasterlab"))
        .with(lessons.with_all(LESSONS.map(option)).attr("value", model.state.schema.id))
        .with(button("compare", "Compare").attr("aria-pressed", model.frame().second.is_some()))
        .with(button("open", "Open file"))
        .with(
            button("open-folder", "Folder").attr("aria-label", "Open a folder").attr("title", "Open a model's folder"),
        )
        .with_all(
            ["multiple", "webkitdirectory"]
                .map(|kind| el("input").attr("type", "file").flag(kind, true).flag("hidden", true)),
        )
        .with(Key::named("theme").map(|key| controls::list(model, key, |label| format!("{label} theme"))))
        .with(el("button.primary").attr("data-do", "share").with("Share"))
        .with(model.sharing.map(|is_copied| share(model, is_copied)))
}

fn share(model: &Model, is_copied: bool) -> Node {
    let link = model.link();
    let is_local = [DROPPED, "blob:"].iter().any(|scheme| link.contains(&format!("={scheme}")));
    let has_own_files = is_local || model.pile.has_completed(&model.settings().model);
    let warning = "A link cannot hold the files that you opened. Whoever follows it is asked to drop them again.";
    el("div.share")
        .with(el("p").attr("role", "status").with(match is_copied {
            true => "Copied. This link reopens the same picture at the same step.",
            false => "Copy this link to reopen the same picture at the same step.",
        }))
        .with(el("input").attr("type", "text").attr("aria-label", "Link").flag("readonly", true).attr("value", &link))
        .with(has_own_files.then(|| el("p.notice").with(warning)))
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
