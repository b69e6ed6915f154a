//! The midpoint line (Bresenham, 1965; Pitteway, 1967), in integers alone.
//!
//! The next pixel is one of two: straight on, or diagonally. The sign of d says on which side of the point midway
//! between them the line passes. With the axes named by the line, and not x and y, one loop serves all eight octants.

use crate::trace::{Flow, Listing, Tracer, step};
use glam::IVec2;

pub fn draw<T: Tracer>([from, to]: [IVec2; 2], t: &mut T, mut plot: impl FnMut(IVec2, &mut T)) -> Flow {
    let (size, sign) = ((to - from).abs(), IVec2::select(to.cmplt(from), IVec2::NEG_ONE, IVec2::ONE));
    let (long, short) = (size.max_element(), size.min_element());
    let (along, aside) =
        if size.x >= size.y { (sign.with_y(0), sign.with_x(0)) } else { (sign.with_x(0), sign.with_y(0)) };
    step!(t, Polygon: "along = the longer axis, aside = the other", along = along.as_vec2(), aside = aside.as_vec2(), long, short
        => "The line goes {long} {long|pixel|pixels} along {along}, and {short} aside, along {aside}.");

    let (mut pixel, mut d) = (from, 2 * short - long);
    step!(t, "d = 2 · short − long", d => "d starts at 2 · {short} − {long} = {d}.");

    for i in 0..=long {
        plot(pixel, t);
        step!(t, Pixel: "for i = 0 to long: set the pixel", i, pixel, d => "Pixel {pixel} is set.");
        if i == long {
            break;
        }
        step!(t, "  test d: the line against the midpoint", midpoint = (pixel + along).as_vec2() + aside.as_vec2() / 2.0
        => match d {
            1.. => "d = {d} is positive: the line passes beyond the midpoint.",
            0 => "d = 0: the line goes through the midpoint. Either pixel is as near, and the rule is to go straight.",
            _ => "d = {d} is negative: the line passes on this side of the midpoint.",
        });
        if d > 0 {
            (pixel, d) = (pixel + along + aside, d + 2 * (short - long));
            step!(t, "    d > 0: go diagonally; d += 2 (short − long)", pixel, d
                => "Go diagonally, to {pixel}. d becomes {d}.");
        } else {
            (pixel, d) = (pixel + along, d + 2 * short);
            step!(t, "    d ≤ 0: go straight; d += 2 · short", pixel, d
                => "Go straight on, to {pixel}. d becomes {d}.");
        }
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "raster/line/midpoint.rs", source: include_str!("midpoint.rs") };
