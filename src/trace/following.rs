//! The steps of one pixel, out of those of a whole polygon.

use glam::IVec2;

use super::{Details, Flow, Listed, Site, Stride, Tracer, Value, Work};

/// A tracer that leaves out each turn of a loop that is about another row or another pixel.
///
/// The algorithm runs on the whole frame. Run on one pixel, it would cut its edges and spans to that pixel, and its
/// steps would show those.
pub struct Following<'a, 'b, 'c> {
    tracer: &'a mut Listed<'b, 'c>,
    pixel: IVec2,
    /// How deeply the loop is nested whose turn is being left out.
    left_out: Option<usize>,
}

impl<'a, 'b, 'c> Following<'a, 'b, 'c> {
    pub fn new(tracer: &'a mut Listed<'b, 'c>, pixel: IVec2) -> Self {
        Following { tracer, pixel, left_out: None }
    }

    fn is_elsewhere(&self, value: &Value) -> bool {
        match *value {
            Value::Row { y, .. } => y != self.pixel.y,
            Value::Pixel(pixel) => IVec2::from(pixel) != self.pixel,
            _ => false,
        }
    }
}

impl Tracer for Following<'_, '_, '_> {
    fn step(&mut self, site: &'static Site, begins: Stride, details: impl Fn() -> Details) -> Flow {
        let depth = self.tracer.depth(site);
        let Some(depth) = depth.filter(|&depth| self.left_out.is_none_or(|of_loop| depth <= of_loop)) else {
            return Flow::Continue(());
        };
        let is_elsewhere = begins != Stride::Line && details().values.iter().any(|(_, value)| self.is_elsewhere(value));
        self.left_out = is_elsewhere.then_some(depth);
        if is_elsewhere { Flow::Continue(()) } else { self.tracer.step(site, begins, details) }
    }

    fn skip(&mut self, _: &Work) -> bool {
        false
    }

    fn work(&mut self) -> &mut Work {
        self.tracer.work()
    }
}
