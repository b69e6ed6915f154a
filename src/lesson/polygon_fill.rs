//! How is any polygon filled? The edge table and the active edge list, live beside the edges that they are about.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::{Explanation, Lesson, Notes, Situation, Steps, Table, Textures, inspected, notes};
use crate::image::Buffer;
use crate::import::Library;
use crate::render::flat::Task;
use crate::render::flat::fill::Fill;
use crate::render::flat::pattern::Tile;
use crate::scene::Scene;
use crate::state::{Group, Schema, Settings};
use crate::texture::Texture;
use crate::trace::{Counter, Moment, Pen, Shape, Tone, Value, Watch, counted};
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "polygon-fill",
        groups: &[Group::Fill, Group::Points, Group::Colors, Group::Axes, Group::Texture],
        defaults: defaults!(
            "size" = "18x19",
            "points" = "2,3/16,1/16,12/4,12/11,5/12,17/1,16",
            "texture" = "mosaic",
            "filter" = "nearest"
        ),
    },
    title: "Filling polygons",
    chapter: CHAPTER,
    keywords: "scanline scan conversion active edge list table aet even-odd parity nonzero winding concave stencil",
    question: "How is any polygon filled?",
    hint: "Drag a vertex. Double-click to add one, or on one to remove it. Point at a row to find its edge.",
    notes: notes!("polygon-fill"),
    switches: &["fill", "rule", "renderer", "points", "snap", "colors", "axes"],
    versus: ("rule", ["even-odd", "nonzero"]),
    steps: Steps::Own(|s| sheet::drawing(s, Task::Polygon(fill(s), s.rule, sheet::tiling(s, false)))),
    scene,
    explain,
    svg: None,
    drag: |s, key, to| Sheet::new(s).drag(key, to),
};

/// With no texture, the first colour stands in for it.
fn fill(s: &Settings) -> Fill {
    if s.fill == Fill::Texture && Textures::of(s).names().next().is_none() { Fill::Solid } else { s.fill }
}

fn scene(s: &Settings, library: &mut Library) -> Scene {
    let scene = Sheet::new(s).scene(library);
    if s.fill == Fill::Pattern {
        Scene { texture: Some(Texture::new(&Tile::Seamless.image()).into()), ..scene }
    } else {
        scene
    }
}

fn explain(now: &Situation) -> Explanation {
    let (s, sheet, mut out) = (now.settings, Sheet::new(now.settings), Explanation::default());
    let points = now.timeline.job.points();
    // A finished picture has the whole edge table, and the active list of one row.
    let (mut first, mut at_row) = (None, None);
    if s.step.is_none() {
        let row = sheet.flip_pixel(inspected(s).unwrap_or(s.size / 2)).y;
        now.review(
            |text| text.starts_with("build") || text.starts_with("sort"),
            |_, step| match step.value("row") {
                None => first = Some(step),
                Some(&Value::Row { y, .. }) if y == row => at_row = Some(step),
                Some(_) => {}
            },
        );
    }
    let (waiting, active) = (first.as_ref().or(now.moment), at_row.as_ref().or(now.moment));
    let row = active.and_then(|step| step.value("row"));
    let title = match (now.value("next_row"), row) {
        (Some(next), _) => format!("Active edge list, moved on to y = {next}"),
        (_, Some(row)) => format!("Active edge list at y = {row}"),
        _ => "Active edge list".into(),
    };
    let tables = [(waiting, "edge_table", "Edge table".into()), (active, "active_edges", title)];
    out.side_tables = tables.map(|(step, name, title)| table(step, name, title, fill(s))).into();

    let is_active =
        |i| out.side_tables[1].rows.iter().any(|(_, row)| matches!(row[0], Value::Polygon { id, .. } if id == i));
    for (i, &from) in points.iter().enumerate() {
        let ends = vec![from, points[(i + 1) % points.len()]];
        out.marks.push(Shape::Path(ends).mark(Tone::Polygon(i), if is_active(i) { Pen::Bold } else { Pen::Thin }));
    }
    out.marks.extend(if s.step.is_some() {
        now.watched()
    } else {
        row.map(|row| row.marks(s.size.x)).unwrap_or_default()
    });
    out.owners = Some(owners(sheet, s.size, &points));
    let work = now.timeline.remember(|| now.timeline.job.coverage());
    out.summary = match (work.get(Counter::Fragments), work.get(Counter::Spans)) {
        (0, _) => "No pixel centre of the frame is inside this polygon.".into(),
        (pixels, spans) => {
            let (spans, pixels) = (counted(spans, "span", "spans"), counted(pixels, "pixel", "pixels"));
            format!("Scan conversion finds {pixels} in {spans}. Click a row of the picture to see its active edges.")
        }
    };
    sheet.finish(out, usize::MAX, |i| if s.fill == Fill::Gradient { sheet.colored()(i) } else { Tone::Ink })
}

/// With F only where it changes, and short enough for a column.
fn table(step: Option<&Moment>, name: &str, title: String, fill: Fill) -> Table {
    let mut table = step.and_then(|step| Table::of(step, name, title.clone())).unwrap_or(Table {
        title,
        columns: &[],
        rows: Vec::new(),
    });
    let parts = [0, 3, 0, 2][fill as usize];
    table.columns = &table.columns[..table.columns.len().min(if parts == 0 { 5 } else { 7 })];
    for (_, row) in &mut table.rows {
        row.truncate(table.columns.len());
        for cell in row {
            let Value::Numbers(f) = cell else { continue };
            let rounded = |x: &f32| format!("{:.2}", (x * 100.0).round() / 100.0 + 0.0);
            let short = |x: &f32| {
                if x.abs() < 0.995 { rounded(x).replacen("0.", ".", 1) } else { rounded(x) }.replace('-', "−")
            };
            *cell = f[..parts].iter().map(short).collect::<Vec<_>>().join(" ").as_str().watch();
        }
    }
    table
}

/// The edge that the pointer is on, in a coarse grid over the frame.
fn owners(sheet: Sheet, size: IVec2, points: &[Vec2]) -> Buffer<u32> {
    const CELLS: i32 = 64;
    Buffer::from_fn(IVec2::splat(CELLS), |cell| {
        let at = sheet.flip((cell.as_vec2() + 0.5) / CELLS as f32 * size.as_vec2());
        let distance = |i: usize| {
            let (from, way) = (points[i], points[(i + 1) % points.len()] - points[i]);
            at.distance(from + way * ((at - from).dot(way) / way.length_squared().max(1e-9)).clamp(0.0, 1.0))
        };
        let near = (0..points.len()).filter(|&i| distance(i) < 0.025 * size.max_element() as f32);
        near.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).map_or(0, |i| i as u32 + 1)
    })
}
