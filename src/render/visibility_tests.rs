//! Every hidden-surface and hidden-line method, against the ray caster.

use super::raycast::{cast, cast_one, intersect};
use super::tests::{camera, job, soup};
use super::*;
use crate::choice::Switch;
use crate::geometry::partition::NONE;
use crate::geometry::polygon::{Side, side};
use crate::geometry::{Mesh, ScreenTriangle, Vertex};
use crate::image::{Buffer, Rect, Rgba};
use crate::raster::{Sample, Ties};
use crate::scene::{Camera, Projection, Solid};
use crate::texture::Pattern;
use crate::trace::{Counter, Stride, Work};
use crate::visibility::hidden_lines::solve;
use crate::visibility::horizon::{Horizon, Plot, Surface};
use crate::visibility::{DepthBits, DrawOrder, Hsr, Sink, Splitter, Visibility, bsp_build};
use fastrand::Rng;
use glam::{DVec2, DVec3, IVec2, Vec2, Vec3};
use std::cell::Cell;
use std::collections::HashSet;

/// All but the two that are meant to fail, and BSP with its other splitter.
fn exact_methods() -> impl Iterator<Item = Visibility> {
    let first = Visibility { splitter: Splitter::First, ..Visibility::new(Hsr::Bsp) };
    Hsr::ALL
        .iter()
        .filter(|hsr| ![Hsr::None, Hsr::Painter].contains(hsr))
        .map(|&hsr| Visibility::new(hsr))
        .chain([first])
}

/// For each pixel, the triangles that were written to it, in order.
struct Writes(Buffer<Vec<usize>>);

impl Sink for Writes {
    fn write(&mut self, screen: &ScreenTriangle, sample: Sample, _: &mut Work) -> Rgba {
        self.0[sample.pixel].push(screen.id);
        Rgba::BLACK
    }
}

fn with(job: &Job, visibility: Visibility) -> Job {
    Job::new(job.scene.clone(), Options { visibility, ..job.options })
}

fn writes(job: &Job) -> (Buffer<Vec<usize>>, Work) {
    let (mut writes, mut work) = (Writes(Buffer::filled(job.scene.view.size, Vec::new())), Work::default());
    assert!(job.run(&mut writes, &mut work).is_continue());
    (writes.0, work)
}

fn point(rng: &mut Rng) -> Vec3 {
    Vec3::new(rng.f32(), rng.f32(), rng.f32()) * 2.0 - 1.0
}

fn of_points(triangles: impl Iterator<Item = [Vec3; 3]>) -> Mesh {
    Mesh::from_corners(triangles.map(|corners| corners.map(|corner| Vertex::new(corner, Vec3::Z, Vec2::ZERO))))
}

const KINDS: [&str; 7] = ["penetrating", "coplanar", "cyclic", "slivers", "inside", "exhibit", "solid"];

fn random_scene(kind: &str, rng: &mut Rng) -> (Job, Camera) {
    let mut view = camera((point(rng).normalize() * 3.0).into(), (point(rng) * 0.3).into());
    let mesh = match kind {
        "penetrating" => soup(rng, 14, 1.3),
        // In three tilted planes, with coordinates that f32 holds exactly.
        "coplanar" => of_points((0..12).map(|i| {
            [0; 3].map(|_| {
                let [x, y] = [0; 2].map(|_| rng.i32(-80..80) as f32 / 64.0);
                [Vec3::new(x, y, 0.25), Vec3::new(x, y, 0.5 * x - 0.25 * y), Vec3::new(0.25 * y, x, y)][i % 3]
            })
        })),
        "cyclic" => {
            view.eye = Vec3::Z * 3.0 + point(rng) * 0.5;
            let (blades, tilt) = (rng.usize(3..8), 0.1 + rng.f32() * 0.4);
            of_points((0..blades).map(|i| {
                let turn = Vec2::from(libm::sincosf(i as f32 * std::f32::consts::TAU / blades as f32));
                [[-1.2, -0.7], [1.2, -0.55], [-1.2, -0.3]].map(|p| turn.rotate(Vec2::from(p)).extend(tilt * p[0]))
            }))
        }
        "slivers" => of_points((0..40).map(|i| {
            let (a, b) = (point(rng) * 2.0, point(rng) * 2.0);
            [a, b, a.lerp(b, rng.f32()) + point(rng) * [0.1, 0.02, 1e-5, 0.0][i % 4]]
        })),
        "inside" => {
            view = Camera { eye: point(rng), fov: 100.0, near: 0.3, far: 2.5, ..view };
            soup(rng, 12, 3.0)
        }
        "exhibit" => Solid::ALL[rng.usize(Solid::Overlap as usize..Solid::ALL.len())].mesh(),
        _ => {
            let mut mesh = [Solid::Cube, Solid::Cylinder][rng.usize(..2)].mesh();
            mesh.append(soup(rng, 3, 2.0));
            mesh
        }
    };
    view.projection = Projection::ALL[rng.usize(..2)];
    (job(mesh, None, view, (rng.i32(130..170), rng.i32(90..110)), |_| {}), view)
}

