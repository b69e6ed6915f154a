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
        DepthTests = "depthTests", "depth tests", "Comparisons of two depths at a pixel.";
        SortComparisons = "sortComparisons", "sort comparisons", "Comparisons made to sort the triangles.";
        ExtentTests = "extentTests", "extent tests", "Comparisons of a polygon's box or outline with another's, or an area.";
        PlaneTests = "planeTests", "plane tests", "Tests of which side of a plane a polygon or the eye is on.";
        Splits = "splits", "splits", "Polygons, spans, areas or edges that were cut.";
        Unresolved = "unresolved", "left unsplit", "Polygons that were not cut because the limit on splits was reached.";
        Coherent = "coherent", "spans as the line above", "Spans whose visible polygon was known from the line above.";
        Memory = "memory", "numbers kept", "The most numbers that the hidden-surface method kept at once.";
        Shaded = "shaded", "pixels filled", "Fragments that were shaded and written.";
        TileSwitches = "tileSwitches", "tile switches", "Writes to another tile than the write before.";
        TexelFetches = "texelFetches", "texel fetches", "Texels read.";
        Heights = "heights", "heights read", "Look-ups in a height field.";
        Noises = "noises", "noise evaluations", "Evaluations of one octave of noise.";
        Calls = "calls", "calls", "Calls of a function that calls itself.";
        Flips = "flips", "edges flipped", "Edges that gave way to their quad's other diagonal.";
        Samples = "samples", "samples a pixel", "Drawings of the frame that anti-aliasing averages.";
        Passes = "passes", "layers peeled", "Passes of depth peeling over the whole scene.";
        Unpeeled = "unpeeled", "fragments left over", "Fragments behind the last layer that depth peeling may take.";
        ShadowTests = "shadowTests", "shadow comparisons", "Comparisons of a depth with a texel of a shadow map.";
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

    /// For a counter that holds the most that there ever was.
    pub fn peak(&mut self, counter: Counter, amount: usize) {
        self.counts[counter as usize] = self.get(counter).max(amount as u64);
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
