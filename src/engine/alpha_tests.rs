//! Clear and two-sided materials of files. From the top, the stripes of `stripes.gltf` are OPAQUE, MASK and BLEND with
//! one texture, which is red with α = 0.2 and then blue with α = 0.8. The last is white, with a vertex α from 0 to 1.

use super::{Engine, Frame};
use crate::import::{Name, Role, memory};
use crate::lesson;
use crate::state::Change;
use glam::IVec2;

const STRIPES: &str = include_str!("../../tests/files/stripes.gltf");

/// The model fills the frame exactly, on green.
fn frame(gltf: &str, keys: &str) -> Frame {
    let mut engine = Engine::default();
    let clear = b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n\0\0\0\0";
    for (role, name, bytes) in [(Role::Model, "a.gltf", gltf.as_bytes()), (Role::Texture, "clear.pam", clear)] {
        engine.keep(Name::Source(role, name.into()), memory::open(role, &[(name, bytes)]).unwrap());
    }
    let view = "model=a.gltf&fit=off&eye=0,0,2&fov=90&size=10x10&background=00ff00";
    let outcome = lesson::change(&lesson::start(), &Change::parse(&format!("{view}&{keys}")));
    assert_eq!(outcome.errors, [""; 0]);
    engine.frame(&outcome.state)
}

fn rgb(frame: &Frame, x: i32, stripe: usize) -> [u8; 3] {
    frame.image()[IVec2::new(x, [1, 3, 6, 8][stripe])].rgb()
}

#[test]
fn each_alpha_mode_blends_as_gltf_says() {
    let wanted = [
        [[200, 0, 0], [0, 0, 200]],
        [[0, 255, 0], [0, 0, 200]],
        [[40, 204, 0], [0, 51, 160]],
        [[64, 255, 64], [191, 255, 191]],
    ];
    for blend in ["unsorted", "sorted", "peel"] {
        let frame = frame(STRIPES, &format!("shading=unlit&filter=nearest&blend={blend}"));
        assert_eq!([0, 1, 2, 3].map(|stripe| [2, 7].map(|x| rgb(&frame, x, stripe))), wanted, "{blend}");
    }
}

#[test]
fn a_mask_is_cut_after_filtering_at_its_cutoff_times_its_factor() {
    let shown = |mask: &str| {
        let gltf = STRIPES.replace(r#""MASK", "doubleSided": true, "pbrMetallicRoughness": {"#, mask);
        let frame = frame(&gltf, "shading=unlit&filter=bilinear&wrap=clamp&blend=sorted");
        String::from_iter(
            (0..10).map(|x| [(0, '#'), (255, '.')].iter().find(|it| it.0 == rgb(&frame, x, 1)[1]).unwrap().1),
        )
    };
    // α is 0.2 up to the pixel 2, and then gains 0.12 with each.
    assert_eq!(shown(r#""MASK", "pbrMetallicRoughness": {"#), ".....#####");
    assert_eq!(shown(r#""MASK", "alphaCutoff": 0.3, "pbrMetallicRoughness": {"#), "...#######");
    assert_eq!(shown(r#""MASK", "alphaCutoff": 0, "pbrMetallicRoughness": {"#), "##########");
    assert_eq!(shown(r#""MASK", "pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.7], "#), ".......###");
}

#[test]
fn the_back_of_a_two_sided_material_is_lit_as_its_front_is() {
    for renderer in ["textbook", "fast"] {
        for shading in ["flat", "gouraud", "phong"] {
            let side = |gltf: &str, z: i32, x: i32| {
                rgb(&frame(gltf, &format!("renderer={renderer}&shading={shading}&eye=0,0,{z}&light-pos=0,1,{z}")), x, 3)
            };
            let (front, back) = (side(STRIPES, 2, 2), side(STRIPES, -2, 7));
            let one_sided = side(&STRIPES.replace("true", "false"), -2, 7);
            assert!(front == back && front[0] > 200 && one_sided[0] < 80, "{renderer} {shading}: {back:?}");
        }
    }
}

#[test]
fn a_notice_says_why_clear_parts_or_a_picture_are_not_seen() {
    for (keys, notice) in [
        ("", Some("a.gltf has clear materials. They are solid until you set blend=sorted.")),
        ("model=cube&texture=clear.pam", Some("clear.pam has clear parts")),
        ("model=cube&texture=clear.pam&lesson=filtering", Some("The playground can blend them")),
        ("model=cube&texture=clear.pam&material=wood", Some("hides clear.pam")),
        ("model=cube&texture=clear.pam&map=decal", None),
        ("blend=sorted", None),
    ] {
        let notices = frame(STRIPES, keys).notices();
        assert!(notices.len() == notice.iter().len() && notices.concat().contains(notice.unwrap_or("")), "{notices:?}");
    }
}
