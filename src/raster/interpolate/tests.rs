use super::*;
use crate::trace::Work;
use fastrand::Rng;

fn corners(screen: [Vec2; 3], w: Vec3) -> Corners<Vec2> {
    Corners { values: [Vec2::ZERO, Vec2::X, Vec2::Y], positions: [0, 1, 2].map(|i| screen[i].extend(1.0) * w[i]) }
}

fn at(method: Interpolation, subdivisions: u32, corners: &Corners<Vec2>, screen: Vec3) -> Vec2 {
    let weights = Weights { screen, over_w: screen / Vec3::from_array(corners.positions.map(|p| p.z)) };
    Interpolator { method, subdivisions }.at(corners, weights, &mut Work::default()).continue_value().unwrap()
}

const SCREEN: [Vec2; 3] = [Vec2::ZERO, Vec2::new(100.0, 10.0), Vec2::new(20.0, 80.0)];

#[test]
fn halfway_on_the_screen_between_depths_1_and_3_is_a_quarter_of_the_way_in_space() {
    let (corners, halfway) = (corners(SCREEN, Vec3::new(1.0, 3.0, 2.0)), Vec3::new(0.5, 0.5, 0.0));
    assert!((at(Interpolation::Perspective, 0, &corners, halfway).x - 0.25).abs() < 1e-6);
    assert_eq!(at(Interpolation::Affine, 0, &corners, halfway).x, 0.5);
    // After one split, the midpoint (u = ½, w = 2) is ¾ of the way across the screen.
    assert!((at(Interpolation::Subdivide, 1, &corners, halfway).x - 1.0 / 3.0).abs() < 1e-6);
}

#[test]
fn the_worst_affine_error_along_an_edge_is_the_formula_in_the_notes() {
    let corners = corners(SCREEN, Vec3::new(1.0, 9.0, 1.0));
    let error = |i: i32| {
        let screen = Vec3::new(1.0 - i as f32 / 1000.0, i as f32 / 1000.0, 0.0);
        (at(Interpolation::Affine, 0, &corners, screen) - at(Interpolation::Perspective, 0, &corners, screen)).x
    };
    assert!(((0..=1000).map(error).fold(0.0, f32::max) - (3.0 - 1.0) / (3.0 + 1.0)).abs() < 1e-4);
}

/// Builds every piece, finds the one that holds the point, and blends in it.
fn by_brute_force(corners: &Corners<Vec2>, subdivisions: u32, point: Vec2) -> Vec2 {
    let n = 1 << subdivisions;
    let vertex = |(i, j): (i32, i32)| {
        let weights = Vec3::new((n - i - j) as f32, i as f32, j as f32) / n as f32;
        let position = blend(&corners.positions, weights);
        (position.truncate() / position.z, blend(&corners.values, weights))
    };
    let cells = (0..n).flat_map(|i| (0..n).map(move |j| (i, j)));
    let pieces = cells.flat_map(|(i, j)| [[(i, j), (i + 1, j), (i, j + 1)], [(i + 1, j + 1), (i + 1, j), (i, j + 1)]]);
    let blends = pieces.filter(|piece| piece.iter().all(|(i, j)| i + j <= n)).map(|piece| {
        let [a, b, c] = piece.map(vertex);
        let solved = glam::Mat2::from_cols(b.0 - a.0, c.0 - a.0).inverse() * (point - a.0);
        let weights = Vec3::new(1.0 - solved.x - solved.y, solved.x, solved.y);
        (weights.min_element(), blend(&[a.1, b.1, c.1], weights))
    });
    blends.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
}

#[test]
fn subdivision_gives_the_picture_of_the_subdivided_mesh() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..300 {
        let mut random = |low: f32| Vec3::new(rng.f32(), rng.f32(), rng.f32()) + low;
        let (corners, shares) = (corners(SCREEN, random(0.2) * 5.0), random(0.0));
        let (screen, subdivisions) = (shares / shares.element_sum(), rng.u32(0..4));
        let expected = by_brute_force(&corners, subdivisions, blend(&SCREEN, screen));
        assert!(at(Interpolation::Subdivide, subdivisions, &corners, screen).abs_diff_eq(expected, 1e-4));
    }
}

#[test]
fn the_derivative_is_the_limit_of_differences() {
    let (w, here, change) = (Vec3::new(1.0, 4.0, 2.0), Vec3::new(0.3, 0.5, 0.2), Vec3::new(-0.002, 0.003, -0.001));
    let (corners, weights) = (corners(SCREEN, w), |screen| Weights { screen, over_w: screen / w });
    for method in [Interpolation::Affine, Interpolation::Perspective] {
        let difference = (at(method, 0, &corners, here + change) - at(method, 0, &corners, here - change)) / 2.0;
        let derivative =
            Interpolator { method, subdivisions: 0 }.derivative(&corners.values, weights(here), weights(change));
        assert!(derivative.abs_diff_eq(difference, 1e-6), "{method:?}");
    }
}
