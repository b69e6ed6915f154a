//! Marks: what is drawn over a picture to explain it. They never touch the frame buffer.

use super::Value;
use glam::{IVec2, Vec2};
use serde::{Deserialize, Serialize};

/// What a colour means. The style sheet decides what it looks like.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    Ink,
    Muted,
    /// What the current step is working on.
    Now,
    Good,
    Bad,
    /// Corner 0, 1 or 2 of a triangle, and the edge opposite it. Also the first, second and third curve of a plot.
    Corner(usize),
    /// One of many curves, in the colours of the polygons.
    Series(usize),
    /// A polygon of the scene. All that has its tone lights up together under the pointer.
    Polygon(usize),
    /// This very colour.
    Rgb([u8; 3]),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pen {
    Bold,
    Thin,
    Dashed,
    /// For the rules behind a diagram.
    Faint,
    /// A translucent fill with no outline.
    Wash,
    /// An opaque fill. A label is written on a disc.
    Solid,
    /// Not seen until its polygon is under the pointer.
    Latent,
}

/// Positions are in frame-buffer pixels, or in a plot's own units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Path(Vec<Vec2>),
    Polygon(Vec<Vec2>),
    /// Many separate lines, or rectangles by two corners, as one mark.
    Segments(Vec<[Vec2; 2]>),
    Boxes(Vec<[Vec2; 2]>),
    Arrow(Vec2, Vec2),
    Dot(Vec2),
    /// One pixel, shown so that it can be found however small pixels are.
    Pixel(IVec2),
    /// Text beside `at`, in the screen direction `side`, or centred on it if that is zero.
    Label {
        at: Vec2,
        side: Vec2,
        text: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub shape: Shape,
    pub tone: Tone,
    pub pen: Pen,
}

impl Shape {
    /// The outline of the pixels from `min` to `max`, both included.
    pub fn area(min: IVec2, max: IVec2) -> Shape {
        let (a, b) = (min.as_vec2(), (max + 1).as_vec2());
        Shape::Polygon(vec![a, Vec2::new(b.x, a.y), b, Vec2::new(a.x, b.y)])
    }

    pub fn label(at: Vec2, side: Vec2, text: impl Into<String>) -> Shape {
        Shape::Label { at, side, text: text.into() }
    }

    /// Puts it upside down in a frame of this height.
    pub fn turn_over(&mut self, height: f32) {
        let flip = |at: &mut Vec2| at.y = height - at.y;
        match self {
            Shape::Path(points) | Shape::Polygon(points) => points.iter_mut().for_each(flip),
            Shape::Segments(pairs) | Shape::Boxes(pairs) => pairs.as_flattened_mut().iter_mut().for_each(flip),
            Shape::Arrow(from, to) => [from, to].into_iter().for_each(flip),
            Shape::Dot(at) => flip(at),
            Shape::Pixel(pixel) => pixel.y = height as i32 - 1 - pixel.y,
            Shape::Label { at, side, .. } => (at.y, side.y) = (height - at.y, -side.y),
        }
    }

    pub fn mark(self, tone: Tone, pen: Pen) -> Mark {
        Mark { shape: self, tone, pen }
    }
}

impl Value {
    /// How this value shows on a picture `width` pixels wide, if it has a place there.
    pub fn marks(&self, width: i32) -> Vec<Mark> {
        match *self {
            Value::Pixel(pixel) => vec![Shape::Pixel(pixel.into()).mark(Tone::Now, Pen::Bold)],
            Value::Row { y, ref crossings } => {
                let at = |x: f32| Vec2::new(x, y as f32 + 0.5);
                let line = Shape::Path(vec![at(0.0), at(width as f32)]).mark(Tone::Now, Pen::Thin);
                [line]
                    .into_iter()
                    .chain(crossings.iter().map(|&x| Shape::Dot(at(x)).mark(Tone::Now, Pen::Bold)))
                    .collect()
            }
            Value::Span { y, first, last } if first <= last => {
                vec![Shape::area(IVec2::new(first, y), IVec2::new(last, y)).mark(Tone::Now, Pen::Bold)]
            }
            Value::Area { min, max } if min[0] <= max[0] && min[1] <= max[1] => {
                vec![Shape::area(min.into(), max.into()).mark(Tone::Ink, Pen::Dashed)]
            }
            Value::Outline(ref corners) => {
                vec![Shape::Polygon(corners.iter().map(|&c| c.into()).collect()).mark(Tone::Now, Pen::Bold)]
            }
            Value::Path(ref points) => {
                vec![Shape::Path(points.iter().map(|&p| p.into()).collect()).mark(Tone::Now, Pen::Bold)]
            }
            Value::Polygon { id, ref corners, .. } if !corners.is_empty() => {
                let outline = Shape::Polygon(corners.iter().map(|&c| c.into()).collect());
                vec![outline.mark(Tone::Polygon(id), Pen::Bold)]
            }
            Value::List(ref items) => latent(items, width),
            Value::Table { ref rows, .. } => rows.iter().flat_map(|row| latent(row, width)).collect(),
            _ => Vec::new(),
        }
    }
}

fn latent(values: &[Value], width: i32) -> Vec<Mark> {
    let polygons = values.iter().filter(|value| matches!(value, Value::Polygon { .. }));
    polygons.flat_map(|value| value.marks(width)).map(|mark| Mark { pen: Pen::Latent, ..mark }).collect()
}
