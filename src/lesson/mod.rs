//! Lessons. Each is one file and one row of [`LESSONS`]: its keys, its scene, and what it draws to explain it.
//!
//! A lesson holds no algorithm and no HTML. Its text is in `assets/lessons/`.

mod antialiasing;
mod backface;
mod bilinear;
mod bsp;
mod bump;
mod camera;
mod clipping;
mod color_interpolation;
mod depth_sort;
mod dial;
mod effects;
mod environment;
mod explanation;
mod filtering;
mod floating_horizon;
mod footprints;
mod fractal;
mod framebuffer;
#[cfg(any(test, target_arch = "wasm32"))]
pub mod framing;
mod gallery;
#[cfg(test)]
mod geometry_tests;
#[cfg(test)]
mod handle_tests;
mod hidden_lines;
mod hidden_surfaces;
mod image_based;
mod lettered;
#[cfg(test)]
mod light_tests;
mod lighting;
mod lights;
mod line;
mod mapping;
mod material_maps;
mod materials;
mod normals;
mod observer;
mod pattern;
mod perspective_correct;
mod pipeline;
mod playground;
mod point_list;
mod polygon_fill;
mod procedural;
mod scene_graph;
mod shading;
mod shading_pitfalls;
mod shadows;
mod sheet;
#[cfg(test)]
mod sheet_tests;
mod spanning;
mod stage;
mod stylized;
#[cfg(test)]
mod tests;
mod texture_coordinates;
#[cfg(test)]
mod texture_tests;
mod textured;
#[cfg(test)]
mod tour_tests;
mod transforms;
mod transparency;
mod triangle;
mod triangulation;
mod warnock;
mod zbuffer;

pub use effects::{Textures, reads_uvs};
pub use explanation::{Explanation, Figure, Formula, Handle, Overlay, Plot, Situation, Table, Twin};
pub use observer::camera as observer;
pub use point_list::{out_of_frame, point_counts, with_point, without_point};
pub use stage::{camera, shaping};

use crate::import::Library;
use crate::render::{Drawing, Job, Options, Subject};
use crate::scene::Scene;
use crate::state::{Change, Outcome, Schema, Settings, State};
use glam::{IVec2, Vec2};

/// The first is the one that opens when none is named.
pub static LESSONS: [&Lesson; 41] = [
    &playground::LESSON,
    &framebuffer::LESSON,
    &line::LESSON,
    &fractal::LESSON,
    &polygon_fill::LESSON,
    &triangle::LESSON,
    &color_interpolation::LESSON,
    &bilinear::LESSON,
    &pattern::LESSON,
    &triangulation::LESSON,
    &antialiasing::LESSON,
    &pipeline::LESSON,
    &transforms::LESSON,
    &scene_graph::LESSON,
    &camera::LESSON,
    &clipping::LESSON,
    &lighting::LESSON,
    &shading::LESSON,
    &normals::LESSON,
    &shading_pitfalls::LESSON,
    &shadows::LESSON,
    &transparency::LESSON,
    &texture_coordinates::LESSON,
    &perspective_correct::LESSON,
    &filtering::LESSON,
    &mapping::LESSON,
    &material_maps::LESSON,
    &bump::LESSON,
    &environment::LESSON,
    &procedural::LESSON,
    &image_based::LESSON,
    &stylized::LESSON,
    &backface::LESSON,
    &hidden_surfaces::LESSON,
    &zbuffer::LESSON,
    &depth_sort::LESSON,
    &spanning::LESSON,
    &bsp::LESSON,
    &warnock::LESSON,
    &floating_horizon::LESSON,
    &hidden_lines::LESSON,
];

pub struct Lesson {
    pub schema: Schema,
    pub title: &'static str,
    /// Its heading in the list of lessons.
    pub chapter: Option<&'static str>,
    /// Other words by which people look for it.
    pub keywords: &'static str,
    /// The heading of its page.
    pub question: &'static str,
    pub hint: &'static str,
    pub notes: Notes,
    /// The keys that get a control above the picture.
    pub switches: &'static [&'static str],
    /// What Compare opens with: a key, and two values worth comparing.
    pub versus: (&'static str, [&'static str; 2]),
    pub steps: Steps,
    pub scene: fn(&Settings, &mut Library) -> Scene,
    pub explain: fn(&Situation) -> Explanation,
    /// The value that a key gets when its [`Handle`] is dragged to a position in its picture.
    pub drag: fn(&Settings, &str, Vec2) -> String,
    /// The picture as an SVG file, if it is one that has no need of pixels.
    pub svg: Option<fn(&Job) -> String>,
}

/// What the steps follow.
pub enum Steps {
    /// The drawing of the whole frame.
    Frame,
    /// The drawing of the whole frame, in another way than by the hidden-surface method.
    Own(fn(&Settings) -> Drawing),
    /// A part of the work on the inspected pixel, which is at this fraction of the frame until one is chosen.
    Pixel(Vec2, fn(&Settings) -> Subject),
    /// The same, in a drawing of its own.
    OwnPixel(fn(&Settings) -> Drawing, Vec2, fn(&Settings) -> Subject),
}

/// A lesson's Markdown, as `build.rs` has converted it.
pub struct Notes {
    pub html: &'static str,
    /// The text and the state of each link under "Try this".
    pub experiments: &'static [(&'static str, &'static str)],
}

macro_rules! notes {
    ($id:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $id, ".rs"))
    };
}
use notes;

impl Lesson {
    pub fn of(state: &State) -> &'static Lesson {
        LESSONS.iter().find(|lesson| lesson.schema.id == state.schema.id).expect("schemas come from lessons")
    }

    pub fn options(&self, settings: &Settings) -> Options {
        stage::options(
            settings,
            if let Steps::Own(drawing) | Steps::OwnPixel(drawing, ..) = self.steps {
                drawing(settings)
            } else {
                Drawing::Surfaces
            },
        )
    }

    /// The pixel that the steps follow, if they follow one, and what they show of it.
    pub fn focus(&self, settings: &Settings) -> Option<(IVec2, Subject)> {
        let (Steps::Pixel(fraction, subject) | Steps::OwnPixel(_, fraction, subject)) = self.steps else { return None };
        Some((inspected(settings).unwrap_or((settings.size.as_vec2() * fraction).as_ivec2()), subject(settings)))
    }
}

/// The `pixel` of the state, unless it is outside the frame.
pub fn inspected(settings: &Settings) -> Option<IVec2> {
    settings.pixel.filter(|pixel| pixel.cmplt(settings.size).all())
}

/// The state of an empty string.
pub fn start() -> State {
    State::new(&LESSONS[0].schema)
}

pub fn change(state: &State, change: &Change) -> Outcome {
    state.changed(change, &LESSONS.map(|lesson| &lesson.schema))
}
