//! One model, with the materials, buffers and textures that it names.

use super::code_page::spellings;
use super::color_map::Candidates;
use super::format::{Format, Shape, by_name};
use super::material::{Materials, Paint, Palette, Source};
use super::shelf::{Host, Shelf, base_name, folder_of};
use super::soup::Soup;
use super::{MOST_BYTES, attributes, gltf, mtl, obj, off, picture, ply, stl, text};
use crate::geometry::Mesh;
use crate::texture::Texture;
use crate::trace::pace;
use glam::DMat4;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Of all of a model's textures together: 32 of 2048×2048.
const MOST_TEXELS: i64 = 1 << 27;
const MOST_TEXTURES: usize = 1024;
const MOST_LIBRARIES: usize = 64;

/// Of a model with more materials, none is given a picture by its name.
const MOST_MATCHED: usize = 64;

/// So many missing files are named one by one.
const MOST_NAMED: usize = 8;

#[derive(Debug, Serialize, Deserialize)]
pub struct Model {
    pub mesh: Mesh,
    /// From the mesh to the file's coordinates, which `f32` may be too coarse for.
    pub to_file: DMat4,
    pub has_uvs: bool,
    pub materials: Rc<Materials>,
    /// Whether it has textures of its own, or would have if they were all here.
    pub names_textures: bool,
    pub lacks_files: bool,
    /// What the file holds that is not shown.
    pub notices: Vec<String>,
}

impl Model {
    pub fn of(mesh: Mesh) -> Model {
        let (materials, notices) = Default::default();
        Model {
            mesh,
            to_file: DMat4::IDENTITY,
            has_uvs: true,
            materials,
            names_textures: false,
            lacks_files: false,
            notices,
        }
    }

    /// In the file's coordinates, unless it `is_to_be_fitted` anyway.
    pub fn shape(&self, is_to_be_fitted: bool) -> Mesh {
        let mesh = self.mesh.clone();
        if is_to_be_fitted || self.to_file == DMat4::IDENTITY { mesh } else { mesh.transformed(self.to_file) }
    }
}

/// The names of files that are not there.
type Missing = Vec<String>;

fn quoted(name: &str) -> String {
    text::quoted(base_name(&spellings(name)[0]), 120)
}

fn some_of(names: &[String]) -> String {
    let more = if names.len() > MOST_NAMED { format!(" and {} more", names.len() - MOST_NAMED) } else { "".into() };
    Vec::from_iter(names.iter().take(MOST_NAMED).map(|name| quoted(name))).join(", ") + &more
}

fn listed(missing: &Missing) -> String {
    let (verb, them) = if missing.len() == 1 { ("is", "it") } else { ("are", "them") };
    format!("{} {verb} missing. Drop {them} on the page, or put {them} beside the model", some_of(missing))
}

/// `pictures` are those that came with it.
pub async fn read(shelf: &mut Shelf<'_, impl Host>, file: usize, pictures: Candidates) -> Result<Model, String> {
    shelf.model = shelf.files[file].entry.path.clone();
    let (bytes, mut missing) = (shelf.read(file).await?, Missing::new());
    pace::begin("Reading the model");
    let plain = |soup: Soup| soup.into_model().map(|model| (model, Palette::default()));
    let (document, mut buffers);
    let (mut model, mut palette) = match shelf.files[file].format {
        _ if bytes.is_empty() => return Err("it is empty".into()),
        Format::Model(Shape::Stl) => plain(stl::read(&bytes)?)?,
        Format::Model(Shape::Off) => plain(off::read(&bytes)?)?,
        Format::Model(Shape::Ply) => ply::read(&bytes).and_then(|(soup, palette)| Ok((soup.into_model()?, palette)))?,
        Format::Model(Shape::Obj) => wavefront(shelf, obj::read(&bytes)?, &mut missing).await?,
        Format::Model(Shape::Gltf) => {
            (document, buffers) = (gltf::Document::read(&bytes)?, Vec::new());
            for source in document.buffers() {
                buffers.push(buffer(shelf, source, &buffers).await);
            }
            document.build(&buffers).and_then(|(soup, palette)| Ok((soup.into_model()?, palette)))?
        }
        // It may be an OBJ file with a very long comment at its top.
        format @ Format::Unknown => match obj::read(&bytes) {
            Ok(obj) if !obj.soup.is_empty() => wavefront(shelf, obj, &mut missing).await?,
            _ => return Err(format.refusal(true)),
        },
        format => return Err(format.refusal(true)),
    };
    if model.has_uvs && palette.sources.is_empty() {
        guess_textures(&mut model, &mut palette, &pictures);
    }
    if model.has_uvs && palette.sources.is_empty() && pictures.paths().is_empty() {
        // The picture that a command has drawn of the model has its name too, so that alone is not enough.
        let mut names = shelf.host.neighbours();
        names.retain(|name| matches!(by_name(name), Format::Picture(_)));
        let beside = Candidates::new(&shelf.model, names, &[]).namesakes(!missing.is_empty());
        guess_textures(&mut model, &mut palette, &beside);
    }
    dress(&mut model, palette, shelf, &mut missing).await;
    if !missing.is_empty() {
        model.lacks_files = true;
        model.notices.insert(0, listed(&missing));
    }
    Ok(model)
}

