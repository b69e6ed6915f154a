//! STL: separate flat triangles, as text or in binary.
//!
//! The normals in a file are often zero or stale, so each triangle gets the one that its corners give it.

use super::soup::{Corner, FLAT, NONE, Origin, Soup};
use super::text::{self, excerpt};
use super::{check_triangles, cut_off};
use crate::image::Color;
use glam::DVec3;

const HEADER: usize = 84;
const RECORD: usize = 50;

fn stated_count(bytes: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*bytes.get(80..)?.first_chunk()?).into())
}

/// Whether it is as long as a binary file with that header would be. No text is: its bytes make too large a count.
pub fn fits_exactly(head: &[u8], size: u64) -> bool {
    stated_count(head).is_some_and(|count| count > 0 && size == HEADER as u64 + RECORD as u64 * count)
}

/// Binary files may begin with “solid” too, so the word proves nothing.
pub fn read(bytes: &[u8]) -> Result<Soup, String> {
    let head = text::decode(&bytes[..bytes.len().min(2 * HEADER + RECORD)]);
    let has_facet = head.to_ascii_lowercase().contains("facet normal");
    let is_binary = (!has_facet
        && head.trim_end_matches(text::is_blank).contains(|c: char| c < ' ' && !c.is_whitespace()))
        || (bytes.len() >= HEADER && head.trim_matches(text::is_blank).is_empty());
    if is_binary || fits_exactly(bytes, bytes.len() as u64) { binary(bytes) } else { ascii(&text::decode(bytes)) }
}

fn add_facet(soup: &mut Soup, first: usize, color: u32, origin: Origin) -> Result<(), String> {
    let corner = |position: usize| Ok(Corner { position: position as u32, normal: FLAT, uv: NONE, color });
    soup.add_face((first..soup.positions.len()).map(corner), 0, origin)
}

fn binary(bytes: &[u8]) -> Result<Soup, String> {
    let stated = stated_count(bytes).ok_or_else(|| cut_off("in its header"))?;
    let (records, rest) = bytes[HEADER..].as_chunks::<RECORD>();
    // A program that writes as it goes may never come back to fill in the count.
    let found = if stated == 0 && rest.is_empty() { records.len() } else { count_facets(records, stated as usize) };
    let count = stated.max(found as u64);
    let doubt = if count > records.len() as u64 { "it is damaged, or " } else { "" };
    check_triangles(count).map_err(|cause| format!("{doubt}{cause}"))?;
    let Some(records) = records.get(..count as usize) else {
        return Err(cut_off(&format!("after {} of its {count} triangles", records.len())));
    };

    let (mut soup, is_magics) = (Soup::default(), bytes[..80].windows(6).any(|word| word == b"COLOR="));
    if count > stated && stated > 0 {
        soup.notices.push(format!("it has {count} triangles, and its header counts only {stated}. All are read"));
    }
    let bits = |record: &[u8; RECORD]| u16::from_le_bytes([record[48], record[49]]);
    // MeshLab writes Magics' header and order of channels, with VisCAM's top bit.
    let is_meshlab =
        is_magics && records.iter().all(|it| bits(it) >> 15 == 1) && records.iter().any(|it| bits(it) != 0x8000);
    for (i, record) in records.iter().enumerate() {
        text::advance(i, records.len());
        soup.positions.extend(numbers(record)[3..].chunks(3).map(DVec3::from_slice));
        let color = color(bits(record) & if is_meshlab { 0x7fff } else { 0xffff }, is_magics);
        let color = color.map_or(NONE, |color| soup.attributes.add_color(color.as_dvec3()));
        add_facet(&mut soup, 3 * i, color, Origin::Binary)?;
    }
    Ok(soup)
}

/// The normal and the three corners.
fn numbers(record: &[u8; RECORD]) -> [f64; 12] {
    std::array::from_fn(|k| f32::from_le_bytes(record.as_chunks().0[k]).into())
}

/// Up to the last record that looks like a facet. What follows the `stated` ones may also be padding, or text.
fn count_facets(records: &[[u8; RECORD]], stated: usize) -> usize {
    let is_facet = |record: &[u8; RECORD]| {
        let is_text = record.iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        let [_, a, b, c] = [0, 3, 6, 9].map(|first| DVec3::from_slice(&numbers(record)[first..]));
        let is_ordinary = numbers(record)[3..].iter().all(|x| *x == 0.0 || (1e-18..1e8).contains(&x.abs()));
        !is_text && is_ordinary && a != b && b != c && c != a
    };
    records.iter().enumerate().skip(stated).rfind(|(_, record)| is_facet(record)).map_or(0, |(last, _)| last + 1)
}

/// Five bits a channel. VisCAM sets the top bit for a colour, and puts blue lowest. Magics does the opposite of both.
/// Many programs write Magics' header and then only zeros.
fn color(bits: u16, is_magics: bool) -> Option<Color> {
    let [low, middle, high] = [0, 5, 10].map(|shift| f32::from(bits >> shift & 31) / 31.0);
    match (is_magics, bits >> 15) {
        (false, 1) => Some(Color::new(high, middle, low)),
        (true, 0) if bits != 0 => Some(Color::new(low, middle, high)),
        _ => None,
    }
}

fn ascii(text: &str) -> Result<Soup, String> {
    // The first vertex of the facet that is being read, and the line on which that began.
    let (mut soup, mut facet, mut is_open) = (Soup::default(), None, text.starts_with("solid"));
    let mut words = text::words(text).peekable();
    while let Some((line, word)) = words.next() {
        // Some programs write “end loop”.
        let second = words.next_if(|_| word.eq_ignore_ascii_case("end")).map_or("", |(_, second)| second);
        let is = |keyword: &str| {
            let (start, rest) = keyword.split_at(word.len().min(keyword.len()));
            word.eq_ignore_ascii_case(start) && second.eq_ignore_ascii_case(rest)
        };
        if is("vertex") {
            facet.get_or_insert((soup.positions.len(), line));
            match text::numbers(words.by_ref().map(|(_, word)| word), text::any_number) {
                Ok((position, 3)) => soup.positions.push(position.into()),
                Ok(_) => break,
                Err(cause) => return Err(text::fault(text, line, &cause)),
            }
        } else if is("endloop") || is("endfacet") {
            let Some((first, line)) = facet.take() else { continue };
            add_facet(&mut soup, first, NONE, Origin::Line(line as u32))?;
        } else if is("solid") || is("endsolid") {
            is_open = is("solid");
            // Its name may be any words, though some files have all of theirs on one line.
            let is_name = |(at, word): &(usize, &str)| *at == line && !word.eq_ignore_ascii_case("facet");
            while words.next_if(is_name).is_some() {}
        } else if facet.is_some() {
            return Err(text::fault(
                text,
                line,
                &format!("{} is in the place of “vertex” or “endloop”", excerpt(word)),
            ));
        }
    }
    let count = soup.positions.len() / 3;
    if facet.is_some() || is_open {
        Err(cut_off(&format!("after {count} triangles, with no “endsolid”")))
    } else {
        Ok(soup)
    }
}
