//! PNG and JPEG. The same decoders run natively and in the browser, so a texture is the same bytes in both.

use super::foreign_format;
use crate::image::{Image, Rgba};
use glam::IVec2;
use std::io::Cursor;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::{colorspace::ColorSpace, options::DecoderOptions};

/// An image of this side takes 341 MB with its pyramid.
const LARGEST_SIDE: usize = 8192;

const PNG: &[u8] = b"\x89PNG";
const JPEG: &[u8] = b"\xff\xd8\xff";

pub fn is_picture(bytes: &[u8]) -> bool {
    bytes.starts_with(PNG) || bytes.starts_with(JPEG)
}

pub fn read(bytes: &[u8]) -> Result<Image, String> {
    match foreign_format(bytes) {
        _ if bytes.starts_with(PNG) => png(bytes),
        _ if bytes.starts_with(JPEG) => jpeg(bytes),
        _ if bytes.is_empty() => Err("it is empty".into()),
        Some(format) => Err(format!("it is {format}, and textures must be PNG or JPEG files")),
        None => Err("it is neither a PNG nor a JPEG file".into()),
    }
}

fn png(bytes: &[u8]) -> Result<Image, String> {
    let damaged = |error: png::DecodingError| format!("the PNG is damaged or cut short ({error})");
    let mut decoder = png::Decoder::new(Cursor::new(bytes));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().map_err(damaged)?;
    let size = checked_size(reader.info().width as usize, reader.info().height as usize)?;
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    from_samples(size, &samples[..frame.buffer_size()], frame.color_type.samples())
}

fn jpeg(bytes: &[u8]) -> Result<Image, String> {
    let damaged = |error| format!("the JPEG is damaged or cut short ({})", format!("{error}").trim());
    let options = DecoderOptions::default().set_strict_mode(true).jpeg_set_out_colorspace(ColorSpace::RGB);
    let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let size = checked_size(width, height)?;
    let samples = decoder.decode().map_err(damaged)?;
    from_samples(size, &samples, samples.len() / (width * height))
}

fn checked_size(width: usize, height: usize) -> Result<IVec2, String> {
    if [width, height].iter().all(|side| (1..=LARGEST_SIDE).contains(side)) {
        Ok(IVec2::new(width as i32, height as i32))
    } else {
        Err(format!("it is {width}×{height}, and a texture's sides must be from 1 to {LARGEST_SIDE}"))
    }
}

fn from_samples(size: IVec2, samples: &[u8], channels: usize) -> Result<Image, String> {
    if channels == 0 || samples.len() != size.element_product() as usize * channels {
        return Err("its pixels do not fill the size that it states".into());
    }
    Ok(Image::from_fn(size, |pixel| {
        Rgba(match samples[(pixel.y * size.x + pixel.x) as usize * channels..][..channels] {
            [grey] => [grey, grey, grey, 255],
            [grey, alpha] => [grey, grey, grey, alpha],
            [r, g, b, alpha] => [r, g, b, alpha],
            ref rgb => [rgb[0], rgb[1], rgb[2], 255],
        })
    }))
}
