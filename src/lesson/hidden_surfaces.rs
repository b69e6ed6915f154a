//! All the methods on one scene, with what each costs there, and how its cost grows.

use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, Table, lettered, notes, stage};
use crate::choice::Switch;
use crate::geometry::{Mesh, Vertex};
use crate::render::{Drawing, Job, Options};
use crate::scene::Scene;
use crate::state::{Change, Group, Measure, Schema};
use crate::trace::{Counter, Pen, Shape, Tone, Value, Watch, Work, pace};
use crate::visibility::{Hsr, Visibility};
use glam::{Vec2, Vec3};
use std::cell::RefCell;
use std::rc::Rc;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "hidden-surfaces",
        groups: &[
            Group::Model,
            Group::Parts,
            Group::Raster,
            Group::Pipeline,
            Group::Camera,
            Group::Light,
            Group::Chart,
        ],
        defaults: lettered::defaults![
            "model" = "cycle",
            "hsr" = "painter",
            "stride" = "polygon",
            "size" = "400x360",
            "fov" = "33"
        ],
    },
    title: "All methods",
    chapter: lettered::CHAPTER,
    keywords: "hidden surface removal visible visibility painter cyclic overlap penetration comparison cost",
    question: "Which polygon does a pixel show?",
    hint: "Drag the picture to orbit, or any letter to move its polygon. Only the first two methods are wrong by design.",
    notes: notes!("hidden-surfaces"),
    switches: &["hsr", "model", "renderer", "chart"],
    versus: ("hsr", ["painter", "zbuffer"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    drag: lettered::drag,
    svg: None,
};

/// The polygon counts of the chart.
const COUNTS: [usize; 6] = [4, 8, 16, 32, 64, 128];

/// A scene with more polygons or pixels than these is not drawn eight times for a table.
const MOST_POLYGONS: usize = 200;
const MOST_PIXELS: i32 = 640 * 480;

fn measure(work: &Work, what: Measure) -> u64 {
    let counters: &[Counter] = match what {
        Measure::Comparisons => {
            &[Counter::DepthTests, Counter::SortComparisons, Counter::ExtentTests, Counter::PlaneTests]
        }
        Measure::Splits => &[Counter::Splits],
        Measure::Shaded => &[Counter::Shaded],
        Measure::Memory => &[Counter::Memory],
    };
    counters.iter().map(|&counter| work.get(counter)).sum()
}

/// BSP is charged for building its tree.
fn work_of(scene: &Scene, options: Options, hsr: Hsr) -> Work {
    let visibility = Visibility { hsr, bsp_steps: crate::visibility::BspSteps::All, ..options.visibility };
    Job::new(scene.clone(), Options { visibility, ..options }).coverage()
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, mut out) = (now.settings, &now.timeline.job, lettered::explain(now));
    let is_small = job.scene.mesh.polygon_count() <= MOST_POLYGONS && s.size.element_product() <= MOST_PIXELS;
    let row = |&hsr: &Hsr| {
        let work = work_of(&job.scene, job.options, hsr);
        let counts = Measure::ALL.iter().map(|&what| Value::Integer(measure(&work, what) as i64));
        (
            if hsr == s.hsr { Tone::Now } else { Tone::Ink },
            [hsr.choice().label.watch()].into_iter().chain(counts).collect(),
        )
    };
    let columns = &["method", "comparisons", "splits", "shaded", "memory"];
    let table = || Table { title: "Work on this scene".into(), columns, rows: Hsr::ALL.iter().map(row).collect() };
    let too_large =
        || Table { title: "This scene is too large to draw by every method".into(), columns: &[], rows: vec![] };
    out.tables.push(if is_small { now.timeline.remember(table).clone() } else { too_large() });
    out.side_figure = Some(chart(s.chart, s.hsr));
    out
}

