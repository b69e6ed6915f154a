use super::raycast::{Hit, cast};
use super::*;
use crate::choice::Switch;
use crate::geometry::{Mesh, Vertex};
use crate::image::{Buffer, Image, Rect, Rgba};
use crate::raster::interpolate::{Interpolation, Interpolator};
use crate::raster::{Method, Rasterizer, Ties};
use crate::scene::{Camera, Material, Projection, Scene, Solid};
use crate::shade::{Shader, Shading, Shown};
use crate::texture::{Filter, Pattern, Sampler, Texture, Wrap};
use crate::trace::{Flow, Stride};
use crate::visibility::{Hsr, Visibility};
use fastrand::Rng;
use glam::{DVec2, IVec2, Vec2, Vec3};
use std::rc::Rc;

pub fn camera(eye: [f32; 3], target: [f32; 3]) -> Camera {
    Camera {
        eye: eye.into(),
        target: target.into(),
        up: Vec3::Y,
        fov: 50.0,
        near: 0.1,
        far: 50.0,
        projection: Projection::Perspective,
    }
}

pub fn job(mesh: Mesh, texture: Option<Pattern>, camera: Camera, size: (i32, i32), edit: impl Fn(&mut Options)) -> Job {
    let scene = Scene {
        mesh: Rc::new(mesh),
        tree: None,
        effects: crate::scene::effects::Effects::NONE,
        texture: texture.map(|pattern| Rc::new(Texture::new(&pattern.image()))),
        material: Material { ke: 0.05, shininess: 12.0, color: Vec3::new(1.0, 0.9, 0.8), ..Material::DEFAULT },
        lights: crate::scene::light::Lights::sun(Vec3::new(-1.0, 2.0, 3.0)),
        own: Default::default(),
        unplaced: None,
        view: camera.view(size.into()),
        background: Rgba::hex(0x000010),
    };
    let frame = Rect::of_size(size.into());
    let mut options = Options {
        cull: false,
        clip: true,
        aa: antialias::Aa::None,
        rasterizer: Rasterizer { method: Method::EdgeFunction, ties: Ties::TopLeft, tile_size: 4, frame },
        drawing: Drawing::Surfaces,
        visibility: Visibility::new(Hsr::ZBuffer),
        shader: Shader {
            interpolator: Interpolator { method: Interpolation::Perspective, subdivisions: 2 },
            sampler: Sampler { filter: Filter::Bilinear, wrap: Wrap::Repeat },
            shading: Shading::Phong,
            reach: 1.0,
            normals: crate::shade::normal::NormalBlend::Nlerp,
        },
        shown: Shown::Color,
    };
    edit(&mut options);
    Job::new(scene, options)
}

/// Triangles that cross one another, within `reach` of the origin.
pub fn soup(rng: &mut Rng, count: usize, reach: f32) -> Mesh {
    let mut random = || Vec3::new(rng.f32(), rng.f32(), rng.f32());
    let mut vertex = || Vertex {
        position: (random() * 2.0 - 1.0) * reach,
        normal: (random() + Vec3::new(-0.5, -0.5, 0.3)).normalize(),
        uv: random().truncate() * 2.0 - 0.5,
        color: random(),
        alpha: 1.0,
        material: 0,
    };
    Mesh::from_corners((0..count).map(|_| [vertex(), vertex(), vertex()]))
}

/// What rays see at each pixel centre, and one step of the snapping grid to each side of it.
struct Reference(Vec<Buffer<Option<Hit>>>);

impl Reference {
    fn new(scene: &Scene, camera: &Camera) -> Reference {
        let shifts = [(0.0, 0.0), (-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)];
        Reference(shifts.map(|shift| cast(scene, camera, DVec2::from(shift) / 256.0)).into())
    }

    /// The pixels that are more than 1/255 outside the colours of their five rays.
    fn misses(&self, job: &Job, color: fn(Hit) -> Rgba) -> usize {
        let image = job.draw().0;
        let is_wrong = |&pixel: &IVec2| {
            let seen = |i: usize| self.0.iter().map(move |hits| hits[pixel].map_or(job.scene.background, color).0[i]);
            let range = |i| seen(i).min().unwrap().saturating_sub(1)..=seen(i).max().unwrap().saturating_add(1);
            (0..3).any(|i| !range(i).contains(&image[pixel].0[i]))
        };
        Rect::of_size(image.size()).pixels().filter(is_wrong).count()
    }
}