#[test]
fn each_exact_method_shows_what_the_ray_caster_hits_but_at_ties() {
    let mut rng = Rng::with_seed(40);
    for kind in KINDS {
        let (mut wrong, mut pixels) = (vec![0; exact_methods().count()], 0);
        for round in 0..10 {
            let (job, camera) = random_scene(kind, &mut rng);
            let hits = cast(&job.scene, &camera, DVec2::ZERO);
            pixels += hits.cells().len();
            for (wrong, method) in wrong.iter_mut().zip(exact_methods()) {
                let (drawn, work) = writes(&with(&job, method));
                assert_eq!(work.get(Counter::Unresolved), 0);
                for pixel in Rect::of_size(hits.size()).pixels() {
                    let (shown, hit) = (drawn[pixel].last().copied(), hits[pixel].map(|hit| hit.triangle));
                    if shown != hit {
                        *wrong += 1;
                        // It is a tie if a ray that is moved by one step of the snapping grid sees something else.
                        let shifts = Rect { min: IVec2::NEG_ONE, max: IVec2::ONE }.pixels();
                        let mut nearby = shifts.map(|shift| pixel.as_dvec2() + 0.5 + shift.as_dvec2() / 256.0);
                        let is_tie = nearby.any(|at| cast_one(&job.scene, &camera, at).map(|hit| hit.triangle) != hit);
                        assert!(
                            is_tie || kind == "slivers",
                            "{kind} {round} {method:?} at {pixel}: {shown:?} for {hit:?}"
                        );
                    }
                }
            }
        }
        assert!(wrong.iter().all(|wrong| wrong * 2000 <= pixels), "{kind}: {wrong:?} of {pixels}");
    }
}

#[test]
fn every_method_covers_the_same_pixels_and_no_split_opens_a_crack_or_doubles_a_pixel() {
    let (mut rng, mut splits) = (Rng::with_seed(41), 0);
    for kind in KINDS.into_iter().cycle().take(28) {
        let (mut job, _) = random_scene(kind, &mut rng);
        (job.options.cull, job.options.rasterizer.ties) = (rng.bool(), Ties::ALL[rng.usize(..3)]);
        let all = writes(&with(&job, Visibility::new(Hsr::None))).0;
        for method in exact_methods() {
            let (drawn, work) = writes(&with(&job, method));
            splits += work.get(Counter::Splits);
            for (got, all) in drawn.cells().iter().zip(all.cells()) {
                let mut sorted = got.clone();
                sorted.sort();
                match method.hsr {
                    Hsr::DepthSort | Hsr::Bsp => assert_eq!(&sorted, all, "{kind} {method:?}"),
                    Hsr::Spanning | Hsr::Warnock if job.options.rasterizer.ties == Ties::TopLeft => {
                        assert_eq!(got.len(), all.len().min(1), "{kind} {method:?}: each pixel is shaded once");
                    }
                    _ => assert_eq!(
                        got.is_empty(),
                        all.is_empty(),
                        "{kind} {method:?} {:?}",
                        job.options.rasterizer.ties
                    ),
                }
            }
        }
    }
    assert!(splits > 1000);
}

