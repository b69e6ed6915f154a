//! How does a flat picture fit a curved model? The proxy shape around it, and the mesh as it lies in the texture.

use super::textured::{self, CANVAS, CHAPTER, PAPER, TOP, Window, defaults, seen, segments};
use super::{Explanation, Lesson, Notes, Situation, Steps, Table, dial, notes, stage};
use crate::geometry::{Mesh, Vertex, View};
use crate::image::{Color, Image, Rect, Rgba};
use crate::render::{Drawing, Fast, Job, Subject};
use crate::scene::Scene;
use crate::shade::buffers::{distortion_color, stretch};
use crate::shade::{Shading, Shown, tangents};
use crate::state::{Group, Schema, Settings};
use crate::texture::Mapping;
use crate::texture::proxy::{Proxy, upright};
use crate::trace::{Mark, Pen, Shape, Tone, Value, Watch, pace};
use glam::{Vec2, Vec3, Vec3Swizzles};
use std::collections::HashMap;
use std::rc::Rc;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "mapping",
        groups: Group::THREE_D,
        defaults: defaults!(
            "model" = "pear",
            "mapping" = "cylindrical",
            "eye" = "1.3,1.4,3.4",
            "fov" = "38",
            "ks" = "0.1",
            "ka" = "0.5",
            "kd" = "0.55"
        ),
    },
    title: "Mapping",
    chapter: CHAPTER,
    keywords: "uv unwrap parameterization planar cylindrical spherical box cube two-part proxy seam pole distortion \
               atlas chart packing unfold net",
    question: "How does a flat picture fit a curved model?",
    hint: "Drag to turn the model. Point at it to find that triangle in the texture. Red lines are seams.",
    notes: notes!("mapping"),
    switches: &["mapping", "seam-cure", "model", "buffer", "renderer"],
    versus: ("mapping", ["cylindrical", "atlas"]),
    steps: Steps::Pixel(Vec2::new(0.62, 0.4), |s| Subject::Mapping(stage::mapper(s))),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

/// With more triangles than these, their edges would hide the texture, and their seams would take too long.
const MOST_OUTLINED: usize = 2000;
const MOST_SEAMED: usize = 20_000;

/// What is the same for every pixel and step.
struct Layout {
    window: Window,
    image: Rc<Image>,
    marks: Vec<Mark>,
    table: Table,
}

fn uvs(mesh: &Mesh, triangle: usize) -> [Vec2; 3] {
    mesh.corners(triangle).map(|vertex| vertex.uv)
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, (mut out, followed)) = (now.settings, &now.timeline.job, textured::begin(now));
    let (Scene { mesh, view, .. }, mapper) = (&job.scene, stage::mapper(s));
    let Layout { window, image, marks, table } = job.remember(|| layout(s, job));
    out.marks.extend(marks.iter().cloned());
    out.tables.push(table.clone());

    // While charts grow, only the faces that are in one are shown.
    let (mut faces, mut chart_begins, mut image): (Vec<usize>, _, _) = (Vec::new(), 0, image.clone());
    if mapper.cuts_charts() && s.step.is_some() {
        now.review(
            |line| line.contains("keep it") || line.contains("start a chart"),
            |_, step| match step.number("kept") {
                Some(face) => faces.push(face as usize),
                None => chart_begins = faces.len(),
            },
        );
        image = flattened(s, job, window, &faces);
        let shown = faces[chart_begins..].iter().filter(|&&face| faces_eye(mesh, view, face)).take(MOST_OUTLINED);
        out.marks.extend(
            shown.flat_map(|&face| [Pen::Wash, Pen::Thin].map(|pen| outline(mesh, view, face).mark(Tone::Good, pen))),
        );
    } else {
        faces.extend(0..mesh.triangles.len());
    }
    let edges = |&face: &usize| [0, 1, 2].map(|i| [i, (i + 1) % 3].map(|corner| window.place(uvs(mesh, face)[corner])));
    let wires = faces.iter().filter(|_| mesh.triangles.len() <= MOST_OUTLINED).flat_map(edges);
    let mut marks = vec![
        Shape::Segments(wires.collect()).mark(Tone::Ink, Pen::Faint),
        window.outline(Vec2::ZERO, Vec2::ONE).mark(Tone::Ink, Pen::Dashed),
    ];

    let stepped = now.moment.and_then(|step| step.number("face").or(step.number("first"))).map(|face| face as usize);
    if let Some(face) = stepped.or(followed.as_ref().map(|it| it.surface.screen.id)) {
        let tone = if now.value("left").is_some() { Tone::Bad } else { Tone::Now };
        out.marks.push(
            outline(mesh, view, face).mark(tone, if faces_eye(mesh, view, face) { Pen::Bold } else { Pen::Dashed }),
        );
        let flat = Shape::Polygon(uvs(mesh, face).map(|uv| window.place(uv)).into());
        marks.extend((tone == Tone::Now).then(|| flat.mark(tone, Pen::Bold)));
    }
    if let Some(it) = &followed {
        let (face, corner) = (it.surface.screen.id, now.moment.and_then(|step| step.number("corner")));
        let vertex = corner.map(|corner| mesh.corners(face)[corner as usize]);
        let (from, uv) = vertex.map_or((it.shaded.position, it.shaded.footprint.uv), |it| (it.position, it.uv));
        let ray = onto(&Proxy::around(mesh, mapper), from, mesh.face(face).1)
            .and_then(|to| seen(view, from).zip(seen(view, to)));
        out.marks.extend(ray.map(|(from, to)| Shape::Arrow(from, to).mark(Tone::Now, Pen::Bold)));
        marks.extend(stepped.is_none().then(|| Shape::Dot(window.place(uv)).mark(Tone::Now, Pen::Bold)));
        out.summary = match (stretch(it.surface.tangents()), it.pixel.watch(), uv.watch()) {
            (ratio @ ..100.0, pixel, uv) => {
                format!("Pixel {pixel} is at (u, v) = {uv}. A texel is {ratio:.2} times as long as it is wide there.")
            }
            (_, pixel, uv) => format!("Pixel {pixel} is at (u, v) = {uv}. Any texture is smeared into streaks there."),
        };
    }
    let title =
        if s.buffer == Shown::Distortion { "Stretch: 1 white, 2 orange, 4 red" } else { "The mesh in the texture" };
    out.twin = Some(textured::twin_of(title, image, marks, Vec::new()));
    out
}

