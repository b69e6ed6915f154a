//! Triangles, sorted into the tiles that they touch.
//!
//! A small triangle touches four tiles at most, and its edge functions fit in 32 bits. Any other is *large*: it goes
//! through the textbook's clipper, and each tile looks for it, so that memory does not grow with triangles × tiles.

use super::tile::SIDE;
use super::vertices::{Corner, FOR_CLIPPER, OUTSIDE, Vertices};
use crate::geometry::{Mesh, Projector, ScreenTriangle};
use crate::image::Rect;
use crate::raster::{Edges, SUBPIXELS, Ties};
use crate::trace::{Counter, Flow, Work, pace};
use glam::IVec2;

const SUB: i32 = SUBPIXELS as i32;

/// Ends a list.
const NONE: u32 = u32::MAX;

/// A small triangle in the list of one tile.
#[derive(Clone, Copy)]
pub struct Small {
    pub triangle: u32,
    /// The least z of its corners.
    pub nearest: f32,
    /// The first and the last column and row of its bounding box, within the tile.
    pub min: [u8; 2],
    pub max: [u8; 2],
    next: u32,
}

pub struct Large {
    pub screen: ScreenTriangle,
    pub edges: Edges,
    pub bounds: Rect,
}

#[derive(Default)]
pub struct Bins {
    pub large: Vec<Large>,
    small: Vec<Small>,
    /// For each tile, row by row: where its lists of front faces and of back faces begin.
    heads: Vec<[u32; 2]>,
    columns: i32,
    pieces: Vec<ScreenTriangle>,
}

/// Twice the signed area, in square subpixels. It is negative for a front face, since y points down.
#[inline(always)]
pub fn twice_area([a, b, c]: &[Corner; 3]) -> i32 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

impl Bins {
    /// The small triangles of a tile that face the eye, or those that face away.
    pub fn small(&self, tile: IVec2, facing_away: bool) -> impl Iterator<Item = &Small> {
        let head = self.heads[(tile.y * self.columns + tile.x) as usize][usize::from(facing_away)];
        std::iter::successors(self.small.get(head as usize), |small| self.small.get(small.next as usize))
    }

    #[inline(never)]
    pub fn fill(
        &mut self,
        mesh: &Mesh,
        vertices: &Vertices,
        projector: &Projector,
        ties: Ties,
        work: &mut Work,
    ) -> Flow {
        let (frame, tiles) = (Rect::of_size(projector.view.size), (projector.view.size + SIDE - 1) / SIDE);
        self.columns = tiles.x;
        self.heads.clear();
        self.heads.resize(tiles.element_product() as usize, [NONE; 2]);
        self.large.clear();
        self.small.clear();
        self.small.reserve(2 * mesh.triangles.len());
        let (corners, outcodes) = (vertices.corners(), vertices.outcodes());

        // Lists grow at the front, so this leaves each in the mesh's order.
        for (triangle, &[i, j, k]) in mesh.triangles.iter().enumerate().rev() {
            pace::check_every(2048, triangle)?;
            let [i, j, k] = [i as usize, j as usize, k as usize];
            if outcodes[i] & outcodes[j] & outcodes[k] & OUTSIDE != 0 {
                work.add(Counter::Clipped, 1);
                continue;
            }
            let three @ [a, b, c] = [corners[i], corners[j], corners[k]];
            let min = IVec2::new(a.x.min(b.x).min(c.x), a.y.min(b.y).min(c.y));
            let max = IVec2::new(a.x.max(b.x).max(c.x), a.y.max(b.y).max(c.y));
            if (outcodes[i] | outcodes[j] | outcodes[k]) & FOR_CLIPPER != 0 || (max - min).max_element() >= SIDE * SUB {
                self.add_large(mesh, triangle, projector, ties, work);
                continue;
            }

            // Snapping can turn a sliver over, so there the textbook's test decides.
            let area = twice_area(&three);
            let is_sliver = || area.abs() <= 4 * (max - min).element_sum() + 8;
            if projector.cull && if is_sliver() { projector.faces_away(mesh, triangle) } else { area > 0 } {
                work.add(Counter::Culled, 1);
                continue;
            }
            let bounds = Rect { min: (min + (SUB / 2 - 1)) >> 8, max: (max - SUB / 2) >> 8 }.intersect(frame);
            if area != 0 && !bounds.is_empty() {
                let nearest = f32::from_bits(a.z.to_bits().min(b.z.to_bits()).min(c.z.to_bits())); // None is negative.
                self.add_small(triangle as u32, bounds, nearest, area > 0);
            }
        }
        Flow::Continue(())
    }

    #[inline(always)]
    fn add_small(&mut self, triangle: u32, bounds: Rect, nearest: f32, faces_away: bool) {
        let (first, last) = (bounds.min >> SIDE.ilog2(), bounds.max >> SIDE.ilog2());
        let mut add = |tile: IVec2| {
            let (min, max) = (bounds.min - tile * SIDE, bounds.max - tile * SIDE);
            let (min, max) = (min.max(IVec2::ZERO), max.min(IVec2::splat(SIDE - 1)));
            let head = &mut self.heads[(tile.y * self.columns + tile.x) as usize][usize::from(faces_away)];
            let next = std::mem::replace(head, self.small.len() as u32);
            let (min, max) = ([min.x as u8, min.y as u8], [max.x as u8, max.y as u8]);
            self.small.push(Small { triangle, nearest, min, max, next });
        };
        if first == last { add(first) } else { Rect { min: first, max: last }.pixels().for_each(add) }
    }

    #[inline(never)]
    fn add_large(&mut self, mesh: &Mesh, triangle: usize, projector: &Projector, ties: Ties, work: &mut Work) {
        projector.project_one(mesh, triangle, work, &mut self.pieces);
        self.large.extend(self.pieces.drain(..).filter_map(|screen| {
            let bounds = screen.triangle.bounds().intersect(Rect::of_size(projector.view.size));
            let edges = Edges::new(&screen.triangle, ties).filter(|_| !bounds.is_empty())?;
            Some(Large { screen, edges, bounds })
        }));
    }
}