#[test]
fn textures_and_lighting_are_the_z_buffers_bytes_wherever_the_same_triangle_shows() {
    let lit = job(
        soup(&mut Rng::with_seed(42), 10, 1.2),
        Some(Pattern::Bricks),
        camera([0.5, 1.0, 3.0], [0.0; 3]),
        (96, 64),
        |_| {},
    );
    let (picture, owners) = (lit.draw().0, writes(&lit).0);
    for method in exact_methods().map(|method| with(&lit, method)) {
        let (its_picture, its_owners) = (method.draw().0, writes(&method).0);
        let same = Rect::of_size(picture.size()).pixels().filter(|&at| owners[at].last() == its_owners[at].last());
        assert!(same.inspect(|&at| assert_eq!(picture[at], its_picture[at])).count() > 6140);
    }
}

fn exhibit(solid: Solid, hsr: Hsr) -> (Job, Camera) {
    let view = Camera { fov: 31.0, ..camera([0.0, 0.0, 4.0], [0.0; 3]) };
    (job(solid.mesh(), None, view, (100, 90), |options| options.visibility.hsr = hsr), view)
}

fn misses((job, camera): &(Job, Camera)) -> usize {
    let (drawn, hits) = (writes(job).0, cast(&job.scene, camera, DVec2::ZERO));
    drawn
        .cells()
        .iter()
        .zip(hits.cells())
        .filter(|(drawn, hit)| drawn.last().copied() != hit.map(|hit| hit.triangle))
        .count()
}

#[test]
fn the_painter_fails_on_the_cycle_and_the_penetration_which_one_split_mends() {
    for solid in [Solid::Cycle, Solid::Penetration] {
        let sorted = exhibit(solid, Hsr::DepthSort);
        assert!(misses(&exhibit(solid, Hsr::Painter)) > 150 && misses(&sorted) <= 2, "{solid:?}");
        assert_eq!(sorted.0.coverage().get(Counter::Splits), 1, "{solid:?}");
    }
    assert!(misses(&exhibit(Solid::Overlap, Hsr::Painter)) <= 2);
}

#[test]
fn culling_alone_is_enough_for_a_convex_solid_and_not_for_a_torus() {
    let view = camera([2.0, 1.2, 3.0], [0.0; 3]);
    let culled = |solid: Solid, cull| {
        misses(&(job(solid.mesh(), None, view, (64, 48), |o| (o.drawing, o.cull) = (Drawing::Backfaces, cull)), view))
    };
    assert!(culled(Solid::House, true) <= 1 && culled(Solid::House, false) > 100 && culled(Solid::Torus, true) > 10);
}

#[test]
fn only_the_z_buffers_keep_depths_and_the_scan_line_one_keeps_one_line() {
    let memory = |hsr, size| {
        let job = job(Solid::Penetration.mesh(), None, exhibit(Solid::Cycle, hsr).1, size, |o| o.visibility.hsr = hsr);
        job.coverage().get(Counter::Memory)
    };
    let growth = |hsr| memory(hsr, (400, 360)) - memory(hsr, (200, 180));
    assert_eq!([Hsr::ZBuffer, Hsr::ScanlineZBuffer].map(growth), [400 * 360 - 200 * 180, 200]);
    assert_eq!([Hsr::DepthSort, Hsr::Spanning, Hsr::Bsp, Hsr::Warnock].map(growth), [0, 0, 0, 4]);
}

#[test]
fn depth_coherence_spares_the_spanning_method_all_but_the_first_comparisons() {
    let [apart, through] = [Solid::Overlap, Solid::Penetration].map(|solid| exhibit(solid, Hsr::Spanning).0.coverage());
    assert!(apart.get(Counter::DepthTests) <= 8 && apart.get(Counter::Coherent) > 20, "{apart:?}");
    assert!(through.get(Counter::Coherent) == 0 && through.get(Counter::Splits) > 10);
}

#[test]
fn few_depth_bits_fight_until_the_near_plane_moves_out_and_order_changes_only_the_overdraw() {
    let poster = |bits, near, order| {
        let view = Camera { near, ..exhibit(Solid::Poster, Hsr::ZBuffer).1 };
        (
            job(Solid::Poster.mesh(), None, view, (100, 90), |o| {
                (o.visibility.bits, o.visibility.order) = (bits, order)
            }),
            view,
        )
    };
    let fights = |bits, near| misses(&poster(bits, near, DrawOrder::Model)) > 100;
    assert!(fights(DepthBits::Eight, 2.0) && fights(DepthBits::Sixteen, 0.01));
    assert!(!fights(DepthBits::Sixteen, 1.0) && !fights(DepthBits::TwentyFour, 0.01));
    let [near, far] =
        [DrawOrder::NearFirst, DrawOrder::FarFirst].map(|order| poster(DepthBits::Float, 1.0, order).0.draw());
    assert!(near.0 == far.0 && near.1.get(Counter::Shaded) < far.1.get(Counter::Shaded));
}

