//! A frame with all that the page shows about it, and the questions that it takes to get one.

use super::browser::now;
use super::desk::{Desk, Failure, QUICK_MS};
use super::gpu;
use crate::engine::{self, Comparison, Drawn, Engine, Frame, Picture, Question};
use crate::image::Image;
use crate::import::{Asset, Name};
use crate::lesson::{self, Explanation};
use crate::render::{Fragment, Order};
use crate::scene::Material;
use crate::state::{Key, Kind, Renderer, State};
use crate::trace::Work;
use glam::IVec2;
use std::rc::Rc;

/// A frame that takes longer than this is drawn smaller during a drag, so that there are 30 a second.
const SMOOTH_MS: f64 = 15.0;
const EXPLAIN_DRAFT_MS: f64 = 10.0;
const LEAST_DRAFT_SIDE: i32 = 45;

pub struct Showing {
    pub state: State,
    pub frame: Frame,
    /// For each picture.
    pub sides: Vec<Side>,
    /// What drawing its pictures took.
    pub ms: f64,
    pub quality: Quality,
    pub files_replaced: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quality {
    Final,
    /// It has fewer pixels than the state asks for.
    Draft,
    /// It must be drawn again.
    Stale,
}

#[derive(Clone, Default)]
pub struct Side {
    pub explanation: Rc<Explanation>,
    /// Of the inspected pixel.
    pub history: Rc<Vec<Fragment>>,
    pub count: Option<u64>,
}

/// The key says only how the frame is laid out on the page, and a new value draws nothing.
fn only_looks(key: &Key) -> bool {
    !key.group.draws() && !["pixel", "compare", "wipe"].contains(&key.name)
}

pub fn same_frame(a: &State, b: &State) -> bool {
    a.taking(b, only_looks) == *b
}

/// They differ at most in positions and amounts, so they take about as long to draw.
pub fn alike(a: &State, b: &State) -> bool {
    let slides = |key: &Key| {
        matches!(key.kind, Kind::Number { .. } | Kind::Vector | Kind::Point | Kind::Points | Kind::Color | Kind::Colors)
    };
    a.taking(b, |key| slides(key) || key.name == "step" || !key.group.draws()) == *b
}

/// By how much to divide the sides of a frame that takes `ms`, to keep up with a drag.
pub fn shrink(state: &State, ms: f64) -> Option<i32> {
    let settings: Vec<_> = engine::sides(state).iter().map(State::settings).collect();
    let most = settings.iter().map(|s| s.size.min_element() / LEAST_DRAFT_SIDE).min()?;
    let is_software = settings.iter().all(|s| s.renderer != Renderer::WebGl2);
    (ms > SMOOTH_MS && most >= 2 && is_software).then(|| ((1.25 * ms / SMOOTH_MS).sqrt().ceil() as i32).min(most))
}

impl Showing {
    /// The background alone, for while a lesson's first frame is on its way.
    pub fn placeholder(state: &State, engine: &mut Engine) -> Showing {
        let background = state.settings().background;
        let drawn = Rc::new(Drawn {
            renderer: Renderer::Textbook,
            objection: None,
            image: Rc::new(Image::filled(IVec2::ONE, background)),
            work: Work::default(),
            moment: None,
            count: None,
            triangles: 0,
            material: Material::DEFAULT,
            kt: 0.0,
            background,
        });
        let mut pictures = engine::sides(state).into_iter().map(|state| engine.picture(state, drawn.clone()));
        let frame = Frame::new(&mut pictures, Comparison::default());
        let sides = vec![Side::default(); 2];
        Showing { state: state.clone(), frame, sides, ms: 0.0, quality: Quality::Stale, files_replaced: 0 }
    }

    pub fn is_of(&self, state: &State, desk: &Desk) -> bool {
        self.is_sound(desk) && same_frame(&self.state, state)
    }

    fn is_sound(&self, desk: &Desk) -> bool {
        self.quality == Quality::Final && self.files_replaced == desk.files_replaced.get()
    }

    /// Its pictures that can be used again.
    pub fn leftovers(&self, desk: &Desk) -> Vec<(Picture, Side)> {
        self.frame.pictures().cloned().zip(self.sides.iter().cloned()).filter(|_| self.is_sound(desk)).collect()
    }

    /// Takes over the keys that only lay it out.
    pub fn look(&mut self, state: &State) {
        for picture in [&mut self.frame.first].into_iter().chain(&mut self.frame.second) {
            let step = picture.settings.step;
            picture.settings = picture.state.taking(state, only_looks).settings();
            picture.settings.step = step;
        }
    }

