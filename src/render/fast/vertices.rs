//! Each vertex is transformed once, four at a time.
//!
//! The operations and their order are those of [`View`], so every corner snaps to the same place as the textbook's.

use super::simd::{Floats, Ints, bits, from_bits, round, transpose};
use crate::geometry::{Vertex, View};
use crate::raster::SUBPIXELS;
use crate::trace::{Flow, pace};
use bytemuck::{Pod, Zeroable, cast, cast_ref};

/// In an outcode: the six planes of the frustum, and the mark of a vertex that is left to the textbook's clipper.
pub const OUTSIDE: i32 = 0b11_1111;
pub const FOR_CLIPPER: i32 = 1 << 6;

/// How far outside the frame a vertex may be, in pixels, and surely be within the clipper's guard band.
const MARGIN: f32 = 2048.0;

/// A vertex on the screen. It means nothing if its outcode has [`FOR_CLIPPER`].
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Corner {
    /// In subpixels.
    pub x: i32,
    pub y: i32,
    pub z: f32,
    pub one_over_w: f32,
}

#[derive(Default)]
pub struct Vertices {
    corners: Vec<[Corner; 4]>,
    outcodes: Vec<[i32; 4]>,
    /// Some vertex is not white.
    pub colored: bool,
}

/// Four of a vertex's numbers, from the `FIRST`: its position begins at 0, its normal at 3, and (u, v) at 6.
#[inline(always)]
pub fn load<const FIRST: usize>(vertex: &Vertex) -> Floats {
    let numbers: &[f32; 13] = cast_ref(vertex);
    Floats::from_array([numbers[FIRST], numbers[FIRST + 1], numbers[FIRST + 2], numbers[FIRST + 3]])
}

impl Vertices {
    pub fn corners(&self) -> &[Corner] {
        self.corners.as_flattened()
    }

    pub fn outcodes(&self) -> &[i32] {
        self.outcodes.as_flattened()
    }

    #[inline(never)]
    pub fn transform(&mut self, vertices: &[Vertex], view: View) -> Flow {
        let rows = view.world_to_clip.as_mat4().transpose().to_cols_array_2d().map(|row| row.map(Floats::splat));
        let half = view.size.as_vec2() * 0.5;
        let (fours, rest) = vertices.as_chunks::<4>();
        let last = rest.first().map(|&first| std::array::from_fn(|i| rest.get(i).copied().unwrap_or(first)));
        let mut tinted = Floats::ZERO;
        self.corners.clear();
        self.outcodes.clear();

        for (i, [a, b, c, d]) in fours.iter().chain(&last).enumerate() {
            pace::check_every(4096, i)?;
            let [px, py, pz, _] = transpose([load::<0>(a), load::<0>(b), load::<0>(c), load::<0>(d)]);
            let times = |row: &[Floats; 4]| row[0] * px + row[1] * py + row[2] * pz + row[3];
            let (x, y, z, w) = (times(&rows[0]), times(&rows[1]), times(&rows[2]), times(&rows[3]));
            let (across, down) = (x / w * half.x, y / w * -half.y); // From the middle of the frame.

            let is_safe = z.abs().simd_le(w)
                & w.simd_lt(f32::INFINITY)
                & across.abs().simd_lt(half.x + MARGIN)
                & down.abs().simd_lt(half.y + MARGIN);
            let outside = |v: Floats, bit: i32| (bits(v.simd_lt(-w)) & bit) | (bits(v.simd_gt(w)) & (bit << 1));
            let outcodes = outside(z, 1) | outside(x, 4) | outside(y, 16) | (!bits(is_safe) & FOR_CLIPPER);
            self.outcodes.push(Ints::to_array(outcodes));

            let snap = |pixels: Floats| from_bits(round(pixels * SUBPIXELS as f32));
            let corners = [snap(across + half.x), snap(down + half.y), z * 0.5 / w + 0.5, Floats::ONE / w];
            self.corners.push(cast(transpose(corners)));

            let tint = |vertex| load::<7>(vertex).simd_ne(1.0);
            tinted |= tint(a) | tint(b) | tint(c) | tint(d);
        }
        self.colored = tinted.to_bitmask() >> 1 != 0; // The first lane is v.
        Flow::Continue(())
    }
}
