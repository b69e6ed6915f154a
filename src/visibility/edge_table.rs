//! The edges of all polygons, for the two methods that go down the frame one scan line at a time.

use super::Sight;
use super::sheet::Sheet;
use crate::raster::{Crossing, Point, Ties, first_centre};
use crate::trace::{Value, Watch};
use glam::IVec2;

pub struct Edge {
    /// Its polygon's index among the sheets.
    pub sheet: usize,
    /// Going right along a scan line, its polygon begins here.
    pub enters: bool,
    /// The first and the last scan line that it crosses.
    min_y: i32,
    max_y: i32,
    pub crossing: Crossing,
    /// The first pixel to its right, on the present line.
    pub column: i32,
    /// For the spanning method: the polygons that were in to its right on the line above, and the one that showed.
    pub above: Option<(Vec<usize>, usize)>,
}

pub struct EdgeTable {
    /// From the last to begin, to the first.
    waiting: Vec<Edge>,
    pub active: Vec<Edge>,
    ties: Ties,
}

impl EdgeTable {
    pub fn new(sight: &Sight, sheets: &[Sheet]) -> EdgeTable {
        let (ties, frame, mut waiting) = (sight.raster.ties, sight.raster.frame, Vec::new());
        for (index, sheet) in sheets.iter().enumerate() {
            let border = border(sheet);
            let heights = || border.iter().map(|(from, _)| from.y);
            let (summit, base) = (heights().min().unwrap_or(0), heights().max().unwrap_or(0));
            let rows = ties.rows(summit, base);
            for &(from, to) in &border {
                // As in `raster::scanline`, an edge includes its top and not its bottom.
                let (top, bottom) = if from.y < to.y { (from, to) } else { (to, from) };
                let end = if bottom.y == base { rows.end } else { first_centre(bottom.y.into(), true) };
                let min_y = first_centre(top.y.into(), true).max(rows.start).max(frame.min.y);
                let max_y = (end - 1).min(frame.max.y);
                if top.y < bottom.y && min_y <= max_y {
                    let crossing = Crossing::new(Point(top), Point(bottom), min_y);
                    let enters = from.y > to.y;
                    waiting.push(Edge { sheet: index, enters, min_y, max_y, crossing, column: 0, above: None });
                }
            }
        }
        waiting.reverse();
        waiting.sort_by_key(|edge| -edge.min_y);
        EdgeTable { waiting, active: Vec::new(), ties }
    }

    /// Counting minY, maxY, x, xIncr and the polygon for each edge.
    pub fn numbers(&self) -> usize {
        5 * (self.waiting.len() + self.active.len())
    }

    /// The first scan line from `y` on that an edge crosses.
    pub fn next_line(&self, y: i32) -> Option<i32> {
        if self.active.iter().any(|edge| edge.max_y >= y) { Some(y) } else { Some(self.waiting.last()?.min_y) }
    }

    pub fn begins_at(&self, y: i32) -> bool {
        self.waiting.last().is_some_and(|edge| edge.min_y == y)
    }

    /// Drops the edges that have ended, moves the others by xIncr, and activates those that begin at `y`.
    pub fn move_to(&mut self, y: i32) {
        self.active.retain(|edge| edge.max_y >= y);
        self.active.iter_mut().for_each(|edge| edge.crossing.advance());
        self.active.extend(std::iter::from_fn(|| self.waiting.pop_if(|edge| edge.min_y == y)));
        for edge in &mut self.active {
            edge.column = edge.crossing.column(if edge.enters { self.ties.owns(true) } else { !self.ties.owns(false) });
        }
    }

    pub fn show_waiting(&self, sheets: &[Sheet]) -> Value {
        let row = |edge: &Edge| vec![sheets[edge.sheet].polygon.watch(), edge.min_y.watch(), edge.max_y.watch()];
        Value::table(&["edge of", "minY", "maxY"], self.waiting.iter().rev().map(row))
    }

    /// From a little before edge `current`, which is marked.
    pub fn show_active(&self, sheets: &[Sheet], current: Option<usize>) -> Value {
        let row = |(i, edge): (usize, &Edge)| {
            let (x, mark) = (edge.crossing, if current == Some(i) { "◀" } else { "" });
            vec![
                sheets[edge.sheet].polygon.watch(),
                x.written(0.0),
                x.x_incr().watch(),
                edge.max_y.watch(),
                mark.watch(),
            ]
        };
        let skipped = current.unwrap_or(0).saturating_sub(9);
        let rows = self.active.iter().enumerate().skip(skipped).map(row);
        let rows = (skipped > 0).then(|| vec![Value::more()]).into_iter().chain(rows);
        Value::table(&["edge of", "x", "xIncr", "maxY", ""], rows)
    }

    pub fn show_row(&self, y: i32) -> Value {
        // More dots would hide the line, and only some of them would mislead.
        let dotted = self.active.iter().filter(|_| self.active.len() <= 64);
        Value::Row { y, crossings: dotted.map(|edge| edge.crossing.x()).collect() }
    }
}

/// Its triangles' edges, all clockwise on the screen, without those that two of them share.
fn border(sheet: &Sheet) -> Vec<(IVec2, IVec2)> {
    let mut border = Vec::new();
    for (screen, _) in &sheet.triangles {
        let [a, b, c] = screen.triangle.0.map(|corner| corner.0);
        let (b, c) = if (b - a).as_i64vec2().perp_dot((c - a).as_i64vec2()) > 0 { (b, c) } else { (c, b) };
        for (from, to) in [(a, b), (b, c), (c, a)] {
            match border.iter().position(|&other| other == (to, from)) {
                Some(shared) => _ = border.remove(shared),
                None => border.push((from, to)),
            }
        }
    }
    border
}
