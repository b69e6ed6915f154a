//! Can the light see this point? The light's depth map, and the comparison for one pixel in cross-section.

use super::lighting::CHAPTER;
use super::textured::{self, Followed, PAPER, TOP, Window, defaults, latest};
use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, Twin, lights, notes, observer, stage};
use crate::image::{Buffer, Color};
use crate::render::Subject;
use crate::scene::Scene;
use crate::scene::light::{Lighting, Source};
use crate::scene::shadow_map::{Shadow, ShadowMap, Shadows};
use crate::shade::lighting;
use crate::shade::shadow::{self, Receiver};
use crate::state::{Group, Schema};
use crate::texture::cube_map;
use crate::trace::{Mark, Moment, Pen, Shape, Tone, Watch, percent, untraced};
use glam::{IVec2, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "shadows",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "model" = "still-life",
            "fit" = "off",
            "ground" = "on",
            "cull" = "on",
            "shadow" = "map",
            "shadow-size" = "256",
            "bias" = "0.005",
            "light" = "spot",
            "light-pos" = "-1.7,2.5,0.6",
            "light2-pos" = "1.7,2,0.8",
            "light3-pos" = "-0.6,1.4,-2",
            "cone" = "42",
            "falloff" = "1",
            "light-size" = "0.5",
            "eye" = "0.9,3.1,5",
            "target" = "-0.1,0.75,0",
            "ka" = "0.28",
            "kd" = "0.95",
            "ks" = "0.15"
        ),
    },
    title: "Shadows",
    chapter: CHAPTER,
    keywords: "shadow map mapping williams acne bias peter panning pcf percentage closer soft penumbra umbra",
    question: "Can the light see this point?",
    hint: "Drag the light. Point at the edge of a shadow to see the comparison there.",
    notes: notes!("shadows"),
    switches: &["shadow", "light", "shadow-size", "bias", "slope-bias", "light-size", "renderer"],
    versus: ("shadow", ["map", "soft"]),
    steps: Steps::Pixel(Vec2::new(0.56, 0.775), |s| {
        Subject::Shading(vec![if s.shadow == Shadow::Off || s.light == Lighting::Ambient {
            &lighting::LISTING
        } else {
            &shadow::LISTING
        }])
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag: lights::drag_or_follow,
};

fn explain(now: &Situation) -> Explanation {
    let (s, scene, (mut out, followed)) = (now.settings, &now.timeline.job.scene, textured::begin(now));
    lights::add(s, &mut out);
    out.twin = Some(textured::twin("No shadow map", |_| PAPER, Vec::new(), Vec::new()));
    let (Some(shadows), Some((first, _))) = (&scene.effects.shadows, scene.lights.shining().next()) else {
        let summary = match s.shadow {
            Shadow::Off => "Shadows are off, so light goes through anything that is in its way.",
            _ => "There is only ambient light, which comes from nowhere and casts no shadow.",
        };
        return Explanation { summary: summary.into(), ..out };
    };
    let steps = textured::steps(now);
    let number = |name| now.moment.and_then(|moment| moment.number(name)).map(|x| x as usize);
    let lane = number("light").map_or(first, |light| light - 1);
    let (light, outlook) = (&scene.lights.all[lane], &shadows.maps.of_light[lane][number("sample").unwrap_or(0)]);
    let face = outlook.face(followed.as_ref().map_or(s.target, |it| it.shaded.position));
    let map = &outlook.maps[face];
    let Some(depths) = map.depths(&shadows.maps.mesh) else { return out };
    let receiver = followed.as_ref().and_then(|it| Receiver::new(map, it.shaded.position, it.surface.normal()));
    let title = match outlook.maps.len() {
        1 => "The depths that the light sees".into(),
        _ => format!("The {} face of the light's cube of depths", cube_map::NAMES[face]),
    };
    out.twin = Some(depth_map(title, depths, receiver.as_ref()));
    let Some(it) = followed else { return out };

    let from = it.shaded.position;
    let share = untraced(|t| shadow::reaching(shadows, from, it.surface.normal(), t))[lane];
    let to = if light.source == Source::Directional { from + outlook.from } else { outlook.from };
    out.marks.push(
        observer::lines(&scene.view, [[from, to]])
            .mark(if share < 0.5 || is_unlit(scene, &it, lane) { Tone::Bad } else { Tone::Good }, Pen::Dashed),
    );
    let name = if scene.lights.shining().count() > 1 { format!("light {}", lane + 1) } else { "the light".into() };
    let (pixel, (l, _)) = (it.pixel.watch(), light.seen_from(from, light.position));
    let is_outside_cone = light.source == Source::Spot && light.beam(l) == 0.0;
    if now.moment.is_some() && is_unlit(scene, &it, lane) {
        let why = if is_outside_cone { "is outside the cone" } else { "does not face the light" };
        out.context = format!("It {why}, so it stays dark whatever this test finds. ");
    }
    out.summary = match (&receiver, shadows.method) {
        _ if it.shaded.reflection.is_none() => "This shading uses no light, so nothing is in shadow.".into(),
        _ if is_outside_cone => {
            format!("Pixel {pixel} is outside the cone of {name}, so it gets none of that light, shadow or not.")
        }
        _ if is_unlit(scene, &it, lane) => {
            format!("Pixel {pixel} and {name} do not face each other, so it gets none of that light, shadow or not.")
        }
        (_, Shadow::Soft) => {
            let samples = shadows.maps.of_light[lane].len();
            let passing = (share * samples as f32).round();
            format!(
                "Of the samples of {name}, pixel {pixel} is lit from {passing} out of {samples}. The map is the first one's."
            )
        }
        (None, _) => format!("Pixel {pixel} is outside the map of {name}, where nothing casts a shadow."),
        (Some(point), Shadow::Pcf) => format!(
            "Pixel {pixel} has the depth {} in the map of {name}. The texels around it let {} of that light through.",
            point.depth.watch(),
            percent(share)
        ),
        (Some(point), _) => {
            let texel = point.at.as_ivec2().clamp(IVec2::ZERO, depths.size() - 1);
            let [depth, bias, stored] =
                shadow::comparison(point.depth, point.bias(shadows, texel), depths[texel].min(map.far));
            let (beyond, verdict) = if share > 0.0 { ("not beyond", "lit by") } else { ("beyond", "hidden from") };
            format!(
                "At pixel {pixel}, depth − bias = {depth} − {bias} is {beyond} the stored {stored}. It is {verdict} {name}."
            )
        }
    };
    let mut marks = receiver.map(|point| section(shadows, map, depths, &it, &point)).unwrap_or_default();
    let of_light = steps.rsplit(|step| step.value("light").is_some()).nth(match s.step {
        Some(_) => 0,
        None => scene.lights.shining().count() - 1,
    });
    marks.extend(answers(shadows, lane, of_light.unwrap_or_default()));
    out.figure_below =
        Some(Figure { title: "Across 7 texels, with the light above".into(), size: Vec2::new(830.0, 124.0), marks });
    out
}

/// Whether this light would leave the pixel dark with no shadows too.
fn is_unlit(scene: &Scene, it: &Followed, lane: usize) -> bool {
    let lit = untraced(|t| lighting::reflect(scene, 1.0, it.shaded.position, it.shaded.normal, t));
    lit.diffuse[lane] == 0.0 && it.shaded.reflection.is_some_and(|shaded| shaded.diffuse[lane] == 0.0)
}

fn depth_map(title: String, depths: &Buffer<f32>, point: Option<&Receiver>) -> Twin {
    let (window, size) = (Window::unit(Vec2::new(38.0, TOP), Vec2::splat(324.0)), depths.size().as_vec2());
    let finite = depths.cells().iter().step_by(7).filter(|depth| depth.is_finite());
    let range =
        finite.fold(Vec2::new(f32::MAX, 0.0), |range, &depth| Vec2::new(range.x.min(0.98 * depth), range.y.max(depth)));
    let paint = |at: Vec2| match window
        .point(at)
        .map(|_| depths[((at - window.min) / window.scale * size).as_ivec2().min(depths.size() - 1)])
    {
        None => PAPER,
        Some(f32::INFINITY) => Color::ZERO,
        Some(depth) => Color::splat(1.0 - 0.8 * ((depth - range.x) / (range.y - range.x)).clamp(0.0, 1.0)),
    };
    let dot = point.map(|point| Shape::Dot(window.min + point.at / size * window.scale).mark(Tone::Now, Pen::Bold));
    textured::twin(title, paint, dot.into_iter().collect(), Vec::new())
}

/// Along the row or the column of the map in which the surface is steeper: the stored depths as stairs, the plane
/// of the surface, and that plane less the bias. It is in shadow where the stairs are above the dashes.
fn section(shadows: &Shadows, map: &ShadowMap, depths: &Buffer<f32>, it: &Followed, point: &Receiver) -> Vec<Mark> {
    const HALF: i32 = 3;
    const PARTS: u8 = 16;
    let (normal, position) = (it.surface.normal().as_dvec3(), it.shaded.position.as_dvec3());
    let surface = |at: Vec2| {
        let [a, b] = [0.0, 0.9].map(|z| map.view.unplace(at.as_dvec2().extend(z)));
        map.view.distance(a.lerp(b, (position - a).dot(normal) / (b - a).dot(normal))) as f32
    };
    let rise = |way: Vec2| (surface(point.at + way) - point.depth).abs();
    let way = if rise(Vec2::X) >= rise(Vec2::Y) { Vec2::X } else { Vec2::Y };
    let start = point.at - way * (point.at.dot(way).fract() + HALF as f32);
    // For each part of each texel: how far along it is, the stored depth, the surface's, and that less the bias.
    let parts: Vec<[f32; 4]> = (0..(2 * HALF as u8 + 1) * PARTS)
        .map(|i| {
            let along = (f32::from(i) + 0.5) / f32::from(PARTS);
            let at = start + way * along;
            let (texel, depth) = (at.as_ivec2().clamp(IVec2::ZERO, depths.size() - 1), surface(at));
            [along, depths[texel], depth, depth - Receiver { at, ..*point }.bias(shadows, texel)]
        })
        .collect();
    let (low, high) =
        parts.iter().fold((point.depth, point.depth), |(low, high), it| (low.min(it[3]), high.max(it[2])));
    let top = parts.iter().map(|it| it[1]).fold(low, f32::min).max(low - 0.5 * (high - low));
    let place = |along: f32, depth: f32| {
        Vec2::new(14.0 + 78.0 * along, 10.0 + 104.0 * ((depth - top) / (high - top).max(1e-9)).clamp(0.0, 1.05))
    };

    let (step, mut marks) = (0.5 / f32::from(PARTS), Vec::new());
    let stairs = parts.iter().flat_map(|it| [place(it[0] - step, it[1]), place(it[0] + step, it[1])]);
    marks.push(Shape::Path(stairs.collect()).mark(Tone::Ink, Pen::Thin));
    marks.push(Shape::Path(parts.iter().map(|it| place(it[0], it[3])).collect()).mark(Tone::Corner(2), Pen::Dashed));
    for (is_lit, tone) in [(true, Tone::Good), (false, Tone::Bad)] {
        let pairs = parts.windows(2).filter(|pair| (pair[0][3] <= pair[0][1]) == is_lit);
        marks.push(
            Shape::Segments(pairs.map(|pair| [0, 1].map(|i| place(pair[i][0], pair[i][2]))).collect())
                .mark(tone, Pen::Bold),
        );
    }
    marks.push(Shape::Dot(place((point.at - start).dot(way), point.depth)).mark(Tone::Now, Pen::Bold));
    let stored = if parts.iter().any(|it| it[1] < top) { "stored (off scale)" } else { "stored depth" };
    let key = [
        (stored, Tone::Ink),
        ("surface − bias", Tone::Corner(2)),
        ("surface, lit", Tone::Good),
        ("in shadow", Tone::Bad),
    ];
    marks.extend(key.into_iter().zip(0u8..).map(|((text, tone), i)| {
        Shape::label(Vec2::new(630.0, 22.0 + 26.0 * f32::from(i)), Vec2::ZERO, text).mark(tone, Pen::Thin)
    }));
    marks
}

/// The comparisons so far, in green where they pass: on the texels, or for a soft shadow on the light's square.
fn answers(shadows: &Shadows, lane: usize, steps: &[Moment]) -> Vec<Mark> {
    let (window, mut marks) = (Window::unit(Vec2::new(718.0, 2.0), Vec2::splat(96.0)), Vec::new());
    let (samples, mut first) = (shadows.maps.plan.lights[lane].samples as usize, None);
    for (i, step) in steps.iter().enumerate() {
        let Some(texel) = step.vector("texel").map(Vec2::from) else { continue };
        let (cell, side) = match (shadows.method, latest(&steps[..i], "sample").map_or(0, |[x]| x as usize)) {
            (Shadow::Soft, sample) => (Vec2::new((sample % samples) as f32, (sample / samples) as f32), samples as f32),
            (Shadow::Pcf, _) => (texel - *first.get_or_insert(texel), shadows.width as f32 + 1.0),
            _ => (Vec2::ZERO, 1.0),
        };
        let tone = if step.value("passes") == Some(&true.watch()) { Tone::Good } else { Tone::Bad };
        let corners = [cell + 0.06, cell + 0.94].map(|corner| window.min + corner / side * window.scale);
        marks.push(Shape::Boxes(vec![corners]).mark(tone, Pen::Solid));
    }
    marks.push(window.border().mark(Tone::Ink, Pen::Faint));
    marks.push(window.caption(if shadows.method == Shadow::Soft { "light's samples" } else { "texels compared" }));
    marks
}
