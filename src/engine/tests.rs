use super::*;
use crate::image::{Image, Rgba};
use crate::import::memory;
use crate::parcel;
use crate::state::{Change, Kind};
use crate::texture::Texture;
use crate::trace::{Counter, Flow, Stride};
use fastrand::Rng;

fn draw(engine: &mut Engine, text: &str) -> Frame {
    let state = lesson::change(&lesson::start(), &Change::parse(text)).state;
    engine.frame(&state)
}

fn add(engine: &mut Engine, name: &str, obj: &str) {
    engine.keep(Name::Source(Role::Model, name.into()), memory::open(Role::Model, &[(name, obj.as_bytes())]).unwrap());
}

fn frame(text: &str) -> Frame {
    draw(&mut Engine::default(), text)
}

#[test]
fn a_renderer_that_cannot_draw_says_why_and_who_did() {
    for (text, why) in
        [("", "needs a browser"), ("&step=9", "stopped between steps"), ("&ties=inclusive", "ties=inclusive")]
    {
        let frame = frame(&format!("lesson=triangle&renderer=webgl2{text}"));
        assert!(frame.notices()[0].contains(why) && frame.notices()[0].contains("textbook"), "{:?}", frame.notices());
        assert_eq!(frame.stats(0.0)["renderer"], "textbook");
    }
}

#[test]
fn odd_scenes_get_a_picture_and_a_notice() {
    let mut engine = Engine::default();
    add(&mut engine, "point.obj", "v 1 1 1\nv 1 1 1\nv 1 1 1\nf 1 2 3");
    add(&mut engine, "bare.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 2 0 0\nf 1 2 3\nf 1 2 4\nf 1 1 1");
    for (text, notice, covers) in [
        ("eye=0,3,0", "up is zero or lies along the view", true),
        ("up=0,0,0", "up is zero or lies along the view", true),
        ("pixel=64,0", "pixel=64,0 is outside the frame", true),
        ("model=bare.obj&texture=grid", "bare.obj has no texture coordinates", true),
        ("model=cube&mapping=spherical&wrap=clamp", "only with wrap=repeat", true),
        ("model=cube&bump=displace&bump-tiles=100", "has stopped short", true),
        ("model=cube&texture=none&map=kt", "fully clear", true),
        ("model=point.obj", "No part of the model", false),
        ("target=2,2,5", "No part of the model", false),
    ] {
        let frame = draw(&mut engine, &format!("size=64x36&{text}"));
        assert!(frame.notices().len() == 1 && frame.notices()[0].contains(notice), "{text}: {:?}", frame.notices());
        assert_eq!(frame.first.drawn.work.get(Counter::Fragments) > 0, covers, "{text}");
    }
}

#[test]
fn comparisons_are_made_of_the_two_states_own_pictures() {
    let (a, b) = (
        frame("lesson=triangle").first.drawn.image.clone(),
        frame("lesson=triangle&ties=exclusive").first.drawn.image.clone(),
    );
    let compared = |how| frame(&format!("lesson=triangle&compare={how}&wipe=0.25&vs-ties=exclusive"));
    let [side, wipe, diff] = ["side", "wipe", "diff"].map(|how| compared(how).image());
    for pixel in crate::image::Rect::of_size(a.size()).pixels() {
        assert_eq!([side[pixel], side[pixel + IVec2::X * 28]], [a[pixel], b[pixel]]);
        assert_eq!(wipe[pixel], if pixel.x < 7 { a[pixel] } else { b[pixel] });
        assert_eq!(diff[pixel].distance(Rgba::BLACK) > 60, a[pixel] != b[pixel]);
    }
    assert_eq!(compared("diff").stats(0.0)["differingPixels"], 12);
}

#[test]
fn a_comparison_counts_the_textbooks_differences_whichever_way_each_side_is_drawn() {
    for second in ["shadow=map", "hsr=painter", "renderer=textbook", "step=99999999", "aa=ssaa4", "filter=bilinear"] {
        for model in ["cube", "torus"] {
            let text = format!("size=160x90&model={model}&compare=side&vs-{second}");
            let [auto, textbook] = ["auto", "textbook"].map(|renderer| frame(&format!("{text}&renderer={renderer}")));
            assert!(auto.image() == textbook.image() && auto.stats(0.0)["renderer"] == "fast", "{text}");
        }
    }
    assert_eq!(frame("model=cube&compare=side&vs-shadow=map").stats(0.0)["differingPixels"], 0);
}

