//! Filtering: the colour of a texture over the patch that one pixel sees.
//!
//! Every filter but the summed-area table is a weighted sum of texels. It only names its texels and their weights, so
//! the same code gives the picture, the steps and the inspector's list.

mod anisotropic;
mod bilinear;
mod coverage;
mod ewa;
mod mip;
mod nearest;
mod sat;
mod trilinear;

use super::{Footprint, Texture, Wrap};
use crate::choice::{Switch, choices};
use crate::image::Rgba;
use crate::trace::{Counter, Flow, Listing, Tracer, Work};
use glam::{IVec2, Vec2, Vec4};
use std::ops::ControlFlow;

/// A row has a choice, the function that it runs, and the files whose steps are its pseudocode.
macro_rules! filters {
    ($($variant:ident = $name:literal, $label:literal, $help:literal => $run:path, [$($file:ident),+];)+) => {
        choices! { Filter { $($variant = $name, $label, $help;)+ } }

        impl Filter {
            pub fn listings(self) -> Vec<&'static Listing> {
                match self { $(Filter::$variant => vec![$(&$file::LISTING),+],)+ }
            }

            fn run(self, sum: &mut Sum, footprint: &Footprint, t: &mut impl Tracer) -> Flow {
                match self { $(Filter::$variant => $run(sum, footprint, t),)+ }
            }
        }
    };
}

filters! {
    Nearest = "nearest", "Nearest", "The one texel under the pixel's centre."
        => nearest::filter, [nearest];
    Bilinear = "bilinear", "Bilinear", "The four texels around the pixel's centre, by distance."
        => bilinear::filter, [bilinear];
    MipNearest = "mip-nearest", "Mip nearest", "One texel, in the mip level nearest to the pixel's size."
        => mip::with_nearest, [mip, nearest];
    MipBilinear = "mip-bilinear", "Mip bilinear", "Four texels, in the mip level nearest to the pixel's size."
        => mip::with_bilinear, [mip, bilinear];
    Trilinear = "trilinear", "Trilinear", "Bilinear in the two mip levels nearest to the pixel's size, blended."
        => trilinear::filter, [trilinear, bilinear];
    Anisotropic = "anisotropic", "Anisotropic", "Up to 16 trilinear probes along the footprint's length."
        => anisotropic::filter, [anisotropic];
    Sat = "sat", "Summed area", "The mean of the box around the footprint, from four entries of a table of sums."
        => sat::filter, [sat];
    Footprint = "footprint", "Footprint", "Each texel under the mapped pixel, by the area that is covered."
        => coverage::filter, [coverage];
    Ewa = "ewa", "EWA", "Each texel in the pixel's ellipse, by a Gaussian of its distance from the centre."
        => ewa::filter, [ewa];
}

impl Filter {
    /// A GPU's samplers have five. Any other needs a case in the shader.
    pub fn runs_on_gpu(self) -> bool {
        use Filter::{Bilinear, MipBilinear, MipNearest, Nearest, Trilinear};
        let case = format!("== FILTER_{}\n", self.choice().name.to_uppercase().replace('-', "_"));
        [Nearest, Bilinear, MipNearest, MipBilinear, Trilinear].contains(&self)
            || include_str!("../../../assets/shaders/filter.glsl").replace('\r', "").contains(&case)
    }
}

/// A loop that counts from the texel under a position, and not from 0, is as short and as exact anywhere.
fn whole_and_fraction(position: Vec2) -> (IVec2, Vec2) {
    (position.floor().as_ivec2(), if position.is_finite() { position.fract_gl() } else { Vec2::ZERO })
}

/// One term of a filter's sum. The texel is as the filter named it, before wrapping.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tap {
    pub level: usize,
    pub texel: IVec2,
    pub weight: f32,
}

/// A filter's sum so far.
struct Sum<'a> {
    texture: &'a Texture,
    wrap: Wrap,
    /// Red, green, blue and alpha, from 0 to 255.
    total: Vec4,
    fetches: u64,
    /// Its terms, if someone wants them.
    taps: Option<Vec<Tap>>,
}

impl Sum<'_> {
    /// Reads a texel, and adds it.
    #[inline(always)]
    fn add(&mut self, level: usize, texel: IVec2, weight: f32) -> Rgba {
        let color = self.texture.texel(level, texel, self.wrap);
        self.total += Vec4::from_array(color.0.map(f32::from)) * weight;
        self.fetches += 1;
        if let Some(taps) = &mut self.taps {
            taps.push(Tap { level, texel, weight });
        }
        color
    }

    /// The texel that is read for this position, by the name that the inspector gives it too.
    fn wrapped(&self, level: usize, position: IVec2) -> IVec2 {
        self.wrap.texel(position, self.texture.levels[level].size())
    }

    fn divide(&mut self, by: f32) {
        self.total /= by;
        self.taps.iter_mut().flatten().for_each(|tap| tap.weight /= by);
    }

    fn color(&self) -> Rgba {
        Rgba::from_color(self.total.truncate() / 255.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Sampler {
    pub filter: Filter,
    pub wrap: Wrap,
}

impl Sampler {
    /// Red, green, blue and alpha, from 0 to 1.
    pub fn trace(self, texture: &Texture, footprint: &Footprint, t: &mut impl Tracer) -> ControlFlow<(), Vec4> {
        let mut sum = Sum { texture, wrap: self.wrap, total: Vec4::ZERO, fetches: 0, taps: None };
        self.filter.run(&mut sum, footprint, t)?;
        t.work().add(Counter::TexelFetches, sum.fetches);
        ControlFlow::Continue(sum.total * (1.0 / 255.0))
    }

    /// [`Sampler::trace`] with the null tracer.
    pub fn sample(self, texture: &Texture, footprint: &Footprint, work: &mut Work) -> Vec4 {
        self.trace(texture, footprint, work).continue_value().unwrap_or_default()
    }

    /// The texels that it reads, in order.
    pub fn taps(self, texture: &Texture, footprint: &Footprint) -> Vec<Tap> {
        let mut sum = Sum { texture, wrap: self.wrap, total: Vec4::ZERO, fetches: 0, taps: Some(Vec::new()) };
        let _ = self.filter.run(&mut sum, footprint, &mut Work::default());
        sum.taps.unwrap_or_default()
    }
}