/// For a model that names none: a picture for each material by the material's name, or else one for all of it.
fn guess_textures(model: &mut Model, palette: &mut Palette, pictures: &Candidates) {
    let is_plain = palette.paints.iter().all(|paint| *paint == Paint::PLAIN);
    let is_whole = is_plain || palette.paints.len() == 2;
    let names = if palette.names.len() <= MOST_MATCHED { palette.names.clone() } else { Vec::new() };
    let mut chosen = Vec::from_iter(names.iter().zip(1..).filter_map(|(it, i)| Some((i, pictures.of_material(it)?))));
    if let Some(picture) = pictures.of_model(!is_plain).filter(|_| is_whole && (chosen.is_empty() || names.len() == 1))
    {
        if is_plain {
            palette.paints = vec![Paint::PLAIN; 2];
            model.mesh.vertices.iter_mut().for_each(|vertex| vertex.material = 1);
        }
        chosen = vec![(1, picture)];
    }
    let mut used = Vec::new();
    for (paint, picture) in chosen {
        palette.apply(paint, picture);
        used.extend((!used.iter().any(|it| it == picture)).then(|| picture.to_string()));
    }
    match (&used[..], &pictures.paths()[..]) {
        ([_], _) => palette.remark(&format!("it names no texture, so {} is taken as its own", some_of(&used))),
        ([_, ..], _) => palette.remark(&format!("it names no texture, so {} are taken as its own", some_of(&used))),
        ([], all @ [_, ..]) if is_plain => palette.remark(&format!(
            "it names no texture, and no picture with it is clearly its colour map ({}). To use one, open it as the texture",
            some_of(all)
        )),
        _ => {}
    }
}

/// One that is not there is an error only if the geometry is in it.
async fn buffer(shelf: &mut Shelf<'_, impl Host>, source: gltf::Buffer, earlier: &[gltf::Loaded]) -> gltf::Loaded {
    if earlier.iter().flatten().map(|bytes| bytes.len() as u64).sum::<u64>() > 2 * MOST_BYTES {
        return Err(format!("its buffers take more than {} MB. Save a simpler copy", (2 * MOST_BYTES) >> 20));
    }
    match source {
        gltf::Buffer::Inside(loaded) => loaded,
        gltf::Buffer::File(name) => match shelf.find("", &name).await {
            Some((_, bytes)) => bytes.map_err(|cause| format!("its buffer {} cannot be read: {cause}", quoted(&name))),
            None => Err(format!("its buffer {}", listed(&vec![name]))),
        },
    }
}

