//! Each changes `ell.gltf` in one way. The expected values are worked out from the glTF 2.0 specification.

use super::*;
use glam::Vec2;
use serde_json::{Value, json};

fn ell() -> Value {
    serde_json::from_slice(&fixture("ell.gltf")).unwrap()
}

/// With `extra.bin` beside it, as buffer 1 and view 2.
fn with(mut document: Value, extra: &[u8]) -> Result<Rc<Model>, String> {
    document["buffers"]
        .as_array_mut()
        .unwrap()
        .push(json!({ "uri": "my%20data/extra.bin", "byteLength": extra.len() }));
    document["bufferViews"].as_array_mut().unwrap().push(json!({ "buffer": 1, "byteLength": extra.len() }));
    let text = document.to_string();
    open(&[("a.gltf", text.as_bytes()), ("my data/extra.bin", extra), ("quadrants.png", &fixture("quadrants.png"))])
}

fn edited(edit: impl FnOnce(&mut Value)) -> Result<Rc<Model>, String> {
    let mut document = ell();
    edit(&mut document);
    with(document, &[])
}

/// The number of a new accessor into `extra.bin`.
fn accessor(document: &mut Value, offset: usize, component: u32, count: u64, shape: &str) -> usize {
    let all = document["accessors"].as_array_mut().unwrap();
    all.push(
        json!({ "bufferView": 2, "byteOffset": offset, "componentType": component, "count": count, "type": shape }),
    );
    all.len() - 1
}

fn primitive(document: &mut Value) -> &mut Value {
    &mut document["meshes"][0]["primitives"][0]
}

fn bounds(model: Result<Rc<Model>, String>) -> [[f32; 3]; 2] {
    <[Vec3; 2]>::from(model.unwrap().shape(false).bounds()).map(|corner| ((corner * 1e4).round() / 1e4).into())
}

#[test]
fn the_top_of_the_image_is_at_v_0_and_colours_are_linear() {
    for model in [edited(|_| {}).unwrap(), read(fixture("ell.glb")).unwrap()] {
        assert!(model.mesh.vertices.iter().all(|vertex| vertex.uv == vertex.position.truncate() / 2.0));
        assert_eq!((model.materials.textures.len(), model.notices.len()), (1, 0));
    }
    let mut document = ell();
    document["materials"][0] =
        json!({ "pbrMetallicRoughness": { "baseColorFactor": [1, 0.2159, 0, 0.25] }, "alphaMode": "BLEND" });
    let colors = accessor(&mut document, 0, 5121, 6, "VEC4");
    document["accessors"][colors]["normalized"] = true.into();
    primitive(&mut document)["attributes"]["COLOR_0"] = colors.into();
    let model = with(document, &[0, 55, 255, 255].repeat(6)).unwrap();
    let (paint, bytes) = (model.materials.paints[1], |color: Vec3| (color * 255.0).round().to_array());
    assert_eq!((bytes(paint.color), paint.kt), ([255.0, 128.0, 0.0], 0.75));
    assert_eq!(bytes(model.mesh.vertices[0].color), [0.0, 128.0, 255.0]);
}

