//! Drawn pictures put together: one, or the two of a comparison, with what there is to say about them.

use super::{Drawn, Engine, file_name, unseen};
use crate::choice::Switch;
use crate::geometry::displace::MOST_TRIANGLES;
use crate::image::{Image, Rect, compare};
use crate::import::{Asset, Name, OWN_TEXTURE};
use crate::lesson::{self, Lesson, Textures};
use crate::render::antialias::Aa;
use crate::render::{Fragment, Timeline};
use crate::scene::effects::{Bump, Drives, Outlining};
use crate::scene::pitfalls::Pitfall;
use crate::scene::shadow_map::Shadow;
use crate::shade::Shading;
use crate::state::{Compare, Group, Renderer, Settings, State};
use crate::texture::{Mapping, Substance, Wrap};
use crate::trace::{Counter, Program, counted};
use crate::visibility::peel::Blend;
use crate::visibility::{Hsr, MOST_SPLITS_IN_TREE, MOST_SPLITS_TO_SORT};
use glam::IVec2;
use serde::{Deserialize, Serialize};
use serde_json::{Value as Json, json};
use std::rc::Rc;

pub struct Frame {
    pub first: Picture,
    /// In a comparison.
    pub second: Option<Picture>,
    pub comparison: Comparison,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Comparison {
    /// How many pixels differ between two pictures of one size, and by how much at most.
    pub differences: Option<(usize, u8)>,
    /// A wipe or a diff.
    pub overlay: Option<Rc<Image>>,
}

impl Comparison {
    pub fn new(a: &Image, b: &Image, s: &Settings) -> Comparison {
        let overlay = match s.compare {
            Compare::Wipe => Some(compare::wipe(a, b, (s.wipe * a.size().x as f32).round() as i32)),
            Compare::Diff => Some(compare::diff(a, b, 0)),
            Compare::Side | Compare::Off => None,
        };
        let differences = (a.size() == b.size()).then(|| compare::differences(a, b));
        Comparison { differences, overlay: overlay.map(Rc::new) }
    }
}

#[derive(Clone)]
pub struct Picture {
    pub state: State,
    pub lesson: &'static Lesson,
    /// Their `step` is at most the last one.
    pub settings: Settings,
    pub program: Program,
    pub drawn: Rc<Drawn>,
    /// What would puzzle someone who looks at it.
    notices: Vec<String>,
}

/// The state of each picture of a frame.
pub fn sides(state: &State) -> Vec<State> {
    let compares = state.settings().compare != Compare::Off;
    [state.only(|_| true)].into_iter().chain(compares.then(|| state.second())).collect()
}

impl Engine {
    /// The whole frame at once, for a host that can wait and has no GPU.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn frame(&mut self, state: &State) -> Frame {
        use super::{Question, gpu_objection};
        let mut pictures = sides(state).into_iter().map(|state| {
            let (mut drawn, s) = (Box::<Drawn>::from(self.answer(&state, &Question::Draw)), state.settings());
            if s.renderer == Renderer::WebGl2 {
                drawn.objection = gpu_objection(&state).or(Some("WebGL2 needs a browser".into()));
            }
            self.picture(state, drawn.into())
        });
        let mut frame = Frame::new(&mut pictures, Comparison::default());
        if let Some(second) = &frame.second {
            frame.comparison = Comparison::new(&frame.first.drawn.image, &second.drawn.image, &frame.first.settings);
        }
        frame
    }

    pub fn picture(&mut self, state: State, drawn: Rc<Drawn>) -> Picture {
        let (lesson, mut settings) = (Lesson::of(&state), state.settings());
        settings.step = settings.step.map(|step| step.min(drawn.count.unwrap_or(step)));
        let program = Timeline::program(&lesson.options(&settings), lesson.focus(&settings).as_ref());
        let notices = drawn.notice().into_iter().chain(self.oddities(&state, &settings, &drawn)).collect();
        Picture { state, lesson, settings, program, drawn, notices }
    }

