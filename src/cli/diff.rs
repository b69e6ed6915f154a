//! `rasterlab diff`: a student's picture against the reference, for graders.

use super::{Failure, disk, draw, save};
use crate::engine::unreadable;
use crate::image::examine::{check_sizes, examine};
use crate::import::{Asset, Role};
use crate::state::LARGEST_SIDE;
use serde_json::json;
use std::io::Write;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Diff {
    /// The state that was to be drawn
    state: String,
    /// The picture to check: PNG, PPM, TGA, BMP, JPEG or WebP
    picture: String,
    /// By how much a channel may differ, from 0 to 255
    #[arg(short, long, default_value_t = 0, value_name = "LEVELS")]
    tolerance: u8,
    /// How many pixels may differ by more
    #[arg(long, default_value_t = 0, value_name = "PIXELS")]
    allow: usize,
    /// Write a PNG file that shows the differing pixels
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Diff {
    /// Whether the picture passes.
    pub(super) fn run(self, out: &mut impl Write) -> Result<bool, Failure> {
        let frame = draw(&self.state)?.1;

        let reference = frame.image();
        let theirs = match disk::open(Role::Texture, &self.picture) {
            Ok(Asset::Texture(texture)) => texture.image(),
            other => return Err(unreadable("picture", &self.picture, &other.err().unwrap_or_default()).into()),
        };
        let is_one_frame = reference.size() == frame.first.settings.size;
        check_sizes(reference.size(), theirs.size(), is_one_frame && theirs.size().max_element() <= LARGEST_SIDE)?;
        let findings = examine(&reference, &theirs, self.tolerance);
        self.output.map(|path| save(&findings.diff, &path)).transpose()?;

        let (passes, message) = (findings.differing <= self.allow, findings.report());
        if let Some(step) = frame.first.stopped_at().filter(|_| !passes) {
            eprintln!("notice: The reference is stopped at step={step}. Leave that key out for the finished picture.");
        }
        let report = json!({
            "passes": passes, "pixels": theirs.cells().len(), "differingPixels": findings.differing,
            "largestDifference": findings.largest, "firstPixel": findings.first,
            "slip": findings.slip.map(|(slip, _)| slip), "message": message,
        });
        // A grader that reads no output must still get its exit code.
        let _ = if self.json { writeln!(out, "{report}") } else { writeln!(out, "{message}") };
        Ok(passes)
    }
}
