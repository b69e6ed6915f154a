//! Questions about a trace, each answered by running the algorithm again. Memory does not grow with the trace.

use super::{Details, Flow, Program, Site, Stride, Tracer, Value, Work};

/// One step, as it goes by.
pub struct Step<'a> {
    /// From 1: the number of steps done, this one included.
    pub number: u64,
    /// Its index in [`Program::lines`].
    pub line: usize,
    pub begins: Stride,
    pub details: &'a dyn Fn() -> Details,
}

/// The tracer that numbers the steps of a program and shows each to an observer.
pub struct Traced<'a> {
    work: Work,
    program: &'a Program,
    observer: &'a mut dyn FnMut(Step) -> Flow,
}

impl Tracer for Traced<'_> {
    #[inline]
    fn step(&mut self, site: &'static Site, details: impl Fn() -> Details) -> Flow {
        let Some(line) = self.program.line_of(site) else { return Flow::Continue(()) };
        self.work.steps += 1;
        (self.observer)(Step { number: self.work.steps, line, begins: site.begins, details: &details })
    }

    fn work(&mut self) -> &mut Work {
        &mut self.work
    }
}

/// Runs an algorithm from its start, with the same steps every time.
pub type Run<'a> = &'a mut dyn FnMut(&mut Traced) -> Flow;

/// The algorithm as it stands just after a step.
#[derive(Clone, Debug, PartialEq)]
pub struct Moment {
    pub step: u64,
    pub line: usize,
    /// The values in scope, outermost first.
    pub values: Vec<(&'static str, Value)>,
    pub sentence: String,
}

impl Moment {
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.values.iter().find(|(its_name, _)| *its_name == name).map(|(_, value)| value)
    }
}

impl Program {
    /// Shows every step to `observer`, until it breaks. Returns the work done by then.
    pub fn observe(&self, run: Run, mut observer: impl FnMut(Step) -> Flow) -> Work {
        let mut tracer = Traced { work: Work::default(), program: self, observer: &mut observer };
        let _ = run(&mut tracer);
        tracer.work
    }

    /// Shows the first `steps` steps to `observer`, and stops there.
    pub fn replay(&self, run: Run, steps: u64, mut observer: impl FnMut(Step)) -> Work {
        if steps == 0 {
            return Work::default();
        }
        self.observe(run, |step| {
            let last = step.number == steps;
            observer(step);
            if last { Flow::Break(()) } else { Flow::Continue(()) }
        })
    }

    /// Stops `run` after `steps` steps, or at its last one, and describes that moment.
    ///
    /// Describing every step on the way would be slow, so `rehearsal`, which takes the same steps and need draw
    /// nothing, first finds which ones are still in scope at the end.
    pub fn seek(&self, rehearsal: Run, run: Run, steps: u64) -> (Option<Moment>, Work) {
        let mut latest = vec![0; self.lines.len()];
        let steps = self.replay(rehearsal, steps, |step| latest[step.line] = step.number).steps;
        let Some(line) = latest.iter().position(|&number| number == steps && steps > 0) else {
            return (None, Work::default());
        };
        let wanted = self.live_steps(line, &latest);
        let mut described = Vec::new();
        let work = self.replay(run, steps, |step| {
            if wanted.get(described.len()) == Some(&step.number) {
                described.push((step.details)());
            }
        });
        (Some(moment(steps, line, &described)), work)
    }

    /// Describes every moment in turn, until `observer` breaks.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn narrate(&self, run: Run, mut observer: impl FnMut(Moment) -> Flow) {
        let mut latest = vec![0; self.lines.len()];
        let mut recent: Vec<(u64, Details)> = Vec::new();
        self.observe(run, |step| {
            latest[step.line] = step.number;
            let live = self.live_steps(step.line, &latest);
            recent.retain(|(number, _)| live.contains(number));
            recent.push((step.number, (step.details)()));
            observer(moment(step.number, step.line, recent.iter().map(|(_, details)| details)))
        });
    }

    /// The steps whose values are alive at `line`, given the `latest` step of each line. A line in scope that last
    /// ran before the one above it belongs to an earlier turn of a loop.
    fn live_steps(&self, line: usize, latest: &[u64]) -> Vec<u64> {
        let mut live = Vec::new();
        for line in self.scope(line) {
            if latest[line] > live.last().copied().unwrap_or(0) {
                live.push(latest[line]);
            }
        }
        live
    }

    /// The step reached by going `strides` strides forward from `from`. A stride ends just before the next begins.
    pub fn forward(&self, run: Run, from: u64, stride: Stride, strides: u64) -> u64 {
        let (mut reached, mut left) = (0, strides);
        self.observe(run, |step| {
            if reached > from && step.begins as u8 >= stride as u8 {
                left -= 1;
            }
            if left == 0 {
                return Flow::Break(());
            }
            reached = step.number;
            Flow::Continue(())
        });
        reached
    }

    /// The step reached by going one stride back from `from`.
    pub fn back(&self, run: Run, from: u64, stride: Stride) -> u64 {
        let mut reached = 0;
        self.replay(run, from, |step| {
            if step.begins as u8 >= stride as u8 {
                reached = step.number - 1;
            }
        });
        reached
    }
}

fn moment<'a>(step: u64, line: usize, live: impl IntoIterator<Item = &'a Details>) -> Moment {
    let mut values: Vec<(&'static str, Value)> = Vec::new();
    let mut template = "";
    for details in live {
        values.retain(|(name, _)| details.values.iter().all(|(newer, _)| newer != name));
        values.extend(details.values.iter().cloned());
        template = details.sentence;
    }
    let mut sentence = template.to_string();
    for (name, value) in &values {
        let hole = format!("{{{name}}}");
        if sentence.contains(&hole) {
            sentence = sentence.replace(&hole, &value.to_string());
        }
    }
    Moment { step, line, values, sentence }
}
