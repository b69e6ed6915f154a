//! Shadows and blending in whole pictures, against rays.

use super::raycast::{cast_one, intersect, ray};
use super::tests::{camera, job};
use super::*;
use crate::geometry::Mesh;
use crate::image::{Color, Image, Rect, Rgba};
use crate::scene::light::{Light, Lights, Source};
use crate::scene::shadow_map::{Plan, Shadow, ShadowMaps, Shadows};
use crate::scene::{Camera, Material, Solid, props};
use crate::shade::Shading;
use crate::visibility::{Hsr, Visibility};
use fastrand::Rng;
use glam::{DVec3, IVec2, Vec3, vec3};
use std::rc::Rc;

fn lamp(source: Source, position: Vec3, size: f32) -> Light {
    Light { source, cos_cone: 0.6, size, samples: 6, ..Light::sun(position) }
}

/// With one light, which casts shadows.
fn shadowed(mesh: Mesh, camera: Camera, light: Light, method: Shadow, side: i32, [bias, slope_bias]: [f32; 2]) -> Job {
    let mut job = job(mesh, None, camera, (72, 54), |_| {});
    job.scene.lights.all[0] = light;
    let plan = Plan { lights: job.scene.lights.all, side, is_soft: method == Shadow::Soft };
    let maps = Rc::new(ShadowMaps::new(job.scene.mesh.clone(), plan));
    job.scene.effects.shadows = Some(Shadows { method, maps, bias, slope_bias, width: 3 });
    job
}

/// For each pixel that shows a surface: its point, its normal, and the share of the light that the maps let by.
fn shares(job: &Job) -> Vec<(Vec3, Vec3, f32)> {
    let work = &mut crate::trace::Work::default();
    let landings = job.visible(Rect::of_size(job.scene.view.size), |_| true);
    let share = |it: &Landing| {
        let surface = crate::shade::Surface::new(&it.screen, &job.scene, Shading::Phong, work);
        let shaded = job.options.shader.untraced(&job.scene, &surface, it.sample, work);
        (shaded.position, surface.normal(), shaded.reaching.x)
    };
    landings.iter().map(share).collect()
}

fn is_blocked(mesh: &Mesh, from: DVec3, way: DVec3) -> bool {
    let hits = (0..mesh.triangles.len()).filter_map(|i| intersect(from, way, mesh.positions(i).map(|p| p.as_dvec3())));
    hits.into_iter().any(|(along, _)| along > 1e-4 && along < 1.0)
}

#[test]
fn shadows_agree_with_shadow_rays_away_from_their_borders() {
    let mut rng = Rng::with_seed(5);
    let parts = [
        props::block(vec3(-0.9, 0.0, -0.3), vec3(-0.3, 1.1, 0.3), 0xffffff),
        props::ball(vec3(0.5, 0.7, 0.2), 0.29, 0xffffff),
    ];
    let mesh = props::grounded(parts.into_iter().collect());
    for source in [Source::Directional, Source::Spot, Source::Point, Source::Area] {
        for method in [Shadow::Map, Shadow::Pcf] {
            let height = if source == Source::Point { 1.3 } else { 3.5 };
            let light = lamp(source, vec3(4.0 * rng.f32() - 2.0, height, 2.0 * rng.f32() - 1.0), 0.0);
            let job = shadowed(mesh.clone(), camera([0.5, 3.0, 3.0], [0.0; 3]), light, method, 512, [0.01, 1.5]);
            let mut seen = [0, 0];
            for (point, normal, share) in shares(&job) {
                let l = light.seen_from(point, light.position).0;
                let (across, up) = normal.any_orthonormal_pair();
                let blocked = [Vec3::ZERO, across, -across, up, -up].map(|aside| {
                    let from = point + aside * 0.08 + normal * 1e-3;
                    let way = if source == Source::Directional { l * 100.0 } else { light.position - from };
                    is_blocked(&mesh, from.as_dvec3(), way.as_dvec3())
                });
                if normal.dot(l) > 0.2 && light.beam(l) > 0.0 && blocked.iter().all(|&it| it == blocked[0]) {
                    assert!((share - f32::from(!blocked[0])).abs() < 1e-4, "{source:?} {method:?} at {point}: {share}");
                    seen[usize::from(blocked[0])] += 1;
                }
            }
            assert!(seen[0] > 500 && seen[1] > 5, "{source:?} {method:?}: {seen:?}");
        }
    }
}

/// A floor, and a roof at y = `height` over all of it that has x < 0. The eye is under the roof, and looks down.
fn under_a_roof(height: f32, light: Light, method: Shadow, side: i32, biases: [f32; 2]) -> Vec<(Vec3, Vec3, f32)> {
    let slab = |y: f32, right: f32| props::block(vec3(-2.0, y - 1e-3, -2.0), vec3(right, y, 2.0), 0xffffff);
    let eye = Camera { near: 3.0 - 0.9 * height, up: Vec3::Z, fov: 20.0, ..camera([0.0, 3.0, 0.0], [0.0; 3]) };
    shares(&shadowed([slab(0.0, 2.0), slab(height, 0.0)].into_iter().collect(), eye, light, method, side, biases))
}

#[test]
fn a_penumbra_is_as_wide_as_similar_triangles_say_and_fades_evenly() {
    for (size, height) in [(0.3, 2.0), (0.6, 2.0), (1.2, 2.0), (1.2, 1.0)] {
        let width = size * height / (6.0 - height);
        for (point, _, share) in
            under_a_roof(height, lamp(Source::Area, Vec3::Y * 6.0, size), Shadow::Soft, 512, [0.01, 1.5])
        {
            // A texel is about 0.014 wide on the floor, and there are 36 samples.
            let [least, most] = [-0.012, 0.012].map(|slack| (0.5 + (point.x + slack) / width).clamp(0.0, 1.0));
            assert!((least - 0.02..=most + 0.02).contains(&share), "{size} {height}: {share} at {point}");
        }
    }
}

