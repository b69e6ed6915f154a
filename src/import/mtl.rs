//! Wavefront MTL: the materials of an OBJ file.
//!
//! `Ka` is left out. It depends on an ambient light that the file does not give, and exporters write anything from 0
//! to 1 for the same look.

use super::code_page;
use super::material::{Paint, Palette, Source};
use super::text::{self, excerpt};
use crate::image::Color;
use glam::{DVec3, Vec2};
use hashbrown::HashMap;

/// Of the materials with names that are not ASCII, so many are looked for in other code pages too.
const MOST_SPELLED: usize = 1024;

#[derive(Clone)]
pub struct Definition {
    paint: Paint,
    /// `Tr` is 1 − `d` to most programs, but some write it for `d` itself. So `d` wins, and `Tr 1` is taken as opaque.
    has_d: bool,
    has_highlight: bool,
    /// Where a map varies the emission, one colour for all of the surface would be wrong.
    has_emission_map: bool,
    has_nan: bool,
    map: Option<Map>,
}

impl Definition {
    pub fn has_map(&self) -> bool {
        self.map.is_some()
    }
}

#[derive(Clone)]
struct Map {
    name: String,
    folder: String,
    /// The scale and the offset of (u, v).
    placing: [Vec2; 2],
}

/// Of a material. 3ds Max calls them “Material #25”, so only a `#` between spaces begins a comment.
pub fn name(rest: &str) -> &str {
    let comment = rest.match_indices('#').find(|&(at, _)| {
        rest[..at].ends_with(char::is_whitespace) && rest[at + 1..].chars().next().is_none_or(char::is_whitespace)
    });
    rest[..comment.map_or(rest.len(), |(at, _)| at)].trim().trim_matches('"')
}

/// Of a file, in which a comment can begin only after the ending.
fn file_name(rest: &str) -> &str {
    let comment = rest.match_indices('#').find(|&(at, _)| {
        let ending = rest[..at].trim_end().rsplit_once('.').map_or("", |(_, ending)| ending);
        rest[..at].ends_with(char::is_whitespace) && (3..=4).contains(&ending.len())
    });
    rest[..comment.map_or(rest.len(), |(at, _)| at)].trim().trim_matches('"')
}

/// What follows `mtllib`: several names with spaces between them, or one with spaces in it.
pub fn libraries(rest: &str) -> Vec<String> {
    let (mut names, mut rest) = (Vec::new(), file_name(rest.get(..4096).unwrap_or(rest)).replace(['"', '\t'], " "));
    while let Some(at) = rest.to_ascii_lowercase().find(".mtl ") {
        names.push(rest.drain(..at + 5).as_str().trim().to_string());
    }
    names.extend(Some(rest.trim().to_string()).filter(|name| !name.is_empty()));
    names
}

/// `folder` is where the file is. What makes no sense in it is passed over, since the model can do without.
pub fn read(text: &str, folder: &str) -> Vec<(String, Definition)> {
    let mut all: Vec<(String, Definition)> = Vec::new();
    for (_, statement) in text::statements(text) {
        let (keyword, rest) = text::keyword(&statement);
        if keyword.eq_ignore_ascii_case("newmtl") {
            let (paint, map) = (Paint::PLAIN, None);
            all.push((
                name(rest).into(),
                Definition { paint, has_d: false, has_highlight: true, has_emission_map: false, has_nan: false, map },
            ));
        }
        let Some((_, it)) = all.last_mut() else { continue };
        let words = text::uncommented(rest).split_whitespace().filter(|&word| !["-halo", "xyz"].contains(&word));
        let is_read = ["kd", "ks", "ke", "ns", "d", "tr"].iter().any(|it| keyword.eq_ignore_ascii_case(it));
        it.has_nan |= is_read && words.clone().filter_map(text::number).any(|x| !(x as f32).is_finite());
        let color = match text::numbers::<3>(words, text::finite) {
            Ok((rgb, 3)) => Some(DVec3::from(rgb).as_vec3().max(Color::ZERO)),
            Ok(([grey, ..], 1..)) => Some(Color::splat(grey as f32).max(Color::ZERO)),
            _ => None,
        };
        let fraction = |color: Color| if color.max_element() > 2.0 { color / 255.0 } else { color }.min(Color::ONE);
        match (keyword.to_ascii_lowercase().as_str(), color) {
            ("kd", Some(kd)) => it.paint.color = fraction(kd),
            ("ks", Some(ks)) => it.paint.ks = Some(fraction(ks).max_element()),
            ("ke", Some(ke)) => it.paint.emission = ke / ke.max_element().max(1.0),
            ("ns", Some(n)) => it.paint.shininess = Some(n.x.min(1e5)),
            ("d", Some(d)) => (it.paint.kt, it.has_d) = (1.0 - d.x.min(1.0), true),
            ("tr", Some(tr)) if !it.has_d && tr.x < 1.0 => it.paint.kt = tr.x,
            ("illum", Some(model)) => it.has_highlight = model.x >= 2.0,
            ("map_ke", _) => it.has_emission_map = true,
            ("map_kd", _) => it.map = map(rest, folder),
            _ => {}
        }
    }
    all
}

