//! How few depths can settle a scan line? Its tables, and its plane seen from above.

use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, Table, lettered, notes, stage};
use crate::image::Rect;
use crate::render::Job;
use crate::state::{Group, Schema};
use crate::trace::{Counter, Moment, Pen, Shape, Tone, Value, counted};
use crate::visibility::Hsr;
use crate::visibility::sheet::Sheet;
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "spanning",
        groups: Group::THREE_D,
        defaults: lettered::defaults![
            "model" = "overlap",
            "hsr" = "spanning",
            "size" = "32x22",
            "fov" = "30",
            "near" = "2",
            "far" = "8",
            "speed" = "3"
        ],
    },
    title: "Spanning scan line",
    chapter: lettered::CHAPTER,
    keywords: "watkins bouknight wylie scan-line scanline span active edge table flag depth coherence",
    question: "How few depths can settle a scan line?",
    hint: "Click a pixel to see the tables at its span. Drag the picture to orbit, or any letter to move its polygon.",
    notes: notes!("spanning"),
    switches: &["model"],
    versus: ("hsr", ["spanning", "scanline-zbuffer"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    drag: lettered::drag,
    svg: None,
};

fn explain(now: &Situation) -> Explanation {
    let (job, mut out) = (&now.timeline.job, lettered::explain(now));
    if now.settings.hsr != Hsr::Spanning {
        return out;
    }
    let moment = now.moment_or_at(Vec2::new(0.46, 0.56));
    let tables =
        [("active_edges", "Active edge table"), ("polygon_table", "Polygon table"), ("edge_table", "Edge table")];
    if let Some(moment) = &moment {
        out.side_tables.extend(tables.into_iter().filter_map(|(name, title)| Table::of(moment, name, title)));
        let in_list = moment.value("in_list").map(|list| vec![(Tone::Ink, vec![list.clone()])]);
        let in_list = in_list.map(|rows| Table { title: "In list".into(), columns: &[], rows });
        in_list.into_iter().for_each(|list| out.side_tables.insert(out.side_tables.len().min(2), list));
        if now.moment.is_none() {
            let places = ["row", "span"].into_iter().filter_map(|name| moment.value(name));
            out.marks.extend(places.flat_map(|value| value.marks(now.settings.size.x)));
        }
    }
    if out.side_tables.is_empty() {
        out.side_tables.push(Table {
            title: "Click a drawn pixel, or step, to see the tables".into(),
            columns: &[],
            rows: Vec::new(),
        });
    }
    out.figure_below = Some(scan_plane(job, moment.as_ref(), now.settings.step));

    let work = now.timeline.remember(|| job.coverage());
    let [spans, pixels, tests, same] =
        [Counter::Spans, Counter::Shaded, Counter::DepthTests, Counter::Coherent].map(|it| work.get(it));
    out.summary = format!(
        "{} in {} took {}. {} as on the line above.",
        counted(pixels, "pixel", "pixels"),
        counted(spans, "span", "spans"),
        counted(tests, "depth comparison", "depth comparisons"),
        counted(same, "span was", "spans were"),
    );
    out
}

/// Each polygon is a line in it, from which the eye below sees the lowest part.
fn scan_plane(job: &Job, moment: Option<&Moment>, step: Option<u64>) -> Figure {
    const SIZE: Vec2 = Vec2::new(436.0, 170.0);
    let mut figure = Figure { title: "The scan line's plane, from above".into(), size: SIZE, marks: Vec::new() };
    let Some((moment, &Value::Row { y, .. })) = moment.and_then(|moment| Some((moment, moment.value("row")?))) else {
        return figure;
    };
    let (width, mut sight) = (job.scene.view.size.x, job.sight());
    let row = Rect { min: IVec2::new(0, y), max: IVec2::new(width - 1, y) };
    sight.raster.frame = row;
    let ranges = job.triangles().iter().map(|screen| screen.depth.range);
    let (near, far) = ranges.fold((1.0f32, 0.0f32), |(near, far), range| (near.min(range.0), far.max(range.1)));
    let across = |x: i32| x as f32 * SIZE.x / width as f32;
    let place = |sheet: &Sheet, x: i32| {
        let z = sheet.depth(IVec2::new(x, y).as_dvec2() + glam::DVec2::Y * 0.5) as f32;
        Vec2::new(across(x), SIZE.y - 30.0 - (SIZE.y - 44.0) * ((z - near) / (far - near)).clamp(-0.1, 1.1))
    };

    let mut done = width;
    if let Some(&Value::Span { first, last, .. }) = moment.value("span") {
        let corners = [Vec2::new(across(first), 0.0), Vec2::new(across(last + 1), SIZE.y)];
        figure.marks.extend((first <= last).then(|| Shape::Boxes(vec![corners]).mark(Tone::Now, Pen::Wash)));
        done = step.map_or(width, |_| if moment.value("shows").is_some() { last + 1 } else { first });
    } else if step.is_some() {
        done = 0;
    }
    let visible = job.visible(row, |pixel| pixel.x < done);
    for sheet in Sheet::all(&sight).iter().take(200) {
        let mut covered = row.pixels().filter(|&pixel| sheet.sample(pixel).is_some()).map(|pixel| pixel.x);
        let Some(first) = covered.next() else { continue };
        let (tone, ends) =
            (Tone::Polygon(sheet.polygon.id), [first, covered.last().unwrap_or(first) + 1].map(|x| place(sheet, x)));
        let is_its = |triangle| job.scene.mesh.polygon_of(triangle) == sheet.polygon.id;
        let shown: Vec<i32> = visible.iter().filter(|it| is_its(it.screen.id)).map(|it| it.sample.pixel.x).collect();
        let runs = shown.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0], run[run.len() - 1] + 1]);
        let on_screen = runs.clone().map(|[a, b]| [Vec2::new(across(a), SIZE.y - 8.0), Vec2::new(across(b), SIZE.y)]);
        figure.marks.extend([
            Shape::Segments(ends.map(|end| [end, end.with_y(SIZE.y)]).into()).mark(Tone::Muted, Pen::Faint),
            Shape::Path(ends.into()).mark(tone, Pen::Dashed),
            Shape::Segments(runs.map(|run| run.map(|x| place(sheet, x))).collect()).mark(tone, Pen::Bold),
            Shape::Boxes(on_screen.collect()).mark(tone, Pen::Solid),
        ]);
        if !job.scene.mesh.polygons.is_empty() {
            let name = job.scene.mesh.name(sheet.polygon.id);
            figure.marks.push(Shape::label(ends[0].midpoint(ends[1]), Vec2::NEG_Y * 0.7, name).mark(tone, Pen::Bold));
        }
    }
    let words = [(Vec2::new(18.0, 10.0), "far"), (Vec2::new(20.0, SIZE.y - 20.0), "near")];
    figure.marks.extend(words.map(|(at, word)| Shape::label(at, Vec2::ZERO, word).mark(Tone::Muted, Pen::Thin)));
    figure.title = format!("The plane of scan line {y}, from above");
    figure
}
