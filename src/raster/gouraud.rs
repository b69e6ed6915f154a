//! Gouraud's own interpolation (1971), for a polygon of any number of corners: down the edges, then across each span.
//!
//! On a triangle it equals barycentric weights. On a quad it does not, and its result depends on which way is up.

use super::crossing::Span;
use super::scanline::{Edge, edge_table};
use super::{Point, Rasterizer};
use crate::image::Color;
use crate::trace::{Counter, Flow, Listing, Tracer, Value, step};
use glam::IVec2;

pub fn fill<T: Tracer>(
    rasterizer: &Rasterizer,
    polygon: &[Point],
    colors: &[Color],
    t: &mut T,
    mut emit: impl FnMut(IVec2, Color, &mut T),
) -> Flow {
    let mut edges = edge_table(polygon, rasterizer);
    for y in edges.first().map_or(0, |edge| edge.min_y)..edges.iter().map(|edge| edge.max_y + 1).max().unwrap_or(0) {
        let mut active: Vec<&mut Edge> =
            edges.iter_mut().filter(|edge| (edge.min_y..=edge.max_y).contains(&y)).collect();
        active.sort_by_key(|edge| edge.crossing.order());
        step!(t, Span: "for each scan line", row = Value::Row { y, crossings: active.iter().map(|it| it.crossing.x()).collect() }
            => "Scan line {row} crosses two of the edges. The other corners have no say in it.");

        for [left, right] in active.as_chunks().0 {
            let [f_left, f_right] = [left, right].map(|edge| {
                let [from, to] = [edge.from, (edge.from + 1) % polygon.len()];
                let [y_from, y_to] = [from, to].map(|corner| polygon[corner].pixels().y);
                colors[from].lerp(colors[to], (y as f32 + 0.5 - y_from) / (y_to - y_from))
            });
            step!(t, "  blend down the left and the right edge", f_left, f_right
                => "The edges have F = {f_left} and F = {f_right} on this line.");

            let span = Span::between(&left.crossing, &right.crossing, y, rasterizer);
            let per_pixel = (f_right - f_left) / (right.crossing.x() - left.crossing.x()).max(1e-6);
            let mut f = f_left + per_pixel * (span.start().x as f32 + 0.5 - left.crossing.x());
            t.count(Counter::Spans);
            step!(t, "  dF = (F_right − F_left) / the span's width", per_pixel
                => "F gains {per_pixel} with each pixel.");
            for pixel in span.pixels() {
                t.count(Counter::Fragments);
                emit(pixel, f, t);
                step!(t, Pixel: "  for each pixel: write F; F += dF", pixel, f => "Pixel {pixel} gets F = {f}.");
                f += per_pixel;
            }
        }
        active.iter_mut().for_each(|edge| edge.crossing.advance());
    }
    Flow::Continue(())
}

pub static LISTING: Listing = Listing { path: "raster/gouraud.rs", source: include_str!("gouraud.rs") };
