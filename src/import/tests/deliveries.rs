use super::*;
use crate::import::{Age, Opened, Purpose, Waiting};

/// `PATH` or `PATH=FIXTURE`, with spaces between them.
fn drop_files(fresh: &str, kept: &str, waiting: Option<Waiting>) -> Opened {
    let aged = [(fresh, Age::Fresh), (kept, Age::Kept)].into_iter();
    let files =
        Vec::from_iter(aged.flat_map(|(all, age)| all.split_whitespace().map(move |it| (it, age))).map(|(it, age)| {
            let (path, name) = it.split_once('=').unwrap_or((it, it.rsplit('/').next().unwrap()));
            (path, fixture(name), age)
        }));
    memory::deliver(
        Purpose::Dropped(waiting),
        &Vec::from_iter(files.iter().map(|(path, bytes, age)| (*path, &bytes[..], *age))),
    )
}

/// The model's own textures, and the path of the scene's.
fn textures(opened: &Opened) -> (Option<usize>, Option<&str>) {
    (
        opened.model.as_ref().map(|it| it.materials.textures.len()),
        opened.texture.as_ref().map(|(path, _)| path.as_str()),
    )
}

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut bytes);
    for (path, content) in files {
        let (mut entry, config) = archive.new_file(*path).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        std::io::Write::write_all(&mut writer, content).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

#[test]
fn a_picture_is_the_scenes_only_if_no_model_has_a_better_use_for_it() {
    for (files, wanted) in [
        ("quadrants.png ell.mtl ell.obj", (Some(1), None)),
        ("ell.zip", (Some(1), None)),
        ("ell.stl quadrants.tga", (Some(0), Some("quadrants.tga"))),
        ("a/ell.stl a/quadrants.jpg", (Some(0), None)),
        ("a/ell.obj a/quadrants.jpg", (Some(1), None)),
        ("ell.obj quadrants.jpg", (Some(0), Some("quadrants.jpg"))),
        ("quadrants.bmp", (None, Some("quadrants.bmp"))),
        ("renamed.obj=ell.obj renamed.mtl=ell.mtl quadrants.png", (Some(1), None)),
    ] {
        let opened = drop_files(files, "", None);
        assert_eq!((textures(&opened), &opened.errors[..], &opened.notices[..]), (wanted, &[][..], &[][..]), "{files}");
    }
    let spare = drop_files("ell.obj ell.mtl quadrants.png quadrants.jpg", "", None);
    assert_eq!(textures(&spare), (Some(1), None));
    assert_eq!(spare.notices, ["“quadrants.jpg” is left out: the model's colour does not come from there."]);
    let several = drop_files("a/ell.stl a/old/ell.glb a/ell.obj a/link.state", "", None);
    assert_eq!(several.subject.unwrap().path, "a/ell.obj");
    assert_eq!(several.notices, ["“ell.stl”, “ell.glb” are left out: one model is shown at a time."]);
    assert!(drop_files("a/link.state", "", None).errors[0].2.starts_with("it holds no OBJ"));
}

#[test]
fn a_missing_file_is_named_and_completes_the_model_when_it_comes() {
    let first = drop_files("a/ell.obj", "", None);
    assert!(first.model.unwrap().notices[0].starts_with("“ell.mtl” is missing"));
    let second = drop_files("ELL.mtl=ell.mtl", "a/ell.obj", first.subject);
    assert!(second.is_again && second.model.unwrap().notices[0].starts_with("“quadrants.png” is missing"));
    let kept = "ELL.mtl=ell.mtl a/ell.obj";
    let third = drop_files("quadrants.png", kept, second.subject.clone());
    assert!(third.is_complete() && textures(&third) == (Some(1), None));
    assert_eq!(textures(&drop_files("quadrants.jpg", kept, second.subject)), (None, Some("quadrants.jpg")));

    let kept = "ell.mtl quadrants.png ell.obj";
    assert!(drop_files("ell.obj", kept, third.subject.clone()).is_complete());
    assert!(!drop_files("another.obj=ell.obj", kept, third.subject).is_complete());
}

#[test]
fn of_two_files_with_one_name_the_one_in_the_named_folder_is_used() {
    let (obj, mtl) = (fixture("ell.obj"), fixture_text("ell.mtl").replace("quadrants.png", "D:\\maps\\b\\q.png"));
    let files = [
        ("m/ell.obj", &obj[..]),
        ("m/ell.mtl", mtl.as_bytes()),
        ("m/a/q.png", b"P1 1 1 0"),
        ("m/b/q.png", b"P1 2 1 00"),
    ];
    assert_eq!(open(&files).unwrap().materials.textures[0].size().x, 2);
}

#[test]
fn a_zip_is_a_folder() {
    let (obj, png) = (fixture_text("ell.obj").replace("mtl", ""), fixture("quadrants.png"));
    let inner = zip(&[("ell.obj", &fixture("ell.obj")), ("ell.mtl", &fixture("ell.mtl"))]);
    let guess = Some("it names no texture, so “skin.png” is taken as its own");
    for (bytes, notice) in [
        (fixture("ell.zip"), None),
        (zip(&[("source/ell.zip", &inner), ("textures\\quadrants.png", &png)]), None),
        (zip(&[("bare.obj", obj.as_bytes()), ("readme.txt", b"Hello"), ("skin.png", &png)]), guess),
    ] {
        let model = read(bytes).unwrap();
        assert_eq!(model.materials.paints[model.mesh.material(0)].texture, Some(0));
        assert_eq!(model.notices, notice.as_slice());
    }
    assert_refused(read(zip(&[("a/b.fbx", b"Kaydara FBX Binary"), ("c.png", &png)])), "in “b.fbx”, it is an FBX file");
    assert_refused(read(zip(&[("readme.txt", b"Hello")])), "it holds no OBJ");
    assert_refused(read(&fixture("ell.zip")[..500]), "the zip is damaged or cut off");

    let mut swollen = fixture("ell.zip");
    let record = swollen.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    swollen[record + 24..][..4].copy_from_slice(&(300u32 << 20).to_le_bytes());
    assert_refused(read(swollen), "unpacked, it takes 301 MB, and the limit is 256 MB");
}
