use fastrand::Rng;

use super::seeded::{self, changed};
use super::*;
use crate::lesson::LESSONS;
use crate::state::Key;
use crate::trace::Flow;

/// The picture, the number of steps, and the first of them.
fn outcome(engine: &mut Engine, state: &State) -> impl PartialEq + use<> {
    let (timeline, mut steps) = (engine.timeline(state), Vec::new());
    timeline.narrate(|moment| {
        steps.push((timeline.program.lines[moment.line].text, moment.sentence));
        if steps.len() < 60 { Flow::Continue(()) } else { Flow::Break(()) }
    });
    (timeline.finished().0.clone(), timeline.count(), steps)
}

fn need(text: &str, key: &str) -> Option<&'static str> {
    let state = changed(&lesson::start(), &format!("{text}&size=32x32"));
    let mut engine = Engine::default();
    let picture = engine.frame(&state).first;
    engine.needed_by(&picture, Key::named(key).unwrap())
}

#[test]
fn over_seeded_states_a_switch_changes_the_picture_or_the_steps_or_says_why_not() {
    let (mut engine, mut rng, mut faults) = (Engine::default(), Rng::with_seed(13), Vec::new());
    let (mut disabled, mut told, mut tried) = (0, 0, 0);

    for lesson in LESSONS.into_iter().chain([LESSONS[0]; 9]).flat_map(|lesson| [lesson; 2]) {
        let mut state = changed(&seeded::switched(lesson, &mut rng), "renderer=textbook");
        if lesson.chapter.is_none() {
            state = changed(&state, rng.choice(["model=cube", "model=house", "model=pear", "model=wall"]).unwrap());
        }
        let (frame, before, all) = (engine.frame(&state), outcome(&mut engine, &state), seeded::switches(&state));
        for key in all.iter().filter(|key| lesson.switches.contains(&key.name) || rng.u8(..6) == 0) {
            let others = key.kind.choices().into_iter().filter(|choice| choice.name != state.get(key));
            let others: Vec<State> =
                others.map(|choice| changed(&state, &format!("{}={}", key.name, choice.name))).collect();
            engine.frame(&state); // So that its mesh is at hand, as it is on the page.
            let need = engine.needed_by(&frame.first, key);
            let matters = others.iter().any(|other| outcome(&mut engine, other) != before);
            tried += 1;
            match (need, matters) {
                (Some(need), true) => {
                    faults.push(format!("{state}: {} matters, but is said to need that {need}", key.name))
                }
                (Some(_), false) => disabled += 1,
                (None, false) if idle::ONLY_EXPLAIN.contains(&key.name) => {}
                (None, false) => {
                    told += 1;

                    let after = engine.frame(&others[0]);
                    let has_other_work =
                        lesson.switches.contains(&key.name) && after.first.drawn.work != frame.first.drawn.work;
                    let has_notice = after.sameness(&frame).is_some() || after.notices() != frame.notices();
                    let is_told = has_notice || has_other_work || frame.first.drawn.is_blank();
                    faults.extend((!is_told).then(|| format!("{state}: {} does nothing, without a word", key.name)));
                }
                (None, true) => {}
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(disabled > told && tried > 400, "{disabled} {told} {tried}");
}

#[test]
fn a_switch_that_the_scene_leaves_idle_says_what_it_needs() {
    for (text, key, expected) in [
        ("texture=none", "mapping", Some("there is a texture")),
        ("projector=on", "mapping", Some("the projector is off")),
        ("model=house", "mapping", Some("there is a texture")),
        ("model=house", "filter", Some("there is a texture")),
        ("material=marble", "mapping", Some("the material is not a solid one")),
        ("material=marble", "filter", Some("the material is not a solid one")),
        ("material=marble&solid=veneer", "filter", None),
        ("shading=wireframe", "mapping", Some("the shading is not Wire")),
        ("shading=wireframe", "filter", Some("the shading is not Wire")),
        ("model=cube", "shadow", Some("there is a ground, or a model that can shade itself")),
        ("model=sphere", "shadow", Some("there is a ground, or a model that can shade itself")),
        ("model=cube&ground=on", "shadow", None),
        ("model=letter", "shadow", None),
        ("model=cube&bump=height", "shadow", None),
        ("model=cube&normals=mean&crease=100", "shadow", None),
        ("lesson=environment&shading=gouraud", "normal-interp", None),
        ("lesson=triangle", "tile-size", None),
        ("texture=none&buffer=uv", "mapping", None),
        ("lesson=mapping&texture=none", "mapping", None),
        ("lesson=shadows&model=cube&ground=off", "shadow", None),
    ] {
        assert_eq!(need(text, key), expected, "{text}: {key}");
    }
}

#[test]
fn a_switch_that_happens_to_change_nothing_says_so_and_one_that_changes_the_steps_does_not() {
    let sameness = |text: &str, change: &str| {
        let (mut engine, state) = (Engine::default(), changed(&lesson::start(), text));
        let before = engine.frame(&state);
        engine.frame(&changed(&state, change)).sameness(&before)
    };
    let said = sameness("lesson=triangle&v0=1.1,1.2&v1=20.3,2.1&v2=5.2,15.3&second=off", "ties=inclusive");
    assert_eq!(said.as_deref(), Some("Ties: in this view, the picture looks the same with E ≥ 0 as with Top-left."));
    assert_eq!(sameness("lesson=triangle", "ties=inclusive"), None);
    assert_eq!(sameness("lesson=triangle", "raster=scanline"), None);
}
