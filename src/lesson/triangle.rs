//! Which pixels does a triangle cover? Two flat triangles that share an edge through pixel centres.

use super::{Explanation, Handle, Lesson, Notes, Situation, Steps, Table, inspected, notes, stage};
use crate::choice::Switch;
use crate::geometry::{Mesh, Vertex, View};
use crate::image::{Buffer, Color, Rgba};
use crate::import::Library;
use crate::raster::{Edges, Method, Point, Rasterizer, Ties, Triangle};
use crate::render::{Blind, Job, Options};
use crate::scene::Scene;
use crate::state::{Group, HalfPlane, Schema, Settings};
use crate::trace::{Counter, Flow, Mark, Pen, Shape, Tone, Value, Watch, Work, counted};
use glam::{IVec2, Vec2, Vec3};
use std::rc::Rc;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "triangle",
        groups: &[Group::Corners, Group::Raster],
        defaults: &[
            ("size", "28x18"),
            ("background", "ffffff"),
            ("tile-size", "4"),
            ("stride", "pixel"),
            ("hsr", "none"),
            ("shading", "unlit"),
        ],
    },
    title: "Triangles",
    chapter: super::sheet::CHAPTER,
    keywords: "rasterization pineda edge function scanline barycentric top-left fill rule tiles half-plane",
    question: "Which pixels does a triangle cover?",
    hint: "Drag a corner. Click any pixel to see how it got its colour.",
    notes: notes!("triangle"),
    switches: &["raster", "renderer", "ties", "half-plane"],
    versus: ("ties", ["top-left", "exclusive"]),
    steps: Steps::Frame,
    scene,
    explain,
    svg: None,
    drag: |_, _, to| format!("{},{}", (to.x * 4.0).round() / 4.0, (to.y * 4.0).round() / 4.0),
};

/// With more pixels than this, each is too small to mark.
const MOST_MARKED: i32 = 128 * 96;

const EDGE_NAMES: [&str; 3] = ["E₀", "E₁", "E₂"];

fn triangles(s: &Settings) -> Vec<[Vec2; 3]> {
    [[s.v0, s.v1, s.v2]].into_iter().chain(s.second.then_some([s.v3, s.v1, s.v2])).collect()
}

/// The second triangle is paler, so that it shows who drew the pixels on the shared edge.
fn scene(s: &Settings, _: &mut Library) -> Scene {
    let colors = [0xe8762c, 0x1fa37f, 0x3b63dd].map(|hex| Rgba::hex(hex).color());
    let uvs = [Vec2::ZERO, Vec2::X, Vec2::Y];
    let corners = triangles(s).into_iter().zip([0.0, 0.65]).map(|(corners, paleness)| {
        [0, 1, 2].map(|i| {
            let position = Point::snap(corners[i].clamp_length_max(1e6)).pixels().extend(0.0);
            Vertex { color: colors[i].lerp(Color::ONE, paleness), ..Vertex::new(position, Vec3::Z, uvs[i]) }
        })
    });
    Scene { mesh: Rc::new(Mesh::from_corners(corners)), view: View::of_pixels(s.size), ..stage::empty(s) }
}

