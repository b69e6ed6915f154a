//! Someone's own rendering held against the reference: where it differs, and whether one slip explains that.

use super::{Image, Rect, Rgba, compare};
use glam::{BVec2, IVec2};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Sound renderers may differ by this many levels, from rounding alone.
const ROUNDING: u8 = 2;

#[derive(Serialize, Deserialize)]
pub struct Findings {
    /// The pixels in which a channel differs by more than the tolerance.
    pub differing: usize,
    /// Those that differ by no more than that.
    tolerated: usize,
    pub largest: u8,
    /// The first of them, row by row.
    pub first: Option<IVec2>,
    pub slip: Option<(Slip, Unexplained)>,
    pub diff: Rc<Image>,
}

/// The wrong pixels that a slip does not account for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Unexplained {
    /// They would still differ without it.
    within: usize,
    /// A shift has brought them in from outside the reference, and they are not like its edge.
    at_edge: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Slip {
    pub flipped: bool,
    pub mirrored: bool,
    /// How far the picture has moved right and down, once it is the right way up.
    pub shift: IVec2,
    pub red_and_blue_swapped: bool,
}

impl Slip {
    /// The simplest first.
    fn all() -> Vec<Slip> {
        let none = Slip::default();
        let mut shifts = Vec::from_iter(Rect { min: IVec2::NEG_ONE, max: IVec2::ONE }.pixels());
        shifts.sort_by_key(|shift| shift.length_squared());
        let moved = shifts.into_iter().flat_map(|shift| [false, true].map(|flipped| Slip { shift, flipped, ..none }));
        let others = [Slip { mirrored: true, ..none }, Slip { red_and_blue_swapped: true, ..none }];
        moved.skip(1).chain(others).collect()
    }

    /// Their colour at `pixel`, with all but the shift undone.
    fn upright(self, theirs: &Image, pixel: IVec2) -> Rgba {
        let turned = theirs.size() - 1 - pixel;
        let Rgba([r, g, b, a]) = theirs[IVec2::select(BVec2::new(self.mirrored, self.flipped), turned, pixel)];
        Rgba(if self.red_and_blue_swapped { [b, g, r, a] } else { [r, g, b, a] })
    }

    /// What it leaves, if that is fewer than `to_beat` pixels, and it explains two thirds of those that it can judge.
    fn leaves(self, reference: &Image, theirs: &Image, tolerance: u8, to_beat: usize) -> Option<Unexplained> {
        let (frame, mut left, mut judged) = (Rect::of_size(reference.size()), Unexplained::default(), 0);
        for pixel in frame.pixels() {
            let (source, color) = (pixel - self.shift, self.upright(theirs, pixel));
            let is_wrong = color.distance(reference[source.clamp(frame.min, frame.max)]) > tolerance;
            if frame.contains(source) {
                let place = pixel.with_y(if self.flipped { frame.max.y - pixel.y } else { pixel.y });
                judged += usize::from(theirs[place].distance(reference[place]) > tolerance);
                left.within += usize::from(is_wrong);
            } else {
                left.at_edge += usize::from(is_wrong);
            }
            if left.within + left.at_edge >= to_beat {
                return None;
            }
        }
        (judged >= 4 && 3 * left.within <= judged).then_some(left)
    }

    fn advice(self) -> String {
        let ways = [(self.shift.x, "left", "right"), (self.shift.y, "up", "down")].into_iter().filter(|way| way.0 != 0);
        let ways = Vec::from_iter(ways.map(|(by, less, more)| if by < 0 { less } else { more })).join(" and ");
        let subject = if self.flipped { "Turned the right way up, it" } else { "Your picture" };
        let parts = [
            self.flipped.then(|| "Your picture is upside down: check which way y runs.".into()),
            self.mirrored.then(|| "Your picture is mirrored: check which way x runs.".into()),
            self.red_and_blue_swapped.then(|| "Your picture has red and blue swapped.".into()),
            (!ways.is_empty()).then(|| {
                format!("{subject} is shifted one pixel {ways}: check that you sample each pixel at its centre.")
            }),
        ];
        Vec::<String>::from_iter(parts.into_iter().flatten()).join(" ")
    }
}

impl Unexplained {
    fn report(self) -> String {
        let edge = |count| match count {
            1 => "1 pixel at the edge differs too, and the shift does not explain it.".into(),
            _ => format!("{count} pixels at the edge differ too, and the shift does not explain them."),
        };
        match (self.within, self.at_edge) {
            (0, 0) => "Nothing else is wrong.".into(),
            (0, at_edge) => edge(at_edge),
            (within, 0) => format!("Without that, {within} would differ."),
            (within, at_edge) => format!("Without that, at least {within} would differ. {}", edge(at_edge)),
        }
    }
}

/// `can_be_set` is whether the key `size` could give the reference their size.
pub fn check_sizes(reference: IVec2, theirs: IVec2, can_be_set: bool) -> Result<(), String> {
    let [a, b] = [reference, theirs].map(|size| format!("{}x{}", size.x, size.y));
    let other_way = if can_be_set { format!(", or set size={b}") } else { String::new() };
    if a == b {
        Ok(())
    } else {
        Err(format!("Your picture is {b}, and the reference is {a}. Draw yours at {a}{other_way}."))
    }
}

