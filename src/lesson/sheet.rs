//! What the flat lessons share: points that are dragged, added and removed on a sheet of pixels, with rulers.

use super::{Explanation, Handle, effects, stage};
use crate::geometry::{Mesh, Vertex, View};
use crate::image::Rect;
use crate::import::Library;
use crate::render::flat::pattern::{Anchor, Tiling};
use crate::render::flat::{Flat, Task};
use crate::render::{Drawing, Subject};
use crate::scene::Scene;
use crate::state::{Axes, MOST_POINTS, Settings, spell_points};
use crate::trace::{Listing, Mark, Pen, Shape, Tone, Watch};
use glam::{DVec2, IVec2, Vec2, Vec3};

/// The defaults of a flat lesson: its own, and then these.
macro_rules! defaults {
    ($($name:literal = $value:literal),*) => {
        &[$(($name, $value),)* ("background", "ffffff"), ("stride", "line"), ("speed", "3"), ("texture", "none")]
    };
}
pub(super) use defaults;

pub const CHAPTER: Option<&str> = Some("Pixels and polygons");

/// A handle's key names an item of the list `points`.
const KEYS: [&str; MOST_POINTS] = [
    "points.0",
    "points.1",
    "points.2",
    "points.3",
    "points.4",
    "points.5",
    "points.6",
    "points.7",
    "points.8",
    "points.9",
    "points.10",
    "points.11",
    "points.12",
    "points.13",
    "points.14",
    "points.15",
];

pub fn drawing(s: &Settings, task: Task) -> Drawing {
    Drawing::Flat(Flat { task, is_on_paper: s.axes == Axes::Paper })
}

pub fn tiling(s: &Settings, has_steps: bool) -> Tiling {
    let origin = if s.anchor == Anchor::Polygon { offset(s).floor().as_ivec2() } else { IVec2::ZERO };
    Tiling { origin, modulo: s.modulo, has_steps }
}

fn offset(s: &Settings) -> Vec2 {
    s.offset.clamp(Vec2::splat(-4096.0), Vec2::splat(4096.0))
}

/// These algorithms' steps, while they draw nothing but the followed pixel.
pub fn one_pixel(listings: Vec<&'static Listing>) -> Subject {
    Subject::calls(listings, |timeline, t| {
        let pixel = timeline.pixel().unwrap_or_default();
        timeline.job.run_in(Rect { min: pixel, max: pixel }, &mut crate::render::Blind, t)
    })
}

/// The state's points, and where they are in the drawing.
#[derive(Clone, Copy)]
pub struct Sheet<'a> {
    s: &'a Settings,
    /// ½ where whole numbers name pixels, and so are at their centres.
    pub half: f32,
}

