//! What is inside a block of marble? Noise by octaves, and a cut that tells a solid from a veneer.

use super::textured::{self, CHAPTER, PAPER, Pair, TOP, Window, defaults, seen};
use super::{Explanation, Figure, Handle, Lesson, Notes, Situation, Steps, Twin, effects, notes, stage};
use crate::image::{Buffer, Color};
use crate::render::Subject;
use crate::scene::effects::{Carving, Storage};
use crate::state::{Group, Schema, Settings};
use crate::texture::noise::octave;
use crate::texture::{Substance, Wrap, procedural, volume};
use crate::trace::{Pen, Shape, Tone, Watch, Work};
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "procedural",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "target" = "0,-0.15,0",
            "fov" = "42",
            "model" = "cube",
            "fit" = "off",
            "material" = "marble",
            "cut" = "-0.1,-0.1,0",
            "eye" = "2.5,2.2,3.6",
            "light-pos" = "1,3,2",
            "ka" = "0.5",
            "kd" = "0.62",
            "ks" = "0.15"
        ),
    },
    title: "Procedural textures",
    chapter: CHAPTER,
    keywords: "perlin noise turbulence octaves fractal fbm marble wood solid texture 3d texture volume veneer",
    question: "What is inside a block of marble?",
    hint: "On the cube, drag the green dot to cut deeper. Point at the model to see a slice through that point.",
    notes: notes!("procedural"),
    switches: &["material", "solid", "octaves", "turbulence", "model", "renderer"],
    versus: ("solid", ["computed", "veneer"]),
    steps: Steps::Pixel(Vec2::new(0.3, 0.62), |s| match (s.material, s.solid) {
        (Substance::None, _) | (_, Storage::Veneer) => Subject::Shading(s.filter.listings()),
        (_, Storage::Stored) => Subject::Shading(vec![&volume::LISTING]),
        (_, Storage::Computed) => Subject::Shading(vec![&procedural::LISTING]),
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag,
};

/// The side of a slice, in samples.
const SLICE: i32 = 96;

/// The cut's corner moves in the plane that faces the eye.
fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    let (view, Some(cut)) = (stage::camera(s).view(s.size), s.cut.filter(|_| key == "cut")) else {
        return textured::drag(s, key, to);
    };
    let moved = view.unplace(to.as_dvec2().extend(view.place(cut.as_dvec3()).z)).as_vec3();
    let Vec3 { x, y, z } = moved.clamp(Vec3::splat(-0.9), Vec3::splat(0.9));
    format!("{x:.3},{y:.3},{z:.3}")
}

fn explain(now: &Situation) -> Explanation {
    let (s, scene, (mut out, followed)) = (now.settings, &now.timeline.job.scene, textured::begin(now));
    let corner = s.cut.filter(|_| s.model == "cube" && !s.fit).and_then(|cut| seen(&scene.view, cut));
    out.handles.extend(corner.map(|at| Handle { key: "cut", at, tone: Tone::Good }));
    out.figure_below = Some(chart(s));
    if let Some(carving) = &scene.effects.carving {
        let point = followed.as_ref().map(|it| carving.point(it.shaded.position));
        out.twin = Some(slices(now, carving, point));
        let how = if carving.volume.is_some() { "blends the eight voxels around" } else { "runs the program at" };
        let sentence = |(it, point): (_, Vec3)| format!("Pixel {it} {how} {}. No (u, v) is needed.", point.watch());
        out.summary = followed.map(|it| it.pixel.watch()).zip(point).map_or(out.summary, sentence);
    } else {
        let window = Window::unit(Vec2::new(40.0, TOP + 2.0), Vec2::splat(320.0));
        let look = scene.texture.as_ref().map(|texture| window.look(texture, Wrap::Repeat));
        let paint = |at| window.point(at).and(look.as_ref()).map_or(PAPER, |look| look(at));
        let dot = |it: &textured::Followed| {
            Shape::Dot(window.place(it.shaded.footprint.uv.fract_gl())).mark(Tone::Now, Pen::Bold)
        };
        out.twin = Some(textured::twin("The 2D texture", paint, followed.iter().map(dot).collect(), Vec::new()));
        if followed.is_some() {
            out.summary = match scene.texture {
                Some(_) => {
                    "A 2D texture lies only on the surface. It needs a (u, v), and says nothing of what is inside."
                }
                None => "There is no material and no texture. Choose a material.",
            }
            .into();
        }
    }
    out
}

