use super::*;
use crate::choice::Switch;
use crate::image::{Image, Rect, Rgba};
use crate::trace::Work;
use fastrand::Rng;
use glam::{DVec2, I64Vec2, I64Vec4, IVec2, Mat2, Vec2, Vec4};

const SIZES: [(i32, i32); 7] = [(1, 1), (2, 3), (37, 11), (64, 64), (1, 50), (300, 1), (1030, 5)];

fn noise(rng: &mut Rng, size: (i32, i32)) -> Texture {
    Texture::new(&Image::from_fn(size.into(), |_| Rgba(rng.u32(..).to_le_bytes())))
}

fn vector(rng: &mut Rng, reach: f32) -> Vec2 {
    (Vec2::new(rng.f32(), rng.f32()) * 2.0 - 1.0) * reach
}

/// From far smaller than a texel to far larger than the image, with slivers and ones that have no area.
fn footprint(rng: &mut Rng) -> Footprint {
    let [a, b] = [(); 2].map(|()| libm::exp10f(rng.f32() * 8.0 - 6.0));
    let (per_column, per_row) = (vector(rng, a), vector(rng, b));
    let per_row = [per_row, per_row, per_row.with_x(0.0), per_column * 0.5, Vec2::ZERO][rng.usize(..5)];
    Footprint { uv: vector(rng, 3.0), per_column: per_column * f32::from(rng.u8(..20).min(1)), per_row }
}

fn samplers() -> impl Iterator<Item = Sampler> {
    Filter::ALL.iter().flat_map(|&filter| Wrap::ALL.iter().map(move |&wrap| Sampler { filter, wrap }))
}

#[test]
fn a_constant_texture_stays_constant_under_every_filter_at_a_bounded_cost() {
    let mut rng = Rng::with_seed(30);
    for size in SIZES {
        let texture = Texture::new(&Image::filled(size.into(), Rgba([200, 90, 7, 131])));
        for sampler in samplers() {
            for _ in 0..150 {
                let (footprint, mut work) = (footprint(&mut rng), Work::default());
                let got = sampler.sample(&texture, &footprint, &mut work) * 255.0;
                assert!(
                    got.abs_diff_eq(Vec4::new(200.0, 90.0, 7.0, 131.0), 0.01),
                    "{size:?} {sampler:?} {footprint:?}"
                );
                assert!(work.get(crate::trace::Counter::TexelFetches) <= 800, "{size:?} {sampler:?} {footprint:?}");
            }
        }
    }
}

#[test]
fn the_listed_texels_and_weights_make_the_colour() {
    let mut rng = Rng::with_seed(31);
    let texture = noise(&mut rng, (37, 64));
    for sampler in samplers().filter(|sampler| sampler.filter != Filter::Sat) {
        for _ in 0..60 {
            let footprint = footprint(&mut rng);
            let term = |tap: &Tap| texture.texel(tap.level, tap.texel, sampler.wrap).color() * tap.weight;
            let listed: glam::Vec3 = sampler.taps(&texture, &footprint).iter().map(term).sum();
            assert!(listed.abs_diff_eq(sampler.sample(&texture, &footprint, &mut Work::default()).truncate(), 1e-4));
        }
    }
}

fn box_sum(sums: &Sums, low: I64Vec2, high: I64Vec2, wrap: Wrap) -> I64Vec4 {
    let at = |corner| sums.at(corner, wrap, &mut 0);
    at(high) - at(high.with_x(low.x)) - at(high.with_y(low.y)) + at(low)
}

#[test]
fn summed_areas_equal_brute_force_sums_in_every_wrap() {
    let mut rng = Rng::with_seed(32);
    for size in SIZES {
        let texture = noise(&mut rng, size);
        for &wrap in Wrap::ALL.iter().cycle().take(90) {
            let [low, high] =
                [-1, 1].map(|_| IVec2::new(rng.i32(-3 * size.0..=3 * size.0), rng.i32(-3 * size.1..=3 * size.1)));
            let (low, high) = (low.min(high), low.max(high));
            let texels = Rect { min: low, max: high - 1 }.pixels().map(|at| texture.texel(0, at, wrap));
            let brute: I64Vec4 = texels.map(|texel| I64Vec4::from_array(texel.0.map(i64::from))).sum();
            assert_eq!(box_sum(texture.sums().unwrap(), low.into(), high.into(), wrap), brute, "{size:?} {wrap:?}");
        }
    }
}

#[test]
fn the_sums_of_a_white_texture_of_8192_texels_a_side_pass_32_bits_and_stay_exact() {
    let mut image = Image::filled(IVec2::splat(8192), Rgba([255; 4]));
    image[IVec2::new(8000, 8100)] = Rgba([254, 255, 255, 255]);
    let (texture, mut rng) = (Texture::plain(image), Rng::with_seed(33));
    let whole = box_sum(texture.sums().unwrap(), I64Vec2::ZERO, I64Vec2::splat(8192), Wrap::Repeat);
    assert!(whole.y > 1 << 32 && whole == I64Vec4::splat(255 << 26) - I64Vec4::X);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| I64Vec2::new(rng.i64(0..=8192), rng.i64(0..=8192)));
        let sum = box_sum(texture.sums().unwrap(), a.min(b), a.max(b), Wrap::Clamp);
        assert_eq!(sum.y, 255 * (a - b).abs().element_product());
    }
    let one = Footprint::point(Vec2::new(8000.5, 8100.5) / 8192.0);
    let texel = Sampler { filter: Filter::Sat, wrap: Wrap::Repeat }.sample(&texture, &one, &mut Work::default());
    assert_eq!((texel * 255.0).round(), Vec4::new(254.0, 255.0, 255.0, 255.0));
}

