//! Meshes and textures on the GPU. Each is sent once, and deleted after the engine has let go of it.

use super::{Gl, finished, limit, made};
use crate::geometry::Mesh;
use crate::image::{Image, Rgba};
use crate::texture::{Filter, Sampler, Texture, Wrap};
use crate::web::tasks::PIECE;
use glam::IVec2;
use std::rc::{Rc, Weak};
use web_sys::{WebGlBuffer, WebGlTexture};

/// The floats in each of the inputs of `vertex.glsl`.
const ATTRIBUTES: [i32; 6] = [3, 3, 3, 3, 2, 3];

pub struct Uploads {
    meshes: Vec<(Weak<Mesh>, WebGlBuffer)>,
    textures: Vec<(Weak<Texture>, WebGlTexture)>,
    /// A sampler must have a texture, even when the shader does not read it.
    blank: Rc<Texture>,
}

impl Uploads {
    pub fn new() -> Uploads {
        let blank = Rc::new(Texture::new(&Image::filled(IVec2::ONE, Rgba::BLACK)));
        Uploads { meshes: Vec::new(), textures: Vec::new(), blank }
    }

    pub async fn bind_mesh(&mut self, gl: &Gl, mesh: &Rc<Mesh>) -> Result<(), String> {
        let buffer = cached(&mut self.meshes, mesh, send_mesh(gl, mesh), |old| gl.delete_buffer(Some(old))).await?;
        gl.bind_buffer(Gl::ARRAY_BUFFER, Some(&buffer));
        let (stride, mut offset) = (4 * ATTRIBUTES.iter().sum::<i32>(), 0);
        for (location, floats) in (0..).zip(ATTRIBUTES) {
            gl.enable_vertex_attrib_array(location);
            gl.vertex_attrib_pointer_with_i32(location, floats, Gl::FLOAT, false, stride, offset);
            offset += 4 * floats;
        }
        Ok(())
    }

    pub async fn bind_texture(
        &mut self,
        gl: &Gl,
        texture: Option<&Rc<Texture>>,
        sampler: Sampler,
    ) -> Result<(), String> {
        let texture = texture.unwrap_or(&self.blank);
        let sent =
            cached(&mut self.textures, texture, send_texture(gl, texture), |old| gl.delete_texture(Some(old))).await?;
        gl.bind_texture(Gl::TEXTURE_2D, Some(&sent));
        let (near, far) = match sampler.filter {
            Filter::Nearest => (Gl::NEAREST, Gl::NEAREST),
            Filter::Bilinear => (Gl::LINEAR, Gl::LINEAR),
            Filter::Trilinear => (Gl::LINEAR, Gl::LINEAR_MIPMAP_LINEAR),
        };
        let wrap = match sampler.wrap {
            Wrap::Repeat => Gl::REPEAT,
            Wrap::Clamp => Gl::CLAMP_TO_EDGE,
            Wrap::Mirror => Gl::MIRRORED_REPEAT,
        };
        let names = [Gl::TEXTURE_MAG_FILTER, Gl::TEXTURE_MIN_FILTER, Gl::TEXTURE_WRAP_S, Gl::TEXTURE_WRAP_T];
        for (name, value) in names.into_iter().zip([near, far, wrap, wrap]) {
            gl.tex_parameteri(Gl::TEXTURE_2D, name, value as i32);
        }
        Ok(())
    }
}

async fn cached<T, Handle: Clone>(
    cache: &mut Vec<(Weak<T>, Handle)>,
    item: &Rc<T>,
    send: impl Future<Output = Result<Handle, String>>,
    delete: impl Fn(&Handle),
) -> Result<Handle, String> {
    cache.extract_if(.., |(owner, _)| owner.strong_count() == 0).for_each(|(_, handle)| delete(&handle));
    if let Some((_, handle)) = cache.iter().find(|(owner, _)| owner.as_ptr() == Rc::as_ptr(item)) {
        return Ok(handle.clone());
    }
    let handle = send.await?;
    cache.push((Rc::downgrade(item), handle.clone()));
    Ok(handle)
}

/// Three vertices of its own for each triangle, so that the shader can tell which triangle and which corner it has.
async fn send_mesh(gl: &Gl, mesh: &Mesh) -> Result<WebGlBuffer, String> {
    let (buffer, bytes_each) = (made(gl.create_buffer())?, 3 * 4 * ATTRIBUTES.iter().sum::<i32>() as usize);
    let bytes = i32::try_from(bytes_each as u64 * mesh.triangles.len() as u64);
    gl.bind_buffer(Gl::ARRAY_BUFFER, Some(&buffer));
    gl.buffer_data_with_i32(Gl::ARRAY_BUFFER, bytes.map_err(|_| "WebGL2 takes no model this large")?, Gl::STATIC_DRAW);
    for first in (0..mesh.triangles.len()).step_by(PIECE / bytes_each) {
        let mut floats: Vec<f32> = Vec::new();
        for triangle in first..mesh.triangles.len().min(first + PIECE / bytes_each) {
            let positions = mesh.positions(triangle).map(|position| position.to_array());
            for vertex in mesh.corners(triangle) {
                floats.extend(positions.as_flattened());
                floats.extend(
                    vertex.normal.to_array().into_iter().chain(vertex.uv.to_array()).chain(vertex.color.to_array()),
                );
            }
        }
        let at = (first * bytes_each) as i32;
        gl.buffer_sub_data_with_i32_and_u8_array(Gl::ARRAY_BUFFER, at, bytemuck::cast_slice(&floats));
        finished(gl).await?;
    }
    Ok(buffer)
}

/// With the same pyramid as the software's: WebGL does not say how `generateMipmap` filters.
async fn send_texture(gl: &Gl, texture: &Texture) -> Result<WebGlTexture, String> {
    let (size, largest) = (texture.size(), limit(gl, Gl::MAX_TEXTURE_SIZE));
    if size.max_element() > largest {
        return Err(format!("This GPU takes textures of up to {largest} texels a side"));
    }
    let sent = made(gl.create_texture())?;
    gl.bind_texture(Gl::TEXTURE_2D, Some(&sent));
    gl.tex_storage_2d(Gl::TEXTURE_2D, texture.levels.len() as i32, Gl::RGBA8, size.x, size.y);
    for (level, image) in (0..).zip(&texture.levels) {
        let (width, row_bytes) = (image.size().x, 4 * image.size().x as usize);
        let rows = PIECE / row_bytes;
        for (top, bytes) in (0..).step_by(rows).zip(image.bytes().chunks(rows * row_bytes)) {
            gl.tex_sub_image_2d_with_i32_and_i32_and_u32_and_type_and_opt_u8_array(
                Gl::TEXTURE_2D,
                level,
                0,
                top,
                width,
                (bytes.len() / row_bytes) as i32,
                Gl::RGBA,
                Gl::UNSIGNED_BYTE,
                Some(bytes),
            )
            .map_err(|_| "This GPU refused the texture")?;
            if bytes.len() > PIECE / 2 {
                finished(gl).await?;
            }
        }
    }
    Ok(sent)
}
