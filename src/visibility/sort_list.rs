//! The list that depth sort works on, and the geometry of its five tests.

use super::{Polygon, Sight};
use crate::geometry::partition::{Cuts, Piece};
use crate::geometry::polygon::{Plane, Side, front_part, side, thickness};
use crate::trace::{Counter, Value, Watch, Work, pace};
use glam::{DVec2, DVec3};

/// Outlines that overlap by less than this, in pixels, only touch.
const TOUCHING: f64 = 1.0 / 1024.0;

/// A polygon, or a piece of one.
pub struct Entry<'a> {
    /// Its box: x and y in pixels, and the distance along the view axis.
    pub min: DVec3,
    pub max: DVec3,
    /// It has given way to another, and is waiting for that to be drawn.
    pub is_marked: bool,
    pub body: Box<Body<'a>>,
}

/// What the quick tests do not read is kept apart, so that a long list of boxes stays in the cache.
pub struct Body<'a> {
    pub polygon: Polygon<'a>,
    pub piece: Piece,
    /// With the eye in front of it.
    plane: Plane,
    corners: Vec<DVec3>,
    thickness: f64,
    outline: Vec<DVec2>,
}

impl<'a> Entry<'a> {
    fn new(sight: &Sight, polygon: Polygon<'a>, piece: Piece, corners: Vec<DVec3>) -> Entry<'a> {
        let outline: Vec<DVec2> = corners.iter().map(|&corner| sight.view.place(corner).truncate()).collect();
        let points = outline.iter().zip(&corners).map(|(at, &corner)| at.extend(sight.view.distance(corner)));
        let (min, max) = points.fold((DVec3::MAX, DVec3::MIN), |(min, max), p| (min.min(p), max.max(p)));
        let (plane, thickness) = (sight.mesh.plane(polygon.id), thickness(&corners));
        let plane = plane * plane.dot(sight.view.viewpoint).signum();
        let margin = DVec3::Z * thickness; // So that polygons at one depth overlap in it.
        let body = Box::new(Body { polygon, piece, plane, corners, thickness, outline });
        Entry { min: min - margin, max: max + margin, is_marked: false, body }
    }

    /// Tests 1 and 2: along x, which is axis 0, or along y.
    pub fn is_apart(&self, other: &Entry, axis: usize) -> bool {
        self.max[axis] <= other.min[axis] + TOUCHING || other.max[axis] <= self.min[axis] + TOUCHING
    }

    fn side_of(&self, other: &Entry) -> Side {
        side(&self.body.corners, self.body.thickness, other.body.plane)
    }

    pub fn is_in_plane_of(&self, other: &Entry) -> bool {
        self.side_of(other) == Side::On
    }

    /// Tests 3 and 4: whether it is wholly on that side of the other's plane. In one plane, the lower index is in front.
    pub fn is(&self, wanted: Side, other: &Entry, work: &mut Work) -> bool {
        work.add(Counter::PlaneTests, 1);
        match self.side_of(other) {
            Side::On => (self.body.polygon.id < other.body.polygon.id) == (wanted == Side::Front),
            found => found == wanted,
        }
    }

    /// Test 5. Two convex outlines are apart if all of one is outside some edge of either.
    pub fn misses(&self, other: &Entry, work: &mut Work) -> bool {
        work.add(Counter::ExtentTests, 1);
        let (a, b) = (&self.body.outline, &other.body.outline);
        let mut edges = [a, b].into_iter().flat_map(|it| (0..it.len()).map(|i| it[(i + 1) % it.len()] - it[i]));
        edges.any(|edge| {
            let Some(across) = edge.perp().try_normalize() else { return false };
            let [(a_min, a_max), (b_min, b_max)] = [a, b].map(|outline| {
                outline
                    .iter()
                    .map(|p| p.dot(across))
                    .fold((f64::MAX, f64::MIN), |(min, max), x| (min.min(x), max.max(x)))
            });
            a_max <= b_min + TOUCHING || b_max <= a_min + TOUCHING
        })
    }
}

/// Its first entry, the next to be drawn, is the last of `entries`. The marked ones come before the sorted rest.
pub struct SortList<'a> {
    sight: &'a Sight<'a>,
    pub entries: Vec<Entry<'a>>,
    pub cuts: Cuts,
}

