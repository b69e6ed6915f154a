//! Building a binary space partitioning tree (Fuchs, Kedem and Naylor, 1980).
//!
//! One polygon's plane divides the rest into those in front and those behind, and cuts any that lie across it. Each
//! half is divided in the same way. No eye has a part in this, so one tree serves every view.
//!
//! A convex model's tree is as deep as it has polygons, so the recursion keeps a stack of its own.

use super::MOST_SPLITS_IN_TREE;
use crate::choice::choices;
use crate::geometry::Mesh;
use crate::geometry::partition::{Cuts, NONE, Node, Piece, Tree};
use crate::geometry::polygon::{Plane, Side, centre, front_part, side, thickness};
use crate::trace::{Counter, Listing, Program, Tracer, Value, Work, pace, step};
use glam::DVec3;
use std::ops::ControlFlow;

pub fn build(mesh: &Mesh, splitter: Splitter, t: &mut impl Tracer) -> ControlFlow<(), Tree> {
    let whole = |polygon| Item::new(Piece::whole(polygon), mesh.outline(polygon).collect());
    let (mut tree, all) = (Tree::default(), pace::ticking(0..mesh.polygon_count()).map(whole).collect::<Vec<_>>());
    let mut waiting = vec![(None::<(usize, usize)>, all)]; // Each list, with its parent node and its side of that.
    let name = |cuts: &Cuts, item: &Item| value(mesh, cuts, item.piece);
    let names = |cuts: &Cuts, list: &[Item]| Value::list(list.iter().map(|item| name(cuts, item)));

    while let Some((parent, mut list)) = waiting.pop() {
        if list.is_empty() {
            continue;
        }
        let node = tree.nodes.len();
        pace::reached(tree.pieces.len(), mesh.polygon_count() + tree.cuts.count());
        step!(t, Polygon: "build(list):", list = names(&tree.cuts, &list), built = node => match parent {
            None => "The whole scene is one list: {list}.",
            Some((_, 0)) => "Next is what lies in front of that plane: {list}.",
            Some(_) => "Next is what lies behind a plane: {list}.",
        });

        let chosen = list.remove(splitter.choose(mesh, &list, t.work()));
        let (by, plane) = (chosen.piece.polygon, mesh.plane(chosen.piece.polygon as usize));
        step!(t, "  choose a splitter for this node", splitter = name(&tree.cuts, &chosen), node, built = node + 1
            => if list.is_empty() { "{splitter} is alone, and becomes a leaf." }
               else { "The plane of {splitter} will divide the others." });

        let (mut halves, mut in_plane) = ([Vec::new(), Vec::new()], vec![chosen.piece]);
        for item in list {
            let (piece, mut found) = (item.piece, side(&item.corners, item.thickness, plane));
            t.count(Counter::PlaneTests);
            if found == Side::Both && tree.cuts.count() >= MOST_SPLITS_IN_TREE {
                t.count(Counter::Unresolved);
                found = side(&[centre(&item.corners)], 0.0, plane);
            }
            match found {
                Side::Front => halves[0].push(item),
                Side::Back => halves[1].push(item),
                Side::On => in_plane.push(piece),
                Side::Both => {
                    t.count(Counter::Splits);
                    for (half, part) in halves.iter_mut().zip(item.split(&mut tree.cuts, by, plane)) {
                        half.push(part);
                    }
                }
            }
            step!(t, Span: "  put each in front or back, or split it", polygon = value(mesh, &tree.cuts, piece),
                front = names(&tree.cuts, &halves[0]), back = names(&tree.cuts, &halves[1]) => match found {
                Side::Front => "{polygon} is in front of the plane of {splitter}.",
                Side::Back => "{polygon} is behind the plane of {splitter}.",
                Side::On => "{polygon} lies in the plane of {splitter}, and joins its node.",
                Side::Both => "{polygon} lies across the plane of {splitter}, and is split in two.",
            });
        }

        in_plane.sort_by_key(|piece| std::cmp::Reverse(piece.polygon)); // The lowest index is drawn last, and wins.
        tree.pieces.extend(in_plane);
        tree.nodes.push(Node { splitter: by, end: tree.pieces.len() as u32, children: [NONE; 2] });
        parent.into_iter().for_each(|(parent, half)| tree.nodes[parent].children[half] = node as u32);
        if halves.iter().any(|half| !half.is_empty()) {
            step!(t, "  build(front); build(back)", front = names(&tree.cuts, &halves[0]),
                back = names(&tree.cuts, &halves[1]) => "In front of {splitter}: {front}. Behind it: {back}.");
        }
        waiting.extend(halves.into_iter().enumerate().rev().map(|(half, list)| (Some((node, half)), list)));
    }
    ControlFlow::Continue(tree)
}

/// The tree, with the work and the number of steps that building it took.
pub fn tree(mesh: &Mesh, splitter: Splitter) -> Tree {
    let _doing = pace::doing("Building the BSP tree");
    let mut tree = Tree::default();
    let work = Program::new(&[&LISTING]).count(&mut |t| build(mesh, splitter, t).map_continue(|built| tree = built));
    Tree { work, ..tree }
}

fn value(mesh: &Mesh, cuts: &Cuts, piece: Piece) -> Value {
    Value::Polygon { id: piece.polygon as usize, name: cuts.name(mesh, piece), corners: Vec::new() }
}

struct Item {
    piece: Piece,
    corners: Vec<DVec3>,
    thickness: f64,
}

impl Item {
    fn new(piece: Piece, corners: Vec<DVec3>) -> Item {
        Item { piece, thickness: thickness(&corners), corners }
    }

    fn split(&self, cuts: &mut Cuts, by: u32, plane: Plane) -> [Item; 2] {
        let ([front, back], thickness) = (cuts.split(self.piece, by), self.thickness);
        let part = |piece, plane| Item { piece, corners: front_part(&self.corners, thickness, plane), thickness };
        [part(front, plane), part(back, -plane)]
    }
}

choices! {
    Splitter {
        First = "first", "First", "The first polygon of the list.";
        FewestSplits = "fewest-splits", "Fewest splits",
            "Of up to 8 polygons, the one whose plane cuts fewest of up to 48 others, and then divides them most evenly.";
    }
}

impl Splitter {
    fn choose(self, mesh: &Mesh, list: &[Item], work: &mut Work) -> usize {
        if self == Splitter::First || list.len() == 1 {
            return 0;
        }
        let spread = |most: usize| (0..list.len()).step_by(list.len().div_ceil(most));
        let cost = |&candidate: &usize| {
            let (plane, mut counts) = (mesh.plane(list[candidate].piece.polygon as usize), [0u32; 4]);
            spread(48).for_each(|i| counts[side(&list[i].corners, list[i].thickness, plane) as usize] += 1);
            work.add(Counter::PlaneTests, counts.iter().sum::<u32>().into());
            (counts[Side::Both as usize], counts[Side::Front as usize].abs_diff(counts[Side::Back as usize]))
        };
        spread(8).min_by_key(cost).unwrap_or(0)
    }
}

pub static LISTING: Listing = Listing { path: "visibility/bsp_build.rs", source: include_str!("bsp_build.rs") };
