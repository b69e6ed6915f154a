//! Images. The same decoders run natively and in the browser, so a texture is the same bytes in both.

use super::format::{Codec, Format};
use super::{mending, text};
use crate::image::{Image, Rgba};
use glam::IVec2;
use image::codecs::{bmp::BmpDecoder, pnm::PnmDecoder, tga::TgaDecoder, webp::WebPDecoder};
use image::metadata::Orientation;
use image::{ImageDecoder, ImageResult};
use std::fmt::Display;
use std::io::{Cursor, Read};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::{colorspace::ColorSpace, options::DecoderOptions};

/// An image of this side takes 341 MB with its pyramid.
const LARGEST_SIDE: usize = 8192;

/// As a decoder leaves them: row by row from the top, a byte for each channel.
struct Samples {
    size: IVec2,
    bytes: Vec<u8>,
    exif: Option<Vec<u8>>,
}

pub fn read(name: &str, bytes: &[u8]) -> Result<Image, String> {
    decode(name, bytes)?.upright()
}

/// Whatever its EXIF says.
pub fn read_as_stored(name: &str, bytes: &[u8]) -> Result<Image, String> {
    Samples { exif: None, ..decode(name, bytes)? }.upright()
}

fn decode(name: &str, bytes: &[u8]) -> Result<Samples, String> {
    let from = || Cursor::new(bytes);
    match Format::of(name, bytes, bytes.len() as u64) {
        _ if bytes.is_empty() => Err("it is empty".into()),
        Format::Picture(Codec::Png) => png(bytes),
        Format::Picture(Codec::Jpeg) => jpeg(bytes),
        Format::Picture(Codec::WebP) => other("WebP", boxed(WebPDecoder::new(from()))),
        Format::Picture(Codec::Bmp) => {
            other("BMP", boxed(BmpDecoder::new(from()))).map(|it| it.with_settled_alpha(true))
        }
        Format::Picture(Codec::Tga) => {
            let header = mending::tga_header(bytes);
            let samples = other("TGA", boxed(TgaDecoder::new(header.as_slice().chain(&bytes[header.len()..]))))?;
            Ok(samples.with_settled_alpha(bytes[17] & 15 > 0))
        }
        Format::Picture(Codec::Pnm) => {
            let tidied = tidy_pnm(bytes).map(String::into_bytes).or_else(|| without_text_mode(bytes));
            other("PPM", boxed(PnmDecoder::new(Cursor::new(tidied.as_deref().unwrap_or(bytes)))))
        }
        format => Err(format.refusal(false)),
    }
}

/// A decoder's error may hold a line of the file, of any length.
fn damaged(format: &str, error: impl Display) -> String {
    let cause = text::quoted(error.to_string().trim().trim_end_matches('.'), 120);
    format!("the {format} is damaged or cut off ({cause}). Save or download it again")
}

fn png(bytes: &[u8]) -> Result<Samples, String> {
    let (mended, mut options) = (mending::png(bytes), png::DecodeOptions::default());
    options.set_ignore_adler32(!mended.is_doubtful);
    let mut decoder = png::Decoder::new_with_options(Cursor::new(mended.bytes), options);
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let header = decoder.read_header_info().map_err(|error| damaged("PNG", error))?;
    let size = checked_size(header.width as usize, header.height as usize)?;
    let mut reader = decoder.read_info().map_err(|error| damaged("PNG", error))?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut bytes).map_err(|error| damaged("PNG", error))?;
    bytes.truncate(frame.buffer_size());
    Ok(Samples { size, bytes, exif: reader.info().exif_metadata.as_deref().map(Into::into) })
}

/// The decoder makes up what a file lacks. One with no end lacks nothing if it is the same whatever is put after it.
fn jpeg(bytes: &[u8]) -> Result<Samples, String> {
    let mended = mending::jpeg(bytes);
    if mended.is_rare {
        return Err("it is a rare kind of JPEG, which is not read. Save it again, or as PNG".into());
    }
    let ended = |padding: &[u8]| whole_jpeg(&[&mended.bytes, padding, b"\xff\xd9"].concat());
    let samples = ended(&[])?;
    let is_same = |padding: u8| ended(&[padding; 16]).is_ok_and(|other| other.bytes == samples.bytes);
    let is_whole = mended.has_end || (mended.stops_in_scan && is_same(0xa6) && is_same(0x59));
    if is_whole { Ok(samples) } else { Err(damaged("JPEG", "it ends among its pixels")) }
}

/// Cameras bend the rules, and the lenient mode forgives them.
fn whole_jpeg(bytes: &[u8]) -> Result<Samples, String> {
    let options = DecoderOptions::default().set_strict_mode(false).jpeg_set_out_colorspace(ColorSpace::RGB);
    let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(|error| damaged("JPEG", error))?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let size = checked_size(width, height)?;
    let bytes = decoder.decode().map_err(|error| damaged("JPEG", error))?;
    Ok(Samples { size, bytes, exif: decoder.exif().cloned() })
}

