//! What does the z-buffer hold? The two buffers side by side, with the depths written on the pixels.

use super::{Explanation, Lesson, Notes, Overlay, Situation, Steps, Table, Twin, lettered, notes, stage};
use crate::geometry::ScreenTriangle;
use crate::image::{Buffer, Color, Image, Rgba};
use crate::raster::Sample;
use crate::scene::Projection;
use crate::state::{Group, Schema, Settings};
use crate::trace::{Tone, Value, Watch, Work, counted};
use crate::visibility::{DepthBits, Sink};
use glam::IVec2;
use std::rc::Rc;

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "zbuffer",
        groups: Group::THREE_D,
        defaults: lettered::defaults![
            "model" = "penetration",
            "size" = "14x13",
            "fov" = "37",
            "near" = "2",
            "far" = "8",
            "depth-bits" = "8",
            "stride" = "pixel",
            "speed" = "10",
            "raster" = "edge-walk"
        ],
    },
    title: "Z-buffer",
    chapter: lettered::CHAPTER,
    keywords: "z-buffer depth buffer catmull z-fighting precision overdraw near far",
    question: "What does the z-buffer remember?",
    hint: "Drag the picture to orbit, or any letter to move its polygon. A smaller number is nearer.",
    notes: notes!("zbuffer"),
    switches: &["depth-bits", "draw-order", "model", "near", "renderer"],
    versus: ("depth-bits", ["8", "24"]),
    steps: Steps::Frame,
    scene: stage::model,
    explain,
    drag: lettered::drag,
    svg: None,
};

/// It hears each write, and so holds what the algorithm's own buffer holds.
struct Depths {
    bits: DepthBits,
    stored: Buffer<f32>,
    writes: usize,
}

impl Sink for Depths {
    fn write(&mut self, screen: &ScreenTriangle, sample: Sample, _: &mut Work) -> Rgba {
        self.stored[sample.pixel] = self.bits.store(screen.depth.at(sample.pixel));
        self.writes += 1;
        Rgba::BLACK
    }
}

fn explain(now: &Situation) -> Explanation {
    let (s, job, mut out) = (now.settings, &now.timeline.job, lettered::explain(now));
    if !job.options.visibility.keeps_depths() {
        return out;
    }
    let far = s.depth_bits.far();
    let mut depths = Depths { bits: s.depth_bits, stored: Buffer::filled(s.size, far), writes: 0 };
    now.timeline.replay(s.step.unwrap_or(u64::MAX), &mut depths, |_| {});

    // The shades are spread over the depths of this scene, however few those are.
    let ranges = || job.triangles().iter().map(|screen| screen.depth.range);
    let (low, high) = ranges().fold((1.0f32, 0.0f32), |(low, high), range| (low.min(range.0), high.max(range.1)));
    let (nearest, farthest) = (Rgba::hex(0x6fa3ff).color(), Rgba::hex(0xe2ecff).color());
    let shade = |pixel: IVec2| match depths.stored[pixel] {
        z if z >= far => Color::ONE,
        z => nearest.lerp(farthest, ((z / far - low) / (high - low)).clamp(0.0, 1.0)),
    };
    let image = Rc::new(Image::from_fn(s.size, |pixel| Rgba::from_color(shade(pixel))));
    let (writes, covered) = (depths.writes, depths.stored.cells().iter().filter(|&&z| z < far).count());
    out.twin = Some(Twin {
        title: "Depth".into(),
        image,
        overlay: Overlay::Numbers { numbers: Rc::new(depths.stored), blank: far },
    });

    out.tables.extend(stepping(now));
    out.summary = format!(
        "{} took {}: {} drawn over.",
        counted(covered, "pixel", "pixels"),
        counted(writes, "write", "writes"),
        counted(writes - covered, "was", "were"),
    );
    if (s.near..=s.far).contains(&s.eye.distance(s.target)) {
        out.summary +=
            &format!(" At the target, one step of depth is {} units of distance.", two_digits(resolution(s)));
    }
    out
}

fn two_digits(x: f32) -> String {
    format!("{x:.places$}", places = (1.0 - libm::log10f(x).floor()).clamp(0.0, 20.0) as usize)
}

/// The distance that the least change of a stored depth stands for, at the target.
fn resolution(s: &Settings) -> f32 {
    let step = 1.0 / if s.depth_bits == DepthBits::Float { DepthBits::TwentyFour } else { s.depth_bits }.far();
    let per_depth = match s.projection {
        Projection::Perspective => s.eye.distance_squared(s.target) * (1.0 / s.near - 1.0 / s.far),
        Projection::Parallel => s.far - s.near,
    };
    step * per_depth
}

/// The current pixel's depth, as one addition to either neighbour's.
fn stepping(now: &Situation) -> Option<Table> {
    let (&Value::Pixel(pixel), &Value::Polygon { id, .. }) = (now.value("pixel")?, now.value("polygon")?) else {
        return None;
    };
    let (job, pixel) = (&now.timeline.job, IVec2::from(pixel));
    let screen = job.triangles().iter().find(|screen| job.scene.mesh.polygon_of(screen.id) == id)?;
    let plane = screen.depth.plane * f64::from(now.settings.depth_bits.far());
    let z = |pixel: IVec2| plane.dot((pixel.as_dvec2() + 0.5).extend(1.0)).watch();
    let row = |from: &str, step: IVec2, by: f64| (Tone::Ink, vec![from.watch(), z(pixel - step), by.watch(), z(pixel)]);
    let rows = vec![row("the left, by −A/C", IVec2::X, plane.x), row("above, by −B/C", IVec2::Y, plane.y)];
    Some(Table {
        title: format!("z at {}, before it is stored", pixel.watch()),
        columns: &["from", "z there", "+", "="],
        rows,
    })
}