#[test]
fn a_textured_floor_that_passes_behind_the_eye_matches_the_ray_caster() {
    let camera = camera([0.3, 0.8, 1.0], [-0.4, 0.0, -0.6]);
    let floor = |method, interp| {
        job(Solid::Floor.mesh(), Some(Pattern::Checker), camera, (160, 90), |options| {
            (options.rasterizer.method, options.shader.interpolator.method) = (method, interp);
            options.shader.shading = Shading::Unlit;
        })
    };
    let affine = floor(Method::Tiled, Interpolation::Affine);
    let reference = Reference::new(&affine.scene, &camera);
    assert!(reference.misses(&affine, |hit| hit.unlit) > 4000, "the test cannot tell affine from exact");
    for &method in Method::ALL {
        assert_eq!(reference.misses(&floor(method, Interpolation::Perspective), |hit| hit.unlit), 0, "{method:?}");
    }
}

#[test]
fn a_phong_lit_mesh_matches_the_ray_caster() {
    let camera = camera([1.2, 1.9, 2.0], [0.0; 3]);
    let lit = |shading, cull| {
        job(Solid::Torus.mesh(), None, camera, (64, 48), |o| (o.shader.shading, o.cull) = (shading, cull))
    };
    let reference = Reference::new(&lit(Shading::Phong, false).scene, &camera);
    assert_eq!([false, true].map(|cull| reference.misses(&lit(Shading::Phong, cull), |hit| hit.phong)), [0, 0]);
    assert!(reference.misses(&lit(Shading::Gouraud, false), |hit| hit.phong) > 30);
}

/// Deals the triangles out among three materials, each with a texture of its own or none.
pub fn dress(scene: &mut Scene, textures: [Option<Rc<Texture>>; 3]) {
    let corners = |(i, triangle): (usize, &[u32; 3])| {
        triangle.map(|at| Vertex { material: (i / 5 % 3) as _, ..scene.mesh.vertices[at as usize] })
    };
    scene.mesh = Rc::new(Mesh::from_corners(scene.mesh.triangles.iter().enumerate().map(corners)));
    let materials = [
        scene.material,
        Material { color: Vec3::new(0.2, 0.9, 0.4), ks: 0.0, ..scene.material },
        Material { ke: 0.4, glow: Vec3::X, shininess: 3.0, ..scene.material },
    ];
    scene.own = materials.into_iter().zip(textures).collect();
}

#[test]
fn each_triangle_has_its_own_material_and_texture_as_in_the_ray_caster() {
    let camera = camera([1.2, 1.9, 2.0], [0.0; 3]);
    let plain = job(Solid::Torus.mesh(), None, camera, (64, 48), |_| {});
    let mut scene = plain.scene.clone();
    let texture = |pattern: Pattern| Some(Rc::new(Texture::new(&pattern.image())));
    dress(&mut scene, [texture(Pattern::Checker), None, texture(Pattern::Bricks)]);
    let reference = Reference::new(&scene, &camera);
    assert_eq!(reference.misses(&Job::new(scene, plain.options), |hit| hit.phong), 0);
    assert!(reference.misses(&plain, |hit| hit.phong) > 300);
}

#[test]
fn crossing_triangles_around_the_eye_show_what_the_ray_caster_hits() {
    let (mut rng, mut wrong, mut all) = (Rng::with_seed(10), 0, 0);
    for _ in 0..60 {
        let camera = Camera { near: 0.5, far: 3.0, ..camera([0.1, 0.2, 1.0], [0.0; 3]) };
        let job = job(soup(&mut rng, 8, 3.0), None, camera, (31, 23), |_| {});
        let (hits, timeline) = (
            cast(&job.scene, &camera, DVec2::ZERO),
            Timeline::new(job, Some((IVec2::ZERO, Subject::interpolation(Interpolation::Perspective)))),
        );
        for pixel in Rect::of_size(hits.size()).pixels().step_by(3) {
            let visible = timeline.history(pixel).into_iter().find(|fragment| fragment.verdict == Verdict::Visible);
            all += 1;
            wrong += usize::from(match (visible, hits[pixel]) {
                (Some(got), Some(hit)) => {
                    got.triangle != hit.triangle
                        || (f64::from(got.w) - hit.distance).abs() > 0.01
                        || !Vec2::from(got.uv).abs_diff_eq(hit.uv.as_vec2(), 0.01)
                        || got.color.distance(hit.phong) > 2
                }
                (got, hit) => got.is_some() != hit.is_some(),
            });
        }
    }
    assert!(wrong * 1000 < all, "{wrong} of {all}");
}

