//! Pseudocode and source, with the current line lit.

use crate::engine::Picture;
use crate::trace::Listing;
use crate::web::dom::{Node, el};
use crate::web::gpu::SHADERS;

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

/// The shaders, beginning with those that do what the steps' own source does.
pub fn glsl(picture: &Picture) -> Node {
    const COUNTERPARTS: [(&str, &str); 22] = [
        ("render/flat/", "flat.glsl"),
        ("raster/line/", "flat.glsl"),
        ("geometry/triangulate/", "flat.glsl"),
        ("shade/lighting", "lighting.glsl"),
        ("shade/shading", "vertex.glsl"),
        ("scene/journey", "vertex.glsl"),
        ("shade/normal", "normal.glsl"),
        ("shade/shadow", "shadow.glsl"),
        ("shade/shadow", "passes.glsl"),
        ("visibility/peel", "passes.glsl"),
        ("visibility/peel", "fragment.glsl"),
        ("scene/camera", "vertex.glsl"),
        ("texture/filter/", "filter.glsl"),
        ("texture/patch", "patch.glsl"),
        ("texture/quad", "patch.glsl"),
        ("texture/procedural", "procedural.glsl"),
        ("texture/volume", "procedural.glsl"),
        ("shade/maps", "maps.glsl"),
        ("shade/bump/", "bump.glsl"),
        ("shade/environment", "environment.glsl"),
        ("shade/slide", "slide.glsl"),
        ("shade/stylized", "stylized.glsl"),
    ];
    let is_stepped = |rust| picture.program.listings().any(|listing| listing.path.starts_with(rust));
    let mut shaders: Vec<&Listing> = SHADERS.iter().collect();
    shaders.sort_by_key(|shader| {
        let is_effect = !["shared.glsl", "vertex.glsl", "fragment.glsl"].contains(&shader.path);
        (!COUNTERPARTS.iter().any(|&(rust, glsl)| glsl == shader.path && is_stepped(rust)), is_effect)
    });
    source(shaders.into_iter(), "assets/shaders/", None)
}

fn source<'a>(listings: impl Iterator<Item = &'a Listing>, folder: &str, current: Option<(&str, u32)>) -> Node {
    let file = |listing: &Listing| {
        let lines = listing.source.lines().zip(1..).map(|(text, number)| {
            let code = text.trim_start();
            let (statement, comment) = code.split_at(code.find("//").unwrap_or(code.len()));
            let line = el("li").attr("style", format!("--indent:{}", text.len() - code.len())).with(statement);
            lit(line.with(el("i").with(comment)), current == Some((listing.path, number)))
        });
        el("section")
            .with(el("h3").attr("aria-level", 2).with(format!("{folder}{}", listing.path)))
            .with(el("ol").with_all(lines))
    };
    el("div.source").attr("tabindex", 0).with_all(listings.map(file))
}
