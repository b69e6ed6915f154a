//! Marks as SVG, for the picture and for plots. Their widths and lettering stay the same at any magnification.

use crate::trace::{Mark, Pen, Shape, Tone};
use crate::web::dom::{Node, el};
use glam::Vec2;

/// The least half-width of the box around a pixel, and how far a label is from its point, in CSS pixels.
const PIXEL_BOX: f32 = 5.0;
const LABEL_DISTANCE: [f32; 2] = [22.0, 10.0];

/// Gives `node` a tone, and a polygon's number if that is what it is the tone of.
pub fn toned(node: Node, tone: Tone) -> Node {
    own_color(tone).into_iter().fold(named(node, tone), |node, style| node.attr("style", style))
}

/// The style for a tone that the style sheet cannot know.
pub fn own_color(tone: Tone) -> Option<String> {
    let Tone::Rgb([r, g, b]) = tone else { return None };
    Some(format!("--tone:rgb({r} {g} {b})"))
}

/// [`toned`], for a node that has a style of its own.
pub fn named(node: Node, tone: Tone) -> Node {
    let name = match tone {
        Tone::Ink | Tone::Rgb(_) => "ink",
        Tone::Muted => "muted",
        Tone::Now => "now",
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Corner(i) => ["first", "second", "third"][i % 3],
        Tone::Series(i) | Tone::Polygon(i) => ["a", "b", "c", "d", "e", "f", "g", "h"][i % 8],
    };
    match tone {
        Tone::Polygon(id) => node.attr("data-tone", name).attr("data-polygon", id),
        _ => node.attr("data-tone", name),
    }
}

/// `place` takes the mark's units to the SVG's. The label of a point that is within `room` is kept within it too.
pub fn mark(mark: &Mark, place: &dyn Fn(Vec2) -> Vec2, room: Option<Vec2>) -> Node {
    let pen = match mark.pen {
        Pen::Bold => "bold",
        Pen::Thin => "thin",
        Pen::Dashed => "dashed",
        Pen::Faint => "faint",
        Pen::Wash => "wash",
        Pen::Solid => "solid",
        Pen::Latent => "latent",
    };
    let group = toned(el("g.mark"), mark.tone).attr("data-pen", pen);
    let dot = |at: Vec2, radius: f32| el("circle").attr("cx", at.x).attr("cy", at.y).attr("r", radius);
    // A halo in the colour of the ground keeps a line visible on any picture.
    let stroke = |group: Node, outline: String| {
        group
            .with((mark.pen == Pen::Bold).then(|| el("path.halo").attr("d", &outline)))
            .with(el("path").attr("d", outline))
    };
    let line = |group: Node, points: &mut dyn Iterator<Item = Vec2>, end: &str| stroke(group, path(points, end));
    match &mark.shape {
        Shape::Path(points) => line(group, &mut points.iter().copied().map(place), ""),
        Shape::Polygon(points) => line(group, &mut points.iter().copied().map(place), "Z"),
        Shape::Segments(all) => {
            stroke(group, all.iter().map(|ends| path(&mut ends.iter().copied().map(place), "")).collect())
        }
        Shape::Boxes(all) => {
            let outline =
                |&[a, b]: &[Vec2; 2]| path(&mut [a, a.with_x(b.x), b, a.with_y(b.y)].into_iter().map(place), "Z");
            stroke(group, all.iter().map(outline).collect())
        }
        Shape::Arrow(from, to) => {
            let (from, to) = (place(*from), place(*to));
            let back = (from - to).normalize_or_zero() * (from.distance(to) / 2.5).min(11.0);
            let mut head = [to + back + back.perp() * 0.5, to, to + back - back.perp() * 0.5].into_iter();
            stroke(group, path(&mut [from, to].into_iter(), "") + &path(&mut head, ""))
        }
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
            let (point, is_small) = (place(*at), mark.pen != Pen::Bold);
            let mut at = point + *side * LABEL_DISTANCE[usize::from(is_small)];
            if let Some(room) = room.filter(|room| point.cmpge(Vec2::ZERO).all() && point.cmple(*room).all()) {
                let half = Vec2::new(text.chars().count() as f32 * 0.3, 0.5) * if is_small { 12.0 } else { 20.0 };
                at = at.min(room - half).max(half);
            }
            let group = group.with((mark.pen == Pen::Solid && at.is_finite()).then(|| dot(at, 14.0)));
            group.with(at.is_finite().then(|| el("text").attr("x", at.x).attr("y", at.y).with(text.as_str())))
        }
    }
}

fn path(points: &mut dyn Iterator<Item = Vec2>, end: &str) -> String {
    let points: Vec<String> = points.filter(|p| p.is_finite()).map(|p| format!("{:.1} {:.1}", p.x, p.y)).collect();
    if points.is_empty() { String::new() } else { format!("M{}{end}", points.join(" ")) }
}
