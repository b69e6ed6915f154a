//! Textures on the GPU, and the sampler that reads each. Each is sent once, and deleted after the engine has let go of it.

use super::pacing::end_part;
use super::{Gl, limit, made};
use crate::image::{Image, Rgba};
use crate::render::Job;
use crate::scene::effects::{Environment, Stylize};
use crate::texture::{Filter, Sampler, Sums, Texture, Wrap};
use crate::web::tasks::PIECE;
use glam::{IVec2, Vec4};
use js_sys::{Float32Array, Uint32Array};
use std::rc::{Rc, Weak};
use wasm_bindgen::JsValue;
use web_sys::{WebGlSampler, WebGlTexture};

/// The shaders' samplers, in the order of their texture units.
pub const UNITS: [&str; 12] = [
    "image",
    "cuts",
    "sums",
    "heights",
    "normals",
    "surroundings",
    "volume",
    "inks",
    "shadowMaps",
    "shadowViews",
    "peeled",
    "layer",
];

/// Makes the unit of the sampler `name` the one that textures are bound to.
pub fn select(gl: &Gl, name: &str) {
    gl.active_texture(Gl::TEXTURE0 + UNITS.iter().position(|&unit| unit == name).expect("a sampler's name") as u32);
}

/// A texture that is read only texel by texel, bound for the sampler `name`.
pub fn bind_new(gl: &Gl, name: &str, target: u32) -> Result<WebGlTexture, String> {
    let texture = made(gl.create_texture())?;
    select(gl, name);
    gl.bind_texture(target, Some(&texture));
    for filter in [Gl::TEXTURE_MIN_FILTER, Gl::TEXTURE_MAG_FILTER] {
        gl.tex_parameteri(target, filter, Gl::NEAREST as i32);
    }
    Ok(texture)
}

/// Into the texture that is bound, in rows of this `width`.
pub fn send_floats(gl: &Gl, width: usize, texels: &[Vec4]) -> Result<(), String> {
    let rows = texels.len() / width + 1;
    let floats = Float32Array::new_with_length((4 * rows * width) as u32);
    floats.subarray(0, 4 * texels.len() as u32).copy_from(bytemuck::cast_slice(texels));
    let (format, width, rows) = (Gl::RGBA32F as i32, width as i32, rows as i32);
    gl.tex_image_2d_with_i32_and_i32_and_i32_and_format_and_type_and_opt_array_buffer_view(
        Gl::TEXTURE_2D,
        0,
        format,
        width,
        rows,
        0,
        Gl::RGBA,
        Gl::FLOAT,
        Some(&floats),
    )
    .map_err(refused)
}

/// What a texture is sent as.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Pyramid,
    Sums,
    Cube,
    Volume,
}

pub struct Textures {
    sent: Vec<(Weak<Texture>, Form, WebGlTexture)>,
    /// One for each unit, since one image may be read in two ways at once.
    samplers: Vec<WebGlSampler>,
    /// A sampler must have a texture, even when the shader does not read it.
    blank: Rc<Texture>,
}

impl Textures {
    pub fn new(gl: &Gl) -> Result<Textures, String> {
        let samplers = UNITS.iter().map(|_| made(gl.create_sampler())).collect::<Result<_, _>>()?;
        Ok(Textures {
            sent: Vec::new(),
            samplers,
            blank: Rc::new(Texture::new(&Image::filled(IVec2::ONE, Rgba::BLACK))),
        })
    }

    pub fn forget(&mut self, gl: &Gl) {
        self.sent.drain(..).for_each(|(.., old)| gl.delete_texture(Some(&old)));
    }

    pub fn tidy(&mut self, gl: &Gl) {
        self.sent
            .extract_if(.., |(owner, ..)| owner.strong_count() == 0)
            .for_each(|(.., old)| gl.delete_texture(Some(&old)));
    }

