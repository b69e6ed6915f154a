//! Colours between corners, blended in a colour space: one triangle, and under it the edge from V₀ to V₁.

use super::Paper;
use crate::image::{Color, Rect, Rgba, Space};
use crate::raster::{Point, Triangle};
use crate::render::Job;
use crate::trace::{Counter, Flow, Listing, Tracer, step};
use glam::{IVec2, Vec4};
use std::ops::ControlFlow;

/// The rows in which the edge is drawn out.
pub fn band(size: IVec2) -> Rect {
    Rect { min: IVec2::new(0, size.y - size.y / 7), max: size - 1 }
}

pub fn draw<T: Tracer>(job: &Job, space: Space, paper: &mut Paper, t: &mut T) -> Flow {
    let ((points, colors), band, mut raster) = (job.first::<3>(), band(job.scene.view.size), paper.raster);
    let corners = space.coordinates(colors);
    for pixel in band.intersect(raster.frame).pixels() {
        let along = pixel.x as f32 / band.max.x.max(1) as f32;
        let color = blend(space, [corners[0], corners[1]], [1.0 - along, along], t)?;
        paper.set(pixel, color, t.work());
    }
    raster.frame.max.y = raster.frame.max.y.min(band.min.y - 1);
    raster.fill(&Triangle(points.map(Point::snap)), &mut crate::trace::Work::default(), |sample, _| {
        let color = blend(space, corners, sample.weights.into(), t)?;
        paper.set(sample.pixel, color, t.work());
        Flow::Continue(())
    })
}

fn blend<const N: usize>(
    space: Space,
    corners: [Vec4; N],
    weights: [f32; N],
    t: &mut impl Tracer,
) -> ControlFlow<(), Color> {
    let mut sum = Vec4::ZERO;
    t.count(Counter::Fragments);
    for (corner, (coordinates, weight)) in corners.into_iter().zip(weights).enumerate() {
        sum += coordinates * weight;
        step!(t, Pixel: "for each corner: sum += weight · its coordinates", corner, weight, coordinates = coordinates.truncate()
            => if coordinates.w > 0.0 { "In this space V{corner} is {coordinates}, and its weight here is {weight}." }
               else { "V{corner} is a grey, so its weight of {weight} counts for all but the hue." });
    }
    step!(t, "the sum is the blend", blend = sum.truncate().with_x(sum.x / sum.w.max(1e-6)) => "The blend is {blend}.");
    let color = space.color(sum);
    step!(t, "convert it to stored RGB", color = Rgba::from_color(color) => "As stored values, that is {color}.");
    ControlFlow::Continue(color)
}

pub static LISTING: Listing = Listing { path: "render/flat/gradient.rs", source: include_str!("gradient.rs") };
