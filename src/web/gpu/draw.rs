//! One picture on the GPU: its own culling, clipping, rasterizer, depth test and samplers do the work.

use super::upload::Uploads;
use super::{Gl, limit, made, program};
use crate::image::{Image, Rgba};
use crate::render::Job;
use crate::shade::Shown;
use crate::trace::Work;
use crate::visibility::{Hsr, painter};
use glam::{IVec2, Vec3};
use js_sys::Uint32Array;
use web_sys::{WebGlProgram, WebGlRenderbuffer};

pub struct Renderer {
    program: WebGlProgram,
    uploads: Uploads,
    /// Colour and depth, and their size.
    targets: [WebGlRenderbuffer; 2],
    size: IVec2,
}

impl Renderer {
    pub fn new(gl: &Gl) -> Result<Renderer, String> {
        gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&made(gl.create_framebuffer())?));
        gl.bind_buffer(Gl::ELEMENT_ARRAY_BUFFER, Some(&made(gl.create_buffer())?));
        gl.disable(Gl::DITHER);
        gl.front_face(Gl::CW); // The vertex shader turns the picture over.
        gl.blend_func(Gl::ONE, Gl::ONE);
        let targets = [made(gl.create_renderbuffer())?, made(gl.create_renderbuffer())?];
        Ok(Renderer { program: program::compile(gl)?, uploads: Uploads::new(), targets, size: IVec2::ZERO })
    }

    pub fn draw(&mut self, gl: &Gl, job: &Job) -> Result<Image, String> {
        let (scene, options, size) = (&job.scene, job.options, job.scene.view.size);
        self.resize(gl, size)?;
        self.uploads.bind_mesh(gl, &scene.mesh)?;
        self.uploads.bind_texture(gl, scene.texture.as_ref(), options.shader.sampler)?;
        program::set_uniforms(gl, &self.program, job);
        let switches = [
            (Gl::CULL_FACE, options.cull),
            (Gl::DEPTH_TEST, options.hsr == Hsr::ZBuffer),
            (Gl::BLEND, options.shown == Shown::Overdraw),
        ];
        for (capability, on) in switches {
            if on { gl.enable(capability) } else { gl.disable(capability) }
        }

        let background = options.shown.background(scene).color();
        gl.clear_color(background.x, background.y, background.z, 1.0);
        gl.clear(Gl::COLOR_BUFFER_BIT | Gl::DEPTH_BUFFER_BIT);
        let vertices = 3 * scene.mesh.triangles.len() as i32;
        match options.hsr {
            Hsr::None | Hsr::ZBuffer => gl.draw_arrays(Gl::TRIANGLES, 0, vertices),
            Hsr::Painter => {
                gl.buffer_data_with_array_buffer_view(Gl::ELEMENT_ARRAY_BUFFER, &back_to_front(job), Gl::STREAM_DRAW);
                gl.draw_elements_with_i32(Gl::TRIANGLES, vertices, Gl::UNSIGNED_INT, 0);
            }
        }

        let mut image = Image::filled(size, Rgba::BLACK);
        let read = gl.read_pixels_with_opt_u8_array(
            0,
            0,
            size.x,
            size.y,
            Gl::RGBA,
            Gl::UNSIGNED_BYTE,
            Some(image.bytes_mut()),
        );
        match gl.get_error() {
            Gl::NO_ERROR if read.is_ok() => Ok(image),
            Gl::OUT_OF_MEMORY => Err("The GPU ran out of memory".into()),
            code => Err(format!("WebGL2 failed with error {code:#06x}")),
        }
    }

    fn resize(&mut self, gl: &Gl, size: IVec2) -> Result<(), String> {
        if size == self.size {
            return Ok(());
        }
        let largest = limit(gl, Gl::MAX_RENDERBUFFER_SIZE);
        if size.max_element() > largest {
            return Err(format!("This GPU draws frames of up to {largest} pixels a side"));
        }
        let layouts = [(Gl::COLOR_ATTACHMENT0, Gl::RGBA8), (Gl::DEPTH_ATTACHMENT, Gl::DEPTH_COMPONENT32F)];
        for (target, (attachment, format)) in self.targets.iter().zip(layouts) {
            gl.bind_renderbuffer(Gl::RENDERBUFFER, Some(target));
            gl.renderbuffer_storage(Gl::RENDERBUFFER, format, size.x, size.y);
            gl.framebuffer_renderbuffer(Gl::FRAMEBUFFER, attachment, Gl::RENDERBUFFER, Some(target));
        }
        gl.viewport(0, 0, size.x, size.y);
        self.size = size;
        Ok(())
    }
}

/// A GPU cannot sort, so the painter's order is found here, and sent as indices.
fn back_to_front(job: &Job) -> Uint32Array {
    let (mesh, view) = (&job.scene.mesh, job.scene.view);
    let depths = (0..mesh.triangles.len()).map(|i| Vec3::from_array(mesh.positions(i).map(|p| view.to_clip(p).w)));
    let order = painter::back_to_front(depths, &mut Work::default());
    let indices: Vec<u32> = order.into_iter().flat_map(|triangle| [0, 1, 2].map(|i| 3 * triangle as u32 + i)).collect();
    Uint32Array::from(&indices[..])
}