/// The example in KHR_texture_transform, which shows the lower left quarter turned by 90°.
#[test]
fn a_texture_transform_moves_the_coordinates() {
    let transform = json!({ "offset": [0, 1], "rotation": std::f64::consts::FRAC_PI_2, "scale": [0.5, 0.5] });
    let model = edited(|it| {
        it["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["extensions"] =
            json!({ "KHR_texture_transform": transform })
    });
    for vertex in &model.unwrap().mesh.vertices {
        assert!(
            vertex.uv.abs_diff_eq(Vec2::new(0.5 - vertex.position.y / 4.0, vertex.position.x / 4.0), 1e-6),
            "{vertex:?}"
        );
    }
}

#[test]
fn nodes_compose_from_the_root_and_a_mirror_keeps_the_front_outside() {
    let turned = edited(|it| {
        it["nodes"][0] = json!({ "children": [1], "translation": [10, 0, 0], "rotation": [0, 0, 0.5f64.sqrt(), 0.5f64.sqrt()], "scale": [3, 1, 1] });
    });
    assert_eq!(bounds(turned), [[8.0, -3.0, 0.0], [10.0, 3.0, 0.0]]);
    let twice = edited(|it| {
        it["nodes"][0] = json!({ "children": [1], "mesh": 0 });
        it["nodes"][1] = json!({ "mesh": 0, "matrix": [-2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1] });
        it["nodes"].as_array_mut().unwrap().push(json!({ "mesh": 0, "name": "in no scene" }));
    });
    assert_eq!(areas(twice.as_ref().unwrap()), [9.0, 0.0]);
    assert_eq!(bounds(twice), [[-4.0, 0.0, 0.0], [2.0, 2.0, 5.0]]);
}

#[test]
fn strips_and_fans_all_face_one_way() {
    for (mode, indices, area) in
        [(5, &[2u16, 3, 1, 4, 0, 5][..], 3.0), (6, &[1, 2, 3, 4, 5, 0], 3.0), (4, &[1, 2, 3, 4], 0.5)]
    {
        let mut document = ell();
        let of_indices = accessor(&mut document, 0, 5123, indices.len() as u64, "SCALAR");
        (primitive(&mut document)["indices"], primitive(&mut document)["mode"]) = (of_indices.into(), mode.into());
        assert_eq!(areas(&with(document, bytemuck::cast_slice(indices)).unwrap()), [area, 0.0], "mode {mode}");
    }
}

#[test]
fn sparse_data_morph_targets_skins_and_instances_move_the_vertices() {
    let floats = |values: &[f32]| Vec::from(bytemuck::cast_slice::<_, u8>(values));
    let sparse = json!({ "count": 2, "indices": { "bufferView": 2, "componentType": 5121 }, "values": { "bufferView": 2, "byteOffset": 4 } });
    let extra = [vec![2, 4, 0, 0], floats(&[1.0, 7.0, 0.0, 0.0, 0.0, -4.0])].concat();
    let mut document = ell();
    document["accessors"][0]["sparse"] = sparse.clone();
    assert_eq!(bounds(with(document, &extra)), [[0.0, 0.0, -4.0], [2.0, 7.0, 0.0]]);

    let mut document = ell();
    document["accessors"]
        .as_array_mut()
        .unwrap()
        .push(json!({ "componentType": 5126, "count": 6, "type": "VEC3", "sparse": sparse }));
    (primitive(&mut document)["targets"], document["meshes"][0]["weights"]) =
        (json!([{ "POSITION": 3 }]), json!([0.5]));
    assert_eq!(bounds(with(document, &extra)), [[0.0, 0.0, -2.0], [2.0, 5.5, 0.0]]);

    // The skinned node's own place does not count. Its one joint is at x = 1, and was bound at z = 3.
    let mut document = ell();
    let [joints, weights, binds] = [(0, 5121, 6, "VEC4"), (24, 5126, 6, "VEC4"), (120, 5126, 1, "MAT4")]
        .map(|(offset, component, count, shape)| accessor(&mut document, offset, component, count, shape));
    primitive(&mut document)["attributes"] = json!({ "POSITION": 0, "JOINTS_0": joints, "WEIGHTS_0": weights });
    (document["skins"], document["nodes"][1]["skin"]) =
        (json!([{ "joints": [0], "inverseBindMatrices": binds }]), 0.into());
    let bind = glam::Mat4::from_translation(Vec3::Z * -3.0).to_cols_array();
    let extra = [vec![0; 24], floats(&[1.0, 0.0, 0.0, 0.0].repeat(6)), floats(&bind)].concat();
    assert_eq!(bounds(with(document, &extra)), [[1.0, 0.0, -3.0], [3.0, 2.0, -3.0]]);

    let mut document = ell();
    let places = accessor(&mut document, 0, 5120, 2, "VEC3");
    document["nodes"][1]["extensions"] =
        json!({ "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": places } } });
    assert_eq!(bounds(with(document, &[0, 0, 9, 0xfb, 0, 0])), [[-5.0, 0.0, 0.0], [2.0, 2.0, 9.0]]);
}

