use super::*;
use fastrand::Rng;

/// Points on a small grid, so that many are in line or on one circle, joined and then untangled.
fn simple_polygon(rng: &mut Rng) -> Option<Vec<DVec2>> {
    let mut p: Vec<DVec2> =
        (0..rng.usize(4..14)).map(|_| DVec2::new(rng.u8(..14).into(), rng.u8(..14).into())).collect();
    let n = p.len();
    let pairs = || (0..n).flat_map(|i| (i + 2..n).map(move |j| (i, j))).filter(|&(i, j)| (j + 1) % n != i);
    let meet = |p: &[DVec2], (i, j): (usize, usize)| {
        let [a, b, c, d] = [i, i + 1, j, (j + 1) % n];
        turn(p, [a, b, c]) * turn(p, [a, b, d]) <= 0.0 && turn(p, [c, d, a]) * turn(p, [c, d, b]) <= 0.0
    };
    for _ in 0..200 {
        let Some((i, j)) = pairs().find(|&pair| meet(&p, pair)) else { return Some(p) };
        p[i + 1..=j].reverse();
    }
    None
}

fn cut(method: Triangulation, p: &[DVec2]) -> Triangles {
    untraced(|t| method.run(&p.iter().map(|it| it.as_vec2().extend(0.0)).collect::<Vec<_>>(), t, |_, _, _| {}))
}

#[test]
fn ears_and_flips_cover_a_simple_polygon_exactly_and_leave_no_edge_to_flip() {
    let (mut rng, mut counts) = (Rng::with_seed(8), [0; 3]);
    for p in (0..900).filter_map(|_| simple_polygon(&mut rng)) {
        let whole: f64 = (1..p.len() - 1).map(|i| turn(&p, [0, i, i + 1])).sum();
        let [fan, ears, flipped] =
            [Triangulation::Fan, Triangulation::EarClip, Triangulation::Delaunay].map(|it| cut(it, &p));
        let area = |triangles: &Triangles| triangles.iter().map(|&it| turn(&p, it).abs()).sum::<f64>();
        for triangles in [&ears, &flipped] {
            assert_eq!((triangles.len(), area(triangles)), (p.len() - 2, whole.abs()), "{p:?}");
        }
        // An edge is Delaunay if the two angles that face it add up to no more than half a turn.
        let facing = |triangle: &[usize; 3], [a, b]: [usize; 2]| {
            let c = triangle
                .iter()
                .find(|&&c| c != a && c != b)
                .filter(|_| triangle.contains(&a) && triangle.contains(&b))?;
            Some(libm::atan2(turn(&p, [*c, a, b]).abs(), (p[a] - p[*c]).dot(p[b] - p[*c])))
        };
        for edge in flipped.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
            assert!(
                flipped.iter().filter_map(|it| facing(it, edge)).sum::<f64>() <= std::f64::consts::PI + 1e-7,
                "{p:?} {edge:?}"
            );
        }
        let least =
            |triangles: &Triangles| triangles.iter().map(|it| smallest_angle(it.map(|i| p[i]))).fold(60.0, f64::min);
        assert!(least(&flipped) >= least(&ears) - 1e-9);
        counts = [
            counts[0] + 1,
            counts[1] + usize::from(ears != flipped),
            counts[2] + usize::from(area(&fan) > whole.abs()),
        ];
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn a_circumcircle_is_that_of_a_right_triangles_long_side() {
    assert_eq!(
        circumcircle([DVec2::new(1.0, 1.0), DVec2::new(7.0, 1.0), DVec2::new(1.0, 9.0)]),
        (DVec2::new(4.0, 5.0), 5.0)
    );
}
