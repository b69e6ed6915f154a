//! Must light look real? N·ℓ as an index, into a ramp or into layers of hatching.

use super::textured::{self, CHAPTER, PAPER, TOP, Window, defaults};
use super::{Explanation, Lesson, Notes, Situation, Steps, dial, notes, stage};
use crate::image::{Color, Rgba};
use crate::render::Subject;
use crate::scene::effects::{Outlining, Stylize};
use crate::shade::{Reflection, maps, stylized};
use crate::state::{Group, Schema};
use crate::texture::Footprint;
use crate::trace::{Pen, Shape, Tone, Watch, Work};
use glam::{Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "stylized",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "texture" = "none",
            "color" = "ffb347",
            "stylize" = "toon",
            "outline" = "hull",
            "eye" = "0.7,0.8,2.6",
            "background" = "f4efe4",
            "light-pos" = "-2,2,2"
        ),
    },
    title: "Stylized shading",
    chapter: CHAPTER,
    keywords: "non-photorealistic npr toon cel cartoon shading ramp gooch hatching tonal art map outline silhouette",
    question: "Must light look real?",
    hint: "Drag the light, or the model. Point at a pixel to find it on the scale.",
    notes: notes!("stylized"),
    switches: &["stylize", "outline", "ramp", "model", "renderer"],
    versus: ("stylize", ["toon", "hatch"]),
    steps: Steps::Pixel(Vec2::new(0.52, 0.12), |s| {
        Subject::Shading(
            [&maps::LISTING].into_iter().filter(|_| s.stylize == Stylize::Off).chain([&stylized::LISTING]).collect(),
        )
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

fn explain(now: &Situation) -> Explanation {
    let (s, scene, (mut out, followed)) = (now.settings, &now.timeline.job.scene, textured::begin(now));
    dial::add(s, &mut out);
    let real = Window::unit(Vec2::new(20.0, TOP + 34.0), Vec2::new(360.0, 56.0));
    let styled = Window::unit(Vec2::new(20.0, 160.0), Vec2::new(360.0, 150.0));
    let name = ["the lighting equation again", "C times the ramp", "three layers of strokes, and bare paper"]
        [s.stylize as usize];
    let mut marks = vec![real.caption("the lighting equation"), styled.border().mark(Tone::Ink, Pen::Thin)];
    marks.push(styled.caption(name));
    let ends = [(0.0, "0"), (1.0, "1")].map(|(x, text)| Shape::label(styled.place(Vec2::X * x), Vec2::Y * 1.2, text));
    marks.extend(ends.map(|label| label.mark(Tone::Muted, Pen::Thin)));

    if let Some(it) = followed {
        let is_hull = s.outline == Outlining::Hull && it.surface.corners.values[0].color == Color::ZERO;
        out.summary = match it.shaded.reflection.map(|light| light.colored(scene).diffuse.max_element()) {
            _ if is_hull => {
                format!("Pixel {} is on the hull, which shows only around the silhouette.", it.pixel.watch())
            }
            Some(_) if s.outline == Outlining::Rim && it.shaded.color == Rgba::from_color(stylized::INK) => {
                format!("Pixel {} is on the rim, so it is inked whatever the light.", it.pixel.watch())
            }
            None => "An unlit surface has no N·ℓ to look up.".into(),
            Some(index) => {
                let [top, bottom] = [real.place(Vec2::new(index, 1.1)), styled.place(Vec2::X * index)];
                marks.push(Shape::Path(vec![top, bottom]).mark(Tone::Corner(2), Pen::Bold));
                let is_cosine = scene.lights.as_sun().is_some() && it.shaded.reaching == Vec3::ONE && index > 0.0;
                let what = if is_cosine { "N·ℓ" } else { "light" };
                let label = Shape::label(
                    top.with_x(top.x.clamp(55.0, 345.0)),
                    Vec2::NEG_Y * 0.6,
                    format!("{what} = {index:.2}"),
                );
                marks.push(label.mark(Tone::Corner(2), Pen::Bold));
                let how = ["multiplies its colour", "picks a tone from the ramp", "picks two layers of strokes"]
                    [s.stylize as usize];
                let has_highlight =
                    it.shaded.reflection.is_some_and(|it| it.colored(scene).specular.max_element() > 0.5);
                let then =
                    if s.stylize == Stylize::Toon && has_highlight { " The highlight paints over it." } else { "" };
                format!("Pixel {} has {what} = {index:.2}, which {how}.{then}", it.pixel.watch())
            }
        };
    }
    let (material, scale) = (scene.material, 1.0 / 130.0);
    let lit = |index: f32| material.color * (material.ka + material.kd * index) + material.ke;
    let paint = |at| match (real.point(at), styled.point(at), &scene.effects.style) {
        (_, Some(Vec2 { x: diffuse, .. }), Some((style, inks))) => {
            let footprint = Footprint { uv: at * scale, per_column: Vec2::X * scale, per_row: Vec2::Y * scale };
            let light = Reflection { diffuse: Color::splat(diffuse), specular: Color::ZERO };
            stylized::tone(*style, inks, material.color, light, &footprint, &mut Work::default())
                .continue_value()
                .unwrap_or(PAPER)
        }
        (real, styled, _) => real.or(styled).map_or(PAPER, |point| lit(point.x)),
    };
    out.twin = Some(textured::twin("From N·ℓ to a colour", paint, marks, Vec::new()));
    out
}
