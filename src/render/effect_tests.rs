//! Filters and effects in whole pictures, against the ray caster and closed forms.

use super::raycast::cast_one;
use super::tests::{camera, job};
use super::*;
use crate::choice::Switch;
use crate::geometry::{Mesh, hull};
use crate::image::{Buffer, Color, Image, Rect, Rgba};
use crate::scene::effects::{Drives, Environment, Outlining, Stylize, Surroundings};
use crate::scene::light::Lights;
use crate::scene::{Camera, Material, Solid, street};
use crate::shade::Shading;
use crate::texture::inks::{self, Ramp};
use crate::texture::{Filter, Pattern, Texture, Wrap, cube_map, sphere_map};
use glam::{DVec2, IVec2, Vec3};
use std::rc::Rc;

#[test]
fn on_a_receding_floor_each_filter_beats_the_simpler_ones_by_its_margin() {
    let size = (96, 54);
    for (eye, target) in [([0.0, 0.6, 0.0], [0.0, 0.0, -3.0]), ([0.3, 1.0, 0.1], [-1.0, 0.0, -3.0])] {
        let floor = |filter| {
            let edit = |o: &mut Options| (o.shader.sampler.filter, o.shader.shading) = (filter, Shading::Unlit);
            let mut job = job(Solid::Plain.mesh(), Some(Pattern::Checker), camera(eye, target), size, edit);
            job.scene.material.color = Color::ONE;
            Rc::make_mut(&mut job.scene.mesh).vertices.iter_mut().for_each(|vertex| vertex.uv /= 2.0);
            job
        };
        // 256 rays in each pixel. One that is partly sky has no truth.
        let scene = floor(Filter::Nearest).scene;
        let truth = Buffer::from_fn(size.into(), |pixel| {
            let points =
                Rect::of_size(IVec2::splat(16)).pixels().map(|at| pixel.as_dvec2() + (at.as_dvec2() + 0.5) / 16.0);
            let texel =
                |uv: DVec2| scene.texture.as_ref().unwrap().texel(0, (uv * 256.0).floor().as_ivec2(), Wrap::Repeat);
            points
                .map(|at| Some(texel(cast_one(&scene, &camera(eye, target), at)?.uv).color() / 256.0))
                .sum::<Option<Color>>()
        });
        let error = |filter| {
            let image = floor(filter).draw().0;
            let pairs = image.cells().iter().zip(truth.cells());
            pairs.filter_map(|(got, truth)| Some(got.color().distance_squared((*truth)?))).sum::<f32>().sqrt()
        };
        let [nearest, trilinear] = [Filter::Nearest, Filter::Trilinear].map(error);
        for (filter, limit) in [
            (Filter::MipBilinear, 0.8 * nearest),
            (Filter::Trilinear, 0.8 * nearest),
            (Filter::Sat, trilinear),
            (Filter::Ewa, trilinear),
            (Filter::Anisotropic, 0.9 * trilinear),
            (Filter::Footprint, 0.5 * trilinear),
        ] {
            println!("{filter:?} {}", error(filter) / limit);
            assert!(error(filter) < limit, "{filter:?}: {} against {limit}", error(filter));
        }
    }
}

#[test]
fn each_use_of_a_texture_gives_its_worked_colour() {
    // Seen and lit so that N·ℓ = R·V = 0.8 in the middle. C = (1, 0.5, 0), and T = (0.2, 0.6, 1), α = 0.4.
    let brightness = 0.2126 * 0.2 + 0.7152 * 0.6 + 0.0722;
    let (c, t) = (Color::new(1.0, 0.5, 0.0), Color::new(0.2, 0.6, 1.0));
    let (ambient, diffuse, specular) = (c * 0.2, c * 0.5 * 0.8, Color::splat(0.4 * 0.4096));
    let plain = ambient + diffuse + specular;
    for &drives in Drives::ALL {
        let mut job = job(Solid::Wall.mesh(), None, camera([0.0, 0.0, 3.0], [0.0; 3]), (9, 9), |_| {});
        let texture = Texture::new(&Image::filled(IVec2::ONE, Rgba([51, 153, 255, 102])));
        job.scene.texture = Some(Rc::new(if drives == Drives::Decal { texture.premultiplied() } else { texture }));
        job.scene.material =
            Material { color: c, ke: 0.0, ka: 0.2, kd: 0.5, ks: 0.4, shininess: 4.0, ..Material::DEFAULT };
        (job.scene.lights, job.scene.background, job.scene.effects.drives) =
            (Lights::sun(Vec3::new(0.6, 0.0, 0.8)), Rgba::hex(0x00ff00), drives);
        let wanted = match drives {
            Drives::Color => (ambient + diffuse) * t + specular,
            Drives::Modulate => plain * t,
            Drives::Decal => plain * 0.6 + t * 0.4,
            Drives::Ka => ambient * t + diffuse + specular,
            Drives::Kd => ambient + diffuse * t + specular,
            Drives::Ks => ambient + diffuse + specular * brightness,
            Drives::Kt => plain * (1.0 - brightness) + Color::Y * brightness,
            Drives::Shininess => ambient + diffuse + 0.4 * libm::powf(0.8, libm::powf(4.0, brightness)),
        };
        assert!(job.draw().0[IVec2::splat(4)].distance(Rgba::from_color(wanted)) <= 1, "{drives:?}");
    }
}

