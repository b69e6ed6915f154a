use super::antialias::Aa;
use super::tests::{camera, job};
use super::*;
use crate::choice::Switch;
use crate::image::{Color, Image, Rect, Rgba};
use crate::scene::Solid;
use crate::shade::Shading;
use crate::texture::{Filter, Pattern};
use crate::trace::Counter;
use crate::visibility::{Hsr, Visibility};
use glam::IVec2;

fn scene(solid: Solid, texture: Option<Pattern>, aa: Aa, times: i32, edit: impl Fn(&mut Options)) -> Job {
    job(solid.mesh(), texture, camera([1.5, 1.3, 3.0], [0.0; 3]), (48 * times, 36 * times), |options| {
        (options.aa, options.shader.reach, options.shader.sampler.filter) =
            (aa, 1.0 / f32::from(aa.fineness()), Filter::Trilinear);
        edit(options);
    })
}

fn differing(a: &Image, b: &Image) -> usize {
    a.cells().iter().zip(b.cells()).filter(|(a, b)| a.distance(**b) > 2).count()
}

#[test]
fn supersampling_is_a_larger_picture_made_small_on_both_software_renderers() {
    for (aa, times) in [(Aa::Ssaa4, 2), (Aa::Ssaa16, 4)] {
        let large = scene(Solid::Cube, Some(Pattern::Grid), Aa::None, times, |_| {}).draw().0;
        let mean = |pixel: IVec2| {
            Rect::of_size(IVec2::splat(times)).pixels().map(|it| large[pixel * times + it].color()).sum::<Color>()
        };
        let small = Image::from_fn(IVec2::new(48, 36), |pixel| Rgba::from_color(mean(pixel) / (times * times) as f32));
        let job = scene(Solid::Cube, Some(Pattern::Grid), aa, 1, |_| {});
        // Corners snap four times as coarsely in the small frame, which moves an edge across a few samples.
        assert!(differing(&job.draw().0, &small) <= 12, "{aa:?}: {}", differing(&job.draw().0, &small));
        assert_eq!(differing(&job.draw().0, &Fast::default().draw(&job).0), 0);
    }
}

#[test]
fn multisampling_shades_a_triangle_once_a_pixel_and_changes_only_edges() {
    let [(plain, one), (smooth, four)] =
        [Aa::None, Aa::Msaa4].map(|aa| scene(Solid::Wall, Some(Pattern::Checker), aa, 2, |_| {}).draw());
    assert!(four.get(Counter::Fragments) > 39 * one.get(Counter::Fragments) / 10);
    assert!(four.get(Counter::Shaded) < 12 * one.get(Counter::Shaded) / 10);
    let is_inside =
        |pixel: IVec2| (Rect { min: pixel - 1, max: pixel + 1 }).pixels().all(|it| plain[it] != plain[IVec2::ZERO]);
    let inside: Vec<IVec2> =
        (Rect { min: IVec2::ONE, max: plain.size() - 2 }).pixels().filter(|&it| is_inside(it)).collect();
    assert!(inside.len() > 1000 && inside.iter().all(|&it| plain[it].distance(smooth[it]) <= 2));
    assert!(differing(&plain, &smooth) > 50);
}

#[test]
fn every_exact_hidden_surface_method_is_smoothed_alike_and_its_last_step_is_its_picture() {
    for &aa in &Aa::ALL[1..] {
        let with = |hsr| {
            scene(Solid::Penetration, None, aa, 1, |it| {
                (it.visibility, it.shader.shading) = (Visibility::new(hsr), Shading::Flat)
            })
        };
        let wanted = with(Hsr::ZBuffer).draw().0;
        for hsr in [Hsr::DepthSort, Hsr::ScanlineZBuffer, Hsr::Spanning, Hsr::Bsp, Hsr::Warnock] {
            let timeline = Timeline::new(with(hsr), None);
            assert!(
                timeline.seek(timeline.count() / 2).0 != wanted && timeline.seek(timeline.count()).0 == wanted,
                "{aa:?} {hsr:?}"
            );
        }
        let history = Timeline::new(with(Hsr::ZBuffer), None).history(IVec2::new(24, 18));
        assert_eq!(history.iter().filter(|it| it.verdict == Verdict::Visible).count(), aa.offsets().len());
    }
}
