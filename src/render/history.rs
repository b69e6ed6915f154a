//! Why a pixel has its colour. The frame is run again into a sink that listens at that pixel.

use super::Job;
use crate::geometry::ScreenTriangle;
use crate::image::{Rect, Rgba};
use crate::raster::Sample;
use crate::shade::Surface;
use crate::texture::Tap;
use crate::trace::{Work, pace};
use crate::visibility::{DepthBits, Sink};
use glam::IVec2;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A fragment as it reached the sink.
#[derive(Clone, Debug)]
pub struct Landing {
    pub screen: ScreenTriangle,
    pub sample: Sample,
    written: bool,
    step: u64,
    /// Which of its pixel's samples it is at.
    pass: usize,
}

pub struct Probe<F> {
    listens_at: F,
    pub landings: Vec<Landing>,
    /// The steps that set the pixel directly, and their colours.
    plots: Vec<(u64, Rgba)>,
    pass: usize,
}

impl<F: Fn(IVec2) -> bool> Probe<F> {
    pub fn new(listens_at: F) -> Self {
        Probe { listens_at, landings: Vec::new(), plots: Vec::new(), pass: 0 }
    }

    /// The history of the one pixel that it has listened at.
    pub fn history(&self, job: &Job) -> Vec<Fragment> {
        let plots = self.plots.iter().enumerate().filter(|_| matches!(job.options.drawing, super::Drawing::Flat(_)));
        let plots = plots.map(|(i, &(step, color))| Fragment {
            step: Some(step),
            verdict: if i + 1 == self.plots.len() { Verdict::Visible } else { Verdict::Overwritten },
            surface: color.color().into(),
            color,
            ..Fragment::default()
        });
        self.landings
            .chunk_by(|a, b| a.pass == b.pass)
            .flat_map(|landings| explain(job, landings))
            .chain(plots)
            .collect()
    }

    fn hear(&mut self, screen: &ScreenTriangle, sample: Sample, written: bool, work: &Work) {
        if (self.listens_at)(sample.pixel) {
            self.landings.push(Landing {
                screen: screen.clone(),
                sample,
                written,
                step: work.steps + 1,
                pass: self.pass,
            });
        }
    }
}

impl<F: Fn(IVec2) -> bool> Sink for Probe<F> {
    fn write(&mut self, screen: &ScreenTriangle, sample: Sample, work: &mut Work) -> Rgba {
        self.hear(screen, sample, true, work);
        Rgba::BLACK
    }

    fn discard(&mut self, screen: &ScreenTriangle, sample: Sample, work: &mut Work) {
        self.hear(screen, sample, false, work);
    }

    fn plot(&mut self, pixel: IVec2, color: Rgba, work: &mut Work) {
        self.plots.extend((self.listens_at)(pixel).then_some((work.steps + 1, color)));
    }

    fn next_sample(&mut self) {
        self.pass += 1;
    }
}

impl Job {
    /// All that land on `pixel`, in order. Nothing is traced, so they have no steps.
    pub fn fragments(&self, pixel: IVec2) -> Vec<Fragment> {
        let mut probe = Probe::new(|its_pixel| its_pixel == pixel);
        let _ = super::antialias::draw(self, Rect { min: pixel, max: pixel }, &mut probe, &mut Work::default());
        probe.history(self).into_iter().map(|fragment| Fragment { step: None, ..fragment }).collect()
    }

    /// The fragment that shows at each `wanted` pixel of `area` that has one, row by row.
    pub fn visible(&self, area: Rect, wanted: impl Fn(IVec2) -> bool) -> Vec<Landing> {
        let mut probe = Probe::new(wanted);
        self.run_within(area, &mut probe);
        let mut latest = BTreeMap::new();
        for landing in probe.landings.into_iter().filter(|landing| landing.written) {
            latest.insert((landing.sample.pixel.y, landing.sample.pixel.x), landing);
        }
        latest.into_values().collect()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The finished picture shows it.
    #[default]
    Visible,
    /// It was written, and a later one was written over it.
    Overwritten,
    /// It failed the depth test.
    Hidden,
}

/// One entry of a pixel's history. `docs/reference.md` describes the fields, which are public as JSON.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Fragment {
    pub sample: usize,
    pub triangle: usize,
    pub step: Option<u64>,
    pub verdict: Verdict,
    pub weights: [f32; 3],
    pub depth: f32,
    pub stored_depth: Option<f32>,
    pub w: f32,
    pub uv: [f32; 2],
    pub mip_level: Option<f32>,
    pub texels: Vec<Texel>,
    pub surface: [f32; 3],
    pub lighting: Option<Lighting>,
    pub kt: f32,
    pub color: Rgba,
    /// For the page. It is no part of the public JSON.
    pub in_steps: InSteps,
}

