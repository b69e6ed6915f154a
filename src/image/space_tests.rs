use super::*;
use crate::choice::Switch;
use glam::vec3;

fn halfway(space: Space, from: u32, to: u32) -> Color {
    let [a, b] = space.coordinates([from, to].map(|hex| Rgba::hex(hex).color()));
    space.color(a.midpoint(b))
}

#[test]
fn halfway_is_what_each_space_should_give() {
    for (space, from, to, wanted) in [
        (Space::Rgb, 0xff0000, 0xffff00, [1.0, 0.5, 0.0]),
        (Space::Linear, 0x000000, 0xffffff, [0.7354; 3]),
        (Space::Oklab, 0x000000, 0xffffff, [0.3886; 3]), // An eighth of the light.
        (Space::Hsv, 0xff0000, 0x00ff00, [1.0, 1.0, 0.0]),
        (Space::Hsv, 0xff00ff, 0xffff00, [1.0, 0.0, 0.0]), // From 300° to 60° is through 0°.
        (Space::Hsv, 0xffff00, 0xff00ff, [1.0, 0.0, 0.0]),
        (Space::Hsv, 0xffffff, 0x0000ff, [0.5, 0.5, 1.0]), // White has no hue, so no green comes in on the way from 0°.
        (Space::Hsv, 0x000000, 0xffffff, [0.5; 3]),
    ] {
        assert!(halfway(space, from, to).abs_diff_eq(wanted.into(), 1e-4), "{space:?} {from:x} {to:x}");
    }
}

/// Ottosson's table gives L, a and b for XYZ. These XYZ are taken to sRGB by the matrix of IEC 61966-2-1.
#[test]
fn oklab_has_its_published_values() {
    let to_rgb = glam::Mat3::from_cols(
        vec3(3.2406, -0.9689, 0.0557),
        vec3(-1.5372, 1.8758, -0.204),
        vec3(-0.4986, 0.0415, 1.057),
    );
    for (xyz, lab) in [
        ([0.950, 1.0, 1.089], [1.0, 0.0, 0.0]),
        ([1.0, 0.0, 0.0], [0.450, 1.236, -0.019]),
        ([0.0, 1.0, 0.0], [0.922, -0.671, 0.263]),
        ([0.0, 0.0, 1.0], [0.153, -1.415, -0.449]),
    ] {
        let [found] = Space::Oklab.coordinates([Gamma::Srgb.encode(to_rgb * Color::from(xyz))]);
        assert!(found.truncate().abs_diff_eq(lab.into(), 1.5e-3), "{xyz:?}: {found}");
    }
}

#[test]
fn a_corner_keeps_its_own_colour_in_every_space() {
    let mut rng = fastrand::Rng::with_seed(9);
    for &space in Space::ALL.iter().cycle().take(2000) {
        let colors = [(); 3]
            .map(|()| if rng.u8(..5) == 0 { Rgba::hex(0x010101 * rng.u32(..256)) } else { Rgba::hex(rng.u32(..)) });
        assert_eq!(
            space.coordinates(colors.map(Rgba::color)).map(|it| Rgba::from_color(space.color(it))),
            colors,
            "{space:?}"
        );
    }
}
