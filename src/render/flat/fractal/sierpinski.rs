//! Sierpiński's triangle (1915): the midpoints of its sides cut it in four, and the middle one is left out.

use super::Draw;
use crate::image::Color;
use crate::trace::{Counter, Flow, Listing, Tracer, Value, Watch, step};
use glam::Vec2;

/// `calls` has the corners of the calls that have not returned, for the steps to show.
pub fn gasket(
    corners: [Vec2; 3],
    colors: [Color; 3],
    level: u32,
    calls: &mut Vec<Value>,
    t: &mut impl Tracer,
    draw: Draw,
) -> Flow {
    calls.push(corners.to_vec().watch());
    t.count(Counter::Calls);
    step!(t, Polygon: "sierpinski(a, b, c, level):", level, calls = Value::List(calls.clone())
        => "A call at level {level}.");
    if level == 0 {
        draw(&corners, colors.iter().sum::<Color>() / 3.0, t.work())?;
        step!(t, "  if level = 0: fill the triangle"
            => "At level 0 it is a plain triangle. The rasterizer fills the pixels whose centres it covers, if any.");
    } else {
        let middles = || [0, 1, 2].map(|i| corners[i].midpoint(corners[(i + 1) % 3])).to_vec();
        step!(t, "  else: halve its sides", parts = middles()
            => "The midpoints cut it in four, and the middle one stays empty.");
        for i in 0..3 {
            step!(t, "    at each corner: sierpinski(…, level − 1)", part = i + 1, level, parts = middles(),
                calls = Value::List(calls.clone()) => "The call at level {level} goes on with its part {part}.");
            gasket(
                corners.map(|it| it.midpoint(corners[i])),
                colors.map(|it| it.midpoint(colors[i])),
                level - 1,
                calls,
                t,
                draw,
            )?;
        }
    }
    calls.pop();
    Flow::Continue(())
}

pub static LISTING: Listing =
    Listing { path: "render/flat/fractal/sierpinski.rs", source: include_str!("sierpinski.rs") };
