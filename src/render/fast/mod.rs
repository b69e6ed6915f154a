//! The fast renderer: the textbook's picture, by tiles and four pixels at a time.
//!
//! 1. [`vertices`] takes each vertex to the screen, and [`bins`] sorts the triangles into tiles.
//! 2. For each tile, [`visibility`] finds the triangle that each pixel shows, with the z-buffer in [`tile`].
//! 3. Only then are its pixels shaded, each once: by the vector [`kernels`], or else by the [`general`] way.
//!
//! Coverage and depth are the textbook's to the bit. Colours are within 2/255. `docs/performance.md` has the times.

mod batch;
mod bins;
mod general;
mod kernels;
mod light;
mod planes;
mod sampling;
mod simd;
#[cfg(test)]
mod tests;
mod texture;
mod tile;
mod vertices;
mod visibility;

use super::antialias::{Aa, Sum};
use super::{Drawing, Job};
use crate::choice::{Choice, Switch};
use crate::geometry::{Projector, Vertex};
use crate::image::{Image, Rect, Rgba};
use crate::scene::effects::Drives;
use crate::shade::environment::Backdrop;
use crate::shade::{Shown, buffers};
use crate::trace::{Counter, Flow, Work, pace};
use crate::visibility::{DepthBits, DrawOrder, Hsr, Visibility};
use bins::Bins;
use general::General;
use glam::IVec2;
use kernels::{Kernels, Stages};
use std::rc::Rc;
use tile::{SIDE, Tile};
use vertices::{Corner, Vertices};
use visibility::{Contents, Lists};

/// It keeps its buffers from frame to frame, so that it allocates them once.
#[derive(Default)]
pub struct Fast {
    vertices: Vertices,
    bins: Bins,
    lists: Lists,
    tile: Box<Tile>,
    stages: Box<Stages>,
    general: General,
    /// Pictures that it has handed out. One that nobody holds any more is drawn over.
    pictures: Vec<Rc<Image>>,
    /// It does without the kernels, which round in their own way, and so has the textbook's very colours.
    pub is_exact: bool,
}

/// What every tile of one frame reads.
struct Pass<'a> {
    job: &'a Job,
    projector: &'a Projector,
    vertices: &'a Vertices,
    bins: &'a Bins,
    backdrop: Option<Backdrop<'a>>,
}

impl Pass<'_> {
    #[inline(always)]
    fn vertices_of(&self, triangle: u32) -> [&Vertex; 3] {
        let (mesh, [a, b, c]) = (&self.job.scene.mesh, self.job.scene.mesh.triangles[triangle as usize]);
        [&mesh.vertices[a as usize], &mesh.vertices[b as usize], &mesh.vertices[c as usize]]
    }

    #[inline(always)]
    fn corners_of(&self, triangle: u32) -> [Corner; 3] {
        let (corners, [a, b, c]) = (self.vertices.corners(), self.job.scene.mesh.triangles[triangle as usize]);
        [corners[a as usize], corners[b as usize], corners[c as usize]]
    }
}

impl Fast {
    /// Why it cannot draw this, if it cannot.
    pub fn objection(Job { scene, options, .. }: &Job) -> Option<String> {
        let Visibility { hsr, bits, order, .. } = options.visibility;
        let cannot = |key, value: &Choice| {
            format!("The fast renderer has its own z-buffer, and cannot run {key}={}", value.name)
        };
        let objections = [
            options.draws_lines().then(|| "The fast renderer draws no lines".into()),
            (options.shown == Shown::Overdraw).then(|| "The fast renderer draws no pixel twice".into()),
            (scene.effects.drives == Drives::Kt).then(|| "The fast renderer does not blend, as map=kt must".into()),
            matches!(options.drawing, Drawing::Flat(_)).then(|| "The fast renderer draws only meshes".into()),
            (options.aa == Aa::Msaa4)
                .then(|| "The fast renderer keeps one triangle for each pixel, and cannot run aa=msaa4".into()),
            scene.effects.kt.map(|_| "The fast renderer does not blend".into()),
            options.textbook_only().map(|why| format!("The fast renderer {why}")),
            (hsr != Hsr::ZBuffer).then(|| cannot("hsr", hsr.choice())),
            (bits != DepthBits::Float).then(|| cannot("depth-bits", bits.choice())),
            (order != DrawOrder::Model).then(|| cannot("draw-order", order.choice())),
        ];
        objections.into_iter().flatten().next()
    }

