//! What a file is: by its first bytes, and by its name only if those say nothing.

use super::{off, stl, text};

/// Enough of a file to tell.
pub const HEAD_BYTES: u64 = 8192;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Model(Shape),
    Picture(Codec),
    Zip,
    /// It is of use only to a model that names it.
    Companion(&'static str),
    /// These are known, but not read.
    OtherModel(&'static str),
    OtherPicture(&'static str),
    /// With the whole of what there is to say.
    Other(&'static str),
    Unknown,
}

/// Of several in one folder, the earlier is opened: it is likely to have more of the materials.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Gltf,
    Obj,
    Ply,
    Off,
    Stl,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Codec {
    Png,
    Jpeg,
    WebP,
    Bmp,
    Tga,
    Pnm,
}

use Format::{Companion, Model, Other, OtherModel, OtherPicture, Picture};

const MTL: Format = Companion("an MTL file of materials");
const BLEND: Format = OtherModel("a .blend file");
const FBX: Format = OtherModel("an FBX file");
const ARCHIVE: Format = Other("it is an archive, but not a zip. Unpack it first");
const CLOUD: Format = Other("it is a point cloud, with no faces. Make a surface of it first, in MeshLab for instance");
const DRACO: Format = Other("it is compressed with Draco, which is not read. Export it again without compression");

const SIGNATURES: [(&[u8], Format); 19] = [
    (b"\x89PNG", Picture(Codec::Png)),
    (b"\xff\xd8\xff", Picture(Codec::Jpeg)),
    (b"glTF", Model(Shape::Gltf)),
    (b"PK\x03\x04", Format::Zip),
    (b"PK\x05\x06", Format::Zip),
    (b"Kaydara FBX", FBX),
    (b"BLENDER", BLEND),
    (b"PXR-USDC", OtherModel("a USD file")),
    (b"DRACO", DRACO),
    (b"LASF", CLOUD),
    (b"Rar!", ARCHIVE),
    (b"7z\xbc\xaf", ARCHIVE),
    (b"GIF8", OtherPicture("a GIF image")),
    (b"II*\0", OtherPicture("a TIFF image")),
    (b"MM\0*", OtherPicture("a TIFF image")),
    (b"8BPS", OtherPicture("a Photoshop file")),
    (b"DDS ", OtherPicture("a DDS image")),
    (b"\xabKTX", OtherPicture("a KTX image")),
    (b"\x76\x2f\x31\x01", OtherPicture("an OpenEXR image")),
];

/// In lower case.
const OPENINGS: [(&str, Format); 10] = [
    ("; fbx", FBX),
    ("#usda", OtherModel("a USD file")),
    ("#vrml", OtherModel("a VRML file")),
    ("iso-10303", OtherModel("a STEP file")),
    ("# .pcd", CLOUD),
    ("#?r", OtherPicture("a Radiance HDR image")),
    ("<!doctype html", Other(WEB_PAGE)),
    ("<html", Other(WEB_PAGE)),
    ("version https://git-lfs", Other("it is a Git LFS pointer, and not the file itself. Run “git lfs pull”")),
    ("{\\rtf", Other("it is rich text. Save it again as plain text")),
];

const WEB_PAGE: &str = "it is a web page. Use the address of the file itself, which sites call “raw” or “download”";

impl Format {
    /// `head` is at least the first [`HEAD_BYTES`] of the `size` that it has.
    pub fn of(name: &str, head: &[u8], size: u64) -> Format {
        let head = &head[..head.len().min(HEAD_BYTES as usize)];
        let guess = || match by_name(name) {
            Format::Unknown | Model(_) | Picture(_) if is_tga(head) => Picture(Codec::Tga),
            named => named,
        };
        by_bytes(head, size).or_else(|| by_text(&text::decode(head))).unwrap_or_else(guess)
    }

    /// Why it is of no use where a model is wanted, or else a texture.
    pub fn refusal(self, wants_model: bool) -> String {
        const MODELS: &str = "OBJ, PLY, STL, OFF, glTF or GLB";
        const PICTURES: &str = "PNG, JPEG, WebP, BMP, TGA or PPM";
        match self {
            Other(cause) => cause.into(),
            OtherModel(what) if wants_model => {
                format!("it is {what}, which is not read. Export it as GLB or OBJ, from Blender for instance")
            }
            OtherPicture(what) if !wants_model => format!("it is {what}, which is not read. Save it as PNG or JPEG"),
            Picture(_) | OtherPicture(_) => "it is an image, not a model".into(),
            Model(_) | OtherModel(_) => "it is a model, not an image".into(),
            Companion(what) => format!("it is {what}. Open the model that names it"),
            Format::Zip if !wants_model => "it is a zip. Unpack it first".into(),
            _ => {
                format!("it is not {} file", if wants_model { format!("an {MODELS}") } else { format!("a {PICTURES}") })
            }
        }
    }
}

pub fn is_web_page(bytes: &[u8]) -> bool {
    Format::of("", bytes, bytes.len() as u64) == Other(WEB_PAGE)
}

/// For a file whose bytes could not be looked at.
pub fn is_named_as_picture(name: &str) -> bool {
    matches!(by_name(name), Picture(_))
}

fn by_bytes(head: &[u8], size: u64) -> Option<Format> {
    Some(match head {
        _ if stl::fits_exactly(head, size) => Model(Shape::Stl), // Its first 80 bytes may say anything at all.
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Picture(Codec::WebP),
        [b'B', b'M', _, _, _, _, _, _, _, _, _, _, _, _, 12..=124, 0, 0, 0, ..] => Picture(Codec::Bmp),
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => OtherPicture("a HEIC or AVIF image, or a video"),
        _ => SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature))?.1,
    })
}

fn by_text(text: &str) -> Option<Format> {
    let lower = text.trim_start_matches(text::is_blank).to_ascii_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| lower.contains(word));
    if let Some((_, format)) = OPENINGS.iter().find(|(opening, _)| lower.starts_with(opening)) {
        return Some(*format);
    }
    let (_, first) = text::statements(&lower).next()?;
    let begins = |line: &str, word: &str| text::keyword(line).0 == word;
    let is_vertex = |line: &str| begins(line, "v") && line.split_whitespace().nth(1).and_then(text::number).is_some();
    Some(match text::keyword(text::uncommented(&first)).0 {
        "ply" => Model(Shape::Ply),
        "p1" | "p2" | "p3" | "p4" | "p5" | "p6" | "p7" => Picture(Codec::Pnm),
        word if word == "solid" || (word.starts_with("solid") && has(&["facet normal"])) => Model(Shape::Stl),
        word if off::Layout::of(word).is_some() => Model(Shape::Off),
        word if word.starts_with('{') && has(&["\"asset\"", "\"accessors\"", "\"bufferview", "\"buffers\""]) => {
            Model(Shape::Gltf)
        }
        word if word.starts_with('<') && has(&["<collada"]) => OtherModel("a COLLADA file"),
        word if word.starts_with('<') && has(&["<svg"]) => OtherPicture("an SVG drawing"),
        _ if text::lines(&lower).any(|(_, line)| is_vertex(line) || begins(line, "mtllib")) => Model(Shape::Obj),
        _ if text::lines(&lower).any(|(_, line)| begins(line, "newmtl")) => MTL,
        _ => return None,
    })
}