fn explain(now: &Situation) -> Explanation {
    let (s, all) = (now.settings, triangles(now.settings));
    let current = if now.value("triangle") == Some(&Value::Integer(1)) { 1 } else { 0 };
    let corners = all[current];
    let pixel = match now.value("pixel") {
        Some(&Value::Pixel(pixel)) => Some(IVec2::from(pixel)),
        _ if s.step.is_some() => None,
        _ => inspected(s).or(Some((corners.iter().sum::<Vec2>() / 3.0).as_ivec2().clamp(IVec2::ZERO, s.size - 1))),
    };
    let mut out = Explanation::default();
    let small = s.size.element_product() <= MOST_MARKED;
    if small {
        out.marks = visited(now, current);
    }

    // Far outside the frame a triangle is clipped, and the edge functions are those of its pieces.
    let is_whole = corners.iter().all(|corner| corner.abs().max_element() < 4096.0);
    let edges = is_whole.then(|| Edges::new(&Triangle(corners.map(Point::snap)), s.ties)).flatten();
    out.marks.extend(all.iter().map(|corners| Shape::Polygon(corners.to_vec()).mark(Tone::Muted, Pen::Thin)));
    if let Some(edges) = &edges {
        out.marks.extend((0..3).flat_map(|i| edge_marks(s, corners, edges, i, pixel)));
        out.tables.extend(pixel.map(|pixel| edge_table(edges, pixel)));
    }
    let watched = now.moment.iter().flat_map(|moment| &moment.values).filter(|(name, _)| *name != "corners");
    out.marks.extend(watched.flat_map(|(_, value)| value.marks(s.size.x)));
    out.marks.extend(pixel.filter(|_| s.step.is_none()).map(|pixel| Shape::Pixel(pixel).mark(Tone::Ink, Pen::Bold)));

    let middle = all.as_flattened().iter().sum::<Vec2>() / (3 * all.len()) as f32;
    let handles = [("v0", "V₀", s.v0), ("v1", "V₁", s.v1), ("v2", "V₂", s.v2), ("v3", "V₃", s.v3)];
    for (i, (key, label, at)) in handles.into_iter().enumerate().take(2 + all.len()) {
        let tone = Tone::Corner(i % 3);
        out.marks.push(Shape::label(at, (at - middle).normalize_or(Vec2::X), label).mark(tone, Pen::Bold));
        out.handles.push(Handle { key, at, tone });
    }

    if s.step.is_none() {
        let (cracks, doubles) = faults(&now.timeline.job);
        let pixels = |all: &[IVec2]| {
            if small {
                format!("the {}", counted(all.len(), "marked pixel", "marked pixels"))
            } else {
                counted(all.len(), "pixel", "pixels")
            }
        };
        out.summary = match (cracks.len(), doubles.len()) {
            _ if is_whole && edges.is_none() => {
                "V₀, V₁ and V₂ are in a line, so their triangle covers no pixel.".into()
            }
            _ if now.timeline.job.coverage().get(Counter::Fragments) == 0 => {
                "No pixel centre of the frame is covered.".into()
            }
            (0, 0) if s.second => "No cracks and no double hits: each pixel of the two triangles is drawn once.".into(),
            (0, 0) => "A pixel is covered if its centre is inside all three edges.".into(),
            (0, _) => format!("Double hits: both triangles drew {}.", pixels(&doubles)),
            (_, 0) => format!("Cracks: neither triangle drew {} on their shared edge.", pixels(&cracks)),
            (cracks, doubles) => format!("There are both faults. Cracks: {cracks}. Double hits: {doubles}."),
        };
        if small {
            let marked = cracks.into_iter().chain(doubles);
            out.marks.extend(marked.map(|pixel| Shape::area(pixel, pixel).mark(Tone::Bad, Pen::Bold)));
            out.tables.push(work_table(&now.timeline.job));
        }
    }
    out
}

/// The edge opposite corner `i`: its line, its name, its outer side, and how far `pixel` is from it.
fn edge_marks(s: &Settings, corners: [Vec2; 3], edges: &Edges, i: usize, pixel: Option<IVec2>) -> Vec<Mark> {
    let (a, b, tone) = (corners[(i + 1) % 3], corners[(i + 2) % 3], Tone::Corner(i));
    let along = (b - a).normalize_or(Vec2::X);
    let outward = along.perp() * -along.perp().dot(corners[i] - a).signum();
    let mut marks = Vec::new();

    let is_outside = pixel.is_some_and(|pixel| edges.at(pixel)[i] < edges.least[i]);
    let named = [HalfPlane::E0, HalfPlane::E1, HalfPlane::E2][i];
    if [named, HalfPlane::All].contains(&s.half_plane) || (s.half_plane == HalfPlane::Auto && is_outside) {
        let reach = a.length() + s.size.as_vec2().length();
        let (from, to) = (a - along * reach, a + along * reach);
        marks.push(Shape::Polygon(vec![from, to, to + outward * reach, from + outward * reach]).mark(tone, Pen::Wash));
        marks.push(Shape::Path(vec![from, to]).mark(tone, Pen::Dashed));
    }
    marks.push(Shape::Path(vec![a, b]).mark(tone, Pen::Bold));
    marks.push(Shape::label(a.lerp(b, 0.3), outward, EDGE_NAMES[i]).mark(tone, Pen::Bold));
    if let Some(centre) = pixel.map(|pixel| pixel.as_vec2() + 0.5) {
        marks.push(Shape::Path(vec![centre, a + along * along.dot(centre - a)]).mark(tone, Pen::Dashed));
    }
    marks
}