#[test]
fn depth_sort_ends_on_heaps_of_triangles_that_share_corners_edges_and_planes() {
    let mut rng = Rng::with_seed(43);
    for _ in 0..150 {
        let mut corner = || Vec3::from([0; 3].map(|_| rng.i32(-1..=1) as f32));
        let mesh = of_points((0..16).map(|_| [corner(), corner(), corner()]));
        let view = camera((corner() * 2.0 + Vec3::Z * 2.5).into(), [0.0; 3]);
        let work = job(mesh, None, view, (24, 24), |options| options.visibility.hsr = Hsr::DepthSort).coverage();
        assert!(work.get(Counter::Unresolved) == 0 && work.get(Counter::Splits) < 2000);
    }
}

#[test]
fn a_bsp_trees_pieces_are_on_their_sides_of_all_planes_above_and_make_up_the_polygons() {
    let area = |corners: &[DVec3]| {
        (2..corners.len()).map(|i| (corners[i - 1] - corners[0]).cross(corners[i] - corners[0]).length()).sum::<f64>()
    };
    let mesh = soup(&mut Rng::with_seed(44), 25, 1.0);
    let trees = Splitter::ALL.iter().map(|&splitter| bsp_build::tree(&mesh, splitter)).collect::<Vec<_>>();
    assert!(trees[1].cuts.count() < trees[0].cuts.count());
    for tree in trees {
        let (mut areas, mut stack) = (vec![0.0; 25], vec![(0, Vec::new())]);
        while let Some((node, above)) = stack.pop() {
            for &piece in tree.pieces_of(node) {
                let corners = tree.cuts.outline(&mesh, piece);
                assert!(above.iter().all(|&plane| side(&corners, 2e-6, plane) == Side::Front));
                areas[piece.polygon as usize] += area(&corners);
            }
            let plane = mesh.plane(tree.nodes[node].splitter as usize);
            let children =
                tree.nodes[node].children.into_iter().zip([plane, -plane]).filter(|(child, _)| *child != NONE);
            stack.extend(children.map(|(child, plane)| (child as usize, [&above[..], &[plane]].concat())));
        }
        assert!(
            areas.iter().enumerate().all(|(i, sum)| (sum - area(&mesh.outline(i).collect::<Vec<_>>())).abs() < 1e-5)
        );
    }
}

#[test]
fn hidden_line_segments_agree_with_rays_cast_from_along_each_edge() {
    let (mut rng, mut samples) = (Rng::with_seed(45), [0, 0]);
    for kind in ["penetrating", "cyclic", "inside", "exhibit", "solid"].into_iter().cycle().take(40) {
        let (job, camera) = random_scene(kind, &mut rng);
        let (mesh, forward) = (&job.scene.mesh, (camera.target - camera.eye).as_dvec3().normalize());
        let is_hidden = |point: DVec3| {
            let distance = forward.dot(point - camera.eye.as_dvec3());
            let ray = if camera.projection == Projection::Parallel {
                forward
            } else {
                (point - camera.eye.as_dvec3()) / distance
            };
            let hit = |i| intersect(point - ray * distance, ray, mesh.positions(i).map(|corner| corner.as_dvec3()));
            (0..mesh.triangles.len()).filter_map(hit).any(|(at, _)| at >= camera.near.into() && at < distance - 1e-4)
        };
        let _ = solve(&job.sight(), &mut Work::default(), |wire, is_visible, _| {
            for t in [0.03, 0.2, 0.5, 0.8, 0.97].into_iter().filter(|_| wire.0[0].distance(wire.0[1]) > 0.05) {
                // Edges go on a little way past the frame, where polygons that are wholly outside it hide nothing.
                let at = job.scene.view.place(wire.0[0].lerp(wire.0[1], t)).truncate();
                if at.cmplt(DVec2::ZERO).any() || at.cmpgt(job.scene.view.size.as_dvec2()).any() {
                    continue;
                }
                assert_ne!(is_hidden(wire.0[0].lerp(wire.0[1], t)), is_visible, "{kind}: {wire:?} at {t}");
                samples[usize::from(is_visible)] += 1;
            }
        });
    }
    assert!(samples.iter().all(|&count| count > 2000), "{samples:?}");

    let cube = job(Solid::Cube.mesh(), None, camera([3.0, 4.0, 5.0], [0.0; 3]), (64, 64), |_| {});
    let mut counts = [0, 0];
    let _ = solve(&cube.sight(), &mut Work::default(), |_, is_visible, _| counts[usize::from(is_visible)] += 1);
    assert_eq!(counts, [3, 9], "a cube has twelve edges, and its faces' diagonals are none");
}

