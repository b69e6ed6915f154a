//! Pieces of polygons, and the BSP tree that holds them.
//!
//! A piece is its polygon and the cuts that made it. It has no vertices of its own: it is drawn as the polygon's pixels
//! on its side of each cut. So it keeps every attribute, no edge moves, and no crack can open.

use super::Mesh;
use super::polygon::{Plane, front_part, thickness};
use crate::parcel::bulk;
use crate::trace::Work;
use bytemuck::{Pod, Zeroable};
use glam::DVec3;
use serde::{Deserialize, Serialize};

/// In place of an index.
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Piece {
    pub polygon: u32,
    /// The last cut that made it, in [`Cuts`].
    cut: u32,
}

impl Piece {
    pub fn whole(polygon: usize) -> Piece {
        Piece { polygon: polygon as u32, cut: NONE }
    }
}

/// Each is a piece that was cut, and the polygon whose plane cut it. Cut i makes the pieces 2i in front and 2i + 1.
#[derive(Default, Serialize, Deserialize)]
pub struct Cuts(#[serde(with = "bulk")] Vec<[u32; 3]>);

impl Cuts {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The parts of `piece` in front of the plane of the polygon `by`, and behind it.
    pub fn split(&mut self, piece: Piece, by: u32) -> [Piece; 2] {
        self.0.push([piece.polygon, piece.cut, by]);
        [2, 1].map(|back| Piece { cut: 2 * self.0.len() as u32 - back, ..piece })
    }

    /// All that have been made.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> {
        (0..2 * self.0.len()).map(|cut| Piece { polygon: self.0[cut / 2][0], cut: cut as u32 })
    }

    /// The polygons whose planes cut it, the last first, each with whether it is in front of that plane.
    pub fn of(&self, piece: Piece) -> impl Iterator<Item = (usize, bool)> {
        let earlier = |&cut: &u32| Some(self.0.get(cut as usize / 2)?[1]);
        let cuts = std::iter::successors(Some(piece.cut), earlier).take_while(|&cut| cut != NONE);
        cuts.map(|cut| (self.0[cut as usize / 2][2] as usize, cut % 2 == 0))
    }

    /// A is cut into A₁ and A₂, and A₁ into A₁₁ and A₁₂.
    pub fn name(&self, mesh: &Mesh, piece: Piece) -> String {
        let digits: Vec<char> = self.of(piece).map(|(_, is_front)| if is_front { '₁' } else { '₂' }).collect();
        mesh.name(piece.polygon as usize).chars().chain(digits.into_iter().rev()).collect()
    }

    pub fn outline(&self, mesh: &Mesh, piece: Piece) -> Vec<DVec3> {
        let facing = |(by, is_front)| -> Plane { if is_front { mesh.plane(by) } else { -mesh.plane(by) } };
        let whole: Vec<DVec3> = mesh.outline(piece.polygon as usize).collect();
        self.of(piece).map(facing).fold(whole, |corners, plane| front_part(&corners, thickness(&corners), plane))
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Node {
    /// The polygon whose plane divides space here.
    pub splitter: u32,
    /// Where the pieces in that plane end, in the tree's list. They begin where the node before ends.
    pub end: u32,
    /// In front of the plane, and behind it.
    pub children: [u32; 2],
}

#[derive(Default, Serialize, Deserialize)]
pub struct Tree {
    /// In the order in which they were made, so the root is the first.
    #[serde(with = "bulk")]
    pub nodes: Vec<Node>,
    #[serde(with = "bulk")]
    pub pieces: Vec<Piece>,
    pub cuts: Cuts,
    /// Of building it.
    pub work: Work,
}

impl Tree {
    /// The one of a node's pieces that it is named after.
    pub fn namesake(&self, node: usize) -> Piece {
        self.pieces[self.nodes[node].end as usize - 1]
    }

    pub fn pieces_of(&self, node: usize) -> &[Piece] {
        let start = node.checked_sub(1).map_or(0, |before| self.nodes[before].end);
        &self.pieces[start as usize..self.nodes[node].end as usize]
    }
}
