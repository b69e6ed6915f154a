use super::*;
use crate::choice::Switch;
use crate::image::Rect;
use crate::trace::Work;

fn pixels(method: LineMethod, ends: [IVec2; 2]) -> Vec<IVec2> {
    let mut set = Vec::new();
    let _ = method.draw(ends, &mut Work::default(), |pixel, _| set.push(pixel));
    set
}

#[test]
fn a_line_in_any_octant_has_no_gaps_and_stays_within_half_a_pixel() {
    let from = IVec2::new(3, -2);
    for way in (Rect { min: IVec2::splat(-24), max: IVec2::splat(24) }).pixels().chain([IVec2::new(8191, -3001)]) {
        for &method in LineMethod::ALL {
            let (set, long) = (pixels(method, [from, from + way]), way.abs().max_element());
            assert_eq!(
                (set.len() as i32, set[0], set[set.len() - 1]),
                (long + 1, from, from + way),
                "{method:?} {way}"
            );
            assert!(set.windows(2).all(|pair| (pair[1] - pair[0]).abs().max_element() == 1));
            // The cross product is the distance along the shorter axis, times the length along the longer.
            assert!(set.iter().all(|&pixel| 2 * (pixel - from).perp_dot(way).abs() <= long), "{method:?} {way}");
        }
    }
}

#[test]
fn the_midpoint_line_is_the_one_worked_by_hand() {
    // d = 1, −3, 3, −1.
    assert_eq!(
        pixels(LineMethod::Midpoint, [IVec2::new(5, 8), IVec2::new(10, 11)]).iter().map(|it| it.y).collect::<Vec<_>>(),
        [8, 9, 9, 10, 10, 11]
    );
}