/// Triangles that face the eye and cover the middle of the frame, at these z.
fn layers(depths: &[f32], hsr: Hsr, shown: Shown) -> Job {
    let corners = [Vec2::new(-1.0, -1.0), Vec2::new(1.0, -1.0), Vec2::Y];
    let layer = |&z: &f32| corners.map(|corner| Vertex::new(corner.extend(z), Vec3::Z, corner));
    job(Mesh::from_corners(depths.iter().map(layer)), None, camera([0.0, 0.0, 4.0], [0.0; 3]), (9, 9), |options| {
        (options.visibility.hsr, options.shown) = (hsr, shown);
    })
}

#[test]
fn each_hidden_surface_method_gives_its_own_history() {
    use Verdict::*;
    let history = |depths: &[f32], hsr| {
        let fragments = Timeline::new(layers(depths, hsr, Shown::Color), None).history(IVec2::splat(4));
        fragments.iter().map(|fragment| (fragment.triangle, fragment.verdict)).collect::<Vec<_>>()
    };
    assert_eq!(history(&[0.0, 1.0, -1.0], Hsr::None), [(0, Overwritten), (1, Overwritten), (2, Visible)]);
    assert_eq!(history(&[0.0, 1.0, -1.0], Hsr::Painter), [(2, Overwritten), (0, Overwritten), (1, Visible)]);
    assert_eq!(history(&[0.0, 1.0, -1.0], Hsr::ZBuffer), [(0, Overwritten), (1, Visible), (2, Hidden)]);
    assert_eq!(history(&[0.5, 0.5], Hsr::ZBuffer), [(0, Visible), (1, Hidden)]);
    assert_eq!(history(&[0.5, 0.5], Hsr::Painter), [(1, Overwritten), (0, Visible)]);
}

#[test]
fn each_buffer_shows_its_worked_value() {
    let middle = |shown| layers(&[-1.0, 0.0, 1.0], Hsr::ZBuffer, shown).draw().0[IVec2::splat(4)].rgb();
    assert_eq!(middle(Shown::Depth), [255; 3]);
    assert_eq!(middle(Shown::Id), [0xda, 0xa6, 0x6b]);
    assert_eq!(middle(Shown::Normal), [128, 128, 255]);
    assert_eq!(middle(Shown::Mip), [0x2b, 0x50, 0xc8]);
    assert_eq!(middle(Shown::Overdraw), [255, 120, 48]);
    // One pixel is 3 · 2 · tan 25° / 9 wide on the nearest layer, whose (u, v) is its (x, y).
    assert_eq!(layers(&[1.0], Hsr::None, Shown::Uv).draw().0[IVec2::new(5, 5)].rgb(), [79, 176, 0]);
}

#[test]
fn with_one_normal_and_no_highlight_all_three_shadings_give_lamberts_law() {
    for shading in [Shading::Flat, Shading::Gouraud, Shading::Phong] {
        let mut wall =
            job(Solid::Wall.mesh(), None, camera([0.5, 0.0, 2.0], [0.0; 3]), (9, 9), |o| o.shader.shading = shading);
        wall.scene.material = Material { ka: 0.1, kd: 0.5, ks: 0.0, ..Material::DEFAULT };
        let expected = (255.0 * (0.1 + 0.5 * 3.0 / 14f32.sqrt())).round() as u8;
        assert_eq!(wall.draw().0[IVec2::new(3, 4)].rgb(), [expected; 3], "{shading:?}");
    }
}

fn small_timelines() -> impl Iterator<Item = Timeline> {
    let mesh = soup(&mut Rng::with_seed(11), 4, 1.5);
    let make = move |hsr, method, interp, focus: Option<IVec2>| {
        let edit = |o: &mut Options| {
            (o.visibility.hsr, o.rasterizer.method, o.shader.interpolator.method) = (hsr, method, interp)
        };
        Timeline::new(
            job(mesh.clone(), None, camera([0.0, 0.0, 1.4], [0.0; 3]), (9, 7), edit),
            focus.map(|pixel| (pixel, Subject::interpolation(interp))),
        )
    };
    let of_frames = Hsr::ALL
        .iter()
        .flat_map(|&hsr| Method::ALL.iter().map(move |&method| (hsr, method, Interpolation::Perspective, None)));
    let of_pixels =
        Interpolation::ALL.iter().map(|&interp| (Hsr::ZBuffer, Method::Tiled, interp, Some(IVec2::new(4, 3))));
    of_frames.chain(of_pixels).map(move |(hsr, method, interp, focus)| make(hsr, method, interp, focus))
}

