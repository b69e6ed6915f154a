//! The mip pyramid (Williams, 1983): the image, then copies of half the size each, down to one texel.

use super::{Sums, Wrap};
use crate::image::{Image, Rgba};
use crate::trace::pace;
use glam::{IVec2, Vec4};
use serde::{Deserialize, Serialize};
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Debug, Serialize, Deserialize)]
pub struct Texture {
    /// Each has its bottom row first, so that a texel's indices grow with u and v.
    pub levels: Vec<Image>,
    #[serde(skip)]
    sums: OnceCell<Sums>,
    #[serde(skip)]
    premultiplied: OnceCell<Rc<Texture>>,
}

impl Texture {
    pub fn new(image: &Image) -> Texture {
        Texture::above(turned_over(image))
    }

    /// The image that it was made of.
    pub fn image(&self) -> Image {
        turned_over(&self.levels[0])
    }

    fn above(base: Image) -> Texture {
        let halves = std::iter::successors(Some(base), |level| (level.size() != IVec2::ONE).then(|| halve(level)));
        Texture { levels: halves.collect(), sums: OnceCell::new(), premultiplied: OnceCell::new() }
    }

    /// Whether enough of it is clear to show in its mean.
    pub fn has_alpha(&self) -> bool {
        self.levels.last().is_some_and(|mean| mean.cells()[0].0[3] < 255)
    }

    /// With each colour multiplied by its alpha, so that no filter lets the colour of a clear texel show.
    pub fn premultiplied(&self) -> Texture {
        Texture::above(Image::paced(self.size(), Rgba::BLACK, |at| {
            let (texel, alpha) = (self.levels[0][at], self.levels[0][at].0[3]);
            let [r, g, b] = Rgba::from_color(texel.color() * (f32::from(alpha) / 255.0)).rgb();
            Rgba([r, g, b, alpha])
        }))
    }

    /// The same, made once and kept with it.
    pub fn kept_premultiplied(&self) -> Rc<Texture> {
        let made = self.premultiplied.get().cloned().unwrap_or_else(|| self.premultiplied().into());
        if pace::stopped() { made } else { self.premultiplied.get_or_init(|| made).clone() }
    }

    /// With no pyramid, and its rows as they are: for the faces of a cube, or the slices of a volume.
    pub fn plain(image: Image) -> Texture {
        Texture { levels: vec![image], sums: OnceCell::new(), premultiplied: OnceCell::new() }
    }

    pub fn size(&self) -> IVec2 {
        self.levels[0].size()
    }

    #[inline(always)]
    pub fn texel(&self, level: usize, texel: IVec2, wrap: Wrap) -> Rgba {
        self.levels[level][wrap.texel(texel, self.levels[level].size())]
    }

    /// The level, with a fraction, in which `length` texels of the image have become one.
    pub fn level_of(&self, length: f32) -> f32 {
        if length > 1.0 { libm::log2f(length).min(self.levels.len() as f32 - 1.0) } else { 0.0 }
    }

    /// Its summed-area table, which is made when it is first wanted. `None` if the run is stopped before then.
    pub fn sums(&self) -> Option<&Sums> {
        if self.sums.get().is_none() {
            self.sums.set(Sums::new(&self.levels[0])?).ok();
        }
        self.sums.get()
    }
}

fn turned_over(image: &Image) -> Image {
    Image::from_fn(image.size(), |at| image[at.with_y(image.size().y - 1 - at.y)])
}

/// Each new texel is the mean of the area that it covers: 2×2 old ones, or parts of three where a side is odd.
fn halve(image: &Image) -> Image {
    let (old, new) = (image.size(), (image.size() / 2).max(IVec2::ONE));
    // The old texels under new texel i, and how much of it each makes up.
    let shares = |i: i32, old: i32, new: i32| {
        let (start, end) = (i * old, (i + 1) * old); // In units of 1 / (old · new).
        (start / new..(end + new - 1) / new)
            .map(move |k| (k, (end.min((k + 1) * new) - start.max(k * new)) as f32 / old as f32))
    };
    Image::paced(new, Rgba::BLACK, |texel| {
        let mut sum = Vec4::ZERO;
        for (y, height) in shares(texel.y, old.y, new.y) {
            for (x, width) in shares(texel.x, old.x, new.x) {
                sum += Vec4::from_array(image[IVec2::new(x, y)].0.map(f32::from)) * (width * height);
            }
        }
        Rgba(sum.to_array().map(|channel| channel.round_ties_even() as u8)) // Halves are common: up would brighten.
    })
}