impl<'a> SortList<'a> {
    pub fn new(sight: &'a Sight, work: &mut Work) -> SortList<'a> {
        let whole = |polygon: Polygon<'a>| Entry::new(sight, polygon, Piece::whole(polygon.id), polygon.corners());
        let all = pace::ticking(sight.polygons().into_iter()).map(whole);
        let mut entries: Vec<Entry> = all.filter(|entry| entry.body.corners.len() >= 3).collect();
        entries.sort_by(|a, b| {
            work.add(Counter::SortComparisons, 1);
            a.max.z.total_cmp(&b.max.z)
        });
        SortList { sight, entries, cuts: Cuts::default() }
    }

    /// Counting a box, a plane, a mark and an index for each entry, and three numbers for each cut.
    pub fn numbers(&self) -> usize {
        12 * self.entries.len() + 3 * self.cuts.count()
    }

    /// Marks the first entry, and puts entry `q` before it.
    pub fn give_way(&mut self, q: usize) {
        self.entries.last_mut().into_iter().for_each(|first| first.is_marked = true);
        self.entries[q..].rotate_left(1);
    }

    /// One entry that the plane of another cuts, and that other: `p` and `q` if they will do, or two of their cycle.
    ///
    /// There is such a pair unless rounding has misled the tests, since polygons that no plane cuts have an order.
    pub fn victim(&self, p: usize, q: usize) -> Option<(usize, usize)> {
        let cycle = if self.entries[q].is_marked { q..p + 1 } else { 0..0 };
        let neighbours = cycle.clone().skip(1).flat_map(|i| [(i, i - 1), (i - 1, i)]);
        let any = cycle.clone().flat_map(|a| cycle.clone().map(move |b| (a, b)));
        let mut pairs = [(p, q), (q, p)].into_iter().chain(neighbours).chain(any);
        pairs.find(|&(a, b)| a != b && self.entries[a].side_of(&self.entries[b]) == Side::Both)
    }

    /// Cuts one entry by the plane of another, and returns the pieces. They and all marked entries are sorted back in.
    pub fn split(&mut self, victim: usize, by: usize) -> [Piece; 2] {
        let by = self.entries[by].body.polygon.id;
        let first = self.entries.len() - 1;
        self.entries[first].is_marked = true;
        let (plane, Body { polygon, piece, corners, thickness, .. }) =
            (self.sight.mesh.plane(by), *self.entries.remove(victim).body);
        let pieces = self.cuts.split(piece, by as u32);
        let mut unsorted: Vec<Entry> = std::iter::from_fn(|| self.entries.pop_if(|entry| entry.is_marked)).collect();
        for (piece, plane) in pieces.into_iter().zip([plane, -plane]) {
            unsorted.push(Entry::new(self.sight, polygon, piece, front_part(&corners, thickness, plane)));
        }
        for entry in unsorted {
            let place = self.entries.partition_point(|other| other.max.z <= entry.max.z);
            self.entries.insert(place, Entry { is_marked: false, ..entry });
        }
        pieces
    }

    pub fn value(&self, piece: Piece) -> Value {
        let mesh = self.sight.mesh;
        self.sight.value(piece.polygon as usize, self.cuts.name(mesh, piece), self.cuts.outline(mesh, piece))
    }

    pub fn show(&self) -> Value {
        Value::table(
            &["polygon", "far", "near", "marked"],
            self.entries.iter().rev().map(|entry| {
                let mark = if entry.is_marked { "●" } else { "" };
                vec![self.value(entry.body.piece), entry.max.z.watch(), entry.min.z.watch(), mark.watch()]
            }),
        )
    }
}
