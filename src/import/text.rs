//! Text as editors really save it.

use std::borrow::Cow;

/// UTF-8 or UTF-16, with or without a byte-order mark. Bytes of other encodings become U+FFFD, which harms only
/// names and comments.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        Cow::Owned(String::from_utf16_lossy(&units))
    };
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=255, 0, 1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=255, 0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes),
    }
}

/// Each statement without its `#` comment, and the number of its first line. A `\` at the end of a line continues it.
pub fn statements(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
    let mut lines = (1..).zip(lines.map(|line| line.split('#').next().unwrap_or("").trim_matches(is_blank)));
    std::iter::from_fn(move || {
        let (number, first) = lines.next()?;
        let mut statement = Cow::Borrowed(first);
        while statement.ends_with('\\') {
            statement.to_mut().pop();
            statement.to_mut().extend([" ", lines.next().map_or("", |(_, line)| line)]);
        }
        Some((number, statement))
    })
}

/// Besides spaces: padding, the end-of-file mark of DOS, and a byte-order mark where two files were joined.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || ['\0', '\x1a', '\u{feff}'].contains(&c)
}

/// A piece of a file, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    let short: String = text.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("“{short}{}”", if text.chars().nth(40).is_some() { "…" } else { "" })
}
