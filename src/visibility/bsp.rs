//! Drawing a BSP tree from back to front.
//!
//! Nothing on the far side of a plane can hide anything on the eye's side. So at each node one dot product gives a
//! right order: the far subtree, the node's own polygons, the near subtree. No depth is ever compared.

use super::{Cut, Polygon, Sight, Sink};
use crate::geometry::partition::{NONE, Piece, Tree};
use crate::trace::{Counter, Flow, Listing, Tracer, pace, step};

enum Task {
    Visit(u32),
    Draw(usize),
}

pub fn draw(tree: &Tree, sight: &Sight, out: &mut dyn Sink, t: &mut impl Tracer) -> Flow {
    let (mesh, mut in_sight) = (sight.mesh, vec![None::<Polygon>; sight.mesh.polygon_count()]);
    sight.polygons().into_iter().for_each(|polygon| in_sight[polygon.id] = Some(polygon));
    let value =
        |piece: Piece| sight.value(piece.polygon as usize, tree.cuts.name(mesh, piece), tree.cuts.outline(mesh, piece));
    [Counter::Splits, Counter::Unresolved].into_iter().for_each(|it| t.work().peak(it, tree.work.get(it) as usize));
    t.work().peak(Counter::Memory, 4 * tree.nodes.len() + 2 * tree.pieces.len() + 3 * tree.cuts.count());

    let eye_side = |node: usize| mesh.plane(tree.nodes[node].splitter as usize).dot(sight.view.viewpoint);
    let (mut stack, mut drawn) = (Vec::from_iter(tree.nodes.first().map(|_| Task::Visit(0))), 0);
    while let Some(task) = stack.pop() {
        match task {
            Task::Visit(NONE) => {}
            Task::Visit(node) => {
                let (node, [front, back]) = (node as usize, tree.nodes[node as usize].children);
                let (is_tie, eye_in_front) = (eye_side(node) == 0.0, eye_side(node) >= 0.0);
                let (near, far) = if eye_in_front { (front, back) } else { (back, front) };
                t.count(Counter::PlaneTests);
                stack.extend([Task::Visit(near), Task::Draw(node), Task::Visit(far)]);
                step!(t, Polygon: "visit(node): find the eye's side", node, splitter = value(tree.namesake(node)),
                    eye_in_front, is_tie, drawn => match (eye_in_front, far == NONE) {
                        _ if is_tie => "The eye is in the plane of {splitter}, so neither side can hide the other.",
                    (true, false) => "The eye is in front of {splitter}, so what is behind that plane comes first.",
                    (false, false) => "The eye is behind {splitter}, so what is in front of that plane comes first.",
                    (_, true) => "Nothing lies beyond the plane of {splitter}, as seen from the eye.",
                });
                if far != NONE {
                    step!(t, "  visit(the far child)" => "Go down to the far side of {splitter}.");
                }
            }
            Task::Draw(node) => {
                for &piece in tree.pieces_of(node) {
                    if let Some(polygon) = in_sight[piece.polygon as usize] {
                        let cuts: Vec<Cut> = tree.cuts.of(piece).map(|cut| polygon.cut(cut)).collect();
                        polygon.fill(sight.raster.frame, &cuts, out, t.work())?;
                    }
                    drawn += 1;
                    pace::reached(drawn, tree.pieces.len());
                    step!(t, Polygon: "  draw the node's polygons", node, splitter = value(piece), drawn,
                        eye_in_front = eye_side(node) >= 0.0
                        => if in_sight[piece.polygon as usize].is_none() { "{splitter} is out of view or culled, so it draws nothing." }
                           else { "All that {splitter} could hide has been drawn, so now it is drawn." });
                }
                if !matches!(stack.last(), Some(Task::Visit(NONE))) {
                    step!(t, "  visit(the near child)" => "Go down to the eye's side of {splitter}.");
                }
            }
        }
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "visibility/bsp.rs", source: include_str!("bsp.rs") };
