//! The command, run as a user runs it.

use serde_json::{Value, json};
use std::io::Write;
use std::path::Path;
use std::process::Command;

struct Ran {
    code: Option<i32>,
    out: String,
    err: String,
}

fn run(folder: &Path, arguments: &[&str]) -> Ran {
    let output = Command::new(env!("CARGO_BIN_EXE_rasterlab")).current_dir(folder).args(arguments).output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code(), out, err }
}

fn json(arguments: &[&str]) -> Vec<Value> {
    let ran = run(tempfile::tempdir().unwrap().path(), arguments);
    assert_eq!(ran.code, Some(0), "{arguments:?}: {}", ran.err);
    ran.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn stats(state: &str) -> Value {
    json(&["render", state, "-o", "out.png", "--stats"]).remove(0)
}

#[test]
fn render_writes_the_frame_of_a_model_on_disk() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("my quad.obj"), "v -1 0 0\nv 0 0 0\nv 0 1 0\nv -1 1 0\nf 1 2 3 4").unwrap();
    let state = "model=my quad.obj&fit=off&eye=0,0,1&fov=90&size=2x2&shading=unlit&color=ff8000&background=000001";
    let ran = run(folder.path(), &["render", state, "-o", "out.png", "--stats"]);
    let stats: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(
        (ran.code, ran.err.as_str(), &stats["triangles"], &stats["fragments"]),
        (Some(0), "", &json!(2), &json!(1))
    );

    let (file, mut bytes) = (std::fs::read(folder.path().join("out.png")).unwrap(), [0; 16]);
    png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap().next_frame(&mut bytes).unwrap();
    assert_eq!(bytes, [255, 128, 0, 255, 0, 0, 1, 255, 0, 0, 1, 255, 0, 0, 1, 255]);
}

#[test]
fn bad_input_exits_with_2_names_the_cause_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("nan.obj"), "v 0 0 0\nv NaN 0 0\nf 1 1 2").unwrap();
    std::fs::File::create(folder.path().join("huge.stl")).unwrap().set_len((256 << 20) + 1).unwrap();
    for (state, cause) in [
        ("filter=cubic", "nearest, bilinear, mip-nearest"),
        ("model=absent.obj", "“absent.obj” cannot be opened: there is no such file"),
        ("model=nan.obj", "line 3: a face has a corner that is not a finite number"),
        ("texture=nan.obj", "it is a model, not an image"),
        ("model=huge.stl", "256 MB"),
        ("eye=1,2,3&target=1,2,3", "eye and target are both 1,2,3"),
    ] {
        let ran = run(folder.path(), &["render", state, "-o", "out.png"]);
        assert!(ran.code == Some(2) && ran.err.contains(cause) && ran.out.is_empty(), "{state}: {}", ran.err);
    }
    assert!(!folder.path().join("out.png").exists());
    assert!(run(folder.path(), &["inspect", "lesson=triangle", "-1", "0"]).err.contains("outside the frame"));
    assert!(run(folder.path(), &["render", "size=1x1", "-o", "no/out.png"]).err.contains("cannot be written"));
}

