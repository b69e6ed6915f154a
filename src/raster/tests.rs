use super::*;
use crate::choice::Switch;
use crate::image::Buffer;
use crate::trace::Work;
use fastrand::Rng;
use glam::Vec2;

fn rasterizer(method: Method, ties: Ties, size: IVec2) -> Rasterizer {
    Rasterizer { method, ties, tile_size: 4, frame: Rect::of_size(size) }
}

/// Row by row, whatever the method's own order.
fn samples(rasterizer: Rasterizer, triangle: Triangle) -> Vec<Sample> {
    let mut samples = Vec::new();
    let _ = rasterizer.fill(&triangle, &mut Work::default(), |sample, _| {
        samples.push(sample);
        Flow::Continue(())
    });
    samples.sort_by_key(|sample| (sample.pixel.y, sample.pixel.x));
    samples
}

fn triangle(corners: [(f32, f32); 3]) -> Triangle {
    Triangle(corners.map(|corner| Point::snap(corner.into())))
}

/// Half of them have their corners on pixel centres and borders, where the ties are.
fn random_triangle(rng: &mut Rng) -> Triangle {
    let (grain, reach) = ([1, 128][rng.usize(..2)], [4, 24, 24, 4000][rng.usize(..4)] * 256);
    let mut coordinate = || 2048 + rng.i32(-reach..reach) / grain * grain;
    Triangle([(); 3].map(|()| Point(IVec2::new(coordinate(), coordinate()))))
}

/// The top-left rule without edge functions: is a point a hair to the right of the centre, and far less than a hair
/// below it, inside? A ray from there crosses the outline once if it is.
fn covers(triangle: &Triangle, pixel: IVec2) -> bool {
    const FINE: i128 = 1 << 60;
    let (x, y) = (i128::from(pixel.x * 256 + 128) * FINE + (1 << 30), i128::from(pixel.y * 256 + 128) * FINE + 1);
    let crosses = |i: &usize| {
        let [a, b] = [*i, (i + 1) % 3].map(|i| triangle.0[i].0.to_array().map(i128::from));
        let (top, bottom) = if a[1] < b[1] { (a, b) } else { (b, a) };
        (top[1] * FINE..bottom[1] * FINE).contains(&y)
            && (x - top[0] * FINE) * (bottom[1] - top[1]) < (y - top[1] * FINE) * (bottom[0] - top[0])
    };
    (0..3).filter(crosses).count() == 1
}

#[test]
fn each_rule_for_ties_draws_its_picture() {
    let expected = [
        (Ties::TopLeft, ["####.", "###..", "##...", "#....", "....."]),
        (Ties::Inclusive, ["#####", "####.", "###..", "##...", "#...."]),
        (Ties::Exclusive, [".....", ".##..", ".#...", ".....", "....."]),
    ];
    for (ties, rows) in expected {
        for &method in Method::ALL {
            let mut picture = [['.'; 5]; 5];
            let corner = triangle([(0.5, 0.5), (4.5, 0.5), (0.5, 4.5)]);
            for Sample { pixel, .. } in samples(rasterizer(method, ties, IVec2::splat(5)), corner) {
                picture[pixel.y as usize][pixel.x as usize] = '#';
            }
            assert_eq!(picture.map(String::from_iter), rows, "{method:?}, {ties:?}");
        }
    }
}

#[test]
fn coverage_is_that_of_a_point_in_polygon_test() {
    let (mut rng, size) = (Rng::with_seed(1), IVec2::new(19, 17));
    for _ in 0..1500 {
        let triangle = random_triangle(&mut rng);
        let expected: Vec<IVec2> = Rect::of_size(size).pixels().filter(|&pixel| covers(&triangle, pixel)).collect();
        for &method in Method::ALL {
            let found = samples(rasterizer(method, Ties::TopLeft, size), triangle);
            assert_eq!(
                found.iter().map(|sample| sample.pixel).collect::<Vec<_>>(),
                expected,
                "{method:?} {triangle:?}"
            );
        }
    }
}

