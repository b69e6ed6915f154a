//! The shaders, compiled for each mix of effects that is asked for, so that a picture pays only for those that it has.

use super::{Gl, finished, made};
use crate::choice::Switch;
use crate::image::{Gamma, Space};
use crate::raster::interpolate::Interpolation;
use crate::render::antialias::Aa;
use crate::render::flat::fill::Fill;
use crate::render::{Drawing, Job};
use crate::scene::effects::{Bump, Environment, Stylize};
use crate::scene::light::{Highlight, Source};
use crate::scene::shadow_map::Shadow;
use crate::shade::normal::NormalBlend;
use crate::shade::{Shading, Shown};
use crate::texture::Substance;
use crate::texture::height::Terrain;
use crate::trace::Listing;
use crate::visibility::DepthBits;
use crate::web::printing;
use crate::web::tasks::sleep;
use web_sys::WebGlProgram;

macro_rules! shaders {
    ($($name:literal),+) => {
        [$(Listing { path: $name, source: include_str!(concat!("../../../assets/shaders/", $name)) }),+]
    };
}

/// The first two are programs of their own. The scene's two shaders both begin with the next two. The fifth is the vertex shader's own, and all
/// after it are the fragment shader's.
pub static SHADERS: [Listing; 16] = shaders!(
    "flat.glsl",
    "passes.glsl",
    "shared.glsl",
    "lighting.glsl",
    "vertex.glsl",
    "normal.glsl",
    "shadow.glsl",
    "filter.glsl",
    "patch.glsl",
    "maps.glsl",
    "bump.glsl",
    "environment.glsl",
    "procedural.glsl",
    "slide.glsl",
    "stylized.glsl",
    "fragment.glsl"
);

const MOST_KEPT: usize = 24;

/// By the definitions that they were compiled with, from the least to the most recently used.
#[derive(Default)]
pub struct Programs(Vec<(String, WebGlProgram)>);

/// `#define SHADING_PHONG 4`, and so on.
fn choices<T: Switch>(prefix: &str) -> String {
    let define = |(i, choice): (usize, &crate::choice::Choice)| {
        format!("#define {prefix}_{} {i}\n", choice.name.to_uppercase().replace('-', "_"))
    };
    T::CHOICES.iter().enumerate().map(define).collect()
}

/// Its choices, and the prefix itself as the one that is made, or −1.
fn chosen<T: Switch>(prefix: &str, choice: impl Into<Option<T>>) -> String {
    let index = choice.into().and_then(|choice| T::ALL.iter().position(|&it| it == choice));
    format!("{}#define {prefix} {}\n", choices::<T>(prefix), index.map_or(-1, |index| index as i32))
}

fn definitions(Job { scene, options, .. }: &Job) -> String {
    let (effects, sampler) = (&scene.effects, options.shader.sampler);
    let flag = |name, on: bool| format!("#define {name} {}\n", u8::from(on));
    [
        choices::<Interpolation>("INTERP"),
        choices::<Shading>("SHADING"),
        choices::<Shown>("SHOWN"),
        chosen::<crate::texture::Filter>("FILTER", sampler.filter),
        chosen::<crate::texture::Wrap>("WRAP", sampler.wrap),
        chosen::<crate::scene::effects::Drives>("MAP", effects.drives),
        chosen::<crate::scene::effects::Outlining>("OUTLINE", effects.outlining),
        chosen::<Bump>("BUMP", effects.bumps.as_ref().map_or(Bump::Off, |it| it.method)),
        chosen::<Terrain>("TERRAIN", effects.bumps.as_ref().and_then(|it| it.field.formula)),
        chosen::<Environment>("ENVIRONMENT", effects.surroundings.as_ref().map_or(Environment::Off, |it| it.kind)),
        chosen::<Substance>("MATERIAL", effects.carving.as_ref().map(|it| it.procedure.substance)),
        chosen::<Stylize>("STYLIZE", effects.style.as_ref().map_or(Stylize::Off, |it| it.0)),
        choices::<Source>("SOURCE"),
        chosen::<Highlight>("SPECULAR", scene.lights.highlight),
        chosen::<NormalBlend>("NORMALS", options.shader.normals),
        chosen::<Shadow>("SHADOW", effects.shadows.as_ref().map_or(Shadow::Off, |it| it.method)),
        chosen::<Gamma>("GAMMA", effects.gamma),
        format!("#define LIGHTS {}\n", scene.lights.shining().last().map_or(0, |(lane, _)| lane + 1)),
        flag("IS_BLENDED", effects.kt.is_some()),
        flag("IS_PEELED", matches!(options.drawing, Drawing::Peeling(_))),
        // The samples of one pixel would share a depth that is written.
        flag("HAS_16_BITS", options.visibility.bits == DepthBits::Sixteen && options.aa != Aa::Msaa4),
        flag("HAS_PATCH", effects.patch.is_some()),
        flag("HAS_SLIDE", effects.slide.is_some()),
        flag("HAS_CARVING", effects.carving.is_some()),
        flag("IS_STORED", effects.carving.as_ref().is_some_and(|it| it.volume.is_some())),
    ]
    .concat()
}

