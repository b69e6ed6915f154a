//! What moves when one part moves? The tree, its traversal, and a node's local and world matrices.

use super::observer::{self, CHAPTER, NO_PIXEL, Sketch, defaults};
use super::{Explanation, Figure, Formula, Lesson, Notes, Situation, Steps, notes, stage};
use crate::render::Subject;
use crate::scene::graph::{self, Visit};
use crate::scene::workshop::{self, CHEST_HEIGHT, Joint};
use crate::state::{Group, Schema, Settings};
use crate::trace::{Pen, Shape, Tone, Watch};
use glam::{DMat4, DVec2, DVec3, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "scene-graph",
        groups: &Group::observed(Group::Graph),
        defaults: defaults!(
            "model" = "workshop",
            "eye" = "-1.7,1.8,2.7",
            "target" = "0,0.7,0",
            "fov" = "62",
            "near" = "0.4",
            "far" = "5.5",
            "observer" = "1.2,3.9,8.6",
            "observer-target" = "-0.45,0.7,0.4"
        ),
    },
    title: "Scene graphs",
    chapter: CHAPTER,
    keywords: "hierarchy hierarchical modelling tree matrix stack push pop parent child local world robot arm kinematics",
    question: "What moves when one part moves?",
    hint: "In the second picture, drag the chest, the vase or a joint. Step to walk the tree.",
    notes: notes!("scene-graph"),
    switches: &["node", "chest-turn", "swivel", "renderer"],
    versus: ("shoulder", ["-10", "30"]),
    steps: Steps::Pixel(NO_PIXEL, |s| {
        let pose = stage::pose(s);
        Subject::calls(vec![&graph::LISTING], move |_, t| {
            workshop::graph(&pose).traverse(&mut Vec::new(), &mut Vec::new(), t)
        })
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag,
};

/// Each handle's key, its node, and where it is in that node's space.
const HANDLES: [(&str, Joint, DVec3); 5] = [
    ("chest-at", Joint::Chest, DVec3::ZERO),
    ("vase-at", Joint::Vase, DVec3::ZERO),
    ("shoulder", Joint::UpperArm, DVec3::Y),
    ("elbow", Joint::Forearm, DVec3::new(0.0, 0.8, 0.0)),
    ("wrist", Joint::Hand, DVec3::new(0.0, 0.5, 0.0)),
];

/// The pointer's ray is taken into the parent's space, where the node slides on a plane or turns in one.
fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    let (root, view) = (workshop::graph(&stage::pose(s)), observer::view(s));
    let (visits, (_, joint, _)) = (root.visits(), HANDLES.into_iter().find(|it| it.0 == key).unwrap_or(HANDLES[0]));
    let visit = &visits[joint as usize];
    let to_parent = visits[visit.parent.unwrap_or(0)].world.inverse();
    let [from, ahead] = [0.0, 0.5].map(|depth| to_parent.transform_point3(view.unplace(to.as_dvec2().extend(depth))));
    let meeting = |axis: usize, level: f64| from.lerp(ahead, (level - from[axis]) / (ahead[axis] - from[axis]));
    match joint {
        Joint::Chest | Joint::Vase => {
            let (level, reach) = if joint == Joint::Vase {
                (CHEST_HEIGHT, DVec3::new(0.55, 1.0, 0.3))
            } else {
                (0.0, DVec3::splat(3.0))
            };
            let at = meeting(1, level.into()).max(-reach).min(reach);
            // The nearest place on the floor may be outside the picture, where the handle would be lost.
            let seen = view.place(to_parent.inverse().transform_point3(at)).truncate();
            let is_lost =
                joint == Joint::Chest && !seen.clamp(DVec2::ZERO, view.size.as_dvec2()).abs_diff_eq(seen, 0.1);
            if is_lost { format!("{},{}", s.chest_at.x, s.chest_at.y) } else { format!("{:.3},{:.3}", at.x, at.z) }
        }
        _ => {
            let arm = (meeting(2, 0.0) - visit.node.local.matrix().w_axis.truncate()).normalize_or(DVec3::Y);
            format!("{:.1}", libm::atan2(-arm.x, arm.y).to_degrees())
        }
    }
}

