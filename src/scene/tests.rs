use super::*;
use crate::choice::Switch;
use glam::Vec3;
use glam::{IVec2, Vec2};
use std::collections::HashMap;

const CAMERA: Camera = Camera {
    eye: Vec3::new(0.0, 0.0, 5.0),
    target: Vec3::ZERO,
    up: Vec3::Y,
    fov: 90.0,
    near: 1.0,
    far: 9.0,
    projection: Projection::Perspective,
};

#[test]
fn the_camera_projects_a_worked_example() {
    let view = CAMERA.view(IVec2::new(200, 100));
    let clip = view.to_clip(Vec3::new(2.0, 1.0, 1.0)); // 4 away, where the picture is 8 high.
    assert!(view.to_screen(clip).abs_diff_eq(Vec2::new(125.0, 37.5), 1e-4) && clip.w == 4.0);
    let depth = |z| view.to_clip(Vec3::Z * z).z / view.to_clip(Vec3::Z * z).w;
    assert_eq!([4.0, -4.0].map(depth), [-1.0, 1.0]);
}

#[test]
fn an_up_along_the_view_still_gives_a_rotation() {
    for (eye, up) in [(Vec3::Y, Vec3::Y), (Vec3::NEG_Y, Vec3::Y), (Vec3::Z, Vec3::Z), (Vec3::X, Vec3::ZERO)] {
        let camera = Camera { eye, up, ..CAMERA };
        assert!(!camera.has_usable_up() && (camera.axes().determinant() - 1.0).abs() < 1e-12);
        assert!(camera.orbit(Vec2::splat(0.1), 1.0).is_finite());
    }
}

#[test]
fn a_quarter_orbit_ends_on_the_x_axis() {
    assert!(CAMERA.orbit(Vec2::X * std::f32::consts::FRAC_PI_2, 0.5).abs_diff_eq(Vec3::X * 2.5, 1e-6));
}

#[test]
fn built_in_models_face_the_way_of_their_normals_and_show_textures_unmirrored() {
    for &solid in Solid::ALL {
        let mesh = solid.mesh();
        for triangle in 0..mesh.triangles.len() {
            let (corners, (_, normal)) = (mesh.corners(triangle), mesh.face(triangle));
            assert!(corners.iter().all(|v| v.normal.is_normalized() && v.normal.dot(normal) > 0.9), "{solid:?}");
            assert!((corners[1].uv - corners[0].uv).perp_dot(corners[2].uv - corners[0].uv) > 0.0, "{solid:?}");
        }
    }
}

#[test]
fn built_in_solids_are_closed() {
    for solid in [Solid::Sphere, Solid::Cube, Solid::Cylinder, Solid::Torus, Solid::Knot] {
        let (mesh, mut edges) = (solid.mesh(), HashMap::new());
        for triangle in 0..mesh.triangles.len() {
            let p = mesh.positions(triangle).map(|p| (p + 0.0).to_array().map(f32::to_bits));
            (0..3).for_each(|i| *edges.entry((p[i], p[(i + 1) % 3])).or_insert(0) += 1);
        }
        assert!(edges.iter().all(|(&(a, b), &count)| count == 1 && edges.get(&(b, a)) == Some(&1)), "{solid:?}");
    }
}
