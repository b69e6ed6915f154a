//! What the texture lessons share: a pixel that is followed, and a second picture of the space that it reads.

use super::{Explanation, Figure, Handle, Overlay, Situation, Twin, dial};
use crate::geometry::View;
use crate::image::{Color, Image, Rect, Rgba};
use crate::shade::{Shaded, Surface};
use crate::state::Settings;
use crate::texture::{Filter, Footprint, Sampler, Texture, Wrap};
use crate::trace::{Mark, Moment, Pen, Shape, Tone, Watch, Work};
use glam::{IVec2, Vec2, Vec3};
use std::rc::Rc;

/// The defaults of a texture lesson: its own, and then these.
macro_rules! defaults {
    ($($name:literal = $value:literal),*) => {
        &[$(($name, $value),)* ("size", "400x360"), ("stride", "line"), ("speed", "1")]
    };
}
pub(super) use defaults;

pub const CHAPTER: Option<&str> = Some("Texture");

/// The second picture is laid out in these units, whatever the frame's size. Its caption is above [`TOP`].
pub const CANVAS: Vec2 = Vec2::new(400.0, 360.0);
pub const TOP: f32 = 32.0;
pub const PAPER: Color = Color::ONE;

pub struct Followed {
    pub pixel: IVec2,
    pub surface: Surface,
    pub shaded: Shaded,
}

/// A handle on the followed pixel, and that pixel's shading if it shows the model.
pub fn begin(now: &Situation) -> (Explanation, Option<Followed>) {
    let (job, pixel) = (&now.timeline.job, now.timeline.pixel().unwrap_or_default());
    let followed = now.timeline.followed().map(|(surface, sample)| {
        let shaded = job.options.shader.untraced(&job.scene, &surface, sample, &mut Work::default());
        Followed { pixel, surface, shaded }
    });
    let handles = vec![Handle { key: "pixel", at: pixel.as_vec2() + 0.5, tone: Tone::Now }];
    let summary = format!("Nothing covers pixel {}. Point at one that is drawn, to follow it.", pixel.watch());
    (Explanation { handles, summary, ..Explanation::default() }, followed)
}

/// For the pixel's handle, and the light's.
pub fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    let pixel = to.as_ivec2().clamp(IVec2::ZERO, s.size - 1);
    if key == "pixel" { format!("{},{}", pixel.x, pixel.y) } else { dial::drag(s, key, to) }
}

/// The steps so far: all of them in a finished picture.
pub fn steps(now: &Situation) -> Vec<Moment> {
    let mut steps = Vec::new();
    now.review(|_| true, |_, moment| steps.push(moment));
    steps
}

/// Those that are yet to come too.
pub fn every_step(now: &Situation) -> Vec<Moment> {
    steps(&Situation { settings: &Settings { step: None, ..now.settings.clone() }, ..*now })
}

/// The latest value of this name among `steps`.
pub fn latest<const N: usize>(steps: &[Moment], name: &str) -> Option<[f32; N]> {
    steps.iter().rev().find_map(|step| step.vector(name))
}

pub fn twin(title: impl Into<String>, paint: impl Fn(Vec2) -> Color, marks: Vec<Mark>, handles: Vec<Handle>) -> Twin {
    let image = Image::from_fn(CANVAS.as_ivec2(), |pixel| Rgba::from_color(paint(pixel.as_vec2() + 0.5)));
    twin_of(title, image.into(), marks, handles)
}

pub fn twin_of(title: impl Into<String>, image: Rc<Image>, marks: Vec<Mark>, handles: Vec<Handle>) -> Twin {
    Twin { title: title.into(), image, overlay: Overlay::Own { marks, handles } }
}

/// A rectangle of the canvas that looks onto a plane in which y is up.
#[derive(Clone, Copy)]
pub struct Window {
    pub min: Vec2,
    pub max: Vec2,
    /// The point of the plane that is in its middle.
    pub centre: Vec2,
    /// In units of the canvas, for one of the plane.
    pub scale: Vec2,
}

impl Window {
    /// It shows all from `low` to `high`, with the proportions of a unit square that is `shape`.
    pub fn fitted([min, max]: [Vec2; 2], [low, high]: [Vec2; 2], shape: Vec2) -> Window {
        let scale = shape * ((max - min) / ((high - low) * shape).max(Vec2::splat(1e-20))).min_element();
        Window { min, max, centre: low.midpoint(high), scale }
    }

    /// Its rectangle is the unit square.
    pub fn unit(min: Vec2, size: Vec2) -> Window {
        Window { min, max: min + size, centre: Vec2::splat(0.5), scale: size }
    }

    pub fn pixels(&self) -> Rect {
        Rect { min: self.min.round().as_ivec2(), max: self.max.round().as_ivec2() - 1 }
    }

