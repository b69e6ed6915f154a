use super::*;
use crate::image::Image;
use crate::import::picture;
use glam::IVec2;

const RED: u32 = 0xff0000;
const GREEN: u32 = 0x00ff00;
const BLUE: u32 = 0x0000ff;
const WHITE: u32 = 0xffffff;

/// From the top left, row by row, with each channel as 0 or 255.
fn quadrants(image: &Image) -> [u32; 4] {
    [(1, 1), (3, 1), (1, 3), (3, 3)].map(|at| {
        let [r, g, b, alpha] = image[image.size() * IVec2::from(at) / 4].0;
        assert!([r, g, b].iter().all(|channel| !(5..251).contains(channel)) && alpha == 255, "{r} {g} {b} {alpha}");
        u32::from_be_bytes([0, r, g, b].map(|channel| channel / 128 * 255))
    })
}

#[test]
fn every_format_has_its_colours_where_they_were_painted_whatever_its_name() {
    let kinds = [".png", ".jpg", ".webp", ".bmp", ".tga", ".ppm", "-rle-from-top.tga", "-palette.tga", "-lossy.webp"];
    for kind in kinds.into_iter().chain(["-progressive.jpg", "-cmyk.jpg", "-text.ppm"]) {
        for name in ["", "wrong.png", "wrong.obj"] {
            let image = picture::read(name, &fixture(&format!("quadrants{kind}")));
            assert_eq!(image.map(|image| quadrants(&image)), Ok([RED, GREEN, BLUE, WHITE]), "{kind} as {name}");
        }
    }
}

#[test]
fn a_jpeg_is_turned_as_its_exif_says() {
    let jpeg = fixture("quadrants-progressive.jpg");
    let upright = [
        [RED, GREEN, BLUE, WHITE],
        [GREEN, RED, WHITE, BLUE],
        [WHITE, BLUE, GREEN, RED],
        [BLUE, WHITE, RED, GREEN],
        [RED, BLUE, GREEN, WHITE],
        [BLUE, RED, WHITE, GREEN],
        [WHITE, GREEN, BLUE, RED],
        [GREEN, WHITE, RED, BLUE],
    ];
    for (code, wanted) in (1u8..).zip(upright) {
        let exif =
            [&b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..], &[code], &[0; 6]].concat();
        let image = picture::read("", &[&jpeg[..2], &exif, &jpeg[2..]].concat()).unwrap();
        assert_eq!((quadrants(&image), image.size().x), (wanted, if code > 4 { 32 } else { 48 }), "{code}");
    }
}

#[test]
fn every_depth_of_png_and_ppm_gives_the_same_texels() {
    use png::{BitDepth::*, ColorType::*};
    let png = |color, depth, samples: &[u8]| {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, 2, 1);
        encoder.set_color(color);
        encoder.set_depth(depth);
        if color == Indexed {
            encoder.set_palette(&[0, 0, 0, 255, 255, 255]);
        }
        encoder.write_header().unwrap().write_image_data(samples).unwrap();
        bytes
    };
    let files = [
        png(Rgb, Eight, &[0, 0, 0, 255, 255, 255]),
        png(Rgba, Sixteen, &[0, 0, 0, 0, 0, 0, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255]),
        png(Grayscale, Sixteen, &[0, 0, 255, 255]),
        png(GrayscaleAlpha, Eight, &[0, 255, 255, 255]),
        png(Grayscale, One, &[0b0100_0000]),
        png(Grayscale, Two, &[0b0011_0000]),
        png(Indexed, Four, &[0x01]),
        b"P1 2 1\n10".into(),
        b"P5 2 1 1023\n\0\0\x03\xff".into(),
        b"P6\n# made by hand\n2 1\n255\n\0\0\0\xff\xff\xff".into(),
        b"P6\r\n2 1\r\n255\r\n\0\0\0\xff\xff\xff".into(),
    ];
    let in_text_mode = picture::read("", b"P6\r\n1 1\r\n255\r\n\r\n\r\r\n").unwrap();
    assert_eq!(in_text_mode.cells()[0].0, [10, 13, 10, 255]);
    for (i, bytes) in files.into_iter().chain(savings("P3\n2 1\n255\n0 -1 0 # black\n255 256 255\n")).enumerate() {
        let image = picture::read("", &bytes).unwrap_or_else(|error| panic!("{i}: {error}"));
        assert_eq!(
            (image.size(), image.cells()[0].0, image.cells()[1].0),
            (IVec2::new(2, 1), [0, 0, 0, 255], [255; 4]),
            "{i}"
        );
    }
}