#[test]
fn a_model_opens_alike_from_its_file_its_folder_and_its_zip() {
    let (folder, files) = (tempfile::tempdir().unwrap(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files"));
    std::fs::create_dir_all(folder.path().join("ell/Textures")).unwrap();
    let copy = |from, to| std::fs::copy(files.join(from), folder.path().join(to)).unwrap();
    let draw = |state: &str| {
        let ran = run(folder.path(), &["render", &format!("{state}&texture=model&size=64x64"), "-o", "out.png"]);
        assert_eq!(ran.code, Some(0), "{}", ran.err);
        (std::fs::read(folder.path().join("out.png")).unwrap(), ran.err)
    };
    copy("ell.obj", "ell/ell.obj");
    copy("ell.mtl", "ell/ELL.MTL");
    let (plain, notice) = draw("model=ell/ell.obj");
    assert!(notice.contains("quadrants.png"), "{notice}");
    copy("quadrants.png", "ell/Textures/Quadrants.PNG");
    copy("ell.zip", "ell.zip");
    let (textured, _) = draw("model=ell/ell.obj");
    assert!(textured != plain && draw("model=ell/").0 == textured && draw("model=ell.zip").0 == textured);
    assert!(draw("model=ell").0 == textured);
    std::fs::create_dir(folder.path().join("cube")).unwrap();
    assert!(draw("model=cube").1.contains("write model=./cube"));
}

#[test]
fn a_lone_model_takes_a_picture_beside_it_only_if_that_is_surely_its_own() {
    let bare = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
    for (start, picture, is_taken) in [
        ("", "head_diffuse.pbm", true),
        ("mtllib lost.mtl\n", "head.pbm", true),
        ("", "head.pbm", false),
        ("", "body_diffuse.pbm", false),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("head.obj"), format!("{start}{bare}")).unwrap();
        std::fs::write(folder.path().join(picture), "P1 1 1 0").unwrap();
        let ran = run(folder.path(), &["render", "model=head.obj&size=8x8", "-o", "out.png"]);
        assert_eq!((ran.code, ran.err.contains("is taken as its own")), (Some(0), is_taken), "{picture}: {}", ran.err);
    }
}

/// Linux keeps the bytes of a name as an archive had them.
#[cfg(target_os = "linux")]
#[test]
fn a_name_on_disk_and_in_a_model_may_each_be_in_a_code_page() {
    use std::os::unix::ffi::OsStrExt;
    let (gbk, utf8) = (&b"\xd7\xa9\xc7\xbd.pbm"[..], "砖墙.pbm".as_bytes());
    for (written, on_disk) in [(gbk, utf8), (utf8, gbk), (gbk, gbk)] {
        let folder = tempfile::tempdir().unwrap();
        let obj = [b"v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\nnewmtl a\nmap_Kd ", written].concat();
        std::fs::write(folder.path().join("a.obj"), obj).unwrap();
        std::fs::write(folder.path().join(std::ffi::OsStr::from_bytes(on_disk)), "P1 1 1 0").unwrap();
        for model in ["a.obj", "."] {
            let ran = run(folder.path(), &["render", &format!("model={model}&size=8x8"), "-o", "out.png"]);
            assert_eq!((ran.code, ran.err.as_str()), (Some(0), ""));
        }
    }
}

#[test]
fn a_model_with_z_up_stands_as_its_twin_with_y_up() {
    let folder = tempfile::tempdir().unwrap();
    let [y_up, z_up] =
        [("v 0 0 0\nv 2 0 -1\nv 0 3 1", "y"), ("v 0 0 0\nv 2 1 0\nv 0 -1 3", "z")].map(|(corners, up)| {
            std::fs::write(folder.path().join("a.obj"), format!("{corners}\nf 1 2 3")).unwrap();
            run(
                folder.path(),
                &["render", &format!("model=a.obj&model-up={up}&texture=none&size=64x64"), "-o", "out.png"],
            );
            std::fs::read(folder.path().join("out.png")).unwrap()
        });
    assert!(y_up == z_up);
}

#[test]
fn a_notice_leaves_the_exit_code_0() {
    let ran = run(tempfile::tempdir().unwrap().path(), &["render", "size=9x9&renderer=webgl2", "-o", "out.png"]);
    assert!(ran.code == Some(0) && ran.err.starts_with("notice: WebGL2 needs a browser"));
}

#[test]
fn inspect_points_at_the_step_that_trace_prints() {
    let (steps, history) =
        (json(&["trace", "lesson=triangle"]), json(&["inspect", "lesson=triangle", "17", "10"]).remove(0));
    assert!(steps.iter().zip(1..).all(|(step, number)| step["step"] == number));
    let step = &steps[history["fragments"][0]["step"].as_u64().unwrap() as usize - 1];
    assert_eq!(step["line"], "shade the pixel and write it");
    assert_eq!((&step["values"]["pixel"], &step["values"]["color"]), (&json!([17, 10]), &history["color"]));
    assert_eq!(json(&["trace", "lesson=triangle&step=7"]), steps[..7]);
}

/// Links leave out defaults and count steps, so neither may change. Add to this file, and never edit a line of it.
#[test]
fn released_defaults_choices_and_step_counts_still_hold() {
    let listed = json(&["list", "--json"]).remove(0);
    for line in include_str!("released.txt").lines().filter(|line| !line.starts_with('#')) {
        let words: Vec<&str> = line.split(' ').collect();
        if let ["steps", state, count] = words[..] {
            let past_the_end = json(&["render", &format!("{state}&step={count}"), "-o", "out.png", "--stats"]);
            assert_eq!(json(&["trace", state]).len().to_string(), count, "{line}");
            assert_eq!(past_the_end[0]["fragments"], stats(&format!("{state}&renderer=textbook"))["fragments"]);
            continue;
        }
        let lesson = listed["lessons"].as_array().unwrap().iter().find(|lesson| lesson["id"] == words[0]).unwrap();
        let (name, default) = words[1].split_once('=').unwrap();
        assert_eq!(lesson["keys"][name]["default"], default, "{line}");
        let choices = lesson["keys"][name]["choices"].as_array().cloned().unwrap_or_default();
        assert!(words[2..].iter().all(|choice| choices.contains(&json!(choice))), "{line}");
    }
}

#[test]
fn real_models_have_their_known_triangle_counts() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/models");
    let Ok(manifest) = std::fs::read_to_string(folder.join("MANIFEST.tsv")) else {
        return writeln!(std::io::stderr(), "skipped: ../shared/models is not here").unwrap();
    };
    let rows = manifest.lines().map(|row| row.split('\t').collect::<Vec<_>>());
    let models: Vec<_> = rows.filter(|row| row[1].parse::<u64>().is_ok()).collect();
    assert!(!models.is_empty());
    for row in models {
        let path: String = form_urlencoded::byte_serialize(folder.join(row[0]).to_str().unwrap().as_bytes()).collect();
        let state = format!("model={path}&size=64x64");
        if row[1] == "0" {
            let ran = run(tempfile::tempdir().unwrap().path(), &["render", &state, "-o", "out.png"]);
            assert!(ran.code == Some(2) && ran.err.contains("point cloud"), "{}", ran.err);
            continue;
        }
        let stats = stats(&state);
        assert!(stats["triangles"].as_u64() == row[1].parse().ok() && stats["fragments"] != 0, "{}: {stats}", row[0]);
    }
}

