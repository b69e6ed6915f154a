//! Wavefront OBJ: positions with optional colours, normals, texture coordinates, and faces of any number of corners.

use super::text::{self, excerpt};
use super::{Model, foreign_format};
use crate::geometry::{Mesh, Vertex, normals, triangulate::triangulate};
use crate::image::Color;
use glam::{Vec2, Vec3};

/// Indices from 0 into the file's three lists. They may be out of range: a face can come before its vertices.
#[derive(Clone, Copy)]
struct Corner {
    position: usize,
    uv: Option<usize>,
    normal: Option<usize>,
}

#[derive(Default)]
struct Obj {
    positions: Vec<(Vec3, Option<Color>)>,
    uvs: Vec<Vec2>,
    normals: Vec<Vec3>,
    /// With the number of the line that each is on.
    faces: Vec<(usize, Vec<Corner>)>,
    lines_and_points: usize,
    material_file: Option<String>,
}

pub fn read(bytes: &[u8]) -> Result<Model, String> {
    if let Some(format) = foreign_format(bytes) {
        return Err(format!("it is {format}, and models must be OBJ files"));
    }
    let mut obj = Obj::default();
    for (line, statement) in text::statements(&text::decode(bytes)) {
        obj.read_statement(line, &statement).map_err(|cause| format!("line {line}: {cause}"))?;
    }
    if obj.faces.is_empty() {
        return Err(match obj.positions.len() {
            _ if bytes.is_empty() => "it is empty".into(),
            0 => "it has no vertices or faces, so it is not an OBJ model".into(),
            count => format!("it has {count} vertices but no faces, so there is nothing to draw"),
        });
    }
    obj.into_model()
}

impl Obj {
    fn read_statement(&mut self, line: usize, statement: &str) -> Result<(), String> {
        let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
        match keyword {
            "v" => match finite(rest)?[..] {
                [x, y, z, r, g, b, ..] => self.positions.push((Vec3::new(x, y, z), Some(Color::new(r, g, b)))),
                [x, y, z, ..] => self.positions.push((Vec3::new(x, y, z), None)),
                _ => return Err("a vertex needs three coordinates".into()),
            },
            "vt" => match finite(rest)?[..] {
                [u, v, ..] => self.uvs.push(Vec2::new(u, v)),
                [u] => self.uvs.push(Vec2::new(u, 0.0)),
                [] => return Err("“vt” needs a texture coordinate".into()),
            },
            // Exporters write NaN for the normal of a face with no area. A zero normal is computed later.
            "vn" => {
                match rest.split_whitespace().map(|word| number(word).unwrap_or(f32::NAN)).collect::<Vec<_>>()[..] {
                    [x, y, z, ..] => self.normals.push(Vec3::new(x, y, z).as_dvec3().normalize_or_zero().as_vec3()),
                    _ => return Err("a normal needs three coordinates".into()),
                }
            }
            "f" => match rest.split_whitespace().map(|word| self.corner(word)).collect::<Result<Vec<_>, _>>()? {
                corners if corners.len() < 3 => self.lines_and_points += 1,
                corners => self.faces.push((line, corners)),
            },
            "l" | "p" => self.lines_and_points += 1,
            "mtllib" => self.material_file = Some(excerpt(rest.trim())),
            _ => {} // Groups, materials, smoothing groups and curves.
        }
        Ok(())
    }

    /// `v`, `v/vt`, `v//vn` or `v/vt/vn`. Indices count from 1, or back from the latest if they are negative.
    fn corner(&self, word: &str) -> Result<Corner, String> {
        let mut parts = word.split('/');
        let mut index = |count: usize| match parts.next().filter(|part| !part.is_empty()).map(str::parse::<i32>) {
            None | Some(Ok(0)) => Ok(None),
            Some(Ok(i @ 1..)) => Ok(Some(i as usize - 1)),
            Some(Ok(i)) => match count.checked_sub(i.unsigned_abs() as usize) {
                None => Err(format!("{} counts back past the start of the file", excerpt(word))),
                index => Ok(index),
            },
            Some(Err(_)) => Err(format!("{} is not a corner of a face, such as 3 or 3/1/2", excerpt(word))),
        };
        let position = index(self.positions.len())?;
        let position = position.ok_or_else(|| format!("{} names no vertex: they count from 1", excerpt(word)))?;
        Ok(Corner { position, uv: index(self.uvs.len())?, normal: index(self.normals.len())? })
    }

    fn into_model(self) -> Result<Model, String> {
        let in_bytes = self.positions.iter().filter_map(|(_, color)| *color).any(|color| color.max_element() > 2.0);
        let (mut has_uvs, mut dangling) = (false, None);
        let mut triangles = Vec::new();
        for (line, corners) in &self.faces {
            let mut polygon = Vec::with_capacity(corners.len());
            for corner in corners {
                let Some(&(position, color)) = self.positions.get(corner.position) else {
                    let (wanted, count) = (corner.position + 1, self.positions.len());
                    return Err(format!("line {line}: a face uses vertex {wanted}, but there are only {count}"));
                };
                let uv = corner.uv.and_then(|i| self.uvs.get(i).copied());
                let normal = corner.normal.and_then(|i| self.normals.get(i).copied());
                if uv.is_some() != corner.uv.is_some() || normal.is_some() != corner.normal.is_some() {
                    dangling.get_or_insert(line);
                }
                has_uvs |= uv.is_some();
                let color = color.map_or(Color::ONE, |color| if in_bytes { color / 255.0 } else { color });
                polygon.push(Vertex {
                    position,
                    normal: normal.unwrap_or_default(),
                    uv: uv.unwrap_or_default(),
                    color,
                });
            }
            let outline: Vec<Vec3> = polygon.iter().map(|vertex| vertex.position).collect();
            triangles.extend(triangulate(&outline).iter().map(|triangle| triangle.map(|i| polygon[i])));
        }

        let notices = [
            self.material_file.map(|file| format!("its materials, in {file}, are not read")),
            dangling.map(|line| format!("line {line} uses a normal or texture coordinate that is not in the file")),
            (self.lines_and_points > 0).then(|| format!("lines and points are not drawn ({})", self.lines_and_points)),
        ];
        let mesh = normals::Smoothing::MISSING.apply(Mesh::from_corners(triangles.into_iter()));
        Ok(Model { mesh, has_uvs, notices: notices.into_iter().flatten().collect() })
    }
}

/// With a decimal point, or the decimal comma of an exporter that followed its locale.
fn number(word: &str) -> Option<f32> {
    word.parse().or_else(|_| word.replacen(',', ".", 1).parse()).ok()
}

fn finite(words: &str) -> Result<Vec<f32>, String> {
    let one = |word| {
        number(word).filter(|x| x.is_finite()).ok_or_else(|| format!("{} is not a finite number", excerpt(word)))
    };
    words.split_whitespace().map(one).collect()
}
