//! A frame buffer is one long array of bytes. Each pixel has three, and the rows follow one another.

use super::Paper;
use crate::image::Rgba;
use crate::trace::{Counter, Flow, Listing, Tracer, step};
use glam::{IVec2, Vec2};

pub fn index(pixel: IVec2, width: i32) -> i32 {
    3 * (pixel.x + pixel.y * width)
}

pub fn draw(size: IVec2, paper: &mut Paper, t: &mut impl Tracer) -> Flow {
    let frame = paper.raster.frame;
    for j in frame.min.y..=frame.max.y {
        step!(t, Span: "for each row j, from the top", j, width = size.x, start = index(IVec2::new(0, j), size.x)
            => "Row {j} begins at byte 3 · {j} · {width} = {start}.");
        for i in frame.min.x..=frame.max.x {
            let (pixel, k) = (IVec2::new(i, j), index(IVec2::new(i, j), size.x));
            step!(t, Pixel: "  for each column i: k = 3 (i + j · W)", i, pixel, k
                => "Pixel {pixel} begins at byte 3 · ({i} + {j} · {width}) = {k}.");

            let color @ Rgba([red, green, blue, _]) = picture(pixel, size);
            t.count(Counter::Fragments);
            paper.set(pixel, color.color(), t.work());
            step!(t, "    bytes k, k + 1, k + 2 = red, green, blue", red = u32::from(red), green = u32::from(green),
                blue = u32::from(blue) => "From byte {k} on, the array now holds {red}, {green} and {blue}.");
        }
    }
    Flow::Continue(())
}

/// A house in the sun.
pub fn picture(pixel: IVec2, size: IVec2) -> Rgba {
    let Vec2 { x, y } = (pixel.as_vec2() + 0.5) / size.as_vec2() * Vec2::new(8.0, 6.0);
    Rgba::hex(match (x - 3.0).abs() {
        _ if y > 5.0 => 0x28a046,
        _ if (3.0..4.0).contains(&x) && y > 4.0 => 0x5a3214,
        across if across < 2.0 && y > 3.0 => 0xfff0d2,
        across if y < 3.0 && across < 1.2 * y - 1.0 => 0xdc281e,
        _ if Vec2::new(x - 6.9, y - 1.0).length() < 1.0 => 0xffdc00,
        _ => 0x3c8cff + 0x140f00 * y as u32,
    })
}

pub static LISTING: Listing = Listing { path: "render/flat/scanout.rs", source: include_str!("scanout.rs") };
