//! Flat drawings on the GPU, with its own lines and triangles.
//!
//! It has no polygons. Their fan is drawn twice: into the stencil buffer, where front faces count up and back faces
//! down, which leaves the winding number; and then in colour, where the rule accepts that number.

use super::uniforms::Uniforms;
use super::{Gl, made};
use crate::image::Space;
use crate::image::space::{TO_CONES, TO_LAB};
use crate::raster::Rule;
use crate::render::Job;
use crate::render::flat::fill::Fill;
use crate::render::flat::pattern::Modulo;
use crate::render::flat::{Flat, Task};

/// Into a frame that has a stencil buffer.
pub fn draw(gl: &Gl, job: &Job, flat: Flat, uniforms: &Uniforms) -> Result<(), String> {
    let (shapes, background) = (flat.shapes(job), job.scene.background.color());
    uniforms.floats("size", &[job.scene.view.size.as_vec2().to_array()]);
    uniforms.int("isOnPaper", flat.is_on_paper);
    uniforms.int("space", if let Task::Gradient(space) = flat.task { space } else { Space::Rgb } as i32);
    uniforms.floats("fromLab", &[TO_LAB.inverse().to_cols_array()]);
    uniforms.floats("fromCones", &[TO_CONES.inverse().to_cols_array()]);
    uniforms.int("fill", Fill::Solid as i32);

    let (array, buffer) = (made(gl.create_vertex_array())?, made(gl.create_buffer())?);
    gl.bind_vertex_array(Some(&array));
    gl.bind_buffer(Gl::ARRAY_BUFFER, Some(&buffer));
    gl.buffer_data_with_u8_array(
        Gl::ARRAY_BUFFER,
        bytemuck::cast_slice(&[&shapes.triangles[..], &shapes.lines].concat()),
        Gl::STREAM_DRAW,
    );
    for (location, floats, offset) in [(0, 2, 0), (1, 4, 8)] {
        gl.enable_vertex_attrib_array(location);
        gl.vertex_attrib_pointer_with_i32(location, floats, Gl::FLOAT, false, 24, offset);
    }
    [Gl::CULL_FACE, Gl::DEPTH_TEST, Gl::BLEND].into_iter().for_each(|capability| gl.disable(capability));
    gl.clear_color(background.x, background.y, background.z, 1.0);
    gl.clear(Gl::COLOR_BUFFER_BIT | Gl::STENCIL_BUFFER_BIT);

    let triangles = || gl.draw_arrays(Gl::TRIANGLES, 0, shapes.triangles.len() as i32);
    if let Task::Polygon(fill, rule, tiling) = flat.task {
        uniforms.int("fill", fill as i32);
        uniforms.floats("anchor", &[tiling.origin.as_vec2().to_array()]);
        uniforms.int("isTruncated", tiling.modulo == Modulo::Truncated);
        gl.enable(Gl::STENCIL_TEST);
        gl.stencil_func(Gl::ALWAYS, 0, 0xff);
        gl.stencil_op_separate(Gl::FRONT, Gl::KEEP, Gl::KEEP, Gl::INCR_WRAP);
        gl.stencil_op_separate(Gl::BACK, Gl::KEEP, Gl::KEEP, Gl::DECR_WRAP);
        gl.color_mask(false, false, false, false);
        triangles();
        gl.color_mask(true, true, true, true);
        gl.stencil_func(Gl::NOTEQUAL, 0, if rule == Rule::EvenOdd { 1 } else { 0xff });
        gl.stencil_op(Gl::KEEP, Gl::KEEP, Gl::KEEP);
    }
    triangles();
    gl.disable(Gl::STENCIL_TEST);
    gl.draw_arrays(Gl::LINES, shapes.triangles.len() as i32, shapes.lines.len() as i32);
    gl.bind_vertex_array(None);
    gl.delete_vertex_array(Some(&array));
    gl.delete_buffer(Some(&buffer));
    Ok(())
}