fn edge_table(edges: &Edges, pixel: IVec2) -> Table {
    let e = edges.at(pixel);
    let row = |i: usize| {
        let (value, weight, inside) = (Edges::in_pixels(e)[i], edges.weights(e)[i], e[i] >= edges.least[i]);
        (Tone::Corner(i), vec![EDGE_NAMES[i].watch(), value.watch(), weight.watch(), inside.watch()])
    };
    let title = format!("Edge functions at {}", pixel.watch());
    Table { title, columns: &["edge", "E(p)", "weight", "inside"], rows: (0..3).map(row).collect() }
}

/// The work on one triangle that leaves no colour behind, read from its steps: failed tests, and whole tiles.
fn visited(now: &Situation, triangle: usize) -> Vec<Mark> {
    let (mut marks, mut is_wanted, mut place) = (Vec::new(), false, Shape::Dot(Vec2::ZERO));
    now.timeline.replay(now.settings.step.unwrap_or(u64::MAX), &mut Blind, |step| {
        for (name, value) in (step.details)().values {
            match (name, value) {
                ("triangle", value) => is_wanted = value == triangle.watch(),
                _ if !is_wanted => {}
                ("pixel", Value::Pixel(pixel)) => place = Shape::area(pixel.into(), pixel.into()),
                ("tile", Value::Area { min, max }) => {
                    place = Shape::area(min.into(), max.into());
                    marks.push(place.clone().mark(Tone::Ink, Pen::Thin));
                }
                ("inside", Value::Flag(false)) => marks.push(place.clone().mark(Tone::Muted, Pen::Wash)),
                ("rejected", Value::Flag(true)) => marks.push(place.clone().mark(Tone::Bad, Pen::Wash)),
                ("accepted", Value::Flag(true)) => marks.push(place.clone().mark(Tone::Good, Pen::Bold)),
                _ => {}
            }
        }
    });
    marks
}

/// The pixels on the shared edge that neither triangle drew, and the pixels that both did.
fn faults(job: &Job) -> (Vec<IVec2>, Vec<IVec2>) {
    let drawn_by = |ties: Ties| {
        let mut bits = Buffer::filled(job.scene.view.size, 0u8);
        for screen in job.triangles() {
            let _ =
                Rasterizer { ties, ..job.options.rasterizer }.fill(&screen.triangle, &mut Work::default(), |at, _| {
                    bits[at.pixel] |= 1 << screen.id;
                    Flow::Continue(())
                });
        }
        bits
    };
    let [drawn, touched, owned] = [job.options.rasterizer.ties, Ties::Inclusive, Ties::TopLeft].map(drawn_by);
    let shared = || job.options.rasterizer.frame.pixels().filter(|&pixel| touched[pixel] == 0b11);
    let cracks = shared().filter(|&pixel| drawn[pixel] == 0 && owned[pixel] != 0); // The edge's ends may be nobody's.
    (cracks.collect(), shared().filter(|&pixel| drawn[pixel] == 0b11).collect())
}

/// Each method is run on the same triangles.
fn work_table(job: &Job) -> Table {
    let row = |&method: &Method| {
        let options = Options { rasterizer: Rasterizer { method, ..job.options.rasterizer }, ..job.options };
        let (_, work) = Job::new(job.scene.clone(), options).draw();
        let counts =
            [Counter::PixelsTested, Counter::Fragments, Counter::TileSwitches].map(|counter| work.get(counter));
        let tone = if method == job.options.rasterizer.method { Tone::Now } else { Tone::Ink };
        (tone, [method.choice().label.watch()].into_iter().chain(counts.map(|n| Value::Integer(n as i64))).collect())
    };
    let columns = &["method", "tested", "filled", "tile switches"];
    Table { title: "Work of each method".into(), columns, rows: Method::ALL.iter().map(row).collect() }
}
