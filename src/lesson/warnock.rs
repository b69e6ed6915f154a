//! Which areas are simple enough to draw? The quadtree, on the picture and as a diagram, coloured by rule.

use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, Table, lettered, notes, stage};
use crate::image::Rect;
use crate::state::{Group, Schema};
use crate::trace::{Mark, Pen, Shape, Tone, Value, Watch, counted};
use crate::visibility::Hsr;
use crate::visibility::warnock::quarters;
use glam::Vec2;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "warnock",
        groups: Group::THREE_D,
        defaults: lettered::defaults![
            "model" = "penetration",
            "hsr" = "warnock",
            "size" = "64x64",
            "fov" = "36",
            "speed" = "10"
        ],
    },
    title: "Warnock's areas",
    chapter: lettered::CHAPTER,
    keywords: "warnock area subdivision quadtree divide and conquer surrounding",
    question: "Which areas are simple enough to draw?",
    hint: "Click a pixel to see its area. Drag the picture to orbit, or any letter to move its polygon.",
    notes: notes!("warnock"),
    switches: &["model"],
    versus: ("hsr", ["warnock", "zbuffer"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    drag: lettered::drag,
    svg: None,
};

/// By the number that the steps give each rule.
const RULES: [(&str, Tone); 6] = [
    ("none: divided", Tone::Muted),
    ("1. all disjoint", Tone::Series(6)),
    ("2. one, surrounding", Tone::Series(2)),
    ("3. one, in part", Tone::Series(4)),
    ("4. surrounder in front", Tone::Series(5)),
    ("5. one pixel", Tone::Series(7)),
];

/// More areas of one rule than this are counted but not drawn.
const MOST_DRAWN: usize = 4000;

const SIZE: Vec2 = Vec2::new(340.0, 104.0);

fn explain(now: &Situation) -> Explanation {
    let (frame, mut out) = (Rect::of_size(now.settings.size), lettered::explain(now));
    if now.settings.hsr != Hsr::Warnock {
        return out;
    }
    let (mut areas, mut counts) = (RULES.map(|_| Vec::new()), [0usize; RULES.len()]);
    now.review(
        |text| text.starts_with("if") || text.starts_with("el"),
        |_, step| {
            if let (Some(area), Some(&Value::Integer(rule))) = (area(step.value("area")), step.value("rule")) {
                counts[rule as usize] += 1;
                areas[rule as usize].extend((counts[rule as usize] <= MOST_DRAWN).then_some(area));
            }
        },
    );
    let on_picture = |area: &Rect| [area.min.as_vec2(), (area.max + 1).as_vec2()];
    let (mut grid, mut tree) = (Vec::new(), Vec::new());
    for (rule, (areas, &(_, tone))) in areas.iter().zip(&RULES).enumerate() {
        let leaves = || areas.iter().filter(|_| rule > 0).map(on_picture);
        let (large, small): (Vec<_>, Vec<_>) = leaves().partition(|[a, b]| 16.0 * (b - a).x > frame.size().x as f32);
        grid.insert(0, Shape::Boxes(leaves().collect()).mark(Tone::Ink, Pen::Thin));
        grid.extend(
            large
                .iter()
                .map(|[a, b]| Shape::label(a.midpoint(*b), Vec2::ZERO, rule.to_string()).mark(tone, Pen::Solid)),
        );
        grid.push(
            Shape::Boxes(small.iter().map(|[a, b]| [a.lerp(*b, 0.25), a.lerp(*b, 0.75)]).collect())
                .mark(tone, Pen::Solid),
        );
        tree.push(Shape::Boxes(areas.iter().map(|&area| in_tree(frame, area)).collect()).mark(tone, Pen::Solid));
    }
    out.marks.splice(0..0, grid);

    let moment = now.moment_or_at(Vec2::new(0.42, 0.66));
    let current = area(moment.as_ref().and_then(|moment| moment.value("area")));
    out.marks.extend(current.map(|area| Shape::area(area.min, area.max).mark(Tone::Now, Pen::Bold)));
    tree.extend(current.map(|area| -> Mark { Shape::Boxes(vec![in_tree(frame, area)]).mark(Tone::Now, Pen::Bold) }));
    out.side_figure = Some(Figure { title: "The quadtree: a row for each level".into(), size: SIZE, marks: tree });

    let used = moment.as_ref().and_then(|moment| moment.value("rule"));
    let row = |rule: usize| {
        let mark = if used == Some(&rule.watch()) { "◀" } else { "" };
        (RULES[rule].1, vec![format!("■ {}", RULES[rule].0).as_str().watch(), counts[rule].watch(), mark.watch()])
    };
    let rows = [1, 2, 3, 4, 5, 0].map(row).into();
    out.side_tables.push(Table { title: String::new(), columns: &["rule", "areas", ""], rows });
    let title = current.map_or(String::new(), |area| format!("The area from {}", area.watch()));
    out.side_tables.extend(moment.and_then(|moment| Table::of(&moment, "polygons", title)));
    let leaves = counts[1..].iter().sum::<usize>();
    let rest = if counts.iter().any(|&count| count > MOST_DRAWN) {
        format!("Only the first {MOST_DRAWN} of each rule are marked.")
    } else {
        "An area is divided only where no rule can settle it.".into()
    };
    let pixels = counted(frame.size().element_product(), "pixel was", "pixels were");
    out.summary = format!("{pixels} settled as {}. {rest}", counted(leaves, "area", "areas"));
    out
}

fn area(value: Option<&Value>) -> Option<Rect> {
    let Some(&Value::Area { min, max }) = value else { return None };
    Some(Rect { min: min.into(), max: max.into() })
}

/// Each area lies under its parent, and is a quarter as wide.
fn in_tree(frame: Rect, area: Rect) -> [Vec2; 2] {
    let levels = (frame.size().max_element() as u32).next_power_of_two().ilog2() + 1;
    let (mut around, mut corner, mut size) = (frame, Vec2::ZERO, Vec2::new(SIZE.x, SIZE.y / levels as f32));
    while let Some(i) = quarters(around).iter().position(|quarter| around != area && quarter.contains(area.min)) {
        (around, size.x) = (quarters(around)[i], size.x / 4.0);
        corner += Vec2::new(i as f32, 1.0) * size;
    }
    [corner, corner + (size - Vec2::new(1.0, 2.0)).max(Vec2::splat(0.4))]
}