/// The pictures have the same size. Alpha is ignored.
pub fn examine(reference: &Image, theirs: &Image, tolerance: u8) -> Findings {
    let wrong =
        || Rect::of_size(reference.size()).pixels().filter(|&at| theirs[at].distance(reference[at]) > tolerance);
    let (differing, (unequal, largest)) = (wrong().count(), compare::differences(reference, theirs));
    // A slip must do better than any simpler one. In a smooth picture, rounding can look just like a shift.
    let (mut slip, mut to_beat) = (None, if largest <= ROUNDING { 0 } else { differing });
    for candidate in Slip::all() {
        if let Some(left) = candidate.leaves(reference, theirs, tolerance, to_beat) {
            (slip, to_beat) = (Some((candidate, left)), left.within + left.at_edge);
        }
    }
    let diff = compare::diff(reference, theirs, tolerance).into();
    Findings { differing, tolerated: unequal - differing, largest, first: wrong().next(), slip, diff }
}

impl Findings {
    pub fn report(&self) -> String {
        let largest = self.largest;
        let Some(IVec2 { x, y }) = self.first else {
            return match largest {
                0 => "No pixel differs.".into(),
                _ => format!("No pixel differs by more than {largest}/255, which is within the tolerance."),
            };
        };
        let tolerated = match self.tolerated {
            0 => String::new(),
            count => format!(" The count leaves out {count} within the tolerance."),
        };
        let advice = match self.slip {
            Some((slip, left)) => format!(" {} {}", slip.advice(), left.report()),
            None if largest <= ROUNDING => {
                format!(" That may be only rounding, which a tolerance of {largest} allows.")
            }
            None => String::new(),
        };
        let count = compare::tally(self.differing, self.diff.cells().len(), largest);
        format!("{count}, {} ({x}, {y}).{advice}{tolerated}", if self.differing == 1 { "at" } else { "starting at" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(rng: &mut fastrand::Rng) -> Image {
        let size = IVec2::new(rng.i32(8..30), rng.i32(8..30));
        let colors = Vec::from_iter((0..900).map(|_| Rgba::hex(rng.u32(..1 << 24))));
        Image::from_fn(size, |at| colors[(at.x + 30 * at.y) as usize])
    }

    #[test]
    fn each_flip_and_shift_is_named_though_some_pixels_are_wrong_as_well() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for (shift, flipped) in (0..18).map(|i| (IVec2::new(i % 3 - 1, i / 3 % 3 - 1), i >= 9)) {
            let reference = noise(rng);
            let last = reference.size() - 1;
            let mut theirs = Image::from_fn(reference.size(), |at| {
                reference[(at.with_y(if flipped { last.y - at.y } else { at.y }) - shift).clamp(IVec2::ZERO, last)]
            });
            theirs[IVec2::new(4, 4)] = Rgba::BLACK;
            let (slip, left) = (Slip { flipped, shift, ..Slip::default() }, Unexplained { within: 1, at_edge: 0 });
            let expected = (slip != Slip::default()).then_some((slip, left));
            assert_eq!(examine(&reference, &theirs, 0).slip, expected);
        }
    }

    #[test]
    fn an_unrelated_picture_has_no_slip_and_the_tolerance_is_inclusive() {
        let reference = noise(&mut fastrand::Rng::with_seed(2));
        let changed =
            |change: fn([u8; 4]) -> [u8; 4]| Image::from_fn(reference.size(), |at| Rgba(change(reference[at].0)));
        assert_eq!(examine(&reference, &changed(|[r, g, b, a]| [g, b, r, a]), 0).slip, None);
        let swapped = examine(&reference, &changed(|[r, g, b, a]| [b, g, r, a]), 0);
        assert!(swapped.report().contains("red and blue swapped. Nothing else"));

        let rounded = changed(|[r, g, b, _]| [r ^ 2, g, b, 0]);
        assert_eq!(examine(&reference, &rounded, 1).differing, reference.cells().len());
        assert_eq!(examine(&reference, &rounded, 2).differing, 0);
    }

    /// A white picture of 12×10, with a black square from column `left` on, and perhaps a red first column.
    fn square(left: i32, has_red_column: bool) -> Image {
        Image::from_fn(IVec2::new(12, 10), |at| match (at.x - left, at.y) {
            _ if at.x == 0 && has_red_column => Rgba::hex(0xff0000),
            (0..4, 3..7) => Rgba::BLACK,
            _ => Rgba::hex(0xffffff),
        })
    }

    #[test]
    fn a_shift_does_not_excuse_what_is_wrong_at_the_edge() {
        let report = |theirs| examine(&square(4, false), &theirs, 0).report();
        assert!(report(square(5, false)).ends_with("at its centre. Nothing else is wrong."));
        let shifted = report(square(5, true));
        assert!(shifted.contains("shifted one pixel right"), "{shifted}");
        assert!(shifted.ends_with("centre. 10 pixels at the edge differ too, and the shift does not explain them."));
    }

    #[test]
    fn neither_a_wrong_edge_nor_rounding_is_taken_for_a_shift() {
        assert_eq!(examine(&square(99, false), &square(99, true), 0).slip, None);
        let ramp = |less: i32| Image::from_fn(IVec2::new(40, 4), |at| Rgba::hex((at.x - less).max(0) as u32));
        assert!(examine(&ramp(0), &ramp(1), 0).report().ends_with("only rounding, which a tolerance of 1 allows."));
    }

    #[test]
    fn one_pixel_is_singular_and_those_within_the_tolerance_are_owned_up_to() {
        let mut theirs = square(4, false);
        (theirs[IVec2::new(4, 3)], theirs[IVec2::new(5, 3)]) = (Rgba::hex(9), Rgba::hex(2));
        assert_eq!(
            examine(&square(4, false), &theirs, 2).report(),
            "1 of 120 pixels differs, by 9/255, at (4, 3). The count leaves out 1 within the tolerance."
        );
    }
}