/// A fragment's polygon and depths, as the steps name them.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct InSteps {
    /// Its letter, in a scene that has letters.
    pub letter: Option<String>,
    /// In the z-buffer's own units.
    pub z: f32,
    pub stored: Option<f32>,
}

impl Fragment {
    pub fn json(&self) -> serde_json::Value {
        let mut json = serde_json::json!(self);
        json.as_object_mut().map(|fields| fields.remove("inSteps"));
        json
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Texel {
    pub level: usize,
    pub texel: [i32; 2],
    pub weight: f32,
    pub color: Rgba,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Lighting {
    pub normal: [f32; 3],
    pub n_dot_l: f32,
    pub highlight: f32,
    pub emission: [f32; 3],
    pub ambient: [f32; 3],
    pub diffuse: [f32; 3],
    pub specular: [f32; 3],
}

/// Shades each landing at one pixel, the hidden ones too, and keeps the working.
fn explain(job: &Job, landings: &[Landing]) -> Vec<Fragment> {
    let (scene, shader, work) = (&job.scene, job.options.shader, &mut Work::default());
    let last_written = landings.iter().rposition(|landing| landing.written);
    let is_peeled = matches!(job.options.drawing, super::Drawing::Peeling(_));
    let keeps_depths = job.options.visibility.keeps_depths() && !is_peeled;
    let bits = if keeps_depths { job.options.visibility.bits } else { DepthBits::Float };
    let mut stored = keeps_depths.then_some(bits.far());
    let mut fragments = Vec::new();
    for (i, Landing { screen, sample, written, step, pass }) in pace::ticking(landings.iter().enumerate()) {
        let surface = Surface::new(screen, scene, shader.shading, work);
        let shaded = shader.untraced(scene, &surface, *sample, work);
        let (texture, wrap) =
            (scene.look(surface.material).texture.filter(|_| shaded.is_textured), shader.sampler.wrap);
        let texels = texture.iter().flat_map(|texture| {
            shader.sampler.taps(texture, &shaded.footprint).into_iter().map(|Tap { level, texel, weight }| {
                let color = texture.texel(level, texel, wrap);
                Texel { level, texel: wrap.texel(texel, texture.levels[level].size()).into(), weight, color }
            })
        });
        let lighting = shaded.reflection.map(|reflection| {
            let [emission, ambient, diffuse, specular] = shaded.lit.terms.map(Into::into);
            let (n_dot_l, highlight) = (reflection.diffuse.x, reflection.specular.x);
            Lighting { normal: shaded.normal.into(), n_dot_l, highlight, emission, ambient, diffuse, specular }
        });
        let (z, mesh) = (bits.store(screen.depth.at(sample.pixel)), &scene.mesh);
        let letter = (!mesh.polygons.is_empty()).then(|| mesh.name(mesh.polygon_of(screen.id)));
        fragments.push(Fragment {
            sample: *pass,
            triangle: screen.id,
            step: Some(*step),
            verdict: match written {
                false => Verdict::Hidden,
                true if last_written == Some(i) => Verdict::Visible,
                true => Verdict::Overwritten,
            },
            weights: shaded.weights.screen.into(),
            depth: z / bits.far(),
            stored_depth: stored.map(|stored| stored / bits.far()),
            w: shaded.distance,
            uv: shaded.footprint.uv.into(),
            mip_level: texture.map(|texture| shaded.footprint.level(texture)),
            texels: texels.collect(),
            surface: shaded.lit.surface.into(),
            lighting,
            kt: shaded.lit.kt,
            color: shaded.color,
            in_steps: InSteps { letter, z, stored },
        });
        stored = stored.map(|stored| stored.min(z));
    }
    fragments
}
