//! Counted work: what lets a class compare two algorithms without a stopwatch.

use crate::choice::{Switch, choices};
use serde::{Deserialize, Serialize};

choices! {
    /// The names are those of the `stats` object.
    Counter {
        Culled = "culled", "triangles culled", "Triangles dropped because they face away.";
        Clipped = "clipped", "triangles clipped", "Triangles cut or removed by the clipping planes.";
        TilesAccepted = "tilesAccepted", "tiles accepted whole", "Tiles filled without testing their pixels.";
        TilesRejected = "tilesRejected", "tiles rejected whole", "Tiles skipped without testing their pixels.";
        Spans = "spans", "spans", "Rows of a triangle whose ends were found.";
        PixelsTested = "pixelsTested", "pixels tested", "Pixel centres tested against three edges.";
        Fragments = "fragments", "pixels covered", "Covered samples, before the depth test.";
        DepthTests = "depthTests", "depth tests", "Comparisons with the z-buffer.";
        SortComparisons = "sortComparisons", "sort comparisons", "Comparisons made to sort the triangles.";
        Shaded = "shaded", "pixels filled", "Fragments that were shaded and written.";
        TileSwitches = "tileSwitches", "tile switches", "Writes to another tile than the write before.";
        TexelFetches = "texelFetches", "texel fetches", "Texels read.";
        Lightings = "lightings", "lighting evaluations", "Evaluations of the lighting equation.";
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    /// Stays 0 when nothing is traced.
    pub steps: u64,
    counts: [u64; Counter::ALL.len()],
}

impl Work {
    pub fn add(&mut self, counter: Counter, amount: u64) {
        self.counts[counter as usize] += amount;
    }

    pub fn get(&self, counter: Counter) -> u64 {
        self.counts[counter as usize]
    }

    pub fn add_all(&mut self, other: &Work) {
        other.used().for_each(|(counter, amount)| self.add(counter, amount));
    }

    /// The counters that this run has used.
    pub fn used(&self) -> impl Iterator<Item = (Counter, u64)> {
        Counter::ALL.iter().copied().zip(self.counts).filter(|&(_, count)| count > 0)
    }
}
