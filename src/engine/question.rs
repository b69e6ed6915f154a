//! All that can be asked about a picture, and the answers. Both are plain data, so the engine that answers may be
//! in a worker.

use super::quiz::{Quiz, quiz};
use super::{Comparison, Drawn, Engine};
use crate::image::examine::{Findings, examine};
use crate::image::{Image, compare};
use crate::import::{Asset, Name};
use crate::lesson::{self, Explanation, Lesson, Situation};
use crate::render::{Fragment, Order};
use crate::state::{Change, State};
use crate::trace::{Counter, Moment, Stride, Work, pace};
use glam::IVec2;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::rc::Rc;

#[derive(Clone, Serialize, Deserialize)]
pub enum Question {
    /// The costly things that the scene is made of.
    Prepare,
    /// The picture, in software.
    Draw,
    /// The picture with each side divided by `shrink`, and stopped where this fraction of its steps are `done`.
    Draft {
        shrink: i32,
        done: Option<f64>,
    },
    /// How two pictures differ. Of the state, only `compare` and `wipe` matter.
    Compare([Rc<Image>; 2]),
    SideBySide([Rc<Image>; 2]),
    /// The reference, a student's picture of the same size, and a tolerance.
    Examine([Rc<Image>; 2], u8),
    Explain(Option<Moment>),
    History(IVec2),
    /// The number of steps.
    Count,
    /// A seek whose picture is not wanted. It leaves the index and the keyframes that make later ones quick.
    Rehearse(u64),
    /// The number of covered samples, which a GPU does not tell.
    Fragments,
    /// The triangles in the order in which a GPU is to draw them.
    Order,
    Svg,
    Forward {
        from: u64,
        stride: Stride,
        strides: u64,
    },
    Back {
        from: u64,
        stride: Stride,
    },
    Quiz {
        from: u64,
        stride: Stride,
    },
}

impl Question {
    /// For the progress bar, unless a part of the work has a name of its own.
    fn doing(&self) -> &'static str {
        match self {
            Question::Prepare => "Preparing the scene",
            Question::Draw | Question::Draft { .. } | Question::Fragments | Question::Svg => "Drawing",
            Question::Compare(_) | Question::SideBySide(_) | Question::Examine(..) => "Comparing the pictures",
            Question::Explain(_) => "Explaining the picture",
            Question::History(_) => "Following the pixel",
            Question::Count => "Counting the steps",
            Question::Order => "Putting the polygons in order",
            Question::Rehearse(_) | Question::Forward { .. } | Question::Back { .. } | Question::Quiz { .. } => {
                "Finding the step"
            }
        }
    }

    /// The pictures that it is about, if it is not about a scene.
    pub fn images(&self) -> Option<&[Rc<Image>; 2]> {
        let (Question::Compare(images) | Question::SideBySide(images) | Question::Examine(images, _)) = self else {
            return None;
        };
        Some(images)
    }
}

macro_rules! answers {
    ($($kind:ident($type:ty),)+) => {
        #[derive(Serialize, Deserialize)]
        pub enum Answer {
            $($kind($type),)+
        }

        $(impl From<Answer> for $type {
            fn from(answer: Answer) -> Self {
                let Answer::$kind(content) = answer else { unreachable!("each question has one kind of answer") };
                content
            }
        })+
    };
}

answers! {
    Assets(Vec<(Name, Asset)>),
    Drawn(Box<Drawn>),
    Comparison(Comparison),
    Image(Image),
    Explanation(Rc<Explanation>),
    History(Vec<Fragment>),
    Number(u64),
    Order(Box<(Order, Work)>),
    Text(String),
    Findings(Box<Findings>),
    Quiz(Option<Box<Quiz>>),
}

impl Engine {
    /// About the picture of `state`, whose `vs-` keys it ignores. A file that is missing is drawn as nothing.
    pub fn answer(&mut self, state: &State, question: &Question) -> Answer {
        pace::begin(question.doing());
        let answer = match *question {
            Question::Prepare => Answer::Assets(self.prepare(state)),
            Question::Draw => Answer::Drawn(Box::new(self.draw(state))),
            Question::Draft { shrink, done } => Answer::Drawn(Box::new(self.draft(state, shrink, done))),
            Question::Compare([ref a, ref b]) => Answer::Comparison(Comparison::new(a, b, &state.settings())),
            Question::SideBySide([ref a, ref b]) => Answer::Image(compare::side(a, b)),
            Question::Examine([ref a, ref b], tolerance) => Answer::Findings(examine(a, b, tolerance).into()),
            Question::Explain(ref moment) => {
                let mut settings = state.settings();
                settings.step = settings.step.map(|_| moment.as_ref().map_or(0, |moment| moment.step));
                let situation =
                    Situation { settings: &settings, timeline: &self.timeline(state), moment: moment.as_ref() };
                Answer::Explanation(Rc::new((Lesson::of(state).explain)(&situation)))
            }
            Question::History(pixel) => Answer::History(self.timeline(state).history(pixel)),
            Question::Count => Answer::Number(self.timeline(state).count()),
            Question::Rehearse(step) => Answer::Number(self.timeline(state).seek(step).1.steps),
            Question::Fragments => Answer::Number(self.timeline(state).job.coverage().get(Counter::Fragments)),
            Question::Order => Answer::Order(Box::new(self.timeline(state).job.order())),
            Question::Svg => {
                Answer::Text(Lesson::of(state).svg.map_or(String::new(), |svg| svg(&self.timeline(state).job)))
            }
            Question::Forward { from, stride, strides } => {
                Answer::Number(self.timeline(state).forward(from, stride, strides))
            }
            Question::Back { from, stride } => Answer::Number(self.timeline(state).back(from, stride)),
            Question::Quiz { from, stride } => Answer::Quiz(quiz(&self.timeline(state), from, stride).map(Box::new)),
        };
        self.forget_unfinished();
        answer
    }
}

impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_string().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for State {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<State, D::Error> {
        Ok(lesson::change(&lesson::start(), &Change::parse(&String::deserialize(deserializer)?)).state)
    }
}
