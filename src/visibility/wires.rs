//! For hidden-line removal: a model's edges, the polygons that may hide them, and a pen to draw them with.

use super::{Polygon, Sight};
use crate::geometry::View;
use crate::geometry::polygon::{Plane, centre, thickness};
use crate::image::{Buffer, Rect};
use crate::trace::{Value, pace};
use glam::{DVec2, DVec3, IVec2};
use std::collections::BTreeMap;

/// A part of an edge, from 0 at its start to 1 at its end.
pub type Interval = [f64; 2];

#[derive(Clone, Copy, Debug)]
pub struct Wire(pub [DVec3; 2]);

impl Wire {
    /// Each edge once, as far as it is in the frustum. One between two triangles that lie flat together is no edge.
    pub fn all(sight: &Sight) -> Vec<Wire> {
        let (mesh, mut edges) = (sight.mesh, Vec::<(Wire, DVec3, bool)>::new());
        let mut known = BTreeMap::new();
        for polygon in pace::ticking(0..mesh.polygon_count()) {
            let (corners, normal) = (mesh.outline(polygon).collect::<Vec<_>>(), mesh.plane(polygon).truncate());
            for ends in (0..corners.len()).map(|i| [corners[i], corners[(i + 1) % corners.len()]]) {
                let [a, b] = ends.map(|end| (end.as_vec3() + 0.0).to_array().map(f32::to_bits));
                match *known.entry((a.min(b), a.max(b))).or_insert(edges.len()) {
                    new if new == edges.len() => edges.push((Wire(ends), normal, a != b)),
                    old => edges[old].2 &= edges[old].1.dot(normal) < 1.0 - 1e-9,
                }
            }
        }
        let frustum = sight.view.frustum();
        let seen = |(wire, ..): (Wire, DVec3, bool)| Some(wire.part(wire.in_front_of(&frustum)?));
        edges.into_iter().filter(|(.., is_edge)| *is_edge).filter_map(seen).collect()
    }

    /// The interval that is in front of all `planes` (Cyrus and Beck, 1978).
    pub fn in_front_of(&self, planes: &[Plane]) -> Option<Interval> {
        let [mut from, mut to] = [0.0f64, 1.0];
        for plane in planes {
            match self.0.map(|end| plane.dot(end.extend(1.0))) {
                [a, b] if a < 0.0 && b < 0.0 => return None,
                [a, b] if a < 0.0 => from = from.max(a / (a - b)),
                [a, b] if b < 0.0 => to = to.min(a / (a - b)),
                _ => {}
            }
        }
        (from < to).then_some([from, to])
    }

    pub fn part(&self, interval: Interval) -> Wire {
        Wire(interval.map(|t| self.0[0].lerp(self.0[1], t)))
    }

    pub fn on_screen(&self, view: View) -> [DVec2; 2] {
        self.0.map(|end| view.place(end).truncate())
    }

    pub fn value(&self, view: View) -> Value {
        Value::Path(self.on_screen(view).map(|end| end.as_vec2().into()).into())
    }

    /// Those under a square pen that is wider in a larger frame, so that it can be seen from the back of a room.
    pub fn pixels(&self, view: View, is_dashed: bool) -> impl Iterator<Item = IVec2> {
        let ([a, b], width) = (self.on_screen(view), pen_width(view));
        let steps = (b - a).abs().max_element().ceil().clamp(1.0, 1e4);
        let points = (0..=steps as i32).map(move |i| a.lerp(b, f64::from(i) / steps));
        points.filter(move |at| !is_dashed || (at.distance(a) / f64::from(width) + 1.0) % 6.0 < 2.5).flat_map(
            move |at| {
                let min =
                    (at.clamp(DVec2::splat(-1e4), DVec2::splat(1e4)) + 0.5 - f64::from(width) / 2.0).floor().as_ivec2();
                Rect { min, max: min + width - 1 }.intersect(Rect::of_size(view.size)).pixels()
            },
        )
    }
}

pub fn pen_width(view: View) -> i32 {
    (view.size.y / 200).max(1)
}

/// A polygon, and the planes around the space that it hides: its own, and one through the eye for each edge.
pub struct Shadow<'a> {
    pub polygon: Polygon<'a>,
    pub planes: Vec<Plane>,
    bounds: [DVec2; 2],
}

impl<'a> Shadow<'a> {
    fn new(sight: &Sight, polygon: Polygon<'a>) -> Option<Shadow<'a>> {
        let (corners, eye) = (Some(polygon.corners()).filter(|corners| corners.len() >= 3)?, sight.view.viewpoint);
        let (own, middle, margin) = (sight.mesh.plane(polygon.id), centre(&corners), thickness(&corners));
        let facing = own.dot(eye);
        // It starts a little behind the polygon, to spare its own edges, and is a little wide, to leave no gap.
        let mut planes = vec![-own * facing.signum() - Plane::W * margin];
        for (i, &from) in corners.iter().enumerate() {
            let across = (corners[(i + 1) % corners.len()] - from).cross(eye.truncate() - from * eye.w);
            let Some(normal) = across.try_normalize().map(|n| n * n.dot(middle - from).signum()) else { continue };
            planes.push(normal.extend(margin - normal.dot(from)));
        }
        let is_edge_on = facing.abs() <= margin * eye.w + 1e-9 || planes.len() < 4;
        (!is_edge_on).then(|| Shadow {
            polygon,
            planes,
            bounds: bounds(corners.iter().map(|&p| sight.view.place(p).truncate())),
        })
    }
}

fn bounds(points: impl Iterator<Item = DVec2>) -> [DVec2; 2] {
    points.fold([DVec2::MAX, DVec2::MIN], |[min, max], p| [min.min(p), max.max(p)])
}

/// The shadows, filed in a coarse grid over the frame, so that an edge need not meet them all.
pub struct Shadows<'a> {
    all: Vec<Shadow<'a>>,
    grid: Buffer<Vec<u32>>,
    view: View,
}

impl<'a> Shadows<'a> {
    pub fn new(sight: &'a Sight) -> Shadows<'a> {
        let all: Vec<Shadow> =
            pace::ticking(sight.polygons().into_iter()).filter_map(|it| Shadow::new(sight, it)).collect();
        let grid = Buffer::filled(IVec2::splat((all.len().isqrt() as i32 / 4).clamp(1, 32)), Vec::new());
        let mut shadows = Shadows { all, grid, view: sight.view };
        for i in pace::ticking(0..shadows.all.len()) {
            shadows.cells(shadows.all[i].bounds).pixels().for_each(|cell| shadows.grid[cell].push(i as u32));
        }
        shadows
    }

    fn cells(&self, bounds: [DVec2; 2]) -> Rect {
        let (size, scale) = (self.grid.size(), self.grid.size().as_dvec2() / self.view.size.as_dvec2());
        let [min, max] = bounds.map(|corner| (corner * scale).as_ivec2().clamp(IVec2::ZERO, size - 1));
        Rect { min, max }
    }

    /// Those whose boxes on the screen meet the wire's, in the model's order.
    pub fn near(&self, wire: &Wire) -> impl Iterator<Item = &Shadow<'a>> {
        let [min, max] = bounds(wire.on_screen(self.view).into_iter());
        let meets = |&&i: &&u32| matches!(self.all[i as usize].bounds, [a, b] if (a.cmple(max) & b.cmpge(min)).all());
        let mut near: Vec<u32> =
            self.cells([min, max]).pixels().flat_map(|cell| &self.grid[cell]).filter(meets).copied().collect();
        near.sort_unstable();
        near.dedup();
        near.into_iter().map(|i| &self.all[i as usize])
    }
}
