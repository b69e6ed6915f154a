//! The shaders, compiled, and their uniforms.

use super::{Gl, finished, made};
use crate::choice::Switch;
use crate::image::Rgba;
use crate::raster::interpolate::Interpolation;
use crate::render::Job;
use crate::shade::{Shading, Shown, buffers};
use crate::trace::Listing;
use web_sys::WebGlProgram;

pub static SHADERS: [Listing; 3] = [
    Listing { path: "shared.glsl", source: include_str!("../../../assets/shaders/shared.glsl") },
    Listing { path: "vertex.glsl", source: include_str!("../../../assets/shaders/vertex.glsl") },
    Listing { path: "fragment.glsl", source: include_str!("../../../assets/shaders/fragment.glsl") },
];

/// `#define SHADING_PHONG 4`, and so on.
fn defines<T: Switch>(prefix: &str) -> String {
    let define = |(i, choice): (usize, &crate::choice::Choice)| {
        format!("#define {prefix}_{} {i}\n", choice.name.to_uppercase().replace('-', "_"))
    };
    T::CHOICES.iter().enumerate().map(define).collect()
}

pub async fn compile(gl: &Gl) -> Result<WebGlProgram, String> {
    let [shared, vertex, fragment] = SHADERS.each_ref().map(|listing| listing.source);
    let choices =
        [defines::<Interpolation>("INTERP"), defines::<Shading>("SHADING"), defines::<Shown>("SHOWN")].concat();
    let (program, mut shaders) = (made(gl.create_program())?, Vec::new());
    for (stage, source) in [(Gl::VERTEX_SHADER, vertex), (Gl::FRAGMENT_SHADER, fragment)] {
        let shader = made(gl.create_shader(stage))?;
        gl.shader_source(&shader, &format!("#version 300 es\n{choices}{shared}{source}"));
        gl.compile_shader(&shader);
        gl.attach_shader(&program, &shader);
        shaders.push(shader);
    }
    gl.link_program(&program);
    finished(gl).await?;
    if !gl.get_program_parameter(&program, Gl::LINK_STATUS).is_truthy() {
        let logs = shaders.iter().map(|shader| gl.get_shader_info_log(shader));
        let log: String = logs.chain([gl.get_program_info_log(&program)]).flatten().collect();
        return Err(format!("This GPU refused the shaders ({})", log.trim()));
    }
    gl.use_program(Some(&program));
    Ok(program)
}

pub fn set_uniforms(gl: &Gl, program: &WebGlProgram, job: &Job) {
    let (scene, options, material) = (&job.scene, job.options, job.scene.material);
    let at = |name| gl.get_uniform_location(program, name);
    gl.uniform_matrix4fv_with_f32_array(
        at("worldToClip").as_ref(),
        false,
        &scene.view.world_to_clip.as_mat4().to_cols_array(),
    );
    gl.uniform4f(at("k").as_ref(), material.ke, material.ka, material.kd, material.ks);
    gl.uniform4fv_with_f32_array(at("axis").as_ref(), &scene.view.axis.as_vec4().to_array());
    gl.uniform1f(at("shininess").as_ref(), material.shininess);
    for (name, value) in [
        ("interp", options.shader.interpolator.method as i32),
        ("subdivisions", options.shader.interpolator.subdivisions as i32),
        ("shading", options.shader.shading as i32),
        ("shown", options.shown as i32),
        ("cuts", 1),
        ("textured", scene.texture.is_some().into()),
    ] {
        gl.uniform1i(at(name).as_ref(), value);
    }
    for (name, value) in [
        ("light", scene.light),
        ("eye", scene.view.eye),
        ("materialColor", material.color),
        ("background", scene.background.color()),
        ("wireColor", buffers::wire_color(scene)),
        ("overdraw", buffers::OVERDRAW.color()),
    ] {
        gl.uniform3fv_with_f32_array(at(name).as_ref(), &value.to_array());
    }
    let levels = buffers::LEVELS.map(|hex| Rgba::hex(hex).color().to_array());
    gl.uniform3fv_with_f32_array(at("levelColors").as_ref(), levels.as_flattened());
    if options.shown == Shown::Depth {
        gl.uniform2fv_with_f32_array(at("depths").as_ref(), &buffers::depth_range(scene).to_array());
    }
}