    pub async fn bind(&mut self, gl: &Gl, Job { scene, options, .. }: &Job) -> Result<(), String> {
        let (effects, blank) = (&scene.effects, self.blank.clone());
        let [nearest, bilinear] =
            [Filter::Nearest, Filter::Bilinear].map(|filter| Sampler { filter, wrap: Wrap::Clamp });
        let trilinear = Sampler { filter: Filter::Trilinear, wrap: Wrap::Repeat };
        let form = |kind| if kind == Environment::Cube { Form::Cube } else { Form::Pyramid };
        let images = scene.looks().map(|look| look.texture.unwrap_or(&blank)).flat_map(|image| {
            let sums = (options.shader.sampler.filter == Filter::Sat).then_some((image, Form::Sums, nearest));
            [(Some((image, Form::Pyramid, options.shader.sampler)), 0), (sums, 2)]
        });
        let others = [
            effects.bumps.as_ref().map(|it| (&it.field.table, Form::Pyramid, nearest)),
            effects.bumps.as_ref().and_then(|it| Some((it.normal_map.as_ref()?, Form::Pyramid, trilinear))),
            effects.surroundings.as_ref().map(|it| (&it.map, form(it.kind), bilinear)),
            effects.carving.as_ref().and_then(|it| Some((it.volume.as_ref()?, Form::Volume, bilinear))),
            effects
                .style
                .as_ref()
                .map(|(style, it)| (it, Form::Pyramid, if *style == Stylize::Toon { nearest } else { trilinear })),
        ];
        for (wanted, unit) in images.chain(others.into_iter().zip(3..)) {
            let Some((texture, form, sampler)) = wanted else { continue };
            let target = match form {
                Form::Pyramid | Form::Sums => Gl::TEXTURE_2D,
                Form::Cube => Gl::TEXTURE_CUBE_MAP,
                Form::Volume => Gl::TEXTURE_3D,
            };
            gl.active_texture(Gl::TEXTURE0 + unit);
            if let Some(sent) = self.find(texture, form) {
                gl.bind_texture(target, Some(sent));
            } else {
                let sent = made(gl.create_texture())?;
                gl.bind_texture(target, Some(&sent));
                send(gl, texture, form).await.inspect_err(|_| gl.delete_texture(Some(&sent)))?;
                self.sent.push((Rc::downgrade(texture), form, sent));
            }
            set_sampler(gl, &self.samplers[unit as usize], sampler);
            gl.bind_sampler(unit, Some(&self.samplers[unit as usize]));
        }
        Ok(())
    }

    /// To another of the scene's images, all of which [`Textures::bind`] has sent.
    pub fn switch(&self, gl: &Gl, image: &Rc<Texture>) {
        for (name, form) in [("image", Form::Pyramid), ("sums", Form::Sums)] {
            if let Some(sent) = self.find(image, form) {
                select(gl, name);
                gl.bind_texture(Gl::TEXTURE_2D, Some(sent));
            }
        }
    }

    fn find(&self, texture: &Rc<Texture>, form: Form) -> Option<&WebGlTexture> {
        let known =
            self.sent.iter().find(|(owner, its_form, _)| owner.as_ptr() == Rc::as_ptr(texture) && *its_form == form);
        known.map(|(.., sent)| sent)
    }
}

fn set_sampler(gl: &Gl, on_gpu: &WebGlSampler, sampler: Sampler) {
    let (near, far) = match sampler.filter {
        Filter::Nearest => (Gl::NEAREST, Gl::NEAREST),
        Filter::Bilinear => (Gl::LINEAR, Gl::LINEAR),
        Filter::MipNearest => (Gl::NEAREST, Gl::NEAREST_MIPMAP_NEAREST),
        Filter::MipBilinear => (Gl::LINEAR, Gl::LINEAR_MIPMAP_NEAREST),
        _ => (Gl::LINEAR, Gl::LINEAR_MIPMAP_LINEAR),
    };
    let wrap = match sampler.wrap {
        Wrap::Repeat => Gl::REPEAT,
        Wrap::Clamp => Gl::CLAMP_TO_EDGE,
        Wrap::Mirror => Gl::MIRRORED_REPEAT,
    };
    gl.sampler_parameteri(on_gpu, Gl::TEXTURE_MAG_FILTER, near as i32);
    gl.sampler_parameteri(on_gpu, Gl::TEXTURE_MIN_FILTER, far as i32);
    for name in [Gl::TEXTURE_WRAP_S, Gl::TEXTURE_WRAP_T, Gl::TEXTURE_WRAP_R] {
        gl.sampler_parameteri(on_gpu, name, wrap as i32);
    }
}

