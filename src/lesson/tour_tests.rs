use super::{change, start};
use crate::choice::Switch;
use crate::state::{Change, Outcome, Shipped, State, Tour, View};

fn after(state: &State, text: &str) -> Outcome {
    change(state, &Change::parse(text))
}

fn tour(states: &[&str]) -> String {
    let views = states.iter().map(|&state| View { caption: String::new(), state: state.into() });
    Tour { title: String::new(), views: views.collect() }.packed()
}

#[test]
fn every_view_of_a_shipped_tour_opens_without_complaint() {
    for name in Shipped::CHOICES.iter().map(|choice| choice.name) {
        for (view, number) in Tour::named(name).unwrap().views.iter().zip(1..) {
            let Outcome { state, errors, notices } = after(&start(), &format!("tour={name}&view={number}"));
            assert_eq!([errors, notices].concat(), [""; 0], "{name} {number}");
            assert!(view.state.contains(state.schema.id) && !view.caption.is_empty());
        }
    }
}

#[test]
fn a_view_replaces_the_state_but_not_the_page_and_a_named_lesson_wins() {
    let packed = tour(&["lesson=line&ui=picture&tour=filling&range=3,9", "lesson=line&line=dda", "model=cube"]);
    let own = |state: &State| state.to_string().replace(&packed, "T");
    let first = after(&after(&start(), "theme=dark&hsr=none").state, &format!("tour={packed}")).state;
    assert_eq!(own(&first), "lesson=line&step=3&range=3,9&theme=dark&tour=T");
    let second = after(&first, "zoom=2&view=2").state;
    assert_eq!(own(&second), "lesson=line&line=dda&zoom=2&theme=dark&tour=T&view=2");
    assert_eq!(after(&start(), &second.to_string()).state, second);
    assert_eq!(own(&after(&second, "view=3").state), "lesson=playground&model=cube&theme=dark&tour=T&view=3");
    assert_eq!(own(&after(&second, "lesson=bsp&view=3").state), "lesson=bsp&theme=dark&tour=T&view=3");
    assert_eq!(own(&after(&second, "tour=").state), "lesson=line&line=dda&zoom=2&theme=dark");

    for (bad, message) in [("view=4", "the tour has 3"), ("tour=z:AAAA", "damaged or cut off"), ("tour=x", "filling")] {
        let Outcome { state, errors, .. } = after(&second, bad);
        assert!(state == second && errors.len() == 1 && errors[0].contains(message), "{bad}: {errors:?}");
    }
    let errors = after(&start(), &format!("tour={}", tour(&["lesson=line&line=wu"]))).errors;
    assert!(errors[0].starts_with("In view 1 of the tour: line cannot be"), "{errors:?}");
}

#[test]
fn any_text_survives_a_link_and_a_file_and_no_cut_link_is_taken() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut text =
        || String::from_iter((0..rng.usize(..30)).map(|_| if rng.bool() { rng.char(..) } else { rng.char('\0'..'@') }));
    for count in 1..20 {
        let tour = Tour {
            views: (0..count).map(|_| View { caption: text(), state: "lesson=bsp".into() }).collect(),
            title: text(),
        };
        let link = after(&start(), &format!("tour={}", tour.packed())).state.to_string();
        assert_eq!(Tour::named(&after(&start(), &link).state.settings().tour.unwrap()), Ok(tour.clone()));
        assert_eq!(Tour::read(tour.file().as_bytes()), Ok(tour.clone()));
        assert!(Tour::named(&tour.packed()[..tour.packed().len() - count]).is_err());
    }
}

#[test]
fn a_damaged_or_newer_file_gets_its_cause() {
    for (json, cause) in [
        ("", "cut off"),
        (r#"{"rasterlabTour": 1, "views": [{"state": "#, "line 1"),
        (r#"{"rasterlabTour": 2, "stops": 7}"#, "version 2"),
        (r#"[1, 2]"#, "does not say"),
        (r#"{"rasterlabTour": 1, "views": []}"#, "1 to 200"),
        (r#"{"rasterlabTour": 1, "views": [{"state": ""}, {"caption": "x"}]}"#, "in view 2, \"state\""),
        (r#"{"rasterlabTour": 1, "title": 5, "views": [{"state": ""}]}"#, "\"title\" must be text"),
    ] {
        assert!(Tour::read(json.as_bytes()).is_err_and(|error| error.contains(cause)), "{json}");
    }
}

#[test]
fn a_file_from_notepad_or_a_script_is_read() {
    let json = b"{\"rasterlabTour\": 1.0, \"views\": [{\"caption\": \"\x93Lines\x94 \x97 one\", \"state\": \"\"}]}";
    assert_eq!(Tour::read(json).unwrap().views[0].caption, "“Lines” — one");
}
