//! Geomview's OFF: counts, vertices and faces, with the letters before “OFF” saying what else a vertex has.

use super::soup::{self, Corner, NONE, Origin, Soup};
use super::text::{self, excerpt};
use super::{check_triangles, cut_off};
use crate::image::Color;
use glam::DVec3;

/// `[ST][C][N][4][n]OFF`
#[derive(Default)]
pub struct Layout {
    has_uvs: bool,
    has_colors: bool,
    has_normals: bool,
    /// MeshLab writes `NCOFF`, and then has the colour before the normal.
    may_be_meshlab: bool,
    /// A face's colour counts, if it has one.
    prefers_faces: bool,
    has_w: bool,
    states_dimension: bool,
}

impl Layout {
    fn is_plain(&self) -> bool {
        !(self.has_uvs || self.has_colors || self.has_normals)
    }

    /// And what follows it in the same word. The ModelNet files have their first count there.
    pub fn of(word: &str) -> Option<(Layout, &str)> {
        let at = word.as_bytes().windows(3).position(|three| three.eq_ignore_ascii_case(b"off"))?;
        let (letters, rest) = (&word[..at], &word[at + 3..]);
        let (upper, states_dimension) =
            (letters.to_ascii_uppercase(), letters.ends_with('n') && word[at..].starts_with('O'));
        let layout = Layout {
            has_uvs: upper.contains("ST"),
            has_colors: upper.contains('C'),
            has_normals: upper.matches('N').count() > usize::from(states_dimension),
            may_be_meshlab: upper.contains("NC"),
            prefers_faces: !upper.contains('C'),
            has_w: upper.contains('4'),
            states_dimension,
        };
        let is_one = upper.replace("ST", "").chars().all(|c| "CN4".contains(c));
        (is_one && rest.bytes().all(|byte| byte.is_ascii_digit())).then_some((layout, rest))
    }
}

pub fn read(bytes: &[u8]) -> Result<Soup, String> {
    let text = text::decode(bytes);
    let mut lines = text::statements(&text).peekable();
    let (mut layout, mut header) = (Layout::default(), String::new());
    if let Some((_, first)) = lines.peek()
        && let (word, rest) = text::keyword(text::uncommented(first))
        && let Some((stated, glued)) = Layout::of(word)
    {
        (layout, header) = (stated, format!("{glued} {rest}"));
        lines.next();
    }
    if header.trim().eq_ignore_ascii_case("binary") {
        return Err("it is a binary OFF file, which is not read. Save it as text, or as PLY".into());
    }
    while header.split_whitespace().count() < 2 + usize::from(layout.states_dimension) {
        header.extend([" ", text::uncommented(&lines.next().ok_or_else(|| cut_off("before its counts"))?.1)]);
    }
    let mut counts = header.split_whitespace().map(|word| {
        word.parse::<u64>()
            .map_err(|_| format!("{} is in the place of its numbers of vertices and faces", excerpt(word)))
    });
    let mut count = || counts.next().unwrap_or(Ok(0));
    if layout.states_dimension && count()? != 3 {
        return Err("its points do not have three dimensions".into());
    }
    let (vertices, faces) = (count()?, count()?);
    check_triangles(faces)?;

    let mut soup = Soup::default();
    for (count, kind) in [(vertices, "vertices"), (faces, "faces")] {
        if kind == "faces" && layout.is_plain() {
            layout.has_colors = take_extras_as_colors(&mut soup);
        }
        layout.prefers_faces |= soup.attributes.is_all_white();
        for done in 0..count {
            let (line, statement) =
                lines.next().ok_or_else(|| cut_off(&format!("after {done} of its {count} {kind}")))?;
            let words = text::uncommented(&statement).split_whitespace();
            let read =
                if kind == "faces" { face(&mut soup, &layout, words, line) } else { vertex(&mut soup, &layout, words) };
            read.map_err(|cause| text::fault(&text, line, &cause))?;
        }
    }
    // Some files list their edges too.
    if let Some((line, _)) = lines.next().filter(|(_, rest)| rest.split_whitespace().count() > 2) {
        soup.note_surplus("line", line);
    }
    Ok(soup)
}

/// Some programs write colours, or normals, after each vertex and only “OFF” at the top. Normals are worked out anew.
fn take_extras_as_colors(soup: &mut Soup) -> bool {
    let extras = &mut soup.attributes.colors;
    if extras.is_empty() {
        return false;
    }
    let is_slanted = |it: &Color| it.min_element() < 0.0 || it.fract() != Color::ZERO;
    let are_normals = extras.iter().any(|it| it.min_element() < -0.5)
        || (extras.iter().all(|it| (it.length() - 1.0).abs() < 0.001) && extras.iter().any(is_slanted));
    let are_colors = !are_normals && extras.len() == soup.positions.len();
    let verdict = if are_colors { "They are taken as colours, as in COFF" } else { "The others are left out" };
    soup.notices.push(format!("it has vertices with more numbers than x, y and z. {verdict}"));
    if !are_colors {
        extras.clear();
    }
    are_colors
}

/// x y z [w] [normal] [r g b [a]] [s t]
fn vertex<'a>(soup: &mut Soup, layout: &Layout, words: impl Iterator<Item = &'a str>) -> Result<(), String> {
    let (mut all, count) = text::numbers::<13>(words, text::any_number)?;
    if layout.may_be_meshlab && count >= 10 && all[6] == 255.0 && all[9] != 255.0 {
        all[3..10].rotate_left(4);
    }
    let (position, mut rest) = all[..count].split_first_chunk().ok_or("a vertex needs three coordinates")?;
    let w = if layout.has_w { *rest.split_off_first().ok_or("this vertex needs four coordinates")? } else { 1.0 };
    soup.positions.push(DVec3::from(*position) / w);
    if layout.has_normals {
        soup.attributes.add_normal(DVec3::from_slice(rest.split_off(..3).ok_or("this vertex needs a normal")?));
    }
    if layout.has_uvs {
        let (before, uv) = rest.split_last_chunk().ok_or("this vertex needs two texture coordinates")?;
        soup.attributes.add_uv((*uv).into());
        rest = before;
    }
    match rest.first_chunk() {
        Some(&rgb) if layout.has_colors || (layout.is_plain() && rest.len() <= 4) => {
            soup.attributes.add_color(rgb.into());
        }
        None if layout.has_colors => soup.attributes.colors.push(Color::NAN),
        _ => {}
    }
    Ok(())
}

/// n, as many indices, and perhaps a colour.
fn face<'a>(
    soup: &mut Soup,
    layout: &Layout,
    mut words: impl Iterator<Item = &'a str> + Clone,
    line: usize,
) -> Result<(), String> {
    let stated = words.next().unwrap_or("");
    let count: usize = stated.parse().map_err(|_| format!("{} is not a number of corners", excerpt(stated)))?;
    if words.clone().take(count).count() < count {
        return Err(format!("a face of {count} corners names fewer"));
    }
    let mut own_color = NONE;
    if let (Ok((rgb, 3)), true) = (text::numbers(words.clone().skip(count), text::any_number), layout.prefers_faces) {
        own_color = soup.attributes.add_color(rgb.into());
    }
    let corner = |word| {
        let position = soup::index(text::finite(word)?)?;
        let or = |has: bool, other: u32| if has { position } else { other };
        let (normal, uv) = (or(layout.has_normals, NONE), or(layout.has_uvs, NONE));
        Ok(Corner { position, normal, uv, color: or(layout.has_colors && own_color == NONE, own_color) })
    };
    soup.add_face(words.take(count).map(corner), 0, Origin::Line(line as u32))
}
