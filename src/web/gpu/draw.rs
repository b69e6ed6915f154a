//! One picture on the GPU: its own culling, clipping, rasterizer, depth test and samplers do the work.

use super::program::Programs;
use super::textures::Textures;
use super::uniforms::Uniforms;
use super::upload::Uploads;
use super::{Gl, finished, limit, made, peel, shadows};
use crate::image::{Gamma, Image, Rgba};
use crate::render::{Drawing, Job, Order};
use crate::shade::Shown;
use crate::visibility::{DepthBits, Hsr};
use crate::web::tasks::{PIECE, breathe};
use glam::IVec2;
use web_sys::{WebGlFramebuffer, WebGlRenderbuffer};

pub struct Renderer {
    programs: Programs,
    textures: Textures,
    uploads: Uploads,
    shadows: shadows::Drawn,
    frame: WebGlFramebuffer,
    /// Its colour and depth, and their size and formats.
    targets: [WebGlRenderbuffer; 2],
    layout: (IVec2, u32, DepthBits),
}

impl Renderer {
    pub fn new(gl: &Gl) -> Result<Renderer, String> {
        gl.bind_buffer(Gl::ELEMENT_ARRAY_BUFFER, Some(&made(gl.create_buffer())?));
        gl.disable(Gl::DITHER);
        gl.front_face(Gl::CW); // The vertex shader turns the picture over.
        let targets = [made(gl.create_renderbuffer())?, made(gl.create_renderbuffer())?];
        Ok(Renderer {
            programs: Programs::default(),
            textures: Textures::new(gl)?,
            uploads: Uploads::new(gl)?,
            targets,
            shadows: Default::default(),
            frame: made(gl.create_framebuffer())?,
            layout: (IVec2::ZERO, 0, DepthBits::Float),
        })
    }

    pub async fn draw(&mut self, gl: &Gl, job: &Job, order: Option<Order>) -> Result<Image, String> {
        let (scene, options, size) = (&job.scene, job.options, job.scene.view.size);
        if let Some(shadows) = &scene.effects.shadows {
            self.shadows.update(gl, &shadows.maps, &mut self.programs, &mut self.uploads).await?;
        }
        let program = self.programs.choose(gl, job).await?.clone();
        let uniforms = Uniforms(gl, &program);
        uniforms.set(job);
        // The GPU encodes what is written to an sRGB buffer, and blends before it does.
        let format = if scene.effects.gamma == Gamma::Srgb { Gl::SRGB8_ALPHA8 } else { Gl::RGBA8 };
        self.aim(gl, size, format, options.visibility.bits)?;
        self.textures.bind(gl, job).await?;
        match order.as_ref().filter(|order| !order.cuts.is_empty()) {
            Some(order) => self.uploads.bind_pieces(gl, &scene.mesh, order).await?,
            None => self.uploads.bind_mesh(gl, &scene.mesh).await?,
        }
        if let Drawing::Peeling(most) = options.drawing {
            let programs = [uniforms, Uniforms(gl, self.programs.pass(gl, "LAYER_PASS").await?)];
            peel::draw(gl, job, most, programs, &self.frame, format).await?;
        } else {
            one_pass(gl, job, order, &uniforms);
        }
        let image = read_back(gl, size).await?;
        let error = gl.get_error();
        if error != Gl::NO_ERROR {
            self.shadows.forget(gl); // Any of its buffers may have been refused.
            self.layout.0 = IVec2::ZERO;
        }
        match error {
            Gl::NO_ERROR => Ok(image),
            Gl::OUT_OF_MEMORY => Err("The GPU ran out of memory".into()),
            code => Err(format!("WebGL2 failed with error {code:#06x}")),
        }
    }

