//! No finite input may put NaN or inf before a reader.

use super::*;
use crate::import::memory;
use crate::lesson::{Explanation, LESSONS, Overlay};
use crate::render::Fragment;
use crate::state::{Change, Kind};
use crate::trace::{Flow, Mark, Moment, Shape, Value, decimal};
use fastrand::Rng;

/// For each lesson. The first ones have each model as it is, and the rest have more and more keys set.
const ROUNDS: usize = 24;

const MODELS: [(&str, &str); 6] = [
    ("vast.obj", "v 3e38 0 0\nv -3e38 3e38 0\nv 0 -3e38 -3e38\nv 0 0 3e38\nf 1 2 3\nf 1 3 4"),
    ("spike.obj", "v -1 -1 0\nv 1 -1 0\nv 0 3e38 0\nv 0 1 0\nf 1 2 3\nf 1 2 4"),
    ("tiny.obj", "v 0 0 0\nv 1e-40 0 0\nv 0 1e-40 0\nf 1 2 3"),
    ("flat.obj", "v 0 0 0\nv 1 0 0\nv 2 0 0\nv -9 -9 0\nv 9 -9 0\nv 0 9 0\nf 1 2 3\nf 1 1 1\nf 4 5 6"),
    ("stretched.obj", "v -9 -9 0\nv 9 -9 0\nv 0 9 0\nvt 3e38 -3e38\nvt -3e38 0\nvt 0 1e12\nf 1/1 2/2 3/3"),
    ("glaring.obj", "mtllib a.mtl\nusemtl a\nv -9 -9 0\nv 9 -9 0\nv 0 9 0\nvt 1 1\nvt 0 0\nf 1/1 2/2 3/2"),
];

const MTL: &str = "newmtl a\nKd 3e38 1 1\nKs 3e38 3e38 3e38\nKe 3e38 3e38 3e38\nNs 3e38\nmap_Kd -s 3e38 3e38 a.png";

fn words_of_moment(moment: &Moment) -> Vec<String> {
    let values = moment.values.iter().map(|(name, value)| format!("{name} = {}", spelled(value)));
    values.chain([moment.sentence.clone()]).collect()
}

fn spelled(value: &Value) -> String {
    let Value::Table { rows, .. } = value else { return value.to_string() };
    rows.iter().flatten().map(spelled).collect::<Vec<_>>().join(" ")
}

fn words_of_explanation(it: &Explanation) -> Vec<String> {
    let tables = it.tables.iter().chain(&it.side_tables);
    let mut words = vec![it.summary.clone(), it.context.clone()];
    for table in tables {
        words.extend(
            table.rows.iter().flat_map(|(_, row)| row).map(|cell| format!("{}: {}", table.title, spelled(cell))),
        );
    }
    words.extend(it.formulas.iter().flat_map(|it| &it.0).map(|(_, name, value)| format!("{name}: {}", spelled(value))));
    let mut marks: Vec<&Mark> = it.marks.iter().chain(it.plots.iter().flat_map(|plot| &plot.marks)).collect();
    marks.extend(it.side_figure.iter().chain(&it.figure_below).flat_map(|figure| &figure.marks));
    if let Some(Overlay::Own { marks: own, .. }) = it.twin.as_ref().map(|twin| &twin.overlay) {
        marks.extend(own);
    }
    for mark in marks {
        if let Shape::Label { text, .. } = &mark.shape {
            words.push(text.clone());
        }
    }
    words
}

/// What the page can say of a state, in its first steps and when it is finished.
fn words(engine: &mut Engine, state: &State) -> Vec<String> {
    let (mut words, mut last) = (engine.frame(state).notices(), None);
    engine.timeline(state).narrate(|moment| {
        words.extend(words_of_moment(&moment));
        if last.insert(moment).step < 60 { Flow::Continue(()) } else { Flow::Break(()) }
    });
    for moment in [None].into_iter().chain(last.map(Some)) {
        let step = moment.as_ref().map_or(String::new(), |moment| moment.step.to_string());
        let state = lesson::change(state, &Change::default().with("step", step)).state;
        words.extend(words_of_explanation(&Rc::<Explanation>::from(engine.answer(&state, &Question::Explain(moment)))));
    }
    words
}

fn extreme(rng: &mut Rng, kind: Kind) -> Option<String> {
    let mut numbers = |count| {
        let numbers = ["0", "0", "1", "-1", "1e-30", "1e-9", "1e12", "-1e12"];
        (0..count).map(|_| numbers[rng.usize(..numbers.len())]).collect::<Vec<_>>().join(",")
    };
    Some(match kind {
        Kind::Vector => numbers(3),
        Kind::Point => numbers(2),
        Kind::Points => numbers(6).replace("e12", "e3"),
        Kind::Number { min, max, .. } => [min, max, 0f32.clamp(min, max)][rng.usize(..3)].to_string(),
        Kind::Choice(choices) => rng.choice(choices)?.name.into(),
        _ => return None,
    })
}

#[test]
fn extreme_keys_and_files_put_no_nan_or_inf_into_words() {
    let (mut rng, mut engine, mut faults) = (Rng::with_seed(38), Engine::default(), Vec::new());
    for (name, obj) in MODELS {
        let model = memory::open(Role::Model, &[(name, obj.as_bytes()), ("a.mtl", MTL.as_bytes())]).unwrap();
        engine.keep(Name::Source(Role::Model, name.into()), model);
    }
    for lesson in LESSONS {
        let is_light = |key: &&crate::state::Key| !["shadow-size", "tolerance", "bump-tiles"].contains(&key.name);
        let keys = Vec::from_iter(lesson.schema.keys().filter(|key| key.group.draws()).filter(is_light));
        for round in 0..ROUNDS {
            let mut text = format!("lesson={}&size=16x12&shadow-size=16", lesson.schema.id);
            let extremes = round.saturating_sub(2 * MODELS.len() - 1);
            if extremes % 3 == 0 {
                text += &format!(
                    "&model={}&fit={}",
                    MODELS[round % MODELS.len()].0,
                    ["off", "on"][round / MODELS.len() % 2]
                );
            }
            for _ in 0..3 * extremes {
                let key = rng.choice(&keys).unwrap();
                text.extend(extreme(&mut rng, key.kind).map(|value| format!("&{}={value}", key.name)));
            }
            let state = lesson::change(&lesson::start(), &Change::parse(&text)).state;
            let mut words = words(&mut engine, &state);
            // A file by itself must not even make a number that has to be said in words.
            let is_file_alone = extremes == 0;
            if is_file_alone {
                let history = Vec::<Fragment>::from(engine.answer(&state, &Question::History(IVec2::new(8, 6))));
                words.push(format!("{history:?}"));
            }
            let is_bad = |text: &String| {
                text.split(|c: char| !c.is_alphabetic()).any(|word| ["NaN", "inf"].contains(&word))
                    || (is_file_alone && [f32::NAN, f32::INFINITY].iter().any(|&x| text.contains(&decimal(x))))
            };
            faults.extend(words.into_iter().find(is_bad).map(|bad| format!("{state}: {bad}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
