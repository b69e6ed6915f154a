//! One picture on the GPU: its own culling, clipping, rasterizer, depth test and samplers do the work.

use super::frame::{Frame, Layout};
use super::pacing::{bands, go_on, in_bands};
use super::program::Programs;
use super::textures::Textures;
use super::uniforms::Uniforms;
use super::upload::Uploads;
use super::{Gl, flat, made, peel, shadows};
use crate::image::{Image, Rect, Rgba};
use crate::render::antialias::{Aa, Sum};
use crate::render::{Drawing, Job, Order};
use crate::scene::Scene;
use crate::shade::Shown;
use crate::visibility::Hsr;
use crate::web::tasks::breathe;
use glam::{IVec2, Vec2};

pub struct Renderer {
    gl: Gl,
    programs: Programs,
    textures: Textures,
    uploads: Uploads,
    shadows: shadows::Drawn,
    frame: Frame,
}

impl Renderer {
    pub fn new(gl: &Gl) -> Result<Renderer, String> {
        gl.bind_buffer(Gl::ELEMENT_ARRAY_BUFFER, Some(&made(gl.create_buffer())?));
        gl.disable(Gl::DITHER);
        gl.front_face(Gl::CW); // The vertex shader turns the picture over.
        Ok(Renderer {
            gl: gl.clone(),
            programs: Programs::default(),
            textures: Textures::new(gl)?,
            uploads: Uploads::new(gl)?,
            shadows: Default::default(),
            frame: Frame::new(gl)?,
        })
    }

    pub async fn draw(&mut self, gl: &Gl, job: &Job, order: Option<Order>) -> Result<Image, String> {
        self.tidy();
        let image = match (job.options.drawing, job.options.aa) {
            (Drawing::Flat(drawing), _) => {
                self.frame.aim(gl, Layout { depth: Gl::DEPTH24_STENCIL8, ..Layout::of(job) })?;
                self.textures.bind(gl, job).await?;
                flat::draw(gl, job, drawing, &Uniforms(gl, self.programs.flat(gl).await?))?;
                self.frame.read(gl).await?
            }
            (_, Aa::None | Aa::Msaa4) => self.scene(gl, job, order.as_ref(), Vec2::ZERO).await?,
            _ => self.supersample(gl, job, order.as_ref()).await?,
        };
        // Each call clears one of several flags.
        let errors = Vec::from_iter((0..8).map(|_| gl.get_error()).take_while(|&code| code != Gl::NO_ERROR));
        let Some(code) = errors.first() else { return Ok(image) };
        // Any of its buffers may have been refused.
        self.shadows.forget(gl);
        self.textures.forget(gl);
        self.uploads.forget(gl);
        self.frame.forget();
        match errors.contains(&Gl::OUT_OF_MEMORY) {
            true => Err("The GPU ran out of memory".into()),
            false => Err(format!("WebGL2 failed with error {code:#06x}")),
        }
    }

    async fn supersample(&mut self, gl: &Gl, job: &Job, order: Option<&Order>) -> Result<Image, String> {
        let (size, mut sum) = (job.scene.view.size, Sum::new(job));
        let areas = || bands(size).map(|rows| Rect { min: IVec2::Y * rows.start, max: size.with_y(rows.end) - 1 });
        let mut image = Image::filled(IVec2::ZERO, Rgba::BLACK);
        for offset in job.options.aa.offsets() {
            image = self.scene(gl, &job.sampled_at(offset), order, offset).await?;
            for area in areas() {
                breathe().await;
                go_on()?;
                sum.add_part(&image, area);
            }
        }
        for area in areas() {
            breathe().await;
            area.pixels().for_each(|pixel| image[pixel] = sum.mean_at(pixel));
        }
        Ok(image)
    }

    /// Deletes what the engines have let go of.
    pub fn tidy(&mut self) {
        let gl = &self.gl;
        self.shadows.tidy(gl);
        self.textures.tidy(gl);
        self.uploads.tidy(gl);
    }

    /// `job` has been moved by `offset` since its `order` was found.
    async fn scene(&mut self, gl: &Gl, job: &Job, order: Option<&Order>, offset: Vec2) -> Result<Image, String> {
        let (scene, layout) = (&job.scene, Layout::of(job));
        if let Some(shadows) = &scene.effects.shadows {
            self.shadows.update(gl, &shadows.maps, &mut self.programs, &mut self.uploads).await?;
        }
        let program = self.programs.choose(gl, job).await?.clone();
        let uniforms = Uniforms(gl, &program);
        uniforms.set(job);
        uniforms.floats("sampleOffset", &[offset.to_array()]);
        self.frame.aim(gl, layout)?;
        self.textures.bind(gl, job).await?;
        match order.filter(|order| !order.cuts.is_empty()) {
            Some(order) => self.uploads.bind_pieces(gl, &scene.mesh, order).await?,
            None => self.uploads.bind_mesh(gl, &scene.mesh).await?,
        }
        let model = || triangles(gl, scene, order, &uniforms, &self.textures);
        if let Drawing::Peeling(most) = job.options.drawing {
            let programs = [&uniforms, &Uniforms(gl, self.programs.pass(gl, "LAYER_PASS").await?)];
            peel::draw(gl, job, most, programs, model, &self.frame.buffer, layout.color).await?;
        } else {
            let band = async || {
                prepare_one_pass(gl, job, &uniforms);
                model();
                Ok(())
            };
            in_bands(gl, layout.size, band).await?;
        }
        self.frame.read(gl).await
    }
}

fn prepare_one_pass(gl: &Gl, Job { scene, options, .. }: &Job, uniforms: &Uniforms) {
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
}

/// In their order, with one call for each run of them that has one material.
fn triangles(gl: &Gl, scene: &Scene, order: Option<&Order>, uniforms: &Uniforms, textures: &Textures) {
    let reordered = order.filter(|order| order.cuts.is_empty());
    if let Some(Order { triangles, .. }) = reordered {
        let indices: Vec<u32> = triangles.iter().flat_map(|[i, ..]| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
        gl.buffer_data_with_u8_array(Gl::ELEMENT_ARRAY_BUFFER, bytemuck::cast_slice(&indices), Gl::STREAM_DRAW);
    }
    let count = order.map_or(scene.mesh.triangles.len(), |order| order.triangles.len());
    let material = |place: usize| scene.mesh.material(order.map_or(place, |order| order.triangles[place][0] as usize));
    let mut first = 0;
    while first < count {
        let look = scene.look(material(first));
        let change = (first..count).take_while(|_| !scene.own.is_empty()).find(|&it| material(it) != material(first));
        let (start, vertices) = (3 * first as i32, 3 * (change.unwrap_or(count) - first) as i32);
        uniforms.look(scene, look);
        look.texture.into_iter().for_each(|image| textures.switch(gl, image));
        match reordered {
            None => gl.draw_arrays(Gl::TRIANGLES, start, vertices),
            Some(_) => gl.draw_elements_with_i32(Gl::TRIANGLES, vertices, Gl::UNSIGNED_INT, 4 * start),
        }
        first = change.unwrap_or(count);
    }
}