fn faces_eye(mesh: &Mesh, view: &View, face: usize) -> bool {
    mesh.plane(mesh.polygon_of(face)).dot(view.viewpoint) > 0.0
}

fn outline(mesh: &Mesh, view: &View, face: usize) -> Shape {
    Shape::Polygon(mesh.positions(face).into_iter().filter_map(|corner| seen(view, corner)).collect())
}

fn layout(s: &Settings, job: &Job) -> Layout {
    let Scene { mesh, view, .. } = &job.scene;
    let bounds = |[low, high]: [Vec2; 2], vertex: &Vertex| [low.min(vertex.uv), high.max(vertex.uv)];
    let shown = mesh.vertices.iter().fold([Vec2::ZERO, Vec2::ONE], bounds);
    let window = Window::fitted([Vec2::new(8.0, TOP + 4.0), CANVAS - 8.0], shown, Vec2::ONE);
    let marks = vec![
        segments(view, cage(&Proxy::around(mesh, stage::mapper(s)))).mark(Tone::Corner(2), Pen::Thin),
        segments(view, seams(mesh, view)).mark(Tone::Bad, Pen::Bold),
    ];
    Layout {
        image: flattened(s, job, &window, &Vec::from_iter(0..mesh.triangles.len())),
        window,
        marks,
        table: measures(mesh),
    }
}

/// These faces drawn where their (u, v) are, over a pale copy of the texture.
fn flattened(s: &Settings, job: &Job, window: &Window, faces: &[usize]) -> Rc<Image> {
    const UNCOVERED: Rgba = Rgba::hex(0xfe01fd);
    let (mesh, is_map, size) = (&job.scene.mesh, s.buffer == Shown::Distortion, CANVAS.as_ivec2());
    let texture = job.scene.texture.clone().filter(|_| !is_map);
    let mut flat = Mesh::default();
    for (&face, first) in pace::ticking(faces.iter()).zip((0..).step_by(3)) {
        let plain = if texture.is_some() { Color::ONE } else { Color::splat(0.85) };
        let color =
            if is_map { distortion_color(stretch(tangents(mesh.positions(face), uvs(mesh, face)))) } else { plain };
        flat.vertices.extend(
            uvs(mesh, face).map(|uv| Vertex { color, ..Vertex::new(window.place(uv).extend(0.0), Vec3::Z, uv) }),
        );
        flat.triangles.push([first, first + 1, first + 2]);
    }
    let plain =
        Settings { shading: Shading::Unlit, size, wrap: s.wrap, background: UNCOVERED, ..super::start().settings() };
    let scene =
        Scene { mesh: flat.into(), texture: texture.clone(), view: View::of_pixels(size), ..stage::empty(&plain) };
    let (drawn, _) = Fast::default().draw(&Job::new(scene, stage::options(&plain, Drawing::Surfaces)));
    let (look, mut image) = (texture.as_ref().map(|texture| window.look(texture, s.wrap)), Image::clone(&drawn));
    for pixel in Rect::of_size(size).pixels().filter(|&pixel| drawn[pixel] == UNCOVERED) {
        let behind = look.as_ref().map_or(Color::splat(0.2), |look| look(pixel.as_vec2() + 0.5));
        image[pixel] = Rgba::from_color(behind.lerp(PAPER, 0.86));
    }
    Rc::new(image)
}

