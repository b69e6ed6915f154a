//! For what the vector kernels lack: the textbook's shading function, once for each visible pixel.

use super::Pass;
use super::tile::Tile;
use super::visibility::Contents;
use crate::geometry::ScreenTriangle;
use crate::image::Image;
use crate::raster::{Edges, Sample};
use crate::render::Job;
use crate::shade::Surface;
use crate::trace::{Counter, Work};
use glam::Vec2;

#[derive(Default)]
pub struct General {
    /// For each slot, its index in `surfaces`, once a pixel has needed it.
    known: Vec<Option<usize>>,
    surfaces: Vec<(Surface, Edges)>,
    pieces: Vec<ScreenTriangle>,
    /// The range of the depth view.
    pub depths: Vec2,
}

impl General {
    pub fn shade(&mut self, pass: &Pass, tile: &Tile, contents: Contents, image: &mut Image, work: &mut Work) {
        let Job { scene, options, .. } = pass.job;
        self.surfaces.clear();
        self.known.clear();
        self.known.resize(tile.drawn.len(), None);
        for pixel in tile.area.pixels() {
            let (x, y) = ((pixel.x - tile.area.min.x) as usize, (pixel.y - tile.area.min.y) as usize);
            let slot =
                if contents == Contents::OneTriangle { 1 } else { tile.slots[x / 4][y].to_array()[x % 4] as usize };
            if slot != 0 && self.known[slot].is_none() {
                self.known[slot] = self.set_up(pass, tile, slot, work);
            }
            let Some((surface, edges)) = self.known[slot].map(|index| &self.surfaces[index]) else {
                pass.backdrop.iter().for_each(|backdrop| image[pixel] = backdrop.at(pixel));
                continue;
            };
            let sample = Sample { pixel, weights: edges.weights(edges.at(pixel)) };
            let shaded = options.shader.untraced(scene, surface, sample, work);
            image[pixel] = options.shown.color(&shaded, surface, image[pixel], scene, self.depths);
            work.add(Counter::Shaded, 1);
        }
    }

    fn set_up(&mut self, pass: &Pass, tile: &Tile, slot: usize, work: &mut Work) -> Option<usize> {
        let (Job { scene, options, .. }, drawn) = (pass.job, tile.drawn[slot]);
        let screen = match drawn.large {
            Some(large) => pass.bins.large[large as usize].screen.clone(),
            None => {
                pass.projector.project_one(
                    &scene.mesh,
                    drawn.triangle as usize,
                    &mut Work::default(),
                    &mut self.pieces,
                );
                self.pieces.pop()?
            }
        };
        let edges = Edges::new(&screen.triangle, options.rasterizer.ties)?;
        self.surfaces.push((Surface::new(&screen, scene, options.shader.shading, work), edges));
        Some(self.surfaces.len() - 1)
    }
}
