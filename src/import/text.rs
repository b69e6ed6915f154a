//! Text as editors and exporters really save it.

use super::code_page;
use crate::trace::pace;
use std::borrow::Cow;

/// UTF-8 or UTF-16, with or without a byte-order mark. Other bytes are kept for [`code_page`] to read.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let characters = char::decode_utf16(bytes.as_chunks().0.iter().map(|&pair| unit(pair)));
        characters.map(|it| it.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    };
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => eight_bit(rest),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, 1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, 0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => eight_bit(bytes),
    }
}

pub fn eight_bit(bytes: &[u8]) -> Cow<'_, str> {
    // Between ASCII characters, this one is the no-break space of every code page that has one.
    let kept = |&byte: &u8, is_alone: bool| if byte == 0xa0 && is_alone { '\u{a0}' } else { code_page::raw(byte) };
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte)).flat_map(|line| {
        let is_alone = line.iter().all(|&byte| byte.is_ascii() || byte == 0xa0);
        line.utf8_chunks()
            .flat_map(move |it| it.valid().chars().chain(it.invalid().iter().map(move |it| kept(it, is_alone))))
    });
    str::from_utf8(bytes).map_or_else(|_| lines.collect(), Cow::Borrowed)
}

/// Text that is all for people to read.
pub fn prose(bytes: &[u8]) -> String {
    code_page::legible(&decode(bytes)).into()
}

/// Each with its number, and without blanks at its ends. They report how far the reading has come.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines.map(|line| {
        advance(line.as_ptr().addr() - text.as_ptr().addr(), text.len());
        line.trim_matches(is_blank)
    }))
}

pub fn advance(done: usize, all: usize) {
    pace::reached(done, all);
    let _ = pace::tick(); // A file is read to its end, or else its worker is ended.
}

/// Besides spaces: padding, the end-of-file mark of DOS, and a byte-order mark where two files were joined.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || ['\0', '\x1a', '\u{feff}', '\u{200b}'].contains(&c)
}

/// The lines that are not empty or all comment, with the number of each. A `\` at the end of one continues it,
/// unless it may be the second byte of a letter in Shift JIS.
pub fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> + Clone {
    let mut lines = lines(text);
    std::iter::from_fn(move || {
        let (number, mut last) = lines.find(|(_, line)| !line.is_empty() && !line.starts_with('#'))?;
        let mut start = String::new();
        while let Some(part) =
            uncommented(last).strip_suffix('\\').filter(|part| part.chars().last().is_none_or(|c| c.is_ascii()))
        {
            start.extend([part, " "]);
            last = lines.next().map_or("", |(_, line)| line);
        }
        Some((number, if start.is_empty() { last.into() } else { (start + last).into() }))
    })
}

/// Without comments, and each with the number of its line.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let words =
        lines(text).flat_map(|(number, line)| uncommented(line).split_whitespace().map(move |word| (number, word)));
    words.filter(|&(_, word)| word != "\\")
}

/// The `#` in `1.#IND`, which is how old Windows programs print NaN, begins no comment.
pub fn uncommented(line: &str) -> &str {
    let comment = line.match_indices('#').find(|&(at, _)| !line[..at].ends_with("1."));
    comment.map_or(line, |(at, _)| line[..at].trim_end())
}

/// The first word, and the rest.
pub fn keyword(statement: &str) -> (&str, &str) {
    let (keyword, rest) = statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
    (keyword, rest.trim_start())
}

/// It may be NaN or infinite. It may have a decimal comma, a comma after it, a typeset minus, or Fortran's `D` for `E`.
pub fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| match word.to_ascii_lowercase() {
        word if word.contains("1.#") || word.contains("nan(") || word.ends_with('∞') => Some(f64::NAN),
        word => word.trim_end_matches(',').replacen(',', ".", 1).replace('−', "-").replace('d', "e").parse().ok(),
    })
}

pub fn finite(word: &str) -> Result<f64, String> {
    number(word).filter(|&x| (x as f32).is_finite()).ok_or_else(|| format!("{} is not a finite number", excerpt(word)))
}

/// The first `N`, with zeros for those that are lacking, and how many there were of them.
pub fn numbers<'a, const N: usize>(
    words: impl Iterator<Item = &'a str>,
    read: impl Fn(&str) -> Result<f64, String>,
) -> Result<([f64; N], usize), String> {
    let (mut values, mut count) = ([0.0; N], 0);
    for (value, word) in values.iter_mut().zip(words) {
        (*value, count) = (read(word)?, count + 1);
    }
    Ok((values, count))
}

/// Exporters write NaN for a point that a scanner has missed, or for the normal of a face with no area.
pub fn any_number(word: &str) -> Result<f64, String> {
    number(word).ok_or_else(|| format!("{} is not a number", excerpt(word)))
}

/// A piece of a file, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    quoted(text, 40)
}

pub fn quoted(text: &str, most: usize) -> String {
    let start = String::from_iter(text.chars().take(2 * most + 2));
    let text = code_page::legible(&start);
    let short: String = text.chars().take(most).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("“{short}{}”", if text.chars().nth(most).is_some() { "…" } else { "" })
}

/// The cause of a fault in `line`. If that is the file's last, and unfinished, the real cause is that the rest is lost.
pub fn fault(text: &str, line: usize, cause: &str) -> String {
    if text.ends_with(['\n', '\r']) || line == 1 || lines(text).nth(line).is_some() {
        format!("line {line}: {cause}")
    } else {
        format!("line {line}: {cause}. The file ends there, so it may have been cut off")
    }
}
