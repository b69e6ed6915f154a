//! Predict mode's questions. Each is about a step that is still to come, and its answer is one of that step's values.

use crate::render::Timeline;
use crate::trace::{Flow, Stride, Value};
use glam::IVec2;
use serde::{Deserialize, Serialize};

/// It looks this many steps ahead, and chooses among this many questions.
const HORIZON: u64 = 20_000;
const MOST_CANDIDATES: usize = 60;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Quiz {
    /// The step that answers it.
    pub step: u64,
    pub question: String,
    /// None, if the class is to work out a number.
    pub options: Vec<Value>,
    pub answer: Value,
    /// Pixels among the options are the frame's, and not a texture's.
    pub is_in_frame: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Ask {
    /// The words for true and for false.
    Either(&'static str, &'static str),
    Pixel,
    Polygon,
    Level,
    Among(&'static [&'static str]),
}

const YES_OR_NO: Ask = Ask::Either("Yes", "No");
const PASS_OR_FAIL: Ask = Ask::Either("Pass", "Fail");

/// How a line of pseudocode begins, its value that is asked for, and the question.
pub(super) const TOPICS: &[(&str, &str, Ask, &str)] = &[
    ("if p is inside all", "inside", YES_OR_NO, "At pixel {pixel}, E = {E}. Is it inside?"),
    ("if accepted, or p", "inside", YES_OR_NO, "At pixel {pixel}, E = {E}. Is it inside?"),
    ("if outside one edge", "rejected", YES_OR_NO, "In this tile, E is at most {highest_E}. Can it be skipped?"),
    ("if z < depth[x, y]", "nearer", PASS_OR_FAIL, "z = {z}, and the buffer holds {stored}. Does the depth test pass?"),
    ("if V · N < 0", "faces_away", YES_OR_NO, "N = {N}, and V = {V}. Is {polygon} culled?"),
    ("visit(node): find", "eye_in_front", Ask::Either("In front", "Behind"), "On which side of {splitter} is the eye?"),
    ("1. x extents", "x_apart", YES_OR_NO, "Are {P} and {Q} apart in x?"),
    ("2. y extents", "y_apart", YES_OR_NO, "Are {P} and {Q} apart in y?"),
    ("3. P behind", "behind", YES_OR_NO, "Is all of {P} behind the plane of {Q}?"),
    ("4. Q before", "in_front", YES_OR_NO, "Is all of {Q} in front of the plane of {P}?"),
    ("5. outlines", "outlines_apart", YES_OR_NO, "Are the outlines of {P} and {Q} apart?"),
    ("for each doubtful edge", "is_bad", YES_OR_NO, "Must the edge {a}–{b}, between {c} and {d}, be flipped?"),
    ("clip = P · view", "is_inside", YES_OR_NO, "Is the vertex inside the view volume?"),
    (
        "for each texel: lit if",
        "passes",
        Ask::Either("Lit", "In shadow"),
        "The point is at {depth}, the map holds {stored}, and the bias is {bias}. Is it lit?",
    ),
    ("rim: ink if", "is_outline", YES_OR_NO, "N·V = {n_dot_v}. Is this pixel inked?"),
    ("d > 0: go", "pixel", Ask::Pixel, "Which pixel is set next?"),
    ("d ≤ 0: go", "pixel", Ask::Pixel, "Which pixel is set next?"),
    ("for i = 0 to n: set", "pixel", Ask::Pixel, "The point is now {point}. Which pixel is set?"),
    ("for each span that is", "span", Ask::Pixel, "Which pixel is the first of the next span?"),
    ("span = centres between", "span", Ask::Pixel, "Which pixel is the first of this row's span?"),
    ("colour = texel[⌊p⌋]", "texel", Ask::Pixel, "p = {position}. Which texel is read?"),
    ("for each polygon", "still_to_draw", Ask::Polygon, "Which polygon is painted next?"),
    ("draw P, and take", "drawn", Ask::Polygon, "Which polygon is drawn next?"),
    ("draw the node's polygons", "splitter", Ask::Polygon, "Which polygon is drawn next?"),
    ("if one is in", "shows", Ask::Polygon, "Which polygon shows in this span?"),
    ("elif as on the line above", "shows", Ask::Polygon, "Which polygon shows in this span?"),
    ("else compare depths", "shows", Ask::Polygon, "Which polygon shows at the start of this span?"),
    ("elif one", "shows", Ask::Polygon, "Which polygon shows in this area?"),
    ("elif a surrounder", "shows", Ask::Polygon, "Which polygon shows in this area?"),
    ("level = λ, rounded", "level", Ask::Level, "The footprint is {side} texels long. Which mip level is read?"),
    (
        "(1 − frac λ)",
        "level",
        Ask::Level,
        "The footprint is {side} texels long. Which is the finer mip level that is read?",
    ),
    (
        "face = R's largest",
        "face",
        Ask::Among(&crate::texture::cube_map::NAMES),
        "R = {r}. Which face of the cube does it hit?",
    ),
];

struct Candidate {
    step: u64,
    ask: Ask,
    question: String,
    answer: Value,
}

