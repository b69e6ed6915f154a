//! What people have stored keeps opening: each link and tour in `tests/stored` still draws the picture beside it.
//!
//! Add to that folder, and never change it.

use std::process::Command;

fn assert_draws(state: &str, picture: &str) {
    let arguments = ["diff", state, &format!("{picture}.png"), "--tolerance", "2"];
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
    let output = Command::new(env!("CARGO_BIN_EXE_rasterlab")).current_dir(folder).args(arguments).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{picture}: {output:?}");
}

#[test]
fn each_stored_link_draws_its_picture() {
    for (picture, link) in include_str!("stored/links.txt").lines().map(|line| line.split_once(' ').unwrap()) {
        assert_draws(link, picture);
    }
}

#[test]
fn each_view_of_a_stored_tour_draws_its_picture() {
    for view in 1..=3 {
        assert_draws(&format!("tour=tour-1.json&view={view}"), &format!("tour-1-view-{view}"));
    }
}
