//! Koch's curve (1904): the middle third of a line is replaced by two sides of an equilateral triangle.

use super::Draw;
use crate::image::Color;
use crate::trace::{Counter, Flow, Listing, Tracer, Value, step};
use glam::Vec2;

/// `calls` has the ends of the calls that have not returned, for the steps to show.
pub fn curve(
    [a, b]: [Vec2; 2],
    color: Color,
    level: u32,
    calls: &mut Vec<Value>,
    t: &mut impl Tracer,
    draw: Draw,
) -> Flow {
    let path = |points: &[Vec2]| Value::Path(points.iter().map(Vec2::to_array).collect());
    calls.push(path(&[a, b]));
    t.count(Counter::Calls);
    step!(t, Polygon: "koch(a, b, level):", level, calls = Value::List(calls.clone()) => "A call at level {level}.");
    if level == 0 {
        draw(&[a, b], color, t.work())?;
        step!(t, "  if level = 0: draw the line a–b"
            => "At level 0 the curve is a line, which the midpoint method draws.");
    } else {
        let third = (b - a) / 3.0;
        let points = [a, a + third, a.midpoint(b) - third.perp() * 0.75f32.sqrt(), b - third, b];
        step!(t, "  else: raise a peak on its middle third", parts = path(&points)
            => "The line becomes four, each a third as long.");
        for (part, ends) in points.windows(2).enumerate() {
            step!(t, "    for each of the four: koch(…, level − 1)", part = part + 1, level, parts = path(&points),
                calls = Value::List(calls.clone()) => "The call at level {level} goes on with its part {part}.");
            curve([ends[0], ends[1]], color, level - 1, calls, t, draw)?;
        }
    }
    calls.pop();
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "render/flat/fractal/koch.rs", source: include_str!("koch.rs") };
