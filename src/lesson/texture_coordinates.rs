//! Where in the texture is this pixel? One flat shape, on the screen and in the texture, side by side.

use super::textured::{self, CANVAS, CHAPTER, TOP, Window, defaults, latest};
use super::{Explanation, Handle, Lesson, Notes, Situation, Steps, effects, notes, stage};
use crate::geometry::{Mesh, Vertex, View};
use crate::image::Color;
use crate::import::Library;
use crate::raster::Point;
use crate::render::Subject;
use crate::scene::Scene;
use crate::scene::effects::Effects;
use crate::state::{Group, Schema, Settings};
use crate::texture::patch::{self, Outline, Patch};
use crate::texture::quad;
use crate::trace::{Mark, Moment, Pen, Shape, Tone, Watch, before_rounding};
use glam::{Vec2, Vec3};
use std::rc::Rc;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "texture-coordinates",
        groups: &[Group::Patch, Group::Texture],
        defaults: defaults!("texture" = "grid", "shading" = "unlit", "background" = "ffffff"),
    },
    title: "Texture coordinates",
    chapter: CHAPTER,
    keywords: "uv barycentric inverse bilinear quad wrap repeat clamp mirror texture space texel",
    question: "Where in the texture is this pixel?",
    hint: "Drag a corner in either picture. Point at a pixel to find it in the texture.",
    notes: notes!("texture-coordinates"),
    switches: &["shape", "wrap", "renderer"],
    versus: ("shape", ["quad", "halves"]),
    steps: Steps::Pixel(Vec2::new(0.66, 0.5), |s| {
        Subject::Shading(vec![if s.shape == Outline::Quad { &quad::LISTING } else { &patch::LISTING }])
    }),
    scene,
    explain,
    svg: None,
    drag,
};

const CORNERS: [[(&str, &str); 4]; 2] = [
    [("p0", "P₀"), ("p1", "P₁"), ("p2", "P₂"), ("p3", "P₃")],
    [("t0", "T₀"), ("t1", "T₁"), ("t2", "T₂"), ("t3", "T₃")],
];

fn window() -> Window {
    Window::fitted([Vec2::Y * TOP, CANVAS], [Vec2::splat(-0.4), Vec2::splat(1.4)], Vec2::ONE)
}

fn patch(s: &Settings) -> Patch {
    let corners = [s.p0, s.p1, s.p2, s.p3].map(|corner| Point::snap(corner.clamp_length_max(1e6)).pixels());
    Patch { outline: s.shape, corners, uvs: [s.t0, s.t1, s.t2, s.t3] }
}

fn scene(s: &Settings, library: &mut Library) -> Scene {
    let patch = patch(s);
    let vertex = |i: usize| Vertex::new(patch.corners[i].extend(0.0), Vec3::Z, patch.uvs[i]);
    Scene {
        mesh: Rc::new(Mesh::from_corners(patch.triangles().into_iter().map(|three| three.map(vertex)))),
        texture: effects::texture(s, library),
        effects: Effects { patch: Some(patch), ..Effects::NONE },
        view: View::of_pixels(s.size),
        ..stage::empty(s)
    }
}

fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    let uv = (window().unplace(to) * 40.0).round() / 40.0;
    match key {
        "pixel" => textured::drag(s, key, to),
        _ if key.starts_with('t') => format!("{},{}", uv.x, uv.y),
        _ => format!("{},{}", to.x.round(), to.y.round()),
    }
}