/// The edges in sight whose two sides are far apart in the texture.
fn seams(mesh: &Mesh, view: &View) -> Vec<[Vec3; 2]> {
    if mesh.triangles.len() > MOST_SEAMED {
        return Vec::new();
    }
    let (places, mut sides, mut seams) = (mesh.places(), HashMap::new(), Vec::new());
    for face in (0..mesh.triangles.len()).filter(|&face| faces_eye(mesh, view, face)) {
        for [a, b] in [0, 1, 2].map(|i| [i, (i + 1) % 3].map(|corner| mesh.triangles[face][corner] as usize)) {
            let (from, to) = (mesh.vertices[a], mesh.vertices[b]);
            let is_torn = |&[p, q]: &[Vec2; 2]| p.distance(to.uv).min(q.distance(from.uv)) > 1e-4;
            seams.extend(
                sides.get(&[places[b], places[a]]).is_some_and(is_torn).then_some([from.position, to.position]),
            );
            sides.insert([places[a], places[b]], [from.uv, to.uv]);
        }
    }
    seams
}

/// Of the round proxies, and half the side of the flat ones: a little more than the model's.
fn radius(proxy: &Proxy) -> f32 {
    let extent = proxy.extent.as_vec3();
    if proxy.mapper.mapping == Mapping::Cylindrical {
        0.68 * extent.xz().max_element()
    } else {
        0.56 * extent.max_element()
    }
}

/// The proxy shape, as lines.
fn cage(proxy: &Proxy) -> Vec<[Vec3; 2]> {
    let (centre, radius, top) = (proxy.centre.as_vec3(), radius(proxy), Vec3::Y * proxy.extent.y as f32 / 2.0);
    let ring =
        |at: Vec3, a: Vec3, b: Vec3| dial::circle().map(|p| at + (a * p.x + b * p.y) * radius).collect::<Vec<_>>();
    let square = |[right, up]: [glam::DVec3; 2]| {
        let corners = [right + up, up - right, -right - up, right - up];
        corners.map(|corner| (corner + right.cross(up)).as_vec3() * radius).to_vec()
    };
    let spokes = || dial::circle().step_by(6).map(|p| Vec3::new(p.x, 0.0, p.y));
    let loops: Vec<Vec<Vec3>> = match proxy.mapper.mapping {
        Mapping::Planar => vec![square(proxy.side(glam::DVec3::Z))],
        Mapping::Box => {
            glam::DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).map(|n| square(upright(n))).collect()
        }
        Mapping::Cylindrical => {
            let uprights = spokes().map(|out| vec![out * radius - top, out * radius + top]);
            [top, -top].map(|at| ring(at, Vec3::X, Vec3::Z)).into_iter().chain(uprights).collect()
        }
        Mapping::Spherical => spokes()
            .take(4)
            .map(|out| (out, Vec3::Y))
            .chain([(Vec3::X, Vec3::Z)])
            .map(|(a, b)| ring(Vec3::ZERO, a, b))
            .collect(),
        _ => Vec::new(),
    };
    loops.iter().flat_map(|it| (0..it.len()).map(|i| [centre + it[i], centre + it[(i + 1) % it.len()]])).collect()
}

/// Where a point of a face with this normal meets the proxy.
fn onto(proxy: &Proxy, point: Vec3, normal: Vec3) -> Option<Vec3> {
    let (p, [right, up]) = (point - proxy.centre.as_vec3(), proxy.side(normal.as_dvec3()));
    let outward = match proxy.mapper.mapping {
        Mapping::Planar | Mapping::Box => right.cross(up).as_vec3(),
        Mapping::Cylindrical => p.with_y(0.0).try_normalize()?,
        Mapping::Spherical => p.try_normalize()?,
        _ => return None,
    };
    Some(point + outward * (radius(proxy) - p.dot(outward)))
}

fn measures(mesh: &Mesh) -> Table {
    let (mut shares, mut in_texture) = ([0.0; 3], 0.0);
    for face in pace::ticking(0..mesh.triangles.len()) {
        let ([a, b, c], [p, q, r]) = (mesh.positions(face).map(|it| it.as_dvec3()), uvs(mesh, face));
        let ratio = stretch(tangents(mesh.positions(face), [p, q, r]));
        shares[usize::from(ratio >= 1.25) + usize::from(ratio >= 2.0)] += (b - a).cross(c - a).length();
        in_texture += f64::from((q - p).perp_dot(r - p).abs()) / 2.0;
    }
    let all = shares.iter().sum::<f64>().max(1e-300);
    let names = ["stretched under 1.25", "stretched 1.25 to 2", "stretched over 2", "its area in the texture"];
    let row =
        |(name, share): (&str, f64)| (Tone::Ink, vec![name.watch(), Value::Text(format!("{:.0}%", 100.0 * share))]);
    let rows =
        names.into_iter().zip(shares.map(|share| share / all).into_iter().chain([in_texture])).map(row).collect();
    Table { title: "Of the surface".into(), columns: &[], rows }
}
