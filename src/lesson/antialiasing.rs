//! How much of this pixel is covered? One pixel's samples, and each method's error beside its cost.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::textured::{self, PAPER, TOP, Window};
use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, notes};
use crate::choice::Switch;
use crate::geometry::Mesh;
use crate::geometry::polygon::front_part;
use crate::geometry::triangulate::triangulate;
use crate::image::{Color, Rect, Rgba};
use crate::import::Library;
use crate::render::antialias::{self, Aa};
use crate::render::{Blind, Job, Subject};
use crate::scene::Scene;
use crate::state::{Group, Schema, Settings};
use crate::trace::{Counter, Pen, Shape, Tone, Watch, percent};
use glam::{DVec4, IVec2, Vec2};
use std::rc::Rc;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "antialiasing",
        groups: &[Group::Antialiasing, Group::Points, Group::Colors, Group::Texture],
        defaults: defaults!(
            "size" = "20x18",
            "points" = "2,5/18,2/9,16",
            "colors" = "1d3a8f",
            "aa" = "ssaa4",
            "shading" = "unlit",
            "filter" = "nearest",
            "speed" = "1"
        ),
    },
    title: "Anti-aliasing",
    chapter: CHAPTER,
    keywords: "antialiasing aliasing jaggies supersampling ssaa multisampling msaa coverage samples",
    question: "How much of this pixel is covered?",
    hint: "Point at a pixel on an edge to see its samples. Drag a vertex.",
    notes: notes!("antialiasing"),
    switches: &["aa", "renderer", "points", "snap"],
    versus: ("aa", ["ssaa4", "msaa4"]),
    steps: Steps::Pixel(Vec2::new(0.48, 0.2), |_| {
        Subject::calls(vec![&antialias::LISTING], |timeline, t| {
            let pixel = timeline.pixel().unwrap_or_default();
            antialias::draw(&timeline.job, Rect { min: pixel, max: pixel }, &mut Blind, t)
        })
    }),
    scene,
    explain,
    svg: None,
    drag: |s, key, to| if key == "pixel" { textured::drag(s, key, to) } else { Sheet::new(s).drag(key, to) },
};

/// With more pixels than this, neither are all their samples drawn nor is the chart made.
const MOST_PIXELS: i32 = 64 * 64;

fn scene(s: &Settings, library: &mut Library) -> Scene {
    let mut scene = Sheet::new(s).scene(library);
    let mesh = Rc::make_mut(&mut scene.mesh);
    let outline: Vec<_> = mesh.vertices.iter().map(|vertex| vertex.position).collect();
    mesh.triangles = triangulate(&outline).into_iter().map(|triangle| triangle.map(|i| i as u32)).collect();
    scene
}

/// The part of each triangle that is in a pixel's square.
fn pieces(mesh: &Mesh, pixel: IVec2) -> Vec<Vec<Vec2>> {
    let [x, y] = pixel.as_dvec2().to_array();
    let sides = [[1.0, 0.0, -x], [-1.0, 0.0, x + 1.0], [0.0, 1.0, -y], [0.0, -1.0, y + 1.0]]
        .map(|[a, b, c]| DVec4::new(a, b, 0.0, c));
    let piece =
        |i| sides.iter().fold(mesh.outline(i).collect::<Vec<_>>(), |corners, &side| front_part(&corners, 0.0, side));
    (0..mesh.triangles.len()).map(|i| piece(i).iter().map(|corner| corner.truncate().as_vec2()).collect()).collect()
}

fn exact_coverage(mesh: &Mesh, pixel: IVec2) -> f32 {
    let area = |corners: &Vec<Vec2>| {
        corners.windows(2).map(|it| (it[0] - corners[0]).perp_dot(it[1] - corners[0])).sum::<f32>().abs() / 2.0
    };
    pieces(mesh, pixel).iter().map(area).sum::<f32>().min(1.0) + 0.0
}

/// White on black, so that a pixel's red is its coverage.
fn stencil(job: &Job, aa: Aa) -> Job {
    let (mut mesh, mut options) = (Mesh::clone(&job.scene.mesh), job.options);
    mesh.vertices.iter_mut().for_each(|vertex| vertex.color = Color::ONE);
    (options.aa, options.shown) = (aa, crate::shade::Shown::Color);
    let material = crate::scene::Material::DEFAULT;
    Job::new(
        Scene { mesh: mesh.into(), texture: None, background: Rgba::BLACK, material, ..job.scene.clone() },
        options,
    )
}

