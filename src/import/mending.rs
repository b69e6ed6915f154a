//! Image files that break their format's rules in ways that browsers forgive, and the decoders do not.
//!
//! Each is written anew with only the parts that its pixels need, so a fault in any other part does no harm.

pub struct Png {
    pub bytes: Vec<u8>,
    /// The checksum of its pixels' chunk is wrong. If the one inside that is wrong too, so are the pixels.
    pub is_doubtful: bool,
}

pub fn png(bytes: &[u8]) -> Png {
    let (signature, mut rest) = bytes.split_at(bytes.len().min(8));
    let (mut chunks, mut is_doubtful) = (Vec::new(), false);
    while let Some((length, after)) = rest.split_first_chunk().filter(|(_, after)| after.len() >= 4) {
        // Its kind, and then its data.
        let (chunk, after) = after.split_at((u32::from_be_bytes(*length) as usize).saturating_add(4).min(after.len()));
        if chunk.starts_with(b"IEND") {
            break;
        }
        let stated = after.first_chunk().map_or(0, |&sum| u32::from_be_bytes(sum));
        is_doubtful |= chunk.starts_with(b"IDAT") && stated != 0 && stated != crc32fast::hash(chunk);
        chunks.extend(
            [b"IHDR", b"PLTE", b"tRNS", b"eXIf", b"IDAT"].iter().any(|it| chunk.starts_with(*it)).then_some(chunk),
        );
        rest = after.get(4..).unwrap_or_default();
    }

    let of_kind = |kind: &'static [u8; 4]| chunks.iter().copied().filter(move |chunk| chunk.starts_with(kind));
    let has_palette = of_kind(b"IHDR").next().is_some_and(|header| header.get(4 + 9) == Some(&3));
    let palette = of_kind(b"PLTE").filter(|_| has_palette).map(|it| &it[..4 + (it.len() - 4).min(768) / 3 * 3]);
    let before = of_kind(b"IHDR").take(1).chain(palette.take(1)).chain(of_kind(b"tRNS").take(1));
    let mut bytes = signature.to_vec();
    for chunk in before.chain(of_kind(b"eXIf").take(1)).chain(of_kind(b"IDAT")).chain([&b"IEND"[..]]) {
        bytes.extend((chunk.len() as u32 - 4).to_be_bytes());
        bytes.extend(chunk);
        bytes.extend(crc32fast::hash(chunk).to_be_bytes());
    }
    Png { bytes, is_doubtful }
}

pub struct Jpeg {
    /// Without the marker of its end.
    pub bytes: Vec<u8>,
    pub has_end: bool,
    /// It stops in a scan's data, and not in a table.
    pub stops_in_scan: bool,
    /// The decoder would garble it, or call it damaged.
    pub is_rare: bool,
}

const START: u8 = 0xd8;
const END: u8 = 0xd9;
const SCAN: u8 = 0xda;
const HUFFMAN_TABLES: u8 = 0xc4;

/// It tells the decoder to use the standard tables, which webcams leave out.
const MOTION_JPEG: &[u8] = b"\xff\xe0\0\x07AVI1\0";

/// Stray bytes between its segments are left out, and so is what follows its end, such as a phone's video.
pub fn jpeg(bytes: &[u8]) -> Jpeg {
    // In a scan's data, ff 00 stands for ff, and ff d0 to ff d7 are restarts.
    let is_marker = |pair: &[u8]| pair[0] == 0xff && pair[1] >= 0xc0 && !matches!(pair[1], 0xd0..=START | 0xff);
    let next_marker = |bytes: &[u8]| bytes.windows(2).position(is_marker).unwrap_or(bytes.len());
    let (mut rest, mut segments) = (&bytes[next_marker(bytes)..], Vec::new());
    while let &[_, marker, high, low, ..] = rest
        && marker != END
    {
        let length = (2 + usize::from(u16::from_be_bytes([high, low]).max(2))).min(rest.len());
        let next = length + next_marker(&rest[length..]);
        segments.push(&rest[..if marker == SCAN { next } else { length }]);
        rest = &rest[next..];
    }

    let first = |marker: u8| segments.iter().copied().find(|it| it[1] == marker);
    let frame = segments.iter().copied().find(|it| matches!(it[1], 0xc0..=0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb));
    let is_ycbcr =
        first(0xe0).is_some_and(|it| it[4..].starts_with(b"JFIF")) && frame.and_then(|it| it.get(9)) == Some(&3);
    let is_needed = |segment: &&[u8]| match (segment[1], &segment[4..]) {
        (0xe1, body) => body.starts_with(b"Exif\0\0"),
        (0xee, body) => body.starts_with(b"Adobe") && matches!(body.get(11), Some(0..=2)) && !is_ycbcr,
        (marker, _) => marker < 0xe0,
    };
    let start = [&[0xff, START][..]].into_iter().chain(first(HUFFMAN_TABLES).is_none().then_some(MOTION_JPEG));
    Jpeg {
        bytes: Vec::from_iter(start.chain(segments.iter().copied().filter(is_needed))).concat(),
        has_end: rest.starts_with(&[0xff, END]),
        stops_in_scan: segments.last().is_some_and(|it| it[1] == SCAN),
        is_rare: frame.zip(first(SCAN)).is_some_and(|(frame, scan)| is_rare(frame, scan)),
    }
}

/// It is not coded by Huffman's method, or its channels are sampled or ordered as cameras never have them.
fn is_rare(frame: &[u8], first_scan: &[u8]) -> bool {
    let samplings = Vec::from_iter(frame.iter().skip(11).step_by(3).map(|it| [it >> 4, it & 15]));
    let Some(&[across, down]) = samplings.first() else { return false };
    let is_progressive = frame[1] == 0xc2;
    let has_scan_each = !is_progressive && first_scan.get(4).is_some_and(|&count| usize::from(count) < samplings.len());
    frame[1] > 0xc2 || (has_scan_each && down > 1) || samplings.iter().any(|&[x, y]| x == 3 || x > across || y > down)
}

/// Its header's last byte counts the bits of alpha, and programs get that wrong in both ways. This is the header with
/// the count that suits its pixels.
pub fn tga_header(bytes: &[u8]) -> Vec<u8> {
    let mut header = bytes[..bytes.len().min(18)].to_vec();
    if let [_, _, kind, _, _, _, _, map_bits, .., bits, flags] = &mut header[..] {
        let (bits, is_grey) = (if *kind & 7 == 1 { *map_bits } else { *bits }, *kind & 7 == 3);
        *flags = *flags & 0xf0 | if bits == 32 || (bits == 16 && is_grey) { 8 } else { 0 };
    }
    header
}

/// A TGA or a BMP of 32 bits often has a fourth byte that means nothing. If that `is_declared` as alpha, it is so unless
/// nothing would show. If not, it is so only if a fair part of the picture is opaque by it.
pub fn settle_alpha(pixels: &mut [[u8; 4]], is_declared: bool) {
    let is_alpha = match is_declared {
        true => pixels.iter().any(|pixel| pixel[3] > 0),
        false => pixels.iter().filter(|pixel| pixel[3] == 255).count() * 10 >= pixels.len(),
    };
    if !is_alpha {
        pixels.iter_mut().for_each(|pixel| pixel[3] = 255);
    }
}
