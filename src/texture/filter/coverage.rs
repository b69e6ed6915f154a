//! The footprint itself (Catmull, 1974): rasterize the mapped pixel, and weight each texel by the area that is covered.
//!
//! This is the exact mean over the pixel, and it costs as many fetches as the pixel covers texels. So that the horizon
//! does not cost thousands, a very large footprint is rasterized in a coarser level.

use super::{Footprint, Sum, whole_and_fraction};
use crate::trace::{Flow, Listing, Tracer, step};
use glam::{IVec2, Vec2};

/// In texels of the level that is used: the most for the area, and for the width and height together.
const LARGEST_AREA: f32 = 128.0;
const LARGEST_REACH: f32 = 64.0;

/// A footprint with no area is given this width, in texels.
const THINNEST: f32 = 1e-3;

pub fn filter(sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
    let level = sum.texture.level_of(excess(footprint.sides(sum.texture.size().as_vec2()))).ceil() as usize;
    let size = sum.texture.levels[level].size().as_vec2();
    let sides = footprint.sides(size);
    // A side of the image that is down to one texel shrinks no further, so the footprint must.
    let [a, b] = thickened(sides.map(|side| side / (excess(sides) / 1.5).max(1.0)));
    let corners = [-a - b, a - b, a + b, b - a].map(|corner| corner / 2.0); // From the centre.
    let area = a.perp_dot(b);
    step!(t, "map the pixel's four corners", level, area
        => "In level {level}, the pixel covers the area of {area} {area|texel|texels}.");

    let (home, inside) = whole_and_fraction(footprint.uv * size);
    let (half, mut covered) = ((a.abs() + b.abs()) / 2.0, 0.0);
    for j in (inside.y - half.y).floor() as i32..=(inside.y + half.y).floor() as i32 {
        let pieces = in_row(corners, j as f32 - inside.y);
        let ends = || pieces.iter().filter(|piece| piece.rise != 0.0).flat_map(|piece| [piece.left, piece.right]);
        let (left, right) = (ends().fold(half.x, f32::min), ends().fold(-half.x, f32::max));
        step!(t, "for each row of texels that it crosses", row = home.y.saturating_add(j) => "Next is row {row}, counted before wrapping.");

        for i in (inside.x + left).floor() as i32..=(inside.x + right).floor() as i32 {
            let part: f32 = pieces.iter().map(|piece| piece.rise * piece.mean_x(i as f32 - inside.x)).sum();
            if part > 0.0 {
                let unwrapped = home.saturating_add(IVec2::new(i, j));
                let color = sum.add(level, unwrapped, part);
                covered += part;
                step!(t, "  each texel: sum += covered area · texel", unwrapped,
                    texel = sum.wrapped(level, unwrapped), part, color, covered
                    => "The pixel covers {part} of texel {texel}, which is {color}.");
            }
        }
    }
    sum.divide(covered);
    step!(t, "colour = sum / the whole area", color = sum.color() => "The mean over the pixel is {color}.");
    Flow::Continue(())
}

/// How many times too long its sides are.
fn excess([a, b]: [Vec2; 2]) -> f32 {
    ((a.abs() + b.abs()).element_sum() / LARGEST_REACH).max((a.perp_dot(b).abs() / LARGEST_AREA).sqrt())
}

/// The sides in counter-clockwise order, with some area between them.
fn thickened([a, b]: [Vec2; 2]) -> [Vec2; 2] {
    let long = a + if a.dot(b) < 0.0 { -b } else { b };
    let (along, length) = (long.normalize_or(Vec2::X), long.length().max(THINNEST));
    match a.perp_dot(b) {
        area if area.abs() < THINNEST * length => [along * length, along.perp() * THINNEST],
        ..0.0 => [b, a],
        _ => [a, b],
    }
}

/// The part of an edge that is in one row of texels. By Green's theorem, an area is the sum of its edges' ∫ x dy.
struct Piece {
    left: f32,
    right: f32,
    /// Negative if it goes down.
    rise: f32,
}

fn in_row(corners: [Vec2; 4], bottom: f32) -> [Piece; 4] {
    std::array::from_fn(|i| {
        let (from, to) = (corners[i], corners[(i + 1) % 4]);
        let [start, end] = [from.y, to.y].map(|y| y.clamp(bottom, bottom + 1.0));
        let x_at =
            |y: f32| if start == end { 0.0 } else { from.x + (to.x - from.x) * ((y - from.y) / (to.y - from.y)) };
        Piece { left: x_at(start).min(x_at(end)), right: x_at(start).max(x_at(end)), rise: end - start }
    })
}

impl Piece {
    /// Its mean x, once all that is outside the texel that begins at `x` has been pushed onto that texel's sides.
    fn mean_x(&self, x: f32) -> f32 {
        let share_before = |x: f32| ((x - self.left) / (self.right - self.left).max(1e-12)).clamp(0.0, 1.0);
        let (before, after) = (share_before(x), 1.0 - share_before(x + 1.0));
        let middle = (self.left.clamp(x, x + 1.0) + self.right.clamp(x, x + 1.0)) / 2.0;
        before * x + after * (x + 1.0) + (1.0 - before - after) * middle
    }
}

pub static LISTING: Listing = Listing { path: "texture/filter/coverage.rs", source: include_str!("coverage.rs") };
