use super::*;
use crate::choice::Switch;
use crate::image::{Image, Rgba};
use crate::trace::Work;
use fastrand::Rng;
use glam::{IVec2, Vec2};

/// From rows of greys, the top one first.
fn greys<const N: usize>(rows: &[[u8; N]]) -> Texture {
    let grey = |pixel: IVec2| rows[pixel.y as usize][pixel.x as usize];
    Texture::new(&Image::from_fn(IVec2::new(N as i32, rows.len() as i32), |p| Rgba([grey(p), grey(p), grey(p), 255])))
}

fn sample(texture: &Texture, filter: Filter, wrap: Wrap, uv: (f32, f32), side: f32) -> f32 {
    let footprint = Footprint { uv: uv.into(), per_column: Vec2::X * side, per_row: Vec2::Y * side };
    (Sampler { filter, wrap }.sample(texture, &footprint, &mut Work::default()).x * 25500.0).round() / 100.0
}

#[test]
fn v_is_0_at_the_bottom_and_nearest_takes_the_floor() {
    let texture = greys(&[[10, 20], [30, 40]]);
    let nearest = |uv| sample(&texture, Filter::Nearest, Wrap::Repeat, uv, 0.0);
    assert_eq!(
        [(0.0, 0.0), (0.49, 0.49), (0.5, 0.0), (0.0, 0.5), (0.99, 0.99)].map(nearest),
        [30.0, 30.0, 40.0, 10.0, 20.0]
    );
}

#[test]
fn bilinear_is_exact_at_texel_centres_and_linear_between() {
    let texture = greys(&[[0, 100], [200, 40]]);
    let bilinear = |uv| sample(&texture, Filter::Bilinear, Wrap::Repeat, uv, 0.0);
    assert_eq!([(0.25, 0.25), (0.375, 0.25), (0.5, 0.5), (0.0, 0.75)].map(bilinear), [200.0, 160.0, 85.0, 50.0]);
}

#[test]
fn each_wrap_continues_the_image_its_own_way() {
    let texture = greys(&[[1, 2, 3]]);
    let row = |wrap| {
        (-4..7)
            .map(|i| sample(&texture, Filter::Nearest, wrap, ((i as f32 + 0.5) / 3.0, 0.5), 0.0) as u8)
            .collect::<Vec<_>>()
    };
    assert_eq!(row(Wrap::Repeat), [3, 1, 2, 3, 1, 2, 3, 1, 2, 3, 1]);
    assert_eq!(row(Wrap::Clamp), [1, 1, 1, 1, 1, 2, 3, 3, 3, 3, 3]);
    assert_eq!(row(Wrap::Mirror), [3, 3, 2, 1, 1, 2, 3, 3, 2, 1, 1]);
}

#[test]
fn trilinear_blends_the_two_levels_around_the_size_of_the_pixel() {
    let texture = greys(&[[0, 200, 0, 0]; 4]); // Level 1 is 100, 0, and level 2 is 50.
    let at = |texels: f32| sample(&texture, Filter::Trilinear, Wrap::Clamp, (0.125, 0.5), texels / 4.0);
    assert_eq!([0.3, 1.0, 2f32.sqrt(), 2.0, 8f32.sqrt(), 4.0, 1e9].map(at), [0.0, 0.0, 50.0, 100.0, 75.0, 50.0, 50.0]);
}

#[test]
fn every_level_of_an_odd_sized_pyramid_keeps_the_mean() {
    let mut rng = Rng::with_seed(8);
    let texture = Texture::new(&Image::from_fn(IVec2::new(37, 11), |_| Rgba([rng.u8(..), 0, 0, 255])));
    let mean = |level: &Image| {
        level.cells().iter().map(|texel| f32::from(texel.0[0])).sum::<f32>() / level.cells().len() as f32
    };
    assert_eq!(texture.levels.iter().map(|level| level.size().x).collect::<Vec<_>>(), [37, 18, 9, 4, 2, 1]);
    assert!(texture.levels.windows(2).all(|pair| (mean(&pair[0]) - mean(&pair[1])).abs() <= 0.5), "more than rounding");
}

#[test]
fn any_coordinates_give_a_texel_and_no_panic() {
    let texture = greys(&[[7, 7, 7]]);
    for (&filter, &wrap) in Filter::ALL.iter().flat_map(|filter| Wrap::ALL.iter().map(move |wrap| (filter, wrap))) {
        assert_eq!([3e9, -3e9, 1e30].map(|x| sample(&texture, filter, wrap, (x, -x), x)), [7.0; 3]);
        sample(&texture, filter, wrap, (f32::NAN, f32::INFINITY), f32::NAN);
    }
}
