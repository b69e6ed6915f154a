//! Why does a texture bend? A wall seen at a slant, and what is and is not linear along one row of pixels.

use super::{Explanation, Handle, Lesson, Notes, Plot, Situation, Steps, Table, notes, stage, textured};
use crate::image::Rect;
use crate::raster::interpolate::{Corners, Interpolation, Interpolator, Weights, pieces};
use crate::render::{Job, Landing, Subject};
use crate::state::{Group, Schema};
use crate::trace::{Mark, Pen, Shape, Tone, Value, Watch, Work, counted, decimal};
use glam::{IVec2, Mat3, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "perspective-correct",
        groups: Group::THREE_D,
        defaults: &[
            ("model", "wall"),
            ("fit", "off"),
            ("interp", "affine"),
            ("shading", "unlit"),
            ("eye", "-2,0,1.9"),
            ("target", "-0.85,0,0"),
            ("fov", "68"),
            ("size", "640x320"),
            ("stride", "line"),
            ("speed", "1"),
        ],
    },
    title: "Perspective correction",
    chapter: Some("Texture"),
    keywords: "perspective-correct affine interpolation hyperbolic homography projective playstation warp 1/w",
    question: "Why does a texture bend on a flat wall?",
    hint: "Drag the picture to turn the model. Drag the dot, or click, to follow another pixel.",
    notes: notes!("perspective-correct"),
    switches: &["interp", "subdivisions", "renderer"],
    versus: ("interp", ["affine", "perspective"]),
    steps: Steps::Pixel(Vec2::new(0.5, 0.45), |s| Subject::interpolation(s.interp)),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

const EXACT: Interpolator = Interpolator { method: Interpolation::Perspective, subdivisions: 0 };

/// More outlines than this would hide the picture.
const MOST_OUTLINES: usize = 600;

/// A visible pixel, with what is needed to interpolate there by any method.
struct Spot {
    pixel: IVec2,
    triangle: usize,
    corners: Corners<Vec2>,
    weights: Weights,
}

impl Spot {
    fn all(job: &Job, area: Rect, spacing: i32) -> Vec<Spot> {
        let spot = |Landing { screen, sample, .. }: Landing| Spot {
            pixel: sample.pixel,
            triangle: screen.id,
            corners: corners(job, screen.id),
            weights: screen.weights(sample.weights),
        };
        job.visible(area, |pixel| pixel % spacing == IVec2::ZERO).into_iter().map(spot).collect()
    }

    fn uv(&self, by: Interpolator) -> Vec2 {
        by.at(&self.corners, self.weights, &mut Work::default()).continue_value().unwrap_or_default()
    }

    fn one_over_w(&self) -> f32 {
        self.weights.over_w.element_sum()
    }
}

fn corners(job: &Job, triangle: usize) -> Corners<Vec2> {
    let vertices = job.scene.mesh.corners(triangle);
    Corners { values: vertices.map(|v| v.uv), positions: vertices.map(|v| job.scene.view.to_homogeneous(v.position)) }
}

fn explain(now: &Situation) -> Explanation {
    let mut out = now.timeline.remember(|| explain_picture(now)).clone();
    out.marks.extend(now.watched());
    out
}

/// All that is the same at every step.
fn explain_picture(now: &Situation) -> Explanation {
    let (s, job) = (now.settings, &now.timeline.job);
    let (pixel, used) = (now.timeline.pixel().unwrap_or_default(), job.options.shader.interpolator);
    let row = Spot::all(job, Rect { min: IVec2::new(0, pixel.y), max: IVec2::new(s.size.x - 1, pixel.y) }, 1);
    let texels = job.scene.texture.as_ref().map(|texture| texture.size().as_vec2());
    let error = |spot: &Spot, by| ((spot.uv(by) - spot.uv(EXACT)) * texels.unwrap_or(Vec2::ONE)).length();
    let unit = if texels.is_some() { "texels" } else { "texture widths" };

    let mut out = Explanation { marks: outlines(job), ..Explanation::default() };
    out.marks.extend(Value::Row { y: pixel.y, crossings: Vec::new() }.marks(s.size.x));
    out.handles.push(Handle { key: "pixel", at: pixel.as_vec2() + 0.5, tone: Tone::Now });

    let here = row.iter().find(|spot| spot.pixel == pixel);
    out.tables.extend(here.and_then(projective_map));
    out.summary = match here {
        None => format!("Nothing covers pixel {}. Click on the model to follow a pixel of it.", pixel.watch()),
        Some(spot) if s.interp == Interpolation::Perspective => {
            format!(
                "At pixel {}, dividing u/w by 1/w gives the exact (u, v) = {}.",
                pixel.watch(),
                spot.uv(EXACT).watch()
            )
        }
        Some(spot) if error(spot, used) < 0.001 => {
            format!("Pixel {} gets (u, v) = {}, which is right.", pixel.watch(), spot.uv(used).watch())
        }
        Some(spot) => {
            let (got, exact, off) = (
                spot.uv(used).watch(),
                spot.uv(EXACT).watch(),
                counted(decimal(error(spot, used)), unit.trim_end_matches('s'), unit),
            );
            format!("Pixel {} gets (u, v) = {got} and should get {exact}: it is {off} off.", pixel.watch())
        }
    };

    let exact_u = |spot: &Spot| spot.uv(EXACT).x;
    out.plots.push(along_row(
        "u along the row",
        &row,
        pixel,
        &[(Tone::Good, Pen::Dashed, "exact", &exact_u), (Tone::Corner(0), Pen::Bold, "drawn", &|spot| spot.uv(used).x)],
    ));
    out.plots.push(along_row(
        "Straight on the screen",
        &row,
        pixel,
        &[
            (Tone::Corner(2), Pen::Bold, "1/w", &Spot::one_over_w),
            (Tone::Good, Pen::Bold, "u/w", &|spot| exact_u(spot) * spot.one_over_w()),
        ],
    ));

    let lattice = Spot::all(job, job.options.rasterizer.frame, (s.size.max_element() / 80).max(1));
    let worst = |subdivisions| {
        let by = Interpolator { method: Interpolation::Subdivide, subdivisions };
        lattice.iter().map(|spot| error(spot, by)).fold(0.0, f32::max)
    };
    let shown = match s.interp {
        Interpolation::Affine => Some(0),
        Interpolation::Subdivide => Some(s.subdivisions as usize),
        Interpolation::Perspective => None,
    };
    out.plots.push(bars(format!("Worst error, in {unit}"), (0..=6).map(worst).collect(), shown));
    out
}

