//! An algorithm as it stands just after a step: its line, the values in scope, and a sentence.

use super::{Details, Program, Step, Value};
use crate::parcel::{self, Literal};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    pub step: u64,
    pub line: usize,
    /// The values in scope, outermost first.
    #[serde(deserialize_with = "parcel::literals")]
    pub values: Vec<(Literal, Value)>,
    pub sentence: String,
}

impl Moment {
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.values.iter().find(|(its_name, _)| *its_name == name).map(|(_, value)| value)
    }

    /// `template`, with each `{name}` and `{name|one|several}` filled in from the value of that name.
    pub fn fill(&self, template: &str) -> String {
        let filling = |hole: &str| match hole.split('|').collect::<Vec<_>>()[..] {
            [name, one, several] => Some(if self.value(name)?.is_one() { one } else { several }.to_string()),
            _ => self.value(hole).map(Value::to_string),
        };
        let mut parts = template.split('{');
        let start = parts.next().unwrap_or_default().to_string();
        parts.fold(start, |text, part| {
            let filled = part.split_once('}').and_then(|(hole, rest)| Some(filling(hole)? + rest));
            text + &filled.unwrap_or_else(|| format!("{{{part}"))
        })
    }

    pub fn number(&self, name: &str) -> Option<f32> {
        self.vector(name).map(|[x]| x)
    }

    /// A value that is `N` numbers, of any kind.
    pub fn vector<const N: usize>(&self, name: &str) -> Option<[f32; N]> {
        self.value(name)?.numbers()?.try_into().ok()
    }
}

/// For each line of a program, the number and the details of its latest step.
pub struct Recent<'a> {
    program: &'a Program,
    steps: Vec<Option<(u64, Details)>>,
    line: usize,
}

impl Recent<'_> {
    pub fn new(program: &Program) -> Recent<'_> {
        Recent { program, steps: program.lines.iter().map(|_| None).collect(), line: 0 }
    }

    pub fn note(&mut self, step: &Step) {
        (self.steps[step.line], self.line) = (Some((step.number, (step.details)())), step.line);
    }

    /// After the step that was noted last.
    pub fn moment(&self) -> Option<Moment> {
        let (mut step, mut values, mut template) = (0, Vec::<(Literal, Value)>::new(), "");
        for (number, details) in self.program.scope(self.line).into_iter().flat_map(|line| &self.steps[line]) {
            // A line in scope that last ran before the one above it belongs to an earlier turn of a loop.
            if *number > step {
                values.retain(|(name, _)| details.values.iter().all(|(newer, _)| newer != name));
                values.extend(details.values.iter().cloned());
                (step, template) = (*number, details.sentence);
            }
        }
        let moment = Moment { step, line: self.line, values, sentence: String::new() };
        (step > 0).then(|| Moment { sentence: moment.fill(template), ..moment })
    }
}
