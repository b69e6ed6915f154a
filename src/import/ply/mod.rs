//! PLY (Turk, 1994): a header that describes elements, and then those, as text or in either byte order.

mod header;
mod values;

use super::material::{Paint, Palette, Source};
use super::soup::{self, Corner, NONE, Origin, Soup};
use super::{check_triangles, cut_off, text};
use glam::DVec3;
use header::{Element, Encoding, Header, Scalar};
use values::{Binary, Text, Values};

pub fn read(bytes: &[u8]) -> Result<(Soup, Palette<'static>), String> {
    let (head, start) = split(bytes);
    let header = Header::read(&text::decode(head))?;
    let soup = if header.encoding == Encoding::Text {
        let text = text::decode(bytes);
        let words = || text::words(&text).skip_while(|&(line, _)| line <= header.lines).peekable();
        let read = |by_lines| {
            let mut from = Text { words: words(), line: header.lines, by_lines, has_begun: false };
            let mut soup = body(&header, &mut from)?;
            let surplus = from.words.next();
            surplus.iter().for_each(|&(line, _)| soup.note_surplus("line", line));
            Ok::<_, String>((soup, surplus.is_none()))
        };
        // Lines need not mean anything, but then the numbers must come out even.
        read(true).or_else(|fault| read(false).ok().filter(|&(_, is_even)| is_even).ok_or(fault))?.0
    } else {
        let mut from = Binary { all: bytes, at: start, is_big_endian: header.encoding == Encoding::BigEndian };
        let mut soup = body(&header, &mut from)?;
        if bytes.iter().skip(from.at).any(|&byte| !text::is_blank(byte.into())) {
            soup.note_surplus("byte", from.at);
        }
        soup
    };

    let mut palette = Palette::default();
    for (i, name) in header.textures.into_iter().enumerate() {
        palette.paints.push(Paint { texture: Some(i), ..Paint::PLAIN });
        palette.sources.push(Source::File { name, folder: String::new() });
    }
    Ok((soup, palette))
}

/// The header, and where binary data would begin. UTF-16 is all text, and is not split.
fn split(bytes: &[u8]) -> (&[u8], usize) {
    let is_end = |it: &[u8]| it[1..].eq_ignore_ascii_case(b"end_header") && b"\r\n \t".contains(&it[0]);
    let begins_line =
        |&at: &usize| bytes[..=at].iter().rfind(|byte| !b" \t".contains(byte)).is_some_and(|it| b"\r\n".contains(it));
    let ends = bytes.windows(11).enumerate().filter(|(_, it)| is_end(it)).map(|(at, _)| at);
    let Some(at) = ends.into_iter().find(begins_line) else { return (bytes, bytes.len()) };
    let end = (at + 11..bytes.len()).find(|&i| b"\r\n".contains(&bytes[i])).unwrap_or(bytes.len());
    // Data may begin with a byte of 10, so CR LF is one line end only if the line before had it too, or had LF.
    let has_pair = bytes[end..].starts_with(b"\r\n") && bytes[..at + 1].contains(&b'\n');
    (&bytes[..end], end + 1 + usize::from(has_pair))
}

/// Which of an element's properties say what.
struct Columns {
    position: Option<[usize; 3]>,
    normal: Option<[usize; 3]>,
    uv: Option<[usize; 2]>,
    color: Option<[usize; 3]>,
    indices: Option<usize>,
    corner_uvs: Option<usize>,
    texture: Option<usize>,
}

impl Columns {
    fn of(element: &Element) -> Columns {
        let one = |names: &[&str]| element.find(names, false);
        let three = |names: [&[&str]; 3]| Some([one(names[0])?, one(names[1])?, one(names[2])?]);
        let first_list = element.properties.iter().position(|it| it.list.is_some());
        Columns {
            position: three([&["x"], &["y"], &["z"]]),
            normal: three([&["nx", "normal_x"], &["ny", "normal_y"], &["nz", "normal_z"]]),
            uv: one(&["s", "u", "texture_s", "texture_u"])
                .zip(one(&["t", "v", "texture_t", "texture_v"]))
                .map(Into::into),
            color: three([
                &["red", "r", "diffuse_red"],
                &["green", "g", "diffuse_green"],
                &["blue", "b", "diffuse_blue"],
            ]),
            indices: element.find(&["vertex_indices", "vertex_index"], true).or(first_list),
            corner_uvs: element.find(&["texcoord"], true),
            texture: one(&["texnumber"]),
        }
    }
}

/// One element's values. Only the two lists that are of use are kept.
#[derive(Default)]
struct Row {
    values: Vec<f64>,
    indices: Vec<f64>,
    corner_uvs: Vec<f64>,
}

impl Row {
    /// Whether the file had all of it.
    fn read(&mut self, element: &Element, columns: &Columns, from: &mut dyn Values) -> Result<bool, String> {
        [&mut self.values, &mut self.indices, &mut self.corner_uvs].into_iter().for_each(Vec::clear);
        for (column, property) in element.properties.iter().enumerate() {
            let Some(value) = from.next(property.list.unwrap_or(property.scalar))? else { return Ok(false) };
            self.values.push(value);
            if property.list.is_none() {
                continue;
            }
            let length = soup::index(value).map_err(|_| format!("{value} is not the length of a list"))?;
            check_triangles(u64::from(length) / 4)?; // A strip takes at most four numbers for a triangle.
            for _ in 0..length {
                let Some(item) = from.next(property.scalar)? else { return Ok(false) };
                self.indices.extend((Some(column) == columns.indices).then_some(item));
                self.corner_uvs.extend((Some(column) == columns.corner_uvs).then_some(item));
            }
        }
        Ok(true)
    }

