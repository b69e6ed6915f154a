use super::*;
use fastrand::Rng;
use glam::{DVec2, Vec2};

const ELLS: [&str; 8] =
    ["ell.off", "ell.ply", "ell-big-endian.ply", "ell-strips.ply", "ell.stl", "ell-binary.stl", "ell.gltf", "ell.glb"];

fn ply(properties: &str, faces: &str, body: &str) -> String {
    let xyz = "property float x\nproperty float y\nproperty float z";
    format!("ply\nformat ascii 1.0\nelement vertex 3\n{xyz}\n{properties}\n{faces}\nend_header\n{body}\n")
}

const FACE: &str = "element face 1\nproperty list uchar int vertex_indices";

#[test]
fn every_format_gives_the_same_ell_whatever_its_name() {
    for (file, name) in ELLS.iter().flat_map(|file| [*file, "file", "wrong.obj", "wrong.png"].map(|name| (file, name)))
    {
        let model = open(&[(name, &fixture(file))]).unwrap();
        assert_eq!((model.mesh.triangles.len(), areas(&model)), (4, [3.0, 0.0]), "{file}");
        assert!(model.mesh.vertices.iter().all(|vertex| vertex.normal == Vec3::Z), "{file}");
    }
}

#[test]
fn text_as_editors_and_exporters_save_it_gives_the_same_mesh() {
    for file in ["ell.obj", "ell.off", "ell.ply", "ell.stl", "ell.gltf"] {
        let (text, mut variants) = (fixture_text(file), savings(&fixture_text(file)));
        variants.push(text.replace(' ', " \t").into());
        if file != "ell.gltf" {
            variants.extend(["2,0", "20E-1", "+0.2D+01"].map(|two| text.replace("2.0", two).into()));
            variants.push(text.replace("2.0 ", "2 \\\n").replace("1.25 ", "1,25 \\\r\n").into());
            variants.push(text.replace("endloop", "END LOOP").replace("endsolid", "end solid").into());
            variants.push(text.replace("An L", "\u{e9}").chars().map(|c| c as u8).collect());
        }
        for (i, bytes) in variants.iter().enumerate() {
            assert_eq!(
                read(bytes).map(|it| it.mesh.clone()),
                Ok(read(&text).unwrap().mesh.clone()),
                "{file}, variant {i}"
            );
        }
    }
}

#[test]
fn a_file_that_is_cut_off_anywhere_is_refused_or_has_lost_nothing() {
    for file in ELLS {
        let (bytes, mut named) = (fixture(file), 0);
        for length in 1..bytes.len() {
            match open(&[(file, &bytes[..length])]) {
                Err(error) => named += usize::from(error.contains("cut off")),
                // The first of two solids is a whole file.
                Ok(model) => assert!([4, if file == "ell.stl" { 2 } else { 4 }].contains(&model.mesh.triangles.len())),
            }
        }
        assert!(named > bytes.len() * 3 / 4, "{file}: {named} of {}", bytes.len());
    }
}

