//! What `scripts/fuzz` runs under libFuzzer. A test runs the same on a few seeded mutations.

use crate::import::{Asset, Role, memory};
use crate::lesson;
use crate::state::{Change, Tour};

/// Each is the ending of its seeds in `tests/files`, but for the first.
const TARGETS: [&str; 11] = ["state", "json", "obj", "mtl", "ply", "stl", "off", "gltf", "glb", "zip", "ppm"];

/// It panics if anything is wrong, and says whether the input was taken.
fn run(target: &str, bytes: &[u8]) -> bool {
    let (name, obj) = (format!("ell.{target}"), include_bytes!("../../tests/files/ell.obj"));
    let (file, picture) =
        ((name.as_str(), bytes), ("quadrants.png", &include_bytes!("../../tests/files/quadrants.png")[..]));
    let opened = match target {
        "state" => return state(&String::from_utf8_lossy(bytes)),
        "json" => return Tour::read(bytes).is_ok_and(|tour| state(&format!("tour={}", tour.packed()))),
        "mtl" => memory::open(Role::Model, &[("ell.obj", obj), file, picture]),
        "ppm" => memory::open(Role::Texture, &[file]),
        _ => memory::open(Role::Model, &[file, picture]),
    };
    match &opened {
        Ok(Asset::Model(model)) => {
            let (mesh, materials) = (&model.mesh, &model.materials);
            assert!(!mesh.triangles.is_empty() && model.to_file.is_finite());
            assert!(mesh.triangles.as_flattened().iter().all(|&index| (index as usize) < mesh.vertices.len()));
            for vertex in &mesh.vertices {
                assert!(
                    vertex.position.is_finite() && vertex.uv.is_finite() && vertex.normal.is_normalized(),
                    "{vertex:?}"
                );
                assert!(vertex.color.min_element() >= 0.0 && vertex.color.max_element() <= 1.0, "{vertex:?}");
                assert!((0.0..=1.0).contains(&vertex.alpha), "{vertex:?}");
                assert!((vertex.material as usize) < materials.paints.len().max(1));
            }
            for paint in &materials.paints {
                let numbers =
                    [paint.ks.unwrap_or(0.0), paint.shininess.unwrap_or(0.0), paint.kt, paint.cutoff.unwrap_or(0.0)];
                assert!(paint.color.is_finite() && paint.emission.is_finite() && numbers.iter().all(|x| x.is_finite()));
                assert!(paint.texture.is_none_or(|texture| texture < materials.textures.len()));
            }
        }
        Ok(_) => {}
        Err(cause) => assert!((8..1000).contains(&cause.len()), "{cause}"),
    }
    opened.is_ok()
}

/// Whatever is typed, what comes of it prints as a string that gives the same state with no complaint.
fn state(text: &str) -> bool {
    let read = |text: &str| lesson::change(&lesson::start(), &Change::parse(text));
    let first = read(text);
    let again = read(&first.state.to_string());
    assert!(again.state == first.state && again.errors.is_empty(), "{} {:?}", first.state, again.errors);
    let _ = (first.state.settings(), first.state.second().settings());
    first.errors.is_empty()
}

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    static TARGET: std::sync::LazyLock<String> =
        std::sync::LazyLock::new(|| std::env::var("TARGET").unwrap_or_default());
    assert!(TARGETS.contains(&TARGET.as_str()), "TARGET must be one of {TARGETS:?}");
    run(&TARGET, bytes);
});

#[test]
fn a_damaged_file_or_link_is_refused_or_read() {
    let (mut rng, folder) = (fastrand::Rng::with_seed(9), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files"));
    let mut paths = Vec::from_iter(std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    for path in paths {
        let (ending, good) = (path.extension().unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
        let target = TARGETS.into_iter().find(|&target| target == ending).unwrap_or("ppm"); // That takes any image.
        assert!(run(target, &good), "{path:?}");
        for _ in 0..300 {
            let mut bytes = good[..if rng.bool() { good.len() } else { rng.usize(1..good.len()) }].to_vec();
            let at = rng.usize(..bytes.len().min(if target == "ppm" { 400 } else { usize::MAX }));
            bytes[at] = if rng.bool() { rng.u8(..) } else { rng.choice(*b"0123456789- \n").unwrap() };
            run(target, &bytes);
        }
    }
}

#[test]
fn a_refusal_quotes_only_the_start_of_a_long_line() {
    for start in ["P7\n", "P7\nWIDTH ", "P6 ", "P3 1 1 255 "] {
        assert!(!run("ppm", format!("{start}{}\n", "x\u{10}".repeat(2000)).as_bytes()), "{start}");
    }
}
