//! The letters A to H and the digits 1 to 8 as pen strokes, for the labels of the UV grid.

use glam::Vec2;

/// A glyph is strokes, and a stroke is points, each two digits: x from 0 to 4, and y up from 0 to 6.
fn strokes(glyph: char) -> &'static [&'static [u8]] {
    match glyph {
        'A' => &[&[0, 26, 40], &[12, 32]],
        'B' => &[&[0, 6, 36, 45, 44, 33, 42, 41, 30, 0], &[3, 33]],
        'C' => &[&[45, 36, 16, 5, 1, 10, 30, 41]],
        'D' => &[&[0, 6, 26, 44, 42, 20, 0]],
        'E' => &[&[46, 6, 0, 40], &[3, 33]],
        'F' => &[&[46, 6, 0], &[3, 33]],
        'G' => &[&[45, 36, 16, 5, 1, 10, 30, 41, 43, 23]],
        'H' => &[&[0, 6], &[40, 46], &[3, 43]],
        '1' => &[&[15, 26, 20], &[10, 30]],
        '2' => &[&[5, 16, 36, 45, 44, 0, 40]],
        '3' => &[&[5, 16, 36, 45, 44, 33, 42, 41, 30, 10, 1], &[23, 33]],
        '4' => &[&[30, 36, 2, 42]],
        '5' => &[&[46, 6, 4, 34, 43, 41, 30, 10, 1]],
        '6' => &[&[36, 16, 5, 1, 10, 30, 41, 43, 34, 14, 3]],
        '7' => &[&[6, 46, 10]],
        '8' => &[&[13, 4, 5, 16, 36, 45, 44, 33, 13, 2, 1, 10, 30, 41, 42, 33]],
        _ => &[],
    }
}

/// How far `p` is from the pen's path through `glyph`, in the glyph's own units.
pub fn distance(glyph: char, p: Vec2) -> f32 {
    let point = |code: u8| Vec2::new((code / 10).into(), (code % 10).into());
    let to_segment = |pair: &[u8]| {
        let (from, along) = (p - point(pair[0]), point(pair[1]) - point(pair[0]));
        from.distance_squared(along * (from.dot(along) / along.length_squared()).clamp(0.0, 1.0))
    };
    strokes(glyph).iter().flat_map(|stroke| stroke.windows(2)).map(to_segment).fold(f32::INFINITY, f32::min).sqrt()
}