#[test]
fn an_engine_that_has_drawn_other_states_gives_a_fresh_ones_picture_and_nothing_panics() {
    let (mut rng, mut engine) = (Rng::with_seed(13), Engine::default());
    let numbers = ["0", "1", "-1", "0.5", "2", "3", "1e-9", "1e12", "-1e12", "0.01", "179", "64"];
    let mut text = String::new();
    for round in 0..3 * 20 * lesson::LESSONS.len() {
        if round % 20 == 0 {
            text = format!(
                "lesson={}&size=24x16&model={}&texture=checker",
                lesson::LESSONS[round / 20 % lesson::LESSONS.len()].schema.id,
                ["cube", "room", "cycle"][round / 20 / lesson::LESSONS.len()]
            );
        }
        let key = rng.choice(state(&text).schema.keys().collect::<Vec<_>>()).unwrap();
        let parts = match key.kind {
            Kind::Vector => 3,
            Kind::Point | Kind::Pixel => 2,
            _ => 1,
        };
        let number = (0..parts).map(|_| numbers[rng.usize(..numbers.len())]).collect::<Vec<_>>().join(",");
        let value = rng.choice(key.kind.choices()).map_or(number.as_str(), |choice| choice.name);
        text += &format!("&{}{}={value}", ["", "", "vs-"][rng.usize(..3)], key.name);
        let drawn = draw(&mut engine, &text);
        assert_eq!(drawn.image(), frame(&text).image(), "{text}");
        let Picture { state, drawn, .. } = drawn.first;
        let explanation =
            Rc::<lesson::Explanation>::from(engine.answer(&state, &Question::Explain(drawn.moment.clone())));
        assert!(!explanation.summary.contains("NaN"), "{text}");
        engine.answer(&state, &Question::History(IVec2::new(12, 8)));
    }
}

#[test]
fn auto_is_fast_where_it_can_be_and_fast_by_name_says_when_it_is_not() {
    for (text, renderer, notice) in [
        ("", "fast", ""),
        ("shading=wireframe&raster=scanline", "fast", ""),
        ("hsr=painter", "textbook", ""),
        ("step=9", "textbook", ""),
        ("renderer=textbook", "textbook", ""),
        ("renderer=fast&step=9", "textbook", "cannot be stopped between steps, so the textbook"),
        ("renderer=fast&buffer=overdraw", "textbook", "draws no pixel twice, so the textbook"),
        ("renderer=webgl2", "fast", "needs a browser, so the fast"),
    ] {
        let frame = frame(&format!("size=64x36&{text}"));
        assert_eq!(frame.stats(0.0)["renderer"], renderer, "{text}");
        assert!(frame.notices().len() == usize::from(!notice.is_empty()) && frame.notices().concat().contains(notice));
    }
    assert_eq!(frame("step=99999999").image(), frame("").image());
}

fn state(text: &str) -> State {
    lesson::change(&lesson::start(), &Change::parse(text)).state
}

/// As it would be sent, which is enough to compare two by.
fn digest(answer: Answer) -> (Vec<u8>, Option<Rc<crate::image::Image>>) {
    match answer {
        Answer::Drawn(drawn) => (parcel::pack(&(&drawn.work, &drawn.moment, drawn.count)).0, Some(drawn.image.clone())),
        other => (parcel::pack(&other).0, None),
    }
}

