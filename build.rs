//! Turns each lesson's Markdown into HTML, with its TeX formulas as MathML, so that the page carries neither parser.

use math_core::{LatexToMathML, MathCoreConfig, MathDisplay};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use std::error::Error;
use std::path::Path;

const LESSONS: &str = "assets/lessons";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={LESSONS}");
    for entry in std::fs::read_dir(LESSONS)? {
        let path = entry?.path();
        let Some(id) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".md")) else { continue };
        let markdown = std::fs::read_to_string(&path)?;
        let html = html(&markdown).map_err(|error| format!("{}: {error}", path.display()))?;
        let notes = format!("Notes {{ html: {html:?}, experiments: &{:?} }}", experiments(&markdown));
        std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join(format!("{id}.rs")), notes)?;
    }
    Ok(())
}

fn html(markdown: &str) -> Result<String, String> {
    let converter = LatexToMathML::new(MathCoreConfig::default()).map_err(|error| format!("{error:?}"))?;
    let typeset = |tex: &str, display| match converter.convert_with_local_state(tex, display) {
        Ok(converted) => Ok(converted.mathml),
        Err(error) => Err(format!("{error} in {tex}")),
    };
    let events = Parser::new_ext(markdown, Options::ENABLE_MATH | Options::ENABLE_TABLES).map(|event| match event {
        Event::InlineMath(tex) => typeset(&tex, MathDisplay::Inline).map(|mathml| Event::InlineHtml(mathml.into())),
        // A narrow panel may break a line at each \qquad.
        Event::DisplayMath(tex) => {
            let parts: Result<String, _> = tex.split("\\qquad").map(|part| typeset(part, MathDisplay::Block)).collect();
            parts.map(|parts| Event::InlineHtml(format!("<span class=\"equations\">{parts}</span>").into()))
        }
        event => Ok(event),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.collect::<Result<Vec<_>, _>>()?.into_iter());
    Ok(html)
}

/// The text and the state of the link that begins each item under "Try this".
fn experiments(markdown: &str) -> Vec<(String, String)> {
    let events: Vec<Event> = Parser::new(markdown.split("## Try this").nth(1).unwrap_or("")).collect();
    let link = |events: &[Event]| match events {
        [
            Event::Start(Tag::Item),
            Event::Start(Tag::Link { dest_url, .. }),
            Event::Text(text),
            Event::End(TagEnd::Link),
        ] => Some((text.to_string(), dest_url.trim_start_matches('#').to_string())),
        _ => None,
    };
    events.windows(4).filter_map(link).collect()
}