/// A question after step `from`, and after the end of the `stride` that is under way there.
pub fn quiz(timeline: &Timeline, from: u64, stride: Stride) -> Option<Quiz> {
    let (mut asked, mut open, mut polygons) = (Vec::new(), None, Vec::new());
    let mut began = (from == 0).then_some(0);
    timeline.look_ahead(from, |step| {
        began = began.or(step.begins.ends(timeline.usable(stride)).then_some(step.number));
        let Some(began) = began else { return Flow::Continue(()) };
        let (line, values) = (timeline.program.lines[step.line].text, (step.details)().values);
        values.iter().for_each(|(_, value)| note_polygons(value, &mut polygons));
        let value = |name: &str| values.iter().find(|(its_name, _)| *its_name == name).map(|(_, value)| value);
        for &(_, name, ask, question) in TOPICS.iter().filter(|topic| line.starts_with(topic.0)) {
            let answer = value(name).and_then(|value| answer(ask, value));
            asked.extend(answer.map(|answer| Candidate { step: step.number, ask, question: question.into(), answer }));
        }
        if let (None, Some((name, answer))) = (&open, values.iter().rfind(|(_, value)| is_worth_working_out(value))) {
            let question = format!("Next is “{line}”. What will {} be?", crate::trace::readable(name));
            open = Some(Candidate { step: step.number, ask: Ask::Among(&[]), question, answer: answer.clone() });
        }
        let has_enough = asked.len() >= MOST_CANDIDATES || step.number > began + HORIZON;
        if has_enough { Flow::Break(()) } else { Flow::Continue(()) }
    });

    // Where one test is made over and over, its first outcome is nearly always the same. So the outcome is drawn by lot.
    let lot = (from + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
    let first = asked.first().or(open.as_ref())?;
    let is_drawn = |it: &&Candidate| matches!(it.ask, Ask::Either(yes, no) if it.answer.to_string() == [yes, no][lot as usize % 2]);
    let is_repeated = asked.len() >= MOST_CANDIDATES;
    let chosen = asked.iter().filter(|it| is_repeated && it.question == first.question).find(is_drawn).unwrap_or(first);

    let options = options(chosen, lot, polygons);
    let question = timeline.moment(chosen.step)?.fill(&chosen.question);
    Some(Quiz {
        step: chosen.step,
        question,
        options,
        answer: chosen.answer.clone(),
        is_in_frame: timeline.focus.is_none(),
    })
}

fn answer(ask: Ask, value: &Value) -> Option<Value> {
    match (ask, value) {
        (Ask::Either(yes, no), Value::Flag(flag)) => Some(Value::Text(if *flag { yes } else { no }.into())),
        (Ask::Pixel, &Value::Span { y, first, last }) => (first <= last).then_some(Value::Pixel([first, y])),
        (Ask::Polygon, Value::Table { rows, .. }) => rows.first()?.first().cloned(),
        _ => Some(value.clone()),
    }
}

fn options(Candidate { ask, answer, .. }: &Candidate, lot: u64, mut polygons: Vec<Value>) -> Vec<Value> {
    let text = |words: &[&str]| words.iter().map(|&word| Value::Text(word.into())).collect();
    match (*ask, answer) {
        (Ask::Either(yes, no), _) => text(&[yes, no]),
        (Ask::Among(words), _) => text(words),
        (Ask::Pixel, &Value::Pixel(pixel)) => {
            let block = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];
            let corner = (IVec2::from(pixel) - block[lot as usize % 4]).max(IVec2::from(pixel).min(IVec2::ZERO));
            block.map(|offset| Value::Pixel((corner + offset).into())).into()
        }
        (Ask::Level, &Value::Integer(level)) => {
            ((level - lot as i64 % 4).max(0)..).take(4).map(Value::Integer).collect()
        }
        _ => {
            polygons.retain(|other| other.to_string() != answer.to_string());
            polygons.truncate(3);
            let mut options = Vec::new();
            let has_rivals = !polygons.is_empty();
            for polygon in polygons.into_iter().chain(has_rivals.then(|| answer.clone())) {
                options
                    .insert(options.partition_point(|other: &Value| other.to_string() < polygon.to_string()), polygon);
            }
            options
        }
    }
}

/// The first few that have different names.
fn note_polygons(value: &Value, polygons: &mut Vec<Value>) {
    match value {
        Value::Polygon { name, .. }
            if polygons.len() < 4 && polygons.iter().all(|other| other.to_string() != *name) =>
        {
            polygons.push(value.clone());
        }
        Value::List(items) => items.iter().for_each(|item| note_polygons(item, polygons)),
        Value::Table { rows, .. } => rows.iter().flatten().for_each(|item| note_polygons(item, polygons)),
        _ => {}
    }
}

fn is_worth_working_out(value: &Value) -> bool {
    use Value::{Color, Flag, Integer, Number, Numbers, Pixel};
    matches!(value, Integer(_) | Number(_) | Numbers(_) | Flag(_) | Color(_) | Pixel(_))
}
