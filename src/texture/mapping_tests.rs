use super::patch::{Outline, Patch};
use super::*;
use crate::choice::Switch;
use crate::geometry::{Mesh, Vertex};
use crate::trace::Work;
use fastrand::Rng;
use glam::{DVec2, Vec2, Vec3};
use std::f32::consts::{PI, TAU};

fn point(rng: &mut Rng) -> Vec3 {
    Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0
}

fn mesh(triangles: impl IntoIterator<Item = [Vec3; 3]>) -> Mesh {
    Mesh::from_corners(triangles.into_iter().map(|corners| corners.map(|p| Vertex::new(p, Vec3::Z, Vec2::ZERO))))
}

fn mapped(mapping: Mapping, mesh: &Mesh) -> Mesh {
    Mapper { mapping, cures_seam: true }.apply(mesh.clone())
}

/// Rows and columns of a surface, cut into triangles.
fn sheet(columns: u8, rows: u8, at: impl Fn(f32, f32) -> Vec3) -> Mesh {
    let cells = (0..columns).flat_map(|i| (0..rows).map(move |j| (f32::from(i), f32::from(j))));
    mesh(cells.flat_map(|(i, j)| {
        [[at(i, j), at(i + 1.0, j), at(i + 1.0, j + 1.0)], [at(i, j), at(i + 1.0, j + 1.0), at(i, j + 1.0)]]
    }))
}

fn ball() -> Mesh {
    sheet(16, 8, |i, j| {
        let ((x, z), (radius, y)) = (libm::sincosf(i % 16.0 * TAU / 16.0), libm::sincosf(j * PI / 8.0));
        Vec3::new(x, 0.0, z) * radius * f32::from(j % 8.0 != 0.0) - Vec3::Y * y
    })
}

#[test]
fn no_triangle_spans_the_seam_unless_the_cure_is_off_and_poles_give_no_nan() {
    for mapping in [Mapping::Cylindrical, Mapping::Spherical] {
        let widest = |cures_seam| {
            let mut turned = ball();
            turned.vertices.iter_mut().for_each(|it| it.position += Vec3::Y.cross(it.position) * 0.1);
            let mesh = Mapper { mapping, cures_seam }.apply(turned);
            assert!(mesh.vertices.iter().all(|vertex| vertex.uv.is_finite()));
            let us = (0..mesh.triangles.len()).map(|i| Vec3::from(mesh.corners(i).map(|vertex| vertex.uv.x)));
            us.map(|u| u.max_element() - u.min_element()).fold(0.0, f32::max)
        };
        assert!((widest(true) - 1.0 / 16.0).abs() < 1e-4 && (widest(false) - 15.0 / 16.0).abs() < 1e-4);
    }
    let specks = mesh([[Vec3::ZERO; 3], [Vec3::Y, Vec3::ZERO, -Vec3::Y]]);
    assert!(Mapping::ALL.iter().all(|&it| mapped(it, &specks).vertices.iter().all(|vertex| vertex.uv.is_finite())));
}

#[test]
fn each_proxy_mapping_leads_back_to_the_point() {
    let mut rng = Rng::with_seed(40);
    let frame = [[Vec3::ONE, Vec3::NEG_ONE, Vec3::X]]; // So that the box is from −1 to 1.
    let soup = mesh(frame.into_iter().chain((0..300).map(|_| [(); 3].map(|()| point(&mut rng)))));
    for mapping in [Mapping::Planar, Mapping::Cylindrical, Mapping::Spherical, Mapping::Box] {
        let mesh = mapped(mapping, &soup);
        for (i, Vertex { position: p, uv, .. }) in (1..301).flat_map(|i| mesh.corners(i).map(|vertex| (i, vertex))) {
            let (Vec2 { x: s, y: t }, n) = (uv * 2.0 - 1.0, mesh.face(i).1);
            let ((sin, cos), (up, out)) = (libm::sincosf(s * PI), libm::sincosf(t * PI / 2.0));
            let back = match (mapping, n.abs().max_position()) {
                (Mapping::Cylindrical, _) => Vec3::new(sin, 0.0, cos) * p.with_y(0.0).length() + Vec3::Y * t,
                (Mapping::Spherical, _) => Vec3::new(sin * out, up, cos * out) * p.length(),
                (Mapping::Planar, _) => Vec3::new(s, t, p.z),
                (_, 0) => Vec3::new(p.x, t, -s * n.x.signum()),
                (_, 1) => Vec3::new(s, p.y, -t * n.y.signum()),
                _ => Vec3::new(s * n.z.signum(), t, p.z),
            };
            assert!(back.abs_diff_eq(p, 1e-5), "{mapping:?}: {p} came back as {back}");
        }
    }
}

/// The area that two triangles share, by clipping one to the other.
fn shared_area(a: [DVec2; 3], b: [DVec2; 3]) -> f64 {
    let mut kept = a.to_vec();
    for (from, to) in (0..3).map(|i| (b[i], b[(i + 1) % 3])) {
        let side = |p: DVec2| (to - from).perp_dot(p - from);
        let pairs: Vec<_> = (0..kept.len()).map(|i| (kept[i], kept[(i + 1) % kept.len()])).collect();
        let cut = |(p, q): (DVec2, DVec2)| (side(p) * side(q) < 0.0).then(|| p.lerp(q, side(p) / (side(p) - side(q))));
        kept = pairs.into_iter().flat_map(|(p, q)| [(side(p) >= 0.0).then_some(p), cut((p, q))]).flatten().collect();
    }
    (0..kept.len()).map(|i| kept[i].perp_dot(kept[(i + 1) % kept.len()]) / 2.0).sum()
}

