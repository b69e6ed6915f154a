//! Depth peeling on the GPU. Each pass discards what is not behind the depths of the pass before, and its picture is
//! blended under those that came earlier, so that only one layer is kept at a time.

use super::pacing::{end_part, in_bands};
use super::textures::{bind_new, select};
use super::uniforms::Uniforms;
use super::{Gl, made};
use crate::render::Job;
use crate::shade::Shown;
use web_sys::WebGlFramebuffer;

/// `scene` and `layer` are the programs for the model and for a layer. `format` is that of the colours in `frame`.
pub async fn draw(
    gl: &Gl,
    job: &Job,
    most: u32,
    [scene, layer]: [&Uniforms<'_>; 2],
    draw_model: impl Fn(),
    frame: &WebGlFramebuffer,
    format: u32,
) -> Result<(), String> {
    let (size, shown) = (job.scene.view.size, job.options.shown);
    let texture = |unit, format| {
        bind_new(gl, unit, Gl::TEXTURE_2D).inspect(|_| gl.tex_storage_2d(Gl::TEXTURE_2D, 1, format, size.x, size.y))
    };
    let (colors, depths) = (
        texture("layer", format)?,
        [texture("peeled", Gl::DEPTH_COMPONENT32F)?, texture("peeled", Gl::DEPTH_COMPONENT32F)?],
    );
    let (pass, query) = (made(gl.create_framebuffer())?, made(gl.create_query())?);
    let put_under = |program: &Uniforms| {
        gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(frame));
        [Gl::CULL_FACE, Gl::DEPTH_TEST].into_iter().for_each(|capability| gl.disable(capability));
        gl.enable(Gl::BLEND);
        gl.use_program(Some(program.1));
        gl.draw_arrays(Gl::TRIANGLES, 0, 3);
    };
    gl.blend_func(if shown == Shown::Overdraw { Gl::ONE } else { Gl::ONE_MINUS_DST_ALPHA }, Gl::ONE);
    gl.clear_color(0.0, 0.0, 0.0, 0.0);
    gl.use_program(Some(layer.1));
    layer.samplers();

    let band = async || {
        gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(frame));
        gl.clear(Gl::COLOR_BUFFER_BIT);
        gl.use_program(Some(layer.1));
        layer.int("isBackground", false);
        for number in 0..most as usize {
            let (own, earlier) = (&depths[number % 2], &depths[1 - number % 2]);
            gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&pass));
            gl.framebuffer_texture_2d(Gl::FRAMEBUFFER, Gl::COLOR_ATTACHMENT0, Gl::TEXTURE_2D, Some(&colors), 0);
            gl.framebuffer_texture_2d(Gl::FRAMEBUFFER, Gl::DEPTH_ATTACHMENT, Gl::TEXTURE_2D, Some(own), 0);
            select(gl, "peeled");
            gl.bind_texture(Gl::TEXTURE_2D, Some(earlier));
            gl.clear(Gl::COLOR_BUFFER_BIT | Gl::DEPTH_BUFFER_BIT);
            gl.disable(Gl::BLEND);
            gl.enable(Gl::DEPTH_TEST);
            job.options.cull.then(|| gl.enable(Gl::CULL_FACE));
            gl.use_program(Some(scene.1));
            scene.int("isFirstLayer", number == 0);
            gl.begin_query(Gl::ANY_SAMPLES_PASSED, &query);
            draw_model();
            gl.end_query(Gl::ANY_SAMPLES_PASSED);
            put_under(layer);

            end_part(gl).await?;
            let ask = |name| gl.get_query_parameter(&query, name).is_truthy();
            if ask(Gl::QUERY_RESULT_AVAILABLE) && !ask(Gl::QUERY_RESULT) {
                break;
            }
        }
        if shown.backdrop(&job.scene).is_some() {
            gl.use_program(Some(scene.1));
            scene.int("isBackdrop", true);
            put_under(scene);
            scene.int("isBackdrop", false);
        } else {
            layer.int("isBackground", true);
            layer.vector("background", job.scene.effects.gamma.decode(shown.background(&job.scene).color()));
            put_under(layer);
        }
        Ok(())
    };
    let drawn = in_bands(gl, size, band).await;
    gl.delete_framebuffer(Some(&pass));
    gl.delete_query(Some(&query));
    depths.iter().chain([&colors]).for_each(|texture| gl.delete_texture(Some(texture)));
    drawn
}
