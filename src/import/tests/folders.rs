//! Folders as courses hand them out, with models that name no texture.

use super::deliveries::zip;
use super::*;
use crate::import::{Age, Opened, Purpose};

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";

/// Of paths with spaces between them. A model marked `+` is large, and the picture marked `*` is the only wide one.
fn files(listing: &str, start: &str) -> Vec<(String, Vec<u8>)> {
    let file = |marked: &str| {
        let content = match marked.chars().next() {
            Some('*') => "P1 2 1 00".into(),
            Some('+') => format!("{start}{TRIANGLE}{}", "# more\n".repeat(2000)),
            _ if marked.ends_with(".obj") => TRIANGLE.into(),
            _ => "P1 1 1 0".into(),
        };
        (marked.trim_start_matches(['*', '+']).to_string(), String::into_bytes(content))
    };
    listing.split_whitespace().map(file).collect()
}

/// Named as a folder, and dropped as a folder, as a zip, and as loose files if it has no folders inside.
fn in_every_way(files: &[(String, Vec<u8>)]) -> Vec<Opened> {
    let deliver = |purpose, folder: &str| {
        let paths = Vec::from_iter(files.iter().map(|(path, _)| format!("{folder}{path}")));
        let aged = paths.iter().zip(files).map(|(path, (_, bytes))| (path.as_str(), &bytes[..], Age::Fresh));
        memory::deliver(purpose, &Vec::from_iter(aged))
    };
    let zipped = zip(&Vec::from_iter(files.iter().map(|(path, bytes)| (path.as_str(), &bytes[..]))));
    let mut all = vec![
        deliver(Purpose::Named(Role::Model), "in/"),
        deliver(Purpose::Dropped(None), "in/"),
        memory::deliver(Purpose::Dropped(None), &[("in.zip", &zipped, Age::Fresh)]),
    ];
    all.extend(files.iter().all(|(path, _)| !path.contains('/')).then(|| deliver(Purpose::Dropped(None), "")));
    all
}

fn width_worn(model: &Model, triangle: usize) -> Option<i32> {
    let texture = model.materials.paints.get(model.mesh.material(triangle))?.texture?;
    Some(model.materials.textures[texture].size().x)
}

#[test]
fn the_colour_map_is_chosen_by_its_name() {
    for listing in [
        "+head.obj head_SSS.jpg head_nm.tga *head_diffuse.tga head_glow.tga head_nm_tangent.tga head_spec.tga",
        "+head.obj head_eye.obj head_eye_diffuse.tga *head_diffuse.tga",
        "head.obj +head_eye.obj *head_eye_diffuse.tga head_diffuse.tga",
        "floor.obj floor_diffuse.tga grid.tga +imp/imp.obj *imp/imp_diffuse.tga imp/imp_nm.tga",
        "+cow_triangulated_good.obj cow_control_mesh.obj hmap.jpg *cow_texture.png",
        "+cow/cow_good.obj cow/hmap.jpg *cow/cow_texture.png rock/rock.obj rock/rock.png",
        "+f22.obj f117.obj cube.obj cube.png f117.png *f22.png logo.png",
        "+F-22.obj *f22.PNG bricks.png",
        "+model.obj model.png *diffuse.jpg normal.png",
        "+model.obj *wood.png wood_normal_texture.png preview.png",
        "+source/Barrel.obj *textures/T_Metal_BaseColor.png textures/T_Metal_Roughness.png",
        "+orc.obj orc_N.png *orc_D.png orc_S.png",
        "+orc.obj orcnormal.png *orcdiffuse.png",
        "+normal_guy.obj *normal_guy.png normal_guy_bump.png",
    ] {
        for start in ["", "mtllib lost.mtl\nusemtl Material.001\n"] {
            for opened in in_every_way(&files(listing, start)) {
                let model = opened.model.unwrap();
                assert!(width_worn(&model, 0) == Some(2) && opened.texture.is_none(), "{listing}: {:?}", model.notices);
                assert!(model.names_textures && model.notices.last().unwrap().ends_with("is taken as its own"));
            }
        }
    }
}

#[test]
fn no_picture_is_worn_that_is_another_models_or_no_colour_map() {
    for (listing, is_mentioned) in [
        ("+m/body.obj m/head.obj m/head_diffuse.tga", false),
        ("+m/ball.obj m/cube.obj m/cube.png m/logo.png", true),
        ("+a/hare.obj b/cow.obj b/texture.png", false),
        ("+m/wall.obj m/wall_normal.png", true),
        ("+m/wall.obj m/red.png m/blue.png", true),
    ] {
        for opened in in_every_way(&files(listing, "")) {
            let model = opened.model.unwrap();
            assert!(width_worn(&model, 0).is_none() && opened.texture.is_none(), "{listing}");
            assert_eq!(model.notices.concat().contains("no picture with it is clearly"), is_mentioned, "{listing}");
        }
    }
}

#[test]
fn a_material_with_a_colour_takes_only_a_picture_that_is_named_for_it() {
    let one = "newmtl Left Arm\nKd 1 0 0\nusemtl Left Arm\n";
    let two = format!("{one}{TRIANGLE}newmtl Leg\nKd 0 1 0\nusemtl Leg\n");
    for (start, listing, wanted) in [
        (one, "+m/bot.obj m/bot.png", &[None][..]),
        (one, "+m/bot.obj m/bot.png *m/bot_albedo.png", &[Some(2)]),
        (&two, "+m/bot.obj m/bot_albedo.png", &[None, None]),
        (
            &two,
            "+m/bot.obj *m/bot_LeftArm_BaseColor.png m/bot_Leg_BaseColor.png m/bot_Leg_Normal.png",
            &[Some(2), Some(1)],
        ),
    ] {
        let model = in_every_way(&files(listing, start)).remove(0).model.unwrap();
        assert_eq!(Vec::from_iter((0..wanted.len()).map(|i| width_worn(&model, i))), wanted, "{listing}");
    }
}

#[test]
fn of_pictures_that_come_alone_the_colour_map_is_shown_and_the_others_are_named() {
    let opened = in_every_way(&files("a_bump.png *a_diffuse.png", "")).pop().unwrap();
    assert_eq!(opened.texture.unwrap().0, "a_diffuse.png");
    assert_eq!(opened.notices, ["“a_bump.png” is left out: one texture is shown at a time."]);
}
