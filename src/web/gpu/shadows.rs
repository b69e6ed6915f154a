//! The first pass of shadow mapping on the GPU: the mesh is drawn once for each map, into a layer of a depth texture.

use super::pacing::{PART, end_part};
use super::program::Programs;
use super::textures::{bind_new, send_floats};
use super::uniforms::Uniforms;
use super::upload::Uploads;
use super::{Gl, limit, made};
use crate::scene::shadow_map::{ShadowMap, ShadowMaps};
use glam::Vec4;
use std::rc::{Rc, Weak};
use web_sys::WebGlTexture;

/// The maps that the GPU has drawn last. They stay bound, and are drawn again only when the light or the mesh changes.
#[derive(Default)]
pub struct Drawn {
    of: Weak<ShadowMaps>,
    textures: Vec<WebGlTexture>,
}

/// A row of `shadowViews` in `shadow.glsl`.
fn row(ShadowMap { view, far, .. }: &ShadowMap) -> [Vec4; 7] {
    let (m, texel) = (view.world_to_clip.as_mat4(), view.pixel_size() as f32);
    [
        m.x_axis,
        m.y_axis,
        m.z_axis,
        m.w_axis,
        view.axis.as_vec4(),
        view.eye.extend(1.0),
        Vec4::new(*far, texel, 0.0, 0.0),
    ]
}

impl Drawn {
    pub fn forget(&mut self, gl: &Gl) {
        std::mem::take(self).textures.iter().for_each(|old| gl.delete_texture(Some(old)));
    }

    pub fn tidy(&mut self, gl: &Gl) {
        if self.of.strong_count() == 0 {
            self.forget(gl);
        }
    }

    pub async fn update(
        &mut self,
        gl: &Gl,
        all: &Rc<ShadowMaps>,
        programs: &mut Programs,
        uploads: &mut Uploads,
    ) -> Result<(), String> {
        if self.of.as_ptr() == Rc::as_ptr(all) {
            return Ok(());
        }
        let (maps, side): (Vec<_>, _) =
            (all.of_light.iter().flatten().flat_map(|it| &it.maps).collect(), all.plan.side);
        let most = limit(gl, Gl::MAX_ARRAY_TEXTURE_LAYERS);
        if maps.len() > most as usize {
            return Err(format!("This GPU keeps up to {most} shadow maps, and these lights need {}", maps.len()));
        }
        self.forget(gl);
        self.textures.push(bind_new(gl, "shadowViews", Gl::TEXTURE_2D)?);
        send_floats(gl, 7, &maps.iter().flat_map(|map| row(map)).collect::<Vec<_>>())?;
        self.textures.push(bind_new(gl, "shadowMaps", Gl::TEXTURE_2D_ARRAY)?);
        gl.tex_storage_3d(Gl::TEXTURE_2D_ARRAY, 1, Gl::DEPTH_COMPONENT32F, side, side, maps.len().max(1) as i32);

        let uniforms = Uniforms(gl, programs.pass(gl, "SHADOW_PASS").await?);
        uploads.bind_mesh(gl, &all.mesh).await?;
        let framebuffer = made(gl.create_framebuffer())?;
        gl.bind_framebuffer(Gl::FRAMEBUFFER, Some(&framebuffer));
        gl.viewport(0, 0, side, side);
        gl.enable(Gl::DEPTH_TEST);
        gl.disable(Gl::CULL_FACE);
        // A triangle costs about as much as 16 texels.
        let maps_per_part = 1 + PART as usize / (side.pow(2) as usize + 16 * all.mesh.triangles.len());
        let mut drawn = Ok(());
        for (index, map) in maps.iter().enumerate() {
            let layer = index as i32;
            gl.framebuffer_texture_layer(Gl::FRAMEBUFFER, Gl::DEPTH_ATTACHMENT, self.textures.last(), 0, layer);
            gl.clear(Gl::DEPTH_BUFFER_BIT);
            uniforms.matrix("worldToClip", map.view.world_to_clip);
            uniforms.floats("axisOverFar", &[(map.view.axis.as_vec4() / map.far).to_array()]);
            gl.draw_arrays(Gl::TRIANGLES, 0, 3 * all.mesh.triangles.len() as i32);
            if (index + 1) % maps_per_part == 0 || index + 1 == maps.len() {
                drawn = end_part(gl).await;
            }
            if drawn.is_err() {
                break;
            }
        }
        gl.delete_framebuffer(Some(&framebuffer));
        drawn.map(|()| self.of = Rc::downgrade(all))
    }
}
