//! Why is this point this bright? The terms apart, the vectors at a point, the lobe, and the equation in numbers.

use super::textured::{self, Followed, arrow, defaults, latest, seen};
use super::{Explanation, Figure, Formula, Lesson, Notes, Situation, Steps, gallery, lights, notes, stage};
use crate::image::Color;
use crate::render::Subject;
use crate::scene::effects::Drives;
use crate::scene::light::{Highlight, Lighting, Lights};
use crate::scene::{Material, Scene};
use crate::shade::{Shading, lighting, maps};
use crate::state::{Group, Schema};
use crate::trace::{Moment, Pen, Shape, Tone, Value, Watch, untraced};
use glam::{Vec2, Vec3};
use std::f32::consts::FRAC_PI_2;

pub const CHAPTER: Option<&str> = Some("Light");

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "lighting",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "shininess" = "10",
            "ks" = "0.5",
            "model" = "sphere",
            "texture" = "none",
            "color" = "f2c9a0",
            "ground" = "on",
            "cull" = "on",
            "eye" = "0,1.1,4.2",
            "target" = "0,0.2,0",
            "light" = "point",
            "light-pos" = "-1.1,1.3,1.25",
            "light2-pos" = "1.4,0.9,0.9",
            "light3-pos" = "-1.6,-0.2,-0.2",
            "light-size" = "0.7",
            "cone" = "30",
            "falloff" = "6",
            "ke" = "0.05",
            "ka" = "0.18"
        ),
    },
    title: "Lighting",
    chapter: CHAPTER,
    keywords: "phong blinn lambert diffuse specular ambient emission illumination model brdf spot point area attenuation gamma",
    question: "Why is this point this bright?",
    hint: "Drag a light. Point at the model to put that pixel's numbers into the equation.",
    notes: notes!("lighting"),
    switches: &["light", "specular", "attenuation", "finish", "light-color", "renderer"],
    versus: ("specular", ["phong", "blinn"]),
    steps: Steps::Pixel(Vec2::new(0.46, 0.485), |_| Subject::Shading(vec![&lighting::LISTING, &maps::LISTING])),
    scene: stage::model,
    explain,
    svg: None,
    drag: lights::drag_or_follow,
};

const VECTORS: [(&str, &str, Tone); 5] = [
    ("n", "N", Tone::Good),
    ("l", "ℓ", Tone::Now),
    ("r", "R", Tone::Bad),
    ("h", "H", Tone::Bad),
    ("v", "V", Tone::Corner(2)),
];

fn explain(now: &Situation) -> Explanation {
    let (s, job, (mut out, followed)) = (now.settings, &now.timeline.job, textured::begin(now));
    lights::add(s, &mut out);
    let terms = job.remember(|| gallery::terms(&gallery::small(s, job, 1.5)));
    let names = ["emission", "ambient", "diffuse", "specular"];
    let marked = now
        .moment
        .and_then(|it| names.iter().position(|name| now.timeline.program.lines[it.line].text.starts_with(name)));
    let captions = ["emission", "+ ambient", "+ diffuse", "+ specular"].map(String::from);
    out.twin =
        Some(gallery::quartet("The terms of the lighting equation", captions, marked, |i, pixel| terms[pixel][i]));
    let Some(it) = followed else { return out };
    if it.shaded.reflection.is_none() {
        return Explanation { summary: "This shading uses no light.".into(), ..out };
    }

    // A finished picture shows the vectors of its first ray of light.
    let (mut so_far, all) = (textured::steps(now), textured::every_step(now));
    let second_ray =
        all.iter().enumerate().filter(|(_, step)| step.value("l").is_some()).nth(1).map_or(all.len(), |it| it.0);
    so_far.truncate(if s.step.is_none() { second_ray } else { all.len() });
    let (from, length) =
        (latest(&so_far, "position").map_or(it.shaded.position, Vec3::from), 0.26 * it.shaded.distance);
    // V points at the eye, so in the picture it is the point itself. The lobe has it from the side.
    for (name, label, tone) in &VECTORS[..4] {
        let ends = latest(&so_far, name)
            .and_then(|way| seen(&job.scene.view, from).zip(seen(&job.scene.view, from + Vec3::from(way) * length)));
        out.marks.extend(ends.into_iter().flat_map(|(from, to)| arrow(from, to, label, *tone)));
    }
    let eye = latest::<3>(&so_far, "v").and(seen(&job.scene.view, from));
    out.marks.extend(eye.map(|at| Shape::label(at, Vec2::Y * 1.2, "V ⊙").mark(Tone::Corner(2), Pen::Bold)));
    out.formulas.push(equation(now, &it, &all));
    let material = job.scene.look(it.surface.material).material;
    out.figure_below =
        lobe(&job.scene, material, if latest::<3>(&so_far, "l").is_some() { &so_far } else { &all[..second_ray] });
    let effects = &job.scene.effects;
    let has_shadows = effects.shadows.is_some() || effects.bumps.as_ref().is_some_and(|it| it.casts_shadows);
    let is_shadowed = job.scene.lights.shining().any(|(i, _)| it.shaded.reaching[i] < 0.9999);
    let others = [
        (is_shadowed, "It is in a shadow, so its light is multiplied by a vis that is less than 1."),
        (it.shaded.lit.kt > 0.0, "That colour is then blended with what is behind it."),
        (effects.surroundings.is_some(), "Its specular term includes what it mirrors of the environment map."),
        (has_shadows && s.light != Lighting::Ambient, "The shadow test finds nothing between it and the light."),
    ];
    let others = others.iter().find(|(is_so, _)| *is_so).map_or("No other surface has a say in that.", |it| it.1);
    out.summary = format!("The surface at pixel {} is shaded {}. {others}", it.pixel.watch(), it.shaded.color.watch());
    out
}

