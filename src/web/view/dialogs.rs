//! The boxes that open over the page: Share, Export and the list of keys. Tours have a file of their own.

use super::controls::{self, button, tabs};
use super::tour;
use crate::choice::Switch;
use crate::engine::DROPPED;
use crate::state::{Autoplay, Key, Ui};
use crate::web::dom::{Node, el};
use crate::web::export::MOST_FRAMES;
use crate::web::keyboard::HELP;
use crate::web::model::{Dialog, Model};
use crate::web::sharing::WAYS;
use qrcodegen::{QrCode, QrCodeEcc};
use std::fmt::Write;

pub fn dialog(model: &Model) -> Option<Node> {
    let dialog = model.dialog?;
    let content = match dialog {
        Dialog::Share => share(model),
        Dialog::Export => export(model),
        Dialog::Gallery => super::navigation::gallery(model),
        Dialog::Tours => tour::editor(model),
        Dialog::Keys => {
            el("dl").with_all(HELP.into_iter().flat_map(|(keys, does)| [el("dt").with(keys), el("dd").with(does)]))
        }
    };
    let title = dialog.choice().label;
    let heading = el("div.title").with(el("h2").with(title)).with(controls::action("close", "Close").with("×"));
    Some(
        el("div.dialog")
            .attr("role", "dialog")
            .attr("aria-label", title)
            .attr("tabindex", -1)
            .with(heading)
            .with(content),
    )
}

fn share(model: &Model) -> Node {
    let (text, way) = (model.shared_text(), model.sharing.way);
    let names_own = |state: &str| [DROPPED, "blob:"].iter().any(|scheme| state.contains(&format!("={scheme}")));
    let in_tour = model.tour.iter().flat_map(|tour| &tour.views).any(|view| names_own(&view.state));
    let has_own_files = names_own(&model.link()) || in_tour || model.pile.has_completed(&model.settings().model);
    let warnings = [
        has_own_files.then_some(
            "A link cannot hold the files that you opened. Whoever follows it is asked to drop them again. \
             “Download this page”, under Export, does hold them.",
        ),
        model.home.starts_with("file:").then_some("This page is a file on your disk, so its address works only here."),
    ];
    let purpose = [
        "This link reopens the same picture at the same step.",
        "This HTML has no script, so learning platforms keep it.",
        "This HTML is for a page of your own, or for slides.",
    ];
    let field = if way == 0 { el("input").attr("type", "text") } else { el("textarea").attr("rows", 3) };
    let field =
        field.attr("aria-label", if way == 0 { "Link" } else { "HTML" }).flag("readonly", true).attr("value", &text);
    el("div.share")
        .with(el("p").attr("role", "status").with(model.sharing.is_copied.then_some("Copied. ")).with(purpose[way]))
        .with(tabs("way", "How to share", &WAYS, way))
        .with(el("div.row").with(field).with(button("copy-shared", "Copy")))
        .with(if way == 0 { qr(&text) } else { embedding(model) })
        .with_all(warnings.into_iter().flatten().map(|text| el("p.notice").with(text)))
}

fn qr(link: &str) -> Node {
    const QUIET_ZONE: i32 = 4;
    let Ok(code) = QrCode::encode_binary(link.as_bytes(), QrCodeEcc::Low) else {
        return el("p").with("This link is too long for a QR code. Save the tour as a file, and link to that.");
    };
    let (side, mut modules) = (code.size() + 2 * QUIET_ZONE, String::new());
    for (x, y) in (0..side * side).map(|i| (i % side, i / side)) {
        if code.get_module(x - QUIET_ZONE, y - QUIET_ZONE) {
            let _ = write!(modules, "M{x} {y}h1v1h-1z");
        }
    }
    let picture = el("svg.qr").attr("role", "img").attr("aria-label", "The link as a QR code");
    picture.attr("viewBox", format!("0 0 {side} {side}")).with(el("path").attr("d", modules))
}

fn embedding(model: &Model) -> Node {
    let s = model.embedded().settings();
    let option =
        |pair: String, label: &str, is_on: bool| button(&format!("embed:{pair}"), label).attr("aria-pressed", is_on);
    let row = |label: &str, options: Vec<Node>| {
        el("div.row")
            .attr("role", "group")
            .attr("aria-label", label)
            .with(el("span").with(label))
            .with(el("div.options").with_all(options))
    };
    let layouts =
        [Ui::Embed, Ui::Picture].map(|ui| option(format!("ui={}", ui.choice().name), ui.choice().label, s.ui == ui));
    let plays = Autoplay::ALL
        .iter()
        .map(|&it| option(format!("autoplay={}", it.choice().name), it.choice().label, s.autoplay == it));

    let lesson = model.frame().first.lesson;
    let chosen = controls::named(&s, lesson.switches.to_vec());
    let offered = lesson.switches.iter().chain(chosen.iter().filter(|name| !lesson.switches.contains(name)));
    let switches = offered.filter_map(|name| Key::named(name)).map(|key| {
        let is_on = chosen.contains(&key.name);
        let names =
            Vec::from_iter(chosen.iter().copied().filter(|&name| name != key.name).chain((!is_on).then_some(key.name)));
        option(format!("controls={}", if names.is_empty() { "none".into() } else { names.join(",") }), key.label, is_on)
    });
    let preview = model.attributes().into_iter().fold(el("raster-lab"), |lab, (name, value)| lab.attr(name, value));
    el("div.embedding")
        .with(row("Layout", layouts.into()))
        .with(row("Controls", switches.collect()))
        .with(row("Autoplay", plays.collect()))
        .with(range(model))
        .with(el("div.preview").with(preview.flag("inert", true)))
}

/// The steps that are played, exported and walked through.
pub fn range(model: &Model) -> Node {
    let field = Key::named("range").map(|key| controls::text(model, key).attr("placeholder", "all"));
    let ends =
        el("div.options").with(field).with(button("range:0", "From this step")).with(button("range:1", "To this step"));
    el("div.row").with(el("span").with("Steps")).with(ends)
}

fn export(model: &Model) -> Node {
    let row = |action, label, help: &str| {
        el("div.row").with(button(action, label).flag("disabled", model.exporting.is_some())).with(el("p").with(help))
    };
    el("div.export")
        .with(row("png", "PNG", "This step with its marks, for a slide of 1920×1080."))
        .with(row("gif", "Animated GIF", &format!("A frame for each stride of the steps below, up to {MOST_FRAMES}.")))
        .with(range(model))
        .with(row(
            "page",
            "Download this page",
            "One file that works offline, with this view, the tour and your files.",
        ))
        .with(el("p").attr("role", "status").with(model.exporting.clone()))
}
