use super::tests::{explain, state, timeline};
use super::*;
use crate::render::Fast;
use crate::state::Key;

const SWITCHES: [(&str, &[&str]); 9] = [
    ("texture-coordinates", &["shape", "wrap"]),
    ("filtering", &["filter"]),
    ("mapping", &["mapping"]),
    ("material-maps", &["map"]),
    ("bump", &["bump", "height", "self-shadow", "height-map"]),
    ("environment", &["environment"]),
    ("procedural", &["material", "solid"]),
    ("image-based", &["projector"]),
    ("stylized", &["stylize", "outline", "ramp"]),
];

#[test]
fn any_two_choices_differ_in_the_picture_and_each_has_steps_and_is_the_same_on_the_fast_renderer() {
    for (lesson, name) in SWITCHES.iter().flat_map(|&(lesson, names)| names.iter().map(move |name| (lesson, name))) {
        let mut seen = Vec::new();
        for choice in Key::named(name).unwrap().kind.choices() {
            let text = format!("lesson={lesson}&{name}={}", choice.name);
            let (_, timeline) = timeline(&text);
            let image = timeline.job.draw().0;
            let differs = |a: &crate::image::Image, b: &crate::image::Image| {
                a.cells().iter().zip(b.cells()).filter(|(a, b)| a.distance(**b) > 2).count()
            };
            assert!(timeline.count() > 0 && seen.iter().all(|other| differs(other, &image) > 200), "{text}");
            if Fast::objection(&timeline.job).is_none() {
                assert!(differs(&Fast::default().draw(&timeline.job).0, &image) <= 14, "{text}");
            } else {
                assert_eq!(choice.name, "kt", "only blending is left to the textbook");
            }
            assert!(*name == "shape" || start().schema.takes(Key::named(name).unwrap()), "it is in the playground too");
            seen.push(image);
        }
    }
}

#[test]
fn every_experiment_follows_a_pixel_of_its_model() {
    let lessons = LESSONS.iter().filter(|lesson| lesson.chapter == textured::CHAPTER);
    let links = lessons.flat_map(|lesson| lesson.notes.html.split("href=\"#").skip(1));
    let states = links.map(|link| link.split('"').next().unwrap().replace("&amp;", "&"));
    let lost: Vec<String> = states.filter(|text| timeline(text).1.count() == 0).collect();
    assert_eq!(lost, Vec::<String>::new());
}

#[test]
fn at_the_default_pixel_halving_misses_the_first_hit_and_relief_finds_it() {
    let misses = |text: &str| explain(&format!("lesson=bump&{text}")).summary.contains("but it first hits");
    assert!(misses("bump=relief-binary") && !misses("bump=relief"));
}

#[test]
fn the_charts_errors_rank_the_filters_and_its_fetches_are_the_known_ones() {
    let (_, timeline) = timeline("lesson=filtering");
    let scores = filtering::scores(&timeline.job, timeline.job.scene.texture.as_ref().unwrap());
    let [errors, fetches] = [0, 1].map(|i| scores.iter().map(|score| score.unwrap()[i]).collect::<Vec<_>>());
    let [nearest, _, _, mip_bilinear, trilinear, anisotropic, sat, footprint, ewa] = errors[..] else { panic!() };
    assert!(mip_bilinear.max(trilinear) < 0.8 * nearest && sat.max(ewa) < trilinear, "{errors:?}");
    assert!(anisotropic < 0.9 * trilinear && footprint < 0.5 * trilinear, "{errors:?}");
    assert_eq!(fetches[..4], [1.0, 4.0, 1.0, 4.0]);
}

#[test]
fn a_cubes_net_is_one_chart_with_no_stretch() {
    let table = &explain("lesson=mapping&model=cube&mapping=unfold").tables[0];
    assert_eq!(table.rows[0].1[1].to_string(), "100%");
    let (_, timeline) = timeline("lesson=mapping&model=cube&mapping=unfold");
    assert_eq!(timeline.moment(u64::MAX).unwrap().number("charts"), Some(1.0));
}

#[test]
fn a_corner_dragged_in_the_texture_is_drawn_there() {
    for (lesson, key, to) in [
        ("texture-coordinates", "t1", Vec2::new(291.1, 150.4)),
        ("image-based", "projector-pos", Vec2::new(120.0, 326.0)),
    ] {
        let opened = state(&format!("lesson={lesson}"));
        let value = (Lesson::of(&opened).drag)(&opened.settings(), key, to);
        let twin = explain(&format!("lesson={lesson}&{key}={value}")).twin.unwrap();
        let Overlay::Own { handles, .. } = twin.overlay else { panic!() };
        assert!(handles.iter().any(|handle| handle.key == key && handle.at.abs_diff_eq(to, 0.1)), "{lesson}");
    }
}

#[test]
fn a_decal_on_black_has_no_fringe_from_its_clear_texels() {
    let image = timeline("lesson=material-maps&map=decal&ka=0&kd=0&ks=0&background=000000").1.job.draw().0;
    assert!(image.cells().iter().all(|pixel| pixel.0[2] < 75), "the land has little blue, and the clear sea has 255");
}

#[test]
fn a_displaced_face_that_is_shaded_flat_has_its_own_normal() {
    let (_, timeline) = timeline("lesson=bump&bump=displace&shading=flat&tolerance=0.4&pixel=200,130");
    let seen = timeline.history(IVec2::new(200, 130)).into_iter().find(|it| it.step.is_some()).unwrap();
    assert!(timeline.job.scene.mesh.face(seen.triangle).1.abs_diff_eq(seen.lighting.unwrap().normal.into(), 1e-5));
}
