//! The playground: one model, and every 3D switch.

use super::{Explanation, Lesson, Notes, Situation, Steps, dial, lettered, notes, stage};
use crate::state::{Group, Schema};
use crate::trace::counted;

pub static LESSON: Lesson = Lesson {
    schema: Schema { id: "playground", groups: Group::WITH_EFFECTS, defaults: &[("speed", "300")] },
    title: "Playground",
    chapter: None,
    keywords: "model obj ply stl gltf z-buffer painter bsp warnock mipmap filter mapping gouraud phong shading",
    question: "How does a model become pixels?",
    hint: "Drag to orbit. Click any pixel to see how it got its colour. Drop a model or an image to use your own.",
    notes: notes!("playground"),
    switches: &["interp", "filter", "hsr", "mapping", "model", "texture", "shading", "buffer", "renderer", "raster"],
    versus: ("filter", ["nearest", "trilinear"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    drag: |s, key, to| if key.starts_with("light") { dial::drag(s, key, to) } else { lettered::drag(s, key, to) },
    svg: None,
};

fn explain(now: &Situation) -> Explanation {
    let (s, job) = (now.settings, &now.timeline.job);
    let (triangles, [width, height]) =
        (counted(job.scene.mesh.triangles.len(), "triangle", "triangles"), s.size.to_array());
    let summary = format!("{triangles} on {width}×{height} pixels. Step forward or play to watch the drawing.");
    let mut explanation = Explanation { summary, ..lettered::explain(now) };
    dial::add(s, &mut explanation);
    explanation
}