fn explain(now: &Situation) -> Explanation {
    let (s, scene, root) = (now.settings, &now.timeline.job.scene, workshop::graph(&stage::pose(now.settings)));
    let visits = root.visits();
    let named = visits.iter().position(|visit| now.value("node") == Some(&visit.node.name.watch()));
    let drawn = s.step.map_or(visits.len(), |_| now.moment.and_then(|it| it.number("drawn")).unwrap_or(0.0) as usize);
    let is_popped = now.moment.is_some_and(|moment| now.timeline.program.lines[moment.line].text == "pop");
    let current = named.map_or(s.node as usize, |i| if is_popped { visits[i].parent.unwrap_or(i) } else { i });
    let Visit { node, world, parent } = visits[current];

    let mut sketch = Sketch::new(s, scene, graph::mesh(&visits[..drawn]).into());
    sketch.surroundings(s, Pen::Faint);
    sketch.axes(world, 0.7, ["x′", "y′", "z′"], Pen::Bold);
    for (key, joint, at) in HANDLES.into_iter().filter(|it| (it.1 as usize) < drawn) {
        sketch.handle(key, visits[joint as usize].world.transform_point3(at).as_vec3(), Tone::Now);
    }
    let (above, its_matrix) = parent.map_or(("nothing", DMat4::IDENTITY), |i| (visits[i].node.name, visits[i].world));
    let formula = Formula::default().term(Tone::Now, format!("{}: world", node.name), world).sign("=");
    let formula = formula.plain(format!("{above}: world"), its_matrix).sign("·");
    let path: Vec<usize> = std::iter::successors(Some(current), |&i| visits[i].parent).collect();
    let names: Vec<&str> = path.iter().rev().map(|&i| visits[i].node.name).collect();
    Explanation {
        formulas: vec![formula.plain(format!("{}: local", node.name), node.local.matrix())],
        figure_below: Some(tree(&visits, &path, drawn)),
        twin: sketch.twin("From outside"),
        context: if s.model == "workshop" {
            ""
        } else {
            "The tree and its steps are the workshop's, and not this model's. "
        }
        .into(),
        summary: match parent {
            Some(_) => {
                format!("The world matrix of the {} is a product of local ones: {}.", node.name, names.join(" · "))
            }
            None => format!("The {} is the root, so its world matrix is its local one.", node.name),
        },
        ..Explanation::default()
    }
}

/// The root is on top, with a column for each of its children. `path` runs from a node up to it.
fn tree(visits: &[Visit], path: &[usize], drawn: usize) -> Figure {
    let (mut places, mut marks, mut columns) = (Vec::<Vec2>::new(), Vec::new(), 0.0);
    for (i, visit) in visits.iter().enumerate() {
        let at = match visit.parent {
            None => Vec2::new(125.0, 11.0),
            Some(0) => {
                columns += 1.0;
                Vec2::new(110.0 * columns - 40.0, 36.0)
            }
            Some(parent) => places[parent] + Vec2::Y * 27.0,
        };
        let tone = if path.contains(&i) {
            Tone::Now
        } else if i < drawn {
            Tone::Ink
        } else {
            Tone::Muted
        };
        let pen = if path[0] == i { Pen::Bold } else { Pen::Thin };
        marks.extend(
            visit
                .parent
                .map(|up| Shape::Path(vec![places[up] + Vec2::Y * 9.0, at - Vec2::Y * 9.0]).mark(tone, Pen::Thin)),
        );
        marks.extend(path.contains(&i).then(|| {
            Shape::Boxes(vec![[at - Vec2::new(48.0, 10.0), at + Vec2::new(48.0, 10.0)]]).mark(tone, Pen::Wash)
        }));
        marks.push(Shape::label(at, Vec2::ZERO, visit.node.name).mark(tone, pen));
        places.push(at);
    }
    Figure { title: String::new(), size: Vec2::new(250.0, 132.0), marks }
}