#[test]
fn a_bad_document_is_refused_with_its_cause() {
    let chain = Value::from_iter((1..=1100).map(|next| json!({ "children": [next] })).chain([json!({ "mesh": 0 })]));
    for (pointer, value, cause) in [
        ("/asset/version", json!("1.0"), "only version 2 is read"),
        ("/nodes/1", json!({ "children": [0] }), "node 0 has two parents, or is its own ancestor"),
        ("/nodes", chain, "more than 1024 deep"),
        ("/nodes/1", json!({}), "its scene has no mesh"),
        ("/nodes/1/mesh", json!(5), "it uses mesh 5, which is not in the file"),
        ("/meshes/0/primitives/0/attributes/POSITION", json!(9), "it uses accessor 9"),
        (
            "/meshes/0/primitives/0",
            json!({ "attributes": { "POSITION": 0 }, "mode": 0 }),
            "a point cloud: it has 6 vertices",
        ),
        ("/meshes/0/primitives/0", json!({ "attributes": { "POSITION": 0 }, "mode": 1 }), "only lines and points"),
        ("/accessors/0/count", json!(5), "a triangle uses vertex 5, but accessor 0 has only 5"),
        ("/accessors/0/count", json!(u64::MAX), "accessor 0 reaches past the end of buffer view 0"),
        ("/accessors/2/count", json!(6_000_003), "more than 2 million triangles"),
        ("/bufferViews/1/byteLength", json!(13), "cut off in buffer 0"),
        ("/buffers/0/uri", json!("https://example.org/far.bin"), "its buffer “far.bin” is missing"),
        ("/scenes", json!(3), "it is not valid glTF"),
    ] {
        assert_refused(edited(|it| *it.pointer_mut(pointer).unwrap() = value), cause);
    }
    assert_refused(
        edited(|it| it["extensionsRequired"] = json!(["KHR_draco_mesh_compression"])),
        "compressed with Draco",
    );
    let instanced = edited(|it| {
        it["accessors"][2] = json!({ "componentType": 5121, "count": 3000, "type": "SCALAR" });
        (it["nodes"], it["scenes"][0]["nodes"]) = (vec![json!({ "mesh": 0 }); 2001].into(), Value::from_iter(0..2001));
    });
    assert_refused(instanced, "more than 2 million triangles");
}

#[test]
fn extras_of_any_kind_and_numbers_that_are_null_spoil_nothing() {
    for extras in [json!("text"), json!(7), json!([1, null]), json!(null)] {
        let model = edited(|it| {
            for pointer in ["", "/asset", "/nodes/0", "/meshes/0/primitives/0", "/materials/0", "/accessors/0"] {
                let part = it.pointer_mut(pointer).unwrap();
                (part["extras"], part["extensions"]) = (extras.clone(), json!([]));
            }
            it["nodes"][1]["skin"] = Value::Null;
        });
        assert_eq!((areas(model.as_ref().unwrap()), model.unwrap().notices.len()), ([3.0, 0.0], 0));
    }
    let mut document = ell();
    document["nodes"][0] = json!({ "children": [1], "name": "NaN \" NaN\\", "scale": ["?", 2, 1] });
    document["nodes"][1]["matrix"] = json!(["?", "?", 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, "?", 0, 5, 1]);
    for spelling in ["null", "NaN", "-Infinity", "-nan(ind)", "1e999"] {
        let model = read(document.to_string().replace("\"?\"", spelling));
        assert!(model.as_ref().unwrap().notices.concat().contains("given their default values (4)"), "{spelling}");
        assert_eq!(bounds(model), [[0.0, 0.0, 5.0], [2.0, 4.0, 5.0]]);
    }
}

#[test]
fn colours_are_fractions_even_if_the_file_does_not_say_so() {
    let floats = Vec::from(bytemuck::cast_slice(&[0.0f32, 55.0, 255.0].repeat(6)));
    for (component, bytes) in [(5121, [0, 55, 255].repeat(6)), (5126, floats)] {
        let mut document = ell();
        primitive(&mut document)["attributes"]["COLOR_0"] = accessor(&mut document, 0, component, 6, "VEC3").into();
        let vertex = with(document, &bytes).unwrap().mesh.vertices[0];
        assert_eq!(((vertex.color * 255.0).round().to_array(), vertex.alpha), ([0.0, 128.0, 255.0], 1.0));
    }
}