    /// `expected_ms` is what the drawing is likely to take.
    pub async fn make(
        desk: &Rc<Desk>,
        state: &State,
        leftovers: Vec<(Picture, Side)>,
        expected_ms: f64,
    ) -> Result<Showing, Failure> {
        let (files_replaced, is_slow) = (desk.files_replaced.get(), expected_ms > QUICK_MS);
        let (mut pictures, mut sides, mut ms) = (Vec::new(), Vec::new(), 0.0);
        for state in engine::sides(state) {
            prepare(desk, &state).await?;
            // Until it is stepped through, a picture is the same whichever pixel is followed. Its steps are not.
            let look = |state: &State| {
                let ((drawing, pixel), s) = (engine::recipe(state), state.settings());
                (drawing, s.step.map(|step| (step, pixel)), s.renderer, s.is_exact())
            };
            let known = leftovers.iter().find(|(picture, _)| look(&picture.state) == look(&state));
            let (drawn, its_ms) = match known {
                Some((picture, _)) if engine::recipe(&picture.state) == engine::recipe(&state) => {
                    (picture.drawn.clone(), 0.0)
                }
                Some((picture, _)) => (Rc::new(Drawn { count: None, ..Drawn::clone(&picture.drawn) }), 0.0),
                None => draw(desk, &state, is_slow).await.map(|(drawn, ms)| (drawn.into(), ms))?,
            };
            let known = known.filter(|(picture, _)| engine::recipe(&picture.state) == engine::recipe(&state));
            let picture = desk.engine.borrow_mut().picture(state, drawn);
            let side = match known {
                Some((known, side)) if known.settings.pixel == picture.settings.pixel => side.clone(),
                _ => study(desk, &picture, known.and_then(|(_, side)| side.count), its_ms > QUICK_MS).await?,
            };
            pictures.push(picture);
            sides.push(side);
            ms += its_ms;
        }
        let frame = compare(desk, pictures).await?;
        Ok(Showing { state: state.clone(), frame, sides, ms, quality: Quality::Final, files_replaced })
    }

    /// `before` has each side as it is showing, and the fraction of its steps that are done.
    pub async fn draft(
        desk: &Rc<Desk>,
        state: &State,
        shrink: i32,
        before: Vec<(Side, Option<f64>)>,
        is_slow: bool,
    ) -> Result<Showing, Failure> {
        let (mut pictures, mut sides, mut ms) = (Vec::new(), Vec::new(), 0.0);
        for (state, (mut side, done)) in engine::sides(state).into_iter().zip(before) {
            let (drawn, its_ms): (Box<Drawn>, _) = desk.ask(&state, Question::Draft { shrink, done }, is_slow).await?;
            // Handles should follow the pointer, but the picture does not wait for them.
            if let Some((explanation, _)) = desk.try_here(&state, &Question::Explain(None), EXPLAIN_DRAFT_MS).await {
                side.explanation = explanation.into();
            }
            pictures
                .push(desk.engine.borrow_mut().picture(state, Rc::new(Drawn { moment: None, count: None, ..*drawn })));
            sides.push(side);
            ms += its_ms;
        }
        let frame = compare(desk, pictures).await?;
        Ok(Showing {
            state: state.clone(),
            frame,
            sides,
            ms,
            quality: Quality::Draft,
            files_replaced: desk.files_replaced.get(),
        })
    }
}

/// The page keeps what a worker prepares, so that it outlives the worker.
async fn prepare(desk: &Rc<Desk>, state: &State) -> Result<(), Failure> {
    if !desk.engine.borrow().lacks(state).is_empty() {
        let files_replaced = desk.files_replaced.get();
        let (assets, _): (Vec<(Name, Asset)>, _) = desk.ask(state, Question::Prepare, false).await?;
        for (name, asset) in assets.into_iter().filter(|_| files_replaced == desk.files_replaced.get()) {
            desk.engine.borrow_mut().keep(name, asset);
        }
    }
    Ok(())
}

async fn draw(desk: &Rc<Desk>, state: &State, is_slow: bool) -> Result<(Box<Drawn>, f64), Failure> {
    let s = state.settings();
    if s.renderer != Renderer::WebGl2 {
        return desk.ask(state, Question::Draw, is_slow).await;
    }
    let objection = match engine::gpu_objection(state) {
        Some(objection) => objection,
        None => {
            let (start, job) = (now(), Rc::new(desk.engine.borrow_mut().job(state)));
            let (mut order, mut work) = (None, Work::default());
            if job.needs_order() {
                let (found, its_work) = *desk.ask::<Box<(Order, Work)>>(state, Question::Order, false).await?.0;
                (order, work) = (Some(found), its_work);
            }
            match gpu::draw(job.clone(), order).await {
                Ok(image) => {
                    let drawn = Drawn::new(Renderer::WebGl2, &job, Rc::new(image), work);
                    return Ok((Box::new(drawn), now() - start));
                }
                Err(objection) => objection,
            }
        }
    };
    let (mut drawn, ms): (Box<Drawn>, _) = desk.ask(state, Question::Draw, is_slow).await?;
    drawn.objection = Some(objection);
    Ok((drawn, ms))
}

async fn study(desk: &Rc<Desk>, picture: &Picture, count: Option<u64>, is_slow: bool) -> Result<Side, Failure> {
    let (explanation, _) = desk.ask(&picture.state, Question::Explain(picture.drawn.moment.clone()), false).await?;
    let history = match lesson::inspected(&picture.settings) {
        Some(pixel) => desk.ask(&picture.state, Question::History(pixel), is_slow).await?.0,
        None => Vec::new(),
    };
    Ok(Side { explanation, history: Rc::new(history), count: picture.drawn.count.or(count) })
}

async fn compare(desk: &Rc<Desk>, pictures: Vec<Picture>) -> Result<Frame, Failure> {
    let comparison = match &pictures[..] {
        [a, b] => desk.ask(&a.state, Question::Compare([a, b].map(|side| side.drawn.image.clone())), false).await?.0,
        _ => Comparison::default(),
    };
    Ok(Frame::new(&mut pictures.into_iter(), comparison))
}
