//! What lies outside the unit square.

use crate::choice::choices;
use glam::{I64Vec2, IVec2};

choices! {
    Wrap {
        Repeat = "repeat", "Repeat", "The image again.";
        Clamp = "clamp", "Clamp", "The nearest texel of the border.";
        Mirror = "mirror", "Mirror", "The image again, flipped each time.";
    }
}

impl Wrap {
    /// The texel of an image of `size` that stands for any texel of the plane.
    #[inline(always)]
    pub fn texel(self, texel: IVec2, size: IVec2) -> IVec2 {
        IVec2::new(self.index(texel.x, size.x), self.index(texel.y, size.y))
    }

    #[inline(always)]
    fn index(self, i: i32, size: i32) -> i32 {
        match self {
            _ if (0..size).contains(&i) => i,
            Wrap::Repeat if size & (size - 1) == 0 => i & (size - 1),
            Wrap::Repeat => i.rem_euclid(size),
            Wrap::Clamp => i.clamp(0, size - 1),
            Wrap::Mirror => i.rem_euclid(2 * size).min((!i).rem_euclid(2 * size)),
        }
    }

    /// The greatest shift, up to `texel`, that changes nothing.
    pub fn whole_periods(self, texel: I64Vec2, size: IVec2) -> I64Vec2 {
        match self {
            Wrap::Repeat => texel - texel.rem_euclid(size.as_i64vec2()),
            Wrap::Clamp => I64Vec2::ZERO,
            Wrap::Mirror => texel - texel.rem_euclid(2 * size.as_i64vec2()),
        }
    }

    /// The sum of a row's texels from 0 up to `x`, as multiples of two such sums within the image: (times, up to).
    pub fn prefix(self, x: i64, size: i64) -> [(i64, i64); 2] {
        let (whole, rest) = (x.div_euclid(size), x.rem_euclid(size));
        match self {
            _ if (0..=size).contains(&x) => [(1, x), (0, 0)],
            Wrap::Clamp if x < 0 => [(x, 1), (0, 0)],
            Wrap::Clamp => [(1 + x - size, size), (size - x, size - 1)],
            Wrap::Mirror if whole % 2 != 0 => [(whole + 1, size), (-1, size - rest)],
            Wrap::Repeat | Wrap::Mirror => [(whole, size), (1, rest)],
        }
    }
}