    /// Makes the frame what is drawn into.
    fn aim(&mut self, gl: &Gl, size: IVec2, format: u32, bits: DepthBits) -> Result<(), String> {
        gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&self.frame));
        gl.viewport(0, 0, size.x, size.y);
        if (size, format, bits) == self.layout {
            return Ok(());
        }
        let largest = limit(gl, Gl::MAX_RENDERBUFFER_SIZE);
        if size.max_element() > largest {
            return Err(format!("This GPU draws frames of up to {largest} pixels a side"));
        }
        let depth = match bits {
            DepthBits::Eight | DepthBits::Sixteen => Gl::DEPTH_COMPONENT16,
            DepthBits::TwentyFour => Gl::DEPTH_COMPONENT24,
            DepthBits::Float => Gl::DEPTH_COMPONENT32F,
        };
        let layouts = [(Gl::COLOR_ATTACHMENT0, format), (Gl::DEPTH_ATTACHMENT, depth)];
        for (target, (attachment, format)) in self.targets.iter().zip(layouts) {
            gl.bind_renderbuffer(Gl::RENDERBUFFER, Some(target));
            gl.renderbuffer_storage(Gl::RENDERBUFFER, format, size.x, size.y);
            gl.framebuffer_renderbuffer(Gl::FRAMEBUFFER, attachment, Gl::RENDERBUFFER, Some(target));
        }
        self.layout = (size, format, bits);
        Ok(())
    }
}

fn one_pass(gl: &Gl, Job { scene, options, .. }: &Job, order: Option<Order>, uniforms: &Uniforms) {
    let background = scene.effects.gamma.decode(options.shown.background(scene).color());
    gl.clear_color(background.x, background.y, background.z, 1.0);
    gl.clear(Gl::COLOR_BUFFER_BIT | Gl::DEPTH_BUFFER_BIT);
    let switches = [
        (Gl::CULL_FACE, options.cull),
        (Gl::DEPTH_TEST, options.visibility.hsr == Hsr::ZBuffer),
        (Gl::BLEND, options.shown == Shown::Overdraw || scene.effects.blends()),
    ];
    switches.iter().for_each(|&(capability, _)| gl.disable(capability));
    if options.shown.backdrop(scene).is_some() {
        uniforms.int("isBackdrop", true);
        gl.draw_arrays(Gl::TRIANGLES, 0, 3);
        uniforms.int("isBackdrop", false);
    }
    switches.iter().filter(|(_, on)| *on).for_each(|&(capability, _)| gl.enable(capability));
    let behind = if options.shown == Shown::Overdraw { Gl::ONE } else { Gl::ONE_MINUS_SRC_ALPHA };
    gl.blend_func_separate(Gl::SRC_ALPHA, behind, Gl::ZERO, Gl::ONE);

    let vertices = 3 * order.as_ref().map_or(scene.mesh.triangles.len(), |order| order.triangles.len()) as i32;
    match order.filter(|order| order.cuts.is_empty()) {
        None => gl.draw_arrays(Gl::TRIANGLES, 0, vertices),
        Some(Order { triangles, .. }) => {
            let indices: Vec<u32> = triangles.into_iter().flat_map(|[i, ..]| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
            gl.buffer_data_with_u8_array(Gl::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&indices), Gl::STREAM_DRAW);
            gl.draw_elements_with_i32(Gl::TRIANGLES, vertices, Gl::UNSIGNED_INT, 0);
        }
    }
}

/// By way of a buffer on the GPU, which it fills in its own time.
async fn read_back(gl: &Gl, size: IVec2) -> Result<Image, String> {
    let (buffer, bytes) = (made(gl.create_buffer())?, 4 * size.element_product());
    gl.bind_buffer(Gl::PIXEL_PACK_BUFFER, Some(&buffer));
    gl.buffer_data_with_i32(Gl::PIXEL_PACK_BUFFER, bytes, Gl::STREAM_READ);
    let _ = gl.read_pixels_with_i32(0, 0, size.x, size.y, Gl::RGBA, Gl::UNSIGNED_BYTE, 0);
    finished(gl).await?;
    breathe().await;
    let mut image = Image::filled(size, Rgba::BLACK);
    for (at, piece) in (0..).step_by(PIECE).zip(image.bytes_mut().chunks_mut(PIECE)) {
        breathe().await;
        gl.get_buffer_sub_data_with_i32_and_u8_array(Gl::PIXEL_PACK_BUFFER, at, piece);
    }
    gl.delete_buffer(Some(&buffer));
    Ok(image)
}
