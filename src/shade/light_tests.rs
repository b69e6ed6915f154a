use super::normal::{NormalBlend, slerp};
use crate::trace::untraced;
use fastrand::Rng;
use glam::Vec3;

fn direction(rng: &mut Rng) -> Vec3 {
    Vec3::from([(); 3].map(|()| rng.f32() - 0.5)).normalize()
}

fn angle(a: Vec3, b: Vec3) -> f32 {
    libm::atan2f(a.cross(b).length(), a.dot(b))
}

#[test]
fn slerp_turns_at_a_constant_rate_keeps_unit_length_and_is_the_textbooks_formula() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let (a, other, t) = (direction(&mut rng), direction(&mut rng), rng.f32());
        for b in [other, a, -a, (a + other * 1e-5).normalize(), (other * 1e-4 - a).normalize()] {
            let (n, whole) = (slerp(a, b, t), angle(a, b));
            assert!((n.length() - 1.0).abs() < 1e-5);
            assert!(
                (angle(a, n) - t * whole).abs() < 1e-4 && (angle(n, b) - (1.0 - t) * whole).abs() < 1e-3,
                "{a} {b} {t}"
            );
            if libm::sinf(whole) > 0.1 {
                assert!(n.abs_diff_eq(
                    (a * libm::sinf((1.0 - t) * whole) + b * libm::sinf(t * whole)) / libm::sinf(whole),
                    1e-4
                ));
            }
        }
    }
}

#[test]
fn on_an_edge_a_blend_depends_on_that_edge_alone_and_lerp_loses_the_cosine_of_half_the_angle() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..100 {
        let (normals, t) = ([(); 3].map(|()| direction(&mut rng)), rng.f32());
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let blended = |method: NormalBlend, t: f32| {
                let beta = Vec3::AXES[from].lerp(Vec3::AXES[to], t);
                untraced(|quiet| method.normal(normals[from].lerp(normals[to], t), || (normals, beta), quiet))
            };
            assert!(blended(NormalBlend::Slerp, t).abs_diff_eq(slerp(normals[from], normals[to], t), 1e-3));
            assert!(blended(NormalBlend::Nlerp, 0.5).abs_diff_eq(blended(NormalBlend::Slerp, 0.5), 1e-3));
            let half = angle(normals[from], normals[to]) / 2.0;
            assert!((blended(NormalBlend::Lerp, 0.5).length() - libm::cosf(half)).abs() < 1e-5);
        }
    }
}
