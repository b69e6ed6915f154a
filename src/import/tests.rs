use super::*;
use crate::image::Rgba;
use fastrand::Rng;
use glam::{IVec2, Vec2, Vec3};

const QUAD: &str = "v 0 0 0\nv 1.5 0 0\nv 1.5 1 0\nv 0 1 0\nvt 0 0\nvt 1 0.25\nvn 0 0 2\nf 1/1/1 2/2/1 3/2/1 4/1/1\n";

fn read(text: &str) -> Result<Model, String> {
    obj::read(text.as_bytes())
}

fn png(color: png::ColorType, depth: png::BitDepth, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == png::ColorType::Indexed {
        encoder.set_palette(&[0, 0, 0, 255, 255, 255]);
    }
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    bytes
}

#[test]
fn a_face_takes_its_positions_uvs_and_unit_normals() {
    let mesh = read(QUAD).unwrap().mesh;
    let corner = mesh.corners(0)[1];
    assert_eq!((mesh.triangles.len(), mesh.vertices.len()), (2, 4));
    assert_eq!((corner.position, corner.uv, corner.normal), (Vec3::X * 1.5, Vec2::new(1.0, 0.25), Vec3::Z));
}

#[test]
fn files_as_editors_save_them_give_the_same_mesh() {
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{QUAD}").encode_utf16().flat_map(to_bytes).collect();
    let variants: [Vec<u8>; 10] = [
        QUAD.replace('\n', "\r\n").into(),
        QUAD.replace('\n', "\r").into(),
        QUAD.replace(' ', " \t").trim_end().into(),
        QUAD.replace('.', ",").into(),
        QUAD.replace("1.5", "15E-1").replace("3/2/1", "\\\n-2/-1/-1").into(),
        QUAD.replace('\n', " # note\n\ng part\ns off\n").into(),
        format!("\u{feff}{QUAD}").into(),
        [b"# caf\xe9\n", QUAD.as_bytes()].concat(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for (i, bytes) in variants.iter().enumerate() {
        assert_eq!(obj::read(bytes).unwrap().mesh, read(QUAD).unwrap().mesh, "variant {i}");
    }
}

#[test]
fn vertex_colours_are_read_as_fractions_or_as_bytes() {
    for full in ["1", "255"] {
        let mesh = read(&format!("v 0 0 0 {full} 0 0\nv 1 0 0 0 {full} 0\nv 0 1 0\nf 1 2 3")).unwrap().mesh;
        assert_eq!(mesh.corners(0).map(|vertex| vertex.color), [Vec3::X, Vec3::Y, Vec3::ONE]);
    }
}

#[test]
fn a_bad_model_names_its_line_and_cause() {
    for (text, cause) in [
        ("", "it is empty"),
        ("Dear reader", "it has no vertices or faces"),
        ("v 0 0 0\nv nan 0 0", "line 2: “nan” is not a finite number"),
        ("v 1e39 0 0", "line 1: “1e39” is not a finite number"),
        ("v 0 0", "line 1: a vertex needs three coordinates"),
        ("v 0 0 0\n\nf 1 2 3", "line 3: a face uses vertex 2, but there are only 1"),
        ("v 0 0 0\nf 0 1 1", "line 2: “0” names no vertex"),
        ("v 0 0 0\nf -2 1 1", "line 2: “-2” counts back past the start"),
        ("v 0 0 0\nv 1 0 0", "it has 2 vertices but no faces"),
        ("ply\nformat ascii 1.0", "it is a PLY model"),
    ] {
        let error = read(text).unwrap_err();
        assert!(error.starts_with(cause), "{error}");
    }
}

#[test]
fn every_kind_of_png_gives_the_same_texels() {
    use png::{BitDepth::*, ColorType::*};
    for bytes in [
        png(Rgb, Eight, &[0, 0, 0, 255, 255, 255]),
        png(Rgba, Eight, &[0, 0, 0, 255, 255, 255, 255, 255]),
        png(Grayscale, Sixteen, &[0, 0, 255, 255]),
        png(GrayscaleAlpha, Eight, &[0, 255, 255, 255]),
        png(Grayscale, One, &[0b0100_0000]),
        png(Indexed, Four, &[0x01]),
    ] {
        let image = picture::read(&bytes).unwrap();
        assert_eq!(
            (image.size(), image.cells()[0].0, image.cells()[1].0),
            (IVec2::new(2, 1), [0, 0, 0, 255], [255; 4])
        );
    }
}

#[test]
fn a_jpeg_has_its_colours_where_they_were_painted() {
    let image = picture::read(include_bytes!("../../tests/files/quadrants.jpg")).unwrap();
    for ((x, y), hex) in [((8, 8), 0xff0000), ((24, 8), 0x00ff00), ((8, 24), 0x0000ff), ((24, 24), 0xffffff)] {
        assert!(image[IVec2::new(x, y)].distance(Rgba::hex(hex)) <= 3);
    }
}

#[test]
fn a_damaged_file_is_refused_or_read() {
    let mut rng = Rng::with_seed(9);
    let small_png = png(png::ColorType::Rgb, png::BitDepth::Eight, &[1, 2, 3, 4, 5, 6]);
    let jpeg = include_bytes!("../../tests/files/quadrants.jpg");
    for (role, good) in [(Role::Model, QUAD.as_bytes()), (Role::Texture, &small_png), (Role::Texture, jpeg)] {
        let mut refusals = 0;
        for _ in 0..400 {
            let mut bytes = good[..if rng.bool() { good.len() } else { rng.usize(1..good.len()) }].to_vec();
            let at = rng.usize(..bytes.len());
            bytes[at] = rng.u8(..);
            refusals += usize::from(Asset::read(role, &bytes).is_err());
        }
        assert!(refusals > 100 && Asset::read(role, good).is_ok());
    }
}
