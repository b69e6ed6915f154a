//! Whether a triangle would lie on any of those that are already in the plane. A grid keeps the search short.

use crate::geometry::Mesh;
use crate::image::Rect;
use glam::{DVec2, IVec2};
use std::collections::HashMap;

type Flat = [DVec2; 3];

/// A triangle whose box has more cells than this is kept outside the grid.
const MOST_CELLS: f64 = 64.0;

pub struct Floor {
    cell: f64,
    all: Vec<Flat>,
    by_cell: HashMap<IVec2, Vec<usize>>,
    large: Vec<usize>,
}

impl Floor {
    pub fn new(mesh: &Mesh) -> Floor {
        let girth = |triangle| {
            let [a, b, c] = mesh.positions(triangle).map(|p| p.as_dvec3());
            a.distance(b) + b.distance(c) + c.distance(a)
        };
        let mean_edge = (0..mesh.triangles.len()).map(girth).sum::<f64>() / (3 * mesh.triangles.len()) as f64;
        Floor { cell: (1.5 * mean_edge).max(1e-300), all: Vec::new(), by_cell: HashMap::new(), large: Vec::new() }
    }

    pub fn clear(&mut self) {
        (self.all, self.by_cell, self.large) = Default::default();
    }

    fn cells(&self, [a, b, c]: &Flat) -> Option<Rect> {
        let [min, max] = [a.min(*b).min(*c), a.max(*b).max(*c)].map(|corner| (corner / self.cell).floor());
        let fits = (max - min + 1.0).element_product() <= MOST_CELLS && min.abs().max_element() < 1e9;
        fits.then(|| Rect { min: min.as_ivec2(), max: max.as_ivec2() })
    }

    pub fn take(&mut self, flat: Flat) {
        match self.cells(&flat) {
            Some(cells) => cells.pixels().for_each(|cell| self.by_cell.entry(cell).or_default().push(self.all.len())),
            None => self.large.push(self.all.len()),
        }
        self.all.push(flat);
    }

    pub fn is_taken(&self, flat: &Flat) -> bool {
        let slack = 1e-7 * self.cell;
        let overlaps = |other: &Flat| !separates(flat, other, slack) && !separates(other, flat, slack);
        let Some(cells) = self.cells(flat) else { return self.all.iter().any(overlaps) };
        let near = cells.pixels().filter_map(|cell| self.by_cell.get(&cell)).flatten();
        near.chain(&self.large).any(|&i| overlaps(&self.all[i]))
    }
}

/// Whether all of `other` is outside one edge of `flat`, which is counter-clockwise. To touch is not to overlap.
fn separates(flat: &Flat, other: &Flat, slack: f64) -> bool {
    (0..3).any(|i| {
        let edge = flat[(i + 1) % 3] - flat[i];
        other.iter().all(|&corner| edge.perp_dot(corner - flat[i]) <= slack * edge.length())
    })
}
