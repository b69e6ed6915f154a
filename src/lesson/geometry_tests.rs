use super::tests::{explain, state, timeline};
use super::*;
use crate::image::{Image, Rgba};
use crate::render::Fast;
use crate::state::{Key, Kind};
use crate::trace::Value;
use fastrand::Rng;
use glam::Vec3;

const SWITCHES: [(&str, &[&str]); 9] = [
    ("transforms", &["product"]),
    ("camera", &["projection"]),
    ("clipping", &["clip"]),
    ("lighting", &["light", "specular", "attenuation", "finish", "gamma"]),
    ("shading", &["shading"]),
    ("normals", &["normals", "normal-interp"]),
    ("shading-pitfalls", &["pitfall", "cure"]),
    ("shadows", &["shadow", "light"]),
    ("transparency", &["blend"]),
];

fn last<const N: usize>(text: &str, name: &str) -> [f32; N] {
    timeline(text).1.moment(u64::MAX).unwrap().vector(name).unwrap()
}

#[test]
fn any_two_choices_differ_in_the_picture_and_are_the_same_on_the_fast_renderer() {
    let differs = |a: &Image, b: &Image| a.cells().iter().zip(b.cells()).filter(|(a, b)| a.distance(**b) > 2).count();
    for (lesson, name) in SWITCHES.iter().flat_map(|&(lesson, names)| names.iter().map(move |name| (lesson, name))) {
        let (key, mut seen) = (Key::named(name).unwrap(), Vec::new());
        for choice in key.kind.choices() {
            let text = format!("lesson={lesson}&{name}={}", choice.name);
            let (s, timeline) = timeline(&text);
            let image = timeline.job.draw().0;
            assert!(timeline.count() > 0 && seen.iter().all(|other| differs(other, &image) > 100), "{text}");
            let is_excepted = !s.clip || s.scan_converts() || timeline.job.scene.effects.blends();
            assert_eq!(Fast::objection(&timeline.job).is_some(), is_excepted, "{text}");
            assert!(is_excepted || differs(&Fast::default().draw(&timeline.job).0, &image) <= 14, "{text}");
            assert!(start().schema.takes(key), "it is in the playground too");
            seen.push(image);
        }
    }
}

#[test]
fn a_vertex_goes_through_the_spaces_as_worked_by_hand() {
    let text = "lesson=pipeline&model=shard&c0=1,0.5,0&corner=0&rotate-y=90&scale-x=2&scale-y=2&scale-z=2&translate=1,0,0\
                &eye=0,0,2&target=0,0,0&fov=90&near=1&far=9&size=200x100";
    assert!(Vec3::from(last(text, "screen")).abs_diff_eq(Vec3::new(112.5, 37.5, 0.84375), 1e-4));
    let rows = explain(text).tables.remove(0).rows;
    let places: Vec<String> = rows.iter().take(5).map(|(_, row)| row[1].to_string()).collect();
    assert_eq!(
        places,
        ["(1, 0.5, 0, 1)", "(1, 1, −2, 1)", "(1, 1, −4, 1)", "(0.5, 1, 2.75, 4)", "(0.125, 0.25, 0.6875)"]
    );
}

#[test]
fn the_followed_vertex_lands_where_the_renderer_puts_it() {
    for text in ["", "&projection=parallel", "&up=1,1,0&fov=70&size=300x100"] {
        for (lesson, name) in
            [("pipeline", "screen"), ("camera&focal=0.7", "in_pixels"), ("camera&focal=3", "in_pixels")]
        {
            let (s, timeline) = timeline(&format!("lesson={lesson}{text}"));
            let Some(Value::Numbers(at)) = timeline.moment(u64::MAX).unwrap().value(name).cloned() else { panic!() };
            let drawn = timeline.job.triangles().iter().find(|it| it.id == s.triangle as usize).unwrap();
            assert!(
                drawn.triangle.0[s.corner as usize].pixels().abs_diff_eq(Vec2::from_slice(&at), 0.003),
                "{lesson}{text}"
            );
        }
    }
}

#[test]
fn the_arm_reaches_where_trigonometry_says_and_the_vase_rides_on_the_chest() {
    let origin = |text: &str| {
        let Value::Matrix(rows) = explain(&format!("lesson=scene-graph&{text}")).formulas.remove(0).0.remove(0).2
        else {
            panic!()
        };
        Vec3::new(rows[0][3], rows[1][3], rows[2][3])
    };
    // The upper arm is 1 long and 30° from upright, and the forearm 0.8 and level. The swivel turns −x into +z.
    let hand = Vec3::new(1.2, 0.35 + 0.75f32.sqrt(), 0.5 + 0.8);
    assert!(origin("node=hand&shoulder=30&elbow=60&swivel=90").abs_diff_eq(hand, 1e-5));
    assert!(origin("node=vase&chest-at=1,2&chest-turn=90&vase-at=0.5,0.1").abs_diff_eq(Vec3::new(1.1, 0.7, 1.5), 1e-5));
    let deepest = timeline("lesson=scene-graph").1.moment(29).unwrap();
    assert_eq!(deepest.value("stack").unwrap().to_string(), "room, base, upper arm, forearm, hand");
}

