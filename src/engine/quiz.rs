//! Predict mode's questions. Each is about a step that is still to come, and its answer is one of that step's values.

use crate::render::Timeline;
use crate::trace::{Flow, Moment, Stride, Value};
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
    /// It asks for a mip level, which a lesson's second picture would give away.
    pub is_of_level: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Ask {
    /// The words for true and for false.
    Either(&'static str, &'static str),
    /// Yes or no, as told by which line runs.
    Line(bool),
    Pixel,
    /// A line's next pixel, and whether that is the diagonal one of the two.
    Beside(bool),
    Polygon,
    Level,
    Among(&'static [&'static str]),
}

const YES_OR_NO: Ask = Ask::Either("Yes", "No");
const WARNOCK: &str = "Is this area simple enough to draw?";
const PASS_OR_FAIL: Ask = Ask::Either("Pass", "Fail");

/// How a line of pseudocode begins, its value that is asked for, and the question.
pub(super) const TOPICS: &[(&str, &str, Ask, &str)] = &[
    ("if p is inside all", "inside", YES_OR_NO, "At pixel {pixel}, E = {E}. Is it inside?"),
    ("if accepted, or p", "inside", YES_OR_NO, "At pixel {pixel}, E = {E}. Is it inside?"),
    ("if outside one edge", "rejected", YES_OR_NO, "In this tile, E is at most {highest_E}. Can it be skipped?"),
    ("if z < depth[x, y]", "nearer", PASS_OR_FAIL, "z = {z}, and the buffer holds {stored}. Does the depth test pass?"),
    ("if V · N < 0", "faces_away", YES_OR_NO, "N = {N}, and V = {V}. Does {polygon} face away?"),
    ("visit(node): find", "eye_in_front", Ask::Either("In front", "Behind"), "On which side of {splitter} is the eye?"),
    ("1. x extents", "x_apart", YES_OR_NO, "Are {P} and {Q} apart in x?"),
    ("2. y extents", "y_apart", YES_OR_NO, "Are {P} and {Q} apart in y?"),
    ("3. P behind", "behind", YES_OR_NO, "Is all of {P} behind the plane of {Q}, or touching it?"),
    ("4. Q before", "in_front", YES_OR_NO, "Is all of {Q} in front of the plane of {P}, or touching it?"),
    ("5. outlines", "outlines_apart", YES_OR_NO, "Are the outlines of {P} and {Q} apart?"),
    ("for each doubtful edge", "is_bad", YES_OR_NO, "Must the edge {a}–{b}, between {c} and {d}, be flipped?"),
    ("clip = P · view", "is_inside", YES_OR_NO, "Is the vertex inside the view volume?"),
    (
        "for each texel: lit if",
        "passes",
        Ask::Either("Lit", "In shadow"),
        "The point is at {depth}, the map holds {stored}, and the bias is {bias}. By this texel, is it lit?",
    ),
    ("rim: ink if", "is_outline", YES_OR_NO, "N·V = {n_dot_v}, and the limit is {limit}. Is this pixel inked?"),
    ("if all are disjoint", "area", Ask::Line(true), WARNOCK),
    ("elif one", "area", Ask::Line(true), WARNOCK),
    ("elif a surrounder", "area", Ask::Line(true), WARNOCK),
    ("else warnock", "area", Ask::Line(false), WARNOCK),
    ("d > 0: go", "pixel", Ask::Beside(true), "Which pixel is set next?"),
    ("d ≤ 0: go", "pixel", Ask::Beside(false), "Which pixel is set next?"),
    ("for i = 0 to n: set", "pixel", Ask::Pixel, "The point is now {point}. Which pixel is set?"),
    ("for each span that is", "span", Ask::Pixel, "Which pixel is the first of the next span?"),
    ("span = centres between", "span", Ask::Pixel, "Which pixel is the first of this row's span?"),
    ("colour = texel[⌊p⌋]", "unwrapped", Ask::Pixel, "p = {position}. What is ⌊p⌋?"),
    ("for each polygon", "still_to_draw", Ask::Polygon, "Which polygon is painted next?"),
    ("draw P, and take", "drawn", Ask::Polygon, "Which polygon is drawn next?"),
    ("elif as on the line above", "shows", Ask::Polygon, "Which polygon shows in this span?"),
    ("else compare depths", "shows", Ask::Polygon, "Which polygon shows at the start of this span?"),
    (
        "level = λ, rounded",
        "level",
        Ask::Level,
        "The footprint is {side} {side|texel|texels} long. Which mip level is read?",
    ),
    (
        "(1 − frac λ)",
        "level",
        Ask::Level,
        "The footprint is {side} {side|texel|texels} long. Which is the finer mip level that is read?",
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
    name: &'static str,
    ask: Ask,
    question: String,
    answer: Value,
}

/// The questions that are ahead, and one for a lesson that has none of those, with some polygons that take part.
#[derive(Default)]
struct Ahead {
    asked: Vec<Candidate>,
    open: Option<Candidate>,
    polygons: Vec<Value>,
}

/// After step `from`, and after the end of the `stride` that is under way there.
fn look_ahead(timeline: &Timeline, from: u64, stride: Stride) -> Ahead {
    let (mut ahead, mut began) = (Ahead::default(), (from == 0).then_some(0));
    timeline.look_ahead(from, |step| {
        began = began.or(step.begins.ends(timeline.usable(stride)).then_some(step.number));
        let Some(began) = began else { return Flow::Continue(()) };
        let (line, values) = (timeline.program.lines[step.line].text, (step.details)().values);
        values.iter().for_each(|(_, value)| note_polygons(value, &mut ahead.polygons));
        let is_tie = values.contains(&("is_tie", Value::Flag(true))); // A rule for ties settles it, and no geometry.
        for &(_, name, ask, question) in TOPICS.iter().filter(|topic| !is_tie && line.starts_with(topic.0)) {
            let answer = values.iter().find(|it| it.0 == name).and_then(|(_, value)| answer(ask, value));
            let candidate = |answer| Candidate { step: step.number, name, ask, question: question.into(), answer };
            ahead.asked.extend(answer.map(candidate));
        }
        if let (None, Some((name, answer))) = (&ahead.open, values.iter().rfind(|it| is_worth_working_out(&it.1))) {
            let question = format!("Next is “{line}”. What will “{}” be?", crate::trace::readable(name));
            ahead.open =
                Some(Candidate { step: step.number, name, ask: Ask::Among(&[]), question, answer: answer.clone() });
        }
        let has_enough = ahead.asked.len() >= MOST_CANDIDATES || step.number > began + HORIZON;
        if has_enough { Flow::Break(()) } else { Flow::Continue(()) }
    });
    ahead
}

pub fn quiz(timeline: &Timeline, from: u64, stride: Stride) -> Option<Quiz> {
    let Ahead { asked, open, polygons } = look_ahead(timeline, from, stride);
    let open = open.filter(|_| asked.is_empty() && look_ahead(timeline, 0, stride).asked.is_empty());
    // A test that is made at every pixel nearly always goes as the last one did. So its outcome is drawn by lot.
    let lot = (from + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40;
    let tests = |name| asked.iter().filter(move |it| it.name == name);
    let is_drawn = |it: &&Candidate| matches!(it.ask, Ask::Either(yes, no) if it.answer.to_string() == [yes, no][lot as usize % 2]);
    let test = ["nearer", "inside"].into_iter().find_map(|name| tests(name).find(is_drawn).or(tests(name).next()));
    let is_coarse = |it: &&Candidate| !["nearer", "inside", "span"].contains(&it.name);
    let chosen = asked.first().filter(is_coarse).or(test).or(asked.first()).or(open.as_ref())?;

    let moment = timeline.moment(chosen.step)?;
    Some(Quiz {
        step: chosen.step,
        question: moment.fill(&chosen.question),
        options: options(chosen, &moment, lot, polygons),
        answer: chosen.answer.clone(),
        is_in_frame: timeline.focus.is_none(),
        is_of_level: matches!(chosen.ask, Ask::Level),
    })
}

fn answer(ask: Ask, value: &Value) -> Option<Value> {
    match (ask, value) {
        (Ask::Either(yes, no), Value::Flag(flag)) => Some(Value::Text(if *flag { yes } else { no }.into())),
        (Ask::Pixel, &Value::Span { y, first, last }) => (first <= last).then_some(Value::Pixel([first, y])),
        (Ask::Line(is_yes), _) => answer(YES_OR_NO, &Value::Flag(is_yes)),
        (Ask::Level, level) => Some(Value::Text(format!("level {level}"))),
        // The head of a sorted list, unless it ties with the next.
        (Ask::Polygon, Value::Table { rows, .. }) => {
            (rows.get(1)?.last() != rows[0].last()).then(|| rows[0][0].clone())
        }
        _ => Some(value.clone()),
    }
}

fn options(
    Candidate { ask, answer, .. }: &Candidate,
    moment: &Moment,
    lot: u64,
    mut polygons: Vec<Value>,
) -> Vec<Value> {
    let text = |words: &[&str]| words.iter().map(|&word| Value::Text(word.into())).collect();
    match (*ask, answer) {
        (Ask::Either(yes, no), _) => text(&[yes, no]),
        (Ask::Line(_), _) => text(&["Yes", "No"]),
        (Ask::Beside(is_diagonal), &Value::Pixel(pixel)) => {
            let aside = moment.vector("aside").map_or(IVec2::Y, |it: [f32; 2]| it.map(|x| x as i32).into());
            let straight = IVec2::from(pixel) - aside * i32::from(is_diagonal);
            [straight, straight + aside].map(|it| Value::Pixel(it.into())).into()
        }
        (Ask::Among(words), _) => text(words),
        (Ask::Pixel, &Value::Pixel(pixel)) => {
            let block = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];
            let corner = (IVec2::from(pixel) - block[lot as usize % 4]).max(IVec2::from(pixel).min(IVec2::ZERO));
            block.map(|offset| Value::Pixel((corner + offset).into())).into()
        }
        (Ask::Level, _) => {
            let least = (moment.number("level").unwrap_or(0.0) as u64).saturating_sub(lot % 4);
            (least..least + 4).map(|level| Value::Text(format!("level {level}"))).collect()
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
    use Value::{Color, Flag, Integer, Number, Numbers, Pixel, Precise};
    matches!(value, Integer(_) | Number(_) | Numbers(_) | Precise { .. } | Flag(_) | Color(_) | Pixel(_))
}
