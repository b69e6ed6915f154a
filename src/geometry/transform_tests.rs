use super::normals::{Face, Normals, Smoothing};
use super::transform::{Factor, Placement, Product, Turns};
use super::*;
use crate::choice::Switch;
use crate::trace::untraced;
use fastrand::Rng;
use glam::{DMat3, DMat4, DQuat, DVec3, Vec2, Vec3, vec3};

fn vector(rng: &mut Rng) -> Vec3 {
    Vec3::from([(); 3].map(|()| 4.0 * rng.f32() - 2.0))
}

fn placed(product: Product, turns: Turns, t: Vec3, s: Vec3, [x, y, z]: [f32; 3]) -> Placement {
    let rotations =
        [(Vec3::X, x), (Vec3::Y, y), (Vec3::Z, z), (Vec3::ONE, 0.0)].map(|(axis, by)| Factor::Rotate(axis, by));
    let factors = Placement::factors(product, turns, [Factor::Translate(t), Factor::Scale(s)], rotations);
    Placement { factors, skews_normals: false }
}

#[test]
fn each_order_of_the_factors_takes_a_point_where_working_by_hand_does() {
    // (1, 0, 0), with T = (1, 0, 0), R a quarter turn about z, and S = (2, 3, 1).
    let worked = [[1.0, 2.0], [1.0, 3.0], [0.0, 3.0], [0.0, 4.0], [2.0, 3.0], [0.0, 6.0]];
    for (&product, [x, y]) in Product::ALL.iter().zip(worked) {
        let m = placed(product, Turns::Xyz, Vec3::X, vec3(2.0, 3.0, 1.0), [0.0, 0.0, 90.0]).matrix();
        assert!(m.transform_point3(DVec3::X).abs_diff_eq(DVec3::new(x, y, 0.0), 1e-12), "{product:?}");
    }
    let turned =
        |turns| placed(Product::Trs, turns, Vec3::ZERO, Vec3::ONE, [90.0, 90.0, 0.0]).matrix().y_axis.truncate();
    assert!(turned(Turns::Xyz).abs_diff_eq(DVec3::X, 1e-12) && turned(Turns::Yxz).abs_diff_eq(DVec3::Z, 1e-12));
}

#[test]
fn a_rotation_is_orthogonal_keeps_its_axis_and_equals_its_quaternion() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let (axis, degrees) = (vector(&mut rng), 720.0 * rng.f32() - 360.0);
        let (m, unit) = (Factor::Rotate(axis, degrees).matrix(), axis.as_dvec3().normalize());
        let a = DMat3::from_mat4(m);
        assert!((a.transpose() * a).abs_diff_eq(DMat3::IDENTITY, 1e-12) && (a.determinant() - 1.0).abs() < 1e-12);
        assert!((a * unit).abs_diff_eq(unit, 1e-12));
        assert!(m.abs_diff_eq(DMat4::from_quat(DQuat::from_axis_angle(unit, f64::from(degrees).to_radians())), 1e-12));
    }
}

#[test]
fn normals_stay_at_right_angles_and_outside_under_uneven_and_mirrored_scales() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        // A tetrahedron around the origin, with each face's own normal.
        let corners = [Vec3::ONE, vec3(1.0, -1.0, -1.0), vec3(-1.0, 1.0, -1.0), vec3(-1.0, -1.0, 1.0)];
        let faces = [([1, 3, 2], 0), ([0, 2, 3], 1), ([0, 3, 1], 2), ([0, 1, 2], 3)];
        let faces =
            faces.map(|(face, far)| face.map(|i| Vertex::new(corners[i], -corners[far].normalize(), Vec2::ZERO)));
        let (scale, angles) = (vector(&mut rng).map(|x| x + 0.2 * x.signum()), (vector(&mut rng) * 90.0).into());
        let placement =
            placed(Product::ALL[rng.usize(..6)], Turns::ALL[rng.usize(..6)], vector(&mut rng), scale, angles);
        let (mesh, inside) =
            (placement.apply(Mesh::from_corners(faces.into_iter())), placement.matrix().w_axis.truncate());
        for triangle in 0..4 {
            let (centre, of_winding) = mesh.face(triangle);
            assert!(of_winding.dot(centre - inside.as_vec3()) > 0.0, "counter-clockwise from outside");
            assert!(mesh.corners(triangle).iter().all(|vertex| vertex.normal.abs_diff_eq(of_winding, 1e-4)));
        }
    }
}

#[test]
fn a_flattened_model_has_the_normal_of_its_plane_and_skewed_normals_are_wrong() {
    let slope = [Vec3::ZERO, Vec3::Z, vec3(1.0, -1.0, 0.0)]
        .map(|p| Vertex::new(p, vec3(1.0, 1.0, 0.0).normalize(), Vec2::ZERO));
    let normal = |y, skews_normals| {
        let placement = Placement { factors: vec![Factor::Scale(vec3(1.0, y, 1.0))], skews_normals };
        placement.apply(Mesh::from_corners([slope].into_iter())).vertices[0].normal
    };
    assert!(normal(0.0, false).abs_diff_eq(Vec3::Y, 1e-6));
    assert!(normal(0.5, false).abs_diff_eq(vec3(1.0, 2.0, 0.0).normalize(), 1e-6));
    assert!(normal(0.5, true).abs_diff_eq(vec3(2.0, 1.0, 0.0).normalize(), 1e-6));
}

#[test]
fn the_three_weights_and_the_crease_give_the_worked_normals() {
    // At the origin: a right angle of area 2 that faces +z, and two halves of a unit square that face +x.
    let triangles = [[Vec3::X * 2.0, Vec3::Y * 2.0], [Vec3::Y, vec3(0.0, 1.0, 1.0)], [vec3(0.0, 1.0, 1.0), Vec3::Z]];
    let triangles = triangles.map(|[b, c]| [Vec3::ZERO, b, c].map(|p| Vertex::new(p, Vec3::Y, Vec2::ZERO)));
    let mesh = Mesh::from_corners(triangles.into_iter());
    for (weights, crease, [x, z]) in [
        (Normals::Mean, 100.0, [2.0, 1.0]),
        (Normals::Area, 100.0, [1.0, 2.0]),
        (Normals::Angle, 100.0, [1.0, 1.0]),
        (Normals::Angle, 90.0, [0.0, 1.0]),
        (Normals::Mean, 0.0, [0.0, 1.0]),
    ] {
        let (smoothing, wanted) = (Smoothing { weights, crease }, vec3(x, 0.0, z).normalize());
        assert!(smoothing.apply(mesh.clone()).corners(0)[0].normal.abs_diff_eq(wanted, 1e-6), "{weights:?} {crease}");
        assert!(untraced(|t| smoothing.normal(Vec3::Z, &Face::all_at(&mesh, Vec3::ZERO), t)).abs_diff_eq(wanted, 1e-6));
    }
}