#[test]
fn no_bias_gives_acne_and_much_detaches_a_shadow_and_pcf_blurs_by_its_width() {
    let dark_share = |points: Vec<(Vec3, Vec3, f32)>, from: f32, to: f32| {
        let part: Vec<f32> = points.iter().filter(|it| (from..to).contains(&it.0.x)).map(|it| 1.0 - it.2).collect();
        part.iter().sum::<f32>() / part.len() as f32
    };
    let sun = lamp(Source::Directional, vec3(0.0, 1.0, 0.8), 0.0);
    let floor = |height, biases| under_a_roof(height, sun, Shadow::Map, 128, biases);
    assert!((0.35..0.65).contains(&dark_share(floor(0.2, [0.0, 0.0]), 0.1, 1.0)), "half of each stair shades itself");
    assert_eq!(dark_share(floor(0.2, [0.0, 1.0]), 0.1, 1.0), 0.0);
    // Along the light, the roof is 0.2 · √1.64 = 0.256 above the floor.
    assert_eq!([0.2, 0.3].map(|bias| dark_share(floor(0.2, [bias, 0.0]), -1.0, -0.1)), [1.0, 0.0]);

    let blurred =
        under_a_roof(0.5, sun, Shadow::Pcf, 64, [0.01, 1.0]).into_iter().filter(|it| (0.001..0.999).contains(&it.2));
    let (left, right) = blurred.fold((1.0f32, -1.0f32), |(left, right), it| (left.min(it.0.x), right.max(it.0.x)));
    let texel = 1.01 * vec3(4.0, 0.5, 4.0).length() / 64.0;
    assert!((right - left - 3.0 * texel).abs() < 0.04, "{left} to {right}");
}

/// Every surface that the ray through a pixel meets, blended from the farthest to the nearest.
fn composited(job: &Job, camera: &Camera, kt: f64) -> Image {
    let (scene, mesh) = (&job.scene, &job.scene.mesh);
    Image::from_fn(scene.view.size, |pixel| {
        let (origin, way) = ray(camera, scene.view.size, pixel.as_dvec2() + 0.5);
        let hit =
            |i| Some((intersect(origin, way, mesh.positions(i).map(|p| p.as_dvec3()))?.0, mesh.corners(i)[0].color));
        let mut hits: Vec<(f64, Color)> = (0..mesh.triangles.len()).filter_map(hit).filter(|it| it.0 > 0.1).collect();
        hits.sort_by(|a, b| b.0.total_cmp(&a.0));
        let over = |behind: DVec3, (_, color): &(f64, Color)| color.as_dvec3() * (1.0 - kt) + behind * kt;
        Rgba::from_color(hits.iter().fold(scene.background.color().as_dvec3(), over).as_vec3())
    })
}

#[test]
fn depth_peeling_is_the_ray_casters_sorted_compositing_and_the_other_orders_are_not() {
    let mut rng = Rng::with_seed(6);
    let mut wrong = [0, 0, 0];
    for _ in 0..12 {
        let mut point = || Vec3::from([(); 3].map(|()| 2.6 * rng.f32() - 1.3));
        let mut mesh: Mesh = (0..14).map(|_| props::shard([point(), point(), point()])).collect();
        mesh.vertices.chunks_mut(3).for_each(|corners| {
            let color = point().abs() / 1.3;
            corners.iter_mut().for_each(|corner| corner.color = color);
        });
        let (eye, kt) = (camera((point() + Vec3::Z * 3.0).into(), [0.0; 3]), 0.2 + 0.5 * rng.f32());
        let ways = [
            (Drawing::Peeling(64), Hsr::ZBuffer),
            (Drawing::Surfaces, Hsr::Painter),
            (Drawing::Surfaces, Hsr::ZBuffer),
        ];
        for (count, (drawing, hsr)) in wrong.iter_mut().zip(ways) {
            let mut job = job(mesh.clone(), None, eye, (64, 48), |it| {
                (it.drawing, it.visibility, it.shader.shading) = (drawing, Visibility::new(hsr), Shading::Unlit);
            });
            (job.scene.effects.kt, job.scene.material) = (Some(kt), Material::DEFAULT);
            let (drawn, exact) = (job.draw().0, composited(&job, &eye, kt.into()));
            *count += drawn.cells().iter().zip(exact.cells()).filter(|(a, b)| a.distance(**b) > 2).count();
        }
    }
    // Snapping moves an edge across about one centre in 2,000.
    assert!(wrong[0] <= 12 * 64 * 48 / 1000 && wrong[1] > 1000 && wrong[2] > 1000, "{wrong:?}");
}

#[test]
fn with_equal_normals_a_directional_light_and_no_highlight_flat_gouraud_and_phong_agree() {
    let eye = camera([2.0, 2.5, 4.0], [0.0; 3]);
    for position in [vec3(1.0, 2.0, 3.0), vec3(-1.0, 0.3, 0.2)] {
        let [flat, gouraud, phong] = [Shading::Flat, Shading::Gouraud, Shading::Phong].map(|shading| {
            let mut job = job(Solid::Cube.mesh(), None, eye, (64, 48), |it| it.shader.shading = shading);
            (job.scene.lights, job.scene.material.ks) = (Lights::sun(position), 0.0);
            let (image, at) = (job.draw().0, IVec2::new(30, 28));
            assert!(image[at].distance(cast_one(&job.scene, &eye, at.as_dvec2() + 0.5).unwrap().phong) <= 1);
            image
        });
        assert!(flat == gouraud && flat == phong);
    }
}
