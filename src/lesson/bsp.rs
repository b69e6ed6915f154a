//! Can one order serve every view? The BSP tree, and its planes and the eye in a plan of the scene.

use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, lettered, notes, stage};
use crate::geometry::Mesh;
use crate::geometry::partition::{NONE, Piece, Tree};
use crate::geometry::polygon::{Plane, centre, front_part};
use crate::state::{Group, Schema, Settings};
use crate::trace::{Mark, Moment, Pen, Shape, Tone, Value};
use crate::visibility::Hsr;
use glam::{DVec3, Vec2, Vec3Swizzles};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "bsp",
        groups: Group::THREE_D,
        defaults: lettered::defaults![
            "model" = "room",
            "hsr" = "bsp",
            "splitter" = "first",
            "bsp-steps" = "all",
            "eye" = "0.5,1.9,3.1",
            "target" = "0,-0.08,0",
            "fov" = "31",
            "size" = "480x270"
        ],
    },
    title: "BSP trees",
    chapter: lettered::CHAPTER,
    keywords: "bsp binary space partitioning fuchs doom tree traversal splitter",
    question: "Can one tree order every view?",
    hint: "Drag the picture to move the eye: the order changes, and the tree does not. Any letter can be dragged too.",
    notes: notes!("bsp"),
    switches: &["splitter", "bsp-steps", "model", "renderer"],
    versus: ("splitter", ["first", "fewest-splits"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    drag: lettered::drag,
    svg: None,
};

/// Of a tree with more pieces, only the nodes above this depth are drawn.
const MOST_PIECES: usize = 31;
const LEVELS_OF_A_LARGE_TREE: usize = 4;

/// A node that is shown.
struct Shown {
    node: usize,
    parent: Option<usize>,
    /// The planes above it, each with the node's part of space in front.
    cell: Vec<Plane>,
    /// Its place in the order of drawing, from 1, once it has been drawn.
    turn: Option<usize>,
}

struct Diagram<'a> {
    mesh: &'a Mesh,
    tree: &'a Tree,
    /// From left to right, with the front of each plane on the left.
    nodes: Vec<Shown>,
    current: Option<usize>,
    /// The pieces that the building has in hand.
    waiting: Vec<Piece>,
}

fn explain(now: &Situation) -> Explanation {
    let (job, mut out) = (&now.timeline.job, lettered::explain(now));
    if now.settings.hsr != Hsr::Bsp {
        return out;
    }
    let (mesh, tree, mut order) = (&*job.scene.mesh, job.tree(), Vec::new());
    let is_small = tree.pieces.len() <= MOST_PIECES;
    if is_small {
        now.review(
            |text| text.starts_with("draw"),
            |_, step| order.extend(number(Some(&step), "node").zip(step.value("splitter").cloned())),
        );
    }
    let built = match (number(now.moment, "built"), now.settings.step) {
        (Some(built), _) => built.min(tree.nodes.len()),
        (None, Some(0)) if now.timeline.program.listings().count() > 1 => 0,
        _ => tree.nodes.len(),
    };
    let mut diagram =
        Diagram { mesh, tree, nodes: Vec::new(), current: number(now.moment, "node"), waiting: Vec::new() };
    let levels = if is_small { MOST_PIECES } else { LEVELS_OF_A_LARGE_TREE };
    diagram.list(Shown { node: 0, parent: None, cell: Vec::new(), turn: None }, built, levels);
    for shown in &mut diagram.nodes {
        shown.turn = order.iter().position(|(node, _)| *node == shown.node).map(|turn| turn + 1);
    }
    if let Some(Value::Polygon { name, .. }) = now.value("polygon").filter(|_| is_small) {
        let mut pieces = (0..mesh.polygon_count()).map(Piece::whole).chain(tree.cuts.pieces());
        diagram.waiting.extend(pieces.find(|&piece| tree.cuts.name(mesh, piece) == *name));
    }

    let cut = order.iter().map(|(_, piece)| piece).filter(|piece| piece.to_string().ends_with(['₁', '₂']));
    out.marks.extend(
        cut.filter_map(|piece| Some(lettered::outline(piece, Pen::Dashed)?.shape.mark(Tone::Ink, Pen::Dashed))),
    );
    (out.side_figure, out.figure_below) = (Some(diagram.plan(now.settings)), Some(diagram.branches(is_small)));
    let size = format!("Nodes: {}. Splits: {}.", tree.nodes.len(), tree.cuts.count());
    out.summary = match is_small {
        true => format!("{size} From here the order is {}.", Value::list(order.into_iter().map(|(_, piece)| piece))),
        false => size,
    };
    out
}

