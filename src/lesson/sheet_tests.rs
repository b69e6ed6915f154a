use super::tests::{explain, state, timeline};
use super::*;
use crate::image::{Image, Rect, Rgba};
use crate::raster::Rule;
use crate::render::flat::bilinear_weights;
use crate::render::flat::pattern::Tile;
use crate::state::{Key, spell_points};
use crate::trace::Counter;
use fastrand::Rng;
use glam::Vec3;

const WHITE: Rgba = Rgba::hex(0xffffff);

fn picture(text: &str) -> Image {
    timeline(text).1.job.draw().0
}

fn cells(table: &Table) -> Vec<String> {
    table.rows.iter().map(|(_, row)| row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")).collect()
}

/// By the angles that the edges subtend. The point is moved a hair right and less down, which is the top-left rule.
fn winding(polygon: &[Vec2], pixel: IVec2) -> i32 {
    let at = pixel.as_dvec2() + 0.5 + glam::DVec2::new(1e-4, 1e-8);
    let edges = (0..polygon.len()).map(|i| [i, (i + 1) % polygon.len()].map(|k| polygon[k].as_dvec2() - at));
    (edges.map(|[a, b]| libm::atan2(a.perp_dot(b), a.dot(b))).sum::<f64>() / std::f64::consts::TAU).round() as i32
}

#[test]
fn a_filled_polygon_is_the_pixels_that_it_winds_round_under_both_rules() {
    let (mut rng, mut twice) = (Rng::with_seed(10), 0);
    for _ in 0..400 {
        // On a grid of halves, many vertices are on scan lines and many edges are level. Some are outside the frame.
        let mut point = || Vec2::new(rng.i8(-6..34).into(), (3 * rng.i8(-2..11)).into()) / 2.0;
        let polygon: Vec<Vec2> = std::iter::repeat_with(&mut point).take(9).collect();
        let polygon = &polygon[..rng.usize(3..=9)];
        for (name, rule) in [("even-odd", Rule::EvenOdd), ("nonzero", Rule::NonZero)] {
            let text =
                format!("lesson=polygon-fill&size=14x13&fill=solid&rule={name}&points={}", spell_points(polygon));
            let (image, work) = timeline(&text).1.job.draw();
            let is_inside = |pixel| {
                if rule == Rule::EvenOdd { winding(polygon, pixel) % 2 != 0 } else { winding(polygon, pixel) != 0 }
            };
            assert!(
                Rect::of_size(image.size()).pixels().all(|pixel| (image[pixel] != WHITE) == is_inside(pixel)),
                "{text}"
            );
            assert_eq!(work.get(Counter::Shaded) as usize, image.cells().iter().filter(|&&it| it != WHITE).count());
        }
        twice += Rect::of_size(IVec2::new(14, 13)).pixels().filter(|&pixel| winding(polygon, pixel).abs() == 2).count();
    }
    assert!(twice > 200);
}

#[test]
fn on_paper_the_tables_are_those_of_a_textbooks_example() {
    let text =
        "lesson=polygon-fill&axes=paper&fill=solid&size=16x14&points=(2, 3) (7, 1); [13 5] 13,11/7,7,2,9&pixel=0,4";
    let [waiting, active] = &explain(text).side_tables[..] else { panic!() };
    let wanted = [
        "V0–V1 1 3 7 −2.5",
        "V1–V2 1 5 7 1.5",
        "V5–V0 3 9 2 0",
        "V2–V3 5 11 13 0",
        "V3–V4 7 11 7 1.5",
        "V4–V5 7 9 7 −2.5",
    ];
    assert_eq!(cells(waiting), wanted);
    assert_eq!(
        (&*active.title, cells(active)),
        ("Active edge list at y = 9", vec!["V3–V4 7 11 10 1.5".into(), wanted[3].into()])
    );
    let line = explain("lesson=line&points=5,8/9,11").side_tables.remove(0);
    assert_eq!(cells(&line)[..4], ["0 (5, 8) 2", "1 (6, 9) 0", "2 (7, 9) 6", "3 (8, 10) 4"]);
    assert!(picture("lesson=line&points=0,0/1,0")[IVec2::new(0, 13)] != WHITE, "y = 0 is the bottom row");
}

#[test]
fn down_edges_and_across_spans_is_barycentric_on_a_triangle() {
    let points = "size=44x35&points=4.25,26/40,21.5/22,4&colors=ff0000,00ff00,0000ff";
    let [scanned, weighed] =
        ["polygon-fill", "color-interpolation"].map(|lesson| picture(&format!("lesson={lesson}&{points}")));
    assert!(Rect::of_size(IVec2::new(44, 30)).pixels().all(|pixel| scanned[pixel].distance(weighed[pixel]) <= 1));
    assert_eq!(
        picture("lesson=color-interpolation&size=45x35&colors=ff0000,ffff00")[IVec2::new(22, 34)],
        Rgba::hex(0xff8000)
    );
}

#[test]
fn bilinear_weights_are_the_opposite_areas_and_the_three_blends_come_to_them() {
    let (colors, image) =
        ([Vec3::X, Vec3::Y, Vec3::Z, Vec3::ZERO], picture("lesson=bilinear&colors=ff0000,00ff00,0000ff,000000"));
    for pixel in Rect::of_size(image.size()).pixels() {
        let at = (pixel.as_vec2() + 0.5) / image.size().as_vec2();
        let areas = [Vec2::ONE, Vec2::Y, Vec2::X, Vec2::ZERO].map(|opposite| (opposite - at).abs().element_product());
        assert!(bilinear_weights(at) == areas && (areas.iter().sum::<f32>() - 1.0).abs() < 1e-6);
        assert!(
            image[pixel].distance(Rgba::from_color(colors.iter().zip(areas).map(|(color, area)| color * area).sum()))
                <= 1
        );
    }
}

#[test]
fn a_pattern_is_right_on_every_side_of_its_anchor_and_cs_remainder_is_not() {
    let all = "lesson=pattern&rotation=0&points=-99,-99/99,-99/99,99/-99,99";
    for (name, tile) in [("seamless", Tile::Seamless.image()), ("seamed", Tile::Seamed.image())] {
        for (anchor, origin) in
            [("14,14", IVec2::splat(14)), ("-7,40", IVec2::new(-7, 40)), ("9,9&anchor=image", IVec2::ZERO)]
        {
            // Sixty is a whole number of either tile, and makes every index positive.
            let image = picture(&format!("{all}&tile={name}&offset={anchor}"));
            assert!(
                Rect::of_size(image.size()).pixels().all(|at| image[at] == tile[(at - origin + 60) % tile.size()]),
                "{anchor}"
            );
        }
    }
    let image = picture(&format!("{all}&modulo=truncated"));
    assert_eq!(
        [[13, 20], [8, 20], [20, 20]].map(|at| image[IVec2::from(at)] == Rgba::hex(0xff00ff)),
        [true, false, false]
    );
}

#[test]
fn coverage_approaches_the_exact_area() {
    let mut rng = Rng::with_seed(11);
    let mut errors = [0.0; 4];
    for _ in 0..20 {
        let corners = [(); 3].map(|()| Vec2::new(20.0 * rng.f32(), 18.0 * rng.f32()));
        let text = format!("lesson=antialiasing&colors=000000&points={}", spell_points(&corners));
        let ink: f32 = picture(&format!("{text}&aa=ssaa16")).cells().iter().map(|pixel| 1.0 - pixel.color().x).sum();
        assert!((ink - (corners[1] - corners[0]).perp_dot(corners[2] - corners[0]).abs() / 2.0).abs() < 0.5, "{text}");
        let measures = antialiasing::measures(&timeline(&text).1.job);
        errors = [0, 1, 2, 3].map(|i| errors[i] + measures[i].0 / 20.0);
    }
    let [none, four, sixteen, turned] = errors;
    assert!(four < none / 2.0 && sixteen < four / 2.0 && sixteen < 0.04 && turned < none / 2.0, "{errors:?}");
}

#[test]
fn fractals_have_their_known_peak_and_area_and_the_frame_buffer_its_layout() {
    let koch = picture("lesson=fractal&points=10,100/130,100&levels=3");
    let top = Rect::of_size(koch.size()).pixels().find(|&pixel| koch[pixel] != WHITE).unwrap();
    assert!((top.x - 70).abs() <= 1 && top.y == (100.0 - 40.0 * 0.75f32.sqrt()) as i32, "{top}");
    for levels in 0..5 {
        let text = format!("lesson=fractal&fractal=sierpinski&size=256x256&points=0,0/256,0/128,256&levels={levels}");
        let covered = picture(&text).cells().iter().filter(|&&pixel| pixel != WHITE).count() as u32;
        assert_eq!(covered * 4u32.pow(levels), 256 * 128 * 3u32.pow(levels));
    }
    let (image, (_, steps)) = (picture("lesson=framebuffer"), timeline("lesson=framebuffer"));
    let bytes: Vec<u8> = image.cells().iter().flat_map(|pixel| pixel.rgb()).collect();
    let moment = steps.moment(steps.history(IVec2::new(6, 1))[0].step.unwrap()).unwrap();
    let [k, red, green, blue] = ["k", "red", "green", "blue"].map(|name| moment.number(name).unwrap() as usize);
    assert_eq!((k, [red, green, blue].map(|byte| byte as u8)), (42, [bytes[42], bytes[43], bytes[44]]));
}

#[test]
fn points_are_dragged_added_and_removed_with_their_colours() {
    let opened = "lesson=polygon-fill&axes=paper&points=0,0/10,0/10,4&colors=ff0000,00ff00,0000ff";
    let after = |edit: Change| {
        change(&state(opened), &edit).state.to_string().replace("lesson=polygon-fill&", "").replace("&axes=paper", "")
    };
    let s = state(opened).settings();
    assert_eq!(
        after(with_point(&s, Some(Vec2::new(5.0, -1.0)))),
        "points=0,0/5,-1/10,0/10,4&colors=ff0000,ff0000,00ff00,0000ff"
    );
    assert_eq!(after(with_point(&s, None)), "points=0,0/10,0/10,4/5,2&colors=ff0000,00ff00,0000ff,0000ff");
    assert_eq!(after(without_point(&s, 1)), "points=0,0/10,4&colors=ff0000,0000ff");
    for (snap, wanted) in [("whole", "3,14"), ("half", "2.5,14.5"), ("off", "2.7,14.3")] {
        let s = state(&format!("{opened}&snap={snap}")).settings();
        assert_eq!(
            (Lesson::of(&state(opened)).drag)(&s, "points.1", Vec2::new(3.2, 4.2)),
            format!("0,0/{wanted}/10,4")
        );
    }
    for bad in ["1,2", "1,2,3,4,5", "1,2/a,4", "1,2/5000,0", "1,2/nan,0", &"1,2/".repeat(17)] {
        assert_eq!(Key::named("points").unwrap().kind.canonical(bad), None, "{bad}");
    }
}

#[test]
fn large_increments_keep_their_digits_and_a_crossing_is_named_even_if_the_areas_agree() {
    let tables = explain("lesson=polygon-fill&points=2,2.45/16,2.545/8,12&colors=000000,ffffff,ff0000").side_tables;
    assert!(cells(&tables[0]).iter().any(|row| row.ends_with("10.24 10.24 10.24")));
    for lesson in ["triangulation", "antialiasing"] {
        let summary = explain(&format!("lesson={lesson}&points=10,15/80,5/80,60/20,60/55,25/60,85/5,80")).summary;
        assert!(
            summary.contains("crosses itself") && !explain(&format!("lesson={lesson}")).summary.contains("crosses")
        );
    }
}

#[test]
fn every_step_of_the_flat_lessons_can_be_explained() {
    for lesson in LESSONS.iter().filter(|lesson| lesson.chapter == sheet::CHAPTER && lesson.schema.id != "triangle") {
        let key = Key::named(lesson.switches[0]).unwrap();
        let others = key.kind.choices().into_iter().map(|choice| format!("&{}={}", key.name, choice.name));
        for text in others.chain([String::new()]).map(|other| format!("lesson={}{other}", lesson.schema.id)) {
            let count = timeline(&text).1.count();
            assert!(
                count > 1 && (0..=count.min(60)).all(|step| !explain(&format!("{text}&step={step}")).marks.is_empty()),
                "{text}"
            );
        }
    }
}