#[test]
fn an_engine_that_was_stopped_at_any_point_answers_as_a_fresh_one_does() {
    let mut rng = Rng::with_seed(21);
    let questions = [
        Question::Draw,
        Question::Draft { shrink: 2, done: Some(0.5) },
        Question::Explain(None),
        Question::History(IVec2::new(60, 40)),
        Question::Count,
        Question::Back { from: 30_000, stride: Stride::Span },
    ];
    let (mut engine, mut stops) = (Engine::default(), 0);
    for text in [
        "model=torus&mapping=spherical",
        "model=torus&hsr=painter&step=40000",
        "lesson=perspective-correct&step=2",
        "lesson=filtering&filter=sat&texture=bricks",
        "lesson=mapping&mapping=atlas&model=torus&step=900",
        "lesson=bump&bump=displace&tolerance=0.5&environment=cube&material=wood&solid=stored",
        "lesson=triangle&v0=120,90&v1=100,0&v2=0,80",
    ] {
        let (state, mut fresh) = (state(&format!("{text}&size=128x96")), Engine::default());
        for question in &questions {
            engine.timelines.clear();
            let mut checks = rng.u32(1..6);
            let watcher = move |_| {
                checks -= 1;
                if checks == 0 { Flow::Break(()) } else { Flow::Continue(()) }
            };
            stops += usize::from(pace::watched(watcher, || engine.answer(&state, question)).is_none());
            let [got, wanted] = [&mut engine, &mut fresh].map(|engine| {
                engine.answer(&state, &Question::Count);
                digest(engine.answer(&state, question))
            });
            assert!(got == wanted, "{text}");
        }
    }
    assert!(stops >= 12, "{stops}");
}

#[test]
fn progress_rises_to_nearly_all_whatever_the_rasterizer() {
    for raster in ["edge-walk", "scanline", "edge-function", "tiled"] {
        let (state, mut engine) = (state(&format!("model=cube&hsr=none&raster={raster}")), Engine::default());
        let seen = Rc::new(std::cell::RefCell::new(Vec::new()));
        let log = seen.clone();
        let watcher = move |progress: pace::Progress| {
            log.borrow_mut().extend(progress.done);
            Flow::Continue(())
        };
        engine.timeline(&state).job.triangles();
        pace::watched(watcher, || engine.answer(&state, &Question::Draw));
        let seen = seen.take();
        assert!(seen.is_sorted() && seen[seen.len() / 2] < 0.7 && seen[seen.len() - 1] > 0.8, "{raster}: {seen:?}");
    }
}

#[test]
fn progress_names_the_work_that_is_being_done() {
    let names = |engine: &mut Engine, text: &str, question| {
        let seen = Rc::new(std::cell::RefCell::new(Vec::new()));
        let log = seen.clone();
        let watcher = move |progress: pace::Progress| {
            log.borrow_mut().push(progress.doing);
            Flow::Continue(())
        };
        pace::watched(watcher, || engine.answer(&state(text), &question));
        let mut seen = seen.take();
        seen.dedup();
        seen
    };
    let (engine, text) = (&mut Engine::default(), "material=wood&solid=stored&hsr=painter");
    assert_eq!(names(engine, text, Question::Order).last(), Some(&"Putting the polygons in order"));
    assert!(names(&mut Engine::default(), text, Question::Prepare).contains(&"Making a texture"));
    assert_eq!(names(engine, text, Question::Fragments), ["Drawing"]);
}

#[test]
fn a_large_file_that_nothing_needs_is_freed_with_all_that_was_made_from_it_and_a_small_one_stays() {
    let mut engine = Engine::default();
    let files = [("small.png", 64), ("old.png", 4100), ("left.png", 4100), ("right.png", 4100)].map(|(name, side)| {
        let texture = Rc::new(Texture::plain(Image::filled(IVec2::splat(side), Rgba::BLACK)));
        engine.keep(Name::image(name), Asset::Texture(texture.clone()));
        Rc::downgrade(&texture)
    });
    draw(&mut engine, "size=8x8&texture=old.png");
    let needed = named_files(&state("texture=left.png&compare=side&vs-texture=right.png"));
    assert!(engine.release(|file| needed.iter().any(|(_, name)| name == file)));
    assert_eq!(files.map(|file| file.strong_count() > 0), [true, false, true, true]);
    assert_eq!(engine.missing(&state("texture=old.png")), [(Role::Texture, "old.png".into())]);
}