#[test]
fn the_floating_horizon_reproduces_a_worked_table() {
    let mut horizon = Horizon {
        max: vec![30, 28, 26, 25, 24, 29, 34, 38, 32, 34, 36, 33, 30],
        min: vec![10, 12, 14, 15, 16, 15, 14, 13, 12, 12, 12, 13, 14],
    };
    let polyline = [36, 34, 32, 26, 20, 22, 24, 16, 8, 7, 6, 21, 38];
    let seen: Vec<usize> = (0..13).filter(|&x| horizon.shows(x, polyline[x])).collect();
    seen.iter().for_each(|&x| horizon.widen(x, polyline[x], polyline[x]));
    assert_eq!(seen, [0, 1, 2, 3, 8, 9, 10, 12]);
    assert_eq!(horizon.max, [36, 34, 32, 26, 24, 29, 34, 38, 32, 34, 36, 33, 38]);
    assert_eq!(horizon.min, [10, 12, 14, 15, 16, 15, 14, 13, 8, 7, 6, 13, 14]);
}

#[test]
fn the_floating_horizon_draws_the_points_of_its_curves_from_which_a_ray_reaches_the_eye() {
    for (&surface, eye) in Surface::ALL.iter().zip([[1.3, 2.1, 3.4], [-3.5, 1.2, 1.0], [1.0, 0.8, -3.5]]) {
        let (view, plot) = (
            Camera { projection: Projection::Parallel, fov: 36.0, ..camera(eye, [0.0; 3]) },
            Plot { surface, curves: 24, hides: true },
        );
        let job = job(Mesh::default(), None, view, (600, 500), |o| o.drawing = Drawing::Horizon(plot));
        let (screen, curve) = (job.scene.view, Cell::new(0));
        let mut inked = Inked(&curve, HashSet::new());
        Timeline::new(job, None).replay(u64::MAX, &mut inked, |step| {
            curve.set(curve.get() + u32::from(step.begins == Stride::Polygon && step.number > 1));
        });
        let (to_eye, mut tally) = (view.eye.as_dvec3().normalize(), [[0; 2]; 2]);
        for (curve, point) in (0..24).flat_map(|curve| plot.points(curve, screen).map(move |point| (curve, point))) {
            let along =
                (4..600).map(|i| point + to_eye * (f64::from(i) * 0.005)).filter(|p| p.x.abs().max(p.z.abs()) <= 1.0);
            let sides: Vec<bool> = along.map(|p| p.y > surface.height(p.x, p.z)).collect();
            let (pixel, is_clear) =
                (screen.place(point).truncate().as_ivec2(), sides.windows(2).all(|pair| pair[0] == pair[1]));
            tally[usize::from(is_clear)][usize::from(inked.1.contains(&(curve + 1, pixel)))] += 1;
        }
        // They differ at the silhouettes, since the curves only sample the surface, and a column is a pixel wide.
        let [[hidden, drawn_anyway], [missed, drawn]] = tally;
        assert!(hidden > 300 && 20 * (missed + drawn_anyway) < hidden + drawn, "{surface:?}: {tally:?}");
    }
}

/// The pixels that each curve has drawn.
struct Inked<'a>(&'a Cell<u32>, HashSet<(u32, IVec2)>);

impl Sink for Inked<'_> {
    fn write(&mut self, _: &ScreenTriangle, _: Sample, _: &mut Work) -> Rgba {
        unreachable!()
    }

    fn plot(&mut self, pixel: IVec2, _: Rgba, _: &mut Work) {
        self.1.insert((self.0.get(), pixel));
    }
}
