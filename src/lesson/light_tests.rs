use super::tests::{explain, timeline};
use super::*;
use crate::image::{Image, Rgba};
use crate::render::Fragment;
use crate::trace::{Counter, Value};
use glam::{DVec3, Vec3};

/// The floor's point at the origin, seen from (0, 1, 1), with no light but what is asked for.
fn at_origin(text: &str) -> Fragment {
    let scene = "model=floor&fit=off&texture=none&eye=0,1,1&size=9x9&ka=0&kd=1&ks=1&shininess=2&light-pos=0,4,-3";
    timeline(&format!("{scene}&{text}")).1.job.fragments(IVec2::splat(4)).remove(0)
}

fn picture(text: &str) -> Image {
    timeline(text).1.job.draw().0
}

#[test]
fn each_light_has_its_closed_form() {
    // l = (0, 0.8, −0.6) and d = 5, so R = (0, 0.8, 0.6) and (R·V)² = 0.98. (N·H)² = (0.8 + √½)² / (2 + 0.4·√½).
    let blinn = (0.8 + 0.5f32.sqrt()) * (0.8 + 0.5f32.sqrt()) / (2.0 + 0.4 * 0.5f32.sqrt());
    let spot = "light=spot&light-target=0,0,-3"; // The point is at cos φ = 0.8 from its axis, which is 36.9°.
    for (text, att, highlight) in [
        ("light=ambient", 0.0, 0.98),
        ("light=directional&attenuation=on", 1.0, 0.98),
        ("light=point", 1.0, 0.98),
        ("light=point&attenuation=on&intensity=10", 0.4, 0.98),
        ("light=point&specular=blinn", 1.0, blinn),
        (&format!("{spot}&cone=37&falloff=3"), 0.512, 0.98),
        (&format!("{spot}&cone=36&falloff=3"), 0.0, 0.98),
        ("light=area&light-size=0&light-target=0,0,-3", 0.8, 0.98),
        ("light=area&light-target=0,9,-3", 0.0, 0.98),
        ("light=point&light-pos=0,-1,-9", 0.0, 0.0),
    ] {
        let lit = at_origin(text).lighting.unwrap();
        let found = Vec2::new(lit.diffuse[0], lit.specular[2]);
        assert!(found.abs_diff_eq(Vec2::new(0.8, highlight) * att, 2e-3), "{text}: {found}");
    }
}

#[test]
fn several_lights_add_up_each_in_its_own_colour() {
    let lights = "light=several&light1=point&light-color=ff0000&light2=directional&light2-pos=4,3,0&light2-color=00ff00\
                  &light3=spot&light3-pos=0,2,0&light3-color=3300ff&attenuation=on&intensity=2";
    let diffuse = Vec3::from(at_origin(lights).lighting.unwrap().diffuse);
    assert!(diffuse.abs_diff_eq(2.0 * Vec3::new(0.8 / 25.0 + 0.2 / 4.0, 0.6, 0.25), 1e-3), "{diffuse}");
}

#[test]
fn an_area_light_tends_to_lamberts_formula_for_a_polygon() {
    let corners = [[1.5, 1.0], [-0.5, 1.0], [-0.5, -1.0], [1.5, -1.0]].map(|[x, z]| DVec3::new(x, 1.5, z).normalize());
    let edges = (0..4).map(|i| (corners[i], corners[(i + 1) % 4]));
    let exact = edges.map(|(a, b)| libm::acos(a.dot(b)) * a.cross(b).normalize().y).sum::<f64>().abs() / 2.0 / 4.0;
    let error = |samples| {
        let light = "light=area&attenuation=on&light-size=2&light-pos=0.5,1.5,0&light-target=0.5,0,0";
        (f64::from(at_origin(&format!("{light}&light-samples={samples}")).lighting.unwrap().diffuse[0]) / exact - 1.0)
            .abs()
    };
    assert!(error(6) < 0.002 && error(2) < 0.03 && error(1) > 0.2, "{:?}", [1, 2, 6].map(error));
}

#[test]
fn in_linear_light_half_of_white_is_stored_as_188() {
    assert_eq!(at_origin("light=ambient&ka=0.5&gamma=srgb").color, Rgba::hex(0xbcbcbc));
    assert_eq!(at_origin("shading=unlit&color=123456&gamma=srgb").color, Rgba::hex(0x123456));
    let decal = |gamma| {
        picture(&format!("model=wall&texture=continents&map=decal&shading=unlit&size=40x20&eye=0,0,1&gamma={gamma}"))
    };
    let is_no_darker = |(linear, stored): (&Rgba, &Rgba)| linear.0[1] >= stored.0[1].saturating_sub(1);
    assert!(
        decal("srgb").cells().iter().zip(decal("off").cells()).all(is_no_darker),
        "the mean of light is the brighter"
    );
    let veil = "model=wall&texture=none&shading=unlit&size=3x3&eye=0,0,1&background=000000&blend=sorted";
    assert_eq!(["off", "srgb"].map(|gamma| picture(&format!("{veil}&gamma={gamma}"))[IVec2::ONE].0[0]), [128, 188]);
}

#[test]
fn a_surface_shows_by_its_kt_times_its_textures_alpha() {
    let wall = "model=wall&texture=continents&filter=nearest&shading=unlit&size=64x32&eye=0,0,1&background=ff00ff";
    let (opaque, clear, half) =
        (picture(wall), picture(&format!("{wall}&blend=peel")), picture(&format!("{wall}&blend=peel&kt=0.25")));
    let (mut land, mut sea) = (0, 0);
    for ((opaque, clear), half) in opaque.cells().iter().zip(clear.cells()).zip(half.cells()) {
        if clear == opaque {
            land += 1;
            assert!(half.distance(Rgba::from_color(opaque.color().lerp(Vec3::new(1.0, 0.0, 1.0), 0.25))) <= 1);
        } else if *clear == Rgba::hex(0xff00ff) {
            sea += 1;
            assert_eq!(half, clear);
        }
    }
    assert!(land > 200 && sea > 200, "{land} {sea}");
}

