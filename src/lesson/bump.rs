//! How can a smooth polygon look rough? One height field five ways, with a cross-section along the pixel's ray.

use super::textured::{self, CANVAS, CHAPTER, Followed, PAPER, TOP, Window, arrow, defaults, latest};
use super::{Explanation, Lesson, Notes, Situation, Steps, Twin, dial, notes, stage};
use crate::geometry::Vertex;
use crate::image::Color;
use crate::render::Subject;
use crate::scene::Scene;
use crate::scene::effects::{Bump, Bumps};
use crate::shade::Shading;
use crate::shade::bump::{self, Frame};
use crate::state::{Group, Schema};
use crate::trace::{Mark, Moment, Pen, Shape, Tone, Watch, Work, counted};
use glam::{Vec2, Vec3};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "bump",
        groups: Group::WITH_EFFECTS,
        defaults: defaults!(
            "model" = "cylinder",
            "fit" = "off",
            "texture" = "none",
            "color" = "e9b872",
            "bump" = "relief",
            "bump-depth" = "0.1",
            "eye" = "0.6,1.9,4",
            "target" = "0,-0.1,0",
            "fov" = "38",
            "light-pos" = "3,2,2.2",
            "ka" = "0.2",
            "kd" = "0.85",
            "ks" = "0.25"
        ),
    },
    title: "Bumps and relief",
    chapter: CHAPTER,
    keywords: "bump mapping blinn normal map tangent space parallax occlusion relief displacement tessellation \
               height field self-shadow silhouette",
    question: "How can a smooth polygon look rough?",
    hint: "Point at a pixel to cut the surface along its ray. Drag the model, or the light.",
    notes: notes!("bump"),
    switches: &["bump", "self-shadow", "height", "height-map", "bump-depth", "renderer"],
    versus: ("bump", ["height", "displace"]),
    steps: Steps::Pixel(Vec2::new(0.756, 0.64), |s| match s.bump {
        Bump::Off => Subject::interpolation(s.interp),
        Bump::Displace if s.shading == Shading::Flat => Subject::interpolation(s.interp),
        method => Subject::Shading(bump::listings(method, s.self_shadow)),
    }),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

/// On the canvas: the polygon's y, and the slab's thickness under it.
const POLYGON: f32 = 160.0;
const SLAB: f32 = 140.0;

const CLAY: Color = Color::new(0.95, 0.82, 0.62);

fn explain(now: &Situation) -> Explanation {
    let (s, scene, (mut out, followed)) = (now.settings, &now.timeline.job.scene, textured::begin(now));
    dial::add(s, &mut out);
    let mut twin = textured::twin("Cross-section", |_| PAPER, Vec::new(), Vec::new());
    match (&scene.effects.bumps, followed) {
        (_, None) => {}
        (None, Some(it)) => {
            let (point, mut marks) = (Vec2::new(CANVAS.x / 2.0, POLYGON), polygon());
            marks.extend(arrow(point, point - Vec2::Y * 80.0, "n", Tone::Muted));
            twin = textured::twin("Cross-section", |at| if at.y > POLYGON { CLAY } else { PAPER }, marks, Vec::new());
            out.summary = format!("With no bumps, pixel {} keeps the smooth surface's normal.", it.pixel.watch());
        }
        (Some(bumps), Some(it)) if bumps.method == Bump::Displace => {
            twin = tessellation(scene, bumps, &it);
            let triangles = counted(scene.mesh.triangles.len(), "triangle", "triangles");
            out.summary = match bumps.depth {
                0.0 => format!("The mesh has {triangles}. With a depth of 0, no vertex moves."),
                _ => {
                    format!("The mesh now has {triangles}. Its vertices have really moved, so its silhouette has too.")
                }
            };
        }
        (Some(bumps), Some(it)) => match Section::new(now, bumps, &it) {
            Some(section) => (twin, out.summary) = section.explain(now, &it),
            None => out.summary = "This triangle has no area in the texture, so it cannot have bumps.".into(),
        },
    }
    Explanation { twin: Some(twin), ..out }
}

fn polygon() -> Vec<Mark> {
    let line = Shape::Path(vec![Vec2::new(0.0, POLYGON), Vec2::new(CANVAS.x, POLYGON)]);
    let name = Shape::label(Vec2::new(CANVAS.x - 36.0, POLYGON), Vec2::NEG_Y * 1.2, "polygon");
    vec![line.mark(Tone::Ink, Pen::Dashed), name.mark(Tone::Ink, Pen::Thin)]
}

/// The slab, cut along a ray: the eye's, or the light's while the steps follow that.
struct Section<'a> {
    bumps: &'a Bumps,
    frame: Frame,
    /// The horizontal direction of the cut, in the world.
    onward: Vec3,
    /// The point of the field that the ray starts from, its x on the canvas, and the field's change for one unit of x.
    start: (Vec2, f32),
    per_x: Vec2,
    /// How far along x the ray goes while it crosses the slab.
    run: f32,
    is_of_light: bool,
}

