//! What the page says is true: sentences are checked against their own numbers, and against worked cases.

use fastrand::Rng;
use glam::IVec2;

use super::seeded::{self, changed};
use super::*;
use crate::lesson::{Explanation, LESSONS};
use crate::trace::{Flow, Moment, Shape, Stride, Value};

fn state(text: &str) -> State {
    let outcome = lesson::change(&lesson::start(), &crate::state::Change::parse(text));
    assert_eq!(outcome.errors, [""; 0]);
    outcome.state
}

fn explain(engine: &mut Engine, state: &State) -> Rc<Explanation> {
    let moment = state.settings().step.and_then(|step| engine.timeline(state).moment(step));
    engine.answer(state, &Question::Explain(moment)).into()
}

fn explained(text: &str) -> Rc<Explanation> {
    explain(&mut Engine::default(), &state(text))
}

fn moments(engine: &mut Engine, state: &State, most: usize) -> Vec<Moment> {
    let mut all = Vec::new();
    engine.timeline(state).narrate(|moment| {
        all.push(moment);
        if all.len() < most { Flow::Continue(()) } else { Flow::Break(()) }
    });
    all
}

fn sentences(text: &str) -> Vec<String> {
    moments(&mut Engine::default(), &state(text), 2000).into_iter().map(|moment| moment.sentence).collect()
}

/// A pattern, in which `#` is a number, and what must hold of its numbers.
type Claim = (&'static str, fn(&[f64]) -> bool);

const CLAIMS: &[Claim] = &[
    ("#, is less than the stored #", |x| x[0] < x[1]),
    ("#, is not less than the stored #", |x| x[0] >= x[1]),
    ("# − # is beyond the stored #", |x| x[0] as f32 - x[1] as f32 > x[2] as f32),
    ("# − # is not beyond the stored #", |x| x[0] as f32 - x[1] as f32 <= x[2] as f32),
    ("= # is negative", |x| x[0] < 0.0),
    ("= # is positive", |x| x[0] > 0.0),
    ("= #, which is positive", |x| x[0] > 0.0),
    ("faces the light, with N·ℓ = #", |x| x[0] > 0.0),
    ("N·ℓ = #: the surface does not", |x| x[0] <= 0.0),
    ("starts outside, at d = #", |x| x[0] < 0.0),
    ("N·V = # is nearer to 0 than #", |x| x[0].abs() < x[1]),
    ("N·V = # is not nearer to 0 than #", |x| x[0].abs() >= x[1]),
    ("z = # the field is only # high", |x| x[0] > x[1]),
    ("z = #, is over the height #", |x| x[0] > x[1]),
    ("(#, #) rounds to pixel (#, #)", |x| (x[0] + 0.5).floor() == x[2] && (x[1] + 0.5).floor() == x[3]),
    ("side is # texels, so λ = #", |x| (libm::log2(x[0]) - x[1]).abs() < 0.002),
    ("(#, #, #, #). Each of x, y and z", |x| x[..3].iter().all(|it| it.abs() <= x[3])),
    ("(#, #, #, #). x, y or z is beyond", |x| x[..3].iter().any(|it| it.abs() > x[3])),
    ("cell (#, #)", |x| x.iter().all(|it| (0.0..6.0).contains(it))),
];

const PLURALS: &str = "pixels steps spans texels triangles polygons fragments samples calls lines corners faces areas \
                       writes columns fetches rows charts";

/// The text with `#` in the place of each number, and those numbers.
fn split_numbers(text: &str) -> (String, Vec<f64>) {
    let (mut rest, mut pattern, mut numbers) = (text, String::new(), Vec::new());
    while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
        let length = rest[start..].find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len() - start);
        let (before, digits) = (&rest[..start], rest[start..start + length].trim_end_matches('.'));
        numbers.push(digits.parse::<f64>().unwrap() * if before.ends_with('−') { -1.0 } else { 1.0 });
        pattern += &(before.trim_end_matches('−').replace('#', "№") + "#");
        rest = &rest[start + digits.len()..];
    }
    (pattern + rest, numbers)
}

