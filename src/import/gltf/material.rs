//! A glTF's materials, as far as Phong's equation can follow them.
//!
//! Their colours are linear light, and ours are stored values, as its textures are. So they are encoded as sRGB.

use super::{Data, embedded, file_name};
use crate::image::{Color, Gamma};
use crate::import::material::{Paint, Palette, Source};
use glam::{DAffine2, DVec2, Vec4};
use gltf::json::material::AlphaMode;
use gltf::json::texture::WrappingMode;
use gltf::json::validation::Checked;
use gltf::json::{Index, Material, Texture, Value};
use hashbrown::HashMap;
use std::borrow::Cow;

/// Only the materials and images that are used go into the palette.
pub struct Paints<'a> {
    data: Data<'a>,
    pub palette: Palette<'a>,
    materials: HashMap<usize, Painted>,
    /// By the image's number, and whether its alpha counts.
    images: HashMap<(usize, bool), usize>,
}

/// What a primitive needs to know of its material.
#[derive(Clone, Copy, Default)]
pub struct Painted {
    pub number: u32,
    pub uv_set: u32,
    pub reads_alpha: bool,
    transform: DAffine2,
    /// Unless it repeats.
    pub wrap: Option<&'static str>,
}

impl Painted {
    /// glTF's v runs down the image.
    pub fn place(&self, uv: DVec2) -> DVec2 {
        let uv = self.transform.transform_point2(uv);
        DVec2::new(uv.x, 1.0 - uv.y)
    }
}

/// A use of a texture, with the set of coordinates that it reads and its `KHR_texture_transform`.
struct Use<'a> {
    texture: Index<Texture>,
    uv_set: u64,
    transform: &'a Value,
}

fn floats<const N: usize>(value: &Value, unset: [f64; N]) -> [f64; N] {
    std::array::from_fn(|i| value[i].as_f64().unwrap_or(unset[i]))
}

fn stored(light: Color) -> Color {
    Gamma::Srgb.encode(light.clamp(Color::ZERO, Color::ONE)).map(|x| if x > 0.99999 { 1.0 } else { x })
}

