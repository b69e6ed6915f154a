//! What one run through a whole trace leaves behind, to shorten later runs. Its size has a fixed limit.

use super::{Step, Stride, Work};

/// When there are this many landmarks, every other one is dropped.
const MOST_LANDMARKS: usize = if cfg!(test) { 8 } else { 1024 };

/// A stride within this many steps of the start is found with no run at all. Tests must get past it.
const MOST_OUTLINED: usize = if cfg!(test) { 100 } else { 1 << 21 };

/// The number of the latest step of each line, and of the latest that began each [`Stride`].
#[derive(Clone)]
pub struct Landmark {
    pub lines: Vec<u64>,
    pub begun: [u64; 4],
}

pub struct Index {
    pub work: Work,
    latest: Landmark,
    /// Landmark i is `latest` as it was when i · `spacing` steps were done.
    landmarks: Vec<Landmark>,
    spacing: u64,
    /// What each of the first steps begins.
    outline: Vec<Stride>,
}

impl Index {
    pub(super) fn new(lines: usize) -> Index {
        let (work, latest) = (Work::default(), Landmark { lines: vec![0; lines], begun: [0; 4] });
        Index { work, landmarks: vec![latest.clone()], latest, spacing: 16, outline: Vec::new() }
    }

    #[inline]
    pub(super) fn note(&mut self, step: &Step) {
        self.latest.lines[step.line] = step.number;
        self.latest.begun[..=step.begins as usize].fill(step.number);
        if self.outline.len() < MOST_OUTLINED {
            self.outline.push(step.begins);
        }
        if step.number == self.landmarks.len() as u64 * self.spacing {
            self.landmarks.push(self.latest.clone());
            if self.landmarks.len() > MOST_LANDMARKS {
                (self.landmarks, self.spacing) = (self.landmarks.drain(..).step_by(2).collect(), 2 * self.spacing);
            }
        }
    }

    /// The last landmark before `step`, and the steps done there.
    pub(super) fn before(&self, step: u64) -> (u64, &Landmark) {
        let i = (step.saturating_sub(1) / self.spacing).min(self.landmarks.len() as u64 - 1);
        (i * self.spacing, &self.landmarks[i as usize])
    }

    /// [`super::Program::forward`], if the outline reaches that far.
    pub(super) fn forward(&self, from: u64, stride: Stride, strides: u64) -> Option<u64> {
        let later = (0..).zip(&self.outline).skip(usize::try_from(from).ok()?.checked_add(1)?);
        let end = later.filter(|(_, begins)| begins.ends(stride)).nth(usize::try_from(strides - 1).ok()?);
        end.map(|(done, _)| done).or((self.outline.len() as u64 == self.work.steps).then_some(self.work.steps))
    }

    /// [`super::Program::back`], if the outline reaches that far.
    pub(super) fn back(&self, from: u64, stride: Stride) -> Option<u64> {
        let done = self.outline.get(..usize::try_from(from.min(self.work.steps)).ok()?)?;
        Some(done.iter().rposition(|begins| begins.ends(stride)).unwrap_or(0) as u64)
    }
}
