//! Text in the code pages that came before Unicode, which Windows programs and zips still write.
//!
//! Nothing in a file says which one it is in. So [`text::eight_bit`](super::text::eight_bit) keeps each byte that is
//! not UTF-8 as a private character, and the choice is made here: by which spelling names a file that is there, or else
//! by which reads most like a language. The tables are the browser's own, which saves their download.

use super::languages::{self, Cost};
use std::borrow::Cow;

/// The byte b is kept as the character `RAW + b`, as in the web's encoding `x-user-defined`.
const RAW: u32 = 0xf700;

/// Each has its label on the web, the bits that it costs to choose it at all, and those of a character in it.
type Page = (&'static str, u32, Cost);

/// Those that text is guessed to be in.
const WINDOWS: [Page; 7] = [
    ("windows-1252", 0, languages::latin),
    ("gbk", 2, languages::simplified_chinese),
    ("shift_jis", 3, languages::japanese),
    ("euc-kr", 3, languages::korean),
    ("windows-1251", 5, languages::cyrillic),
    ("big5", 5, languages::traditional_chinese),
    ("windows-1250", 4, languages::latin),
];

/// Those in which Windows names the files in a zip.
const DOS: [Page; 2] = [(CP437, 4, languages::latin), ("ibm866", 6, languages::cyrillic)];

/// Those that are chosen only because they name a file.
const OTHERS: [&str; 10] = [
    "windows-1253",
    "windows-1254",
    "windows-1255",
    "windows-1256",
    "windows-1257",
    "windows-1258",
    "windows-874",
    "euc-jp",
    "koi8-r",
    "macintosh",
];

/// The zip format's own, which the web does not have.
const CP437: &str = "cp437";
const CP437_FROM_128: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                              └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// No file's name is longer, in bytes.
const LONGEST_NAME: usize = 1024;

pub fn raw(byte: u8) -> char {
    char::from_u32(RAW + u32::from(byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn byte_of(c: char) -> Option<u8> {
    u8::try_from(u32::from(c).checked_sub(RAW)?).ok().filter(|byte| !byte.is_ascii())
}

pub fn is_raw(c: char) -> bool {
    byte_of(c).is_some()
}

/// As they were in the file.
fn bytes_of(text: &str) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for c in text.chars() {
        match byte_of(c) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    bytes
}

/// For people to read.
pub fn legible(text: &str) -> Cow<'_, str> {
    let raw = text.chars().filter(|&c| is_raw(c)).count();
    if raw == 0 {
        return text.into();
    }
    // It may be UTF-8, with a few letters pasted in from elsewhere.
    let is_mixed = text.chars().filter(|c| !c.is_ascii()).count() > 3 * raw;
    let likeliest = (!is_mixed).then(|| ranked(&bytes_of(text), &WINDOWS).into_iter().next()).flatten();
    likeliest.unwrap_or_else(|| with_western_letters(text)).into()
}

/// All that the name of a file may mean, with the likeliest first. Even what is valid UTF-8 may be so by chance.
pub fn spellings(name: &str) -> Vec<String> {
    if name.is_ascii() || name.len() > LONGEST_NAME {
        return vec![with_western_letters(name)];
    }
    let (bytes, mut all) = (bytes_of(name), Vec::new());
    let in_utf8 = (!name.contains(is_raw)).then(|| name.to_string());
    let first = in_utf8.clone().filter(|name| !languages::is_jumble(name));
    let likely = ranked(&bytes, &[&WINDOWS[..], &DOS].concat());
    let others = OTHERS.iter().filter_map(|label| decode(label, &bytes));
    for spelling in first.into_iter().chain(likely).chain(in_utf8).chain(others).chain([with_western_letters(name)]) {
        if !all.contains(&spelling) {
            all.push(spelling);
        }
    }
    all
}

fn with_western_letters(text: &str) -> String {
    let letter = |byte| decode(WINDOWS[0].0, &[byte])?.chars().next();
    text.chars().map(|c| byte_of(c).and_then(letter).unwrap_or(c)).collect()
}

fn ranked(bytes: &[u8], pages: &[Page]) -> Vec<String> {
    let reading = |&(label, start, cost): &Page| {
        let text = decode(label, bytes)?;
        Some((start + languages::bits(&text, bytes, cost), text))
    };
    let mut readings = Vec::from_iter(pages.iter().filter_map(reading));
    readings.sort_by_key(|&(bits, _)| bits);
    readings.into_iter().map(|(_, text)| text).collect()
}

/// `None` if the bytes are not valid in that code page.
fn decode(label: &str, bytes: &[u8]) -> Option<String> {
    let letter =
        |&byte: &u8| if byte < 128 { Some(byte.into()) } else { CP437_FROM_128.chars().nth(byte as usize - 128) };
    let text = if label == CP437 { bytes.iter().map(letter).collect() } else { decode_as_the_web_does(label, bytes) };
    text.filter(|text| !text.contains(char::REPLACEMENT_CHARACTER))
}

#[cfg(not(target_arch = "wasm32"))]
fn decode_as_the_web_does(label: &str, bytes: &[u8]) -> Option<String> {
    Some(encoding_rs::Encoding::for_label(label.as_bytes())?.decode_without_bom_handling(bytes).0.into())
}

#[cfg(target_arch = "wasm32")]
fn decode_as_the_web_does(label: &str, bytes: &[u8]) -> Option<String> {
    web_sys::TextDecoder::new_with_label(label).ok()?.decode_with_u8_array(bytes).ok()
}