fn explain(now: &Situation) -> Explanation {
    let (s, (mut out, followed), steps) = (now.settings, textured::begin(now), textured::steps(now));
    let (patch, window) = (patch(s), window());
    let three = patch.triangles()[followed.as_ref().map_or(0, |it| it.surface.screen.id)];
    let (marks, handles) = draw(&patch, patch.corners, CORNERS[0], three, &steps);
    out.marks.extend(marks);
    out.handles.extend(handles);

    let (mut marks, handles) = draw(&patch, patch.uvs.map(|uv| window.place(uv)), CORNERS[1], three, &steps);
    marks.insert(0, window.outline(Vec2::ZERO, Vec2::ONE).mark(Tone::Ink, Pen::Dashed));
    marks.extend(latest(&steps, "uv").map(|uv| Shape::Dot(window.place(uv.into())).mark(Tone::Now, Pen::Bold)));
    let texture = now.timeline.job.scene.texture.as_ref().map(|texture| window.look(texture, s.wrap));
    let paint = |at: Vec2| {
        let is_inside = (window.unplace(at) - 0.5).abs().max_element() <= 0.5;
        texture.as_ref().map_or(Color::ONE, |look| look(at)).lerp(Color::ONE, if is_inside { 0.1 } else { 0.6 })
    };
    out.twin = Some(textured::twin("Texture space", paint, marks, handles));

    if let Some(it) = followed {
        let (pixel, uv, centre) = (it.pixel.watch(), it.shaded.footprint.uv, it.pixel.as_vec2() + 0.5);
        let is_solved = s.shape != Outline::Quad || quad::reaches(&patch.corners, patch.parameters(centre), centre);
        out.summary = match ((uv - 0.5).abs().max_element() > 0.5, before_rounding(uv.to_array())) {
            _ if !is_solved => format!("The quad's sides cross, and no blend of its corners reaches pixel {pixel}."),
            (true, uv) => format!("Pixel {pixel} is at (u, v) = {uv}. That is outside the image, so the wrap decides."),
            (false, uv) => format!("Pixel {pixel} is at (u, v) = {uv}: the same blend of the corners in both spaces."),
        };
    }
    out
}

/// The shape in one of the two spaces, and the way to the pixel as far as the steps have found it.
fn draw(
    patch: &Patch,
    at: [Vec2; 4],
    names: [(&'static str, &str); 4],
    three: [usize; 3],
    steps: &[Moment],
) -> (Vec<Mark>, Vec<Handle>) {
    let corners = &at[..if patch.outline == Outline::Triangle { 3 } else { 4 }];
    let (mut marks, mut handles) = (vec![Shape::Polygon(corners.into()).mark(Tone::Ink, Pen::Bold)], Vec::new());
    let [first, second, third] = three.map(|i| at[i]);
    let number = |name: &str| -> Option<f32> { latest(steps, name).map(|[x]| x) };
    if patch.outline == Outline::Halves {
        marks.push(Shape::Polygon(vec![first, second, third]).mark(Tone::Ink, Pen::Dashed));
    }
    if let Some(beta_1) = number("beta_1") {
        let turn = first + (second - first) * beta_1;
        let leg = |from: Vec2, to: Vec2, name: &str, tone| {
            let side = (to - from).perp().normalize_or_zero() * 0.8;
            [Shape::Arrow(from, to), Shape::label(from.midpoint(to), side, name)].map(|it| it.mark(tone, Pen::Bold))
        };
        marks.extend(leg(first, turn, "β₁", Tone::Corner(1)));
        marks.extend(
            number("beta_2").iter().flat_map(|&it| leg(turn, turn + (third - first) * it, "β₂", Tone::Corner(2))),
        );
    }
    for (name, tone, ends) in [("t", 1, [Vec2::ZERO, Vec2::X]), ("s", 2, [Vec2::ZERO, Vec2::Y])] {
        let Some(value) = number(name) else { continue };
        let [from, to] = ends.map(|end| quad::blend(&at, end + (1.0 - ends[1]) * value));
        marks.push(Shape::Path(vec![from, to]).mark(Tone::Corner(tone), Pen::Bold));
        marks.push(Shape::label(from, (from - to).normalize_or_zero() * 0.7, name).mark(Tone::Corner(tone), Pen::Bold));
    }
    let middle = corners.iter().sum::<Vec2>() / corners.len() as f32;
    for (i, (&at, (key, name))) in corners.iter().zip(names).enumerate() {
        let tone = if i < 3 { Tone::Corner(i) } else { Tone::Series(3) };
        marks.push(Shape::label(at, (at - middle).normalize_or(Vec2::X), name).mark(tone, Pen::Bold));
        handles.push(Handle { key, at, tone });
    }
    (marks, handles)
}