fn number(moment: Option<&Moment>, name: &str) -> Option<usize> {
    if let Some(&Value::Integer(n)) = moment?.value(name) { Some(n as usize) } else { None }
}

impl Diagram<'_> {
    fn plane(&self, node: usize) -> Plane {
        self.mesh.plane(self.tree.nodes[node].splitter as usize)
    }

    fn list(&mut self, shown: Shown, built: usize, levels: usize) {
        if shown.node >= built || shown.cell.len() >= levels {
            return;
        }
        let (node, plane) = (shown.node, self.plane(shown.node));
        let [front, back] = [(0, plane), (1, -plane)].map(|(half, plane)| {
            let (child, cell) = (self.tree.nodes[node].children[half], [&shown.cell[..], &[plane]].concat());
            (child != NONE).then_some(Shown { node: child as usize, parent: Some(node), cell, turn: None })
        });
        front.into_iter().for_each(|front| self.list(front, built, levels));
        self.nodes.push(shown);
        back.into_iter().for_each(|back| self.list(back, built, levels));
    }

    fn name(&self, node: usize) -> (String, Tone) {
        let (piece, has_more) = (self.tree.namesake(node), self.tree.pieces_of(node).len() > 1);
        (self.tree.cuts.name(self.mesh, piece) + if has_more { "+" } else { "" }, Tone::Polygon(piece.polygon as usize))
    }

    fn branches(&self, is_whole: bool) -> Figure {
        const SIZE: Vec2 = Vec2::new(436.0, 196.0);
        let deepest = self.nodes.iter().map(|shown| shown.cell.len()).max().unwrap_or(0).max(3);
        let place = |node: usize| {
            let i = self.nodes.iter().position(|shown| shown.node == node).unwrap_or(0);
            let (across, down) =
                ((i as f32 + 0.5) / self.nodes.len() as f32, self.nodes[i].cell.len() as f32 / deepest as f32);
            Vec2::new(10.0, 20.0) + (SIZE - Vec2::new(30.0, 40.0)) * Vec2::new(across, down)
        };
        let lines = self.nodes.iter().filter_map(|shown| Some([place(shown.parent?), place(shown.node)]));
        let mut marks = vec![Shape::Segments(lines.collect()).mark(Tone::Muted, Pen::Thin)];
        for &Shown { node, turn, .. } in &self.nodes {
            let ((name, tone), at) = (self.name(node), place(node));
            marks.extend((self.current == Some(node)).then(|| ring(at, 19.0).mark(Tone::Now, Pen::Bold)));
            marks.push(Shape::label(at, Vec2::ZERO, name).mark(tone, Pen::Solid));
            marks.extend(turn.map(|turn| {
                Shape::label(at + Vec2::new(25.0, -9.0), Vec2::ZERO, turn.to_string()).mark(Tone::Ink, Pen::Thin)
            }));
        }
        let title = if is_whole {
            "The tree: front on the left. Numbers are the order of drawing"
        } else {
            "The top of the tree"
        };
        Figure { title: title.into(), size: SIZE, marks }
    }

    /// From above. A plane is drawn where it crosses the target's height, within its node's part of space.
    fn plan(&self, s: &Settings) -> Figure {
        const SIZE: Vec2 = Vec2::new(340.0, 440.0);
        let ((min, max), height) = (self.mesh.bounds(), f64::from(s.target.y));
        let (middle, scale) = (min.midpoint(max).xz(), 0.62 * SIZE.x / (max - min).xz().max_element().max(1e-6));
        let place = |p: DVec3| (p.as_vec3().xz() - middle) * scale + SIZE / 2.0;
        let floor = [Vec2::ZERO, SIZE.with_y(0.0), SIZE, SIZE.with_x(0.0)]
            .map(|at| ((at - SIZE / 2.0) / scale + middle).as_dvec2());
        let floor: Vec<DVec3> = floor.iter().map(|at| DVec3::new(at.x, height, at.y)).collect();
        let wall = |piece: Piece| self.tree.cuts.outline(self.mesh, piece);
        let mut marks: Vec<Mark> = Vec::new();

        for polygon in (0..self.mesh.polygon_count()).filter(|_| self.tree.pieces.len() <= MOST_PIECES) {
            let outline = Shape::Polygon(self.mesh.outline(polygon).map(place).collect());
            marks.push(outline.mark(Tone::Polygon(polygon), Pen::Thin));
        }
        for shown in &self.nodes {
            let (plane, (name, tone)) = (self.plane(shown.node), self.name(shown.node));
            let cell = shown.cell.iter().fold(floor.clone(), |cell, &plane| front_part(&cell, 0.0, plane));
            let front = front_part(&cell, 0.0, plane);
            let on_plane = front.iter().filter(|p| plane.dot(p.extend(1.0)).abs() < 1e-6 / f64::from(scale));
            marks.insert(0, Shape::Path(on_plane.copied().map(place).collect()).mark(tone, Pen::Dashed));
            if self.current == Some(shown.node) {
                let halves = [(front, Tone::Good), (front_part(&cell, 0.0, -plane), Tone::Bad)];
                marks.splice(
                    0..0,
                    halves.map(|(half, tone)| {
                        Shape::Polygon(half.into_iter().map(place).collect()).mark(tone, Pen::Wash)
                    }),
                );
            }
            for &piece in self.tree.pieces_of(shown.node).iter().take(4) {
                marks.push(
                    Shape::Polygon(wall(piece).into_iter().map(place).collect())
                        .mark(Tone::Polygon(piece.polygon as usize), Pen::Bold),
                );
            }
            let (at, normal) =
                (place(centre(&wall(self.tree.pieces_of(shown.node)[0]))), plane.truncate().as_vec3().xz());
            marks.push(Shape::Arrow(at, at + normal * 20.0).mark(tone, Pen::Thin));
            marks.push(Shape::label(at, -normal.normalize_or(Vec2::Y) * 0.65, name).mark(tone, Pen::Bold));
        }
        marks.extend(
            self.waiting
                .iter()
                .map(|&piece| Shape::Polygon(wall(piece).into_iter().map(place).collect()).mark(Tone::Now, Pen::Bold)),
        );

        // An eye that is off the plan is drawn at its border.
        let (eye, ahead) = (place(s.eye.as_dvec3()) - SIZE / 2.0, (s.target - s.eye).xz().normalize_or(Vec2::NEG_Y));
        let beyond = (eye.abs() / (SIZE / 2.0 - 20.0)).max_element().max(1.0);
        let eye = eye / beyond + SIZE / 2.0;
        marks.extend(
            [Shape::Arrow(eye, eye + ahead * 38.0), Shape::Dot(eye)].map(|shape| shape.mark(Tone::Ink, Pen::Bold)),
        );
        let word = if beyond > 1.0 { "to the eye" } else { "eye" };
        marks.push(
            Shape::label(eye + Vec2::X * if eye.x > SIZE.x / 2.0 { -46.0 } else { 46.0 }, Vec2::ZERO, word)
                .mark(Tone::Ink, Pen::Thin),
        );
        Figure { title: "From above. Arrows point to the front".into(), size: SIZE, marks }
    }
}

fn ring(centre: Vec2, radius: f32) -> Shape {
    let point = |i: u8| Vec2::from(libm::sincosf(f32::from(i) * std::f32::consts::TAU / 24.0));
    Shape::Polygon((0..24).map(|i| centre + point(i) * radius).collect())
}