impl Programs {
    /// Makes the GPU use the one for `job`.
    pub async fn choose(&mut self, gl: &Gl, job: &Job) -> Result<&WebGlProgram, String> {
        let [_, _, shared, lighting, vertex, fragment @ ..] = SHADERS.each_ref().map(|listing| listing.source);
        let sources = || [vertex, &fragment.concat()].map(|own| [shared, lighting, own].concat());
        self.using(gl, definitions(job), sources).await
    }

    /// Makes it use one of those in `passes.glsl`.
    pub async fn pass(&mut self, gl: &Gl, name: &str) -> Result<&WebGlProgram, String> {
        self.using(gl, format!("#define {name}\n"), || both_stages(&SHADERS[1])).await
    }

    pub async fn flat(&mut self, gl: &Gl) -> Result<&WebGlProgram, String> {
        self.using(gl, choices::<Fill>("FILL") + &choices::<Space>("SPACE"), || both_stages(&SHADERS[0])).await
    }

    async fn using(
        &mut self,
        gl: &Gl,
        definitions: String,
        sources: impl Fn() -> [String; 2],
    ) -> Result<&WebGlProgram, String> {
        let known = self.0.extract_if(.., |(its_own, _)| *its_own == definitions).next();
        let program = match known {
            Some((_, program)) => program,
            None => compile(gl, &definitions, sources()).await?,
        };
        gl.use_program(Some(&program));
        self.0.drain(..self.0.len().saturating_sub(MOST_KEPT)).for_each(|(_, old)| gl.delete_program(Some(&old)));
        Ok(&self.0.push_mut((definitions, program)).1)
    }
}

fn both_stages(file: &Listing) -> [String; 2] {
    ["#define VERTEX\n", ""].map(|stage| [stage, file.source].concat())
}

async fn compile(gl: &Gl, definitions: &str, [vertex, fragment]: [String; 2]) -> Result<WebGlProgram, String> {
    let can_ask = !printing::is_due() && gl.get_extension("KHR_parallel_shader_compile").is_ok_and(|it| it.is_some());
    let (program, mut shaders) = (made(gl.create_program())?, Vec::new());
    for (stage, source) in [(Gl::VERTEX_SHADER, vertex), (Gl::FRAGMENT_SHADER, fragment)] {
        let shader = made(gl.create_shader(stage))?;
        gl.shader_source(&shader, &format!("#version 300 es\n{definitions}{source}"));
        gl.compile_shader(&shader);
        gl.attach_shader(&program, &shader);
        shaders.push(shader);
    }
    gl.link_program(&program);
    finished(gl).await?;
    // A driver may link on a thread that the fence does not wait for.
    const COMPLETION_STATUS_KHR: u32 = 0x91b1;
    while can_ask && gl.get_program_parameter(&program, COMPLETION_STATUS_KHR) == false {
        sleep(4).await;
    }
    if !gl.get_program_parameter(&program, Gl::LINK_STATUS).is_truthy() {
        let logs = shaders.iter().map(|shader| gl.get_shader_info_log(shader));
        let log: String = logs.chain([gl.get_program_info_log(&program)]).flatten().collect();
        return Err(format!("This GPU refused the shaders ({})", log.trim()));
    }
    shaders.iter().for_each(|shader| gl.delete_shader(Some(shader)));
    Ok(program)
}