    fn three(&self, columns: [usize; 3]) -> DVec3 {
        columns.map(|column| self.values[column]).into()
    }

    fn color(&self, element: &Element, columns: [usize; 3]) -> DVec3 {
        let white = match element.properties[columns[0]].scalar {
            Scalar::Float(_) => 1.0,
            Scalar::Unsigned(2) => 65535.0,
            _ => 255.0,
        };
        self.three(columns) / white
    }
}

fn body(header: &Header, from: &mut dyn Values) -> Result<Soup, String> {
    let vertices = header.elements.iter().find(|element| element.name == "vertex").map(Columns::of);
    let mut of_vertex = vertices.filter(|it| it.position.is_some()).ok_or("it has no vertices with x, y and z")?;
    let has_corner_uvs = header.elements.iter().any(|it| it.name == "face" && Columns::of(it).corner_uvs.is_some());
    let (mut soup, mut row) = (Soup::default(), Row::default());

    for element in header.elements.iter().filter(|element| !element.properties.is_empty()) {
        let (columns, kind) = (Columns::of(element), text::excerpt(&element.name));
        if element.name == "face" && columns.color.is_some() && soup.attributes.is_all_white() {
            of_vertex.color = None;
        }
        for done in 0..element.count {
            let place = |origin| match origin {
                Origin::Line(line) => format!("line {line}"),
                Origin::Binary => format!("{kind} {}", done + 1),
            };
            match row.read(element, &columns, from) {
                Ok(true) => from.finish(),
                Ok(false) => return Err(cut_off(&format!("after {done} of its {} {kind} elements", element.count))),
                Err(cause) => return Err(format!("{}: {cause}", place(from.origin()))),
            }
            let texture = columns.texture.map_or(0, |column| row.values[column] as usize);
            let material = if texture < header.textures.len() { texture as u32 + 1 } else { 0 };
            let face = Face { row: &row, of_vertex: &of_vertex, has_corner_uvs, material, origin: from.origin() };
            let added = match element.name.as_str() {
                "vertex" => {
                    soup.positions.extend(columns.position.map(|it| row.three(it)));
                    columns.normal.into_iter().for_each(|it| soup.attributes.add_normal(row.three(it)));
                    let uv = columns.uv.filter(|_| !has_corner_uvs);
                    uv.into_iter().for_each(|it| soup.attributes.add_uv(it.map(|column| row.values[column]).into()));
                    columns.color.into_iter().for_each(|it| _ = soup.attributes.add_color(row.color(element, it)));
                    Ok(())
                }
                "face" => face.add_polygon(&mut soup, columns.color.map(|it| row.color(element, it))),
                "tristrips" => face.add_strips(&mut soup),
                "edge" => {
                    soup.lines_and_points += 1;
                    Ok(())
                }
                _ => Ok(()),
            };
            added.map_err(|cause| format!("{}: {cause}", place(from.origin())))?;
        }
    }
    Ok(soup)
}

struct Face<'a> {
    row: &'a Row,
    of_vertex: &'a Columns,
    has_corner_uvs: bool,
    material: u32,
    origin: Origin,
}

impl Face<'_> {
    fn corner(&self, number: f64, own_uv: u32, own_color: u32) -> Result<Corner, String> {
        let position = soup::index(number)?;
        let or = |has: bool, other: u32| if has { position } else { other };
        let Columns { normal, uv, color, .. } = self.of_vertex;
        let (normal, uv) = (or(normal.is_some(), NONE), or(uv.is_some() && !self.has_corner_uvs, own_uv));
        Ok(Corner { position, normal, uv, color: or(color.is_some(), own_color) })
    }

    /// Its colour counts only if the vertices have none, or are all white.
    fn add_polygon(&self, soup: &mut Soup, color: Option<DVec3>) -> Result<(), String> {
        let (first_uv, uvs) = (soup.attributes.uvs.len(), self.row.corner_uvs.as_chunks().0);
        uvs.iter().for_each(|&uv| soup.attributes.add_uv(uv.into()));
        let color = color.filter(|_| self.of_vertex.color.is_none());
        let own_color = color.map_or(NONE, |color| soup.attributes.add_color(color));
        let own_uv = |i: usize| if i < uvs.len() { (first_uv + i) as u32 } else { NONE };
        let corners = self.row.indices.iter().enumerate().map(|(i, &number)| self.corner(number, own_uv(i), own_color));
        soup.add_face(corners, self.material, self.origin)
    }

    /// −1 ends a strip. A triangle that repeats a vertex only turns a strip or joins two, and is left out.
    fn add_strips(&self, soup: &mut Soup) -> Result<(), String> {
        for strip in self.row.indices.split(|&number| number == -1.0 || number == f64::from(NONE)) {
            let triangles = (0..strip.len().saturating_sub(2)).map(|i| soup::strip_corners(i).map(|k| strip[k]));
            for triangle in triangles.filter(|[a, b, c]| a != b && b != c && c != a) {
                let corners = triangle.into_iter().map(|number| self.corner(number, NONE, NONE));
                soup.add_face(corners, self.material, self.origin)?;
            }
        }
        Ok(())
    }
}
