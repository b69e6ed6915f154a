use super::*;
use crate::render::{Job, Timeline};
use crate::state::Key;
use crate::trace::{Shape, Tone, Value};

pub fn state(text: &str) -> State {
    let outcome = change(&start(), &Change::parse(text));
    assert_eq!((outcome.errors, outcome.notices), (vec![], vec![]), "{text}");
    outcome.state
}

pub fn timeline(text: &str) -> (Settings, Timeline) {
    let (settings, lesson) = (state(text).settings(), Lesson::of(&state(text)));
    let job = Job::new((lesson.scene)(&settings, &mut Library::default()), lesson.options(&settings));
    let timeline = Timeline::new(job, lesson.focus(&settings));
    (settings, timeline)
}

pub fn explain(text: &str) -> Explanation {
    let (settings, timeline) = timeline(text);
    let moment = settings.step.and_then(|step| timeline.seek(step).2);
    (Lesson::of(&state(text)).explain)(&Situation { settings: &settings, timeline: &timeline, moment: moment.as_ref() })
}

#[test]
fn any_two_choices_of_a_switch_differ_in_the_frame_or_in_the_steps() {
    for (lesson, switches) in [
        ("triangle", &["raster", "ties"][..]),
        ("perspective-correct", &["interp"]),
        ("backface", &["cull"]),
        ("hidden-surfaces", &["hsr"]),
        ("zbuffer", &["depth-bits", "draw-order"]),
        ("bsp", &["splitter", "bsp-steps"]),
        ("floating-horizon", &["horizon", "surface"]),
        ("hidden-lines", &["hidden-edges"]),
        ("playground", &["raster", "interp", "filter", "hsr", "mapping", "shading", "buffer", "model", "cull"]),
    ] {
        for name in switches {
            let mut seen = Vec::new();
            for choice in Key::named(name).unwrap().kind.choices() {
                let (_, timeline) = timeline(&format!("lesson={lesson}&{name}={}", choice.name));
                let outcome = (timeline.job.draw().0, timeline.count(), timeline.moment(timeline.count().min(2)));
                assert!(!seen.contains(&outcome), "{lesson}: {name}={}", choice.name);
                seen.push(outcome);
            }
        }
    }
}

#[test]
fn every_link_in_the_notes_is_a_valid_state_and_every_default_is_canonical() {
    for lesson in LESSONS {
        assert!(lesson.notes.experiments.len() >= 3 && lesson.notes.html.contains("<math"));
        for link in lesson.notes.html.split("href=\"#").skip(1) {
            state(&link.split('"').next().unwrap().replace("&amp;", "&"));
        }
        for (name, value) in lesson.schema.defaults {
            assert_eq!(Key::named(name).unwrap().kind.canonical(value).as_deref(), Some(*value));
        }
        assert!(lesson.switches.iter().all(|name| lesson.schema.takes(Key::named(name).unwrap())));
    }
}

#[test]
fn the_edge_table_is_a_worked_example() {
    let table = &explain("lesson=triangle&v0=0,0&v1=10,0&v2=0,10&pixel=2,3").tables[0];
    let column = |i: usize| table.rows.iter().map(|(_, row)| row[i].to_string()).collect::<Vec<_>>();
    assert_eq!(
        (column(1), column(2)),
        (vec!["40".into(), "25".into(), "35".into()], vec!["0.4".into(), "0.25".into(), "0.35".into()])
    );
}

#[test]
fn cracks_and_double_hits_are_the_twelve_centres_inside_the_shared_edge() {
    let marked = |ties| {
        let marks =
            explain(&format!("lesson=triangle&ties={ties}")).marks.into_iter().filter(|mark| mark.tone == Tone::Bad);
        marks.filter(|mark| matches!(&mark.shape, Shape::Polygon(corners) if corners[0].element_sum() == 20.0)).count()
    };
    // The edge's two ends are pixel centres too.
    assert_eq!(["top-left", "exclusive", "inclusive"].map(marked), [0, 12, 14]);
}

