use super::clip::Frustum;
use super::triangulate::triangulate;
use super::*;
use crate::trace::Work;
use fastrand::Rng;
use glam::{DVec2, DVec3, IVec2, Vec2, Vec3, Vec4};

fn mesh(triangles: &[[Vec3; 3]]) -> Mesh {
    Mesh::from_corners(triangles.iter().map(|corners| corners.map(|p| Vertex::new(p, Vec3::ZERO, Vec2::ZERO))))
}

#[test]
fn clipping_keeps_exactly_the_part_inside_all_six_planes() {
    let (mut rng, frustum) = (Rng::with_seed(6), Frustum::new(DVec2::ONE));
    let mut planes_met = 0;
    for _ in 0..1000 {
        let triangle = [(); 3].map(|()| Vec4::from_array([(); 4].map(|()| 6.0 * rng.f32() - 3.0)) + Vec4::W * 2.0);
        let blend = |weights: DVec3| (0..3).map(|i| triangle[i].as_dvec4() * weights[i]).sum::<glam::DVec4>();
        let polygon = frustum.clip(clip::ClipVertex::of_triangle(triangle));
        for vertex in &polygon {
            assert!(vertex.position.truncate().abs().max_element() <= vertex.position.w + 1e-9);
            assert!(blend(vertex.weights).abs_diff_eq(vertex.position, 1e-9));
            planes_met |= triangle.iter().fold(0, |all, &corner| all | frustum.outcode(corner));
        }
        for _ in 0..20 {
            let shares = DVec3::new(rng.f64(), rng.f64(), rng.f64());
            let point = shares / shares.element_sum();
            let is_left_of = |i: usize| {
                let (a, b) = (polygon[i].weights, polygon[(i + 1) % polygon.len()].weights);
                (b - a).truncate().perp_dot((point - a).truncate()) >= 0.0
            };
            let is_kept = !polygon.is_empty() && (0..polygon.len()).all(is_left_of);
            assert_eq!(is_kept, blend(point).truncate().abs().max_element() <= blend(point).w);
        }
    }
    assert_eq!(planes_met, 0b11_1111);
}

#[test]
fn a_front_face_runs_counter_clockwise_on_the_screen() {
    let (left, right, top) = (Vec3::new(1.0, 9.0, 0.0), Vec3::new(9.0, 9.0, 0.0), Vec3::new(5.0, 1.0, 0.0));
    let both = mesh(&[[left, top, right], [left, right, top]]);
    let kept = |cull| Projector::new(View::of_pixels(IVec2::splat(10)), cull).project(&both, &mut Work::default());
    assert_eq!(kept(true).iter().map(|screen| screen.id).collect::<Vec<_>>(), [1]);
    assert_eq!(kept(false).len(), 2);
}

#[test]
fn the_ears_of_a_concave_polygon_tile_it() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..300 {
        let (n, way) = (rng.usize(4..20), if rng.bool() { 1.0 } else { -1.0 });
        let spoke = |i| Vec2::from(libm::sincosf(way * std::f32::consts::TAU * i as f32 / n as f32));
        let star: Vec<Vec2> = (0..n).map(|i| spoke(i) * (0.1 + rng.f32())).collect();
        let area: f32 = (0..n).map(|i| star[i].perp_dot(star[(i + 1) % n])).sum();
        let tilted: Vec<Vec3> = star.iter().map(|p| Vec3::new(0.3 * p.x + 2.0 * p.y, p.x, p.y)).collect();
        let areas: Vec<f32> =
            triangulate(&tilted).iter().map(|&[a, b, c]| (star[b] - star[a]).perp_dot(star[c] - star[a])).collect();
        assert_eq!(areas.len(), n - 2);
        assert!((areas.iter().map(|area| area.abs()).sum::<f32>() - area.abs()).abs() < 1e-4);
        assert!(areas.iter().all(|part| part * area >= -1e-6));
    }
}

#[test]
fn computed_normals_are_smooth_over_a_gentle_fold_and_sharp_at_a_crease() {
    let normal_at_ridge = |drop: f32| {
        let roof =
            [[Vec3::ZERO, Vec3::Z, Vec3::new(1.0, -drop, 0.0)], [Vec3::Z, Vec3::ZERO, Vec3::new(-1.0, -drop, 0.0)]];
        normals::Smoothing::MISSING.apply(mesh(&roof)).corners(0)[0].normal
    };
    assert!(normal_at_ridge(0.2).abs_diff_eq(Vec3::Y, 1e-6));
    assert!(normal_at_ridge(1.0).abs_diff_eq(Vec3::new(1.0, 1.0, 0.0).normalize(), 1e-6));
}

#[test]
fn fitting_works_at_any_scale() {
    for scale in [1e-30, 1.0, 1e30] {
        let mut fitted = mesh(&[[Vec3::X * 4.0, Vec3::X * 8.0, Vec3::X * 6.0].map(|p| p * scale)]);
        fitted.fit_to_unit_sphere();
        assert!(fitted.bounds().0.abs_diff_eq(Vec3::NEG_X, 1e-6) && fitted.bounds().1.abs_diff_eq(Vec3::X, 1e-6));
    }
}
