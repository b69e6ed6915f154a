//! Marks as SVG, for the picture and for plots. Their widths and lettering stay the same at any magnification.

use crate::trace::{Mark, Pen, Shape, Tone};
use crate::web::dom::{Node, el};
use glam::Vec2;

/// The least half-width of the box around a pixel, and how far a label is from its point, in CSS pixels.
const PIXEL_BOX: f32 = 5.0;
const LABEL_DISTANCE: [f32; 2] = [22.0, 10.0];

pub fn tone(tone: Tone) -> &'static str {
    match tone {
        Tone::Ink => "ink",
        Tone::Muted => "muted",
        Tone::Now => "now",
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Corner(i) => ["first", "second", "third"][i % 3],
    }
}

/// `place` takes the mark's units to the SVG's.
pub fn mark(mark: &Mark, place: &dyn Fn(Vec2) -> Vec2) -> Node {
    let pen = match mark.pen {
        Pen::Bold => "bold",
        Pen::Thin => "thin",
        Pen::Dashed => "dashed",
        Pen::Wash => "wash",
    };
    let group = el("g.mark").attr("data-tone", tone(mark.tone)).attr("data-pen", pen);
    let dot = |at: Vec2, radius: f32| el("circle").attr("cx", at.x).attr("cy", at.y).attr("r", radius);
    // A halo in the colour of the ground keeps a line visible on any picture.
    let line = |group: Node, points: &mut dyn Iterator<Item = Vec2>, end: &str| {
        let points: Vec<String> = points.filter(|p| p.is_finite()).map(|p| format!("{:.1} {:.1}", p.x, p.y)).collect();
        let outline = if points.is_empty() { String::new() } else { format!("M{}{end}", points.join(" ")) };
        group
            .with((mark.pen == Pen::Bold).then(|| el("path.halo").attr("d", &outline)))
            .with(el("path").attr("d", outline))
    };
    match &mark.shape {
        Shape::Path(points) => line(group, &mut points.iter().copied().map(place), ""),
        Shape::Polygon(points) => line(group, &mut points.iter().copied().map(place), "Z"),
        Shape::Dot(at) => group.with(Some(place(*at)).filter(|at| at.is_finite()).map(|at| dot(at, 5.0))),
        Shape::Pixel(pixel) => {
            let centre = place(pixel.as_vec2() + 0.5);
            let half = (centre.x - place(pixel.as_vec2()).x).max(PIXEL_BOX);
            let mut corners = [Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::ONE, Vec2::new(-1.0, 1.0)]
                .into_iter()
                .map(|to| centre + to * half);
            line(group, &mut corners, "Z").with((half > PIXEL_BOX).then(|| dot(centre, 3.0)))
        }
        Shape::Label { at, side, text } => {
            let at = place(*at) + *side * LABEL_DISTANCE[usize::from(mark.pen != Pen::Bold)];
            group.with(at.is_finite().then(|| el("text").attr("x", at.x).attr("y", at.y).with(text.as_str())))
        }
    }
}
