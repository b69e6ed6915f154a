//! The playground: one model, and every 3D switch.

use super::{Explanation, Handle, Lesson, Notes, Situation, Steps, lettered, notes, stage};
use crate::shade::{Shading, Shown};
use crate::state::{Group, Schema, Settings};
use crate::trace::{Pen, Shape, Tone};
use glam::{Vec2, Vec3};
use std::f32::consts::TAU;

pub static LESSON: Lesson = Lesson {
    schema: Schema { id: "playground", groups: Group::THREE_D, defaults: &[("speed", "300")] },
    title: "Playground",
    chapter: None,
    keywords: "model obj z-buffer painter bsp warnock mipmap filter mapping gouraud phong shading",
    question: "How does a model become pixels?",
    hint: "Drag to orbit. Click any pixel to see how it got its colour. Drop an OBJ, PNG or JPEG file to use your own.",
    notes: notes!("playground"),
    switches: &["interp", "filter", "hsr", "mapping", "model", "texture", "shading", "buffer", "renderer", "raster"],
    versus: ("filter", ["nearest", "trilinear"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    drag,
    svg: None,
};

fn explain(now: &Situation) -> Explanation {
    let (s, job) = (now.settings, &now.timeline.job);
    let (triangles, [width, height]) = (job.scene.mesh.triangles.len(), s.size.to_array());
    let summary =
        format!("{triangles} triangles on {width}×{height} pixels. Step forward or play to watch them drawn.");
    let mut explanation = Explanation { summary, ..lettered::explain(now) };

    if s.buffer == Shown::Color && ![Shading::Unlit, Shading::Wireframe].contains(&s.shading) {
        let (centre, radius) = dial(s);
        let light = (stage::camera(s).axes().transpose() * job.scene.light.as_dvec3()).as_vec3();
        let off_axis = libm::acosf(light.z.clamp(-1.0, 1.0)) / (TAU / 2.0);
        let at = centre + Vec2::new(light.x, -light.y).normalize_or(Vec2::X) * off_axis * radius;
        let ring = |radius: f32| {
            let point = |i: u8| Vec2::from(libm::sincosf(f32::from(i) * TAU / 48.0));
            Shape::Polygon((0..48).map(|i| centre + point(i) * radius).collect())
        };
        explanation.marks.extend([
            ring(radius).mark(Tone::Muted, Pen::Thin),
            ring(radius / 2.0).mark(Tone::Muted, Pen::Dashed),
            Shape::label(centre - Vec2::Y * radius, Vec2::NEG_Y, "light").mark(Tone::Muted, Pen::Thin),
        ]);
        explanation.handles.push(Handle { key: "light-pos", at, tone: Tone::Now });
    }
    explanation
}

/// The light's dial, in a corner of the frame: its centre and radius. It is a map of all directions. The light is
/// behind the eye at the centre, to the side halfway out, and behind the model at the rim.
fn dial(s: &Settings) -> (Vec2, f32) {
    let radius = 0.1 * s.size.min_element() as f32;
    (Vec2::new(1.4 * radius, s.size.y as f32 - 1.4 * radius), radius)
}

fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    if key != "light-pos" {
        return lettered::drag(s, key, to);
    }
    let (centre, radius) = dial(s);
    let offset = ((to - centre) / radius).clamp_length_max(0.98);
    let (sin, cos) = libm::sincosf(offset.length() * TAU / 2.0);
    let across = offset.normalize_or_zero() * sin;
    let light = stage::camera(s).axes() * Vec3::new(across.x, -across.y, cos).as_dvec3();
    format!("{:.3},{:.3},{:.3}", light.x, light.y, light.z)
}
