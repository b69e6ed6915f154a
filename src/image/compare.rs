//! Two pictures made into one that shows how they differ.

use super::{Color, Image, Rect, Rgba, luminance};
use glam::IVec2;

/// How many pixels differ, and by how much at most in any channel. The pictures have the same size.
pub fn differences(a: &Image, b: &Image) -> (usize, u8) {
    let distances = a.cells().iter().zip(b.cells()).map(|(a, b)| a.distance(*b));
    distances.fold((0, 0), |(count, largest), distance| (count + usize::from(distance > 0), largest.max(distance)))
}

/// The start of a sentence on `count` differing pixels, of which there is at least one.
pub fn tally(count: usize, all: usize, largest: u8) -> String {
    match (count, all) {
        (1, 1) => format!("The one pixel differs, by {largest}/255"),
        (1, _) => format!("1 of {all} pixels differs, by {largest}/255"),
        _ => format!("{count} of {all} pixels differ, by up to {largest}/255"),
    }
}

/// `a` on the left and `b` on the right. They may have different sizes.
pub fn side(a: &Image, b: &Image) -> Image {
    let offset = IVec2::new(a.size().x, 0);
    let size = IVec2::new(a.size().x + b.size().x, a.size().y.max(b.size().y));
    Image::from_fn(size, |pixel| {
        let (image, pixel) = if pixel.x < offset.x { (a, pixel) } else { (b, pixel - offset) };
        if Rect::of_size(image.size()).contains(pixel) { image[pixel] } else { Rgba::BLACK }
    })
}

/// `a` to the left of `column`, and `b` from there on.
pub fn wipe(a: &Image, b: &Image, column: i32) -> Image {
    Image::from_fn(a.size(), |pixel| if pixel.x < column { a[pixel] } else { b[pixel] })
}

/// Pixels within the tolerance are a dim grey copy of `a`. The others go from violet, for 1/255, to yellow, for 64/255.
pub fn diff(a: &Image, b: &Image, tolerance: u8) -> Image {
    let (slight, strong) = (Rgba::hex(0x7a2fd0).color(), Rgba::hex(0xffe14d).color());
    Image::from_fn(a.size(), |pixel| {
        Rgba::from_color(match a[pixel].distance(b[pixel]) {
            distance if distance <= tolerance => Color::splat(0.2 * luminance(a[pixel].color())),
            distance => slight.lerp(strong, (f32::from(distance - 1) / 63.0).min(1.0)),
        })
    })
}