#[test]
fn all_methods_find_the_same_pixels_and_weights_under_every_rule() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..3000 {
        let (triangle, ties) = (random_triangle(&mut rng), Ties::ALL[rng.usize(..3)]);
        let frame =
            Rect { min: IVec2::new(rng.i32(0..6), rng.i32(0..6)), max: IVec2::new(rng.i32(5..20), rng.i32(5..20)) };
        let tile_size = rng.i32(2..10);
        let by = |method| samples(Rasterizer { method, ties, tile_size, frame }, triangle);
        for &method in Method::ALL {
            assert_eq!(by(method), by(Method::EdgeFunction), "{method:?} {ties:?} {triangle:?}");
        }
    }
}

#[test]
fn a_jittered_mesh_with_corners_on_pixel_centres_is_covered_exactly_once() {
    let (mut rng, size) = (Rng::with_seed(3), IVec2::new(40, 30));
    for _ in 0..40 {
        // Cells of 6 pixels, from outside the frame on one side to outside it on the other.
        let jittered = |at: IVec2| (at * 6 - 3 + IVec2::new(rng.i32(-1..=1), rng.i32(-1..=1))).as_vec2() + 0.5;
        let corners = Buffer::from_fn(IVec2::new(9, 8), jittered);
        let mut triangles = Vec::new();
        for cell in Rect::of_size(corners.size() - 1).pixels() {
            let mut quad = [IVec2::ZERO, IVec2::X, IVec2::ONE, IVec2::Y].map(|to| Point::snap(corners[cell + to]));
            quad.rotate_left(rng.usize(..4));
            triangles.extend([Triangle([quad[0], quad[1], quad[2]]), Triangle([quad[0], quad[3], quad[2]])]);
        }
        for &method in Method::ALL {
            let hits = |ties| {
                let mut hits = Buffer::filled(size, 0);
                let all = triangles.iter().flat_map(|&triangle| samples(rasterizer(method, ties, size), triangle));
                all.for_each(|sample| hits[sample.pixel] += 1);
                hits.cells().to_vec()
            };
            assert!(hits(Ties::TopLeft).iter().all(|&hits| hits == 1), "{method:?}");
            assert!(hits(Ties::Exclusive).contains(&0) && hits(Ties::Inclusive).contains(&2), "the mesh has no ties");
        }
    }
}

#[test]
fn weights_blend_the_corners_into_the_pixel_centre() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..500 {
        let triangle = random_triangle(&mut rng);
        for Sample { pixel, weights } in
            samples(rasterizer(Method::Scanline, Ties::TopLeft, IVec2::splat(16)), triangle)
        {
            let blended: Vec2 = interpolate::blend(&triangle.0.map(Point::pixels), weights);
            assert!(blended.abs_diff_eq(pixel.as_vec2() + 0.5, 2e-3) && (weights.element_sum() - 1.0).abs() < 1e-6);
        }
    }
}

#[test]
fn a_triangle_with_no_area_covers_nothing() {
    for corners in [[(1.5, 1.5); 3], [(0.5, 0.5), (2.5, 2.5), (4.5, 4.5)], [(0.5, 1.5), (4.5, 1.5), (4.5, 1.5)]] {
        for &method in Method::ALL {
            assert_eq!(samples(rasterizer(method, Ties::Inclusive, IVec2::splat(5)), triangle(corners)), []);
        }
    }
}

#[test]
fn each_method_does_its_own_kind_of_work() {
    let work = |method| {
        let (mut work, half) = (Work::default(), triangle([(0.0, 0.0), (16.0, 0.0), (0.0, 16.0)]));
        let _ = rasterizer(method, Ties::TopLeft, IVec2::splat(16)).fill(&half, &mut work, |_, _| Flow::Continue(()));
        let counters = [Counter::Fragments, Counter::PixelsTested, Counter::Spans, Counter::TilesAccepted];
        (counters.map(|counter| work.get(counter)), work.get(Counter::TilesRejected))
    };
    // 15 + 14 + … + 1 pixels. Of the 16 tiles, 4 are on the diagonal and 6 on either side.
    assert_eq!(work(Method::EdgeWalk), ([120, 0, 16, 0], 0));
    assert_eq!(work(Method::Scanline), ([120, 0, 16, 0], 0));
    assert_eq!(work(Method::EdgeFunction), ([120, 256, 0, 0], 0));
    assert_eq!(work(Method::Tiled), ([120, 4 * 16, 0, 6], 6));
}