#[test]
fn with_no_clipping_a_corner_behind_the_eye_is_drawn_on_the_other_side() {
    // Divided by w, the corners are at (±½, −¼) and (0, ½), though the third is below the eye like the others.
    let text = "lesson=clipping&fov=90&size=100x100&eye=0,0,2&near=0.1&c0=0,-0.5,3&c1=1,-0.5,0&c2=-1,-0.5,0";
    let covers = |clip: &str| {
        let image = timeline(&format!("{text}&clip={clip}")).1.job.draw().0;
        [20, 30, 60, 70, 95].map(|y| image[IVec2::new(50, y)] != Rgba::hex(0xdfe9f6))
    };
    assert_eq!(covers("on"), [false, false, false, true, true]);
    assert_eq!(covers("off"), [false, true, true, false, false]);
    let in_sight = |clip| timeline(&format!("model=torus&size=96x54&clip={clip}")).1.job.draw().0;
    assert!(crate::image::compare::differences(&in_sight("on"), &in_sight("off")).0 <= 10);
}

#[test]
fn a_handle_in_the_observers_view_is_drawn_where_it_is_dragged() {
    for lesson in ["transforms&angle=20", "scene-graph", "camera", "clipping"] {
        let opened = format!("lesson={lesson}");
        let handles = |text: &str| match explain(text).twin.unwrap().overlay {
            Overlay::Own { handles, .. } => handles,
            Overlay::Numbers { .. } => Vec::new(),
        };
        for (i, Handle { key, at, .. }) in handles(&opened).into_iter().enumerate() {
            // One that turns can only come as near as its radius allows.
            let turns = ["axis", "up", "shoulder", "elbow", "wrist"].contains(&key);
            let to = at + if turns { Vec2::ZERO } else { Vec2::new(6.0, -3.0) };
            let value = (Lesson::of(&state(&opened)).drag)(&state(&opened).settings(), key, to);
            assert!(handles(&format!("{opened}&{key}={value}"))[i].at.abs_diff_eq(to, 0.2), "{lesson}: {key}");
        }
    }
}

#[test]
fn every_step_and_experiment_can_be_explained() {
    let chapters = [observer::CHAPTER, lighting::CHAPTER];
    for lesson in LESSONS.iter().filter(|lesson| chapters.contains(&lesson.chapter)) {
        let opened = format!("lesson={}&size=100x90", lesson.schema.id);
        (0..=timeline(&opened).1.count())
            .for_each(|step| assert!(explain(&format!("{opened}&step={step}")).twin.is_some()));
        for link in lesson.notes.html.split("href=\"#").skip(1) {
            let text = link.split('"').next().unwrap().replace("&amp;", "&");
            assert!(timeline(&text).1.count() > 0 && !explain(&text).summary.is_empty(), "{text}");
        }
    }
}

#[test]
fn random_and_extreme_states_draw_and_explain_without_a_panic() {
    let mut rng = Rng::with_seed(7);
    let lessons = LESSONS.iter().filter(|it| {
        [None, sheet::CHAPTER, observer::CHAPTER, lighting::CHAPTER].contains(&it.chapter) && it.schema.id != "triangle"
    });
    let spared = [
        "size",
        "step",
        "texture",
        "bump",
        "material",
        "environment",
        "projector",
        "stylize",
        "mapping",
        "shadow-size",
    ];
    let mut explained = 0;
    for lesson in lessons.cycle().take(420) {
        let models = ["shard", "panes", "letter", "floor", "house", "die"];
        let mut wanted = Change::parse(&format!("lesson={}&size=24x18&shadow-size=16", lesson.schema.id));
        for key in lesson.schema.keys().filter(|key| key.group.draws() && !spared.contains(&key.name)) {
            let mut number =
                || [0.0, 1.0, -1.0, 1e12, 1e-9, 3.0 * rng.f32(), -3.0 * rng.f32(), rng.f32()][rng.usize(..8)];
            let value = match key.kind {
                Kind::Vector => format!("{},{},{}", number(), number(), number()),
                Kind::Point => format!("{},{}", number(), number()),
                Kind::Points => (0..5)
                    .map(|_| format!("{},{}", (9.0 * number()).min(4096.0), 9.0 * number().min(2.0)))
                    .collect::<Vec<_>>()
                    .join("/"),
                Kind::Number { min, max, .. } => number().clamp(min, max).to_string(),
                Kind::Integer { min, max } => rng.u64(min..=max.min(min + 4)).to_string(),
                Kind::Choice(choices) => choices[rng.usize(..choices.len())].name.into(),
                _ => continue,
            };
            wanted = if rng.u8(..5) == 0 { wanted.with(key.name, value) } else { wanted };
        }
        let wanted = wanted.with("model", models[rng.usize(..6)]).with("pixel", "12,9");
        let wanted = if rng.bool() { wanted.with("step", rng.u64(..12)) } else { wanted };
        let text = change(&start(), &wanted).state.to_string();
        let run = std::panic::catch_unwind(|| {
            (timeline(&text).1.job.draw(), timeline(&text).1.history(IVec2::new(12, 9)), explain(&text))
        });
        explained += usize::from(!run.unwrap_or_else(|_| panic!("{text}")).2.summary.is_empty());
    }
    assert_eq!(explained, 420);
}