/// For each method: the RMS error of its coverage in the pixels that an edge crosses, and the fragments that it shades.
pub fn measures(job: &Job) -> Vec<(f32, u64)> {
    let exact =
        Rect::of_size(job.scene.view.size).pixels().map(|pixel| (pixel, exact_coverage(&job.scene.mesh, pixel)));
    let partial: Vec<_> = exact.filter(|(_, share)| (1e-4..0.9999).contains(share)).collect();
    let measure = |&aa: &Aa| {
        let (image, work) = stencil(job, aa).draw();
        let errors = partial.iter().map(|&(pixel, share)| image[pixel].color().x - share);
        (
            (errors.map(|error| error * error).sum::<f32>() / partial.len().max(1) as f32).sqrt(),
            work.get(Counter::Shaded),
        )
    };
    Aa::ALL.iter().map(measure).collect()
}

fn chart(job: &Job) -> Figure {
    let pair = |(&aa, (error, shaded)): (&Aa, (f32, u64))| {
        let amounts = [(error, format!("{:.1}%", 100.0 * error + 0.0)), (shaded as f32, shaded.to_string())];
        (aa.choice().label.to_string(), aa == job.options.aa, amounts)
    };
    let pairs: Vec<_> = Aa::ALL.iter().zip(measures(job)).map(pair).collect();
    textured::paired_bars("Error in coverage along the edges (red), and fragments shaded (blue)", &pairs)
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, (mut out, _)) = (now.settings, &now.timeline.job, textured::begin(now));
    let (pixel, offsets) = (now.timeline.pixel().unwrap_or_default(), s.aa.offsets());
    out.figure_below = (s.size.element_product() <= MOST_PIXELS).then(|| job.remember(|| chart(job)).clone());
    out.marks.extend([
        Shape::Polygon(job.points()).mark(Tone::Bad, Pen::Thin),
        Shape::area(pixel, pixel).mark(Tone::Now, Pen::Bold),
    ]);
    out.handles.retain(|_| s.size.max_element() > 40); // It would hide the pixel.

    let (window, area) = (Window::unit(Vec2::new(50.0, TOP), Vec2::splat(300.0)), Rect { min: pixel, max: pixel });
    let place = |at: Vec2| window.min + (at - pixel.as_vec2()) * window.scale;
    let mut marks = vec![window.border().mark(Tone::Now, Pen::Bold)];
    for piece in pieces(&job.scene.mesh, pixel) {
        marks.extend(
            [Pen::Wash, Pen::Thin]
                .map(|pen| Shape::Polygon(piece.iter().map(|&at| place(at)).collect()).mark(Tone::Corner(2), pen)),
        );
    }
    let taken = s.step.map_or(offsets.len(), |step| (step as usize).min(offsets.len()));
    let is_covered = |offset: &Vec2| !job.sampled_at(*offset).visible(area, |_| true).is_empty();
    for (i, offset) in offsets.iter().enumerate() {
        let (at, text) = (
            place(pixel.as_vec2() + 0.5 + offset),
            if is_covered(offset) { ("in", Tone::Corner(2)) } else { ("out", Tone::Muted) },
        );
        marks.push(if i < taken {
            Shape::label(at, Vec2::ZERO, text.0).mark(text.1, Pen::Solid)
        } else {
            Shape::Dot(at).mark(Tone::Muted, Pen::Thin)
        });
    }
    let (covered, exact) = (
        offsets[..taken].iter().filter(|offset| is_covered(offset)).count(),
        percent(exact_coverage(&job.scene.mesh, pixel)),
    );
    if s.aa == Aa::Msaa4 {
        marks.push(Shape::label(place(pixel.as_vec2() + 0.5), Vec2::ZERO, "× shaded here").mark(Tone::Bad, Pen::Thin));
    }
    marks.push(window.caption(format!("Samples that are in: {covered} of {taken}. Area: {exact}")));
    out.twin = Some(textured::twin(format!("Pixel {}", pixel.watch()), |_| PAPER, marks, Vec::new()));
    let share = percent(covered as f32 / taken.max(1) as f32);
    out.summary = format!("Sampling finds pixel {} {share} covered. The exact share is {exact}.", pixel.watch());
    if sheet::crosses_itself(&job.points()) {
        out.summary = "This polygon crosses itself, so its triangles do not make it, and the shares are theirs.".into();
    }
    Sheet::new(s).finish(out, usize::MAX, |_| Tone::Ink)
}
