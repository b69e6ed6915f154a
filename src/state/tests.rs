use super::*;
use fastrand::Rng;

static SOLID: Schema = Schema { id: "solid", groups: Group::THREE_D, defaults: &[] };
static FLAT: Schema = Schema { id: "flat", groups: &[Group::Corners], defaults: &[("size", "28x18")] };

fn after(state: &State, text: &str) -> Outcome {
    state.changed(&Change::parse(text), &[&SOLID, &FLAT])
}

fn parse(text: &str) -> Outcome {
    after(&State::new(&SOLID), text)
}

#[test]
fn a_link_holds_only_what_differs_in_one_spelling() {
    for (typed, printed) in [
        ("", "lesson=solid"),
        ("#filter=trilinear&fov=45.0&eye=1,1.10,+2.4", "lesson=solid"),
        ("? Filter = NEAREST &&MODEL=Cube", "lesson=solid&model=cube&filter=nearest"),
        ("https://example.org/lab/?x=1#size=28X18&lesson=FLAT&step=007", "lesson=flat&step=7"),
        ("color=%23FFaa00&size=64×32&up=−0,1e0,1", "lesson=solid&up=0,1,1&size=64x32&color=ffaa00"),
        ("model=My%20Files/A%26B%2B.obj", "lesson=solid&model=My%20Files/A%26B%2B.obj"),
        ("hsr=none&hsr=painter&step=3&step=", "lesson=solid&hsr=painter"),
        ("vs-hsr=zbuffer&compare=diff", "lesson=solid&compare=diff&vs-hsr=zbuffer"),
    ] {
        let outcome = parse(typed);
        assert_eq!((outcome.state.to_string().as_str(), outcome.errors), (printed, vec![]));
        assert_eq!(parse(printed).state, outcome.state);
    }
}

#[test]
fn a_bad_value_gets_its_key_value_and_choices_and_the_rest_is_kept() {
    for (typed, words) in [
        ("filter=cubic", &["filter", "cubic", "nearest, bilinear, mip-nearest"][..]),
        ("filtre=nearest", &["filtre", "nearest", "Did you mean filter?"]),
        ("lesson=magic", &["lesson", "magic", "solid, flat"]),
        ("model=tourus", &["model", "tourus", "torus", "URL or path"]),
        ("eye=NaN,0,1", &["eye", "NaN,0,1", "three numbers"]),
        ("eye=1,2", &["eye", "1,2", "three numbers"]),
        ("fov=inf", &["fov", "inf", "179"]),
        ("size=0x10", &["size", "0x10", "4096"]),
        ("size=4097x10", &["size", "4097x10", "4096"]),
        ("step=-1", &["step", "-1", "0 or more"]),
        ("color=red", &["color", "red", "rrggbb"]),
        ("eye=0,0,0", &["eye and target", "0,0,0"]),
        ("vs-target=1,1.1,2.4", &["second picture", "eye and target"]),
        ("near=200", &["near=200", "far=100"]),
        ("light-pos=0,0,0", &["light-pos", "no direction"]),
        ("compare=diff&vs-size=8x8", &["vs-size", "compare=side"]),
        ("vs-lesson=flat", &["vs-lesson", "share their lesson"]),
    ] {
        let outcome = parse(&format!("{typed}&hsr=none"));
        assert!(
            outcome.errors.len() == 1 && words.iter().all(|word| outcome.errors[0].contains(word)),
            "{:?}",
            outcome.errors
        );
        assert_eq!(outcome.state.to_string(), "lesson=solid&hsr=none");
    }
}

#[test]
fn the_same_lesson_merges_and_a_new_one_starts_afresh_in_the_same_page() {
    let state = parse("hsr=none&theme=dark&vs-cull=on").state;
    assert_eq!(
        after(&state, "step=2&lesson=solid").state.to_string(),
        "lesson=solid&hsr=none&step=2&theme=dark&vs-cull=on"
    );
    assert_eq!(after(&state, "step=2&lesson=flat").state.to_string(), "lesson=flat&step=2&theme=dark");
}

#[test]
fn a_key_of_another_lesson_is_left_out_with_a_notice() {
    let outcome = parse("v0=1,1");
    assert!(outcome.errors.is_empty() && outcome.notices[0].contains("v0") && outcome.state == State::new(&SOLID));
}

#[test]
fn every_default_is_in_its_one_spelling_and_no_key_is_a_global_attribute() {
    let global = ["hidden", "style", "title", "dir", "id", "class", "lang", "slot", "part", "is", "inert", "page"];
    for key in KEYS {
        assert!(key.default.is_empty() || key.kind.canonical(key.default).as_deref() == Some(key.default), "{key:?}");
        assert!(!global.contains(&key.name) && std::ptr::eq(Key::named(key.name).unwrap(), key));
    }
}

#[test]
fn any_string_gives_a_valid_state_that_survives_its_link() {
    let mut rng = Rng::with_seed(12);
    let words =
        ["", "0", "1", "-1", "0.5", "1e-45", "1e12", "nan", "on", "diff", "ffffff", "a.obj", "%", "é", ",", "x", "="];
    let mut state = State::new(&SOLID);
    for _ in 0..5000 {
        let mut pair = || {
            let value: String =
                (0..rng.usize(..6)).map(|i| if i % 2 == 1 { "," } else { words[rng.usize(..words.len())] }).collect();
            format!("{}{}={value}", ["", "", VERSUS][rng.usize(..3)], KEYS[rng.usize(..KEYS.len())].name)
        };
        state = after(&state, &[pair(), pair(), pair()].join("&")).state;
        let again = parse(&state.to_string());
        assert!(again.state == state && again.errors.is_empty(), "{state}");
    }
}
