//! No gesture may lose a handle, or spoil a list of points.

use super::tests::{explain, state};
use super::*;

/// Those of both pictures, each with the size of its own.
fn handles(text: &str) -> Vec<(Handle, Vec2)> {
    let Explanation { handles, twin, .. } = explain(text);
    let mut all = Vec::from_iter(handles.into_iter().map(|handle| (handle, state(text).settings().size.as_vec2())));
    if let Some(Twin { image, overlay: Overlay::Own { handles, .. }, .. }) = twin {
        all.extend(handles.into_iter().map(|handle| (handle, image.size().as_vec2())));
    }
    all
}

#[test]
fn a_handle_that_is_dragged_to_the_border_is_still_in_its_picture() {
    let others = ["line&axes=screen&snap=half", "polygon-fill&axes=paper", "pattern&rotation=45", "transforms&angle=9"];
    let mut lost = Vec::new();
    for lesson in LESSONS.iter().map(|lesson| lesson.schema.id).chain(others) {
        let opened = format!("lesson={lesson}");
        let is_large = state(&opened).settings().size.x > 200 && lesson != "texture-coordinates";
        let opened = if is_large { opened + "&size=80x60" } else { opened };
        let (before, mut all) = (state(&opened), handles(&opened));
        all.retain(|(handle, _)| handle.key != "pixel");
        all.dedup_by_key(|(handle, _)| handle.key.split(['.', '-']).next());
        for (Handle { key, .. }, size) in all {
            for to in [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE].map(|corner| corner * size) {
                let value = (Lesson::of(&before).drag)(&before.settings(), key, to);
                let text = format!("{opened}&{}={value}", key.split('.').next().unwrap());
                let is_in = |at: Vec2| at.clamp(Vec2::ZERO, size).abs_diff_eq(at, 0.5);
                let is_kept = handles(&text).iter().any(|(handle, _)| handle.key == key && is_in(handle.at));
                let is_named = out_of_frame(before.schema, &state(&text).settings()).is_some();
                lost.extend((!is_kept || (is_named && key != "offset")).then_some(text));
            }
        }
    }
    assert_eq!(lost, Vec::<String>::new());
}

#[test]
fn typed_points_outside_the_frame_are_named() {
    for (text, notice) in [
        ("line&points=20,20/30,25", "V0 and V1 are outside the frame, which is 14x14. Set size=31x26 to make room."),
        ("line&points=20,20/30,25&size=31x26", ""),
        ("line&points=0,0/13,13/14,13", "V2 is outside the frame, which is 14x14. Set size=15x14 to make room."),
        ("polygon-fill&points=0,0/18,0/18,19/-1,5", "V3 is outside the frame, which is 18x19."),
        ("pattern&offset=21,14", ""),
        ("pattern&offset=-99,14", "V0, V1, V2, V3 and V4 are outside the frame, which is 30x27."),
        ("pattern&points=0,0/-40,0/0,5", "V1 is outside the frame, which is 30x27."),
        ("triangle&v0=29,1&v3=0,-1", "V0 and V3 are outside the frame, which is 28x18."),
        ("triangle&v3=0,-1&second=off", ""),
        ("texture-coordinates&p1=1e12,0&p3=-9,0", "P1 is outside the frame, which is 400x360."),
    ] {
        let state = state(&format!("lesson={text}"));
        assert_eq!(out_of_frame(state.schema, &state.settings()).unwrap_or_default(), notice, "{text}");
    }
}

#[test]
fn a_picture_of_one_triangle_takes_three_points_and_a_polygon_at_least_three() {
    for (text, counts) in [
        ("color-interpolation", 3..=3),
        ("fractal&fractal=sierpinski", 3..=3),
        ("fractal", 2..=16),
        ("line", 2..=16),
        ("antialiasing", 3..=16),
        ("triangulation", 3..=16),
    ] {
        let state = state(&format!("lesson={text}"));
        assert_eq!(point_counts(Lesson::of(&state), &state.settings()), counts, "{text}");
    }
}

#[test]
fn a_point_that_is_added_beside_a_line_along_the_border_is_in_the_frame() {
    for axes in ["paper", "screen"] {
        for points in ["0,0/13,0", "13,0/0,0", "13,0/13,13", "13,13/13,0"] {
            let before = state(&format!("lesson=line&axes={axes}&points={points}"));
            let after = change(&before, &with_point(&before.settings(), None)).state.settings();
            assert!(after.points.len() == 3 && out_of_frame(before.schema, &after).is_none(), "{axes} {points}");
        }
    }
}
