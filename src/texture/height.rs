//! Height fields: h(u, v), from 0 in the deepest hollow to 1 on the polygon itself.

use super::{Texture, Wrap};
use crate::choice::choices;
use crate::image::{Color, Image, Rgba, luminance};
use crate::trace::{Counter, Work};
use glam::{IVec2, Vec2};
use std::f32::consts::TAU;
use std::rc::Rc;

choices! {
    /// Each has 4×4 cells, and a table of 128×128 texels.
    Terrain {
        Rings = "rings", "Rings", "A dome inside a thin wall.";
        Studs = "studs", "Studs", "Round studs with flat tops.";
        Waves = "waves", "Waves", "The product of two sines.";
    }
}

choices! {
    Reading {
        Analytic = "analytic", "Formula", "The function itself, with its exact slopes. An image has none.";
        Table = "table", "Table", "The nearest texel of a table, and differences for slopes.";
        Interpolated = "interpolated", "Interpolated", "Bilinear between the table's texels, and differences for slopes.";
    }
}

const CELLS: f32 = 4.0;
const TABLE_SIDE: i32 = 128;

/// A normal map is made for a height of this many texels, so that ordinary slopes use most of its 8 bits.
pub const BAKED_HEIGHT: f32 = 4.0;

/// A larger table's normal map is made from a coarser level.
const LARGEST_NORMAL_MAP: i32 = 2048;

impl Terrain {
    /// h, and its slopes along u and v.
    #[inline(always)]
    pub fn at(self, uv: Vec2) -> (f32, Vec2) {
        let p = (uv * CELLS).fract_gl() - 0.5;
        // A hill (1 − x²)² around the radius `top`, and its slope.
        let hill = |r: f32, top: f32, width: f32| {
            let x = ((r - top) / width).clamp(-1.0, 1.0);
            ((1.0 - x * x) * (1.0 - x * x), -4.0 * x * (1.0 - x * x) / width)
        };
        let r = p.length();
        let (h, slope) = match self {
            Terrain::Rings if r < 0.27 => hill(r, 0.0, 0.24),
            Terrain::Rings => hill(r, 0.38, 0.09),
            Terrain::Studs => hill(r.max(0.22), 0.22, 0.18),
            Terrain::Waves => {
                let ((sin_u, cos_u), (sin_v, cos_v)) = (libm::sincosf(TAU * p.x), libm::sincosf(TAU * p.y));
                return (0.5 + 0.5 * sin_u * sin_v, Vec2::new(cos_u * sin_v, sin_u * cos_v) * (0.5 * TAU * CELLS));
            }
        };
        (h, p * (slope * CELLS / r.max(1e-9)))
    }

    pub fn image(self) -> Image {
        Image::from_fn(IVec2::splat(TABLE_SIDE), |at| {
            let uv = Vec2::new(at.x as f32 + 0.5, (TABLE_SIDE - at.y) as f32 - 0.5) / TABLE_SIDE as f32;
            Rgba::from_color(Color::splat(self.at(uv).0))
        })
    }
}

/// It repeats outside the unit square.
#[derive(Clone)]
pub struct HeightField {
    /// A texel's brightness is its height.
    pub table: Rc<Texture>,
    /// What is read in place of the table, if anything is.
    pub formula: Option<Terrain>,
    pub interpolates: bool,
}

fn entry(level: &Image, texel: IVec2) -> f32 {
    luminance(level[Wrap::Repeat.texel(texel, level.size())].color())
}

impl HeightField {
    pub fn at(&self, uv: Vec2, work: &mut Work) -> f32 {
        work.add(Counter::Heights, 1);
        let (table, position) = (&self.table.levels[0], uv * self.table.size().as_vec2());
        match self.formula {
            Some(terrain) => terrain.at(uv).0,
            None if !self.interpolates => entry(table, position.floor().as_ivec2()),
            None => {
                let (first, d) = ((position - 0.5).floor().as_ivec2(), (position - 0.5).fract_gl());
                let at = |i, j| entry(table, first.saturating_add(IVec2::new(i, j)));
                let row = |j| at(0, j) * (1.0 - d.x) + at(1, j) * d.x;
                row(0) * (1.0 - d.y) + row(1) * d.y
            }
        }
    }

    /// ∂h/∂u and ∂h/∂v. From a table, each is (h(u + Δ) − h(u − Δ)) / 2Δ, with Δ one texel.
    pub fn slopes(&self, uv: Vec2, work: &mut Work) -> Vec2 {
        if let Some(terrain) = self.formula {
            work.add(Counter::Heights, 1);
            return terrain.at(uv).1;
        }
        let delta = 1.0 / self.table.size().as_vec2();
        let mut rise = |by: Vec2| self.at(uv + by, work) - self.at(uv - by, work);
        Vec2::new(rise(delta * Vec2::X), rise(delta * Vec2::Y)) / (2.0 * delta)
    }
}

/// The table's unit normals, stored as ½n + ½, with x along u, y along v and z out of the surface.
pub fn normal_map(table: &Texture) -> Texture {
    let fits = |level: &&Image| level.size().max_element() <= LARGEST_NORMAL_MAP;
    let level = table.levels.iter().find(fits).expect("a pyramid ends in one texel");
    Texture::new(&Image::paced(level.size(), Rgba::BLACK, |at| {
        let texel = IVec2::new(at.x, level.size().y - 1 - at.y);
        let slope = |by: IVec2| BAKED_HEIGHT * (entry(level, texel + by) - entry(level, texel - by)) / 2.0;
        Rgba::from_color(Color::new(-slope(IVec2::X), -slope(IVec2::Y), 1.0).normalize() * 0.5 + 0.5)
    }))
}
