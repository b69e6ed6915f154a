//! A scene graph: each node is placed in its parent's space, so whatever moves a node moves all that is on it.

use crate::geometry::Mesh;
use crate::geometry::transform::Placement;
use crate::trace::{Flow, Listing, Tracer, Value, Watch, Work, step};
use glam::DMat4;

pub struct Node {
    pub name: &'static str,
    /// From its own space to its parent's.
    pub local: Placement,
    /// In its own space.
    pub shape: Mesh,
    pub children: Vec<Node>,
}

/// A node, as the traversal finds it.
pub struct Visit<'a> {
    pub node: &'a Node,
    pub world: DMat4,
    /// Its parent's index among the visits.
    pub parent: Option<usize>,
}

impl Node {
    /// Depth first. `stack` has the indices in `visits` of this node's ancestors.
    pub fn traverse<'a>(&'a self, stack: &mut Vec<usize>, visits: &mut Vec<Visit<'a>>, t: &mut impl Tracer) -> Flow {
        let (node, parent, local) = (self.name, stack.last().copied(), self.local.matrix());
        step!(t, "visit(node):", node, drawn = visits.len(), local
            => if parent.is_some() { "Next is the {node}. Its matrix places it in its parent." }
               else { "The {node} is the root. It has no parent, so its matrix places it in the world." });

        let world = parent.map_or(DMat4::IDENTITY, |parent| visits[parent].world) * local;
        stack.push(visits.len());
        visits.push(Visit { node: self, world, parent });
        let names = |stack: &[usize], visits: &[Visit]| Value::list(stack.iter().map(|&i| visits[i].node.name.watch()));
        step!(t, "  push world = top of the stack · local", stack = names(stack, visits), world,
            origin = world.w_axis.truncate() => "In the world, the origin of the {node} is at {origin}.");
        step!(t, "  draw its shape with world", drawn = visits.len() => "The {node} is drawn with that matrix.");

        for child in &self.children {
            step!(t, "  for each child: visit(child)", node, child = child.name, drawn = visits.len(),
                stack = names(stack, visits), local, world, origin = world.w_axis.truncate()
                => "The {child} is a child of the {node}.");
            child.traverse(stack, visits, t)?;
        }
        stack.pop();
        step!(t, "  pop", node, drawn = visits.len(), stack = names(stack, visits), local, world,
            origin = world.w_axis.truncate() => "All that is on the {node} is drawn, and its matrix leaves the stack.");
        Flow::Continue(())
    }

    pub fn visits(&self) -> Vec<Visit<'_>> {
        let mut visits = Vec::new();
        let _ = self.traverse(&mut Vec::new(), &mut visits, &mut Work::default());
        visits
    }
}

/// The shapes of these nodes, in the world.
pub fn mesh(visits: &[Visit]) -> Mesh {
    visits.iter().map(|visit| visit.node.shape.clone().transformed(visit.world)).collect()
}

pub static LISTING: Listing = Listing { path: "scene/graph.rs", source: include_str!("graph.rs") };
