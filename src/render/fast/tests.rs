use super::simd::{Floats, exp2, log2};
use super::*;
use crate::geometry::Mesh;
use crate::raster::Ties;
use crate::raster::interpolate::Interpolation;
use crate::render::tests::{camera, dress, job, soup};
use crate::scene::{Camera, Material, Solid};
use crate::shade::Shading;
use crate::texture::{Filter, Texture, Wrap};
use crate::trace::Counter;
use fastrand::Rng;
use glam::{Vec2, Vec3};

fn pick<T: Copy>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())]
}

fn point(rng: &mut Rng) -> Vec3 {
    Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0
}

/// Triangles of every size, from specks to ones that reach far off the screen and behind the eye.
fn random_mesh(rng: &mut Rng) -> Mesh {
    let mut mesh = match rng.u8(..4) {
        0 => pick(rng, Solid::ALL).mesh(),
        _ => Mesh::default(),
    };
    for _ in 0..rng.usize(1..4) {
        let (count, reach) = pick(rng, &[(3, 1e4), (4, 30.0), (12, 2.0), (60, 0.3), (300, 0.05), (300, 0.005)]);
        for _ in 0..rng.usize(1..=count) {
            let (mut one, place) = (soup(rng, 1, reach), point(rng));
            one.vertices.iter_mut().for_each(|vertex| vertex.position += place);
            mesh.append(one);
        }
    }
    if rng.bool() {
        mesh.vertices.iter_mut().for_each(|vertex| vertex.color = Vec3::ONE);
    }
    mesh
}

/// Noise, in which a wrong texel or weight shows.
fn random_texture(rng: &mut Rng) -> Rc<Texture> {
    let size = IVec2::new(pick(rng, &[1, 2, 3, 16, 37, 64]), pick(rng, &[1, 2, 5, 16, 50]));
    Rc::new(Texture::new(&Image::from_fn(size, |_| Rgba(rng.u32(..).to_le_bytes()))))
}

fn random_job(rng: &mut Rng) -> Job {
    let sizes = [(1, 1), (2, 3), (63, 65), (64, 64), (129, 70), (150, 131), (1301, 2), (3, 4096)];
    let view = camera((point(rng) * 3.0).into(), (point(rng) * 0.5).into());
    let (near, far) = pick(rng, &[(0.1, 100.0), (0.1, 100.0), (1.0, 3.0), (1e-4, 1e5)]);
    let view = Camera { fov: pick(rng, &[5.0, 45.0, 45.0, 120.0]), near, far, ..view };
    let mut job = job(random_mesh(rng), None, view, pick(rng, &sizes), |_| {});
    job.scene.texture = (rng.u8(..4) > 0).then(|| random_texture(rng));
    job.scene.lights = crate::scene::light::Lights::sun(point(rng));
    let shininess = pick(rng, &[0.0, 0.02, 0.5, 1.0, 7.3, 40.0, 200.0, 3000.0]);
    let (ka, kd, ks) = (rng.f32() * 0.5, pick(rng, &[0.7, 0.7, 2.5, 60.0]), pick(rng, &[0.0, 0.35, 1.0, 3.0]));
    job.scene.material = Material { ka, kd, ks, shininess, ..job.scene.material };
    if rng.u8(..4) == 0 {
        dress(&mut job.scene, [(); 3].map(|()| rng.bool().then(|| random_texture(rng))));
    }
    let options = &mut job.options;
    options.cull = rng.bool();
    options.rasterizer.ties = pick(rng, Ties::ALL);
    options.shader.shading = pick(rng, &[Shading::Unlit, Shading::Flat, Shading::Gouraud, Shading::Phong]);
    options.shader.sampler.filter = pick(rng, Filter::ALL);
    options.shader.sampler.wrap = pick(rng, Wrap::ALL);
    options.shader.interpolator.method = pick(rng, &[Interpolation::Perspective, Interpolation::Affine]);
    job
}

#[test]
fn every_pixel_shows_the_same_triangle_as_the_textbook() {
    let (mut rng, mut fast) = (Rng::with_seed(20), Fast::default());
    for round in 0..400 {
        let mut job = random_job(&mut rng);
        (job.options.shown, job.options.shader.shading, job.scene.texture) = (Shown::Id, Shading::Unlit, None);
        let ((image, work), (expected, its_work)) = (fast.draw(&job), job.draw());
        assert!(*image == expected, "round {round}");
        assert!(work.get(Counter::Fragments) <= its_work.get(Counter::Fragments), "round {round}");
        let covered = expected.cells().iter().filter(|&&pixel| pixel != Rgba::BLACK).count();
        assert_eq!(work.get(Counter::Shaded), covered as u64, "round {round}: each visible pixel is shaded once");
    }
}

