//! Hidden-line removal (after Roberts, 1963): from each edge, take away what each polygon hides.
//!
//! It works at object precision. The cuts are numbers along the edges in the world, and no pixel has a part in finding
//! them, so the same result can go to a plotter or an SVG file at any size.

use super::wires::{Interval, Shadows, Wire};
use super::{Sight, Sink};
use crate::choice::choices;
use crate::image::{Buffer, Rgba};
use crate::trace::{Counter, Flow, Listing, Tracer, Value, Watch, pace, step};

/// A visible part shorter than this share of its edge is rounding, where the edge meets a polygon's corner.
const SHORTEST: f64 = 1e-4;

/// Hands `found` the hidden parts of each edge, and then the visible ones.
pub fn solve<T: Tracer>(sight: &Sight, t: &mut T, mut found: impl FnMut(Wire, bool, &mut T)) -> Flow {
    let (wires, shadows, view) = (Wire::all(sight), Shadows::new(sight), sight.view);
    let show =
        |parts: &[Interval]| Value::table(&["from t", "to t"], parts.iter().map(|it| it.map(|t| t.watch()).into()));

    for (number, wire) in wires.iter().enumerate() {
        let mut visible = vec![[0.0, 1.0]];
        pace::reached(number, wires.len());
        step!(t, Polygon: "for each edge: visible = [0, 1]", number, edge = wire.value(view), visible = show(&visible)
            => "Edge {number} runs from t = 0 to t = 1. Until a polygon hides some of it, all of it is visible.");

        for shadow in shadows.near(wire) {
            let hidden = wire.in_front_of(&shadow.planes).filter(|[from, to]| to - from > SHORTEST);
            let hidden = hidden.filter(|[from, to]| visible.iter().any(|[a, b]| a < to && from < b));
            t.count(Counter::PlaneTests);
            step!(t, Span: "  for each polygon near it", polygon = shadow.polygon
                => if hidden.is_some() { "Some of the edge is behind {polygon}, and inside its outline." }
                   else { "{polygon} hides nothing that is left of the edge." });

            if let Some([from, to]) = hidden {
                let remains = |&[a, b]: &Interval| [[a, b.min(from)], [a.max(to), b]];
                visible = visible.iter().flat_map(remains).filter(|[a, b]| b - a > SHORTEST).collect();
                t.count(Counter::Splits);
                step!(t, "    take away the part that it hides", from, to, hidden = wire.part([from, to]).value(view),
                    visible = show(&visible) => "{polygon} hides the edge from t = {from} to t = {to}.");
            }
            if visible.is_empty() {
                break;
            }
        }

        let bounds: Vec<f64> = [&[0.0], visible.as_flattened(), &[1.0]].concat();
        let gaps = bounds.as_chunks().0.iter().filter(|[from, to]| to - from > SHORTEST);
        gaps.for_each(|&gap| found(wire.part(gap), false, t));
        visible.iter().for_each(|&part| found(wire.part(part), true, t));
        step!(t, "  draw what is left", visible = show(&visible) => match visible[..] {
            [] => "Nothing is left: the whole edge is hidden.",
            [[0.0, 1.0]] => "No polygon hides any of it, so the whole edge is drawn.",
            _ => "What is left of the edge is drawn, between the very points at which it goes out of sight.",
        });
    }
    Flow::Continue(())
}

choices! {
    HiddenEdges {
        Shown = "shown", "Shown", "Hidden parts are drawn like the rest: a wireframe.";
        Dashed = "dashed", "Dashed", "Hidden parts are dashed, as in a technical drawing.";
        Removed = "removed", "Removed", "Hidden parts are left out.";
    }
}

/// `inks` are for solid lines and for dashed ones.
pub fn draw(sight: &Sight, style: HiddenEdges, inks: [Rgba; 2], out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let mut is_solid = Buffer::filled(sight.view.size, false); // A dash must not nick a line that is in front of it.
    solve(sight, t, |wire, is_visible, t| {
        let is_dashed = !is_visible && style == HiddenEdges::Dashed;
        for pixel in wire.pixels(sight.view, is_dashed).filter(|_| is_visible || style != HiddenEdges::Removed) {
            if !is_solid[pixel] {
                is_solid[pixel] = !is_dashed;
                t.count(Counter::Fragments);
                out.plot(pixel, inks[usize::from(is_dashed)], t.work());
            }
        }
    })
}

pub static LISTING: Listing = Listing { path: "visibility/hidden_lines.rs", source: include_str!("hidden_lines.rs") };
