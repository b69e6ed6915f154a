use fastrand::Rng;

use super::*;

fn read(value: &Value) -> f64 {
    value.to_string().replace('−', "-").parse().unwrap()
}

#[test]
fn written_numbers_compare_and_round_as_the_true_ones_do() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..2000 {
        let x = (rng.f32() - 0.5) * libm::powf(10.0, rng.i32(-9..7) as f32);
        let other = [f32::from_bits(x.to_bits() + rng.u32(..40)), 0.0, x.round(), x][rng.usize(..4)];
        assert_eq!(
            read(&against(x, other)).partial_cmp(&read(&against(other, x))),
            x.partial_cmp(&other),
            "{x} {other}"
        );

        let near_half = f32::from_bits(((2.0 * x).round().abs() / 2.0 + 0.5).to_bits() + rng.u32(..9) - 4);
        let (written, exact) = (read(&before_rounding([near_half])), f64::from(near_half));
        assert_eq!([written.floor(), written.round()], [exact.floor(), exact.round()], "{near_half}");
    }
}

#[test]
fn a_number_gets_no_more_digits_than_its_decision_needs() {
    assert_eq!(against(2.885_12_f32, 3.0), Value::Number(2.885_12));
    assert_eq!(against(2.885_12_f32, 2.885_31).to_string(), "2.8851");
    assert_eq!(before_rounding([2090.3_f32, 2240.9]).to_string(), "(2090.3, 2240.9)");
    assert_eq!(against(2.885_12_f32, 2.885_31).json(), Value::Number(2.885_12).json());
    assert_eq!([0.0, 0.002, 0.125, 0.997, 0.999_999_9].map(percent), ["0%", "under 1%", "13%", "over 99%", "100%"]);
}

#[test]
fn a_word_agrees_with_its_number() {
    let sentence = |value| {
        Moment { step: 1, line: 0, values: vec![("n", value)], sentence: String::new() }.fill("{n|Pixel|Pixels} {n}")
    };
    assert_eq!(sentence(Value::Integer(1)), "Pixel 1");
    assert_eq!(sentence(Value::Span { y: 0, first: 7, last: 7 }), "Pixel 7");
    assert_eq!(sentence(Value::Span { y: 0, first: 7, last: 8 }), "Pixels 7 to 8");
}

#[test]
fn what_is_no_number_is_said_in_words() {
    assert_eq!([f32::NAN, f32::INFINITY, f32::NEG_INFINITY].map(decimal), ["undefined", "too large", "too large"]);
}
