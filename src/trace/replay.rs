//! Questions about a trace, each answered by running the algorithm again. Memory does not grow with the trace.
//!
//! A step that nobody looks at costs an addition and a comparison, so each question sleeps through all that it can.

use super::moment::Recent;
use super::{Details, Flow, Index, Moment, Program, Site, Stride, Tracer, Work};

/// One step, as it goes by.
pub struct Step<'a> {
    /// From 1: the number of steps done, this one included.
    pub number: u64,
    /// Its index in [`Program::lines`].
    pub line: usize,
    pub begins: Stride,
    pub details: &'a dyn Fn() -> Details,
}

/// The tracer that numbers the steps of a program, and shows an observer those that it asks for.
pub struct Traced<'a> {
    work: Work,
    wanted: u64,
    program: &'a Program,
    /// It answers with the number of the next step that it wants, or with none to stop the run.
    observer: &'a mut dyn FnMut(Step) -> Option<u64>,
}

impl Traced<'_> {
    #[inline(never)]
    fn show(&mut self, site: &Site, begins: Stride, details: &dyn Fn() -> Details) -> Flow {
        let step = Step { number: self.work.steps, line: self.program.line_of(site), begins, details };
        let Some(wanted) = (self.observer)(step) else { return Flow::Break(()) };
        self.wanted = wanted;
        Flow::Continue(())
    }
}

impl Tracer for Traced<'_> {
    #[inline(always)]
    fn step(&mut self, site: &'static Site, begins: Stride, details: impl Fn() -> Details) -> Flow {
        self.work.steps += 1;
        if self.work.steps < self.wanted {
            return Flow::Continue(());
        }
        std::hint::cold_path();
        self.show(site, begins, &details)
    }

    fn skip(&mut self, work: &Work) -> bool {
        let is_unwanted = self.work.steps + work.steps < self.wanted;
        if is_unwanted {
            self.work.steps += work.steps;
            self.work.add_all(work);
        }
        is_unwanted
    }

    fn work(&mut self) -> &mut Work {
        &mut self.work
    }
}

/// The same tracer, deaf to the algorithms that are not in its program. A lesson thus follows one part of a shader.
pub struct Listed<'a, 'b>(pub &'a mut Traced<'b>);

impl Listed<'_, '_> {
    /// How deeply the line at `site` is nested, if it is in the program.
    pub(super) fn depth(&self, site: &Site) -> Option<usize> {
        let program = self.0.program;
        program.has(site).then(|| program.lines[program.line_of(site)].depth)
    }
}

impl Tracer for Listed<'_, '_> {
    fn step(&mut self, site: &'static Site, begins: Stride, details: impl Fn() -> Details) -> Flow {
        if self.0.program.has(site) { self.0.step(site, begins, details) } else { Flow::Continue(()) }
    }

    fn skip(&mut self, work: &Work) -> bool {
        self.0.skip(work)
    }

    fn work(&mut self) -> &mut Work {
        self.0.work()
    }
}

/// Runs an algorithm from its start, with the same steps every time.
pub type Run<'a> = &'a mut dyn FnMut(&mut Traced) -> Flow;

impl Program {
    /// Shows `observer` step `first`, and then each that it asks for. Returns the work done by the end.
    pub fn observe(&self, run: Run, first: u64, mut observer: impl FnMut(Step) -> Option<u64>) -> Work {
        let mut tracer = Traced { work: Work::default(), wanted: first, program: self, observer: &mut observer };
        let _ = run(&mut tracer);
        tracer.work
    }

    /// Numbers the steps, and looks at none.
    pub fn count(&self, run: Run) -> Work {
        self.observe(run, u64::MAX, |_| None)
    }

    /// Shows `observer` the steps from `first` to `last`, and stops there.
    pub fn replay(&self, run: Run, first: u64, last: u64, mut observer: impl FnMut(Step)) {
        if first <= last {
            self.observe(run, first, |step| {
                let next = step.number + 1;
                observer(step);
                (next <= last).then_some(next)
            });
        }
    }

    pub fn index(&self, run: Run) -> Index {
        let mut index = Index::new(self.lines.len());
        index.work = self.observe(run, 1, |step| {
            index.note(&step);
            Some(0)
        });
        index
    }

    /// Stops `run` after `steps` steps, or at its last one, and describes that moment.
    ///
    /// A value in scope comes from the latest step of its line: one that the last landmark names, or one after it.
    pub fn seek(&self, index: &Index, run: Run, steps: u64) -> (Option<Moment>, Work) {
        let steps = steps.min(index.work.steps);
        let (done, landmark) = index.before(steps);
        let mut named: Vec<u64> = landmark.lines.iter().copied().filter(|&number| number > 0).collect();
        named.sort_unstable();
        let (mut wanted, mut recent) = (named.into_iter().chain(done + 1..=steps), Recent::new(self));
        let Some(first) = wanted.next() else { return (None, Work::default()) };
        let work = self.observe(run, first, |step| {
            recent.note(&step);
            wanted.next()
        });
        (recent.moment(), work)
    }

    /// Describes every moment in turn, until `observer` breaks.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn narrate(&self, run: Run, mut observer: impl FnMut(Moment) -> Flow) {
        let mut recent = Recent::new(self);
        self.observe(run, 1, |step| {
            recent.note(&step);
            observer(recent.moment()?).is_continue().then_some(0)
        });
    }

    /// The step reached by going `strides` strides forward from `from`. A stride ends just before the next begins.
    pub fn forward(&self, index: &Index, run: Run, from: u64, stride: Stride, strides: u64) -> u64 {
        index.forward(from, stride, strides).unwrap_or_else(|| {
            let mut left = strides;
            let work = self.observe(run, from.saturating_add(2), |step| {
                left -= u64::from(step.begins.ends(stride));
                (left > 0).then_some(0)
            });
            work.steps - u64::from(left == 0)
        })
    }

    /// The step reached by going one stride back from `from`.
    pub fn back(&self, index: &Index, run: Run, from: u64, stride: Stride) -> u64 {
        index.back(from, stride).unwrap_or_else(|| {
            let (done, landmark) = index.before(from);
            let mut begun = landmark.begun[stride as usize];
            self.replay(run, done + 1, from, |step| begun = if step.begins.ends(stride) { step.number } else { begun });
            begun.saturating_sub(1)
        })
    }
}
