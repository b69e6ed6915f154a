use glam::IVec2;

use super::seeded::changed;
use super::*;
use crate::image::Rect;
use crate::import::memory;
use crate::lesson::LESSONS;
use crate::state::Change;

/// An octahedron, twice as long as it is wide, in millimetres and far from the origin.
const FAR_AWAY: &str = "v 5400 900 70\nv 4600 900 70\nv 5000 1100 70\nv 5000 700 70\nv 5000 900 270\nv 5000 900 -130\n\
                        f 1 3 5\nf 3 2 5\nf 2 4 5\nf 4 1 5\nf 3 1 6\nf 2 3 6\nf 4 2 6\nf 1 4 6\n";

fn engine() -> Engine {
    let mut engine = Engine::default();
    let model = memory::open(Role::Model, &[("far.obj", FAR_AWAY.as_bytes())]).unwrap();
    engine.keep(Name::Source(Role::Model, "far.obj".into()), model);
    engine
}

fn choose(engine: &mut Engine, state: &State, text: &str) -> State {
    let outcome = lesson::change(state, &engine.with_framing(state, Change::parse(text)));
    assert_eq!((outcome.errors, outcome.notices), (vec![], vec![]), "{state}");
    outcome.state
}

/// Judged by the picture: the box around what is drawn is large, and clear of the frame's border.
fn assert_framed(engine: &mut Engine, state: &State) {
    let alone = changed(state, "buffer=id&ground=off&outline=off&bump=off");
    let size = state.settings().size;
    let alone = changed(&alone, &format!("size={}x108", 108 * size.x / size.y));
    let image = engine.frame(&alone).image();
    let drawn = Rect::of_size(image.size()).pixels().filter(|&pixel| image[pixel] != image[IVec2::ZERO]);
    let (min, max) = drawn.fold((image.size(), IVec2::ZERO), |(min, max), pixel| (min.min(pixel), max.max(pixel)));
    assert!(min.min_element() > 0 && (image.size() - 1 - max).min_element() > 0, "cut off: {state}");
    assert!(((max - min).as_vec2() / image.size().as_vec2()).max_element() > 0.45, "too small: {state}");
}

#[test]
fn an_opened_model_is_in_view_and_has_steps_in_every_lesson_that_takes_one() {
    let mut engine = engine();
    for lesson in LESSONS.iter().filter(|lesson| lesson.schema.groups.contains(&Group::Model)) {
        let state = choose(&mut engine, &State::new(&lesson.schema), "model=far.obj");
        assert_framed(&mut engine, &state);
        assert!(engine.timeline(&state).count() > 0, "{state}");
    }
}

#[test]
fn a_model_is_framed_wherever_the_eye_has_gone_and_however_it_is_scaled() {
    let mut engine = engine();
    for before in ["eye=0.1,0.1,0.2", "eye=30,20,60", "target=3,0,0&zoom=8", "far=1", "projection=parallel&fov=5"] {
        let state = choose(&mut engine, &changed(&lesson::start(), before), "model=far.obj");
        assert_framed(&mut engine, &state);
        assert_eq!(state.settings().zoom, 1.0);
        let unfitted = choose(&mut engine, &state, "fit=off");
        assert_framed(&mut engine, &unfitted);
    }
}

#[test]
fn a_built_in_model_gets_a_camera_that_suits_it_and_the_lessons_own_gets_its_view_back() {
    let mut engine = engine();
    for (lesson, model) in [
        ("zbuffer", "floor"),
        ("zbuffer", "plain"),
        ("bsp", "cycle"),
        ("filtering", "torus"),
        ("zbuffer", "street"),
        ("backface", "die"),
        ("shading", "house"),
        ("camera", "workshop"),
    ] {
        let start = changed(&lesson::start(), &format!("lesson={lesson}"));
        let state = choose(&mut engine, &start, &format!("model={model}"));
        assert_framed(&mut engine, &state);
        assert_eq!(choose(&mut engine, &state, &format!("model={}", start.settings().model)), start);
    }
}

#[test]
fn a_line_drawing_shows_the_edges_of_a_floor() {
    let mut engine = engine();
    let state = choose(&mut engine, &changed(&lesson::start(), "lesson=hidden-lines"), "model=plain");
    assert_eq!(engine.frame(&state).notices(), [""; 0]);
}

#[test]
fn a_camera_that_suits_the_new_model_stays() {
    for (before, change) in [("eye=-2,1,1.8", "model=torus"), ("lesson=filtering", "model=floor"), ("far=1", "cull=on")]
    {
        let state = changed(&lesson::start(), before);
        assert_eq!(choose(&mut engine(), &state, change), changed(&state, change));
    }
}

#[test]
fn the_second_picture_of_a_comparison_is_framed_by_keys_of_its_own() {
    let (mut engine, start) = (engine(), changed(&lesson::start(), "lesson=zbuffer&compare=side"));
    let state = choose(&mut engine, &start, "vs-model=floor");
    assert_eq!(state.only(|_| true), start);
    assert_framed(&mut engine, &changed(&state.second(), "compare=off"));
}

#[test]
fn a_model_of_one_colour_is_lit_where_it_would_be_white_on_white() {
    let mut engine = engine();
    let state = choose(&mut engine, &changed(&lesson::start(), "lesson=depth-sort"), "model=far.obj");
    assert!(engine.frame(&state).image().cells().iter().any(|&pixel| pixel != state.settings().background));
}

#[test]
fn the_steps_follow_a_pixel_that_shows_a_texture_of_the_model() {
    // Two strips side by side, of which the narrow one has the texture.
    let obj = "mtllib a.mtl\nvt 0 0\nv 0 0 0\nv 3 0 0\nv 4 0 0\nv 4 3 0\nv 3 3 0\nv 0 3 0\n\
               usemtl bare\nf 1/1 2/1 5/1 6/1\nusemtl painted\nf 2/1 3/1 4/1 5/1\n";
    let mtl = "newmtl bare\nKd 1 0 0\nnewmtl painted\nmap_Kd a.pgm\n";
    let files = [("a.obj", obj.as_bytes()), ("a.mtl", mtl.as_bytes()), ("a.pgm", b"P5 1 1 255\n0")];
    let mut engine = Engine::default();
    engine.keep(Name::Source(Role::Model, "a.obj".into()), memory::open(Role::Model, &files).unwrap());
    let state = choose(&mut engine, &changed(&lesson::start(), "lesson=filtering"), "model=a.obj&texture=model");
    assert!(engine.timeline(&state).count() > 0, "{state}");
}
