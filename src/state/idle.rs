//! Which keys have no effect until another is set. Their controls are disabled, and say why.

use super::{Compare, Settings};
use crate::choice::Switch;
use crate::geometry::normals::Normals;
use crate::raster::Method;
use crate::raster::interpolate::Interpolation;
use crate::render::flat::pattern::Anchor;
use crate::scene::effects::{Bump, Environment, Outlining, Storage, Stylize};
use crate::scene::light::{Lighting, Source};
use crate::scene::pitfalls::Pitfall;
use crate::scene::shadow_map::Shadow;
use crate::scene::{Finish, Projection, Solid, exhibits};
use crate::shade::{Shading, Shown};
use crate::texture::{Mapping, Substance};
use crate::visibility::Hsr;
use crate::visibility::peel::Blend;
use glam::Vec3;

impl Settings {
    /// What is not so, and would have to be for the key `name` to matter.
    pub fn needed_by(&self, name: &str) -> Option<&'static str> {
        let is_noisy = ![Substance::None, Substance::Sine].contains(&self.material);
        let has = |sources: &[Source]| self.lamps().iter().any(|(_, source, ..)| sources.contains(source));
        let keeps_method = [Blend::Off, Blend::Unsorted].contains(&self.blend);
        let (is_so, need) = match name {
            _ if let Some(&[letter]) = name.strip_prefix("move-").map(str::as_bytes) => (
                Solid::named(&self.model)
                    .is_some_and(|solid| exhibits::parts(solid).len() > usize::from(letter - b'a')),
                "the model has a part with that letter",
            ),
            "interp" if self.projection == Projection::Parallel => (false, "the projection is perspective"),
            "hsr" => (keeps_method, "blending is neither sorted nor peeled"),
            "depth-bits" | "draw-order" | "splitter" | "bsp-steps" if !keeps_method => {
                (false, "blending is neither sorted nor peeled")
            }
            "interp" => (!self.suffers(Pitfall::Perspective), "the fault of perspective is cured, or not chosen"),
            "model" | "model-up" | "fit" => (self.pitfall == Pitfall::None, "no fault's mesh is in its place"),
            "tessellation" => (
                Solid::named(&self.model).is_some_and(Solid::is_cut_to_order),
                "the model is a quadric, a superquadric or a spline patch",
            ),
            "kd" | "ks" | "shininess" => (self.finish == Finish::None, "no preset is chosen"),
            "rule" => (self.points.len() > 4, "the polygon has five or more vertices, and so can wind twice"),
            "stage" | "applied" | "node" if self.step.is_some() => (false, "no step is shown"),
            "modulo" => (self.anchor == Anchor::Polygon, "the anchor is the polygon, so that an index can be negative"),
            "crease" => (self.normals != Normals::Model, "normals are computed"),
            "normal-interp" => (
                self.shading == Shading::Phong
                    || self.environment != Environment::Off
                    || self.outline == Outlining::Rim
                    || self.buffer == Shown::Normal,
                "the shading is Phong, or something else uses each pixel's normal",
            ),
            "gamma" => (
                self.stylize == Stylize::Off && self.shading != Shading::Wireframe,
                "there is no style and no wireframe",
            ),
            "light-pos" | "light-color" | "intensity" | "specular" | "shadow" => {
                (self.light != Lighting::Ambient, "there is more than ambient light")
            }
            "attenuation" => (has(&[Source::Point, Source::Spot, Source::Area]), "a light has a place"),
            "cone" | "falloff" => (has(&[Source::Spot]), "there is a spot light"),
            "light-target" => (has(&[Source::Spot, Source::Area]), "there is a spot or an area light"),
            "light-size" | "light-samples" => {
                (has(&[Source::Area]) || self.shadow == Shadow::Soft, "there is an area light, or shadows are soft")
            }
            "light1" | "light2" | "light3" | "light2-pos" | "light3-pos" | "light2-color" | "light3-color" => {
                (self.light == Lighting::Several, "there are several lights")
            }
            "shadow-size" | "bias" | "slope-bias" => (self.shadow != Shadow::Off, "there are shadows"),
            "pcf-width" => (self.shadow == Shadow::Pcf, "shadows are PCF"),
            "kt" => (self.blend != Blend::Off, "surfaces are blended"),
            "layers" => (self.blend == Blend::Peel, "depth is peeled"),
            "axis" => (self.angle != 0.0, "there is a turn about it"),
            "cure" => (self.pitfall != Pitfall::None, "a fault is chosen"),
            "turn" => (self.pitfall == Pitfall::Orientation, "the fault is orientation"),
            "c0" | "c1" | "c2" => (self.model == "shard", "the model is one triangle"),
            "chest-at" | "chest-turn" | "vase-at" | "swivel" | "shoulder" | "elbow" | "wrist" | "node" => {
                (self.model == "workshop", "the model is the workshop")
            }
            "subdivisions" => (self.interp == Interpolation::Subdivide, "the interpolation is Subdivide"),
            "depth-bits" => ([Hsr::ZBuffer, Hsr::ScanlineZBuffer].contains(&self.hsr), "the method keeps depths"),
            "draw-order" => (self.hsr == Hsr::ZBuffer, "the method is the z-buffer"),
            "splitter" | "bsp-steps" => (self.hsr == Hsr::Bsp, "the method is BSP"),
            "seam-cure" => ([Mapping::Cylindrical, Mapping::Spherical].contains(&self.mapping), "the mapping is round"),
            "texture" => (self.material == Substance::None, "there is no procedural material"),
            "tile-size" => (self.raster == Method::Tiled, "the rasterizer is Tiles"),
            "raster" => (
                [Hsr::None, Hsr::Painter, Hsr::ZBuffer].contains(&self.method()),
                "the hidden-surface method is None, Painter or Z-buffer, whose steps include the rasterizer's",
            ),

            "turns" => (
                [self.rotate_x, self.rotate_y, self.rotate_z].iter().filter(|&&angle| angle != 0.0).count() > 1,
                "the model is turned about two axes",
            ),
            "product" => {
                let is_turned = [self.rotate_x, self.rotate_y, self.rotate_z, self.angle] != [0.0; 4];
                let is_scaled = [self.scale_x, self.scale_y, self.scale_z] != [1.0; 3];
                let factors = [self.translate != Vec3::ZERO, is_turned, is_scaled];
                (factors.iter().filter(|&&acts| acts).count() > 1, "two or more of T, R and S do something")
            }
            "normal-matrix" => ([self.scale_x, self.scale_y, self.scale_z] != [1.0; 3], "the model is scaled"),
            "wipe" => (self.compare == Compare::Wipe, "two pictures are compared by a wipe"),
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