    pub fn place(&self, point: Vec2) -> Vec2 {
        self.min.midpoint(self.max) + (point - self.centre) * self.scale * Vec2::new(1.0, -1.0)
    }

    pub fn unplace(&self, at: Vec2) -> Vec2 {
        self.centre + (at - self.min.midpoint(self.max)) / self.scale * Vec2::new(1.0, -1.0)
    }

    pub fn point(&self, at: Vec2) -> Option<Vec2> {
        (at.cmpge(self.min).all() && at.cmplt(self.max).all()).then(|| self.unplace(at))
    }

    /// The texture at `at`, in the level that suits this window.
    pub fn look(&self, texture: &Texture, wrap: Wrap) -> impl Fn(Vec2) -> Color {
        let level = texture.level_of((texture.size().as_vec2() / self.scale).max_element() * 0.75).round() as usize;
        let size = texture.levels[level].size().as_vec2();
        move |at| texture.texel(level, (self.unplace(at) * size).floor().as_ivec2(), wrap).color()
    }

    pub fn outline(&self, low: Vec2, high: Vec2) -> Shape {
        Shape::Boxes(vec![[self.place(low), self.place(high)]])
    }

    pub fn border(&self) -> Shape {
        Shape::Boxes(vec![[self.min, self.max]])
    }

    /// Under it.
    pub fn caption(&self, text: impl Into<String>) -> Mark {
        Shape::label(self.min.midpoint(self.max).with_y(self.max.y), Vec2::Y * 1.2, text).mark(Tone::Ink, Pen::Thin)
    }
}

/// A thumbnail's colour: a whole texture in a window that is its unit square.
pub fn thumbnail(texture: &Texture, window: &Window, uv: Vec2) -> Color {
    let footprint = Footprint { uv, per_column: Vec2::X / window.scale.x, per_row: Vec2::Y / window.scale.y };
    Sampler { filter: Filter::MipBilinear, wrap: Wrap::Clamp }
        .sample(texture, &footprint, &mut Work::default())
        .truncate()
}

/// Where a point of the world is in the frame, unless it is behind the near plane.
pub fn seen(view: &View, point: Vec3) -> Option<Vec2> {
    let clip = view.to_clip(point);
    Some(view.to_screen(clip)).filter(|at| clip.z > -clip.w && at.is_finite())
}

pub fn segments(view: &View, ends: impl IntoIterator<Item = [Vec3; 2]>) -> Shape {
    Shape::Segments(ends.into_iter().filter_map(|[a, b]| Some([seen(view, a)?, seen(view, b)?])).collect())
}

/// With its name at its tip.
pub fn arrow(from: Vec2, to: Vec2, name: &str, tone: Tone) -> [Mark; 2] {
    [Shape::Arrow(from, to), Shape::label(to, (to - from).normalize_or_zero() * 0.7, name)]
        .map(|it| it.mark(tone, Pen::Bold))
}

/// One of the things that a chart compares: its name, whether it is in use, and two amounts with their texts.
pub type Pair = (String, bool, [(f32, String); 2]);

/// Two bars for each. The tallest of each kind has the full height.
pub fn paired_bars(title: &str, pairs: &[Pair]) -> Figure {
    const SIZE: Vec2 = Vec2::new(830.0, 108.0);
    let (width, floor, mut marks) = (SIZE.x / pairs.len() as f32, SIZE.y - 24.0, Vec::new());
    let tallest = [0, 1].map(|kind| pairs.iter().map(|(.., amounts)| amounts[kind].0).fold(1e-9, f32::max));
    for (i, (name, is_used, amounts)) in pairs.iter().enumerate() {
        let middle = (i as f32 + 0.5) * width;
        let column = [Vec2::new(middle - width / 2.0 + 2.0, 0.0), Vec2::new(middle + width / 2.0 - 2.0, SIZE.y - 2.0)];
        marks.extend(is_used.then(|| Shape::Boxes(vec![column]).mark(Tone::Now, Pen::Wash)));
        for (kind, (amount, text)) in amounts.iter().enumerate() {
            let (x, tone) = (middle + (kind as f32 - 0.5) * width * 0.42, [Tone::Bad, Tone::Corner(2)][kind]);
            let top = Vec2::new(x, floor - (floor - 22.0) * amount / tallest[kind]);
            marks.push(
                Shape::Boxes(vec![[top - Vec2::X * 14.0, Vec2::new(x + 14.0, floor + 1.0)]]).mark(tone, Pen::Solid),
            );
            marks.push(Shape::label(top, Vec2::NEG_Y, text).mark(tone, Pen::Thin));
        }
        marks.push(Shape::label(Vec2::new(middle, floor), Vec2::Y * 1.2, name).mark(Tone::Ink, Pen::Thin));
    }
    Figure { title: title.into(), size: SIZE, marks }
}
