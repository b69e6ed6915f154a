//! Someone's own rendering held against the reference: where it differs, and whether one slip explains that.

use super::{Image, Rect, Rgba, compare};
use glam::IVec2;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Serialize, Deserialize)]
pub struct Findings {
    /// The pixels in which a channel differs by more than the tolerance.
    pub differing: usize,
    pub largest: u8,
    /// The first of them, row by row.
    pub first: Option<IVec2>,
    /// With the pixels that would still differ without it.
    pub slip: Option<(Slip, usize)>,
    pub diff: Rc<Image>,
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

    /// What belongs at `pixel`, unless it has been shifted out of the picture.
    fn undo(self, image: &Image, pixel: IVec2) -> Option<Rgba> {
        let (at, last) = (pixel + self.shift, image.size() - 1);
        let at = IVec2::new(
            if self.mirrored { last.x - at.x } else { at.x },
            if self.flipped { last.y - at.y } else { at.y },
        );
        let Rgba([r, g, b, a]) = Rect::of_size(image.size()).contains(at).then(|| image[at])?;
        Some(Rgba(if self.red_and_blue_swapped { [b, g, r, a] } else { [r, g, b, a] }))
    }

    fn advice(self) -> String {
        let ways = [(self.shift.x, "left", "right"), (self.shift.y, "up", "down")].into_iter().filter(|way| way.0 != 0);
        let ways = Vec::from_iter(ways.map(|(by, less, more)| if by < 0 { less } else { more })).join(" and ");
        let parts = [
            self.flipped.then(|| "Your picture is upside down: row 0 is the top one.".into()),
            self.mirrored.then(|| "Your picture is mirrored: column 0 is the left one.".into()),
            self.red_and_blue_swapped.then(|| "Your picture has red and blue swapped.".into()),
            (!ways.is_empty()).then(|| {
                format!("Your picture is shifted one pixel {ways}: pixel (x, y) is sampled at (x + ½, y + ½).")
            }),
        ];
        Vec::<String>::from_iter(parts.into_iter().flatten()).join(" ")
    }
}

pub fn check_sizes(reference: IVec2, theirs: IVec2) -> Result<(), String> {
    let [a, b] = [reference, theirs].map(|size| format!("{}x{}", size.x, size.y));
    if a == b {
        Ok(())
    } else {
        Err(format!("Your picture is {b}, and the reference is {a}. Draw it at that size, or set size={b}."))
    }
}

/// The pictures have the same size. Alpha is ignored.
pub fn examine(reference: &Image, theirs: &Image, tolerance: u8) -> Findings {
    let pixels = || Rect::of_size(reference.size()).pixels();
    let wrong = |slip: Slip| {
        pixels().filter(move |&at| slip.undo(theirs, at).is_some_and(|it| it.distance(reference[at]) > tolerance))
    };
    let differing = wrong(Slip::default()).count();
    // A slip must account for most of them, and do better than any simpler one.
    let (mut slip, mut to_beat) = (None, if differing < 4 { 0 } else { differing / 3 + 1 });
    for candidate in Slip::all() {
        let left = wrong(candidate).take(to_beat).count();
        if left < to_beat {
            (slip, to_beat) = (Some((candidate, left)), left);
        }
    }
    let (_, largest) = compare::differences(reference, theirs);
    let diff = compare::diff(reference, theirs, tolerance).into();
    Findings { differing, largest, first: wrong(Slip::default()).next(), slip, diff }
}

impl Findings {
    pub fn report(&self) -> String {
        let (total, largest) = (self.diff.cells().len(), self.largest);
        let Some(IVec2 { x, y }) = self.first else {
            return match largest {
                0 => "No pixel differs.".into(),
                _ => format!("No pixel differs by more than {largest}/255, which is within the tolerance."),
            };
        };
        let advice = match self.slip {
            Some((slip, 0)) => format!(" {} Nothing else is wrong.", slip.advice()),
            Some((slip, left)) => format!(" {} Without that, {left} would differ.", slip.advice()),
            None if largest <= 2 => format!(" That may be only rounding, which a tolerance of {largest} allows."),
            None => String::new(),
        };
        format!("{} of {total} pixels differ, by up to {largest}/255, starting at ({x}, {y}).{advice}", self.differing)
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
            let expected = Some((Slip { flipped, shift, ..Slip::default() }, 1)).filter(|it| it.0 != Slip::default());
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
}
