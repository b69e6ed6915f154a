//! Each `ell` in `tests/files` is one L of area 3, and each `quadrants` one picture: red and green over blue and white.

mod code_pages;
mod deliveries;
mod folders;
mod gltf;
mod meshes;
mod pictures;
mod unsound;
mod wavefront;

use crate::import::{Asset, Model, Role, memory};
use glam::{DVec3, Vec3};
use std::rc::Rc;

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn fixture_text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

fn open(files: &[(&str, &[u8])]) -> Result<Rc<Model>, String> {
    let Asset::Model(model) = memory::open(Role::Model, files)? else { panic!("not a model") };
    Ok(model)
}

/// Under a name that says nothing.
fn read(bytes: impl AsRef<[u8]>) -> Result<Rc<Model>, String> {
    open(&[("file", bytes.as_ref())])
}

#[track_caller]
fn assert_refused(result: Result<Rc<Model>, String>, cause: &str) {
    let error = result.map(drop).expect_err(cause);
    assert!(error.contains(cause), "{error}");
}

/// In the file's coordinates.
fn triangles(model: &Model) -> Vec<[DVec3; 3]> {
    let corner = |position: Vec3| model.to_file.transform_point3(position.as_dvec3());
    (0..model.mesh.triangles.len()).map(|i| model.mesh.positions(i).map(corner)).collect()
}

/// Of the triangles that face +z, and of those that face away.
fn areas(model: &Model) -> [f64; 2] {
    let signed = Vec::from_iter(triangles(model).iter().map(|&[a, b, c]| (b - a).cross(c - a).z / 2.0));
    [1.0, -1.0].map(|side| signed.iter().map(|area| (area * side).max(0.0)).sum())
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// The same text, as editors and shells save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let plain = [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace('\n', "\r\r\n"),
        text.replace('\n', " \t\n\n"),
        format!("\n\n{}", text.trim_end()),
        format!("{text}\x1a"),
        marked.clone(),
    ];
    let wide = [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), utf16(text, u16::to_le_bytes)];
    plain.into_iter().map(Vec::from).chain(wide).collect()
}
