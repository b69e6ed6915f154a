//! Of environment maps and solid textures.

use super::*;
use crate::choice::Switch;
use crate::image::Color;
use crate::trace::Work;
use fastrand::Rng;
use glam::{IVec3, Vec2, Vec3};

fn point(rng: &mut Rng) -> Vec3 {
    Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0
}

fn cube(map: &Texture, r: Vec3) -> Color {
    cube_map::read(map, r, &mut Work::default()).continue_value().unwrap()
}

#[test]
fn cube_faces_and_their_axes_are_those_of_the_opengl_es_table() {
    let mut rng = Rng::with_seed(60);
    for r @ Vec3 { x, y, z } in (0..2000).map(|_| point(&mut rng)) {
        let rows = [(x, -z, -y), (-x, z, -y), (y, x, z), (-y, x, -z), (z, x, -y), (-z, -x, -y)];
        let (face, &(major, sc, tc)) = rows.iter().enumerate().max_by(|a, b| a.1.0.total_cmp(&b.1.0)).unwrap();
        let (found, st) = cube_map::locate(r);
        assert!(found == face && st.abs_diff_eq((Vec2::new(sc, tc) / major + 1.0) / 2.0, 1e-6));
    }
}

#[test]
fn a_cube_map_of_random_texels_is_continuous_across_every_edge_and_corner() {
    let mut rng = Rng::with_seed(61);
    let speckled = |d: Vec3| Color::splat((noise::hash((d * 999.0).as_ivec3()) >> 24) as f32 / 255.0);
    for map in [2, 5, 16].map(|side| cube_map::bake(side, speckled)) {
        for round in 0..3000 {
            let mut r = point(&mut rng).signum();
            r[round % 3] *= [1.0, 0.99, rng.f32(), rng.f32()][round % 4];
            let [a, b] = [(); 2].map(|()| cube(&map, r + point(&mut rng) * 1e-5));
            assert!(a.abs_diff_eq(b, 1e-3), "{r}: {a} and {b}");
        }
    }
}

#[test]
fn both_maps_give_back_the_world_that_they_were_made_from() {
    let (mut rng, world) = (Rng::with_seed(62), |d: Vec3| d * 0.5 + 0.5);
    let (faces, ball) = (cube_map::bake(64, world), Texture::new(&sphere_map::bake(256, world)));
    for r in (0..2000).map(|_| point(&mut rng).normalize()) {
        let from_ball = sphere_map::read(&ball, r, &mut Work::default()).continue_value().unwrap();
        assert!(cube(&faces, r).abs_diff_eq(world(r), 0.004));
        assert!(r.z < -0.9 || from_ball.abs_diff_eq(world(r), 0.004), "{r}");
    }
    assert!(sphere_map::read(&ball, Vec3::NEG_Z, &mut Work::default()).continue_value().unwrap().is_finite());
}

#[test]
fn noise_is_zero_on_the_lattice_with_one_of_twelve_slopes_and_is_smooth_between() {
    let (mut rng, mut slopes, mut mean) = (Rng::with_seed(63), std::collections::BTreeSet::new(), 0.0);
    let slope =
        |p: Vec3, by: f32| Vec3::from(Vec3::AXES.map(|axis| noise::noise(p + axis * by) - noise::noise(p))) / by;
    for p in (0..4000).map(|_| point(&mut rng) * 9.0) {
        assert!(noise::noise(p.round()) == 0.0 && noise::noise(p).abs() < 1.04);
        slopes.insert(slope(p.round(), 1e-3).round().as_ivec3().to_array());
        let on_wall = p.with_x(p.x.round());
        assert!(slope(on_wall, 1e-3).abs_diff_eq(slope(on_wall, -1e-3), 0.02), "{on_wall}");
        mean += noise::noise(p) / 4000.0;
    }
    assert!(slopes.len() == 12 && slopes.iter().all(|&it| IVec3::from(it).length_squared() == 2) && mean.abs() < 0.02);
}

#[test]
fn a_stored_solid_is_exact_at_its_voxels_and_tends_to_the_computed_one() {
    let mut rng = Rng::with_seed(64);
    for &substance in &Substance::ALL[1..] {
        let (procedure, work) =
            (Procedure { substance, octaves: 2, frequency: 0.7, turbulence: 1.0 }, &mut Work::default());
        let [coarse, fine] = [8, 32].map(|side| {
            let voxels = volume::bake(procedure, side);
            let mut gap =
                |p: Vec3| volume::read(&voxels, p, work).continue_value().unwrap().distance(procedure.color(p, work));
            assert!(gap((Vec3::new(1.0, 6.0, 3.0) + 0.5) / side as f32 * 2.0 - 1.0) < 0.004);
            (0..1000).map(|_| gap(point(&mut rng) * 0.85)).sum::<f32>()
        });
        assert!(fine < coarse / 3.0, "{substance:?}: {coarse} and {fine}");
    }
}

#[test]
fn marble_with_no_turbulence_is_the_sine() {
    let (mut rng, work) = (Rng::with_seed(65), &mut Work::default());
    let marble = Procedure { substance: Substance::Marble, octaves: 4, frequency: 2.0, turbulence: 0.0 };
    for p in (0..200).map(|_| point(&mut rng)) {
        let f = 0.5 + 0.5 * libm::sinf(8.0 * p.x + 5.0 * p.y + 3.3 * p.z);
        assert!(marble.color(p, work).abs_diff_eq(marble.ramp(f), 1e-4));
    }
}
