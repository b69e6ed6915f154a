//! The numbers that the shaders get from a job.

use super::Gl;
use super::textures::UNITS;
use crate::image::Rgba;
use crate::render::Job;
use crate::scene::effects::Effects;
use crate::scene::light::Lights;
use crate::scene::shadow_map::Shadows;
use crate::scene::{Look, Scene};
use crate::shade::{Shown, buffers, slide, stylized};
use crate::texture::patch::Outline;
use glam::{DMat4, Vec2, Vec3};
use web_sys::WebGlProgram;

/// To set one that the program does not use does nothing.
pub struct Uniforms<'a>(pub &'a Gl, pub &'a WebGlProgram);

impl Uniforms<'_> {
    pub fn int(&self, name: &str, value: impl Into<i32>) {
        self.0.uniform1i(self.0.get_uniform_location(self.1, name).as_ref(), value.into());
    }

    /// One vector of `N` floats, or an array of them.
    pub fn floats<const N: usize>(&self, name: &str, vectors: &[[f32; N]]) {
        let (at, floats) = (self.0.get_uniform_location(self.1, name), vectors.as_flattened());
        match N {
            1 => self.0.uniform1fv_with_f32_array(at.as_ref(), floats),
            2 => self.0.uniform2fv_with_f32_array(at.as_ref(), floats),
            3 => self.0.uniform3fv_with_f32_array(at.as_ref(), floats),
            4 => self.0.uniform4fv_with_f32_array(at.as_ref(), floats),
            9 => self.0.uniform_matrix3fv_with_f32_array(at.as_ref(), false, floats),
            _ => self.0.uniform_matrix4fv_with_f32_array(at.as_ref(), false, floats),
        }
    }

    fn float(&self, name: &str, value: f32) {
        self.floats(name, &[[value]]);
    }

    pub fn vector(&self, name: &str, value: Vec3) {
        self.floats(name, &[value.to_array()]);
    }

    pub fn matrix(&self, name: &str, value: DMat4) {
        self.floats(name, &[value.as_mat4().to_cols_array()]);
    }

    pub fn samplers(&self) {
        UNITS.iter().zip(0..).for_each(|(name, unit)| self.int(name, unit));
    }

    pub fn set(&self, Job { scene, options, .. }: &Job) {
        let rgb = |hex| Rgba::hex(hex).color().to_array();
        self.samplers();
        self.matrix("worldToClip", scene.view.world_to_clip);
        self.floats("axis", &[scene.view.axis.as_vec4().to_array()]);
        self.vector("eye", scene.view.eye);
        self.lights(&scene.lights);
        self.int("interp", options.shader.interpolator.method as i32);
        self.int("subdivisions", options.shader.interpolator.subdivisions as i32);
        self.float("reach", options.shader.reach);
        self.int("shading", options.shader.shading as i32);

        self.int("shown", options.shown as i32);
        self.vector("background", scene.background.color());
        self.vector("wireColor", buffers::wire_color(scene));
        self.vector("overdraw", buffers::OVERDRAW.color());
        self.floats("levelColors", &buffers::LEVELS.map(rgb));
        self.floats("distortions", &buffers::DISTORTIONS.map(rgb));
        if options.shown == Shown::Depth {
            self.floats("depths", &[buffers::depth_range(scene).to_array()]);
        }
        if let Some(backdrop) = options.shown.backdrop(scene) {
            self.floats("rays", &[backdrop.rays.to_cols_array()]);
        }
        self.effects(&scene.effects);
    }

    pub fn look(&self, scene: &Scene, Look { material, texture }: Look) {
        self.vector("materialColor", material.color);
        self.vector("glow", material.glow);
        self.floats("k", &[[material.ke, material.ka, material.kd, material.ks]]);
        self.float("shininess", material.shininess);
        self.float("kt", scene.kt(material));
        self.float("cutoff", material.cutoff.unwrap_or(0.0));
        self.int("isTwoSided", material.is_two_sided);
        self.int("textured", texture.is_some());
        self.float("lastLevel", texture.map_or(0.0, |texture| texture.levels.len() as f32 - 1.0));
    }

    fn lights(&self, lights: &Lights) {
        self.floats("lightColors", &[lights.colors().to_cols_array()]);
        self.int("attenuates", lights.attenuate);
        for (i, light) in lights.all.iter().enumerate() {
            let (field, [across, up]) = (|name| format!("light{name}[{i}]"), light.sides());
            self.int(&field("Source"), light.source as i32);
            self.int(&field("Samples"), light.samples as i32);
            self.float(&field("CosCone"), light.cos_cone);
            self.float(&field("Falloff"), light.falloff);
            for (name, value) in [("Position", light.position), ("Axis", light.axis), ("Across", across), ("Up", up)] {
                self.vector(&field(name), value);
            }
        }
    }

    fn shadows(&self, shadows: &Shadows) {
        let lights = shadows.maps.of_light.each_ref();
        let (outlooks, mut total) = (lights.map(|outlooks| outlooks.len() as i32), 0);
        // If any sample of a light has a cube, all have.
        let faces = lights.map(|outlooks| outlooks.first().map_or(0, |it| it.maps.len() as i32));
        let firsts = [0, 1, 2].map(|i| {
            total += outlooks[i] * faces[i];
            total - outlooks[i] * faces[i]
        });
        for (name, lanes) in [("firstMaps", firsts), ("outlooks", outlooks), ("faces", faces)] {
            self.0.uniform3iv_with_i32_array(self.0.get_uniform_location(self.1, name).as_ref(), &lanes);
        }
        self.float("bias", shadows.bias);
        self.float("slopeBias", shadows.slope_bias);
        self.float("pcfWidth", shadows.width as f32);
    }

    fn effects(&self, effects: &Effects) {
        effects.shadows.iter().for_each(|shadows| self.shadows(shadows));
        self.vector("ink", stylized::INK);
        self.float("rim", effects.rim);
        if let Some(patch) = &effects.patch {
            self.int("isQuad", patch.outline == Outline::Quad);
            self.floats("corners2d", &patch.corners.each_ref().map(Vec2::to_array));
            self.floats("cornerUvs", &patch.uvs.each_ref().map(Vec2::to_array));
        }
        if let Some(projector) = &effects.slide {
            self.matrix("projector", projector.world_to_clip);
            self.vector("projectorAt", projector.eye);
            self.floats("unreached", &[slide::UNREACHED.to_array()]);
        }
        if let Some(bumps) = &effects.bumps {
            self.float("bumpDepth", bumps.depth);
            self.float("bumpTiles", bumps.tiles);
            self.int("reliefSteps", bumps.steps as i32);
            self.int("castsShadows", bumps.casts_shadows);
            self.int("interpolates", bumps.field.interpolates);
        }
        if let Some(carving) = &effects.carving {
            let (palette, stops) = carving.procedure.palette();
            self.floats("block", &[carving.centre.extend(carving.half_side).to_array()]);
            self.int("octaves", carving.procedure.octaves as i32);
            self.float("frequency", carving.procedure.frequency);
            self.float("push", carving.procedure.turbulence);
            self.floats("palette", &palette.each_ref().map(Vec3::to_array));
            self.floats("stops", &[stops]);
        }
    }
}
