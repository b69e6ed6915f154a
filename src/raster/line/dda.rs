//! The digital differential analyser: walk along the true line in equal steps, and round each point to a pixel.

use crate::trace::{Flow, Listing, Tracer, before_rounding, step};
use glam::IVec2;

pub fn draw<T: Tracer>([from, to]: [IVec2; 2], t: &mut T, mut plot: impl FnMut(IVec2, &mut T)) -> Flow {
    let n = (to - from).abs().max_element();
    let (mut point, incr) = (from.as_dvec2(), (to - from).as_dvec2() / f64::from(n.max(1)));
    step!(t, Polygon: "n = max(|Δx|, |Δy|); incr = Δ / n", n, incr = incr.as_vec2()
        => if n == 0 { "Both ends are the same pixel, so the line takes no step." }
           else { "The line takes {n} {n|step|steps} of {incr}, so that neither x nor y skips a pixel." });

    for i in 0..=n {
        let pixel = (point + 0.5).floor().as_ivec2();
        plot(pixel, t);
        step!(t, Pixel: "for i = 0 to n: set round(x, y)", i, point = before_rounding(point.to_array()), pixel
            => "The point {point} rounds to pixel {pixel}.");
        if i < n {
            point += incr;
            step!(t, "  (x, y) += incr", point = before_rounding(point.to_array()) => "The next point on the line is {point}.");
        }
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "raster/line/dda.rs", source: include_str!("dda.rs") };
