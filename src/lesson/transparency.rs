//! What is behind glass? The layers that peeling finds, and the blends at one pixel in the order in which they are made.

use super::lighting::CHAPTER;
use super::textured::defaults;
use super::{
    Explanation, Figure, Formula, Lesson, Notes, Situation, Steps, gallery, inspected, lettered, notes, stage,
};
use crate::image::{Buffer, Rect, Rgba};
use crate::render::{Drawing, Fragment, Job, Options, Verdict};
use crate::shade::{Shaded, buffers};
use crate::state::{Group, Schema};
use crate::trace::{Pen, Shape, Tone, Value, Watch, Work};
use crate::visibility::peel::{self, Blend};
use crate::visibility::{Hsr, Visibility};
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "transparency",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "raster" = "edge-walk",
            "model" = "panes",
            "fit" = "off",
            "blend" = "peel",
            "shading" = "unlit",
            "background" = "ffffff",
            "eye" = "0.5,1.1,4.2",
            "target" = "0,0.1,0",
            "fov" = "34",
            "stride" = "polygon"
        ),
    },
    title: "Transparency",
    chapter: CHAPTER,
    keywords: "alpha blending compositing over operator order-independent oit depth peeling glass translucent sorting",
    question: "What is behind glass?",
    hint: "Drag to look around, or any letter to move its pane. Click a pixel to see its blends.",
    notes: notes!("transparency"),
    switches: &["blend", "kt", "layers", "model", "renderer"],
    versus: ("blend", ["unsorted", "peel"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    svg: None,
    drag: lettered::drag,
};

/// Until one is inspected, the pixel at this fraction of the frame is explained.
const PIXEL: Vec2 = Vec2::new(0.62, 0.46);

/// A pixel's chain of blends is cut short after this many.
const MOST_SHOWN: usize = 4;

fn peeled(job: &Job) -> Job {
    Job::new(job.scene.clone(), Options { drawing: Drawing::Peeling(64), ..job.options })
}

/// A pixel's fragments in their order, and then, as hidden ones, any that the method never gets to.
fn with_those_left_out(job: &Job, pixel: IVec2) -> Vec<Fragment> {
    let options = Options { drawing: Drawing::Surfaces, visibility: Visibility::new(Hsr::None), ..job.options };
    let (mut fragments, mut all) = (job.fragments(pixel), Job::new(job.scene.clone(), options).fragments(pixel));
    all.retain(|it| it.depth < 1.0 && fragments.iter().all(|known| known.triangle != it.triangle));
    fragments.extend(all.into_iter().map(|it| Fragment { verdict: Verdict::Hidden, ..it }));
    fragments
}

/// The first four, each opaque, with the polygon at each pixel.
fn layers(small: &Job) -> Vec<Buffer<(Rgba, usize)>> {
    let sight = small.sight();
    let layers = peel::layers(&sight, 4, &mut Work::default()).continue_value().unwrap_or_default();
    let blank = small.scene.background;
    let pick = |it: Shaded, id| (if it.lit.kt < 0.99 { it.color } else { blank }, small.scene.mesh.polygon_of(id));
    layers.iter().map(|layer| gallery::shaded(small, (blank, 0), layer.fragments(), pick)).collect()
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, mut out) = (now.settings, &now.timeline.job, lettered::explain(now));
    let (scene, layers) = (&job.scene, job.remember(|| layers(&gallery::small(s, job, 1.08))));
    let current = now.moment.and_then(|moment| moment.number("layer")).map(|layer| layer as usize - 1);
    let is_finding = now.moment.is_none_or(|moment| moment.line + 1 < now.timeline.program.lines.len());
    let found = match (s.step, s.blend) {
        (Some(_), Blend::Peel) if is_finding => current.unwrap_or(0) + usize::from(now.value("left").is_some()),
        _ => layers.len(),
    };
    let captions = ["1: the nearest", "2: behind that", "3", "4"].map(String::from);
    let polygon = if let Some(&Value::Polygon { id, .. }) = now.value("polygon") { Some(id) } else { None };
    let paint = |i: usize, at| {
        let is_found = |&(_, id): &(Rgba, usize)| i < found || (i == found && polygon >= Some(id));
        layers.get(i).map(|layer| layer[at]).filter(is_found).map_or(scene.background, |it| it.0).color()
    };
    out.context = match (polygon.map(|id| scene.mesh.name(id)), s.blend) {
        (Some(name), Blend::Unsorted) if job.options.visibility.keeps_depths() => {
            format!("{name} is blended only where nothing nearer came before it. ")
        }
        (Some(name), Blend::Sorted) => format!("{name} is blended over all that came before it. "),
        _ => out.context,
    };
    out.twin = Some(gallery::quartet("The layers of each pixel", captions, current, paint));

    let pixel = inspected(s).unwrap_or((s.size.as_vec2() * PIXEL).as_ivec2());
    out.marks.push(Shape::Pixel(pixel).mark(Tone::Ink, Pen::Bold));
    let job = &job.sampled_at(Vec2::ZERO);
    let (fragments, area) = (with_those_left_out(job, pixel), Rect { min: pixel, max: pixel });
    let mut color = job.options.shown.backdrop(scene).map_or(scene.background, |it| it.at(pixel));
    let mut formula = Formula::default().plain("background", color);
    let drawn: Vec<&Fragment> = fragments.iter().filter(|it| it.verdict != Verdict::Hidden).collect();
    for (i, fragment) in drawn.iter().enumerate() {
        color = buffers::over((fragment.color, fragment.kt), color, scene);
        let polygon = scene.mesh.polygon_of(fragment.triangle);
        if i + MOST_SHOWN + 1 == drawn.len() {
            formula = formula.sign("→").plain(format!("{} more over it", i + 1), color);
        } else if i + MOST_SHOWN >= drawn.len() {
            formula =
                formula.sign("→").term(Tone::Polygon(polygon), format!("{} over it", scene.mesh.name(polygon)), color);
        }
    }
    let exact = peeled(job).draw_within(area)[pixel];
    let is_right = exact.distance(job.draw_within(area)[pixel]) <= 1;
    if s.blend != Blend::Off {
        formula = formula.sign(if is_right { "=" } else { "≠" }).term(
            if is_right { Tone::Good } else { Tone::Bad },
            "exact",
            exact,
        );
    }
    out.formulas.push(formula);
    out.figure_below = Some(ray(job, &fragments));
    let is_in_order = drawn.is_sorted_by(|a, b| a.depth >= b.depth);
    let verdict = match (s.blend, fragments.len() - drawn.len()) {
        _ if !scene.effects.blends() => "With no blending, only one of them shows.".into(),
        (_, 0) if is_in_order => "They are blended from far to near, which is right.".into(),
        (_, 0) => "They are blended in the wrong order.".into(),
        (Blend::Peel, _) if drawn.len() < s.layers as usize => {
            "Of those at one depth, peeling keeps only the first.".into()
        }
        (Blend::Peel, left) => format!("Peeling stops at layer {}, and leaves out {left} of them.", s.layers),
        (_, left) => format!("The hidden-surface method drops {left} of them, as it would behind an opaque surface."),
    };
    out.summary = match fragments.len() {
        0 => format!("Nothing covers pixel {}. Click one that is drawn, to see its blends.", pixel.watch()),
        1 => format!("Pixel {} has one fragment, so no order can be wrong.", pixel.watch()),
        count => format!("Pixel {} has {count} fragments. {verdict}", pixel.watch()),
    };
    out
}

