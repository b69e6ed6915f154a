//! glTF 2.0, as JSON or as GLB: the default scene, at rest.
//!
//! The `gltf` crate gives the document. Its checked interface refuses extensions that we can read, and trusts indices
//! and lengths, so each of those is checked here, where it is used.

mod accessor;
mod json;
mod material;
mod nodes;
mod primitive;

use super::material::Palette;
use super::soup::{self, Soup};
use super::{check_triangles, cut_off, text};
use gltf::json::root::Get;
use gltf::json::{Index, Root};
use std::rc::Rc;

pub struct Document {
    root: Root,
    /// A GLB's own buffer.
    chunk: Option<Rc<Vec<u8>>>,
    /// How many of its numbers were `null`.
    nulls: usize,
}

/// A buffer's bytes, or why there are none.
pub type Loaded = Result<Rc<Vec<u8>>, String>;

pub enum Buffer {
    Inside(Loaded),
    File(String),
}

const MOST_BUFFERS: usize = 4096;

/// A document with its buffers.
#[derive(Clone, Copy)]
struct Data<'a> {
    root: &'a Root,
    buffers: &'a [Loaded],
}

impl Document {
    pub fn read(bytes: &[u8]) -> Result<Document, String> {
        let (json, chunk) = if bytes.starts_with(b"glTF") { chunks(bytes)? } else { (bytes, None) };
        let invalid = |error: serde_json::Error| match error.is_eof() {
            true => cut_off(&format!("at line {}", error.line())),
            false => format!("it is not valid glTF ({})", text::quoted(&error.to_string(), 200)),
        };
        let mut json = json::parse(json).map_err(invalid)?;
        if let Some(version) = json["asset"]["version"].as_str().filter(|version| !version.starts_with('2')) {
            return Err(other_version(version));
        }
        let nulls = json::tidy(&mut json);
        let root: Root = serde_json::from_value(json).map_err(invalid)?;
        let requires = |ending: &str| root.extensions_required.iter().any(|name| name.ends_with(ending));
        for (ending, method) in [("_draco_mesh_compression", "Draco"), ("_meshopt_compression", "meshopt")] {
            if requires(ending) {
                return Err(compressed(method));
            }
        }
        if root.buffers.len() > MOST_BUFFERS {
            return Err(format!("it has more than {MOST_BUFFERS} buffers. Export it again as GLB"));
        }
        Ok(Document { root, chunk: chunk.map(|chunk| Rc::new(chunk.to_vec())), nulls })
    }

    pub fn buffers(&self) -> impl Iterator<Item = Buffer> {
        self.root.buffers.iter().enumerate().map(|(i, buffer)| match buffer.uri.as_deref() {
            Some(uri) => match embedded(uri) {
                Some(bytes) => Buffer::Inside(bytes.map(Rc::new)),
                None => Buffer::File(file_name(uri)),
            },
            None => {
                Buffer::Inside(self.chunk.clone().filter(|_| i == 0).ok_or_else(|| format!("buffer {i} has no data")))
            }
        })
    }

    pub fn build<'a>(&'a self, buffers: &'a [Loaded]) -> Result<(Soup, Palette<'a>), String> {
        let data = Data { root: &self.root, buffers };
        let graph = nodes::Graph::of(data)?;
        // Nothing is made until all is counted. A primitive with no triangle still costs a visit.
        let mut total = 0u64;
        for placed in &graph.placed {
            for primitive in &placed.mesh.primitives {
                total = total.saturating_add(
                    primitive::triangles(data, primitive)?.max(1).saturating_mul(placed.count().max(1)),
                );
                check_triangles(total)?;
            }
        }
        let mut all = graph.placed.iter().flat_map(|placed| &placed.mesh.primitives);
        if let Some(points @ 1..) = all.try_fold(0u64, |sum, it| Some(sum.saturating_add(primitive::points(data, it)?)))
        {
            return Err(soup::point_cloud(points));
        }

        let (mut soup, mut paints) = (Soup::default(), material::Paints::new(data));
        soup.attributes.is_linear = true;
        if let nulls @ 1.. = self.nulls {
            soup.notices.push(format!("numbers that are null or not finite are given their default values ({nulls})"));
        }
        for placed in &graph.placed {
            let skin = placed.skin(data, &graph)?;
            for instance in 0..placed.count() as usize {
                let pose =
                    primitive::Pose { matrix: placed.matrix(instance), skin: skin.as_ref(), weights: placed.weights() };
                for primitive in &placed.mesh.primitives {
                    primitive::add(data, primitive, &pose, &mut paints, &mut soup)?;
                }
            }
        }
        let is_understood = |name: &&String| {
            let endings =
                ["_texture_transform", "_mesh_quantization", "_texture_webp", "_gpu_instancing", "_lights_punctual"];
            name.starts_with("KHR_materials_") || endings.iter().any(|ending| name.ends_with(ending))
        };
        for name in self.root.extensions_required.iter().filter(|name| !is_understood(name)).take(4) {
            paints.palette.remark(&format!("it needs the extension {}, which is not read", text::excerpt(name)));
        }
        Ok((soup, paints.palette))
    }
}

impl<'a> Data<'a> {
    fn get<T>(self, index: Index<T>, kind: &str) -> Result<&'a T, String>
    where
        Root: Get<T>,
    {
        self.root.get(index).ok_or_else(|| format!("it uses {kind} {index}, which is not in the file"))
    }
}

fn compressed(method: &str) -> String {
    format!("it is compressed with {method}, which is not read. Export it again without compression")
}

fn other_version(version: &str) -> String {
    format!("it is glTF of version {}, and only version 2 is read. Export it again", text::excerpt(version))
}

/// A GLB's JSON, and its binary chunk. Chunks of other kinds are passed over, as the specification asks.
fn chunks(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>), String> {
    let word = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    let (Some(version), Some(length)) = (word(4), word(8)) else { return Err(cut_off("in its header")) };
    if version != 2 {
        return Err(other_version(&version.to_string()));
    }
    let (mut at, mut json, mut binary) = (12, None, None);
    while at + 8 <= length && binary.is_none() {
        let chunk = word(at).and_then(|size| bytes.get(at + 8..)?.get(..size));
        let chunk = chunk.ok_or_else(|| cut_off(&format!("after {} of its {length} bytes", bytes.len())))?;
        match &bytes[at + 4..at + 8] {
            b"JSON" => json = json.or(Some(chunk)),
            b"BIN\0" => binary = Some(chunk),
            _ => {}
        }
        at += 8 + chunk.len();
    }
    Ok((json.ok_or("it is a GLB file with no JSON in it")?, binary))
}

/// The bytes of a `data:` URI, if it is one.
fn embedded(uri: &str) -> Option<Result<Vec<u8>, String>> {
    let decoded = data_url::DataUrl::process(uri).ok()?.decode_to_vec();
    Some(decoded.map(|(bytes, _)| bytes).map_err(|_| "the base64 data in it is damaged".into()))
}

fn file_name(uri: &str) -> String {
    text::eight_bit(&Vec::from_iter(percent_encoding::percent_decode_str(uri))).into()
}