#[test]
fn charts_of_any_mesh_lie_in_the_square_unmirrored_without_overlap_and_within_their_stretch() {
    let mut rng = Rng::with_seed(41);
    let lumps: Vec<f32> = (0..200).map(|_| rng.f32()).collect();
    let meshes = [
        ball(),
        sheet(12, 12, |i, j| Vec3::new(i, j, 2.0 * lumps[(i * 13.0 + j) as usize])), // Saddles everywhere.
        // A ramp that winds three times round, and would lie on itself.
        sheet(2, 60, |i, j| (Vec2::from(libm::sincosf(j * 0.3)) * (2.0 + i)).extend(j * 0.02)),
        mesh((0..150).map(|i| [(); 3].map(|()| point(&mut rng) * if i == 0 { 40.0 } else { 1.0 }))),
        mesh([
            [Vec3::ZERO, Vec3::X, Vec3::Y],
            [Vec3::X, Vec3::ZERO, Vec3::Z],
            [Vec3::X, Vec3::ZERO, -Vec3::Y],
            [Vec3::X; 3],
        ]),
    ];
    for (mesh, mapping) in meshes.iter().flat_map(|mesh| [(mesh, Mapping::Unfold), (mesh, Mapping::Atlas)]) {
        let mesh = mapped(mapping, mesh);
        let faces: Vec<usize> = (0..mesh.triangles.len()).filter(|&i| mesh.face(i).1 != Vec3::ZERO).collect();
        let flat = |i: usize| mesh.corners(i).map(|vertex| vertex.uv.as_dvec2());
        let area = |[a, b, c]: [DVec2; 3]| (b - a).perp_dot(c - a) / 2.0;
        assert!(mesh.vertices.iter().all(|vertex| (vertex.uv - 0.5).abs().max_element() < 0.495));
        for (&a, &b) in faces.iter().flat_map(|a| faces.iter().map(move |b| (a, b))).filter(|(a, b)| a < b) {
            assert!(area(flat(a)) > 0.0 && shared_area(flat(a), flat(b)) < 1e-7, "{mapping:?}: {a} and {b}");
        }
        let edges = faces.iter().flat_map(|&i| [0, 1, 2].map(|k| [k, (k + 1) % 3].map(|k| mesh.corners(i)[k])));
        let scales: Vec<f32> = edges.map(|[a, b]| a.uv.distance(b.uv) / a.position.distance(b.position)).collect();
        let spread = scales.iter().fold(0.0, |a: f32, &b| a.max(b)) / scales.iter().fold(f32::MAX, |a, &b| a.min(b));
        assert!(spread < if mapping == Mapping::Unfold { 1.001 } else { 1.416 }, "{mapping:?}: {spread}");
    }
}

#[test]
fn charts_keep_a_gap_of_eight_texels_in_512() {
    let mut rng = Rng::with_seed(42);
    let mesh = mapped(Mapping::Atlas, &mesh((0..40).map(|_| [(); 3].map(|()| point(&mut rng)))));
    let bounds =
        |i| mesh.corners(i).iter().fold((Vec2::MAX, Vec2::MIN), |(min, max), it| (min.min(it.uv), max.max(it.uv)));
    for (a, b) in (0..40).flat_map(|a| (0..a).map(move |b| (bounds(a), bounds(b)))) {
        assert!((a.0 - b.1).max(b.0 - a.1).max_element() * 512.0 > 7.99);
    }
}

#[test]
fn the_barycentric_and_the_inverse_bilinear_solves_round_trip() {
    let mut rng = Rng::with_seed(43);
    let square = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
    for round in 0..3000 {
        // Convex quads, either way round: general ones, parallelograms and trapezoids.
        let mut corners = square.map(|corner| corner * 300.0 + point(&mut rng).truncate() * 70.0);
        match round % 4 {
            0 => corners[2] = corners[1] + corners[3] - corners[0],
            1 => corners[2] = corners[3] + (corners[1] - corners[0]) * 0.4,
            2 => corners.reverse(),
            _ => {}
        }
        let (uvs, Vec2 { x: s, y: t }) = (square.map(|_| point(&mut rng).truncate()), Vec2::new(rng.f32(), rng.f32()));
        for outline in [Outline::Quad, Outline::Triangle] {
            let blend = |[a, b, c, d]: [Vec2; 4], s: f32, t: f32| match outline {
                Outline::Quad => a.lerp(b, s).lerp(d.lerp(c, s), t),
                _ => a.lerp(b.lerp(c, t), s),
            };
            let (p, step) = (blend(corners, s, t), blend(corners, s + 0.01, t) - blend(corners, s, t));
            let found = Patch { outline, corners, uvs }
                .footprint(0, p, [step; 2], &mut Work::default())
                .continue_value()
                .unwrap();
            assert!(found.uv.abs_diff_eq(blend(uvs, s, t), 1e-4), "{corners:?}");
            assert!(found.per_column.abs_diff_eq(blend(uvs, s + 0.01, t) - blend(uvs, s, t), 1e-4), "{corners:?}");
        }
    }
}