impl<'a> Paints<'a> {
    pub fn new(data: Data<'a>) -> Paints<'a> {
        Paints { data, palette: Palette::default(), materials: HashMap::new(), images: HashMap::new() }
    }

    pub fn of(&mut self, material: Option<Index<Material>>) -> Result<Painted, String> {
        let Some(index) = material else { return Ok(Painted::default()) };
        if !self.materials.contains_key(&index.value()) {
            let painted = self.add(self.data.get(index, "material")?)?;
            self.materials.insert(index.value(), painted);
        }
        Ok(self.materials[&index.value()])
    }

    fn add(&mut self, material: &'a Material) -> Result<Painted, String> {
        let pbr = &material.pbr_metallic_roughness;
        let (mut base, mut roughness) = (Vec4::from(pbr.base_color_factor.0), pbr.roughness_factor.0);
        // Scans often have their photograph as the light that a black surface gives off.
        let glow = material.emissive_texture.as_ref().filter(|_| base.truncate() == Color::ZERO);
        base = glow.map_or(base, |_| Color::from(material.emissive_factor.0).extend(base.w));
        let mut used = glow.or(pbr.base_color_texture.as_ref()).map(|info| {
            let transform = info.extensions.as_ref().and_then(|all| all.others.get("KHR_texture_transform"));
            Use { texture: info.index, uv_set: info.tex_coord.into(), transform: transform.unwrap_or(&Value::Null) }
        });
        let extension = |name: &str| material.extensions.as_ref().and_then(|all| all.others.get(name));
        if let Some(older) = extension("KHR_materials_pbrSpecularGlossiness") {
            base = glam::DVec4::from(floats(&older["diffuseFactor"], [1.0; 4])).as_vec4();
            roughness = 1.0 - older["glossinessFactor"].as_f64().unwrap_or(1.0) as f32;
            let info = &older["diffuseTexture"];
            used = info["index"].as_u64().map(|index| Use {
                texture: Index::new(index as u32),
                uv_set: info["texCoord"].as_u64().unwrap_or(0),
                transform: &info["extensions"]["KHR_texture_transform"],
            });
        }

        // Some exporters write bytes.
        if base.truncate().max_element() > 2.0 && base.truncate().fract() == Color::ZERO {
            base = (base.truncate() / 255.0).extend(if base.w > 2.0 { base.w / 255.0 } else { base.w });
        }

        // A microfacet lobe of width α = roughness² is about as wide as Blinn's with 2/α² − 2, and Phong's with a quarter of that.
        let roughness = if extension("KHR_materials_unlit").is_some() { 1.0 } else { roughness.clamp(0.0, 1.0) };
        let alpha = (roughness * roughness).max(0.03);
        let is_blended = material.alpha_mode == Checked::Valid(AlphaMode::Blend);
        let cutoff = material.alpha_cutoff.map_or(0.5, |it| it.0);
        let is_masked = material.alpha_mode == Checked::Valid(AlphaMode::Mask) && cutoff > 0.0;
        let transmission = extension("KHR_materials_transmission").and_then(|it| it["transmissionFactor"].as_f64());
        let transmission = transmission.unwrap_or(0.0);
        let mut paint = Paint {
            color: stored(base.truncate()),
            emission: stored(
                material.emissive_texture.as_ref().map_or(material.emissive_factor.0.into(), |_| Color::ZERO),
            ),
            ks: Some(0.5 * (1.0 - roughness)),
            shininess: Some((0.5 / (alpha * alpha) - 0.5).max(2.0)),
            // Glass that lets all through would not show at all: it has no reflection here.
            kt: (if is_blended { 1.0 - base.w } else { 0.0 }).max(0.8 * transmission as f32).clamp(0.0, 1.0),
            // The factor's alpha multiplies the others, so it can divide the cutoff instead. No α reaches 2.
            cutoff: is_masked.then(|| (cutoff / base.w.max(0.0)).min(2.0)),
            has_alpha: is_blended || is_masked,
            is_two_sided: material.double_sided,
            texture: None,
        };
        let mut painted =
            Painted { number: self.palette.paints.len() as u32, reads_alpha: paint.has_alpha, ..Painted::default() };
        if let Some(Use { texture, uv_set, transform }) = used {
            let texture = self.data.get(texture, "texture")?;
            let (scale, offset) = (floats(&transform["scale"], [1.0; 2]), floats(&transform["offset"], [0.0; 2]));
            let (sin, cos) = libm::sincos(transform["rotation"].as_f64().unwrap_or(0.0));
            let (along_u, along_v) = (DVec2::new(cos, -sin) * scale[0], DVec2::new(sin, cos) * scale[1]);
            painted.transform = DAffine2::from_cols(along_u, along_v, offset.into());
            painted.uv_set = transform["texCoord"].as_u64().unwrap_or(uv_set) as u32;
            let sampler = texture.sampler.and_then(|sampler| self.data.root.get(sampler));
            painted.wrap = sampler.into_iter().flat_map(|it| [it.wrap_s, it.wrap_t]).find_map(|mode| match mode {
                Checked::Valid(WrappingMode::ClampToEdge) => Some("clamp"),
                Checked::Valid(WrappingMode::MirroredRepeat) => Some("mirror"),
                _ => None,
            });
            paint.texture = self.image(texture, paint.has_alpha);
            self.palette.gltf_alphas.get_or_insert_default().extend(paint.texture.filter(|_| paint.has_alpha));
        }
        self.palette.paints.push(paint);
        Ok(painted)
    }

    /// Its index among the palette's sources. A texture with no image of its own may have one in an extension.
    fn image(&mut self, texture: &Texture, has_alpha: bool) -> Option<usize> {
        let others = texture.extensions.iter().flat_map(|all| all.others.values());
        let others = others.filter_map(|it| Some(it["source"].as_u64()? as usize));
        let images = &self.data.root.images;
        let number = [texture.source.value()].into_iter().chain(others).find(|&number| number < images.len())?;
        Some(*self.images.entry((number, has_alpha)).or_insert_with(|| {
            self.palette.sources.push(match (&images[number].uri, images[number].buffer_view) {
                (Some(uri), _) => match embedded(uri) {
                    Some(bytes) => Source::Inside(number, bytes.map(Cow::Owned)),
                    None => Source::File { name: file_name(uri), folder: String::new() },
                },
                (None, Some(view)) => Source::Inside(number, self.data.view(view).map(Cow::Borrowed)),
                (None, None) => Source::Inside(number, Err("it has no data".into())),
            });
            self.palette.sources.len() - 1
        }))
    }
}
