//! Pictures for slides: a PNG of this step, a GIF of many, and an SVG where there are no pixels.

use super::lab::Lab;
use super::request::{Origin, Request};
use super::save;
use super::showing::same_frame;
use super::snapshot::Snapshot;
use super::tasks::{breathe, unless};
use crate::engine::Question;
use crate::state::{Change, Key, State};
use glam::DVec2;
use js_sys::Promise;
use std::rc::Rc;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

const SLIDE: DVec2 = DVec2::new(1920.0, 1080.0);
pub const MOST_FRAMES: u64 = 120;

fn refused<T>(_: T) -> String {
    "The browser could not make that picture.".into()
}

pub async fn svg(lab: &Rc<Lab>) -> Result<(), String> {
    let state = lab.model.borrow().active().state.clone();
    let (svg, _): (String, _) = lab.desk.ask(&state, Question::Svg, false).await?;
    save::bytes(&format!("{}.svg", state.schema.id), svg.as_bytes());
    Ok(())
}

pub async fn png(lab: &Rc<Lab>) -> Result<(), String> {
    lab.drawn().await?;
    let snapshot = Snapshot::new(lab, SLIDE).map_err(refused)?;
    snapshot.paint(lab).map_err(refused)?;
    let encoding =
        Promise::new(&mut |done, _| _ = snapshot.canvas.to_blob(&done).map_err(|_| done.call0(&JsValue::NULL)));
    let blob = JsFuture::from(encoding).await.map_err(refused)?;
    let step = lab.model.borrow().settings().step.map_or(String::new(), |step| format!("-step-{step}"));
    save::blob(&format!("{}{step}.png", lab.state().schema.id), &blob.into()).ok_or_else(|| refused(()))
}

/// One for each stride of the range. If those are too many, they are evenly spread.
async fn steps(lab: &Lab, state: &State) -> Result<Vec<u64>, String> {
    let (s, ask) =
        (state.settings(), async |question| lab.desk.ask::<u64>(state, question, false).await.map(|it| it.0));
    let count = ask(Question::Count).await?;
    let [first, last] = s.range.unwrap_or([0, count]).map(|step| step.min(count));
    let forward = |from, strides| Question::Forward { from, stride: s.stride, strides };
    if ask(forward(first, MOST_FRAMES - 1)).await? < last {
        return Ok((0..MOST_FRAMES).map(|i| first + (last - first) * i / (MOST_FRAMES - 1)).collect());
    }
    let mut steps = vec![first];
    while let Some(&from) = steps.last().filter(|&&from| from < last) {
        steps.push(ask(forward(from, 1)).await?.clamp(from + 1, last));
    }
    Ok(steps)
}

async fn go(lab: &Rc<Lab>, key: &str, step: Option<u64>) -> Result<(), String> {
    let step = step.map_or(String::new(), |step| step.to_string());
    lab.submit(Request::new(Change::default().with(key, step), Origin::Gesture)).await
}

/// The page goes through the steps, and comes back. Closing the dialog gives up, and so does another picture.
pub async fn gif(lab: &Rc<Lab>) -> Result<(), String> {
    lab.drawn().await?;
    let (state, key, dialog) = {
        let model = lab.model.borrow();
        (model.active().state.clone(), model.shared("step", model.side()), model.dialog)
    };
    // A slow orbit goes on through the frames.
    let (began, spins) = (lab.state(), state.settings().spin);
    let moves = |key: &Key| key.name == "step" || (spins && key.name == "eye");
    let has_left = || {
        let now = lab.state();
        now.schema != began.schema || !same_frame(&began.taking(&now, moves), &now)
    };
    let made = unless(|| has_left() || lab.model.borrow().dialog != dialog, animate(lab, &state, &key)).await;
    if has_left() {
        return Err("The GIF was not saved, because the picture was changed while it was being made.".into());
    }
    go(lab, &key, state.settings().step).await.and(made.unwrap_or(Ok(())))
}

async fn animate(lab: &Rc<Lab>, state: &State, key: &str) -> Result<(), String> {
    let (s, steps) = (state.settings(), steps(lab, state).await?);
    go(lab, key, Some(steps[0])).await?;
    let snapshot = Snapshot::new(lab, SLIDE / 2.0).map_err(refused)?;
    let (width, height) = (snapshot.canvas.width() as u16, snapshot.canvas.height() as u16);
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[]).map_err(refused)?;
    encoder.set_repeat(gif::Repeat::Infinite).map_err(refused)?;
    for (&step, number) in steps.iter().zip(1..) {
        lab.update(|model| model.exporting = Some(format!("Frame {number} of {}…", steps.len())));
        go(lab, key, Some(step)).await?;
        let mut pixels = snapshot.paint(lab).and_then(|()| snapshot.pixels()).map_err(refused)?;
        breathe().await;
        let mut frame = gif::Frame::from_rgba_speed(width, height, &mut pixels, 20);
        frame.delay = if number == steps.len() { 200 } else { (100.0 / s.speed).clamp(5.0, 200.0) as u16 }; // In 1/100 s.
        encoder.write_frame(&frame).map_err(refused)?;
    }
    save::bytes(&format!("{}.gif", state.schema.id), &encoder.into_inner().map_err(refused)?);
    Ok(())
}
