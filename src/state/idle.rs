//! Which keys have no effect until another is set. Their controls are dimmed, and say why.

use super::Settings;
use crate::raster::interpolate::Interpolation;
use crate::scene::effects::{Bump, Environment, Outlining, Storage, Stylize};
use crate::shade::Shading;
use crate::texture::{Mapping, Substance};
use crate::visibility::Hsr;

impl Settings {
    /// What is not so, and would have to be for the key `name` to matter.
    pub fn needed_by(&self, name: &str) -> Option<&'static str> {
        let is_noisy = ![Substance::None, Substance::Sine].contains(&self.material);
        let (is_so, need) = match name {
            "subdivisions" => (self.interp == Interpolation::Subdivide, "the interpolation is Subdivide"),
            "depth-bits" => ([Hsr::ZBuffer, Hsr::ScanlineZBuffer].contains(&self.hsr), "the method keeps depths"),
            "draw-order" => (self.hsr == Hsr::ZBuffer, "the method is the z-buffer"),
            "splitter" | "bsp-steps" => (self.hsr == Hsr::Bsp, "the method is BSP"),
            "seam-cure" => ([Mapping::Cylindrical, Mapping::Spherical].contains(&self.mapping), "the mapping is round"),
            "texture" => (self.material == Substance::None, "there is no procedural material"),
            "bump" if ![Bump::Displace, Bump::Relief, Bump::ReliefBinary].contains(&self.bump) => {
                (self.shading == Shading::Phong, "the shading is Phong, or the surface is searched or displaced")
            }
            "self-shadow" if self.bump == Bump::Displace => (self.shading != Shading::Flat, "the shading is not Flat"),
            "height" if self.bump == Bump::NormalMap => {
                (self.self_shadow, "heights are read, which a normal map spares")
            }
            "height" | "height-map" | "self-shadow" | "bump-depth" | "bump-tiles" => {
                (self.bump != Bump::Off, "there are bumps")
            }
            "relief-steps" => {
                (self.bump == Bump::Relief || self.self_shadow, "there is relief, or the bumps cast shadows")
            }
            "tolerance" => (self.bump == Bump::Displace, "the surface is displaced"),
            "sphere-map" | "backdrop" => (self.environment != Environment::Off, "there is an environment"),
            "solid" | "frequency" => (self.material != Substance::None, "there is a procedural material"),
            "octaves" => (is_noisy, "the material has noise in it"),
            "turbulence" => (is_noisy && self.material != Substance::Turbulence, "the material is marble or wood"),
            "voxels" => (self.material != Substance::None && self.solid == Storage::Stored, "the material is stored"),
            "cut" => (self.model == "cube", "the model is the cube"),
            "projector-pos" | "projector-target" | "projector-fov" => (self.projector, "the projector is on"),
            "ramp" => (self.stylize == Stylize::Toon, "the style is Toon"),
            "hatching" => (self.stylize == Stylize::Hatch, "the style is Hatch"),
            "outline-width" => (self.outline != Outlining::Off, "there is an outline"),
            _ => return None,
        };
        (!is_so).then_some(need)
    }
}