#[test]
fn a_bad_image_is_refused_with_its_cause() {
    let refusal = |name, bytes: &[u8]| picture::read(name, bytes).unwrap_err();
    for name in [
        "quadrants.png",
        "quadrants.jpg",
        "quadrants-progressive.jpg",
        "quadrants.webp",
        "quadrants.bmp",
        "quadrants.tga",
        "quadrants.ppm",
        "quadrants-text.ppm",
    ] {
        let bytes = fixture(name);
        assert!(refusal(name, &bytes[..bytes.len() - 30]).contains("damaged or cut off"), "{name}");
    }
    let jpeg = fixture("quadrants.jpg");
    let frame = find(&jpeg, b"\xff\xc0\0\x11");
    for (at, byte) in [(1, 0xc9), (11, 0x31), (14, 0x44)] {
        assert!(refusal("", &spliced(&jpeg, frame + at..frame + at + 1, &[byte])).contains("a rare kind of JPEG"));
    }
    assert!(refusal("", b"P6 8193 60000 255\n").starts_with("it is 8193×60000"));
    assert!(refusal("a.png", b"GIF89a").contains("a GIF image, which is not read. Save it as PNG"));
    assert_eq!(refusal("a.png", &fixture("ell.obj")), "it is a model, not an image");
}

fn find(bytes: &[u8], part: &[u8]) -> usize {
    bytes.windows(part.len()).position(|it| it == part).unwrap()
}

fn spliced(bytes: &[u8], range: std::ops::Range<usize>, part: &[u8]) -> Vec<u8> {
    [&bytes[..range.start], part, &bytes[range.end..]].concat()
}

#[test]
fn a_png_is_read_if_its_pixels_are_sound() {
    let png = fixture("quadrants.png");
    let (start, end) = (find(&png, b"IDAT") - 4, find(&png, b"IEND") - 4);
    for (fault, bytes) in [
        ("a wrong checksum", spliced(&png, end - 4..end, b"1234")),
        ("no checksums", spliced(&png, end - 8..end, &[0; 8])),
        ("a wrong checksum in the header", spliced(&png, 29..33, b"1234")),
        ("no end", png[..end].into()),
        ("a trailer", [&png, &png[9..]].concat()),
        ("a chunk that makes no sense", spliced(&png, start..start, b"\0\0\0\x01acTL?1234")),
    ] {
        assert_eq!(picture::read("", &bytes).map(|it| quadrants(&it)), Ok([RED, GREEN, BLUE, WHITE]), "{fault}");
    }
    let damaged = spliced(&png, end - 8..end, b"12345678");
    assert!(picture::read("", &damaged).unwrap_err().contains("damaged"));
}

#[test]
fn a_jpeg_is_read_if_its_pixels_are_sound() {
    for jpeg in ["quadrants.jpg", "quadrants-progressive.jpg"].map(fixture) {
        let (at, trailer) = (find(&jpeg, b"\xff\xdb"), Vec::from_iter((0..=255).cycle().take(900)));
        let inserted = |part: &[u8]| spliced(&jpeg, at..at, part);
        for (fault, bytes) in [
            ("stray bytes and a trailer", [inserted(b"\0\0stray\xff\0\xff"), trailer].concat()),
            ("no end", jpeg[..jpeg.len() - 2].into()),
            ("an Adobe segment that JFIF overrules", inserted(b"\xff\xee\0\x0eAdobe\0d\0\0\0\0\0")),
            ("a comment with no length", inserted(b"\xff\xfe\0\0")),
            ("a segment that is not Adobe's", inserted(b"\xff\xee\0\x05Foo")),
        ] {
            assert!(picture::read("", &bytes).unwrap().bytes() == picture::read("", &jpeg).unwrap().bytes(), "{fault}");
        }
    }
}

#[test]
fn the_fourth_byte_of_a_tga_is_alpha_only_if_it_can_be() {
    for (declared, stored, wanted) in [
        (0, [0, 0], [255, 255]),
        (0, [7, 90], [255, 255]),
        (8, [0, 0], [255, 255]),
        (8, [0, 90], [0, 90]),
        (0, [0, 255], [0, 255]),
    ] {
        let header = [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 1, 0, 32, declared];
        let image = picture::read("", &[&header[..], &[1, 2, 3, stored[0], 1, 2, 3, stored[1]]].concat()).unwrap();
        assert_eq!([0, 1].map(|i| image.cells()[i].0), wanted.map(|alpha| [3, 2, 1, alpha]));
    }
    let mut with_no_room = fixture("quadrants-rle-from-top.tga");
    with_no_room[17] |= 8;
    assert_eq!(quadrants(&picture::read("", &with_no_room).unwrap()), [RED, GREEN, BLUE, WHITE]);
}