/// Returns how many claims the text makes.
fn check(text: &str, whose: &State) -> usize {
    let (pattern, numbers) = split_numbers(text);
    let made = |claim: &str| {
        let first = |at: usize| pattern[..at].matches('#').count();
        Vec::from_iter(pattern.match_indices(claim).map(|(at, _)| &numbers[first(at)..][..claim.matches('#').count()]))
    };
    assert!(!["{", "}", "NaN", " inf", "(inf", "−inf"].iter().any(|it| text.contains(it)), "{whose}: {text}");
    for plural in PLURALS.split(' ') {
        let is_no_count = ["by #", "×#", "№#"].iter().any(|before| pattern.contains(&format!("{before} {plural}")));
        assert!(is_no_count || !made(&format!("# {plural}")).contains(&&[1.0][..]), "{whose}: {text}");
    }
    let verdicts = CLAIMS.iter().flat_map(|(claim, holds)| made(claim).into_iter().map(holds));
    verdicts.inspect(|holds| assert!(holds, "{whose}: {text}")).count()
}

#[test]
fn over_seeded_states_every_sentence_agrees_with_its_own_numbers() {
    let (mut engine, mut rng, mut claims) = (Engine::default(), Rng::with_seed(13), 0);
    for state in LESSONS.iter().flat_map(|lesson| [lesson; 8]).map(|lesson| seeded::awkward(lesson, &mut rng)) {
        let out = explain(&mut engine, &state);
        let titles = out.tables.iter().chain(&out.side_tables).map(|table| &table.title);
        let labels =
            out.marks.iter().filter_map(|it| if let Shape::Label { text, .. } = &it.shape { Some(text) } else { None });
        let (steps, notices) = (moments(&mut engine, &state, 150), engine.frame(&state).notices());
        let all = titles.chain(labels).chain([&out.summary]).chain(&notices).chain(steps.iter().map(|it| &it.sentence));
        claims += all.map(|text| check(text, &state)).sum::<usize>();
    }
    assert!(claims > 200, "{claims}");
}

#[test]
fn depths_that_nearly_tie_show_the_digits_that_tell_them_apart() {
    let mut engine = Engine::default();
    let fighting = state("lesson=zbuffer&model=poster&depth-bits=32&near=0.01&far=100");
    let tests: usize = moments(&mut engine, &fighting, 2000).iter().map(|it| check(&it.sentence, &fighting)).sum();
    assert!(tests > 50);

    for x in (140..160).step_by(3) {
        let acne = state(&format!("lesson=shadows&bias=0&slope-bias=0&pixel={x},290"));
        assert_eq!(check(&explain(&mut engine, &acne).summary, &acne), 1);
        assert_eq!(moments(&mut engine, &acne, 9).iter().map(|it| check(&it.sentence, &acne)).sum::<usize>(), 1);
    }
}

#[test]
fn the_position_that_predict_shows_rounds_down_to_its_answer() {
    let timeline = Engine::default().timeline(&state("lesson=filtering&filter=nearest&pixel=300,116"));
    let quiz = quiz::quiz(&timeline, 0, Stride::Line).unwrap();
    let shown = quiz.question.split(['(', ')']).nth(1).unwrap().split(", ").map(|it| it.parse::<f64>().unwrap());
    assert_eq!(Vec::from_iter(shown.map(f64::floor)), [2090.0, 2240.0]);
    assert_eq!(quiz.answer, Value::Pixel([2090, 2240]));
}

#[test]
fn the_steps_of_one_pixel_of_the_quad_have_the_whole_quads_edges_and_span() {
    let timeline = Engine::default().timeline(&state("lesson=shading-pitfalls"));
    let (image, background) = (&timeline.finished().0, timeline.job.scene.background);
    let drawn = |y: i32| Vec::from_iter((0..400).filter(|&x| image[IVec2::new(x, y)] != background));
    let (first, last) = (drawn(169)[0], *drawn(169).last().unwrap());
    assert_eq!(timeline.moment(5).unwrap().value("span"), Some(&Value::Span { y: 169, first, last }));
    assert_eq!(quiz::quiz(&timeline, 0, Stride::Line).unwrap().answer, Value::Pixel([82, 169]));

    let built = timeline.moment(1).unwrap();
    let Some(Value::Table { rows, .. }) = built.value("edge_table") else { panic!() };
    let top = (0..360).find(|&y| !drawn(y).is_empty()).unwrap();
    assert_eq!((rows.len(), &rows[0][1]), (4, &Value::Integer(top.into())));
}