/// The fragments along the pixel's ray, each with its turn.
fn ray(job: &Job, fragments: &[Fragment]) -> Figure {
    let (mut by_depth, mesh): (Vec<_>, _) = (fragments.iter().enumerate().collect(), &job.scene.mesh);
    by_depth.sort_by(|a, b| a.1.w.total_cmp(&b.1.w));
    let title = match by_depth.len() {
        all @ 7.. => format!("The nearest 6 of {all} on its ray"),
        _ => "Its ray, and the order".into(),
    };
    let mut marks = vec![Shape::Arrow(Vec2::new(10.0, 30.0), Vec2::new(230.0, 30.0)).mark(Tone::Muted, Pen::Thin)];
    marks.push(Shape::label(Vec2::new(20.0, 16.0), Vec2::ZERO, "eye").mark(Tone::Muted, Pen::Thin));
    for (place, (turn, fragment)) in by_depth.iter().take(6).enumerate() {
        let at = Vec2::new(36.0 + 180.0 * (place as f32 + 0.5) / by_depth.len().min(6) as f32, 30.0);
        let polygon = mesh.polygon_of(fragment.triangle);
        let name = if mesh.polygons.is_empty() { String::new() } else { mesh.name(polygon) };
        marks.push(Shape::label(at, Vec2::ZERO, name).mark(Tone::Polygon(polygon), Pen::Solid));
        let (text, tone) = if fragment.verdict == Verdict::Hidden {
            ("✗".into(), Tone::Bad)
        } else {
            ((turn + 1).to_string(), Tone::Ink)
        };
        marks.push(Shape::label(at, Vec2::Y * 1.3, text).mark(tone, Pen::Bold));
    }
    Figure { title, size: Vec2::new(240.0, 74.0), marks }
}