impl Sheet<'_> {
    pub fn new(s: &Settings) -> Sheet<'_> {
        Sheet { s, half: if s.axes == Axes::Paper { 0.5 } else { 0.0 } }
    }

    pub fn of_pixels(s: &Settings) -> Sheet<'_> {
        Sheet { s, half: 0.5 }
    }

    fn turn(self, way: f32) -> Vec2 {
        let (sin, cos) = libm::sincosf(way * self.s.rotation.to_radians());
        Vec2::new(cos, sin)
    }

    pub fn points(self) -> Vec<Vec2> {
        self.s.points.iter().map(|&point| self.place(point)).collect()
    }

    pub fn place(self, point: Vec2) -> Vec2 {
        self.turn(1.0).rotate(point) + offset(self.s) + self.half
    }

    /// A corner may be on the frame's border. A point that names a pixel must name one of the frame's.
    pub fn is_in_frame(self, point: Vec2) -> bool {
        let (at, size) = (self.place(point), self.s.size.as_vec2());
        at.cmpge(Vec2::ZERO).all() && if self.half > 0.0 { at.cmplt(size) } else { at.cmple(size) }.all()
    }

    /// Between the drawing and the frame, either way.
    pub fn flip(self, at: Vec2) -> Vec2 {
        if self.s.axes == Axes::Paper { at.with_y(self.s.size.y as f32 - at.y) } else { at }
    }

    pub fn flip_pixel(self, pixel: IVec2) -> IVec2 {
        self.flip(pixel.as_vec2() + 0.5).floor().as_ivec2()
    }

    /// The vertices have no triangles. The texture fills the box around the points, before they are turned.
    pub fn scene(self, library: &mut Library) -> Scene {
        let s = self.s;
        let (min, max) = s.points.iter().fold((Vec2::MAX, Vec2::MIN), |(min, max), &it| (min.min(it), max.max(it)));
        let vertex = |(i, at): (usize, Vec2)| {
            let uv = (s.points[i] - min) / (max - min).max(Vec2::splat(1e-6));
            let uv = if s.axes == Axes::Paper { uv } else { uv.with_y(1.0 - uv.y) };
            Vertex { color: s.colors[i % s.colors.len()].color(), ..Vertex::new(at.extend(0.0), Vec3::Z, uv) }
        };
        let mesh = Mesh { vertices: self.points().into_iter().enumerate().map(vertex).collect(), ..Mesh::default() };
        Scene {
            mesh: mesh.into(),
            texture: effects::texture(s, library),
            view: View::of_pixels(s.size),
            ..stage::empty(s)
        }
    }

    fn stops_per_pixel(self) -> f32 {
        [100.0, 2.0, 1.0][self.s.snap as usize]
    }

    pub fn snapped(self, point: Vec2) -> Vec2 {
        (point * self.stops_per_pixel()).round() / self.stops_per_pixel() + 0.0
    }

    /// Of the snapped points that are in the frame, the one whose place in the drawing is nearest to `at`.
    pub fn point_at(self, at: Vec2) -> Vec2 {
        let exact = self.turn(-1.0).rotate(at - self.half - offset(self.s));
        let ways = [IVec2::ZERO].into_iter().chain(Rect { min: IVec2::NEG_ONE, max: IVec2::ONE }.pixels());
        let around = ways.map(|way| self.snapped(exact + way.as_vec2() / self.stops_per_pixel()));
        let nearest =
            around.filter(|&it| self.is_in_frame(it)).min_by(|a, b| a.distance(exact).total_cmp(&b.distance(exact)));
        nearest.unwrap_or(self.snapped(exact)).clamp(Vec2::splat(-4096.0), Vec2::splat(4096.0))
    }

    /// The whole list, with the point that `key` names at `to` in the frame.
    pub fn drag(self, key: &str, to: Vec2) -> String {
        let mut points = self.s.points.clone();
        if let Some(point) = KEYS.iter().position(|it| *it == key).and_then(|i| points.get_mut(i)) {
            *point = self.point_at(self.flip(to));
        }
        spell_points(&points)
    }

    /// Adds a labelled handle on each of the first `count` points, and the rulers. Then it takes every mark, which is in
    /// the drawing, to the frame.
    pub fn finish(self, mut out: Explanation, count: usize, tone: impl Fn(usize) -> Tone) -> Explanation {
        let (points, size) = (self.points(), self.s.size.as_vec2());
        let middle = points.iter().take(count).sum::<Vec2>() / count.min(points.len()).max(1) as f32;
        for (i, &at) in points.iter().enumerate().take(count) {
            // Outwards, but not out of the frame.
            let side = (at - middle).normalize_or(Vec2::NEG_Y);
            let is_cramped = (at + side * 0.07 * size.max_element()).cmplt(Vec2::ZERO)
                | (at + side * 0.07 * size.max_element()).cmpgt(size);
            let side = if is_cramped.any() { side.perp() * side.perp().dot(size / 2.0 - at).signum() } else { side };
            out.marks.push(Shape::label(at, side * 1.15, format!("V{i}")).mark(tone(i), Pen::Bold));
            out.handles.push(Handle { key: KEYS[i], at, tone: tone(i) });
        }
        out.marks.splice(0..0, self.rulers());
        if self.s.axes == Axes::Paper {
            out.marks.iter_mut().for_each(|mark| mark.shape.turn_over(size.y));
            out.handles.iter_mut().for_each(|handle| handle.at = self.flip(handle.at));
        }
        out
    }

    fn rulers(self) -> impl Iterator<Item = Mark> {
        let size = self.s.size;
        let every =
            [2, 5, 10, 20, 50, 100, 200, 500].into_iter().find(|every| size.max_element() / every <= 12).unwrap_or(500);
        let ruler = move |axis: Vec2, length: i32| {
            let label =
                move |i: i32| Shape::label(axis * (i as f32 + self.half), Vec2::ONE - axis, i.watch().to_string());
            (1..(length + every - 1) / every).map(move |i| label(i * every).mark(Tone::Muted, Pen::Thin))
        };
        ruler(Vec2::X, size.x).chain(ruler(Vec2::Y, size.y))
    }

    /// Each vertex has its own colour.
    pub fn colored(self) -> impl Fn(usize) -> Tone {
        move |i| Tone::Rgb(self.s.colors[i % self.s.colors.len()].rgb())
    }
}

/// Whether any two edges go through each other.
pub fn crosses_itself(polygon: &[Vec2]) -> bool {
    let edges = || (0..polygon.len()).map(|i| [i, (i + 1) % polygon.len()].map(|k| polygon[k].as_dvec2()));
    let parts = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0;
    edges().any(|one| edges().any(|other| parts(one, other) && parts(other, one)))
}