#[test]
fn a_flat_mirror_shows_what_a_camera_behind_it_would_see() {
    let world = |d: Vec3| d * 0.5 + 0.5;
    let maps = [
        (Environment::Cube, cube_map::bake(32, world)),
        (Environment::Sphere, Texture::new(&sphere_map::bake(128, world))),
    ];
    for (kind, map) in maps.map(|(kind, map)| (kind, Rc::new(map))) {
        let draw = |mesh, z: f32| {
            let mut job = job(mesh, None, camera([0.4, 0.2, z], [0.0; 3]), (40, 30), |_| {});
            job.scene.material = Material { ke: 0.0, ka: 0.0, kd: 0.0, ks: 1.0, ..Material::DEFAULT };
            job.scene.lights = Lights::sun(Vec3::NEG_Z);
            job.scene.effects.surroundings = Some(Surroundings { kind, map: map.clone(), is_backdrop: true });
            job.draw().0
        };
        let (mirrored, direct) = (draw(Solid::Wall.mesh(), 1.2), draw(Mesh::default(), -1.2));
        assert!(
            Rect::of_size(direct.size()).pixels().all(|at| mirrored[at].distance(direct[at.with_x(39 - at.x)]) <= 1)
        );
        assert!(direct[IVec2::new(20, 15)].color().abs_diff_eq(world(Vec3::new(-0.4, -0.2, 1.2).normalize()), 0.02));
    }
}

#[test]
fn from_the_projector_any_model_shows_the_slide_itself() {
    let (slide, size) = (Pattern::Mosaic.image(), (64, 64));
    for solid in [Solid::Fronts, Solid::Street, Solid::Cube, Solid::Wall] {
        let view = Camera { fov: 30.0, ..street::PHOTOGRAPHER };
        let mut job = job(solid.mesh(), Some(Pattern::Mosaic), view, size, |o| o.shader.shading = Shading::Unlit);
        (job.scene.material.color, job.scene.effects.slide) = (Color::ONE, Some(job.scene.view));
        let (image, seen) = (job.draw().0, job.visible(Rect::of_size(size.into()), |_| true));
        assert!(
            seen.len() > 1000 && seen.iter().all(|it| image[it.sample.pixel].distance(slide[it.sample.pixel]) <= 2)
        );
    }
}

#[test]
fn toon_has_the_ramps_tones_alone_and_hatching_darkens_steadily() {
    let ball = |style, inks: Image, light: Vec3, solid: Solid| {
        let mut job = job(solid.mesh(), None, camera([0.0, 0.0, 3.0], [0.0; 3]), (96, 64), |_| {});
        (job.scene.material.color, job.scene.material.shininess, job.scene.lights) =
            (Color::ONE, 1e5, Lights::sun(light));
        job.scene.effects.style = Some((style, Rc::new(Texture::new(&inks))));
        job.draw().0
    };
    let tones = |image: &Image| image.cells().iter().map(|it| it.0).collect::<std::collections::BTreeSet<_>>();
    let mut seen = tones(&ball(Stylize::Toon, Ramp::Three.image(), Vec3::new(0.6, 0.0, 0.8), Solid::Sphere));
    assert!(seen.remove(&[0, 0, 16, 255]) && seen == tones(&Ramp::Three.image()));

    let paper = |n_dot_l: f32| {
        let light = Vec3::new((1.0 - n_dot_l * n_dot_l).sqrt(), 0.0, n_dot_l);
        ball(Stylize::Hatch, inks::hatching(), light, Solid::Wall)
    };
    for pair in [0.0, 0.2, 0.4, 0.6, 0.8, 0.9].map(paper).windows(2) {
        assert!(pair[0] != pair[1] && pair[0].cells().iter().zip(pair[1].cells()).all(|(a, b)| a.0[0] <= b.0[0]));
    }
}

#[test]
fn a_spheres_hull_is_a_ring_of_the_asked_width_that_covers_none_of_it() {
    for cull in [false, true] {
        let view = Camera { fov: 12.0, ..camera([0.0, 0.0, 12.0], [0.0; 3]) };
        let mut job = job(Solid::Sphere.mesh(), None, view, (200, 200), |o| o.cull = cull);
        let bare = Job::new(job.scene.clone(), job.options).draw().0;
        job.scene.mesh = Rc::new(hull::outlined(&job.scene.mesh, &job.scene.view, 5.0));
        job.scene.effects.outlining = Outlining::Hull;
        let pairs: Vec<(Rgba, Rgba)> = bare.cells().iter().copied().zip(job.draw().0.cells().iter().copied()).collect();
        assert!(pairs.iter().all(|&(before, after)| before == after || before == job.scene.background));
        let radius = |pixels: usize| (pixels as f32 / std::f32::consts::PI).sqrt();
        let inner = pairs.iter().filter(|pair| pair.0 != job.scene.background).count();
        let outer = pairs.iter().filter(|pair| pair.1 != job.scene.background).count();
        assert!((radius(outer) - radius(inner) - 5.0).abs() < 0.3, "{inner} {outer}");
    }
}