/// With one ray of light, every factor has its number. With more, the sums over them have.
fn equation(now: &Situation, it: &Followed, steps: &[Moment]) -> Formula {
    let (scene, lit, rgb) = (&now.timeline.job.scene, it.shaded.lit, |color: Color| Value::column(&color.to_array()));
    let (m, light) =
        (scene.look(it.surface.material).material, it.shaded.reflection.unwrap_or_default().colored(scene));
    let formula =
        Formula::default().term(Tone::Now, "I", rgb(lit.terms.iter().sum())).sign("=").plain("ke", m.ke).sign("+");
    if ![Drives::Color, Drives::Kt].contains(&scene.effects.drives) || scene.effects.surroundings.is_some() {
        let [_, ambient, diffuse, specular] = lit.terms.map(rgb);
        return formula
            .plain("ambient", ambient)
            .sign("+")
            .plain("diffuse", diffuse)
            .sign("+")
            .plain("specular", specular);
    }
    let formula = formula.plain("C", rgb(lit.surface)).sign("·").plain("ka", m.ka).sign("+");
    let cos = if scene.lights.highlight == Highlight::Phong { "R·V" } else { "N·H" };
    let is_one_ray =
        steps.iter().filter(|step| step.value("l").is_some()).count() == 1 && now.settings.shading == Shading::Phong;
    let Some((i, lamp)) = scene.lights.shining().next().filter(|_| is_one_ray) else {
        let formula = formula.plain("C", rgb(lit.surface)).sign("·").plain("kd", m.kd).sign("·").term(
            Tone::Now,
            "Σ att·L·(N·ℓ)",
            rgb(light.diffuse),
        );
        return formula.sign("+").plain("ks", m.ks).sign("·").term(
            Tone::Bad,
            format!("Σ att·L·({cos})ⁿ"),
            rgb(light.specular),
        );
    };
    let number = |name| steps.iter().find_map(|step| step.number(name)).unwrap_or(0.0).max(0.0);
    let att = if scene.effects.shadows.is_some() { "vis·att" } else { "att" };
    let formula =
        formula.plain(att, number("att") * it.shaded.reaching[i]).sign("·").plain("L", rgb(lamp.color)).sign("(");
    let formula = formula
        .plain("C", rgb(lit.surface))
        .sign("·")
        .plain("kd", m.kd)
        .sign("·")
        .term(Tone::Now, "N·ℓ", number("n_dot_l"))
        .sign("+");
    formula.plain("ks", m.ks).sign("·").term(Tone::Bad, format!("({cos})ⁿ"), number("highlight")).sign(")")
}

/// How much is sent in each direction of the plane of N and l. V is turned into that plane, to where it gets as much.
fn lobe(scene: &Scene, m: &Material, steps: &[Moment]) -> Option<Figure> {
    const FOOT: Vec2 = Vec2::new(115.0, 100.0);
    let [n, l, v] = ["n", "l", "v"].map(|name| latest(steps, name).map(|it| Vec3::from(it).normalize_or_zero()));
    let (n, l, v) = (n?, l?, v?);
    let angle = |a: Vec3, b: Vec3| libm::acosf(a.dot(b).clamp(-1.0, 1.0));
    let (incidence, r) = (angle(n, l), 2.0 * n.dot(l) * n - l);
    let off =
        if scene.lights.highlight == Highlight::Phong { angle(r, v) } else { 2.0 * angle(n, (l + v).normalize_or(n)) };
    let way = |from_normal: f32| Vec2::from(libm::sincosf(from_normal)) * Vec2::new(1.0, -1.0);

    let mut probe = Scene {
        lights: Lights { highlight: scene.lights.highlight, ..Lights::sun(way(-incidence).extend(0.0)) },
        ..scene.clone()
    };
    let mut sent = |towards: f32| {
        probe.view.eye = way(towards).extend(0.0);
        let lit = untraced(|t| lighting::reflect(&probe, m.shininess, Vec3::ZERO, Vec3::NEG_Y, t));
        FOOT + way(towards) * 84.0 * (m.kd * lit.diffuse.x + m.ks * lit.specular.x) / (m.kd + m.ks).max(1e-6)
    };
    let outline: Vec<Vec2> = (-90..=90i8).map(|degrees| sent(f32::from(degrees).to_radians())).collect();
    let mut marks = [Pen::Wash, Pen::Thin].map(|pen| Shape::Polygon(outline.clone()).mark(Tone::Bad, pen)).to_vec();
    marks.push(Shape::Path(vec![FOOT - Vec2::X * 105.0, FOOT + Vec2::X * 105.0]).mark(Tone::Ink, Pen::Bold));
    let eye = if incidence + off < FRAC_PI_2 && angle(n, v) > incidence { incidence + off } else { incidence - off };
    for (i, from_normal) in [(0, 0.0), (1, -incidence), (2, incidence), (4, eye)] {
        let (tip, (_, name, tone)) = (FOOT + way(from_normal) * 80.0, VECTORS[i]);
        marks.extend(
            [Shape::Arrow(FOOT, tip), Shape::label(tip, way(from_normal), name)].map(|it| it.mark(tone, Pen::Thin)),
        );
    }
    marks.push(Shape::Dot(sent(eye.clamp(-FRAC_PI_2, FRAC_PI_2))).mark(Tone::Corner(2), Pen::Bold));
    Some(Figure { title: "The lobe".into(), size: Vec2::new(230.0, 108.0), marks })
}
