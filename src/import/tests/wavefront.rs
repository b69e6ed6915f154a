use super::*;
use crate::import::Paint;
use glam::Vec2;

const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.5 1\nvn 0 0 2\n";

fn painted(usemtl: &str, mtl: &[u8], picture: &str) -> (Rc<Model>, Paint) {
    let obj = format!("mtllib first.mtl my lib.mtl\n{TRIANGLE}usemtl {usemtl}\nf 1/1/1 2/1/1 3/1/1\n");
    let files = [
        ("m/a.obj", obj.as_bytes()),
        ("m/first.mtl", b""),
        ("m/My Lib.MTL", mtl),
        (picture, &fixture("quadrants.png")),
    ];
    let model = open(&files).unwrap();
    let paint = model.materials.paints.get(model.mesh.material(0)).copied().unwrap_or(Paint::PLAIN);
    (model, paint)
}

#[test]
fn each_face_has_its_material_however_the_mtl_was_saved() {
    for mtl in savings(&fixture_text("ell.mtl")).into_iter().chain([fixture_text("ell.mtl").replace("0.", "0,").into()])
    {
        let model =
            open(&[("ell.obj", &fixture("ell.obj")), ("ell.mtl", &mtl), ("quadrants.png", &fixture("quadrants.png"))])
                .unwrap();
        let paint = |triangle| model.materials.paints[model.mesh.material(triangle)];
        assert_eq!((paint(3).texture, paint(3).ks, model.notices.len()), (Some(0), Some(0.0), 0));
        let orange = Paint { color: Vec3::new(1.0, 0.5, 0.0), ks: Some(0.25), shininess: Some(90.5), ..Paint::PLAIN };
        assert_eq!(paint(4), orange);
    }
}

#[test]
fn a_material_is_found_by_its_whole_name() {
    for (used, defined) in [
        ("Material #26", "Material #26"),
        ("a name, with spaces  ", "\ta name, with spaces\t"),
        ("red # the door", "red"),
        ("red", "Red #door"),
        ("木", "木"),
    ] {
        let mtl = format!("newmtl Material #25\nKd 0 1 0\nnewmtl 石\nnewmtl {defined}\nKd 1 0 0\n");
        assert_eq!(painted(used, mtl.as_bytes(), "x").1.color, Vec3::X, "{used}");
    }
    assert_eq!(painted("café", b"newmtl caf\xe9\nKd 1 0 0", "x").1.color, Vec3::X);
    assert_eq!(painted("", b"newmtl a\nKd 1 0 0", "x").1, Paint::PLAIN);
    assert_eq!(painted("b", b"newmtl a", "x").0.notices, ["no MTL file defines the material “b”, so it is white"]);
}

#[test]
fn a_texture_is_found_wherever_its_author_kept_it() {
    for (written, path) in [
        (&b".\\wood.png"[..], "m/wood.png"),
        (b"C:\\Users\\me\\My Maps\\Wood.PNG", "m/maps/wood.png"),
        (b"/home/me/wood.png # a comment", "wood.png"),
        (b"../maps//wood.png", "maps/wood.png"),
        (b"-o 0 0 -s 1 -clamp on -mm 0 1 \"2 planks #3.png\"", "m/2 planks #3.png"),
        (b"wood.png -bm 1", "m/wood.png"),
        (b"old -s oak.png -clamp on -s 1 1 # a comment", "m/old -s oak.png"),
        (b"caf\xe9.png", "m/cafe\u{301}.png"),
        ("ガラス.png".as_bytes(), "m/カ\u{3099}ラス.png"),
        (b"\xe4\xf3\xe1.png", "m/дуб.png"),
    ] {
        let (model, paint) = painted("a", &[b"newmtl a\nMAP_KD ", written].concat(), path);
        assert_eq!((paint.texture, model.notices.len()), (Some(0), 0), "{path}: {:?}", model.notices);
    }
    let (model, paint) = painted("a", "newmtl a\nKd 0 0 1\nmap_Kd maps/木.png".as_bytes(), "m/maps/石.png");
    assert!(paint.texture.is_none() && paint.color == Vec3::Z && model.notices[0].starts_with("“木.png” is missing"));
}

#[test]
fn the_habits_of_exporters_do_not_spoil_a_material() {
    let paint = |lines: &str| painted("a", format!("newmtl a\n{lines}").as_bytes(), "a.png").1;
    assert_eq!(paint("Kd 0 0 0\nmap_Kd a.png").color, Vec3::ONE);
    assert_eq!(paint("Ks 1 1 1\nNs 0").ks, Some(0.0));
    assert_eq!(paint("Ks 1 1 1\nNs 50\nillum 1").ks, Some(0.0));
    assert_eq!(["Tr 1", "Tr 0.25", "d 0.75\nTr 0.75", "d -halo 0.75"].map(|it| paint(it).kt), [0.0, 0.25, 0.25, 0.25]);
    assert_eq!(paint("Ke 20 10 0\nKd spectral a.rfl").emission, Vec3::new(1.0, 0.5, 0.0));
    for map in ["-s 4 2 1 -o 0.5 0 0 a.png", "-s 4 2 a.png -o 0.5 0"] {
        let (model, _) = painted("a", format!("newmtl a\nmap_Kd {map}").as_bytes(), "a.png");
        assert_eq!((model.mesh.vertices[0].uv, model.mesh.vertices[0].normal), (Vec2::new(2.5, 2.0), Vec3::Z));
    }
}

#[test]
fn a_material_may_be_in_the_obj_itself_and_the_only_textured_one_needs_no_usemtl() {
    let model = read(format!("newmtl a\nKd 1 0 0\n{TRIANGLE}usemtl a\nf 1 2 3\nnewmtl b\nKd 0 1 0\n")).unwrap();
    assert_eq!((model.materials.paints[model.mesh.material(0)].color, model.notices.len()), (Vec3::X, 0));

    let obj = format!("mtllib a.mtl\n{TRIANGLE}f 1/1 2/1 3/1\n");
    let model =
        open(&[("a.obj", obj.as_bytes()), ("a.mtl", b"newmtl a\nmap_Kd b.pbm"), ("b.pbm", b"P1 1 1 0")]).unwrap();
    assert_eq!(model.materials.paints[model.mesh.material(0)].texture, Some(0));
}
