//! A module imports only from those that `main.rs` declares above it.

use std::fs;
use std::path::{Path, PathBuf};

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn each_module_imports_only_from_those_above_it() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let main = fs::read_to_string(src.join("main.rs")).unwrap();
    let order: Vec<&str> = main.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let designed =
        "choice parcel trace image raster geometry texture scene import visibility shade render state lesson engine";
    assert_eq!(order.join(" "), format!("{designed} web cli"));

    for (rank, module) in order.iter().enumerate() {
        for file in sources(&src.join(module)) {
            let text = fs::read_to_string(&file).unwrap();
            assert!(!text.contains("super::super"), "{} must name other modules from crate::", file.display());
            for path in text.split("crate::").skip(1) {
                let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(order[..=rank].contains(&used), "{} imports from {used:?}", file.display());
            }
        }
    }
}