#[test]
fn a_step_and_the_history_name_the_same_polygon_depth_and_texels() {
    let timeline = Engine::default().timeline(&state("lesson=zbuffer&model=blocks&eye=2.2,1.4,4"));
    let fragments = timeline.history(IVec2::new(7, 6));
    assert!(fragments.len() >= 2);
    for fragment in fragments {
        let step = timeline.moment(fragment.step.unwrap()).unwrap();
        assert_eq!(step.value("polygon").map(Value::to_string), fragment.in_steps.letter);
        assert_eq!((step.number("z"), step.number("stored")), (Some(fragment.in_steps.z), fragment.in_steps.stored));
        assert_eq!(fragment.json().get("inSteps"), None);
    }

    for filter in ["nearest", "bilinear", "mip-nearest", "trilinear", "footprint", "ewa"] {
        let (mut engine, state) = (Engine::default(), state(&format!("lesson=filtering&filter={filter}")));
        let timeline = engine.timeline(&state);
        let listed = timeline.history(timeline.pixel().unwrap()).pop().unwrap().texels;
        let steps = moments(&mut engine, &state, 9999);
        let reads = steps.iter().filter(|step| timeline.program.lines[step.line].text.contains("texel"));
        let named: Vec<_> = reads.filter_map(|step| Some((step.value("texel")?, &step.sentence))).collect();
        assert_eq!(named.len(), listed.len(), "{filter}");
        for ((texel, sentence), listed) in named.into_iter().zip(listed) {
            assert_eq!(*texel, Value::Pixel(listed.texel));
            assert!(sentence.to_lowercase().contains(&format!("texel {texel}")), "{sentence}");
        }
    }
}

#[test]
fn a_summary_speaks_of_the_case_at_hand() {
    for (text, expected) in [
        ("shadows&pixel=60,330", "outside the cone"),
        ("shadows&shading=unlit", "uses no light"),
        ("shadows&light=ambient", "only ambient light"),
        ("camera&target=-2,0.6,0", "beyond the right plane"),
        ("camera&far=4", "beyond the far plane"),
        ("camera&near=6", "not as far ahead as the near plane"),
        ("lighting&light=spot&shadow=pcf&pixel=300,270", "in a shadow"),
        ("lighting&blend=sorted", "blended with what is behind"),
        ("lighting&environment=cube", "mirrors of the environment"),
        ("lighting&shadow=map&light=ambient", "No other surface"),
        ("environment&ks=0", "nothing that is mirrored shows"),
        ("image-based&material=wood", "solid material"),
        ("triangle&v3=24,10&ties=exclusive", "Cracks: 12. Double hits: 74."),
        ("transparency&layers=1", "has 3 fragments. Peeling stops at layer 1, and leaves out 2"),
        ("transparency&aa=ssaa4", "has 3 fragments. They are blended from far to near"),
        ("transparency&blend=unsorted&hsr=warnock", "has 3 fragments. The hidden-surface method drops 2"),
        ("pattern&modulo=truncated", "gives (−5, −4), but the tile has no such cell"),
        ("fractal&fractal=sierpinski&points=10,100/150,100", "Two vertices make no triangle"),
        ("fractal&fractal=sierpinski&points=10,10/20,20/50,50", "in a line"),
        ("fractal&points=10,100/150,100&levels=0", "1 call draws 1 line."),
        ("line&points=3,3/3,3", "is 0 long, and has 1 pixel."),
        ("clipping&c0=9,0,0&c1=9,1,0&c2=9,0,-1", "leave nothing"),
        ("clipping&c0=0,0,0&c1=0.1,0,0&c2=0,0.1,0", "no plane cuts it"),
        ("pipeline&target=2,3,6", "only as far as clip space"),
        ("shading-pitfalls&pitfall=silhouette&cure=on", "smooth too"),
        ("shading-pitfalls&pitfall=t-vertex&shading=unlit", "Choose Gouraud or Phong"),
        ("warnock&hsr=zbuffer", "compares its depth"),
        ("spanning&hsr=painter", "One depth stands for"),
        ("depth-sort&hsr=none", "covers those before it"),
        ("transforms&applied=0.1", "multiplies volumes by 1.5"),
        ("floating-horizon&eye=0,2,3&target=0,0,0&up=0,1,0.3", "were enough"),
    ] {
        let summary = &explained(&format!("lesson={text}")).summary;
        assert!(summary.contains(expected), "{text}: {summary}");
    }
}