    fn oddities(&mut self, state: &State, s: &Settings, drawn: &Drawn) -> Vec<String> {
        let mut notices = Vec::new();
        if let (Some(IVec2 { x, y }), None) = (s.pixel, lesson::inspected(s)) {
            notices.push(format!("pixel={x},{y} is outside the frame, which is {}x{}.", s.size.x, s.size.y));
        }
        notices.extend(lesson::out_of_frame(state.schema, s));
        notices.extend(unseen::notice(state, s, &mut self.library));
        let has_model = state.schema.groups.contains(&Group::Model);
        let Some(model) = has_model.then(|| self.library.model(&s.model)).flatten() else { return notices };
        let name = file_name(&s.model);
        notices.extend(model.notices.iter().map(|notice| format!("{name}: {notice}.")));
        if !s.fit && model.is_vast() {
            notices
                .push(format!("{name} has coordinates beyond ±1e12, so it is centred and scaled even with fit=off."));
        }
        let shows_own = s.texture == OWN_TEXTURE && !model.materials.textures.is_empty();
        if (lesson::reads_uvs(s) || shows_own) && !model.has_uvs && s.mapping == Mapping::Uv {
            notices.push(format!("{name} has no texture coordinates. Choose another mapping to see the texture."));
        }
        if let Some(Asset::Mesh(mesh)) = self.library.find(&Name::Mesh(lesson::shaping(s))) {
            notices.extend(mesh.is_too_coarse.then(|| format!(
                "Displacement would need over {MOST_TRIANGLES} triangles, and has stopped short. Lower bump-tiles, or \
                 raise the tolerance."
            )));
            let is_round = [Mapping::Cylindrical, Mapping::Spherical].contains(&s.mapping);
            if is_round && s.wrap != Wrap::Repeat && mesh.vertices.iter().any(|vertex| vertex.uv.x > 1.001) {
                notices
                    .push("Triangles across the seam go on past u = 1, and look right only with wrap=repeat.".into());
            }
        }
        if let unresolved @ 1.. = drawn.work.get(Counter::Unresolved) {
            let limit = if s.hsr == Hsr::Bsp { MOST_SPLITS_IN_TREE } else { MOST_SPLITS_TO_SORT };
            notices.push(format!(
                "hsr={} has reached its limit of {limit} splits. It left {} unchecked, and may show the wrong ones \
                 there. The z-buffer has no such limit.",
                s.hsr.choice().name,
                counted(unresolved, "polygon", "polygons")
            ));
        }
        if let left @ 1.. = drawn.work.get(Counter::Unpeeled) {
            let left = counted(left, "fragment", "fragments");
            notices.push(format!("Depth peeling has stopped at layers={}, and left out {left}.", s.layers));
        }
        if s.shadow == Shadow::Soft && s.shadow_side() < s.shadow_size as i32 {
            notices.push(format!("With this many samples, each shadow map has a side of only {}.", s.shadow_side()));
        }
        let is_plain = [Shading::Gouraud, Shading::Unlit].contains(&s.shading)
            && (s.shadow, s.blend, s.material, s.outline) == (Shadow::Off, Blend::Off, Substance::None, Outlining::Off)
            && Textures::of(s).names().next().is_none();
        if s.suffers(Pitfall::Orientation) && !(s.scan_converts() && is_plain) {
            notices.push(match s.scan_converts() {
                true => "The quad has Gouraud shading from its four corners, and no texture or effect.".into(),
                false => {
                    "With a ground, a hull, displacement or a false colour, the quad is drawn as triangles.".into()
                }
            });
        }
        if ![Bump::Off, Bump::Displace].contains(&s.bump) && s.shading != Shading::Phong {
            notices.push("Bumps tilt the normal at each pixel, which only Phong shading lights.".into());
        }
        if s.aa != Aa::None && Lesson::of(state).focus(s).is_some() {
            notices.push("The steps follow the pixel's centre, and not its samples.".into());
        }
        if !lesson::camera(s).has_usable_up() {
            notices.push("The direction up is zero or lies along the view, so another stands in for it.".into());
        }
        if s.step.is_none() && drawn.is_blank() {
            let advice = if s.cull { "eye, target, near, far, fit and cull" } else { "eye, target, near, far and fit" };
            notices.push(format!("No part of the model shows from here. Check {advice}."));
        }
        if s.step.is_none() && s.map == Drives::Kt && drawn.is_all_background() {
            notices.push("With map=kt, a surface is fully clear where its texture is white, or if it has none.".into());
        }
        notices
    }
}

impl Picture {
    /// The step that it shows, if that is not the last.
    pub fn stopped_at(&self) -> Option<u64> {
        self.settings.step.filter(|&step| self.drawn.count != Some(step))
    }

    pub fn pixel(&self, x: i64, y: i64) -> Result<IVec2, String> {
        let size = self.settings.size;
        let pixel = i32::try_from(x).ok().zip(i32::try_from(y).ok()).map(IVec2::from);
        let pixel = pixel.filter(|&pixel| Rect::of_size(size).contains(pixel));
        pixel.ok_or_else(|| format!("The pixel {x},{y} is outside the frame, which is {}x{}.", size.x, size.y))
    }

    /// A pixel's history, as `docs/reference.md` describes it.
    pub fn report(&self, pixel: IVec2, fragments: &[Fragment]) -> Json {
        json!({ "pixel": pixel, "color": self.drawn.image[pixel], "fragments": Vec::from_iter(fragments.iter().map(Fragment::json)) })
    }
}

impl Frame {
    pub fn new(pictures: &mut dyn Iterator<Item = Picture>, comparison: Comparison) -> Frame {
        Frame { first: pictures.next().expect("a frame has a first picture"), second: pictures.next(), comparison }
    }

    pub fn pictures(&self) -> impl Iterator<Item = &Picture> {
        [&self.first].into_iter().chain(&self.second)
    }

    /// Each is given once.
    pub fn notices(&self) -> Vec<String> {
        let all: Vec<&String> = self.pictures().flat_map(|picture| &picture.notices).collect();
        all.iter().enumerate().filter(|(i, text)| !all[..*i].contains(text)).map(|(_, text)| text.to_string()).collect()
    }

    /// The frame buffer: in a comparison, both pictures in one.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn image(&self) -> Rc<Image> {
        match (&self.comparison.overlay, &self.second) {
            (Some(overlay), _) => overlay.clone(),
            (_, Some(second)) => Rc::new(compare::side(&self.first.drawn.image, &second.drawn.image)),
            _ => self.first.drawn.image.clone(),
        }
    }

    /// The `stats` object. `ms` is how long the host saw the drawing take.
    pub fn stats(&self, ms: f64) -> Json {
        let Drawn { renderer, triangles, work, .. } = &*self.first.drawn;
        let mut stats =
            json!({ "renderer": renderer.choice().name, "ms": (ms * 100.0).round() / 100.0, "triangles": triangles });
        for &counter in Counter::ALL.iter().filter(|_| *renderer != Renderer::WebGl2) {
            stats[counter.choice().name] = work.get(counter).into();
        }
        if let Some((count, largest)) = self.comparison.differences {
            stats["differingPixels"] = count.into();
            stats["largestDifference"] = largest.into();
        }
        stats
    }
}
