//! What the scan converter keeps about each edge of a polygon.

use super::coverage::first_centre;
use super::{Crossing, Point, Rasterizer};
use crate::choice::choices;
use crate::trace::{Value, Watch};
use glam::Vec3;

choices! {
    Rule {
        EvenOdd = "even-odd", "Even-odd", "Inside is where an odd number of edges lie to the left.";
        NonZero = "nonzero", "Nonzero", "Inside is wherever the outline goes round the point.";
    }
}

impl Rule {
    /// `winding` is the sum of the directions of the edges to the left.
    pub fn is_inside(self, winding: i32) -> bool {
        if self == Rule::EvenOdd { winding % 2 != 0 } else { winding != 0 }
    }
}

pub struct Outline<'a> {
    pub corners: &'a [Point],
    /// F at each corner. A triangle of a mesh has none.
    pub values: Option<&'a [Vec3]>,
    pub rule: Rule,
    /// Its tables are written as on paper: whole numbers are pixel centres, and maxY is the first line left out.
    pub is_on_paper: bool,
}

pub struct Edge {
    /// The edge runs from this corner to the next: towards greater y if its direction is 1, and else −1.
    from: usize,
    pub direction: i32,
    /// The first and the last scan line that it crosses.
    pub min_y: i32,
    pub max_y: i32,
    pub crossing: Crossing,
    pub f: Vec3,
    f_incr: Vec3,
}

impl Edge {
    pub fn advance(&mut self) {
        self.crossing.advance();
        self.f += self.f_incr;
    }
}

impl Outline<'_> {
    pub fn of_triangle(corners: &[Point]) -> Outline<'_> {
        Outline { corners, values: None, rule: Rule::EvenOdd, is_on_paper: false }
    }

    /// The edges that cross a scan line of the frame, in the order in which they begin. Horizontal ones cross none.
    pub fn edge_table(&self, raster: &Rasterizer) -> Vec<Edge> {
        let heights = || self.corners.iter().map(|corner| corner.0.y);
        let (summit, base) = (heights().min().unwrap_or(0), heights().max().unwrap_or(0));
        let (rows, mut table) = (raster.ties.rows(summit, base), Vec::new());
        for from in 0..self.corners.len() {
            let to = (from + 1) % self.corners.len();
            let (direction, ends) =
                if self.corners[from].0.y < self.corners[to].0.y { (1, [from, to]) } else { (-1, [to, from]) };
            let [top, bottom] = ends.map(|end| self.corners[end]);
            // An edge includes its top and not its bottom, so a corner on a scan line is counted once. At the polygon's
            // own top and bottom, the rule for ties decides.
            let end = if bottom.0.y == base { rows.end } else { first_centre(bottom.0.y.into(), true) };
            let min_y = first_centre(top.0.y.into(), true).max(rows.start).max(raster.frame.min.y);
            if top.0.y < bottom.0.y && min_y < end && min_y <= raster.frame.max.y {
                let (f, f_incr) = self.values.map_or(Default::default(), |values| {
                    let f_incr = (values[ends[1]] - values[ends[0]]) / (bottom.pixels().y - top.pixels().y);
                    (values[ends[0]] + f_incr * (min_y as f32 + 0.5 - top.pixels().y), f_incr)
                });
                table.push(Edge {
                    from,
                    direction,
                    min_y,
                    max_y: end - 1,
                    crossing: Crossing::new(top, bottom, min_y),
                    f,
                    f_incr,
                });
            }
        }
        table.sort_by_key(|edge| edge.min_y);
        table
    }
}

/// For a step.
pub fn table(list: &[Edge], outline: &Outline) -> Value {
    const COLUMNS: &[&str] = &["edge", "minY", "maxY", "currentX", "xIncr", "currentF", "fIncr"];
    let (columns, paper) = (if outline.values.is_some() { COLUMNS } else { &COLUMNS[..5] }, outline.is_on_paper);
    let row = |edge: &Edge| {
        let name = format!("V{}–V{}", edge.from, (edge.from + 1) % outline.corners.len());
        let name = if outline.values.is_some() {
            Value::Polygon { id: edge.from, name, corners: Vec::new() }
        } else {
            Value::Text(name)
        };
        let (max_y, x) = (edge.max_y + i32::from(paper), edge.crossing.written(if paper { 0.5 } else { 0.0 }));
        let cells = [
            name,
            edge.min_y.watch(),
            max_y.watch(),
            x,
            edge.crossing.x_incr().watch(),
            edge.f.watch(),
            edge.f_incr.watch(),
        ];
        cells[..columns.len()].to_vec()
    };
    Value::Table { columns, rows: list.iter().map(row).collect() }
}