#[test]
fn the_middle_of_a_scan_converted_quad_changes_as_it_turns_and_that_of_two_triangles_does_not() {
    let middle = |turn: f32, cure| {
        let plain = "lesson=shading-pitfalls&shading=unlit&color=ffffff&size=201x201";
        f32::from(picture(&format!("{plain}&turn={turn}&cure={cure}"))[IVec2::splat(100)].0[0]) / 255.0
    };
    for turn in [0.0f32, 20.0, 45.0, 70.0, 90.0, 110.0, 135.0] {
        // The middle line meets two opposite edges, each at the tangent of the turn from its own middle.
        let (quarters, rest) = ((turn / 90.0).round(), turn - 90.0 * (turn / 90.0).round());
        let wanted = 0.55 - 0.45 * libm::tanf(rest.to_radians()) * if quarters == 1.0 { -1.0 } else { 1.0 };
        assert!(
            (middle(turn, "off") - wanted).abs() < 0.01 && middle(turn, "on") == 1.0,
            "{turn}: {}",
            middle(turn, "off")
        );
    }
}

#[test]
fn a_mirrored_quad_is_its_mirror_image_and_a_ground_leaves_a_solid_texture_alone() {
    let quad = "lesson=shading-pitfalls&shading=unlit&size=41x41&turn=20";
    let (plain, mirrored) = (picture(quad), picture(&format!("{quad}&scale-x=-1")));
    let mirrored = Image::from_fn(plain.size(), |pixel| mirrored[pixel.with_x(40 - pixel.x)]);
    assert!(crate::image::compare::differences(&plain, &mirrored).1 <= 1);
    let marble = |ground| picture(&format!("model=sphere&material=marble&size=9x9&fov=10&ground={ground}"));
    assert!(marble("on") == marble("off"));
}

#[test]
fn each_other_fault_is_there_and_its_cure_removes_it() {
    let both = |fault: &str| {
        ["off", "on"].map(|cure| picture(&format!("lesson=shading-pitfalls&pitfall={fault}&cure={cure}")))
    };
    let red = |image: &Image, x, y| i32::from(image[IVec2::new(x, y)].0[0]);

    let [fault, cured] = both("t-vertex").map(|it| (red(&it, 200, 180) - red(&it, 199, 180)).abs());
    assert!(fault > 50 && cured <= 1, "{fault} {cured}");
    let [fault, cured] = both("shared-normals").map(|it| (red(&it, 220, 180) - red(&it, 180, 180)).abs());
    assert!(fault <= 1 && cured > 100, "{fault} {cured}");

    // The ball's outline is a circle of 180 · tan(asin(1 / 3.6)) / tan(21°) = 135.6 pixels.
    let covered = |image: Image| image.cells().iter().filter(|&&it| it != image[IVec2::ZERO]).count() as f32;
    let [fault, cured] = both("silhouette").map(|it| covered(it) / (std::f32::consts::PI * 135.6 * 135.6));
    assert!(fault < 0.93 && cured > 0.995, "{fault} {cured}");

    // The road's middle is 6 away and its ends 2.4 and 9.6, so on the screen it is 0.8 of the way up.
    let [fault, cured] = both("perspective&shading=unlit").map(|it| red(&it, 200, 143));
    assert!((fault - 51).abs() <= 2 && (cured - 128).abs() <= 2, "{fault} {cured}");
}

#[test]
fn gouraud_loses_the_highlight_and_the_counts_are_the_renderers_own() {
    let brightest = |text: &str| picture(text).cells().iter().map(|pixel| pixel.0[0]).max().unwrap();
    assert!(brightest("lesson=shading") < 100 && brightest("lesson=shading&shading=phong") > 240);
    assert!(brightest("lesson=shading&tessellation=64") > 240);
    let counts = ["wireframe", "flat", "gouraud", "phong"]
        .map(|it| timeline(&format!("lesson=shading&shading={it}")).1.job.draw().1);
    assert_eq!(
        shading::evaluations(&timeline("lesson=shading").1.job),
        counts.map(|work| work.get(Counter::Lightings))
    );
}

#[test]
fn the_numbers_in_the_equation_work_out() {
    for text in
        ["", "&light=spot&attenuation=on&light-color=80c0ff&specular=blinn", "&light=several", "&shading=gouraud"]
    {
        let (terms, mut stack) =
            (explain(&format!("lesson=lighting{text}")).formulas.remove(0).0, vec![(Vec3::ZERO, Vec3::ONE)]);
        let number = |value: &Value| match value {
            Value::Matrix(rows) => Vec3::new(rows[0][0], rows[1][0], rows[2][0]),
            Value::Number(x) => Vec3::splat(*x),
            _ => Vec3::ONE,
        };
        for (.., value) in &terms[2..] {
            match value.to_string().as_str() {
                "+" => *stack.last_mut().unwrap() = (stack[stack.len() - 1].0 + stack[stack.len() - 1].1, Vec3::ONE),
                "(" => stack.push((Vec3::ZERO, Vec3::ONE)),
                ")" => {
                    let (sum, product) = stack.pop().unwrap();
                    stack[0].1 *= sum + product;
                }
                _ => stack.last_mut().unwrap().1 *= number(value),
            }
        }
        assert!((stack[0].0 + stack[0].1).abs_diff_eq(number(&terms[0].2), 1e-5), "{text}");
    }
}
