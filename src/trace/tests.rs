use super::*;

// Nothing else in this file may call `step!`: its source is the listing of this one algorithm.
static LISTING: Listing = Listing { path: "trace/tests.rs", source: include_str!("tests.rs") };

fn sum_rows(sum: &mut i32, t: &mut impl Tracer) -> Flow {
    for y in 0..2 {
        step!(t, Span: "for each row", y => "Row {y}.");
        for x in 1..=2 {
            step!(t, Pixel: "  for each x", x => "Column {x} of row {y}.");
            *sum += x + 10 * y;
            step!(t, "    add", sum = *sum => "The sum is {sum}.");
        }
    }
    Flow::Continue(())
}

fn program() -> Program {
    Program::new(&[&LISTING])
}

fn seek(steps: u64) -> (Option<Moment>, i32) {
    let mut sum = 0;
    let (moment, _) =
        program().seek(&program().index(&mut |t| sum_rows(&mut 0, t)), &mut |t| sum_rows(&mut sum, t), steps);
    (moment, sum)
}

#[test]
fn pseudocode_comes_from_the_source() {
    let lines: Vec<_> = program().lines.iter().map(|line| (line.depth, line.text, line.source_line)).collect();
    assert_eq!(lines, [(0, "for each row", 8), (1, "for each x", 10), (2, "add", 12)]);
}

#[test]
fn seeking_stops_the_algorithm_after_that_step() {
    assert_eq!([0, 2, 3, 5, 8, 10, 99].map(|steps| seek(steps).1), [0, 0, 1, 3, 14, 26, 26]);
    assert_eq!((seek(0).0, seek(99).0.unwrap().step), (None, 10));
}

#[test]
fn a_moment_sees_enclosing_values_and_not_those_of_earlier_turns() {
    let moment = seek(9).0.unwrap();
    assert_eq!(moment.values, [("y", Value::Integer(1)), ("x", Value::Integer(2))]);
    assert_eq!(moment.sentence, "Column 2 of row 1.");
}

#[test]
fn a_stride_ends_just_before_the_next_begins() {
    let (program, run) = (program(), &mut |t: &mut Traced| sum_rows(&mut 0, t));
    let index = program.index(run);
    assert_eq!([0, 1, 3, 5, 10].map(|from| program.forward(&index, run, from, Stride::Pixel, 1)), [1, 3, 5, 6, 10]);
    assert_eq!([0, 5].map(|from| program.forward(&index, run, from, Stride::Span, 1)), [5, 10]);
    assert_eq!(program.forward(&index, run, 2, Stride::Line, 3), 5);
    assert_eq!([10, 7, 5, 0].map(|from| program.back(&index, run, from, Stride::Span)), [5, 5, 0, 0]);
}

#[test]
fn numbers_are_written_as_on_a_board() {
    assert_eq!(
        [0.5, -2.0, 83.375, 1234.6, 1.0 / 3.0, -1e-9].map(decimal),
        ["0.5", "−2", "83.38", "1235", "0.3333", "0"]
    );
}