async fn wavefront(
    shelf: &mut Shelf<'_, impl Host>,
    mut obj: obj::Obj,
    missing: &mut Missing,
) -> Result<(Model, Palette<'static>), String> {
    let (mut model, mut defined, mut names) = (obj.soup.into_model()?, Vec::new(), Vec::new());
    for name in obj.libraries {
        names.extend((names.len() < MOST_LIBRARIES && !names.contains(&name)).then_some(name));
    }
    // Two files that were renamed together, or a model that uses materials and does not say from where.
    let stem = base_name(&shelf.model).rsplit_once('.').map(|(stem, _)| format!("{stem}.mtl"));
    let stem = stem.filter(|_| obj.own_library.is_empty());
    let stem = stem.filter(|stem| !obj.materials.is_empty() && !names.iter().any(|name| base_name(name) == stem));
    let count = names.len();
    for (i, name) in names.into_iter().chain(stem).enumerate() {
        if i == count && !defined.is_empty() {
            break;
        }
        match shelf.find("", &name).await {
            Some((path, Ok(bytes))) => {
                defined.extend(mtl::read(&text::decode(&bytes), folder_of(&path)));
                missing.retain(|_| i < count);
            }
            Some((_, Err(cause))) => model.notices.push(format!("{} cannot be read: {cause}", quoted(&name))),
            None => missing.extend((i < count).then_some(name)),
        }
    }
    defined.extend(mtl::read(&obj.own_library, ""));
    // With no `usemtl` at all, the only material there is would lose its texture without a word.
    if let ([(name, only)], false) = (&defined[..], obj.has_usemtl)
        && only.has_map()
    {
        obj.materials.insert(name.clone(), 1);
        model.mesh.vertices.iter_mut().for_each(|vertex| vertex.material = 1);
    }
    let (palette, placings) = mtl::palette(obj.materials, &defined, !missing.is_empty());
    for vertex in &mut model.mesh.vertices {
        let [scale, offset] = placings[vertex.material as usize];
        vertex.uv = Some(vertex.uv * scale + offset).filter(attributes::is_usable).unwrap_or_default();
    }
    Ok((model, palette))
}

/// Reads the textures. A material whose texture cannot be had keeps its colour.
async fn dress(model: &mut Model, palette: Palette<'_>, shelf: &mut Shelf<'_, impl Host>, missing: &mut Missing) {
    let Palette { mut paints, sources, gltf_alphas, notices, .. } = palette;
    // A glTF's coordinates are for the pixels as they are stored.
    let read = if gltf_alphas.is_some() { picture::read_as_stored } else { picture::read };
    model.notices.extend(notices);
    model.names_textures = !sources.is_empty();
    pace::begin("Reading textures");
    let (mut textures, mut places, mut texels, mut faults) = (Vec::new(), vec![None; sources.len()], 0, Vec::new());
    for (i, source) in sources.iter().enumerate() {
        if i >= MOST_TEXTURES || texels >= MOST_TEXELS {
            let left = sources.len() - i;
            model.notices.push(format!("its textures are past the limit, and {left} are left out. Scale them down"));
            break;
        }
        let (label, image) = match source {
            Source::Inside(number, bytes) => {
                (format!("number {number}"), bytes.as_ref().map_err(String::clone).and_then(|it| read("", it)))
            }
            Source::File { name, folder } => {
                let Some((_, bytes)) = shelf.find(folder, name).await else {
                    missing.push(name.clone());
                    continue;
                };
                (quoted(name), bytes.and_then(|bytes| read(name, &bytes)))
            }
        };
        match image {
            Ok(mut image) => {
                if gltf_alphas.as_ref().is_some_and(|clear| !clear.contains(&i)) {
                    image.bytes_mut().iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = 255);
                }
                texels += i64::from(image.size().element_product());
                places[i] = Some(textures.len());
                textures.push(Rc::new(Texture::new(&image)));
            }
            Err(cause) => faults.push(format!("its texture {label} is left out: {cause}")),
        }
    }
    model.notices.extend(faults.into_iter().take(MOST_NAMED));
    paints.iter_mut().for_each(|paint| paint.texture = paint.texture.and_then(|source| places[source]));
    if paints.iter().any(|paint| *paint != Paint::PLAIN) {
        model.materials = Rc::new(Materials { paints, textures });
    } else {
        model.mesh.vertices.iter_mut().for_each(|vertex| vertex.material = 0);
    }
}
