//! Wavefront OBJ: positions with optional colours, normals, texture coordinates, and faces of any number of corners.

use super::soup::{Corner, FLAT, NONE, Origin, Soup};
use super::text::{self, excerpt};
use super::{cut_off, mtl};
use crate::image::Color;
use glam::DVec3;
use hashbrown::HashMap;

#[derive(Default)]
pub struct Obj {
    pub soup: Soup,
    /// The MTL files that it names.
    pub libraries: Vec<String>,
    /// Its statements that belong in an MTL file, if it defines materials itself.
    pub own_library: String,
    /// The number of each material that a face uses, from 1.
    pub materials: HashMap<String, u32>,
    /// What the latest `usemtl` said, and its number once a face has used it.
    current: (String, Option<u32>),
    pub has_usemtl: bool,
    has_patches: bool,
}

pub fn read(bytes: &[u8]) -> Result<Obj, String> {
    let (text, mut obj) = (text::decode(bytes), Obj::default());
    obj.soup.counts_from = 1;
    let mut unfinished = None;
    for (line, statement) in text::statements(&text) {
        let skipped = obj.soup.lines_and_points;
        obj.read_statement(line, &statement).map_err(|cause| text::fault(&text, line, &cause))?;
        unfinished = (statement.starts_with('f') && obj.soup.lines_and_points > skipped).then_some(line);
    }
    match unfinished {
        Some(line) if !text.ends_with(['\n', '\r']) => Err(cut_off(&format!("in the face on line {line}"))),
        _ if obj.has_patches && obj.soup.is_empty() => {
            Err("it has free-form surfaces, and no polygons. Export it as a mesh".into())
        }
        _ => Ok(obj),
    }
}

impl Obj {
    fn read_statement(&mut self, line: usize, statement: &str) -> Result<(), String> {
        let (keyword, rest) = text::keyword(statement);
        let (soup, words) = (&mut self.soup, text::uncommented(rest).split_whitespace());
        match keyword {
            "v" | "V" => {
                let ([x, y, z, r, g, b], count @ 3..) = text::numbers(words, text::any_number)? else {
                    return Err("a vertex needs three coordinates".into());
                };
                if count == 6 {
                    soup.attributes.colors.resize(soup.positions.len(), Color::NAN); // Those before it have none.
                    soup.attributes.add_color(DVec3::new(r, g, b));
                }
                soup.positions.push(DVec3::new(x, y, z));
            }
            "vt" | "VT" => match text::numbers(words, text::any_number)? {
                (_, 0) => return Err("“vt” needs a texture coordinate".into()),
                (uv, _) => soup.attributes.add_uv(uv.into()),
            },
            "vn" | "VN" => match text::numbers(words, text::any_number)? {
                (normal, 3) => soup.attributes.add_normal(normal.into()),
                _ => return Err("a normal needs three coordinates".into()),
            },
            "f" | "F" | "fo" => {
                let (name, number) = &mut self.current;
                let next = self.materials.len() as u32 + 1;
                let number = number.get_or_insert_with(|| match name.as_str() {
                    "" | "(null)" => 0,
                    name => *self.materials.entry_ref(name).or_insert(next),
                });
                let counts = [soup.positions.len(), soup.attributes.uvs.len(), soup.attributes.normals.len()];
                soup.add_face(words.map(|word| corner(word, counts)), *number, Origin::Line(line as u32))?;
            }
            "l" | "p" | "curv" => soup.lines_and_points += 1,
            "surf" => self.has_patches = true,
            "usemtl" => (self.current, self.has_usemtl) = ((mtl::name(rest).into(), None), true),
            "mtllib" => self.libraries.extend(mtl::libraries(rest)),
            _ if keyword.eq_ignore_ascii_case("newmtl") || !self.own_library.is_empty() => {
                self.own_library.extend([statement, "\n"]);
            }
            _ => {} // Groups and smoothing groups.
        }
        Ok(())
    }
}

/// `v`, `v/vt`, `v//vn` or `v/vt/vn`. Indices count from 1, or back from the latest if they are negative.
fn corner(word: &str, [positions, uvs, normals]: [usize; 3]) -> Result<Corner, String> {
    let mut parts = word.trim_end_matches(',').split('/');
    let mut index = |count: usize| match parts.next().filter(|part| !part.is_empty()).map(str::parse::<i64>) {
        None | Some(Ok(0)) => Ok(NONE),
        Some(Ok(i @ 1..)) if i < FLAT.into() => Ok(i as u32 - 1),
        Some(Ok(i @ ..0)) if count as i64 + i >= 0 => Ok((count as i64 + i) as u32),
        Some(Ok(..0)) => Err(format!("{} counts back past the start of the file", excerpt(word))),
        _ => Err(format!("{} is not a corner of a face, such as 3 or 3/1/2", excerpt(word))),
    };
    match index(positions)? {
        NONE => Err(format!("{} names no vertex: they count from 1", excerpt(word))),
        position => Ok(Corner { position, uv: index(uvs)?, normal: index(normals)?, color: position }),
    }
}
