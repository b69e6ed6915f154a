//! What else can a texture control? One globe, and the terms of its lighting apart.

use super::textured::{self, CHAPTER, PAPER, TOP, Window, defaults};
use super::{Explanation, Lesson, Notes, Situation, Steps, dial, gallery, notes, stage};
use crate::choice::Switch;
use crate::image::Color;
use crate::render::Subject;
use crate::scene::effects::Drives;
use crate::shade::maps;
use crate::state::{Group, Schema};
use crate::trace::{Pen, Shape, Tone};
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "material-maps",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "light-pos" = "-2.8,1.4,1.3",
            "model" = "sphere",
            "texture" = "continents",
            "map" = "ks",
            "color" = "4f80d0",
            "eye" = "-2.4,0.7,1.9",
            "ks" = "0.7",
            "shininess" = "2",
            "ka" = "0.3",
            "kd" = "0.5"
        ),
    },
    title: "Material maps",
    chapter: CHAPTER,
    keywords: "specular map gloss roughness opacity alpha decal modulate texture environment mode shade trees",
    question: "What else can a texture control?",
    hint: "Drag the model, or the light. Point at a pixel to see its terms.",
    notes: notes!("material-maps"),
    switches: &["map", "texture", "shininess", "renderer"],
    versus: ("map", ["color", "modulate"]),
    steps: Steps::Pixel(Vec2::new(0.38, 0.56), |_| Subject::Shading(vec![&maps::LISTING])),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

const PART: Vec2 = Vec2::new(156.0, 140.0);

fn explain(now: &Situation) -> Explanation {
    let (s, job, (mut out, followed)) = (now.settings, &now.timeline.job, textured::begin(now));
    dial::add(s, &mut out);
    let terms =
        job.remember(|| gallery::terms(&job.shrunk((s.size.as_vec2() / PART).max_element().round().max(1.0) as i32)));
    let corners = [(30.0, 0.0), (214.0, 0.0), (30.0, 164.0), (214.0, 164.0)];
    let windows = corners.map(|(x, y)| Window::unit(Vec2::new(x, TOP + y), PART));
    let driven = match s.map {
        Drives::Color => [true, true, false],
        Drives::Modulate => [true; 3],
        _ => [s.map == Drives::Ka, s.map == Drives::Kd, [Drives::Ks, Drives::Shininess].contains(&s.map)],
    };
    let mut marks = vec![windows[0].caption("texture T")];
    for ((window, name), is_driven) in windows[1..].iter().zip(["ambient", "diffuse", "specular"]).zip(driven) {
        marks.push(window.caption(if is_driven { format!("{name}, with T") } else { name.into() }));
        marks.extend(is_driven.then(|| window.border().mark(Tone::Now, Pen::Bold)));
    }
    let texture =
        followed.as_ref().map_or(job.scene.texture.as_ref(), |it| job.scene.look(it.surface.material).texture);
    if let Some(it) = followed {
        let at = (it.pixel.as_vec2() + 0.5) / s.size.as_vec2();
        let places = [it.shaded.footprint.uv.fract_gl()].into_iter().chain([at.with_y(1.0 - at.y); 3]);
        marks.extend(
            windows.iter().zip(places).map(|(window, at)| Shape::Dot(window.place(at)).mark(Tone::Now, Pen::Bold)),
        );
        let is_of_light = ![Drives::Color, Drives::Modulate, Drives::Decal, Drives::Kt].contains(&s.map);
        out.summary = match it.shaded.reflection {
            _ if !it.shaded.is_textured && job.scene.effects.carving.is_none() => "No texture is read at this pixel.",
            None if is_of_light => "This shading uses no light, so T has no term to multiply.",
            _ => s.map.choice().help,
        }
        .into();
    }
    let paint = |at| match windows.iter().enumerate().find_map(|(i, window)| Some((i, window.point(at)?))) {
        None => PAPER,
        Some((0, uv)) => texture.map_or(Color::ONE, |it| textured::thumbnail(it, &windows[0], uv)),
        Some((i, at)) => {
            terms[(at.with_y(1.0 - at.y) * terms.size().as_vec2()).as_ivec2().clamp(IVec2::ZERO, terms.size() - 1)][i]
        }
    };
    out.twin = Some(textured::twin("The terms apart", paint, marks, Vec::new()));
    out
}