#[test]
fn the_projective_map_takes_the_middle_of_the_texture_to_the_middle_of_the_wall() {
    let table = &explain("lesson=perspective-correct&target=0,0,0").tables[0];
    let number = |value: &Value| if let Value::Number(x) = value { *x } else { f32::NAN };
    let [x, y, w] =
        [0, 1, 2].map(|i| &table.rows[i].1).map(|row| 0.5 * (number(&row[1]) + number(&row[2])) + number(&row[3]));
    assert!(Vec2::new(x / w, y / w).abs_diff_eq(Vec2::new(320.0, 160.0), 0.2));
}

#[test]
fn the_plotted_error_falls_towards_a_quarter_with_each_split() {
    let bars = explain("lesson=perspective-correct").plots.remove(2).marks.into_iter();
    let heights: Vec<f32> =
        bars.filter_map(|mark| if let Shape::Label { at, .. } = mark.shape { Some(at.y) } else { None }).collect();
    assert!(heights.windows(2).all(|pair| (0.2..0.34).contains(&(pair[1] / pair[0]))), "{heights:?}");
}

#[test]
fn a_handle_dragged_to_a_place_is_drawn_there() {
    for (lesson, to) in [
        ("playground", Vec2::new(60.0, 300.0)),
        ("triangle", Vec2::new(3.25, 7.5)),
        ("depth-sort", Vec2::new(120.0, 90.0)),
        ("bsp", Vec2::new(250.0, 150.0)),
        ("hidden-lines&projection=parallel", Vec2::new(250.0, 250.0)),
        ("perspective-correct", Vec2::splat(200.5)),
        ("filtering", Vec2::splat(200.5)),
    ] {
        let opened = format!("lesson={lesson}");
        let (key, value) = (
            explain(&opened).handles[0].key,
            (Lesson::of(&state(&opened)).drag)(&state(&opened).settings(), explain(&opened).handles[0].key, to),
        );
        assert!(explain(&format!("{opened}&{key}={value}")).handles[0].at.abs_diff_eq(to, 0.05), "{lesson}");
    }
}

#[test]
fn a_far_plane_beyond_all_precision_changes_no_picture() {
    for lesson in ["depth-sort", "bsp", "spanning", "warnock", "hidden-lines"] {
        let [near, far] = ["near=0.001&far=100", "near=0.00001&far=1e12"]
            .map(|planes| timeline(&format!("lesson={lesson}&{planes}")).1.job.draw().0);
        assert!(crate::image::compare::differences(&near, &far).0 <= 2, "{lesson}");
    }
}

#[test]
fn a_hidden_edge_right_behind_a_visible_one_leaves_it_solid() {
    let [dashed, removed] = ["dashed", "removed"].map(|style| {
        let view = "model=cube&projection=parallel&eye=0,0,6&target=0,0,0";
        timeline(&format!("lesson=hidden-lines&{view}&hidden-edges={style}")).1.job.draw().0
    });
    assert!(dashed == removed);
}

#[test]
fn the_visibility_lessons_say_what_can_be_worked_out_by_hand() {
    assert!(explain("lesson=backface&model=cube&hsr=zbuffer").summary.contains("6 of the 12 faces"));
    // 4² · (1/2 − 1/8) / 255, and the same over 2²⁴ − 1.
    assert!(explain("lesson=zbuffer").summary.contains("is 0.024 units"));
    assert!(explain("lesson=zbuffer&depth-bits=24").summary.contains("is 0.00000036 units"));
    assert!(
        explain("lesson=depth-sort").side_tables[0]
            .rows
            .iter()
            .any(|(_, row)| row[2].to_string().starts_with("a cycle"))
    );
    let classes =
        |text: &str| explain(text).side_tables[1].rows.iter().map(|(_, row)| row[1].to_string()).collect::<Vec<_>>();
    assert_eq!(classes("lesson=warnock&step=2&fov=45"), ["contained", "contained"]);
    assert_eq!(classes("lesson=warnock&step=2&fov=20"), ["intersecting", "intersecting"]);
}
