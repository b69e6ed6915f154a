//! The pixel inspector: every fragment that landed on a pixel, and the working behind its colour.

use super::figures::{facts, swatch, table, thousands};
use crate::lesson::Table;
use crate::render::antialias::Aa;
use crate::render::{Drawing, Fragment, Verdict};
use crate::scene::light::{Highlight, Lighting};
use crate::scene::shadow_map::Shadow;
use crate::state::{Axes, Group};
use crate::trace::{Tone, Value, Watch, against, decimal, fixed};
use crate::visibility::Hsr;
use crate::web::dom::{Node, el};
use crate::web::model::Model;

pub fn inspector(model: &Model) -> Option<Node> {
    let (pixel, fragments) = model.inspected()?;
    let (picture, step) = (model.active(), model.active().settings.step);
    let at_this_step = fragments.iter().position(|fragment| step.is_some() && fragment.step == step);
    let open = at_this_step.or(fragments.iter().position(|fragment| fragment.verdict == Verdict::Visible));
    let is_3d = model.state.schema.groups.contains(&Group::Camera);

    let s = &picture.settings;
    let is_flat = matches!(picture.lesson.options(s).drawing, Drawing::Flat(_));
    let is_sunlit = (s.light, s.specular, s.shadow) == (Lighting::Directional, Highlight::Phong, Shadow::Off);
    let shows_through = |i: usize| {
        fragments[i + 1..]
            .iter()
            .filter(|it| it.sample == fragments[i].sample)
            .all(|later| later.verdict == Verdict::Hidden || later.kt > 0.0)
    };
    // The methods that work on whole polygons speak of distances, and the others of z.
    let has_z = ![Hsr::Painter, Hsr::DepthSort, Hsr::Bsp].contains(&s.method());
    let entries = fragments.iter().enumerate().map(|(i, fragment)| {
        let (verdict, tone) = match fragment.verdict {
            Verdict::Visible => ("visible", "good"),
            Verdict::Overwritten if shows_through(i) => ("shows through", "good"),
            Verdict::Overwritten => ("drawn over", "muted"),
            Verdict::Hidden => ("hidden", "bad"),
        };
        let jump = match fragment.step {
            Some(step) => el("button").attr("data-key", model.shared("step", model.side())).attr("data-value", step),
            None => el("button").flag("disabled", true),
        };
        let jump = jump
            .attr("title", fragment.step.map_or(String::new(), |step| format!("Go to step {}", thousands(step))))
            .with(swatch(fragment.color.rgb()))
            .with(el("span").with(match (is_flat, s.aa) {
                (true, _) => "Written".into(),
                (_, Aa::None) => name(fragment),
                _ => format!("Sample {}: {}", fragment.sample + 1, name(fragment)),
            }))
            .with(is_3d.then(|| {
                el("small").with(match has_z {
                    true => format!("z = {}", depths(fragment).0),
                    false => format!("depth {}", fragment.w.watch()),
                })
            }))
            .with(el("b").attr("data-tone", tone).with(verdict));
        let is_ahead = fragment.step.zip(step).is_some_and(|(its_step, step)| its_step > step);
        let is_open = open == Some(i) || (s.aa == Aa::None && (fragment.step.is_none() || !is_3d));
        let is_open = is_open && !is_flat;
        el("li").flag("data-ahead", is_ahead).with(jump).with(is_open.then(|| working(fragment, is_3d, is_sunlit)))
    });
    let close =
        el("button.icon").attr("data-key", "pixel").attr("data-value", "").attr("aria-label", "Close").with("×");
    let image = &picture.drawn.image; // A draft is smaller than the frame.
    let heading = el("h2").with(swatch(image[pixel * image.size() / picture.settings.size].rgb())).with(format!(
        "History of pixel {}",
        if s.axes == Axes::Paper { pixel.with_y(s.size.y - 1 - pixel.y) } else { pixel }.watch()
    ));
    let why = match picture.lesson.options(&picture.settings).draws_lines() {
        true => "This picture is made of lines, which leave no fragments.",
        false if is_flat => "Nothing is drawn there, so it keeps the background.",
        false if s.scan_converts() => "The quad is scan-converted whole, so no pixel has fragments.",
        false => "No triangle is drawn there, so it keeps the background.",
    };
    let nothing = fragments.is_empty().then(|| el("p").with(why));
    Some(
        el("section.inspector")
            .with(close)
            .with(heading)
            .with(super::exercises::checked_pixel(model, pixel))
            .with(nothing)
            .with(el("ol").with_all(entries)),
    )
}

/// What the steps call its polygon.
fn name(fragment: &Fragment) -> String {
    match &fragment.in_steps.letter {
        Some(letter) => format!("Polygon {letter}"),
        None => format!("Triangle #{}", fragment.triangle),
    }
}

/// Its z and the stored one, written as the step of its depth test writes them.
fn depths(fragment: &Fragment) -> (Value, Option<Value>) {
    let (z, stored) = (fragment.in_steps.z, fragment.in_steps.stored);
    (stored.map_or(z.watch(), |stored| against(z, stored)), stored.map(|stored| against(stored, z)))
}

fn working(fragment: &Fragment, is_3d: bool, is_sunlit: bool) -> Node {
    let numbers = |numbers: &[f32]| Value::Numbers(numbers.to_vec());
    let triangle = fragment.in_steps.letter.as_ref().map(|_| ("its triangle", fragment.triangle.watch()));
    let mut rows: Vec<_> = triangle.into_iter().chain([("weights", numbers(&fragment.weights))]).collect();
    if is_3d {
        let ((z, stored), passes) = (depths(fragment), Some(fragment.in_steps.z) < fragment.in_steps.stored);
        let test = |stored| Value::Text(format!("{z} {} {stored}", if passes { "<" } else { "≥" }));
        rows.extend(stored.map(|stored| ("depth test", test(stored))));
        rows.extend([("distance", fragment.w.watch()), ("u, v", numbers(&fragment.uv))]);
        rows.extend(fragment.mip_level.map(|level| ("mip level", level.watch())));
    }
    rows.push(("colour", fragment.color.watch()));
    rows.extend((fragment.kt > 0.0).then(|| ("kt", fragment.kt.watch())));

    let texels = fragment.texels.iter().map(|texel| {
        (
            Tone::Ink,
            vec![
                Value::Pixel(texel.texel),
                texel.level.watch(),
                Value::Text(fixed(texel.weight, 3)),
                texel.color.watch(),
            ],
        )
    });
    let texels =
        Table { title: String::new(), columns: &["texel", "level", "weight", "colour"], rows: texels.collect() };
    let lighting = fragment.lighting.as_ref().map(|light| {
        let (diffuse, specular) = (
            format!("diffuse, N·ℓ = {}", decimal(light.n_dot_l)),
            format!("specular, (R·V)ⁿ = {}", fixed(light.highlight, 3)),
        );
        let terms = [
            ("emission", light.emission),
            ("ambient", light.ambient),
            (if is_sunlit { &diffuse } else { "diffuse" }, light.diffuse),
            (if is_sunlit { &specular } else { "specular" }, light.specular),
        ];
        let row = |(name, term): (&str, [f32; 3])| {
            (Tone::Ink, [name.watch()].into_iter().chain(term.map(|x| Value::Text(fixed(x, 3)))).collect())
        };
        table(&Table {
            title: String::new(),
            columns: &["lighting", "red", "green", "blue"],
            rows: terms.map(row).into(),
        })
    });
    el("div").with(facts("", rows)).with((!texels.rows.is_empty()).then(|| table(&texels))).with(lighting)
}
