//! What goes into a polygon's pixels. The scan converter finds them, and gives each its F.

use super::Paper;
use super::pattern::Tiling;
use crate::choice::choices;
use crate::image::Rgba;
use crate::raster::{Outline, Point, Rule, scanline};
use crate::render::Job;
use crate::texture::Footprint;
use crate::trace::{Counter, Flow, Listing, Tracer, step};
use glam::Vec3;

choices! {
    Fill {
        Solid = "solid", "Solid", "The first colour.";
        Gradient = "gradient", "Gradient", "F is the colour, which each corner has.";
        Pattern = "pattern", "Pattern", "A tile, repeated pixel for pixel.";
        Texture = "texture", "Texture", "F is (u, v), at which the texture is read.";
    }
}

/// F at each corner.
pub fn values(job: &Job, fill: Fill) -> Vec<Vec3> {
    let vertices = &job.scene.mesh.vertices;
    let value = |i: usize| match fill {
        Fill::Solid | Fill::Pattern => vertices[0].color,
        Fill::Gradient => vertices[i].color,
        Fill::Texture => vertices[i].uv.extend(0.0),
    };
    (0..vertices.len()).map(value).collect()
}

pub fn draw<T: Tracer>(job: &Job, fill: Fill, rule: Rule, tiling: Tiling, paper: &mut Paper, t: &mut T) -> Flow {
    let (corners, values): (Vec<_>, _) = (job.points().into_iter().map(Point::snap).collect(), values(job, fill));
    let (outline, raster) =
        (Outline { corners: &corners, values: Some(&values), rule, is_on_paper: paper.flip.is_some() }, paper.raster);
    scanline::polygon(&raster, &outline, t, |sample, t| {
        let (pixel, f) = (sample.pixel, sample.weights);
        let color = match (fill, &job.scene.texture) {
            (Fill::Pattern, Some(tile)) if tiling.has_steps => tiling.color(tile, pixel, t)?,
            (Fill::Pattern, Some(tile)) => tiling.color(tile, pixel, t.work())?,
            (Fill::Texture, Some(image)) => {
                job.options.shader.sampler.sample(image, &Footprint::point(f.truncate()), t.work()).truncate()
            }
            _ => f,
        };
        t.count(Counter::Fragments);
        paper.set(pixel, color, t.work());
        step!(t, "…write its colour", color = Rgba::from_color(color) => match fill {
            Fill::Solid | Fill::Gradient => "F is the colour, so pixel {pixel} becomes {color}.",
            Fill::Pattern => "A pattern has no use for F. At pixel {pixel} the tile has {color}.",
            Fill::Texture => "F is (u, v), and the texture there is {color}.",
        });
        Flow::Continue(())
    })
}

pub static LISTING: Listing = Listing { path: "render/flat/fill.rs", source: include_str!("fill.rs") };