fn refused(_: JsValue) -> String {
    "This GPU refused a texture".into()
}

/// Into the texture that is bound. A pyramid is the software's own: WebGL does not say how `generateMipmap` filters.
async fn send(gl: &Gl, texture: &Texture, form: Form) -> Result<(), String> {
    let (first, size, largest) = (&texture.levels[0], texture.size(), limit(gl, Gl::MAX_TEXTURE_SIZE));
    match form {
        Form::Pyramid | Form::Sums if size.max_element() > largest => {
            return Err(format!("This GPU takes textures of up to {largest} texels a side"));
        }
        Form::Pyramid => {
            gl.tex_storage_2d(Gl::TEXTURE_2D, texture.levels.len() as i32, Gl::RGBA8, size.x, size.y);
            for (level, image) in (0..).zip(&texture.levels) {
                send_rows(gl, Gl::TEXTURE_2D, level, image.size().x, image.bytes()).await?;
            }
        }
        Form::Cube => {
            gl.tex_storage_2d(Gl::TEXTURE_CUBE_MAP, 1, Gl::RGBA8, size.x, size.x);
            for (face, bytes) in (Gl::TEXTURE_CUBE_MAP_POSITIVE_X..).zip(first.bytes().chunks(first.bytes().len() / 6))
            {
                send_rows(gl, face, 0, size.x, bytes).await?;
            }
        }
        Form::Volume => {
            let (side, bytes) = (size.x, Some(first.bytes()));
            gl.tex_image_3d_with_opt_u8_array(
                Gl::TEXTURE_3D,
                0,
                Gl::RGBA8 as i32,
                side,
                side,
                side,
                0,
                Gl::RGBA,
                Gl::UNSIGNED_BYTE,
                bytes,
            )
            .map_err(refused)?;
        }
        Form::Sums => {
            // Without the first row and column, which are zeros, it is no larger than its image.
            gl.tex_storage_2d(Gl::TEXTURE_2D, 1, Gl::RGBA32UI, size.x, size.y);
            for (row, y) in Sums::rows(first).skip(1).zip(0..) {
                let low: Vec<_> = row[1..].iter().map(|sums| sums.as_uvec4()).collect();
                let words = Uint32Array::from(bytemuck::cast_slice::<_, u32>(&low));
                gl.tex_sub_image_2d_with_i32_and_i32_and_u32_and_type_and_opt_array_buffer_view(
                    Gl::TEXTURE_2D,
                    0,
                    0,
                    y,
                    size.x,
                    1,
                    Gl::RGBA_INTEGER,
                    Gl::UNSIGNED_INT,
                    Some(&words),
                )
                .map_err(refused)?;
                if (y as usize + 1).is_multiple_of(PIECE / size_of_val(&low[..])) {
                    end_part(gl).await?;
                }
            }
        }
    }
    Ok(())
}

async fn send_rows(gl: &Gl, target: u32, level: i32, width: i32, bytes: &[u8]) -> Result<(), String> {
    let row_bytes = 4 * width as usize;
    for (top, bytes) in (0..).step_by(PIECE / row_bytes).zip(bytes.chunks(PIECE / row_bytes * row_bytes)) {
        let height = (bytes.len() / row_bytes) as i32;
        gl.tex_sub_image_2d_with_i32_and_i32_and_u32_and_type_and_opt_u8_array(
            target,
            level,
            0,
            top,
            width,
            height,
            Gl::RGBA,
            Gl::UNSIGNED_BYTE,
            Some(bytes),
        )
        .map_err(refused)?;
        if bytes.len() > PIECE / 2 {
            end_part(gl).await?;
        }
    }
    Ok(())
}