#[test]
fn what_cannot_be_drawn_is_refused_with_its_cause() {
    let (corners, far) = ("0 0 0\n1 0 0\n0 1 0", b"solid x\nfacet\nouter loop\nvertex 0 0 far\n");
    for (name, bytes, cause) in [
        ("a.obj", &b""[..], "it is empty"),
        ("a.txt", b"Dear reader", "it is not an OBJ, PLY, STL, OFF, glTF or GLB file"),
        ("a.obj", b"Kaydara FBX Binary  \0", "it is an FBX file, which is not read. Export it as GLB or OBJ"),
        ("a", b"; FBX 7.4.0 project file\n", "an FBX file"),
        ("a", b"BLENDER-v402", "a .blend file"),
        ("a.blend", b"\x28\xb5\x2f\xfd", "a .blend file"),
        ("a.glb", b"\n<!DOCTYPE html><html>", "it is a web page"),
        ("a.ply", b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        ("a.obj", &fixture("quadrants.png"), "it is an image, not a model"),
        ("a.obj", &fixture("ell.mtl"), "an MTL file"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\n", "it is a point cloud: it has 2 vertices but no faces"),
        ("a.obj", b"v 0 0 0\nv 1 0 0\nl 1 2\n", "only lines and points"),
        ("a.obj", b"v 0 0 0\nv 1,234.5 0 0\n", "line 2: “1,234.5” is not a number"),
        ("a.obj", b"v 0 0 0\nv 0 0", "line 2: a vertex needs three coordinates. The file ends there"),
        ("a.obj", b"v 0 0 0\nf 1 1 1\nf 1 1", "cut off in the face on line 3"),
        ("a.obj", b"v 0 0 0\n\nf 1 2 3", "line 3: a face uses vertex 2, but there are only 1"),
        ("a.obj", b"v 0 0 0\nf 0 1 1", "line 2: “0” names no vertex"),
        ("a.obj", b"v 0 0 0\nf -2 1 1", "line 2: “-2” counts back past the start"),
        (
            "a.off",
            b"OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 1 2 3\n",
            "line 6: a face uses vertex 3, but there are only 3, counted from 0",
        ),
        ("a.off", b"OFF BINARY\n\0\0\0\x03", "binary OFF"),
        ("a.stl", far, "line 4: “far” is not a number"),
        ("a.ply", ply("", "", corners).as_bytes(), "it is a point cloud: it has 3 vertices"),
        ("a.ply", ply("", FACE, &format!("{corners}\n3 0 1 7")).as_bytes(), "line 14: a face uses vertex 7"),
        (
            "a.ply",
            ply("", FACE, &format!("{corners}\n3 0 1 -1")).as_bytes(),
            "line 14: -1 is not the number of a vertex",
        ),
        ("a.ply", ply("property half w", "", "").as_bytes(), "line 7: “half” is not a type"),
    ] {
        assert_refused(open(&[(name, bytes)]), cause);
    }
}

#[test]
fn a_header_past_the_limit_is_refused_by_itself() {
    let stl = [&[0; 80][..], &2_000_001u32.to_le_bytes()].concat();
    let faces = ply("", &FACE.replace('1', "2000001"), "");
    for (name, bytes) in [("a.stl", &stl[..]), ("a.ply", faces.as_bytes()), ("a.off", b"OFF\n3 99999999999 0\n")] {
        assert_refused(open(&[(name, bytes)]), "more than 2 million triangles");
    }
    assert_refused(read("OFF\n18446744073709551615 1 0\n0 0 0\n"), "cut off after 1 of its");
    let idle = ply("element nothing 18446744073709551615", FACE, "0 0 0 1 0 0 0 1 0 3 0 1 2");
    assert_eq!(areas(&read(idle).unwrap()), [0.5, 0.0]);
}

#[test]
fn colours_mean_the_same_in_every_format() {
    let channels = |kind: &str, prefix: &str| {
        ["red", "green", "blue"].map(|it| format!("property {kind} {prefix}{it}")).join("\n")
    };
    let body = |vertex: &str, face: &str| format!("0 0 0 {vertex}\n1 0 0 {vertex}\n0 1 0 {vertex}\n3 0 1 2 {face}");
    let off = |keyword: &str, vertex: &str, face: &str| format!("{keyword}\n3 1 0\n{}", body(vertex, face));
    for text in [
        ply(&channels("uchar", ""), FACE, &body("255 51 0", "")),
        ply(&channels("ushort", "diffuse_"), FACE, &body("65535 13107 0", "")),
        ply(&channels("float", ""), FACE, &body("1 0.2 0", "")),
        ply(&channels("float", ""), FACE, &body("255 51 0 and more", "")),
        ply("", &format!("{FACE}\n{}", channels("uchar", "")), &body("", "255 51 0")),
        off("COFF", "255 51 0 255", ""),
        off("CNOFF", "0 0 1 1 0.2 0", "0 0 1"),
        off("STCOFF", "1 0.2 0 1 0.5 0.5", ""),
        off("C4OFF", "1 1 0.2 0 1", ""),
        off("OFF", "", "255 51 0 255"),
        off("nOFF\n3", "", "1 .2 0"),
        off("OFF", "", "1 .2 0").replace("OFF\n", "OFF"),
        "v 0 0 0 255 51 0\nv 1 0 0 255 51 0\nv 0 1 0 255 51 0\nf 1 2 3".into(),
    ] {
        let model = read(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert!(model.mesh.corners(0).iter().all(|it| it.color.abs_diff_eq(Vec3::new(1.0, 0.2, 0.0), 1e-6)), "{text}");
        assert_eq!(areas(&model), [0.5, 0.0], "{text}");
    }
    for (header, bits) in [(&b"VisCAM"[..], 0xfc00u16), (b"COLOR=", 0x001f)] {
        let mut stl = fixture("ell-binary.stl");
        stl[..6].copy_from_slice(header);
        stl[132..134].copy_from_slice(&bits.to_le_bytes());
        stl.extend(b"\r\n");
        let model = open(&[("a.stl", &stl)]).unwrap();
        assert_eq!([0, 1].map(|i| model.mesh.corners(i)[0].color), [Vec3::X, Vec3::ONE]);
    }
}

#[test]
fn a_ply_from_meshlab_has_its_texture_and_a_coordinate_at_each_corner() {
    let faces = format!("comment TextureFile my picture.png\n{FACE}\nproperty list uchar float texcoord");
    let text = ply("", &faces, "0 0 0\n1 0 0\n0 1 0\n3 0 1 2 6 0 0.5 1 0 0.25 1");
    let model = open(&[("a.ply", text.as_bytes()), ("my picture.png", &fixture("quadrants.png"))]).unwrap();
    assert_eq!(model.mesh.corners(0).map(|it| it.uv), [Vec2::new(0.0, 0.5), Vec2::X, Vec2::new(0.25, 1.0)]);
    assert_eq!(model.materials.paints[model.mesh.material(0)].texture, Some(0));
}

#[test]
fn lines_and_points_among_faces_are_skipped_with_a_notice() {
    let model = read("v 0 0 0\nv 1 0 0\nv 0 1 0\nl 1 2\nf 1 2\np 1\nvn 0 0 0\nf 1//1 2//1 3//1\n").unwrap();
    assert_eq!(
        (&model.notices[..], model.mesh.vertices[0].normal),
        (&["lines and points are not drawn (3)".into()][..], Vec3::Z)
    );
}

#[test]
fn a_model_far_away_or_of_any_size_keeps_its_shape() {
    let fitted = |origin: f64, unit: f64| {
        let corner = |(x, y): (f64, f64)| format!("v {:e} {:e} {origin}\n", origin + x * unit, origin + y * unit);
        let corners = [(0.0, 0.0), (0.7, 0.1), (0.2, 0.9)].map(corner).concat();
        let mut mesh = read(format!("{corners}v 1e30 0 0\nf 1 2 3")).unwrap().shape(true);
        mesh.fit_to_unit_sphere();
        mesh.corners(0)
    };
    for (origin, unit) in [(6.4e6, 0.01), (-1e9, 1.0), (0.0, 1e-50), (0.0, 1e37), (1e20, 1e12)] {
        for (near, far) in fitted(0.0, 1.0).iter().zip(fitted(origin, unit)) {
            assert!(near.position.abs_diff_eq(far.position, 1e-5) && far.normal == Vec3::Z, "{origin} {unit}: {far:?}");
        }
    }
    let kept = read("v 1000 0 0\nv 1001 0 0\nv 1000 1 0\nf 1 2 3").unwrap().shape(false);
    assert_eq!(kept.positions(0)[1], Vec3::X * 1001.0);
}

/// A star with a hole or a chain of holes, each reached by a bridge that is walked both ways.
#[test]
fn a_concave_face_with_bridged_holes_is_covered_exactly_once() {
    let mut rng = Rng::with_seed(4);
    for round in 0..400 {
        let mut ring = |count: usize, radius: f64, spread: f64| -> Vec<DVec2> {
            let direction = |i: usize| DVec2::from(libm::sincos(std::f64::consts::TAU * i as f64 / count as f64));
            (0..count).map(|i| DVec2::new(direction(i).y, direction(i).x) * (radius + spread * rng.f64())).collect()
        };
        let mut outline = ring(if round < 4 { 3000 } else { 8 + round % 9 }, 8.0, 6.0);
        let mut bridged = Vec::new();
        for centre in [3.0, -2.0].iter().take(1 + round % 2) {
            let hole = ring(4 + 2 * (round % 3), 1.0, 0.9);
            let around = (0..=hole.len()).rev().map(|i| hole[i % hole.len()] + DVec2::X * *centre);
            let leftmost = bridged.len() / 2;
            let back = bridged.get(leftmost).copied();
            bridged.splice(back.map_or(0..0, |_| leftmost + 1..leftmost + 1), around.chain(back));
        }
        outline.splice(1..1, bridged.into_iter().chain([outline[0]]));
        let turn = rng.usize(..outline.len());
        outline.rotate_left(turn);

        let area: f64 = (0..outline.len()).map(|i| outline[i].perp_dot(outline[(i + 1) % outline.len()]) / 2.0).sum();
        let corners = String::from_iter(outline.iter().map(|p| format!("v {} {} 0\n", p.x, p.y)));
        let face = String::from_iter((1..=outline.len()).map(|i| format!(" {i}")));
        let [front, back] = areas(&read(format!("{corners}f{face}")).unwrap());
        assert!((front - area).abs() < 1e-3 && back < 1e-3, "round {round}: {front} and {back} for {area}");
    }
}

#[test]
fn a_closed_scan_that_is_inside_out_is_turned_round_and_a_room_or_a_bowl_is_not() {
    // Of a sphere with n meridians, the first rows of n.
    let sphere = |n: usize, rows: usize, is_inverted: bool| {
        let point = |i: usize, j: usize| {
            let (down, round) = (3.1 * i as f64 / n as f64 + 0.02, std::f64::consts::TAU * (j % n) as f64 / n as f64);
            let [x, y, z] = [libm::sin(down) * libm::sin(round), libm::cos(down), libm::sin(down) * libm::cos(round)];
            format!("v {x} {y} {z}\n")
        };
        let face = if is_inverted { "f -1 -2 -3 -4\n" } else { "f -4 -3 -2 -1\n" };
        let quad = |(i, j)| [point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1), face.into()].concat();
        read(String::from_iter((0..rows * n).map(|k| quad((k / n, k % n))))).unwrap()
    };
    for (n, rows, is_inverted, faces_out) in
        [(20, 20, false, true), (20, 20, true, true), (20, 10, true, false), (6, 6, true, false)]
    {
        let model = sphere(n, rows, is_inverted);
        assert!(triangles(&model).iter().all(|&[a, b, c]| ((b - a).cross(c - a).dot(a) > 0.0) == faces_out));
        assert!(model.mesh.vertices.iter().all(|vertex| (vertex.normal.dot(vertex.position) > 0.0) == faces_out));
        assert_eq!(model.notices.len(), usize::from(is_inverted && faces_out));
    }
}

#[test]
fn meshlab_and_hand_edited_files_keep_their_colours_or_say_what_is_wrong() {
    let faces = "element face 1\nproperty list uchar int vertex_indices";
    let rgb = "property uchar red\nproperty uchar green\nproperty uchar blue";
    let mut stl = fixture("ell-binary.stl");
    stl[..6].copy_from_slice(b"COLOR=");
    (0..4).for_each(|i| stl[132 + 50 * i..][..2].copy_from_slice(&0x801f_u16.to_le_bytes()));
    let corners = |rest: &str| format!("0 0 0 {rest}\n1 0 0 {rest}\n0 1 0 {rest}\n");
    for red in [
        stl,
        ply(rgb, &format!("{faces}\n{rgb}"), &(corners("255 255 255") + "3 0 1 2 255 0 0")).into(),
        format!("COFF\n3 1 0\n{}3 0 1 2 255 0 0", corners("255 255 255 255")).into(),
        format!("NCOFF\n3 1 0\n{}3 0 1 2", corners("255 0 0 255 0 0 1.57")).into(),
        format!("NCOFF\n3 1 0\n{}3 0 1 2", corners("0 0 1 255 0 0 255")).into(),
        "v 0 0 0 2.5 0 0\nv 1 0 0 1 0 0\nv 0 1 0 1 0 0\nf 1 2 3\n".into(),
    ] {
        let vertices = &read(&red).unwrap().mesh.vertices;
        assert!(vertices.iter().all(|it| (it.color, it.normal) == (Vec3::X, Vec3::Z)), "{vertices:?}");
    }
    for surplus in
        [ply("", faces, &(corners("") + "3 0 1 2\n3 2 1 0")), format!("OFF 3 1\n{}3 0 1 2\n3 2 1 0", corners(""))]
    {
        assert!(read(surplus).unwrap().notices[0].contains("more than its header counts"));
    }
    assert_refused(read(ply("", faces, "0 0 0\n1 0\n0 1 0\n3 0 1 2")), "line 12: it has fewer numbers");
    assert_eq!(read(b"v 0 0 0\nv 1 0 0\nv 0 1 0\ng \x95\x5c\nf 1 2 3\n").unwrap().mesh.triangles.len(), 1);
    assert_eq!(areas(&read(fixture_text("ell.stl").replacen('\n', "\0\0\n", 1)).unwrap()), [3.0, 0.0]);
}

#[test]
fn a_gltf_is_read_whatever_it_has_that_is_not_drawn() {
    let mut json: serde_json::Value = serde_json::from_slice(&fixture("ell.gltf")).unwrap();
    json["scenes"].as_array_mut().unwrap().push(serde_json::json!({ "name": "Empty" }));
    json["animations"] = serde_json::json!([{ "channels": [{ "sampler": 0, "target": { "path": "pointer" } }] }]);
    json["accessors"][0]["count"] = json["accessors"][0]["count"].as_f64().into();
    assert_eq!(areas(&read(json.to_string()).unwrap()), [3.0, 0.0]);
}
