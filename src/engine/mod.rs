//! A state and its files in, a frame out. This is all that the page and the command call, and it knows neither.

mod frame;
#[cfg(test)]
mod tests;

pub use frame::{Frame, Picture};

use crate::choice::Switch;
use crate::image::Image;
use crate::import::{Library, Role};
use crate::lesson::{self, Lesson};
use crate::raster::Ties;
use crate::render::{Job, Timeline};
use crate::state::{Compare, Group, Renderer, Settings, State};
use crate::texture::Mapping;
use glam::IVec2;
use std::rc::Rc;

/// Draws a job with WebGL2, or says why it cannot.
pub type Gpu<'a> = &'a mut dyn FnMut(&Job) -> Result<Image, String>;

#[derive(Default)]
pub struct Engine {
    library: Library,
    fast: crate::render::Fast,
    /// Those of the latest frame, so that a step or a click projects no triangle again.
    timelines: Vec<(Recipe, Rc<Timeline>)>,
}

/// All that a timeline depends on: the keys that draw, and the pixel that is followed.
type Recipe = (State, Option<IVec2>);

impl Engine {
    /// The files that `state` names and that have not been added.
    pub fn missing(&self, state: &State) -> Vec<(Role, String)> {
        let mut missing = Vec::new();
        for s in [state.settings(), state.second().settings()] {
            for file in [(Role::Model, s.model), (Role::Texture, s.texture)] {
                if !self.library.has(file.0, &file.1) && !missing.contains(&file) {
                    missing.push(file);
                }
            }
        }
        missing
    }

    /// Reads a file, or gives the cause of its failure to [`unreadable`] and changes nothing.
    pub fn add(&mut self, role: Role, name: &str, bytes: &[u8]) -> Result<(), String> {
        self.library.add(role, name, bytes).map_err(|cause| unreadable(role, name, &cause))?;
        self.timelines.clear();
        Ok(())
    }

    pub fn files(&self, role: Role) -> Vec<&str> {
        self.library.files(role)
    }

    /// A file that is [`Engine::missing`] is drawn as nothing.
    pub fn frame(&mut self, state: &State, gpu: Gpu) -> Frame {
        let earlier = std::mem::take(&mut self.timelines);
        let mut notices = Vec::new();
        let first = self.picture(state, &earlier, gpu, &mut notices);
        let compares = first.settings.compare != Compare::Off;
        let second = compares.then(|| self.picture(&state.second(), &earlier, gpu, &mut notices));
        let said = std::mem::take(&mut notices);
        notices.extend(
            said.iter().enumerate().filter(|(i, text)| !said[..*i].contains(text)).map(|(_, text)| text.clone()),
        );
        Frame { first, second, notices }
    }

    fn picture(
        &mut self,
        state: &State,
        earlier: &[(Recipe, Rc<Timeline>)],
        gpu: Gpu,
        notices: &mut Vec<String>,
    ) -> Picture {
        let (lesson, mut settings) = (Lesson::of(state), state.settings());
        let recipe =
            (state.only(|key| key.group.draws() && !["step", "renderer"].contains(&key.name)), lesson.focus(&settings));
        let timeline = match earlier.iter().chain(&self.timelines).find(|(its_recipe, _)| *its_recipe == recipe) {
            Some((_, timeline)) => timeline.clone(),
            None => {
                let job = Job::new((lesson.scene)(&settings, &mut self.library), lesson::options(&settings));
                Rc::new(Timeline::new(job, recipe.1))
            }
        };
        self.timelines.push((recipe, timeline.clone()));
        settings.step = settings.step.map(|step| step.min(timeline.count()));

        let mut on_gpu = None;
        if settings.renderer == Renderer::WebGl2 {
            match gpu_can_draw(&settings).and_then(|()| gpu(&timeline.job)) {
                Ok(image) => on_gpu = Some((Renderer::WebGl2, Rc::new(image), None, None)),
                Err(why) => notices.push(format!("{why}, so the textbook software renderer drew this picture.")),
            }
        }
        let (renderer, image, work, moment) = on_gpu.unwrap_or_else(|| match settings.step {
            None if settings.renderer != Renderer::Textbook
                && crate::render::Fast::objection(&timeline.job.options).is_none() =>
            {
                let (image, work) = self.fast.draw(&timeline.job);
                (Renderer::Fast, image, Some(work), None)
            }
            None => (Renderer::Textbook, Rc::new(timeline.finished().0.clone()), None, None),
            Some(step) => {
                let (image, work, moment) = timeline.seek(step);
                (Renderer::Textbook, Rc::new(image), Some(work), moment)
            }
        });
        let picture = Picture { lesson, settings, timeline, renderer, image, work, moment };
        notices.extend(self.oddities(&picture));
        picture
    }

    /// What would puzzle someone who looks at this picture.
    fn oddities(&mut self, picture: &Picture) -> Vec<String> {
        let (s, job, mut notices) = (&picture.settings, &picture.timeline.job, Vec::new());
        if let (Some(IVec2 { x, y }), None) = (s.pixel, lesson::inspected(s)) {
            notices.push(format!("pixel={x},{y} is outside the frame, which is {}x{}.", s.size.x, s.size.y));
        }
        let Some(model) = self.library.model(&s.model).filter(|_| picture.lesson.schema.groups.contains(&Group::Model))
        else {
            return notices;
        };
        notices.extend(model.notices.iter().map(|notice| format!("{}: {notice}.", file_name(&s.model))));
        if job.scene.texture.is_some() && !model.has_uvs && s.mapping == Mapping::Uv {
            notices.push(format!(
                "{} has no texture coordinates. Choose another mapping to see the texture.",
                file_name(&s.model)
            ));
        }
        if !lesson::camera(s).has_usable_up() {
            notices.push("The direction up is zero or lies along the view, so another stands in for it.".into());
        }
        if s.step.is_none() && picture.is_blank() {
            let advice = if s.cull { "eye, target, near, far, fit and cull" } else { "eye, target, near, far and fit" };
            notices.push(format!("No part of the model covers a pixel from here. Check {advice}."));
        }
        notices
    }
}

fn gpu_can_draw(s: &Settings) -> Result<(), String> {
    match s {
        Settings { step: Some(_), .. } => Err("A GPU cannot be stopped between steps".into()),
        Settings { ties: Ties::TopLeft, .. } => Ok(()),
        _ => Err(format!("A GPU's rule for ties is fixed, and is not ties={}", s.ties.choice().name)),
    }
}

/// Before the name of a file that was dropped on the page. Such a name is never fetched.
pub const DROPPED: &str = "local:";

/// A file's name as it is shown: without the mark of a dropped file, and without the body of a `data:` URL.
pub fn file_name(name: &str) -> &str {
    if name.starts_with("data:") { "data:…" } else { name.strip_prefix(DROPPED).unwrap_or(name) }
}

pub fn unreadable(role: Role, name: &str, cause: &str) -> String {
    format!("The {} “{}” cannot be opened: {cause}.", role.key(), file_name(name))
}
