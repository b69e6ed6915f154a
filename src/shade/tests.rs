use super::bump::{Frame, blinn, normal_map, relief, self_shadow};
use crate::choice::Switch;
use crate::geometry::displace::displace;
use crate::geometry::{Mesh, Vertex};
use crate::scene::Solid;
use crate::scene::effects::{Bump, Bumps};
use crate::texture::height::{self, HeightField, Terrain};
use crate::texture::{Footprint, Texture};
use crate::trace::Work;
use fastrand::Rng;
use glam::{DVec2, DVec3, Vec2, Vec3};
use std::collections::HashMap;
use std::f64::consts::TAU;
use std::rc::Rc;

fn bumps(terrain: Terrain, method: Bump, depth: f32) -> Bumps {
    let field =
        HeightField { table: Rc::new(Texture::new(&terrain.image())), formula: Some(terrain), interpolates: true };
    Bumps { method, field, normal_map: None, depth, tiles: 1.0, steps: 16, casts_shadows: false }
}

fn place(rng: &mut Rng) -> Vec2 {
    Vec2::new(rng.f32(), rng.f32()) * 2.0 - 1.0
}

/// Of `surface` with the waves pressed into it, from points that are really moved, in f64.
fn true_normal(surface: impl Fn(DVec2) -> (DVec3, DVec3), depth: f64, uv: DVec2) -> Vec3 {
    let moved = |uv: DVec2| {
        let (p, n) = surface(uv);
        p + n * depth * (0.5 * libm::sin(4.0 * TAU * uv.x) * libm::sin(4.0 * TAU * uv.y) - 0.5)
    };
    let [along_u, along_v] = DVec2::AXES.map(|axis| moved(uv + axis * 1e-6) - moved(uv - axis * 1e-6));
    let normal = along_u.cross(along_v).normalize();
    (normal * normal.dot(surface(uv).1).signum()).as_vec3()
}

#[test]
fn blinns_normal_is_the_displaced_surfaces_on_a_flat_patch_and_tends_to_it_on_a_curved_one() {
    let mut rng = Rng::with_seed(50);
    let mut gap = |surface: &dyn Fn(DVec2) -> (DVec3, DVec3), depth: f32| {
        let bumps = bumps(Terrain::Waves, Bump::Height, depth);
        let gaps = (0..300).map(|_| {
            let uv = place(&mut rng).as_dvec2();
            let [p_u, p_v] =
                DVec2::AXES.map(|axis| ((surface(uv + axis * 1e-6).0 - surface(uv - axis * 1e-6).0) / 2e-6).as_vec3());
            let frame = Frame { normal: surface(uv).1.as_vec3(), p_u, p_v };
            let tilted = blinn::normal(&bumps, &frame, uv.as_vec2(), &mut Work::default()).continue_value().unwrap();
            tilted.distance(true_normal(surface, depth.into(), uv))
        });
        gaps.fold(0.0, f32::max)
    };
    // On a flat patch only rounding is left, however it is sheared, and when its texture is mirrored.
    for mirror in [1.0, -1.0] {
        let flat = |uv: DVec2| (DVec3::new(mirror * 2.0 * uv.x + 0.5 * uv.y, 0.7 * uv.y, 0.0), DVec3::Z);
        assert!([0.1, 0.01, 0.001].iter().all(|&depth| gap(&flat, depth) / depth < 3e-4));
    }
    let tube = |uv: DVec2| {
        let normal = DVec3::new(libm::sin(uv.x), 0.0, libm::cos(uv.x));
        (normal + DVec3::Y * uv.y, normal)
    };
    let [deep, middling, shallow] = [0.04, 0.004, 0.0004].map(|depth| gap(&tube, depth) / depth);
    assert!(middling < deep / 6.0 && shallow < middling / 6.0, "{deep} {middling} {shallow}");
}

#[test]
fn a_table_and_a_normal_map_give_nearly_the_formulas_normal() {
    let (mut rng, exact) = (Rng::with_seed(51), bumps(Terrain::Waves, Bump::Height, 0.05));
    let table = Bumps { field: HeightField { formula: None, ..exact.field.clone() }, ..exact.clone() };
    let (map, work) = (height::normal_map(&exact.field.table), &mut Work::default());
    let frame = Frame { normal: Vec3::Y, p_u: Vec3::X * 2.0, p_v: Vec3::new(0.8, 0.0, -1.0) };
    for at in (0..500).map(|_| place(&mut rng)) {
        let [wanted, from_table] =
            [&exact, &table].map(|it| blinn::normal(it, &frame, at, work).continue_value().unwrap());
        let from_map = normal_map::normal(&map, &exact, &frame, &Footprint::point(at), work).continue_value().unwrap();
        assert!(from_table.distance(wanted) < 0.02 && from_map.distance(wanted) < 0.03, "{at}");
    }
}

#[test]
fn each_formulas_slopes_are_the_differences_of_its_heights() {
    let mut rng = Rng::with_seed(52);
    for (&terrain, at) in Terrain::ALL.iter().cycle().take(3000).map(|terrain| (terrain, place(&mut rng))) {
        let rise = Vec2::AXES.map(|axis| terrain.at(at + axis * 1e-4).0 - terrain.at(at - axis * 1e-4).0);
        assert!((Vec2::from(rise) / 2e-4).abs_diff_eq(terrain.at(at).1, 0.5), "{terrain:?} {at}");
        assert!((0.0..=1.0).contains(&terrain.at(at).0));
    }
}

