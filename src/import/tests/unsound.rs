//! Files with a NaN in them, or with more in them than they say.

use super::*;

const SQUARE: [[&str; 3]; 5] = [["0", "0", "0"], ["1", "0", "0"], ["1", "1", "0"], ["0", "1", "0"], ["2", "?", "0"]];
const SPELLINGS: [&str; 9] = ["nan", "-nan(ind)", "NaN", "inf", "-Infinity", "1.#QNAN0", "-1.#IND00", "1e99", "-∞"];

/// In each format of text.
fn square(faces: &[[usize; 3]], colors: [&str; 5]) -> Vec<String> {
    let vertices =
        |start: &str| String::from_iter((0..5).map(|i| format!("{start}{} {}\n", SQUARE[i].join(" "), colors[i])));
    let listed = |start: &str, from: usize| {
        String::from_iter(faces.iter().map(|[a, b, c]| format!("{start} {} {} {}\n", a + from, b + from, c + from)))
    };
    let properties = ["x", "y", "z", "red", "green", "blue"].map(|it| format!("property float {it}\n")).concat();
    let (count, body) = (faces.len(), vertices("") + &listed("3", 0));
    let ply = format!("element vertex 5\n{properties}element face {count}\nproperty list uchar int vertex_indices");
    vec![
        vertices("v ") + &listed("f", 1),
        format!("COFF\n5 {count} 0\n{body}"),
        format!("ply\nformat ascii 1.0\n{ply}\nend_header\n{body}"),
    ]
}

#[test]
fn a_vertex_that_is_not_finite_costs_only_its_own_faces() {
    let faces = [[0, 1, 2], [1, 4, 2], [0, 2, 3]];
    let facet = |face: &[usize; 3]| face.map(|i| format!("vertex {}\n", SQUARE[i].join(" "))).concat();
    let facets = faces.each_ref().map(|it| format!("facet normal ? ? ?\nouter loop\n{}endloop\nendfacet\n", facet(it)));
    let used = square(&faces, ["1 0 0"; 5]).into_iter().chain([format!("solid\n{}endsolid\n", facets.concat())]);
    let unused = square(&[faces[0], faces[2]], ["1 0 0"; 5]).into_iter().map(|it| (it, "No face uses them"));
    for (text, notice) in used.map(|it| (it, "Such faces are left out (1)")).chain(unused) {
        for spelling in SPELLINGS {
            let model = read(text.replace('?', spelling)).unwrap_or_else(|error| panic!("{text}{error}"));
            assert_eq!((areas(&model), model.mesh.bounds().1), ([1.0, 0.0], Vec3::new(1.0, 1.0, 0.0)));
            assert!(model.notices.len() == 1 && model.notices[0].ends_with(notice), "{:?}", model.notices);
        }
    }
    let mut stl = fixture("ell-binary.stl");
    stl[96..100].copy_from_slice(&f32::INFINITY.to_le_bytes());
    let model = read(stl).unwrap();
    assert!(model.mesh.triangles.len() == 3 && model.notices[0].starts_with("face 1 has a corner that is not"));
    assert_refused(read("v 0 0 0\nv 1 0 0\nv nan 0 0\nf 1 2 3\n"), "line 4: a face has a corner that is not a finite");
}

#[test]
fn any_other_value_that_is_not_finite_costs_only_itself() {
    for text in square(&[[0, 1, 2], [0, 2, 3]], ["255 0 0", "nan 0 0", "255 0 0", "255 0 0", "0 inf 0"]) {
        let model = read(text.replace('?', "0")).unwrap();
        assert_eq!(model.mesh.corners(0).map(|it| it.color), [Vec3::X, Vec3::ONE, Vec3::X]);
        assert_eq!(model.notices, ["colours that are not finite numbers are white (2)"]);
    }
    let materials = "newmtl a\nKd 1 0 0\nNs nan\nusemtl a";
    let model =
        read(format!("v 0 0 0\nv 1 0 0\nv 0 1 0\nvt inf 0\nvn -1.#IND00 nan 0\n{materials}\nf 1/1/1 2/1/1 3/1/1"))
            .unwrap();
    let (vertex, paint) = (model.mesh.vertices[0], model.materials.paints[1]);
    assert_eq!((vertex.uv.x, vertex.normal, paint.color, paint.shininess), (0.0, Vec3::Z, Vec3::X, None));
    assert_eq!(model.notices.iter().filter(|it| it.contains("not finite")).count(), 3);
}

#[test]
fn colours_may_go_up_to_1_or_255_or_65535_with_fractions() {
    for (colors, wanted) in [
        (["127.5 0 255", "255 51 0", "1.5 0 0", "0 0 0", "20.25 0 0"], [0.5, 0.0, 1.0]),
        (["32767.5 0 65535", "65535 0 0", "9000 0 0", "0 0 0", "300 0 0"], [0.5, 0.0, 1.0]),
        (["0.5 0 1", "1 0.2 0", "0.1 0 0", "0 0 0", "40.5 0 0"], [0.5, 0.0, 1.0]),
    ] {
        for text in square(&[[0, 1, 2]], colors) {
            assert_eq!(read(text.replace('?', "0")).unwrap().mesh.corners(0)[0].color, wanted.into(), "{text}");
        }
    }
}

#[test]
fn an_off_file_with_no_letters_may_have_colours_or_normals() {
    for (extra, color) in
        [("255 0 0 255", Vec3::X), ("0 0.5 0", Vec3::Y / 2.0), ("0 0.6 0.8", Vec3::ONE), ("0 0 -1", Vec3::ONE)]
    {
        let model = read(square(&[[0, 1, 2]], [extra; 5])[1].replace("COFF", "OFF").replace('?', "0")).unwrap();
        assert_eq!((model.mesh.vertices[0].color, model.notices.len()), (color, 1), "{extra}");
    }
}

#[test]
fn an_stl_keeps_the_records_past_its_count_but_not_its_padding() {
    for trailer in [&b""[..], b"\r\n", &[0; 128], &[0x1a; 100], &[0xff; 50], &b"Saved by a program. ".repeat(9)] {
        for stated in [1, 3, 4] {
            let mut stl = [&fixture("ell-binary.stl"), trailer].concat();
            stl[80] = stated;
            let model = open(&[("a.stl", &stl)]).unwrap();
            assert_eq!((areas(&model), model.notices.len()), ([3.0, 0.0], usize::from(stated < 4)), "{trailer:?}");
        }
    }
    let ply = [&fixture("ell-big-endian.ply")[..], &[3, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3]].concat();
    assert!(read(ply).unwrap().notices[0].contains("more than its header counts"));
}