#[test]
fn what_one_engine_prepares_spares_the_next_one_the_work() {
    let (state, [mut page, mut worker, next]) = (state("model=a.obj&texture=grid"), <[Engine; 3]>::default());
    add(&mut page, "a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    page.supply(&worker.lacks(&state)).into_iter().for_each(|(name, asset)| worker.keep(name, asset));
    let prepared: Vec<(Name, Asset)> = worker.answer(&state, &Question::Prepare).into();
    prepared.into_iter().for_each(|(name, asset)| page.keep(name, asset));
    let supplied = page.supply(&next.lacks(&state));
    assert!(matches!(supplied[..], [(_, Asset::Texture(_)), (_, Asset::Mesh(_)), (_, Asset::Materials(_))]));
    assert!(page.lacks(&state).is_empty());

    add(&mut page, "a.obj", "v 0 0 0\nv 2 0 0\nv 0 1 0\nf 1 2 3");
    assert!(matches!(page.lacks(&state)[..], [Name::Mesh(_)]), "the old file's mesh must go with it");
}

#[test]
fn moving_the_eye_builds_no_bsp_tree_and_moving_a_wall_does() {
    let mut engine = Engine::default();
    let mut tree = |text: &str| {
        let state = state(&format!("lesson=bsp&size=48x27&{text}"));
        let building = engine.lacks(&state).iter().any(|name| matches!(name, Name::Tree(..)));
        engine.frame(&state);
        (engine.job(&state).scene.tree.unwrap(), building)
    };
    let (first, is_built) = tree("");
    assert!(is_built);
    for text in ["eye=-3,1,0", "eye=0.1,0,0.2&fov=90&projection=parallel", "texture=grid&mapping=planar"] {
        assert!(matches!(tree(text), (same, false) if Rc::ptr_eq(&same, &first)), "{text}");
    }
    assert!(tree("move-a=0.1,0,0").1 && tree("splitter=fewest-splits").1);
    let walk = frame("lesson=bsp&bsp-steps=traversal").first.drawn.work.get(Counter::PlaneTests);
    assert_eq!(walk, first.nodes.len() as u64, "a frame tests the eye against each node, and nothing else");
}

#[test]
fn splitting_that_explodes_stops_at_its_limit_with_a_message() {
    let (mut rng, mut engine) = (Rng::with_seed(23), Engine::default());
    let mut corner = || format!("v {} {} {}\n", rng.f32(), rng.f32(), rng.f32());
    add(
        &mut engine,
        "heap.obj",
        &(0..1500).map(|_| corner() + &corner() + &corner() + "f -3 -2 -1\n").collect::<String>(),
    );
    for (hsr, limit) in [("depth-sort", 20_000), ("bsp", 500_000)] {
        let frame = draw(&mut engine, &format!("model=heap.obj&size=8x8&splitter=first&hsr={hsr}"));
        assert!(frame.notices().concat().contains(&format!("hsr={hsr} has reached its limit of {limit} splits")));
        assert_eq!(frame.first.drawn.work.get(Counter::Splits), limit);
    }
}

#[test]
fn every_step_of_each_texture_and_visibility_lesson_has_a_whole_sentence_and_finite_marks() {
    let mut engine = Engine::default();
    for lesson in
        lesson::LESSONS.iter().filter(|lesson| [Some("Texture"), Some("Visibility")].contains(&lesson.chapter))
    {
        let experiments = lesson.notes.experiments.iter().map(|(_, text)| text.to_string());
        for text in experiments.chain([format!("lesson={}", lesson.schema.id)]) {
            let timeline = engine.timeline(&state(&text));
            timeline.narrate(|moment| {
                assert!(!moment.sentence.contains('{'), "{text}: {}", moment.sentence);
                if moment.step < 300 { Flow::Continue(()) } else { Flow::Break(()) }
            });
            for step in [0, 1, 2, 9, timeline.count() / 2, timeline.count()] {
                let (state, moment) = (state(&format!("{text}&step={step}")), timeline.moment(step));
                let explanation: Rc<lesson::Explanation> = engine.answer(&state, &Question::Explain(moment)).into();
                let figures = explanation.side_figure.iter().chain(&explanation.figure_below);
                let beside = explanation.twin.iter().flat_map(|twin| match &twin.overlay {
                    lesson::Overlay::Own { marks, .. } => &marks[..],
                    lesson::Overlay::Numbers { .. } => &[],
                });
                let marks = figures.flat_map(|it| &it.marks).chain(&explanation.marks).chain(beside);
                let marks = format!("{:?}", marks.collect::<Vec<_>>());
                assert!(!marks.contains("NaN") && !marks.contains("inf"), "{text} at {step}");
            }
        }
    }
}