pub fn by_name(name: &str) -> Format {
    match name.rsplit_once('.').map_or("", |(_, ending)| ending).to_ascii_lowercase().trim() {
        "gltf" | "glb" => Model(Shape::Gltf),
        "obj" => Model(Shape::Obj),
        "ply" => Model(Shape::Ply),
        "off" | "coff" | "noff" => Model(Shape::Off),
        "stl" => Model(Shape::Stl),
        "png" => Picture(Codec::Png),
        "jpg" | "jpeg" => Picture(Codec::Jpeg),
        "webp" => Picture(Codec::WebP),
        "bmp" => Picture(Codec::Bmp),
        "tga" => Picture(Codec::Tga),
        "ppm" | "pgm" | "pbm" | "pnm" => Picture(Codec::Pnm),
        "mtl" => MTL,
        "bin" => Companion("a glTF model's buffer"),
        "blend" | "blend1" => BLEND, // Blender compresses it, signature and all.
        "fbx" => FBX,
        "3ds" | "max" | "c4d" | "ma" | "mb" | "skp" | "3dm" | "sldprt" | "usd" | "x3d" | "lwo" | "dxf" => {
            OtherModel("another program's own kind of file")
        }
        "xyz" | "pts" | "pcd" | "e57" => CLOUD,
        "gz" | "tgz" | "tar" | "xz" | "bz2" => ARCHIVE,
        _ => Format::Unknown,
    }
}

/// TGA has no signature, but few other files begin with a header that makes sense as one.
fn is_tga(head: &[u8]) -> bool {
    let Some(&[_, has_map, kind, _, _, _, _, map_bits, _, _, _, _, w0, w1, h0, h1, bits, flags]) = head.first_chunk()
    else {
        return false;
    };
    let is_depth = |bits: u8| [8, 15, 16, 24, 32].contains(&bits);
    let is_kind = match kind {
        1 | 9 => has_map == 1 && is_depth(map_bits),
        2 | 3 | 10 | 11 => has_map == 0,
        _ => false,
    };
    is_kind && is_depth(bits) && w0 | w1 != 0 && h0 | h1 != 0 && flags < 64
}
