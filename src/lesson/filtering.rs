//! Which texels make a pixel? A plain that runs to the horizon, and what each filter costs and gets wrong there.

use super::textured::{self, CHAPTER, Pair, defaults};
use super::{Explanation, Figure, Lesson, Notes, Situation, Steps, footprints, notes, stage};
use crate::choice::Switch;
use crate::image::Color;
use crate::raster::interpolate::{Interpolation, blend};
use crate::render::{Job, Subject};
use crate::shade::{Shaded, Shading, Surface};
use crate::state::{Group, Schema};
use crate::texture::noise::hash;
use crate::texture::{Filter, Footprint, Sampler, Texture};
use crate::trace::{Counter, Watch, Work, counted, decimal, pace};
use glam::{IVec3, Vec2};

pub static LESSON: Lesson = Lesson {
    schema: Schema {
        id: "filtering",
        groups: Group::THREE_D,
        defaults: defaults!(
            "model" = "plain",
            "fit" = "off",
            "shading" = "unlit",
            "eye" = "0.5,0.7,2.2",
            "target" = "0,0,0",
            "fov" = "50",
            "background" = "bfdcf5"
        ),
    },
    title: "Filtering",
    chapter: CHAPTER,
    keywords: "mipmap mip map aliasing moire minification magnification trilinear anisotropic summed-area table crow \
               ewa elliptical heckbert footprint level of detail lod sampling",
    question: "Which texels make a pixel?",
    hint: "Point at the picture to see a pixel's footprint. Click to step through it. Drag to move the eye.",
    notes: notes!("filtering"),
    switches: &["filter", "spin", "texture", "renderer"],
    versus: ("filter", ["trilinear", "anisotropic"]),
    steps: Steps::Pixel(Vec2::new(0.8, 0.325), |s| Subject::Shading(s.filter.listings())),
    scene: stage::model,
    explain,
    svg: None,
    drag: textured::drag,
};

/// The chart is made from about this many pixels of the frame, scattered over it.
const CHART_PIXELS: u32 = 1000;

/// With more texels, a summed-area table is too large to make just for the chart.
const MOST_SUMMED: i32 = 1 << 22;

fn explain(now: &Situation) -> Explanation {
    let (job, (mut out, followed)) = (&now.timeline.job, textured::begin(now));
    let own = followed.as_ref().and_then(|it| job.scene.look(it.surface.material).texture);
    let Some(texture) = own.or(job.scene.texture.as_ref()) else {
        return Explanation { summary: "There is no texture to filter. Choose one.".into(), ..out };
    };
    let sampler = job.options.shader.sampler;
    let footprint = followed.as_ref().map(|it| it.shaded.footprint);
    out.twin = Some(footprints::twin(now, texture, sampler, footprint));
    out.figure_below = Some(job.remember(|| chart(job, job.scene.texture.as_ref().unwrap_or(texture))).clone());
    if let Some(it) = followed.as_ref().filter(|it| !it.shaded.is_textured) {
        out.summary = format!("No texture is read at pixel {}, so there is nothing to filter.", it.pixel.watch());
    } else if let Some(it) = followed {
        let (work, axes) = (&mut Work::default(), it.shaded.footprint.axes(texture.size().as_vec2()));
        let got = sampler.sample(texture, &it.shaded.footprint, work).truncate();
        let off = 255.0 * (got - truth(job, texture, &it.surface, &it.shaded)).abs().max_element();
        let (pixel, fetches) = (it.pixel.watch(), counted(work.get(Counter::TexelFetches), "fetch", "fetches"));
        out.summary = format!(
            "Pixel {pixel} covers {} by {} texels. With {fetches}, the filter is {off:.0}/255 from their true mean.",
            short(axes.major),
            short(axes.minor)
        );
    }
    out
}

/// With one decimal, unless that would make it 0.
fn short(texels: f32) -> String {
    if texels < 0.1 { decimal(texels) } else { format!("{texels:.1}") }
}

/// The mean of the texels under 16×16 points of the pixel.
fn truth(job: &Job, texture: &Texture, on: &Surface, shaded: &Shaded) -> Color {
    let (shader, size) = (job.options.shader, texture.size().as_vec2());
    // (u/w, v/w, 1/w) is linear on the screen.
    let corners = on.uvs().map(|uv| (uv * size).extend(1.0));
    let is_affine = shader.interpolator.method == Interpolation::Affine;
    let [centre, per_column, per_row] = [shaded.weights, on.per_column, on.per_row]
        .map(|weights| blend(&corners, if is_affine { weights.screen } else { weights.over_w }));
    let shift = shaded.footprint.uv * size - centre.truncate() / centre.z; // Subdivision's own error.
    let mut sum = IVec3::ZERO;
    for row in (0..16u8).map(|j| centre + per_row * ((f32::from(j) - 7.5) / 16.0)) {
        for at in (0..16u8).map(|i| row + per_column * ((f32::from(i) - 7.5) / 16.0)) {
            let texel = (at.truncate() * at.z.recip() + shift).floor().as_ivec2();
            sum += IVec3::from(texture.texel(0, texel, shader.sampler.wrap).rgb().map(i32::from));
        }
    }
    sum.as_vec3() / (256.0 * 255.0)
}

/// For each filter, its root-mean-square error out of 255 and its fetches for a pixel, unless it was not tried.
pub fn scores(job: &Job, texture: &Texture) -> Vec<Option<[f32; 2]>> {
    let (frame, shader) = (job.options.rasterizer.frame, job.options.shader);
    let share = u32::MAX / (frame.size().element_product() as u32 / CHART_PIXELS).max(1);
    let landings = job.visible(frame, |pixel| hash(pixel.extend(1)) <= share);
    let landings = landings.iter().enumerate().take_while(|&(i, _)| pace::check_every(64, i).is_continue());
    let pixels: Vec<(Footprint, Color)> = landings
        .map(|(_, landing)| {
            let on = Surface::new(&landing.screen, &job.scene, Shading::Unlit, &mut Work::default());
            let shaded = shader.untraced(&job.scene, &on, landing.sample, &mut Work::default());
            (shaded.footprint, truth(job, texture, &on, &shaded))
        })
        .collect();
    let score = |&filter: &Filter| {
        let is_affordable =
            filter != Filter::Sat || shader.sampler.filter == filter || texture.size().element_product() <= MOST_SUMMED;
        (is_affordable && !pixels.is_empty() && pace::check(None).is_continue()).then(|| {
            let (sampler, mut work, count) =
                (Sampler { filter, ..shader.sampler }, Work::default(), pixels.len() as f32);
            let squared = |(footprint, truth): &(Footprint, Color)| {
                sampler.sample(texture, footprint, &mut work).truncate().distance_squared(*truth) / 3.0
            };
            let error = 255.0 * (pixels.iter().map(squared).sum::<f32>() / count).sqrt();
            [error, work.get(Counter::TexelFetches) as f32 / count]
        })
    };
    Filter::ALL.iter().map(score).collect()
}

fn chart(job: &Job, texture: &Texture) -> Figure {
    let pair = |(&filter, score): (&Filter, Option<[f32; 2]>)| -> Pair {
        let bars = [0, 1].map(|i| score.map_or((0.0, "–".into()), |score| (score[i], format!("{:.1}", score[i]))));
        (filter.choice().label.into(), filter == job.options.shader.sampler.filter, bars)
    };
    let pairs: Vec<Pair> = Filter::ALL.iter().zip(scores(job, texture)).map(pair).collect();
    textured::paired_bars("Red: RMS error against 256 samples a pixel, out of 255. Blue: fetches a pixel.", &pairs)
}
