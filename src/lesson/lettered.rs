//! What the visibility lessons share: polygons that have letters, light up under the pointer, and can be dragged.

use super::{Explanation, Handle, Situation, stage};
use crate::choice::Switch;
use crate::geometry::polygon::centre;
use crate::geometry::{Mesh, ScreenTriangle};
use crate::image::{Buffer, Rgba};
use crate::raster::Sample;
use crate::render::{Drawing, Job};
use crate::scene::{Projection, Solid, exhibits};
use crate::state::Settings;
use crate::trace::{Mark, Pen, Shape, Tone, Value, Watch, Work};
use crate::visibility::{Hsr, Sink, Visibility};
use glam::{DVec3, Vec2};

const KEYS: [&str; 8] = ["move-a", "move-b", "move-c", "move-d", "move-e", "move-f", "move-g", "move-h"];

/// The defaults of a visibility lesson: its own, and then these.
macro_rules! defaults {
    ($($name:literal = $value:literal),*) => {
        &[$(($name, $value),)* ("fit", "off"), ("shading", "unlit"), ("background", "ffffff"), ("eye", "0,0,4"),
            ("fov", "30"), ("size", "480x320"), ("stride", "line"), ("speed", "1")]
    };
}
pub(super) use defaults;

pub const CHAPTER: Option<&str> = Some("Visibility");

/// Each polygon's outline and letter, under the marks of the step's values.
pub fn explain(now: &Situation) -> Explanation {
    let (job, summary) = (&now.timeline.job, summary(now.settings.method()).into());
    let mut out = Explanation { summary, ..Explanation::default() };
    let mesh = &job.scene.mesh;
    if !mesh.polygons.is_empty() {
        let sight = job.sight();
        for polygon in sight.polygons() {
            out.marks.extend(outline(&polygon.watch(), Pen::Thin));
        }
        let is_as_made = !now.settings.fit && stage::placement(now.settings).factors.is_empty();
        let parts = parts(now.settings);
        let is_each_a_part = parts.len() == mesh.polygons.len() && is_as_made;
        for polygon in sight.polygons().iter().filter(|_| !is_each_a_part && mesh.polygons.len() <= 8) {
            out.marks.extend(label(&polygon.watch()));
        }
        let frustum = job.scene.view.frustum();
        for (i, at) in parts.into_iter().enumerate().filter(|_| is_each_a_part || mesh.polygons.len() > 8) {
            if is_as_made && frustum.iter().all(|plane| plane.dot(at.extend(1.0)) > 0.0) {
                let tone = if is_each_a_part { Tone::Polygon(i) } else { Tone::Corner(2) };
                out.handles.push(Handle { key: KEYS[i], at: job.scene.view.place(at).truncate().as_vec2(), tone });
            }
        }
        out.owners = Some(owners(job));
    }
    out.marks.extend(now.watched());
    out.context = context(now);
    out
}

/// What a step's own sentence takes for granted.
fn context(now: &Situation) -> String {
    let (s, mesh) = (now.settings, &now.timeline.job.scene.mesh);
    let speaks_of_eye = now.moment.is_some() && [Hsr::Bsp, Hsr::DepthSort].contains(&s.method());
    match now.value("triangle") {
        Some(&Value::Integer(id)) if !mesh.polygons.is_empty() => {
            format!("In polygon {}: ", mesh.name(mesh.polygon_of(id as usize)))
        }
        _ if speaks_of_eye && s.projection == Projection::Parallel => {
            "A parallel camera's eye is infinitely far back. ".into()
        }
        _ => String::new(),
    }
}

/// What a lesson says of any method but the one that it is about.
fn summary(hsr: Hsr) -> &'static str {
    match hsr {
        Hsr::None => "Each polygon covers those before it in the model, however far away it is.",
        Hsr::Painter => "One depth stands for each whole polygon. No such order can draw a cycle or a penetration.",
        Hsr::DepthSort => "Polygons are drawn from back to front, and split where no order would be right.",
        Hsr::ZBuffer => "Every covered pixel compares its depth with the nearest so far.",
        Hsr::ScanlineZBuffer => "The z-buffer's comparisons, with the depths of only one line in memory.",
        Hsr::Spanning => "One decision settles each span between two edges, and each pixel is shaded once.",
        Hsr::Bsp => "The polygons were split once, for all views. The eye's side of each plane gives the order.",
        Hsr::Warnock => "The picture is divided until each area is simple, and each pixel is shaded once.",
    }
}

/// The outline of a [`Value::Polygon`].
pub fn outline(polygon: &Value, pen: Pen) -> Option<Mark> {
    polygon.marks(0).pop().map(|mark| Mark { pen, ..mark })
}

/// Its name, in its middle.
pub fn label(polygon: &Value) -> Option<Mark> {
    let Value::Polygon { id, name, corners } = polygon else { return None };
    let middle = corners.iter().map(|&corner| Vec2::from(corner)).sum::<Vec2>() / corners.len() as f32;
    middle.is_finite().then(|| Shape::label(middle, Vec2::ZERO, name).mark(Tone::Polygon(*id), Pen::Solid))
}

/// For a table.
pub fn chip(mesh: &Mesh, id: usize) -> Value {
    Value::Polygon { id, name: mesh.name(id), corners: Vec::new() }
}

/// The middle of each part that can be moved.
fn parts(s: &Settings) -> Vec<DVec3> {
    let middle = |(part, moved): (exhibits::Part, glam::Vec3)| {
        centre(&part.concat().iter().map(|&corner| (corner + moved).as_dvec3()).collect::<Vec<_>>())
    };
    Solid::named(&s.model)
        .map(exhibits::parts)
        .unwrap_or_default()
        .into_iter()
        .zip(stage::moves(s))
        .map(middle)
        .collect()
}

/// A part keeps its distance from the eye. What stands on the ground slides over it, if that is seen from above.
pub fn drag(s: &Settings, key: &str, to: Vec2) -> String {
    let (view, part) = (stage::camera(s).view(s.size), KEYS.iter().position(|its_key| *its_key == key).unwrap_or(0));
    let from = parts(s).get(part).copied().unwrap_or_default();
    let mut goal = view.unplace(to.as_dvec2().extend(view.place(from).z));
    let ray = (goal - view.unplace(to.as_dvec2().extend(0.0))).normalize();
    if matches!(Solid::named(&s.model), Some(Solid::Room | Solid::Blocks)) && ray.y.abs() > 0.2 {
        goal += ray * (from.y - goal.y) / ray.y;
    }
    let moved = stage::moves(s)[part].as_dvec3() + goal - from;
    format!("{:.4},{:.4},{:.4}", moved.x, moved.y, moved.z)
}

fn owners(job: &Job) -> Buffer<u32> {
    struct Owners<'a>(&'a Mesh, Buffer<u32>);
    impl Sink for Owners<'_> {
        fn write(&mut self, screen: &ScreenTriangle, sample: Sample, _: &mut Work) -> Rgba {
            self.1[sample.pixel] = self.0.polygon_of(screen.id) as u32 + 1;
            Rgba::BLACK
        }
    }
    let mut small = job.shrunk((job.scene.view.size.max_element() + 119) / 120);
    (small.options.drawing, small.options.visibility) = (Drawing::Surfaces, Visibility::new(Hsr::ZBuffer));
    let mut owners = Owners(&job.scene.mesh, Buffer::filled(small.scene.view.size, 0));
    let _ = small.run(&mut owners, &mut Work::default());
    owners.1
}