    pub fn draw(&mut self, job: &Job) -> (Rc<Image>, Work) {
        let _doing = pace::doing("Drawing");
        let size = job.scene.view.size;
        self.pictures.retain(|picture| picture.size() == size);
        let spare = self.pictures.extract_if(.., |picture| Rc::strong_count(picture) == 1).next();
        let mut picture = spare.unwrap_or_else(|| Rc::new(Image::filled(size, Rgba::BLACK)));
        let mut work = Work::default();
        let image = Rc::make_mut(&mut picture);
        let _ = if job.options.aa == Aa::None {
            self.draw_into(job, image, &mut work)
        } else {
            self.supersample(job, image, &mut work)
        };
        self.pictures.push(picture.clone());
        (picture, work)
    }

    fn supersample(&mut self, job: &Job, image: &mut Image, work: &mut Work) -> Flow {
        let mut sum = Sum::new(job);
        for offset in job.options.aa.offsets() {
            self.draw_into(&job.sampled_at(offset), image, work)?;
            sum.add(image);
            work.add(Counter::Samples, 1);
        }
        *image = sum.mean();
        Flow::Continue(())
    }

    fn draw_into(&mut self, job: &Job, image: &mut Image, work: &mut Work) -> Flow {
        let Job { scene, options, .. } = job;
        let projector = &Projector::new(scene.view, options.cull);
        self.vertices.transform(&scene.mesh.vertices, scene.view)?;
        self.bins.fill(&scene.mesh, &self.vertices, projector, options.rasterizer.ties, work)?;

        let backdrop = options.shown.backdrop(scene);
        let pass = &Pass { job, projector, vertices: &self.vertices, bins: &self.bins, backdrop };
        let kernels = (!self.is_exact && kernels::can_shade(job)).then(|| Kernels::new(pass));
        if options.shown == Shown::Depth {
            self.general.depths = buffers::depth_range(scene);
        }
        let (frame, background) = (Rect::of_size(image.size()), options.shown.background(scene));
        let tiles = Rect::of_size((image.size() + SIDE - 1) / SIDE);

        for (index, place) in tiles.pixels().enumerate() {
            pace::check(Some(index as f32 / tiles.size().element_product() as f32))?;
            let area = Rect { min: place * SIDE, max: place * SIDE + (SIDE - 1) }.intersect(frame);
            if place.x == 0 {
                let row = Rect { max: IVec2::new(frame.max.x, area.max.y), ..area };
                let reaching = (0..).zip(&self.bins.large).filter(|(_, large)| !large.bounds.intersect(row).is_empty());
                self.lists.in_row.clear();
                self.lists.in_row.extend(reaching.map(|(index, _)| index));
            }
            self.tile.move_to(area);
            let contents = visibility::resolve(pass, &mut self.lists, &mut self.tile, work)?;
            if contents != Contents::OneTriangle {
                image.fill(area, background);
            }
            match &kernels {
                _ if contents == Contents::Empty => {
                    pass.backdrop.iter().for_each(|all| area.pixels().for_each(|pixel| image[pixel] = all.at(pixel)));
                }
                Some(kernels) => kernels.shade(&mut self.tile, contents, &mut self.stages, image, work),
                None => self.general.shade(pass, &self.tile, contents, image, work),
            }
        }
        Flow::Continue(())
    }
}
