//! Where exactly does an edge go out of sight? Edges cut by the polygons before them, and saved as SVG.

use super::{Explanation, Lesson, Notes, Situation, Steps, lettered, notes, stage};
use crate::image::Rgba;
use crate::render::{Drawing, Job};
use crate::state::{Group, Schema};
use crate::trace::{Mark, Pen, Shape, Tone, Value, Work};
use crate::visibility::hidden_lines::{HiddenEdges, solve};
use crate::visibility::wires::{Wire, pen_width};
use glam::DVec2;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "hidden-lines",
        groups: &[Group::Model, Group::Parts, Group::Camera, Group::Lines],
        defaults: lettered::defaults![
            "model" = "blocks",
            "eye" = "2.7,2,4.2",
            "target" = "0.1,-0.15,0",
            "fov" = "29",
            "size" = "720x420",
            "stride" = "polygon",
            "speed" = "3"
        ],
    },
    title: "Hidden lines",
    chapter: lettered::CHAPTER,
    keywords: "hidden line removal roberts appel plotter svg vector object precision wireframe dashed",
    question: "Where exactly does an edge go out of sight?",
    hint: "Drag the picture to orbit, or any dot to move its solid.",
    notes: notes!("hidden-lines"),
    switches: &["hidden-edges", "model", "projection"],
    versus: ("hidden-edges", ["removed", "shown"]),
    steps: Steps::Own(|s| Drawing::HiddenLines(s.hidden_edges)),
    scene: stage::model,
    explain,
    drag: lettered::drag,
    svg: Some(svg),
};

/// The hidden parts of the edges, and the visible ones, on the screen.
fn parts(job: &Job) -> [Vec<[DVec2; 2]>; 2] {
    let mut parts = [Vec::new(), Vec::new()];
    let note =
        |wire: Wire, is_visible, _: &mut Work| parts[usize::from(is_visible)].push(wire.on_screen(job.scene.view));
    let _ = solve(&job.sight(), &mut Work::default(), note);
    parts
}

fn explain(now: &Situation) -> Explanation {
    let mut out = lettered::explain(now);
    let outlines = std::mem::take(&mut out.marks).into_iter().filter(|mark| mark.pen == Pen::Thin);
    out.marks.extend(outlines.filter(|_| now.moment.is_some()).map(|mark| mark.shape.mark(Tone::Muted, Pen::Faint)));
    out.owners = None;
    let in_tone = |name: &str, tone: Tone, pen: Pen| {
        now.value(name)
            .into_iter()
            .flat_map(|value: &Value| value.marks(0))
            .map(move |mark: Mark| mark.shape.mark(tone, pen))
    };
    out.marks.extend(in_tone("polygon", Tone::Corner(2), Pen::Wash).chain(in_tone(
        "polygon",
        Tone::Corner(2),
        Pen::Thin,
    )));
    out.marks.extend(in_tone("edge", Tone::Now, Pen::Bold).chain(in_tone("hidden", Tone::Bad, Pen::Bold)));
    if let Some(Value::Path(ends)) = now.value("edge") {
        let (from, to) = (glam::Vec2::from(ends[0]), glam::Vec2::from(ends[1]));
        let outward = (from - to).normalize_or_zero();
        let labels = [Shape::label(from, outward, "0"), Shape::label(to, -outward, "1")];
        out.marks.extend(labels.map(|label| label.mark(Tone::Now, Pen::Bold)));
    }
    out.summary = "Each edge is cut at the very points where it passes behind a polygon.".into();
    out
}

fn svg(job: &Job) -> String {
    let ([hidden, visible], [solid, faint]) = (parts(job), job.inks());
    let (size, pen) = (job.scene.view.size, pen_width(job.scene.view));
    let hex = |Rgba([r, g, b, _]): Rgba| format!("#{r:02x}{g:02x}{b:02x}");
    let group = |class: &str, parts: &[[DVec2; 2]], ink: Rgba, more: &str| {
        let line = |[a, b]: &[DVec2; 2]| {
            format!("    <line x1=\"{:.3}\" y1=\"{:.3}\" x2=\"{:.3}\" y2=\"{:.3}\"/>\n", a.x, a.y, b.x, b.y)
        };
        format!(
            "  <g class=\"{class}\" stroke=\"{}\"{more}>\n{}  </g>\n",
            hex(ink),
            parts.iter().map(line).collect::<String>()
        )
    };
    let hidden = match job.options.drawing {
        Drawing::HiddenLines(HiddenEdges::Shown) => group("hidden", &hidden, solid, ""),
        Drawing::HiddenLines(HiddenEdges::Dashed) => {
            group("hidden", &hidden, faint, &format!(" stroke-dasharray=\"{}\"", 3 * pen))
        }
        _ => String::new(),
    };
    let ([width, height], background) = (size.to_array(), hex(job.scene.background));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\" \
         stroke-width=\"{pen}\" stroke-linecap=\"round\">\n  <rect width=\"100%\" height=\"100%\" fill=\"{background}\"/>\n\
         {hidden}{}</svg>\n",
        group("visible", &visible, solid, "")
    )
}
