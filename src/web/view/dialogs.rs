//! The boxes that open over the page: Share, Export and the list of keys. Tours have a file of their own.

use super::controls::{self, button, tabs};
use super::tour;
use crate::choice::Switch;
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

pub const OWN_FILES: &str = "A link cannot hold the files that you opened. Whoever follows it is asked to drop them \
                             again. “Download this page”, under Export, does hold them.";

/// What has come of copying `text`, to begin a line with.
pub fn copy_status(model: &Model, text: &str) -> Option<&'static str> {
    let by_hand = "The browser does not let this page copy, so copy the text below yourself. ";
    model.sharing.has_copied(text).map(|is_done| if is_done { "Copied. " } else { by_hand })
}

pub fn copy_button(label: &str, text: &str) -> Node {
    button("copy", label).attr("data-text", text)
}

pub fn link_field(link: &str) -> Node {
    el("input").attr("type", "text").attr("aria-label", "Link").flag("readonly", true).attr("value", link)
}

pub fn disk_warning(model: &Model) -> Option<Node> {
    let warning = "This page is a file on your disk, so its address works only here.";
    model.home.starts_with("file:").then(|| el("p.notice").with(warning))
}

fn share(model: &Model) -> Node {
    let (text, way) = (model.shared_text(), model.sharing.way);
    let has_own_files = model.needs_own_files(&model.state.to_string()) || model.tour_needs_own_files();
    let purpose = [
        "This link reopens the same picture at the same step.",
        "This HTML has no script, so learning platforms keep it.",
        "This HTML is for a page of your own, or for slides.",
    ];
    let cors = "On another site it shows only a link, unless Rasterlab's server allows other sites (CORS). \
                An iframe does not need that.";
    let html = || el("textarea").attr("rows", 3).attr("aria-label", "HTML").flag("readonly", true).attr("value", &text);
    el("div.share")
        .with(el("p").attr("role", "status").with(copy_status(model, &text)).with(purpose[way]))
        .with(tabs("way", "How to share", &WAYS, way))
        .with(el("div.row").with(if way == 0 { link_field(&text) } else { html() }).with(copy_button("Copy", &text)))
        .with((WAYS[way] == "Element").then(|| el("p").with(cors)))
        .with(has_own_files.then(|| el("p.notice").with(OWN_FILES)))
        .with(disk_warning(model))
        .with(if way == 0 { qr(&text) } else { embedding(model) })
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
        .with(range(model, "all"))
        .with(el("div.preview").with(preview.flag("inert", true)))
}

/// The steps that are played, exported and walked through. `unset` says which they are if there is no range.
pub fn range(model: &Model, unset: &str) -> Node {
    let field = Key::named("range").map(|key| controls::text(model, key).attr("placeholder", unset));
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
        .with(range(model, "all"))
        .with(row(
            "page",
            "Download this page",
            "One file that works offline, with this view, the tour and your files.",
        ))
        .with(el("p").attr("role", "status").with(model.exporting.clone()))
}
