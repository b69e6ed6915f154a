use super::quiz::{TOPICS, quiz};
use super::{Engine, Quiz};
use crate::lesson::{self, LESSONS};
use crate::state::{Change, State};
use crate::trace::{Stride, Value};

fn state(text: &str) -> State {
    let outcome = lesson::change(&lesson::start(), &Change::parse(text));
    assert_eq!(outcome.errors, [""; 0]);
    outcome.state
}

/// The first few, each with the line that answers it.
fn quizzes(text: &str, most: usize) -> Vec<(Quiz, &'static str)> {
    let timeline = Engine::default().timeline(&state(text));
    let next = |from| quiz(&timeline, from, state(text).settings().stride);
    let all = std::iter::successors(next(0), |last| next(last.step).inspect(|quiz| assert!(quiz.step > last.step)));
    all.take(most)
        .map(|quiz| (quiz.clone(), timeline.program.lines[timeline.moment(quiz.step).unwrap().line].text))
        .collect()
}

#[test]
fn every_lesson_has_questions_and_every_topic_is_asked_with_its_answer_among_the_options() {
    let others = [
        "triangle&raster=tiled",
        "triangle&raster=edge-walk",
        "line&line=dda",
        "triangulation&triangulate=delaunay",
        "stylized&outline=rim",
        "filtering&filter=nearest",
        "filtering&filter=mip-bilinear",
        "spanning&model=penetration",
        "hidden-surfaces&model=room",
        "depth-sort&model=room&eye=2.2,1.5,3.4",
    ];
    let mut lines = Vec::new();
    for lesson in LESSONS.iter().map(|lesson| lesson.schema.id).chain(others) {
        let all = quizzes(&format!("lesson={lesson}"), if lesson == "playground" { 2 } else { 70 });
        assert!(!all.is_empty(), "{lesson}");
        for (quiz, line) in all {
            let mut options = Vec::from_iter(quiz.options.iter().map(Value::to_string));
            assert!(!quiz.question.contains('{'), "{lesson}: {quiz:?}");
            assert!(options.is_empty() || options.contains(&quiz.answer.to_string()), "{lesson}: {quiz:?}");
            options.sort();
            assert!(options.len() != 1 && options.windows(2).all(|pair| pair[0] != pair[1]), "{lesson}: {quiz:?}");
            lines.extend((!quiz.question.starts_with("Next is")).then_some(line));
        }
    }
    for (start, ..) in TOPICS {
        assert!(lines.iter().any(|line| line.starts_with(start)), "{start}");
    }
}

#[test]
fn the_pixels_asked_for_are_those_nearest_to_the_line() {
    let answers = quizzes("lesson=line&points=1,2/12,6", 99).into_iter();
    let nearest = (2..=12).map(|x| Value::Pixel([x, (2.0 + 4.0 * (x - 1) as f32 / 11.0).round() as i32]));
    assert_eq!(Vec::from_iter(answers.map(|(quiz, _)| quiz.answer)), Vec::from_iter(nearest));
}

#[test]
fn depth_tests_pass_and_fail_as_their_numbers_say() {
    let timeline = Engine::default().timeline(&state("lesson=zbuffer"));
    let mut passes = Vec::new();
    let all = (0..timeline.count()).filter_map(|from| quiz(&timeline, from, Stride::Pixel));
    for quiz in all.filter(|quiz| quiz.question.contains("depth test")) {
        let moment = timeline.moment(quiz.step).unwrap();
        passes.push(moment.number("z") < moment.number("stored"));
        assert_eq!(quiz.answer.to_string(), if passes[passes.len() - 1] { "Pass" } else { "Fail" });
    }
    assert!((10..passes.len() - 10).contains(&passes.iter().filter(|&&it| it).count()));
}
