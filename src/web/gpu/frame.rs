//! The GPU's frame buffer, and the way back from it.

use super::{Gl, finished, limit, made};
use crate::image::{Gamma, Image, Rgba};
use crate::render::Job;
use crate::render::antialias::Aa;
use crate::visibility::DepthBits;
use crate::web::tasks::{PIECE, breathe};
use glam::IVec2;
use web_sys::{WebGlFramebuffer, WebGlRenderbuffer};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Layout {
    pub size: IVec2,
    /// Formats.
    pub color: u32,
    pub depth: u32,
    /// 0 unless it is multisampled. Every WebGL2 has 4.
    pub samples: i32,
}

impl Layout {
    pub fn of(Job { scene, options, .. }: &Job) -> Layout {
        Layout {
            size: scene.view.size,
            // The GPU encodes what is written to an sRGB buffer, and blends before it does.
            color: if scene.effects.gamma == Gamma::Srgb { Gl::SRGB8_ALPHA8 } else { Gl::RGBA8 },
            depth: match options.visibility.bits {
                DepthBits::Eight | DepthBits::Sixteen => Gl::DEPTH_COMPONENT16,
                DepthBits::TwentyFour => Gl::DEPTH_COMPONENT24,
                DepthBits::Float => Gl::DEPTH_COMPONENT32F,
            },
            samples: if options.aa == Aa::Msaa4 { 4 } else { 0 },
        }
    }
}

pub struct Frame {
    pub buffer: WebGlFramebuffer,
    /// Samples cannot be read. They are averaged into this one first.
    resolved: WebGlFramebuffer,
    /// Colour, depth, and the resolved colour.
    stores: [WebGlRenderbuffer; 3],
    layout: Layout,
}

impl Frame {
    pub fn new(gl: &Gl) -> Result<Frame, String> {
        let (buffer, store) = (|| made(gl.create_framebuffer()), || made(gl.create_renderbuffer()));
        Ok(Frame {
            buffer: buffer()?,
            resolved: buffer()?,
            stores: [store()?, store()?, store()?],
            layout: Layout::default(),
        })
    }

    pub fn forget(&mut self) {
        self.layout = Layout::default();
    }

    /// Makes it what is drawn into.
    pub fn aim(&mut self, gl: &Gl, layout: Layout) -> Result<(), String> {
        let Layout { size, color, depth, samples } = layout;
        if layout != self.layout {
            let largest = limit(gl, Gl::MAX_RENDERBUFFER_SIZE);
            if size.max_element() > largest {
                return Err(format!("This GPU draws frames of up to {largest} pixels a side"));
            }
            let attach = |store, attachment, format, samples, size: IVec2| {
                gl.bind_renderbuffer(Gl::RENDERBUFFER, Some(&self.stores[store]));
                gl.renderbuffer_storage_multisample(Gl::RENDERBUFFER, samples, format, size.x, size.y);
                gl.framebuffer_renderbuffer(Gl::FRAMEBUFFER, attachment, Gl::RENDERBUFFER, Some(&self.stores[store]));
            };
            gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&self.resolved));
            attach(2usize, Gl::COLOR_ATTACHMENT0, color, 0, if samples > 0 { size } else { IVec2::ONE });
            gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&self.buffer));
            gl.framebuffer_renderbuffer(Gl::FRAMEBUFFER, Gl::DEPTH_STENCIL_ATTACHMENT, Gl::RENDERBUFFER, None);
            attach(0, Gl::COLOR_ATTACHMENT0, color, samples, size);
            attach(
                1,
                if depth == Gl::DEPTH24_STENCIL8 { Gl::DEPTH_STENCIL_ATTACHMENT } else { Gl::DEPTH_ATTACHMENT },
                depth,
                samples,
                size,
            );
            self.layout = layout;
        }
        gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&self.buffer));
        gl.viewport(0, 0, size.x, size.y);
        Ok(())
    }

    pub async fn read(&self, gl: &Gl) -> Result<Image, String> {
        let size @ IVec2 { x, y } = self.layout.size;
        if self.layout.samples > 0 {
            gl.bind_framebuffer(Gl::DRAW_FRAMEBUFFER, Some(&self.resolved));
            gl.blit_framebuffer(0, 0, x, y, 0, 0, x, y, Gl::COLOR_BUFFER_BIT, Gl::NEAREST);
            gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&self.resolved));
        }
        read_back(gl, size).await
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