#[test]
fn a_step_speaks_of_the_case_at_hand() {
    assert!(explained("lesson=shadows&pixel=60,330&step=3").context.contains("outside the cone"));
    assert!(sentences("lesson=depth-sort")[64].contains("pieces of one polygon"));
    for (text, expected) in [
        ("depth-sort&model=wall&eye=1,0,4", "lies in the plane of"),
        ("bsp&model=wall&eye=4,0,0&target=0,0,0", "The eye is in the plane of"),
        ("bsp&target=3,0,3", "out of view or culled"),
        ("polygon-fill&points=-5,2/40,2/9,15", "goes past the edge of the frame"),
        ("polygon-fill&points=30,2/40,2/35,15", "all outside the frame"),
        ("perspective-correct&interp=subdivide&projection=parallel", "have the same w"),
        ("filtering&eye=0.2,0.05,0.05&target=0.2,0,-0.05&near=0.01", "No level is finer"),
        ("lighting&light=spot&cone=1", "sends nothing"),
        ("camera&target=-2,0.6,0", "outside the frame"),
        ("camera&eye=0,5.5,0", "up × n is zero"),
        ("pipeline&projection=parallel", "the divide changes nothing"),
        ("floating-horizon&horizon=off", "drawn with no test"),
        ("triangulation&triangulate=fan&points=0,0/9,9/20,20/0,30", "in a line"),
    ] {
        assert!(sentences(&format!("lesson={text}")).iter().any(|it| it.contains(expected)), "{text}");
    }
}

#[test]
fn the_active_edge_list_is_titled_with_the_line_that_its_crossings_are_on() {
    // The edge from (0, 0) to (16, 16) crosses the centres of line y at x = y + ½.
    let start = state("lesson=polygon-fill&points=0,0/16,16/0,16");
    let mut engine = Engine::default();
    for step in 2..60 {
        let table = &explain(&mut engine, &changed(&start, &format!("step={step}"))).side_tables[1];
        let y: f32 = table.title.rsplit(' ').next().unwrap().parse().unwrap();
        let diagonal = table.rows.iter().find(|(_, row)| row[0].to_string() == "V0–V1");
        assert!(diagonal.is_none_or(|(_, row)| row[3] == Value::Number(y + 0.5)), "step {step}");
        assert!(diagonal.is_some() || step == 2);
    }
}

#[test]
fn a_table_says_how_many_rows_it_leaves_out() {
    let first_cells =
        |text| Vec::from_iter(explained(text).side_tables[0].rows.iter().map(|(_, row)| row[0].to_string()));
    assert_eq!(first_cells("lesson=line&size=100x20&points=0,0/99,9")[63..], ["63", "… 36 more"]);
    assert_eq!(first_cells("lesson=line&size=100x20&points=0,0/99,9&step=60")[..2], ["… 7 more", "7"]);
    assert!(first_cells("lesson=depth-sort&model=blocks&eye=2,2,4")[12].ends_with(" more"));
}

#[test]
fn a_link_under_try_this_shows_what_it_says() {
    let link = |id: &str, label: &str| {
        let notes = LESSONS.iter().find(|lesson| lesson.schema.id == id).unwrap().notes.html;
        notes.split(&format!("\">{label}</a>")).next().unwrap().rsplit('#').next().unwrap().replace("&amp;", "&")
    };
    for (id, label, expected) in [
        ("shadows", "Acne", "hidden from the light"),
        ("shadows", "with a bias", "lit by the light"),
        ("line", "A diagonal", "Δ = (10, 10)"),
        ("antialiasing", "A sliver", "0% covered. The exact share is 3"),
        ("triangle", "A sliver that misses every centre", "No pixel centre"),
        ("triangle", "more samples", "A pixel is covered"),
    ] {
        let summary = &explained(&link(id, label)).summary;
        assert!(summary.contains(expected), "{label}: {summary}");
    }

    // Down a column, the bands change colour exactly where the filter changes its level.
    let (mut engine, levels) = (Engine::default(), state(&link("filtering", "The levels in colour")));
    let (bands, job) = (engine.frame(&levels).second.unwrap().drawn.image.clone(), engine.job(&levels));
    let pixels = (0..360).step_by(9).map(|y| IVec2::new(300, y));
    let pairs: Vec<_> =
        pixels.map(|pixel| (job.fragments(pixel).pop().unwrap().texels[0].level, bands[pixel])).collect();
    assert!(pairs.iter().all(|&(level, color)| color == crate::image::Rgba::hex(crate::shade::buffers::LEVELS[level])));
    assert!(pairs[0].0 > pairs[pairs.len() - 1].0);
}
