//! States for property tests: a lesson with a few switches set, in a small frame, and often in an awkward position.

use fastrand::Rng;

use crate::lesson::{self, Lesson};
use crate::state::{Change, Group, Key, Kind, State};

/// Out of view, degenerate, tied, and very small. A lesson ignores those that it has no keys for.
const AWKWARD: &[&str] = &[
    "target=-2,0.6,0",
    "target=0,0,9",
    "far=4",
    "near=3.9&far=9",
    "eye=0.1,0.2,0.3",
    "eye=0,4,0&target=0,0,0",
    "eye=0,0,4&target=0,0,0&projection=parallel",
    "size=1x1",
    "size=2x3",
    "points=3,3/3,3",
    "points=2,2/3,2",
    "points=2,2/6,6/10,10",
    "points=2,2/3,2/2,3.5",
    "points=-9,-4/30,3/5,40",
    "points=2,2/12,12/12,2/2,12",
    "v0=1,1&v1=5,5&v2=9,9",
    "v0=2,2&v1=3,2&v2=2,3.5&second=off",
    "levels=0",
    "layers=1",
    "subdivisions=0",
    "bias=0&slope-bias=0",
    "light-samples=1",
    "texture=none",
    "model=shard",
    "model=poster",
    "model=cube",
    "model=cycle",
    "model=wall",
];

pub fn changed(state: &State, text: &str) -> State {
    lesson::change(state, &Change::parse(text)).state
}

/// The keys of `state` that choose among algorithms.
pub fn switches(state: &State) -> Vec<&'static Key> {
    let is_switch = |key: &&Key| matches!(key.kind, Kind::Choice(_)) && key.group.draws() && key.name != "renderer";
    state.schema.keys().filter(is_switch).collect()
}

/// With some of its switches set, and at most 64 pixels a side.
pub fn switched(lesson: &'static Lesson, rng: &mut Rng) -> State {
    let mut state = State::new(&lesson.schema);
    if state.schema.groups.contains(&Group::Camera) && state.settings().size.x > 64 {
        state = changed(&state, "size=64x56&shadow-size=64&light-samples=2&tolerance=1");
    }
    let all = switches(&state);
    let own: Vec<_> = all.iter().copied().filter(|key| lesson.switches.contains(&key.name)).collect();
    for keys in [&own, &own, &all, &all] {
        if let Some(key) = rng.choice(keys).filter(|_| rng.u8(..4) > 0) {
            state = changed(&state, &format!("{}={}", key.name, rng.choice(key.kind.choices()).unwrap().name));
        }
    }
    state
}

pub fn awkward(lesson: &'static Lesson, rng: &mut Rng) -> State {
    let (mut state, fits) = (switched(lesson, rng), |text: &&&str| {
        Change::parse(text).0.iter().all(|(name, _)| lesson.schema.takes(Key::named(name).unwrap()))
    });
    let cases: Vec<_> = AWKWARD.iter().filter(fits).collect();
    for _ in 0..rng.u8(..3) {
        state = changed(&state, rng.choice(&cases).unwrap());
    }
    let size = state.settings().size;
    if rng.bool() { changed(&state, &format!("pixel={},{}", rng.i32(0..size.x), rng.i32(0..size.y))) } else { state }
}