/// The name of a file, which may have spaces, with options before it or after it.
fn map(rest: &str, folder: &str) -> Option<Map> {
    let mut placing = [Vec2::ONE, Vec2::ZERO];
    let rest = options(rest.get(..4096).unwrap_or(rest), &mut placing);
    let mut dashes = rest.match_indices('-').map(|(at, _)| at).filter(|&at| rest[..at].ends_with(char::is_whitespace));
    let end = dashes.find(|&at| text::uncommented(options(&rest[at..], &mut placing.clone())).is_empty());
    let (name, after) = rest.split_at(end.unwrap_or(rest.len()));
    options(after, &mut placing);
    let name = Some(file_name(name)).filter(|name| !["", "."].contains(name))?;
    Some(Map { name: name.into(), folder: folder.into(), placing })
}

/// It reads those that `rest` begins with, and returns what follows them.
fn options<'a>(mut rest: &'a str, placing: &mut [Vec2; 2]) -> &'a str {
    loop {
        let (option, mut after) = text::keyword(rest);
        let most = match option {
            "-s" | "-o" | "-t" => 3,
            "-mm" => 2,
            "-blendu" | "-blendv" | "-cc" | "-clamp" | "-bm" | "-boost" | "-texres" | "-imfchan" | "-type"
            | "-colorspace" => 1,
            _ => return rest,
        };
        let mut placed = ["-s", "-o"].iter().position(|&it| it == option).map(|which| &mut placing[which]);
        for i in 0..most {
            let (word, further) = text::keyword(after);
            match (text::finite(word), &mut placed) {
                (Err(_), _) if i > 0 => break,
                (Err(_), _) if most > 1 => return rest,
                (Ok(value), Some(placed)) if i < 2 => placed[i] = value as f32,
                _ => {}
            }
            after = further;
        }
        rest = after;
    }
}

/// The materials that the faces use, and the scale and offset that each gives (u, v). One that is not defined is
/// worth a notice only if no MTL `is_missing`, which has its own.
pub fn palette(
    used: HashMap<String, u32>,
    defined: &[(String, Definition)],
    is_missing: bool,
) -> (Palette<'static>, Vec<[Vec2; 2]>) {
    let loosely = |name: &str| text::uncommented(name).to_lowercase().replace(char::is_whitespace, "_");
    let exact: HashMap<&str, _> = defined.iter().rev().map(|(name, it)| (name.as_str(), it)).collect();
    let mut loose = HashMap::new();
    for (name, &definition) in &exact {
        loose.entry(loosely(name)).and_modify(|ambiguous| *ambiguous = None).or_insert(Some(definition));
    }
    // The two files may have been saved in different code pages.
    let spelled = defined.iter().filter(|(name, _)| !name.is_ascii()).take(MOST_SPELLED);
    let spelled: HashMap<String, _> =
        spelled.flat_map(|(name, it)| code_page::spellings(name).into_iter().map(move |name| (name, it))).collect();
    let find = |name: &str| {
        let respelled = || code_page::spellings(name).iter().find_map(|name| spelled.get(name).copied());
        exact.get(name).copied().or_else(|| *loose.get(&loosely(name))?).or_else(respelled)
    };
    let mut used = Vec::from_iter(used);
    used.sort_by_key(|&(_, number)| number);

    let (mut palette, mut placings) = (Palette::default(), vec![[Vec2::ONE, Vec2::ZERO]; used.len() + 1]);
    let (mut sources, mut undefined) = (HashMap::new(), Vec::new());
    for (name, number) in &used {
        palette.names.push(name.clone());
        let Some(it) = find(name) else {
            palette.paints.push(Paint::PLAIN);
            undefined.extend((!["None", "default"].contains(&name.as_str())).then_some(name));
            continue;
        };
        let mut paint = it.paint;
        if it.has_nan {
            palette.remark("values in its materials that are not finite numbers are left out");
        }
        // With an exponent of 0, which exporters write for a dull surface, the highlight would cover everything.
        if !it.has_highlight || paint.shininess.is_some_and(|n| n < 1.0) {
            (paint.ks, paint.shininess) = (Some(0.0), None);
        }
        paint.emission = if it.has_emission_map { Color::ZERO } else { paint.emission };
        if let Some(Map { name, folder, placing }) = &it.map {
            paint.color = if paint.color == Color::ZERO { Color::ONE } else { paint.color }; // As Maya writes it.
            paint.texture = Some(*sources.entry((name, folder)).or_insert_with(|| {
                palette.sources.push(Source::File { name: name.clone(), folder: folder.clone() });
                palette.sources.len() - 1
            }));
            placings[*number as usize] = *placing;
        }
        palette.paints.push(paint);
    }
    if let (Some(name), false) = (undefined.first(), is_missing) {
        let others = if undefined.len() > 1 { format!(" (and {} more)", undefined.len() - 1) } else { String::new() };
        palette.remark(&format!("no MTL file defines the material {}{others}, so it is white", excerpt(name)));
    }
    (palette, placings)
}
