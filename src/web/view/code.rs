//! Pseudocode and source, with the current line lit.

use crate::engine::Picture;
use crate::trace::Listing;
use crate::web::dom::{Node, el};

fn lit(line: Node, is_current: bool) -> Node {
    if is_current { line.attr("aria-current", "step") } else { line }
}

pub fn pseudocode(picture: &Picture) -> Node {
    let current = picture.drawn.moment.as_ref().map(|moment| moment.line);
    el("ol.pseudocode").with_all(picture.program.lines.iter().enumerate().map(|(i, line)| {
        lit(el("li").attr("style", format!("--depth:{}", line.depth)).with(line.text), current == Some(i))
    }))
}

/// The files that the steps come from, the innermost first: that is the one whose algorithm was chosen.
pub fn rust(picture: &Picture) -> Node {
    let program = &picture.program;
    let current = picture.drawn.moment.as_ref().map(|moment| &program.lines[moment.line]);
    source(program.listings().rev(), "src/", current.map(|line| (line.listing.path, line.source_line)))
}

pub fn source<'a>(listings: impl Iterator<Item = &'a Listing>, folder: &str, current: Option<(&str, u32)>) -> Node {
    let file = |listing: &Listing| {
        let lines = listing.source.lines().zip(1..).map(|(text, number)| {
            let code = text.trim_start();
            let (statement, comment) = code.split_at(code.find("//").unwrap_or(code.len()));
            let line = el("li").attr("style", format!("--indent:{}", text.len() - code.len())).with(statement);
            lit(line.with(el("i").with(comment)), current == Some((listing.path, number)))
        });
        el("section").with(el("h3").with(format!("{folder}{}", listing.path))).with(el("ol").with_all(lines))
    };
    el("div.source").attr("tabindex", 0).with_all(listings.map(file))
}
