//! A summed-area table, in whole numbers: an `f32` is exact only up to the sum of 256² white texels.
//!
//! Even 32 bits overflow after 4104² of them. To keep 64 for every entry would double a table that is already four
//! times its image, so each row has only a few exact entries, and the low 32 bits of the others.

use super::Wrap;
use crate::image::Image;
use crate::trace::pace;
use glam::{I64Vec2, I64Vec4, UVec4};

/// From one exact entry to the next, a sum grows by less than 2³²: 1024 · 8192 · 255 does.
const EXACT_EVERY: usize = 1024;

#[derive(Debug)]
pub struct Sums {
    size: I64Vec2,
    /// Row by row, with a first row and column of zeros.
    low: Vec<UVec4>,
    exact: Vec<I64Vec4>,
}

impl Sums {
    /// Each row of the table in turn: S(x, y + 1) = S(x, y) + the texels of row y up to x.
    pub fn rows(image: &Image) -> impl Iterator<Item = Vec<I64Vec4>> {
        let (width, mut texels) = (image.size().x as usize, image.cells().chunks(image.size().x as usize));
        std::iter::successors(Some(vec![I64Vec4::ZERO; width + 1]), move |below| {
            let (mut row, mut so_far) = (below.clone(), I64Vec4::ZERO);
            for (entry, texel) in row[1..].iter_mut().zip(texels.next()?) {
                so_far += I64Vec4::from_array(texel.0.map(i64::from));
                *entry += so_far;
            }
            Some(row)
        })
    }

    /// `None` if the run is stopped.
    pub fn new(image: &Image) -> Option<Sums> {
        if pace::stopped() {
            return None;
        }
        let (size, mut exact) = (image.size().as_i64vec2(), Vec::new());
        let mut low = Vec::with_capacity((size + 1).element_product() as usize);
        for (y, row) in Sums::rows(image).enumerate() {
            pace::check_every(32, y).continue_value()?;
            low.extend(row.iter().map(|sums| sums.as_uvec4()));
            exact.extend(row.iter().step_by(EXACT_EVERY));
        }
        Some(Sums { size, low, exact })
    }

    fn entry(&self, x: usize, y: usize) -> I64Vec4 {
        let width = self.size.x as usize + 1;
        let exact = self.exact[y * width.div_ceil(EXACT_EVERY) + x / EXACT_EVERY];
        exact + self.low[y * width + x].wrapping_sub(exact.as_uvec4()).as_i64vec4()
    }

    /// S at any corner of the wrapped image. Outside the table, it is put together from up to four entries.
    pub fn at(&self, corner: I64Vec2, wrap: Wrap, fetches: &mut u64) -> I64Vec4 {
        let mut sum = I64Vec4::ZERO;
        for (rows, y) in wrap.prefix(corner.y, self.size.y) {
            for (columns, x) in wrap.prefix(corner.x, self.size.x).into_iter().filter(|(n, _)| n * rows != 0) {
                sum = sum.wrapping_add(self.entry(x as usize, y as usize).wrapping_mul(I64Vec4::splat(columns * rows)));
                *fetches += 1;
            }
        }
        sum
    }
}
