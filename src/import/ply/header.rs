//! A PLY file's header: its elements, and the types of their properties.

use crate::import::text::{self, excerpt};
use crate::import::{check_triangles, cut_off};

#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

pub struct Property {
    /// In lower case.
    pub name: String,
    pub scalar: Scalar,
    /// That of its length, if it is a list.
    pub list: Option<Scalar>,
}

pub struct Element {
    pub name: String,
    pub count: u64,
    pub properties: Vec<Property>,
}

pub struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
    /// As MeshLab names them, in comments.
    pub textures: Vec<String>,
    /// Its number of lines.
    pub lines: usize,
}

impl Scalar {
    fn named(word: &str) -> Result<Scalar, String> {
        Ok(match word {
            "char" | "int8" => Scalar::Signed(1),
            "uchar" | "uint8" => Scalar::Unsigned(1),
            "short" | "int16" => Scalar::Signed(2),
            "ushort" | "uint16" => Scalar::Unsigned(2),
            "int" | "int32" => Scalar::Signed(4),
            "uint" | "uint32" => Scalar::Unsigned(4),
            "int64" => Scalar::Signed(8),
            "uint64" => Scalar::Unsigned(8),
            "float" | "float32" => Scalar::Float(4),
            "double" | "float64" => Scalar::Float(8),
            _ => return Err(format!("{} is not a type, such as float or uchar", excerpt(word))),
        })
    }
}

impl Element {
    /// The index of the first property with one of these names, among lists or among single values.
    pub fn find(&self, names: &[&str], is_list: bool) -> Option<usize> {
        self.properties.iter().position(|it| names.contains(&it.name.as_str()) && it.list.is_some() == is_list)
    }
}

impl Header {
    pub fn read(text: &str) -> Result<Header, String> {
        let mut header = Header { encoding: Encoding::Text, elements: Vec::new(), textures: Vec::new(), lines: 0 };
        let mut lines = text::lines(text).filter(|(_, line)| !line.is_empty() && !line.starts_with('#'));
        if !lines.next().is_some_and(|(_, first)| text::keyword(first).0.eq_ignore_ascii_case("ply")) {
            return Err("it does not begin with “ply”, so it is not a PLY file".into());
        }
        for (number, line) in lines {
            if text::keyword(line).0.eq_ignore_ascii_case("end_header") {
                let faces = header.elements.iter().filter(|element| element.name == "face").map(|it| it.count);
                check_triangles(faces.fold(0, u64::saturating_add))?;
                return Ok(Header { lines: number, ..header });
            }
            header.read_line(line).map_err(|cause| text::fault(text, number, &cause))?;
        }
        Err(cut_off("in its header"))
    }

    fn read_line(&mut self, line: &str) -> Result<(), String> {
        let lower = line.to_ascii_lowercase();
        let (name, scalar, list) = match Vec::from_iter(lower.split_whitespace().take(6))[..] {
            ["format", encoding, ..] => {
                self.encoding = match encoding {
                    "ascii" => Encoding::Text,
                    "binary_little_endian" => Encoding::LittleEndian,
                    "binary_big_endian" => Encoding::BigEndian,
                    _ => return Err(format!("{} is not one of PLY's three formats", excerpt(encoding))),
                };
                return Ok(());
            }
            ["comment", "texturefile", _, ..] => {
                self.textures.push(text::keyword(text::keyword(line).1).1.into());
                return Ok(());
            }
            ["element", name, count, ..] => {
                let count = count.parse().map_err(|_| format!("{} is not a number of elements", excerpt(count)))?;
                self.elements.push(Element { name: name.into(), count, properties: Vec::new() });
                return Ok(());
            }
            ["property", "list", length, item, name, ..] => (name, item, Some(length)),
            ["property", scalar, name, ..] => (name, scalar, None),
            ["element" | "property", ..] => return Err(format!("{} is not complete", excerpt(line))),
            _ => return Ok(()), // Comments, with or without the word.
        };
        let (scalar, list) = (Scalar::named(scalar)?, list.map(Scalar::named).transpose()?);
        let element = self.elements.last_mut().ok_or("a property comes before any element")?;
        element.properties.push(Property { name: name.into(), scalar, list });
        Ok(())
    }
}
