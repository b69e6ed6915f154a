//! How does a polygon become triangles? Ears, circles and flips on the picture, and each triangle's area and worst angle.

use super::sheet::{self, CHAPTER, Sheet, defaults};
use super::{Explanation, Lesson, Notes, Situation, Steps, Table, dial, notes};
use crate::geometry::triangulate::{Triangulation, circumcircle, smallest_angle};
use crate::render::flat::Task;
use crate::state::{Group, Schema};
use crate::trace::{Mark, Pen, Shape, Tone, Value, Watch, deciding};
use glam::Vec2;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "triangulation",
        groups: &[Group::Triangulation, Group::Points],
        defaults: defaults!(
            "size" = "96x96",
            "points" = "8,50/18,22/44,10/74,14/88,36/56,34/44,50/58,66/86,60/68,84/34,86",
            "speed" = "1"
        ),
    },
    title: "Triangulation",
    chapter: CHAPTER,
    keywords: "triangulate tessellate fan ear clipping delaunay edge flip circumcircle concave sliver",
    question: "How does a polygon become triangles?",
    hint: "Drag a vertex. Double-click to add one, or on one to remove it.",
    notes: notes!("triangulation"),
    switches: &["triangulate", "renderer", "points", "snap"],
    versus: ("triangulate", ["ear-clip", "delaunay"]),
    steps: Steps::Own(|s| sheet::drawing(s, Task::Triangles(s.triangulate))),
    scene: |s, library| Sheet::new(s).scene(library),
    explain,
    svg: None,
    drag: |s, key, to| Sheet::new(s).drag(key, to),
};

fn twice_area(corners: &[Vec2]) -> f32 {
    corners.windows(2).map(|pair| (pair[0] - corners[0]).perp_dot(pair[1] - corners[0])).sum()
}

fn circle(corners: [Vec2; 3], tone: Tone, pen: Pen) -> Mark {
    let (centre, radius) = circumcircle(corners.map(|corner| corner.as_dvec2()));
    Shape::Polygon(dial::circle().map(|way| centre.as_vec2() + way * radius as f32).collect()).mark(tone, pen)
}

fn explain(now: &Situation) -> Explanation {
    let (s, points, mut out) = (now.settings, now.timeline.job.points(), Explanation::default());
    let last = s.step.is_none().then(|| now.timeline.moment(u64::MAX)).flatten();
    let rows = match last.as_ref().or(now.moment).and_then(|moment| moment.value("triangles")) {
        Some(Value::Table { rows, .. }) => &rows[..],
        _ => &[],
    };
    let index = |value: &Value| if let Value::Integer(i) = value { *i as usize } else { 0 };
    let (whole, mut table, mut sum, mut worst) = (twice_area(&points) / 2.0, Vec::new(), 0.0, 60.0f64);
    for (place, triangle) in rows.iter().map(|row| [0, 1, 2].map(|i| index(&row[i]))).enumerate() {
        let corners = triangle.map(|i| points[i]);
        let (area, angle) =
            (twice_area(&corners) / 2.0 * whole.signum(), smallest_angle(corners.map(|it| it.as_dvec2())));
        out.marks.push(Shape::Polygon(corners.into()).mark(Tone::Polygon(place), Pen::Thin));
        out.marks.extend((area < 0.0).then(|| Shape::Polygon(corners.into()).mark(Tone::Bad, Pen::Bold)));
        out.marks.extend(
            (s.step.is_none() && s.triangulate == Triangulation::Delaunay)
                .then(|| circle(corners, Tone::Polygon(place), Pen::Faint)),
        );
        let name = Value::Polygon { id: place, name: triangle.map(|i| i.to_string()).join(" "), corners: Vec::new() };
        table.push((
            if area < 0.0 { Tone::Bad } else { Tone::Ink },
            vec![name, area.watch(), format!("{angle:.1}°").as_str().watch()],
        ));
        (sum, worst) = (sum + area.abs(), worst.min(angle));
    }
    out.marks.push(Shape::Polygon(points.clone()).mark(Tone::Ink, Pen::Bold));
    out.side_tables.push(Table {
        title: "The triangles".into(),
        columns: &["corners", "area", "least angle"],
        rows: table,
    });

    let corner = |name| Some(points[index(now.value(name)?)]);
    if let (Some(a), Some(b), Some(c)) = (corner("a"), corner("b"), corner("c")) {
        match corner("d") {
            None => {
                out.marks.extend([Pen::Wash, Pen::Bold].map(|pen| Shape::Polygon(vec![a, b, c]).mark(Tone::Now, pen)))
            }
            Some(d) if now.value("flipped").is_some() => {
                out.marks.push(Shape::Path(vec![c, d]).mark(Tone::Good, Pen::Bold))
            }
            Some(d) => {
                let tone = if now.value("is_bad") == Some(&true.watch()) { Tone::Bad } else { Tone::Good };
                out.marks
                    .extend([circle([a, b, c], tone, Pen::Bold), Shape::Path(vec![a, b]).mark(Tone::Now, Pen::Bold)]);
                out.marks.push(Shape::Path(vec![c, d]).mark(tone, Pen::Dashed));
            }
        }
    }
    let are_equal = |[sum, whole]: [f64; 2]| (sum - whole).abs() <= 1e-4 * sum;
    let [of_triangles, of_polygon] = deciding([sum, whole.abs()], are_equal);
    let areas = format!("The area of the triangles is {of_triangles} in all, and the polygon's is {of_polygon}");
    out.summary = match (rows.len(), are_equal([sum.into(), whole.abs().into()])) {
        (0, _) => "Two points make no polygon. Add a third.".into(),
        _ if sheet::crosses_itself(&points) => {
            "This polygon crosses itself, so no triangles of its corners can make it.".into()
        }
        (_, true) => format!("{areas}. The smallest angle is {worst:.1}°."),
        _ => format!("{areas}: the triangles cover what they should not."),
    };
    let culprit =
        now.value("inside").or(now.value("d").filter(|_| now.value("is_bad") == Some(&true.watch()))).map(index);
    Sheet::new(s).finish(out, usize::MAX, |i| if culprit == Some(i) { Tone::Bad } else { Tone::Ink })
}