/// The plane through the point: each octave, their sum as far as the steps have come, and the colour.
fn slices(now: &Situation, carving: &Carving, point: Option<Vec3>) -> Twin {
    let (procedure, size) = (carving.procedure, IVec2::splat(SLICE));
    let at =
        |cell: IVec2| ((cell.as_vec2() + 0.5) / SLICE as f32 * 2.0 - 1.0).extend(point.map_or(1.0, |point| point.z));
    let octaves: Vec<Buffer<f32>> = (0..procedure.octaves)
        .map(|i| Buffer::paced(size, 0.0, |cell| octave(procedure.stretched(at(cell)), i).abs()))
        .collect();
    let colors = Buffer::paced(size, PAPER, |cell| match &carving.volume {
        Some(voxels) => volume::read(voxels, at(cell), &mut Work::default()).continue_value().unwrap_or(PAPER),
        None => procedure.color(at(cell), &mut Work::default()),
    });
    let done = match (&carving.volume, now.settings.step) {
        _ if procedure.substance == Substance::Sine => 0,
        (None, Some(_)) => textured::steps(now).iter().filter(|step| step.value("octave").is_some()).count(),
        _ => octaves.len(),
    };

    let pitch = (392.0 / octaves.len() as f32).min(98.0);
    let small = |i: usize| Window::unit(Vec2::new(7.0 + pitch * i as f32, TOP + 2.0), Vec2::splat(pitch - 6.0));
    let large = [7.0, 205.0].map(|x| Window::unit(Vec2::new(x, 152.0), Vec2::splat(186.0)));
    let windows: Vec<Window> = (0..octaves.len()).map(small).chain(large).collect();
    let names = (0..octaves.len())
        .map(|i| format!("{}{i}", if pitch > 75.0 || i == 0 { "octave " } else { "" }))
        .chain(["their sum, T".into(), "the colour".into()]);
    let mut marks: Vec<_> = windows.iter().zip(names).map(|(window, name)| window.caption(name)).collect();
    let dots = point.iter().flat_map(|point| large.map(|window| Shape::Dot(window.place(point.xy() * 0.5 + 0.5))));
    marks.extend(dots.map(|dot| dot.mark(Tone::Now, Pen::Bold)));
    let current = now.moment.and_then(|step| step.number("octave")).filter(|_| now.value("f").is_none());
    marks.extend(current.map(|i| windows[i as usize].border().mark(Tone::Now, Pen::Bold)));

    let paint = |at| {
        let Some((i, p)) = windows.iter().enumerate().find_map(|(i, window)| Some((i, window.point(at)?))) else {
            return PAPER;
        };
        let cell = (p * SLICE as f32).as_ivec2().clamp(IVec2::ZERO, size - 1);
        match i.checked_sub(octaves.len()) {
            None => Color::splat(1.6 * octaves[i][cell]).lerp(PAPER, if i < done { 0.0 } else { 0.8 }),
            Some(0) => Color::splat(1.2 * octaves[..done].iter().map(|octave| octave[cell]).sum::<f32>()),
            Some(_) => colors[cell],
        }
    };
    textured::twin("A slice through the point", paint, marks, Vec::new())
}

/// An octave of noise hashes the eight corners of a cell, so it is counted as eight reads.
fn chart(s: &Settings) -> Figure {
    let bars = |bytes: i32, reads: u32| {
        let text = if bytes < 1 << 20 { format!("{} kB", bytes >> 10) } else { format!("{} MB", bytes >> 20) };
        [(bytes as f32, text), (reads as f32, reads.to_string())]
    };
    let is = |storage| s.material != Substance::None && s.solid == storage;
    let mut sides = vec![16, 32, 64, 128, s.voxels];
    sides.sort_unstable();
    sides.dedup();
    let stored =
        |side: i32| (format!("stored, {side}³"), is(Storage::Stored) && side == s.voxels, bars(4 * side.pow(3), 8));
    let octaves = if effects::procedure(s).substance == Substance::Sine { 0 } else { s.octaves };
    let mut pairs: Vec<Pair> = vec![("veneer, 256²".into(), is(Storage::Veneer), bars(4 * 256 * 256 * 4 / 3, 8))];
    pairs.extend(sides.into_iter().map(stored));
    pairs.push(("computed".into(), is(Storage::Computed), bars(0, 8 * octaves)));
    textured::paired_bars(
        "Red: memory. Blue: time, as the texels, voxels or corners of noise that a pixel reads.",
        &pairs,
    )
}