/// The triangles, and their pieces if they are subdivided.
fn outlines(job: &Job) -> Vec<Mark> {
    let (Interpolator { method, subdivisions }, count) =
        (job.options.shader.interpolator, job.scene.mesh.triangles.len());
    let depth = if method == Interpolation::Subdivide { subdivisions } else { 0 };
    if count << (2 * depth) > MOST_OUTLINES {
        return Vec::new();
    }
    let all = (0..count).flat_map(|triangle| pieces(&corners(job, triangle).positions, depth));
    all.map(|outline| Shape::Polygon(outline).mark(Tone::Corner(0), Pen::Thin)).collect()
}

/// M takes (u, v, 1) to (x·w, y·w, w) at each corner, so M·T = P with the corners as the columns of T and P.
fn projective_map(spot: &Spot) -> Option<Table> {
    let ([a, b, c], [p, q, r]) = (spot.corners.values.map(|uv| uv.extend(1.0)), spot.corners.positions);
    let map = Mat3::from_cols(p, q, r) * Mat3::from_cols(a, b, c).try_inverse()?;
    let row = |(i, name): (usize, &str)| {
        let entries = map.row(i).to_array().map(|x| ((x * 1000.0).round() / 1000.0).watch());
        (Tone::Ink, [name.watch()].into_iter().chain(entries).collect())
    };
    let title = format!("Texture to screen, triangle {}", spot.triangle);
    Some(Table {
        title,
        columns: &["", "· u", "· v", "· 1"],
        rows: ["x·w", "y·w", "w"].into_iter().enumerate().map(row).collect(),
    })
}

type Curve<'a> = (Tone, Pen, &'static str, &'a dyn Fn(&Spot) -> f32);

fn along_row(title: &str, row: &[Spot], pixel: IVec2, curves: &[Curve]) -> Plot {
    let (mut marks, mut min, mut max) = (Vec::new(), Vec2::new(pixel.x as f32, 0.0), Vec2::new(pixel.x as f32, 0.0));
    for &(tone, pen, _, value) in curves.iter().rev() {
        let point = |spot: &Spot| Vec2::new(spot.pixel.x as f32, value(spot));
        (min, max) = row.iter().map(point).fold((min, max), |(min, max), p| (min.min(p), max.max(p)));
        let runs = row.chunk_by(|a, b| b.pixel.x == a.pixel.x + 1);
        marks.extend(runs.map(|run| Shape::Path(run.iter().map(point).collect()).mark(tone, pen)));
        let here = row.iter().filter(|spot| spot.pixel == pixel);
        marks.extend(here.map(|spot| Shape::Dot(point(spot)).mark(tone, Pen::Bold)));
    }
    let cursor = [min.y, max.y].map(|y| Vec2::new(pixel.x as f32, y));
    marks.insert(0, Shape::Path(cursor.into()).mark(Tone::Now, Pen::Thin));
    let legend = curves.iter().map(|&(tone, _, name, _)| (name, tone)).collect();
    Plot { title: title.into(), min, max, x_label: "pixel x", x_ticks: vec![min.x, max.x], marks, legend }
}

fn bars(title: String, heights: Vec<f32>, lit: Option<usize>) -> Plot {
    let mut marks = Vec::new();
    for (i, &height) in heights.iter().enumerate() {
        let (x, tone) = (i as f32, if lit == Some(i) { Tone::Corner(0) } else { Tone::Muted });
        let bar = [(x - 0.3, 0.0), (x - 0.3, height), (x + 0.3, height), (x + 0.3, 0.0)].map(Vec2::from);
        marks.extend([Pen::Wash, Pen::Thin].map(|pen| Shape::Polygon(bar.into()).mark(tone, pen)));
        let places = if height < 9.95 { 1 } else { 0 };
        marks.push(Shape::label(Vec2::new(x, height), Vec2::NEG_Y, format!("{height:.places$}")).mark(tone, Pen::Thin));
    }
    let top = 1.25 * heights.iter().copied().fold(0.0, f32::max);
    let (min, max) = (Vec2::new(-0.5, 0.0), Vec2::new(heights.len() as f32 - 0.5, top));
    let x_ticks = (0..heights.len()).map(|i| i as f32).collect();
    Plot { title, min, max, x_label: "subdivisions", x_ticks, marks, legend: Vec::new() }
}
