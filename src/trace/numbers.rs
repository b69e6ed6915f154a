//! Numbers as the page writes them: short, but with every digit that a decision turns on.

use super::Value;

/// With this many more places, even the smallest `f32` is written exactly.
const MOST_EXTRA_PLACES: usize = 60;

/// A number as a lecturer would write it: about four significant digits, no trailing zeros, a real minus sign.
pub fn decimal(x: f32) -> String {
    with_extra_places(x.into(), 0)
}

pub(super) fn with_extra_places(x: f64, extra: usize) -> String {
    let digits = digits(x, extra);
    let digits = if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { &digits };
    if digits == "-0" { "0".into() } else { digits.replace('-', "−") }
}

fn digits(x: f64, extra: usize) -> String {
    let places = match x.abs() {
        1000.0.. => 0,
        10.0.. => 2,
        1.0.. => 3,
        0.001.. => 4,
        _ => 6,
    };
    fixed(x, places + extra)
}

/// With just these places. Several extreme keys together can still divide by zero, and that is said in words.
pub fn fixed(x: impl Into<f64>, places: usize) -> String {
    match x.into() {
        x if x.is_nan() => "undefined".into(),
        x if x.is_infinite() => "too large".into(),
        x => format!("{x:.places$}"),
    }
}

/// The fewest extra places with which `rule` decides the same from the written numbers as from the true ones.
fn extra_places<const N: usize, T: PartialEq>(numbers: [f64; N], rule: impl Fn([f64; N]) -> T) -> usize {
    let written = |extra| numbers.map(|x| digits(x, extra).parse().unwrap_or(x));
    let is_finite = numbers.iter().all(|x| x.is_finite());
    (0..MOST_EXTRA_PLACES).find(|&extra| !is_finite || rule(written(extra)) == rule(numbers)).unwrap_or(0)
}

fn value(numbers: &[f64], extra_places: usize) -> Value {
    let plain = || numbers.iter().map(|&x| x as f32).collect();
    match (numbers, extra_places) {
        (&[x], 0) => Value::Number(x as f32),
        (_, 0) => Value::Numbers(plain()),
        _ => Value::Precise { numbers: numbers.into(), extra_places },
    }
}

/// Each of `numbers`, with enough digits for a reader who applies `rule` to get the algorithm's result.
pub fn deciding<const N: usize, T: PartialEq>(
    numbers: [impl Into<f64>; N],
    rule: impl Fn([f64; N]) -> T,
) -> [Value; N] {
    let numbers = numbers.map(Into::into);
    let extra = extra_places(numbers, rule);
    numbers.map(|x| value(&[x], extra))
}

/// The same for numbers that are written as one vector.
pub fn deciding_vector<const N: usize, T: PartialEq>(numbers: [f64; N], rule: impl Fn([f64; N]) -> T) -> Value {
    value(&numbers, extra_places(numbers, rule))
}

/// `x`, with enough digits to show whether it is less than `other`, equal to it, or greater.
pub fn against<X: Into<f64>>(x: X, other: X) -> Value {
    let [x, _] = deciding([x, other], |[x, other]| x.partial_cmp(&other));
    x
}

/// A position that is about to be rounded, with enough digits to show its side of every whole and half number.
pub fn before_rounding<const N: usize>(position: [impl Into<f64>; N]) -> Value {
    deciding_vector(position.map(Into::into), |position| position.map(|x| [(2.0 * x).floor(), (2.0 * x).ceil()]))
}

/// A share from 0 to 1. It reads 0% only for none, and 100% only for all, but for the rounding of a sum.
pub fn percent(share: f32) -> String {
    match 100.0 * share {
        0.001..0.5 => "under 1%".into(),
        99.5..99.999 => "over 99%".into(),
        hundredths => format!("{:.0}%", hundredths.round() + 0.0),
    }
}

/// As in "1 pixel" and "2 pixels".
pub fn counted(count: impl ToString, one: &str, several: &str) -> String {
    let count = count.to_string();
    format!("{count} {}", if count == "1" { one } else { several })
}