#[test]
fn stepping_seeking_and_coming_back_give_the_same_frame_and_the_last_is_the_untraced_one() {
    for timeline in small_timelines() {
        let (count, mut step) = (timeline.count(), 0);
        assert!(count >= 4);
        let mut stepped: Vec<Image> = vec![timeline.seek(0).0];
        let mut told = Vec::new();
        timeline.narrate(|moment| {
            told.push(moment);
            Flow::Continue(())
        });
        while step < count {
            step = timeline.forward(step, Stride::Line, 1);
            let (image, _, moment) = timeline.seek(step);
            assert_eq!(moment.as_ref(), told.get(stepped.len() - 1));
            let moment = moment.unwrap();
            assert!(!moment.sentence.contains('{'), "{}", moment.sentence);
            let changed = crate::image::compare::differences(&image, stepped.last().unwrap()).0;
            let text = timeline.program.lines[moment.line].text;
            let fills = ["draw", "fill", "nearest"].iter().any(|word| text.contains(word));
            assert!(fills || changed <= usize::from(text.contains("write")), "{text}");
            stepped.push(image);
        }
        assert_eq!(stepped[count as usize], timeline.job.draw().0);
        assert_ne!(stepped[count as usize], stepped[0]);
        while step > 0 {
            step = timeline.back(step, Stride::Line);
            assert_eq!(timeline.seek(step).0, stepped[step as usize]);
        }
    }
}

#[test]
fn a_fragments_step_is_the_one_that_settles_it() {
    for timeline in small_timelines() {
        for pixel in Rect::of_size(IVec2::new(9, 7)).pixels() {
            for fragment in timeline.history(pixel) {
                let Some(step) = fragment.step else { continue };
                let (image, _, moment) = timeline.seek(step);
                match moment.unwrap().value("pixel") {
                    Some(named) => assert_eq!(named, &crate::trace::Value::Pixel(pixel.into())),
                    None => assert_ne!(timeline.seek(step - 1).0[pixel], image[pixel], "a fill of many pixels"),
                }
                assert_eq!(image[pixel] == fragment.color, fragment.verdict != Verdict::Hidden);
            }
        }
    }
}

#[test]
fn a_historys_texels_and_lighting_terms_add_up_to_its_colour() {
    let edit = |options: &mut Options| options.shader.sampler.filter = Filter::Trilinear;
    let timeline = Timeline::new(
        job(Solid::Cube.mesh(), Some(Pattern::Grid), camera([2.0, 2.0, 4.0], [0.0; 3]), (60, 60), edit),
        None,
    );
    let history = timeline.history(IVec2::new(27, 33));
    let fragment = history.iter().find(|fragment| fragment.verdict == Verdict::Visible).unwrap();
    let (texel, light) =
        (fragment.texels.iter().map(|t| t.color.color() * t.weight).sum::<Vec3>(), fragment.lighting.as_ref().unwrap());
    assert_eq!((history.len(), fragment.texels.len()), (2, 8));
    assert!((texel * timeline.job.scene.material.color).abs_diff_eq(fragment.surface.into(), 1e-5));
    let sum = [light.emission, light.ambient, light.diffuse, light.specular].map(Vec3::from).iter().sum();
    assert_eq!(Rgba::from_color(sum), timeline.finished().0[IVec2::new(27, 33)]);
}

#[test]
fn keyframes_and_landmarks_change_no_picture_counter_or_stride() {
    let mut rng = fastrand::Rng::with_seed(22);
    for (used, like) in small_timelines().zip(small_timelines()) {
        let mut begins = Vec::new();
        like.replay(u64::MAX, &mut Blind, |step| begins.push(step.begins as u8));
        let count = begins.len() as u64;
        for step in (0..30).map(|_| rng.u64(..=count)).chain([count]) {
            let fresh = Timeline::new(Job::new(like.job.scene.clone(), like.job.options), like.focus.clone());
            assert!(used.seek(step) == fresh.seek(step));
            for stride in [Stride::Pixel, Stride::Span, Stride::Polygon].into_iter().filter(|_| like.focus.is_none()) {
                let ends = || (0..count).filter(|&done| begins[done as usize] >= stride as u8);
                assert_eq!(used.forward(step, stride, 2), ends().filter(|&end| end > step).nth(1).unwrap_or(count));
                assert_eq!(used.back(step, stride), ends().rfind(|&end| end < step).unwrap_or(0));
            }
        }
        assert!(used.seek(count).1.used().eq(like.job.draw().1.used()));
    }
}