impl Section<'_> {
    fn new<'a>(now: &Situation, bumps: &'a Bumps, it: &Followed) -> Option<Section<'a>> {
        let (job, is_of_light) = (&now.timeline.job, now.value("light_shift").is_some());
        let here = job.options.shader.interpolator.at(&it.surface.corners, it.shaded.weights, &mut Work::default());
        let here = here.continue_value()?;
        let frame = Frame::new(&it.surface, here.normal.normalize_or_zero(), bumps.tiles)?;
        let (ray, uv) = match is_of_light {
            true => (job.scene.lights.towards_first(here.position), it.shaded.footprint.uv),
            false => ((here.position - job.scene.view.eye).normalize_or_zero(), here.uv),
        };
        let onward = ray.reject_from_normalized(frame.normal).normalize_or(frame.p_u.normalize());
        let across = frame.shift(onward + frame.normal, bumps.depth.max(1e-6)); // For one depth's length.
        let run = SLAB * frame.shift(ray, bumps.depth).length() / across.length();
        let squeeze = (run / 270.0).max(1.0);
        let searches = is_of_light || [Bump::Relief, Bump::ReliefBinary].contains(&bumps.method);
        let x = CANVAS.x / 2.0 - if searches { run / squeeze / 2.0 - 25.0 } else { 0.0 };
        let (start, per_x, run) = ((uv * bumps.tiles, x), across * squeeze / SLAB, run / squeeze);
        Some(Section { bumps, frame, onward, start, per_x, run, is_of_light }).filter(|_| run.is_finite())
    }

    fn height(&self, x: f32) -> f32 {
        self.bumps.field.at(self.start.0 + self.per_x * (x - self.start.1), &mut Work::default())
    }

    fn place(x: f32, z: f32) -> Vec2 {
        Vec2::new(x, POLYGON + SLAB * (1.0 - z))
    }

    /// The point of the eye's ray that is at the height z.
    fn on_ray(&self, z: f32) -> Vec2 {
        Section::place(self.start.1 + self.run * (1.0 - z), z)
    }

    fn explain(&self, now: &Situation, it: &Followed) -> (Twin, String) {
        let steps = textured::steps(now);
        let profile: Vec<Vec2> = (0..=400u16).map(|x| Section::place(x.into(), self.height(x.into()))).collect();
        let mut marks = polygon();
        marks.push(Shape::Path(profile.clone()).mark(Tone::Corner(0), Pen::Thin));
        let (title, mut summary) =
            (if self.is_of_light { "Along the light's ray" } else { "Along the eye's ray" }, String::new());
        if self.is_of_light {
            marks.extend(self.shadow_ray(&steps, now.timeline.job.scene.lights.towards_first(it.shaded.position)));
        } else {
            summary = self.eye_ray(&steps, it, &mut marks);
        }
        let paint = |at: Vec2| if at.y > profile[at.x as usize].y { CLAY } else { PAPER };
        (textured::twin(title, paint, marks, Vec::new()), summary)
    }

    fn eye_ray(&self, steps: &[Moment], it: &Followed, marks: &mut Vec<Mark>) -> String {
        let (entry, pixel) = (self.on_ray(1.0), it.pixel.watch());
        let eye = entry + (entry - self.on_ray(0.0)).clamp_length(0.0, (self.start.1 - 25.0).min(105.0));
        marks.push(Shape::Arrow(eye, entry).mark(Tone::Ink, Pen::Bold));
        marks.push(Shape::label(eye, Vec2::NEG_Y * 0.7, "eye").mark(Tone::Ink, Pen::Bold));
        let first = (0..=1000u16).map(|i| 1.0 - f32::from(i) / 1000.0).find(|&z| z <= self.height(self.on_ray(z).x));
        let (first, hit) = (first.unwrap_or(0.0), latest(steps, "hit").map(|[z]| z));
        let searches = latest::<2>(steps, "shift").is_some();
        if searches {
            marks.push(Shape::Path(vec![entry, self.on_ray(0.0)]).mark(Tone::Ink, Pen::Thin));
            let left = ["outside", "inside"].map(|name| self.on_ray(latest(steps, name).map_or(0.0, |[z]| z)));
            marks.extend(hit.is_none().then(|| Shape::Path(left.into()).mark(Tone::Now, Pen::Bold)));
            let probes = |name| steps.iter().filter_map(move |step| step.number(name)).map(|z| self.on_ray(z));
            marks.extend(probes("z").map(|at| Shape::Dot(at).mark(Tone::Corner(2), Pen::Bold)));
            let mut before = Vec2::INFINITY;
            for (at, number) in probes("middle").zip(1..) {
                let label = Shape::label(at, Vec2::new(-0.6, 0.6), number.to_string()).mark(Tone::Series(3), Pen::Bold);
                marks.extend((std::mem::replace(&mut before, at).distance(at) > 16.0).then_some(label));
                marks.push(Shape::Dot(at).mark(Tone::Series(3), Pen::Bold));
            }
        } else if self.bumps.method != Bump::Relief && self.bumps.method != Bump::ReliefBinary {
            let below = Section::place(entry.x, self.height(entry.x));
            marks.extend([
                Shape::Path(vec![entry, below]).mark(Tone::Muted, Pen::Dashed),
                Shape::Dot(below).mark(Tone::Muted, Pen::Bold),
            ]);
            marks.extend(arrow(entry, entry - Vec2::Y * 90.0, "n", Tone::Muted));
        }
        let is_missed = hit.is_some_and(|hit| first - hit > 0.02);
        if is_missed {
            marks.push(Shape::Dot(self.on_ray(first)).mark(Tone::Bad, Pen::Bold));
            marks.push(Shape::label(self.on_ray(first), Vec2::new(1.6, -0.8), "first hit").mark(Tone::Bad, Pen::Bold));
        }
        if let Some(tilted) = latest(steps, "tilted").map(Vec3::from) {
            // Squeezing the section steepens its slopes, and so flattens their normals.
            let squeeze = self.per_x.length() * SLAB
                / self.frame.shift(self.onward + self.frame.normal, self.bumps.depth.max(1e-6)).length();
            let way = Vec2::new(tilted.dot(self.onward) * squeeze, -tilted.dot(self.frame.normal)).normalize_or_zero();
            let from = hit.map_or(entry, |z| self.on_ray(z));
            marks.extend(arrow(from, from + way * 70.0, "N′", Tone::Good));
        }
        match hit {
            None => format!("Pixel {pixel} stays on the polygon, and borrows the normal of the field straight below."),
            Some(z) if is_missed => format!(
                "The ray of pixel {pixel} is stopped at z = {z:.2}, but it first hits the field at z = {first:.2}."
            ),
            Some(z) => {
                format!(
                    "The ray of pixel {pixel} crosses the polygon at z = 1, and first hits the field at z = {z:.2}."
                )
            }
        }
    }

    fn shadow_ray(&self, steps: &[Moment], light: Vec3) -> Vec<Mark> {
        let from = latest(steps, "from_z").map_or(0.0, |[z]| z);
        let up = self.frame.normal.dot(light).signum();
        let at = |z: f32| Section::place(self.start.1 + self.run * (z - from), from + up * (z - from));
        let mut marks =
            arrow(at(from), at(from) + (at(2.0) - at(from)).clamp_length_max(190.0), "light", Tone::Now).to_vec();
        for z in steps.iter().filter_map(|step| step.number("up_z")) {
            marks.push(
                Shape::Dot(at(z)).mark(if z > self.height(at(z).x) { Tone::Corner(2) } else { Tone::Bad }, Pen::Bold),
            );
        }
        marks
    }
}