#[test]
fn the_footprint_filters_weights_are_the_areas_that_dense_samples_find() {
    let (mut rng, texture) = (Rng::with_seed(34), Texture::new(&Image::filled(IVec2::splat(32), Rgba::BLACK)));
    for _ in 0..40 {
        let [uv, per_column, per_row] = [2.0, 0.15, 0.15].map(|reach| vector(&mut rng, reach));
        let taps = Sampler { filter: Filter::Footprint, wrap: Wrap::Repeat }
            .taps(&texture, &Footprint { uv, per_column, per_row });
        let mut counts = std::collections::HashMap::new();
        for at in Rect::of_size(IVec2::splat(200)).pixels().map(|at| (at.as_vec2() + 0.5) / 200.0 - 0.5) {
            *counts.entry(((uv + per_column * at.x + per_row * at.y) * 32.0).floor().as_ivec2()).or_insert(0.0) +=
                1.0 / 40_000.0;
        }
        assert!(taps.iter().all(|tap| (tap.weight - counts.get(&tap.texel).unwrap_or(&0.0)).abs() < 2e-3));
        assert!(counts.keys().all(|&texel| taps.iter().any(|tap| tap.texel == texel)));
    }
}

#[test]
fn ewa_reads_just_the_texels_in_the_mapped_circle_with_gaussian_weights() {
    let (mut rng, texture) = (Rng::with_seed(35), Texture::new(&Image::filled(IVec2::splat(64), Rgba::BLACK)));
    for _ in 0..40 {
        let [turn, other_turn] = [(); 2].map(|()| Vec2::from(libm::sincosf(rng.f32() * 7.0)));
        let rotation = |by: Vec2| Mat2::from_cols(by, by.perp());
        let radii = Vec2::new(2.0 + 12.0 * rng.f32(), 1.0 + 0.99 * rng.f32());
        let (sides, uv) = (rotation(turn) * Mat2::from_diagonal(radii) * rotation(other_turn), vector(&mut rng, 1.0));
        let footprint = Footprint { uv, per_column: sides.x_axis / 64.0, per_row: sides.y_axis / 64.0 };
        let axes = footprint.axes(Vec2::splat(64.0));
        assert!(Vec2::new(axes.major, axes.minor).abs_diff_eq(radii, 1e-3) && axes.along.dot(turn).abs() > 0.999);

        // Each texel's centre is taken back to the screen.
        let weight = |texel: IVec2| {
            let r_squared = (sides.inverse() * (texel.as_vec2() + 0.5 - uv * 64.0)).length_squared();
            (libm::expf(-4.0 * r_squared) - libm::expf(-4.0)).max(0.0)
        };
        let all: f32 = Rect { min: IVec2::splat(-90), max: IVec2::splat(90) }.pixels().map(weight).sum();
        let taps = Sampler { filter: Filter::Ewa, wrap: Wrap::Repeat }.taps(&texture, &footprint);
        assert!(taps.iter().all(|tap| tap.level == 0 && (tap.weight - weight(tap.texel) / all).abs() < 1e-4));
    }
}

#[test]
fn mip_filters_round_the_level_and_anisotropic_goes_by_the_width() {
    let texture = Texture::new(&Image::filled(IVec2::splat(64), Rgba::BLACK));
    let levels = |filter, long: f32, wide: f32| {
        let footprint =
            Footprint { uv: Vec2::splat(0.3), per_column: Vec2::X * wide / 64.0, per_row: Vec2::Y * long / 64.0 };
        Sampler { filter, wrap: Wrap::Repeat }
            .taps(&texture, &footprint)
            .iter()
            .map(|tap| tap.level)
            .collect::<Vec<_>>()
    };
    assert_eq!([1.4, 1.5, 2.8, 2.9].map(|long| levels(Filter::MipNearest, long, 1.0)), [[0], [1], [1], [2]]);
    assert_eq!(levels(Filter::MipBilinear, 7.0, 1.0), [3; 4]);
    assert_eq!(levels(Filter::Anisotropic, 16.0, 2.0), [1; 8 * 4]);
    assert_eq!(levels(Filter::Anisotropic, 64.0, 1.0), [2; 16 * 4]);
}

#[test]
fn the_summed_area_filter_is_the_mean_of_the_box_from_four_entries() {
    let texture = noise(&mut Rng::with_seed(36), (20, 10));
    let footprint =
        Footprint { uv: Vec2::new(7.5, -3.5), per_column: Vec2::new(0.1, 0.1), per_row: Vec2::new(-0.1, 0.5) };
    let mut work = Work::default();
    let got = Sampler { filter: Filter::Sat, wrap: Wrap::Repeat }.sample(&texture, &footprint, &mut work);
    let texels = Rect { min: IVec2::new(8, 2), max: IVec2::new(11, 7) }.pixels();
    let mean = texels.map(|at| DVec2::splat(texture.levels[0][at].0[0].into())).sum::<DVec2>().x / 24.0;
    assert!((f64::from(got.x) * 255.0 - mean).abs() < 1e-3 && work.get(crate::trace::Counter::TexelFetches) == 4);
}