fn boxed<'a>(decoder: ImageResult<impl ImageDecoder + 'a>) -> ImageResult<Box<dyn ImageDecoder + 'a>> {
    Ok(Box::new(decoder?))
}

fn other(format: &str, decoder: ImageResult<Box<dyn ImageDecoder + '_>>) -> Result<Samples, String> {
    let mut decoder = decoder.map_err(|error| damaged(format, error))?;
    let ((width, height), color) = (decoder.dimensions(), decoder.color_type());
    let (size, exif) = (checked_size(width as usize, height as usize)?, decoder.exif_metadata().ok().flatten());
    let mut bytes = vec![0; decoder.total_bytes() as usize];
    decoder.read_image(&mut bytes).map_err(|error| damaged(format, error))?;
    if color.bytes_per_pixel() > color.channel_count() {
        bytes = bytes.as_chunks().0.iter().map(|&pair| (u16::from_ne_bytes(pair) >> 8) as u8).collect();
    }
    Ok(Samples { size, bytes, exif })
}

/// A PPM in text is often a student's own program's output: in UTF-16 by way of PowerShell, or with a 256 or a −1 in it.
fn tidy_pnm(bytes: &[u8]) -> Option<String> {
    let head = text::decode(&bytes[..bytes.len().min(1024)]);
    let kind = text::words(&head).next().map(|(_, word)| word).filter(|word| ["P1", "P2", "P3"].contains(word))?;
    if kind == "P1" {
        return Some(text::decode(bytes).into());
    }
    let (text, mut tidied) = (text::decode(bytes), kind.to_string());
    let (mut words, mut white) = (text::words(&text).skip(1).map(|(_, word)| word), 0.0);
    for word in words.by_ref().take(3) {
        white = text::finite(word).ok()?;
        tidied.extend([" ", word]);
    }
    for word in words {
        let level = text::number(word).map(|level| level.min(white).max(0.0).round() as u32);
        tidied.extend([" ", &level.map_or(word.into(), |level| level.to_string())]);
    }
    Some(tidied + "\n")
}

/// On Windows, a binary PPM that was not opened with “wb” has a CR before each byte 10, in its pixels too.
fn without_text_mode(bytes: &[u8]) -> Option<Vec<u8>> {
    let decoder = PnmDecoder::new(Cursor::new(bytes)).ok()?;
    let (length, start) = (decoder.total_bytes(), decoder.into_inner().0.position() as usize);
    let (header, pixels) = (bytes.get(..start - 1)?, bytes.get(start - 1..)?.strip_prefix(b"\r\n")?);
    let is_added = |i: usize| pixels.len() as u64 > length && pixels[i..].starts_with(b"\r\n");
    let pixels: Vec<u8> = (0..pixels.len()).filter(|&i| !is_added(i)).map(|i| pixels[i]).collect();
    (pixels.len() as u64 >= length).then(|| [header, b"\n", &pixels].concat())
}

fn checked_size(width: usize, height: usize) -> Result<IVec2, String> {
    if [width, height].iter().all(|side| (1..=LARGEST_SIDE).contains(side)) {
        Ok(IVec2::new(width as i32, height as i32))
    } else {
        Err(format!("it is {width}×{height}, and a texture's sides must be from 1 to {LARGEST_SIDE}. Scale it to fit"))
    }
}

impl Samples {
    fn with_settled_alpha(mut self, is_declared: bool) -> Samples {
        if self.bytes.len() == 4 * self.size.element_product() as usize {
            mending::settle_alpha(self.bytes.as_chunks_mut().0, is_declared);
        }
        self
    }

    /// A camera stores its rows as the sensor has them, and notes in EXIF how it was held.
    fn upright(self) -> Result<Image, String> {
        let (size, count) = (self.size, self.size.element_product() as usize);
        let channels = self.bytes.len() / count;
        if !(1..=4).contains(&channels) || self.bytes.len() != count * channels {
            return Err("its pixels do not fill the size that it states".into());
        }
        let orientation =
            self.exif.and_then(|exif| Orientation::from_exif_chunk(exif.strip_prefix(b"Exif\0\0").unwrap_or(&exif)));
        let code = orientation.map_or(1, Orientation::to_exif);
        let (swaps, flips_x, flips_y) = (code > 4, [2, 3, 7, 8].contains(&code), [3, 4, 6, 7].contains(&code));
        Ok(Image::from_fn(if swaps { IVec2::new(size.y, size.x) } else { size }, |pixel| {
            let (x, y) = if swaps { (pixel.y, pixel.x) } else { (pixel.x, pixel.y) };
            let (x, y) = (if flips_x { size.x - 1 - x } else { x }, if flips_y { size.y - 1 - y } else { y });
            Rgba(match self.bytes[(y * size.x + x) as usize * channels..][..channels] {
                [grey] => [grey, grey, grey, 255],
                [grey, alpha] => [grey, grey, grey, alpha],
                [r, g, b, alpha] => [r, g, b, alpha],
                ref rgb => [rgb[0], rgb[1], rgb[2], 255],
            })
        }))
    }
}
