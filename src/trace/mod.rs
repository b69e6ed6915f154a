//! The tracer: how an algorithm written as a plain loop can be stepped through.
//!
//! An algorithm calls [`step!`] after each thing it does. The call holds the line of pseudocode, the values to watch
//! and a sentence, and the compiler adds the line of Rust, so none of them can drift from the others.
//!
//! Nothing is recorded. To show step N, the algorithm runs again from the start and is stopped there.

mod following;
mod index;
mod listing;
mod mark;
mod moment;
#[cfg(test)]
mod number_tests;
mod numbers;
pub mod pace;
mod replay;
#[cfg(test)]
mod tests;
mod value;
mod work;

pub use following::Following;
pub use index::Index;
pub use listing::{Listing, Program};
pub use mark::{Mark, Pen, Shape, Tone};
pub use moment::Moment;
pub use numbers::{against, before_rounding, counted, deciding, deciding_vector, decimal, fixed, percent};
pub use replay::{Listed, Step, Traced};
pub use value::{Value, Watch, readable};
pub use work::{Counter, Work};

use crate::choice::choices;

/// `Break` means that the tracer has seen the step it wanted. Algorithms pass it up with `?`.
pub type Flow = std::ops::ControlFlow<()>;

choices! {
    /// How far one press of "forward" goes, from fine to coarse.
    Stride {
        Line = "line", "by line", "One line of pseudocode.";
        Pixel = "pixel", "by pixel", "Until a pixel is finished.";
        Span = "span", "by span", "Until a span, a row, a tile or an area is finished.";
        Polygon = "polygon", "by polygon", "Until a polygon, or as large a piece of work, is finished.";
    }
}

impl Stride {
    /// Whether a step that begins this ends a stride of that length.
    pub fn ends(self, stride: Stride) -> bool {
        self as u8 >= stride as u8
    }
}

/// A place in the source where [`step!`] is called.
pub struct Site {
    pub listing: &'static Listing,
    pub source_line: u32,
}

/// What a step has to say. It is worked out only for the few steps that are looked at.
pub struct Details {
    pub values: Vec<(&'static str, Value)>,
    /// `{name}` stands for a value of this step, or of a line that encloses it. `{name|pixel|pixels}` stands for the
    /// first words if that value is one thing, and otherwise for the second.
    pub sentence: &'static str,
}

pub trait Tracer {
    /// `begins` is the coarsest unit of work that begins with this step.
    fn step(&mut self, site: &'static Site, begins: Stride, details: impl Fn() -> Details) -> Flow;

    /// Whether it wants none of the steps that `work` was made of. If so it counts them, and they need not be run.
    fn skip(&mut self, work: &Work) -> bool;

    /// The counters. They are also the null tracer, to hand to a callee whose listing is not in the program.
    fn work(&mut self) -> &mut Work;

    fn count(&mut self, counter: Counter) {
        self.work().add(counter, 1);
    }
}

/// The null tracer only counts: with it, nothing is left of a [`step!`] but its [`pace::tick`], if it has one.
impl Tracer for Work {
    #[inline(always)]
    fn step(&mut self, _: &'static Site, _: Stride, _: impl Fn() -> Details) -> Flow {
        Flow::Continue(())
    }

    fn skip(&mut self, work: &Work) -> bool {
        self.add_all(work);
        true
    }

    fn work(&mut self) -> &mut Work {
        self
    }
}

/// The result of an algorithm whose steps are all single lines, which the null tracer never stops.
#[inline(always)]
pub fn untraced<T>(run: impl FnOnce(&mut Work) -> std::ops::ControlFlow<(), T>) -> T {
    run(&mut Work::default()).continue_value().expect("the null tracer does not break")
}

/// Reports a step, and returns from the calling function if the tracer stops there.
///
/// ```text
/// step!(t, "  if z < depth[x, y]", z, stored = depth[pixel] => "Compare {z} with {stored}.");
/// step!(t, Pixel: "for each pixel", pixel => "Next is {pixel}.");     // this line begins a pixel
/// step!(t, (stride): "for each area", area => "Next is {area}.");     // what it begins is worked out
/// ```
///
/// The file must have a `static LISTING`. [`Program`] explains the indentation and the mark `…`.
macro_rules! step {
    ($t:ident, $text:literal $($rest:tt)+) => {
        $crate::trace::step!($t, Line: $text $($rest)+)
    };
    ($t:ident, $begins:ident: $text:literal $($rest:tt)+) => {
        $crate::trace::step!($t, ($crate::trace::Stride::$begins): $text $($rest)+)
    };
    ($t:ident, ($begins:expr): $text:literal $(, $name:ident $(= $value:expr)?)* => $sentence:expr) => {{
        static SITE: $crate::trace::Site = $crate::trace::Site { listing: &LISTING, source_line: line!() };
        let begins = $begins;
        if begins != $crate::trace::Stride::Line {
            $crate::trace::pace::tick()?;
        }
        $t.step(&SITE, begins, || $crate::trace::Details {
            values: vec![$((stringify!($name), $crate::trace::step!(@watch $name $($value)?))),*],
            sentence: $sentence,
        })?
    }};
    (@watch $name:ident) => { $crate::trace::Watch::watch(&$name) };
    (@watch $name:ident $value:expr) => { $crate::trace::Watch::watch(&$value) };
}
pub(crate) use step;