#[test]
fn colours_are_within_two_steps_at_all_but_one_pixel_in_ten_thousand() {
    let (mut rng, mut fast) = (Rng::with_seed(21), Fast::default());
    let (mut wrong, mut covered) = (0, 0);
    for round in 0..700 {
        let job = random_job(&mut rng);
        let ((image, work), expected) = (fast.draw(&job), job.draw().0);
        let pairs = image.cells().iter().zip(expected.cells());
        let here = pairs.filter(|(got, expected)| got.distance(**expected) > 2 || got.0[3] != 255).count() as u64;
        assert!(here <= 2 + work.get(Counter::Shaded) / 200, "round {round}: {here}, {:?}", job.options);
        (wrong, covered) = (wrong + here, covered + work.get(Counter::Shaded));
    }
    println!("{wrong} of {covered}");
    assert!(covered > 1_000_000 && wrong * 10_000 <= covered, "{wrong} of {covered}");
}

#[test]
fn what_the_kernels_lack_is_the_textbooks_own_bytes() {
    let (mut rng, mut fast) = (Rng::with_seed(22), Fast::default());
    for round in 0..70 {
        let mut job = random_job(&mut rng);
        match round % 7 {
            0 => job.options.shader.shading = Shading::Wireframe,
            1 => job.options.shader.interpolator.method = Interpolation::Subdivide,
            n => job.options.shown = Shown::ALL[n - 1],
        }
        assert!(*fast.draw(&job).0 == job.draw().0, "round {round}");
    }
}

#[test]
fn a_jittered_mesh_through_pixel_centres_is_covered_exactly_once() {
    let (mut rng, size) = (Rng::with_seed(23), IVec2::new(201, 139));
    for cell in [3, 20, 90] {
        let jitter = |rng: &mut Rng| IVec2::new(rng.i32(0..=cell / 3), rng.i32(0..=cell / 3));
        let grid =
            crate::image::Buffer::from_fn(size / cell + 4, |at| ((at - 1) * cell + jitter(&mut rng)).as_vec2() + 0.5);
        let corner = |at: IVec2| Vertex::new(grid[at].extend(0.0), Vec3::Z, Vec2::ZERO);
        let halves = |at| [[at, at + IVec2::X, at + 1], [at, at + IVec2::Y, at + 1]].map(|half| half.map(corner));
        let mesh = Mesh::from_corners(Rect::of_size(grid.size() - 1).pixels().flat_map(halves));
        let mut job = job(mesh, None, camera([0.0, 0.0, 1.0], [0.0; 3]), size.into(), |_| {});
        job.scene.view = crate::geometry::View::of_pixels(size);
        let work = Fast::default().draw(&job).1;
        assert_eq!([Counter::Fragments, Counter::Shaded].map(|counter| work.get(counter)), [201 * 139; 2]);
    }
}

#[test]
fn of_overlapping_triangles_in_one_plane_the_lower_index_shows() {
    let mut rng = Rng::with_seed(24);
    for reach in [0.1, 0.4, 9.0] {
        let mut mesh = soup(&mut rng, 40, reach);
        mesh.vertices.iter_mut().for_each(|vertex| vertex.position.y = 0.0);
        let view = camera([0.5, 1.0, 2.0], [0.0; 3]);
        let ids = |mesh, hsr| job(mesh, None, view, (200, 150), |o| (o.shown, o.visibility.hsr) = (Shown::Id, hsr));
        let image = Fast::default().draw(&ids(mesh.clone(), Hsr::ZBuffer)).0;
        mesh.triangles.reverse();
        let in_reverse = ids(mesh, Hsr::None);
        for landing in in_reverse.visible(Rect::of_size(image.size()), |_| true) {
            assert_eq!(image[landing.sample.pixel], Rgba::hex((40 - landing.screen.id as u32).wrapping_mul(0x9e3779)));
        }
    }
}

#[test]
fn layers_behind_a_covered_tile_are_never_rasterized() {
    let mut mesh = Mesh::default();
    for layer in 0..8 {
        let mut wall = Solid::Wall.mesh();
        wall.vertices
            .iter_mut()
            .for_each(|vertex| vertex.position = vertex.position * 9.0 + Vec3::Z * layer as f32 / 8.0);
        mesh.append(wall);
    }
    let work = Fast::default().draw(&job(mesh, None, camera([0.0, 0.0, 3.0], [0.0; 3]), (1280, 720), |_| {})).1;
    assert_eq!(work.get(Counter::Shaded), 1280 * 720);
    assert!(work.get(Counter::Fragments) < 1280 * 720 * 5 / 4);
}

#[test]
fn the_logarithm_and_the_power_have_their_stated_errors() {
    let mut rng = Rng::with_seed(25);
    for _ in 0..20_000 {
        let (x, y) = (libm::exp2f((rng.f32() - 0.5) * pick(&mut rng, &[1e-3, 2.0, 200.0])), -126.0 * rng.f32());
        let (log, power) = (log2(Floats::splat(x)).to_array()[0], exp2(Floats::splat(y)).to_array()[0]);
        assert!((log - libm::log2f(x)).abs() <= 1e-4 * libm::log2f(x).abs(), "log2 {x}");
        assert!((power / libm::exp2f(y) - 1.0).abs() < 1.1e-4, "exp2 {y}");
    }
    assert!(exp2(Floats::splat(-1e7)).to_array()[0].abs() < 1e-30);
}