/// By 4000 steps: how far down the ray first is inside, and for how much of its way it stays so.
fn march(terrain: Terrain, start: Vec2, shift: Vec2) -> (f32, f32) {
    let is_inside = |i: &u16| 1.0 - f32::from(*i) / 4000.0 <= terrain.at(start + shift * f32::from(*i) / 4000.0).0;
    let first = (0..=4000).find(is_inside).unwrap();
    (
        f32::from(first) / 4000.0,
        (first..=4000).find(|i| !is_inside(i)).map_or(1.0, |out| f32::from(out - first) / 4000.0),
    )
}

fn search(bumps: &Bumps, start: Vec2, shift: Vec2) -> f32 {
    relief::search(bumps, start, shift, &mut Work::default()).continue_value().unwrap().distance(start) / shift.length()
}

#[test]
fn relief_finds_the_first_hit_on_every_feature_wider_than_its_step() {
    let (mut rng, mut tried) = (Rng::with_seed(53), 0);
    for &terrain in Terrain::ALL {
        let bumps = bumps(terrain, Bump::Relief, 0.1);
        for (start, shift) in (0..600).map(|_| (place(&mut rng), place(&mut rng) * 0.4)) {
            let (first, thickness) = march(terrain, start, shift);
            if thickness > 1.0 / 16.0 {
                assert!((search(&bumps, start, shift) - first).abs() < 1e-3, "{terrain:?} {start} {shift}");
                tried += 1;
            }
        }
    }
    assert!(tried > 1000);
}

#[test]
fn a_binary_search_misses_a_wall_that_is_before_its_first_probe_and_no_other() {
    // Across a cell's middle: the wall is 0.12 of the way, and the first probe lands beyond it, on the floor.
    let (start, shift) = (Vec2::new(0.0, 0.125), Vec2::new(0.125, 0.0));
    let [binary, relief] = [Bump::ReliefBinary, Bump::Relief].map(|method| bumps(Terrain::Rings, method, 0.1));
    let (first, _) = march(Terrain::Rings, start, shift);
    assert!(
        first < 0.24 && (search(&relief, start, shift) - first).abs() < 1e-3 && search(&binary, start, shift) > 0.5
    );

    let mut rng = Rng::with_seed(54);
    for (start, shift) in (0..400).map(|_| (place(&mut rng), place(&mut rng) * 0.2)) {
        let (first, thickness) = march(Terrain::Rings, start, shift);
        assert!(
            thickness < 1.0 || (search(&binary, start, shift) - first).abs() < 1.0 / 256.0 + 1.0 / 4000.0,
            "it crosses once"
        );
    }
}

#[test]
fn a_stud_casts_a_shadow_as_long_as_trigonometry_says() {
    let bumps = Bumps { steps: 64, ..bumps(Terrain::Studs, Bump::Height, 0.02) };
    let frame = Frame { normal: Vec3::Z, p_u: Vec3::X, p_v: Vec3::Y };
    let is_lit = |x: f32, light: Vec3| {
        self_shadow::is_lit(&bumps, &frame, Vec2::new(x, 0.125), light.normalize(), &mut Work::default())
            .continue_value()
            .unwrap()
    };
    // The stud's top ends at u = 0.18, and its foot at 0.225. This light's shadow is 3 depths long, and a little more
    // for the top's rounding.
    let light = Vec3::new(-3.0, 0.0, 1.0);
    assert_eq!([0.15, 0.23, 0.238, 0.25].map(|x| is_lit(x, light)), [true, false, false, true]);
    assert!(is_lit(0.23, Vec3::Z) && !is_lit(0.125, Vec3::new(1.0, 0.0, -0.1)));
}

#[test]
fn displaced_solids_are_watertight_across_seams_and_creases() {
    for (solid, terrain) in
        [(Solid::Cube, Terrain::Waves), (Solid::Cylinder, Terrain::Rings), (Solid::Sphere, Terrain::Studs)]
    {
        // Shifted, so that the two sides of each seam have different heights.
        let (mesh, mut edges) =
            (displace(solid.mesh(), &|uv| terrain.at(uv * 0.9 + 0.03).0, 0.1, 0.06), HashMap::new());
        for triangle in 0..mesh.triangles.len() {
            let p = mesh.positions(triangle).map(|p| (p + 0.0).to_array().map(f32::to_bits));
            (0..3).for_each(|i| *edges.entry((p[i], p[(i + 1) % 3])).or_insert(0) += 1);
        }
        assert!(mesh.triangles.len() > 2 * solid.mesh().triangles.len());
        assert!(edges.iter().all(|(&(a, b), &count)| count == 1 && edges.get(&(b, a)) == Some(&1)), "{solid:?}");
    }
}

#[test]
fn displacement_follows_the_height_and_spends_triangles_only_where_it_bends() {
    let corner = |x: f32, y: f32| Vertex::new(Vec3::new(x, y, 0.0), Vec3::Z, Vec2::new(x, y));
    let halves = [
        [corner(0.0, 0.0), corner(1.0, 0.0), corner(1.0, 1.0)],
        [corner(0.0, 0.0), corner(1.0, 1.0), corner(0.0, 1.0)],
    ];
    let height = |uv: Vec2| if uv.x < 0.5 { Terrain::Studs.at(uv).0 } else { 0.0 };
    let mesh = displace(Mesh::from_corners(halves.into_iter()), &height, 0.2, 0.03);
    let centres: Vec<Vec3> = (0..mesh.triangles.len()).map(|i| mesh.face(i).0).collect();
    assert!(centres.iter().all(|p| (p.z - 0.2 * (height(p.truncate()) - 1.0)).abs() <= 0.2 * 0.0301));
    let on_the_flat = centres.iter().filter(|p| p.x > 0.5).count();
    assert!(on_the_flat * 10 < centres.len(), "{on_the_flat} of {}", centres.len());
}