/// The triangles around the pixel, over the field.
fn tessellation(scene: &Scene, bumps: &Bumps, it: &Followed) -> Twin {
    let (centre, reach) = (it.shaded.footprint.uv, 0.16 / bumps.tiles);
    let window = Window::fitted([Vec2::Y * TOP, CANVAS], [centre - reach, centre + reach], Vec2::ONE);
    let normal = scene.mesh.corners(it.surface.screen.id)[0].normal;
    let near = it.surface.tangents().map(|tangent| tangent.length()).iter().sum::<f32>() * 2.0 * reach + bumps.depth;
    // Other parts of the model may use the same part of the texture.
    let is_near = |vertex: &Vertex| {
        (vertex.uv - centre).abs().max_element() < 1.5 * reach
            && vertex.position.distance(it.shaded.position) < near
            && vertex.normal.dot(normal) > 0.3
    };
    let around =
        (0..scene.mesh.triangles.len()).map(|i| scene.mesh.corners(i)).filter(|corners| corners.iter().any(is_near));
    let edges = around
        .take(12_000)
        .flat_map(|corners| [0, 1, 2].map(|i| [corners[i], corners[(i + 1) % 3]].map(|end| window.place(end.uv))));
    let marks = vec![
        Shape::Segments(edges.collect()).mark(Tone::Ink, Pen::Faint),
        Shape::Dot(window.place(centre)).mark(Tone::Now, Pen::Bold),
    ];
    let paint = |at| (CLAY * 0.8).lerp(PAPER, bumps.field.at(window.unplace(at) * bumps.tiles, &mut Work::default()));
    textured::twin("The new triangles, over the field", paint, marks, Vec::new())
}