#[test]
fn diff_exits_with_0_1_or_2_and_names_a_flip() {
    let folder = tempfile::tempdir().unwrap();
    let ran = |arguments: &[&str]| run(folder.path(), arguments);
    let state = "lesson=line&points=2,1/11,4&colors=101010";
    for (name, change) in [("same.png", ""), ("flipped.png", "&points=2,12/11,9"), ("paler.png", "&colors=131010")] {
        ran(&["render", &format!("{state}{change}"), "-o", name]);
    }
    for (arguments, code, text) in [
        (&["same.png"][..], 0, "No pixel differs"),
        (&["paler.png"], 1, "10 of 196 pixels differ, by up to 3/255"),
        (&["paler.png", "--tolerance", "3"], 0, "within the tolerance"),
        (&["paler.png", "--allow", "10", "-o", "diff.png"], 0, "10 of 196"),
        (&["flipped.png"], 1, "upside down"),
        (&["flipped.png", "--json"], 1, "\"flipped\":true"),
        (&["absent.png"], 2, "no such file"),
    ] {
        let Ran { code: its_code, out, err } = ran(&[&["diff", state], arguments].concat());
        assert!(its_code == Some(code) && format!("{out}{err}").contains(text), "{arguments:?}: {out}{err}");
    }
    assert!(ran(&["diff", "lesson=bsp", "diff.png"]).err.contains("is 14x14, and the reference is 480x270"));
}