/// Equal triangles, whose places and turns are spread evenly by an additive sequence.
fn scatter(count: usize) -> Mesh {
    let spread = |n: usize| (Vec3::new(0.819_172_5, 0.671_043_6, 0.549_700_5) * n as f32).fract() * 2.0 - 1.0;
    Mesh::from_corners((1..=count).map(|i| {
        let (place, slope) = (spread(i) * Vec3::new(1.3, 0.75, 0.8), spread(3 * i + 500).truncate());
        [0, 1, 2].map(|k| {
            let out = 0.4 * Vec2::from(libm::sincosf((i as f32 * 0.618 + k as f32 / 3.0) * std::f32::consts::TAU));
            Vertex::new(place + out.extend(out.dot(slope)), Vec3::Z, Vec2::ZERO)
        })
    }))
}

/// Every method's work at every count, by count. It depends on no key, so it is worked out once.
fn survey() -> Vec<Work> {
    thread_local!(static DONE: RefCell<Vec<Work>> = const { RefCell::new(Vec::new()) });
    DONE.with_borrow_mut(|done| {
        while let Some(&count) = COUNTS.get(done.len() / Hsr::ALL.len()) {
            let s =
                super::change(&super::start(), &Change::parse("lesson=hidden-surfaces&size=96x64")).state.settings();
            let scene = Scene { mesh: Rc::new(scatter(count)), ..stage::empty(&s) };
            let work = work_of(&scene, stage::options(&s, Drawing::Surfaces), Hsr::ALL[done.len() % Hsr::ALL.len()]);
            if pace::stopped() {
                break;
            }
            done.push(work);
        }
        done.clone()
    })
}

/// Both scales are logarithmic.
fn chart(what: Measure, lit: Hsr) -> Figure {
    let (survey, [left, top, right, bottom]) = (survey(), [44.0, 12.0, 246.0, 290.0]);
    let values: Vec<f32> = survey.iter().map(|work| libm::log10f(measure(work, what) as f32)).collect();
    let positive = || values.iter().copied().filter(|value| value.is_finite());
    let (low, high) = (positive().fold(9.0, f32::min), positive().fold(1.0, f32::max));
    let (low, high) = (low.floor().min(high - 1.0), high);
    let x = |i: usize| left + (right - left) * i as f32 / (COUNTS.len() - 1) as f32;
    let y = |value: f32| bottom + (top - bottom) * (value - low) / (high - low);
    let text = |x: f32, y: f32, text: String| Shape::label(Vec2::new(x, y), Vec2::ZERO, text);

    let decades = (0..9).filter(|&power| (low..=high).contains(&(power as f32)));
    let rules = decades.clone().map(|power| [left, right].map(|x| Vec2::new(x, y(power as f32))));
    let mut scales =
        vec![Shape::Segments(rules.collect()), text((left + right) / 2.0, bottom + 34.0, "polygons".into())];
    let short = |power: u32| format!("{}{}", 10u32.pow(power % 3), ["", "k", "M"][power as usize / 3]);
    scales.extend(decades.map(|power| text(22.0, y(power as f32), short(power))));
    scales.extend(COUNTS.iter().enumerate().map(|(i, count)| text(x(i), bottom + 15.0, count.to_string())));
    let mut marks: Vec<_> = scales.into_iter().map(|shape| shape.mark(Tone::Muted, Pen::Faint)).collect();

    let mut ends = Vec::new();
    for (method, &hsr) in Hsr::ALL.iter().enumerate() {
        let own = values.iter().skip(method).step_by(Hsr::ALL.len()).enumerate().filter(|(_, value)| value.is_finite());
        let points: Vec<Vec2> = own.map(|(i, &value)| Vec2::new(x(i), y(value))).collect();
        ends.extend(points.last().map(|end| (end.y, hsr)));
        marks.push(Shape::Path(points).mark(Tone::Series(method), if hsr == lit { Pen::Bold } else { Pen::Thin }));
    }
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut free = 0.0f32;
    for (end, hsr) in ends {
        free = end.max(free + 16.0); // Names that would collide move down.
        let name = format!("{}{}", if hsr == lit { "▶ " } else { "" }, hsr.choice().label);
        marks.push(text(right + 46.0, free, name).mark(Tone::Series(hsr as usize), Pen::Thin));
    }
    Figure {
        title: format!("{}, for scattered triangles at 96×64", what.choice().label),
        size: Vec2::new(340.0, 334.0),
        marks,
    }
}
