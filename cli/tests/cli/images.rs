//! How `show` reads, turns, scales and dithers an image.

use image::codecs::jpeg::JpegEncoder;
use image::{ImageEncoder, ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};

use crate::sandbox::*;

pub fn flat(width: u32, height: u32, colour: [u8; 3]) -> RgbImage {
    RgbImage::from_pixel(width, height, Rgb(colour))
}

/// White, with the top left quarter black.
fn marked(width: u32, height: u32) -> RgbImage {
    let is_marked = |x, y| x < width / 2 && y < height / 2;
    RgbImage::from_fn(width, height, |x, y| Rgb(if is_marked(x, y) { BLACK } else { WHITE }))
}

/// Which quarters of a 122 x 250 picture are black.
fn marks(glass: &RgbImage) -> Vec<&'static str> {
    let quarters = [
        ("top left", (30, 90)),
        ("top right", (90, 90)),
        ("bottom left", (30, 160)),
        ("bottom right", (90, 160)),
    ];
    quarters.iter().filter(|(_, at)| glass[*at].0 == BLACK).map(|(name, _)| *name).collect()
}

pub fn share(glass: &RgbImage, ink: [u8; 3]) -> f64 {
    glass.pixels().filter(|pixel| pixel.0 == ink).count() as f64 / glass.pixels().len() as f64
}

pub fn shown(image: &RgbImage, panel: &str, flags: &str) -> RgbImage {
    let sandbox = Sandbox::new();
    image.save(sandbox.path("image.png")).unwrap();
    show(&sandbox, &format!("{panel} image.png {flags}"))
}

pub fn show(sandbox: &Sandbox, arguments: &str) -> RgbImage {
    sandbox.ok(&format!("show {arguments} --out glass.png"));
    sandbox.image("glass.png")
}

#[test]
fn each_format_is_known_by_its_content() {
    let sandbox = Sandbox::new();
    for format in [
        ImageFormat::Png,
        ImageFormat::Jpeg,
        ImageFormat::Bmp,
        ImageFormat::Gif,
        ImageFormat::WebP,
        ImageFormat::Tiff,
    ] {
        marked(61, 125).save_with_format(sandbox.path("image.txt"), format).unwrap();
        assert_eq!(marks(&show(&sandbox, &format!("{WINSTAR} image.txt"))), ["top left"]);
    }
}

#[test]
fn a_wide_image_is_turned_clockwise_unless_told_otherwise() {
    for (flags, quarter) in [
        ("", "top right"),
        ("--rotate 0 --crop", "top left"),
        ("--rotate 180 --crop", "bottom right"),
        ("--rotate 270", "bottom left"),
    ] {
        assert_eq!(marks(&shown(&marked(1000, 488), WINSTAR, flags)), [quarter], "{flags}");
    }
}

#[test]
fn exif_orientation_is_obeyed() {
    // A little-endian TIFF header and one tag, 0x0112, whose value 3 is upside down.
    let exif = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x03\0\0\0\0\0\0\0";
    let mut jpeg = Vec::new();
    let mut encoder = JpegEncoder::new(&mut jpeg);
    encoder.set_exif_metadata(exif.into()).unwrap();
    encoder.encode_image(&marked(122, 250)).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("photo.jpg", jpeg);
    assert_eq!(marks(&show(&sandbox, &format!("{WINSTAR} photo.jpg"))), ["bottom right"]);
}

#[test]
fn transparency_lies_over_white() {
    let sandbox = Sandbox::new();
    // Half-transparent black is the grey 127, which has 21.2 % of the light of white.
    for (alpha, black) in [(0, 0.0), (128, 0.788), (255, 1.0)] {
        let image = RgbaImage::from_pixel(122, 250, Rgba([0, 0, 0, alpha]));
        image.save(sandbox.path("image.png")).unwrap();
        let found = share(&show(&sandbox, &format!("{WINSTAR} image.png")), BLACK);
        assert!((found - black).abs() < 0.02, "{alpha}: {found}");
    }
}

#[test]
fn margins_are_white_unless_the_image_is_cropped() {
    let square = flat(500, 500, BLACK);
    assert_eq!(share(&shown(&square, WINSTAR, ""), BLACK), 122.0 / 250.0);
    assert_eq!(share(&shown(&square, WINSTAR, "--crop"), BLACK), 1.0);
}

#[test]
fn the_thinnest_images_and_panels_work() {
    for (width, height) in [(1, 1), (1, 9000), (9000, 1)] {
        assert_eq!(share(&shown(&flat(width, height, BLACK), WINSTAR, "--crop"), BLACK), 1.0);
        assert!(share(&shown(&flat(width, height, BLACK), WINSTAR, ""), BLACK) > 0.0);
    }
    let sandbox = Sandbox::new();
    sandbox.write("thin.toml", OWN_PANEL.replace("40", "1"));
    flat(9, 9, [100; 3]).save(sandbox.path("grey.png")).unwrap();
    assert_eq!(show(&sandbox, "thin.toml grey.png --crop").dimensions(), (1, 60));
    assert_eq!(share(&show(&sandbox, "thin.toml"), BLACK), 1.0);
}

#[test]
fn a_bad_image_is_named_with_its_fault() {
    let sandbox = Sandbox::new();
    marked(300, 300).save(sandbox.path("whole.png")).unwrap();
    marked(2, 2).save(sandbox.path("huge.bmp")).unwrap();
    let [png, mut bmp] =
        ["whole.png", "huge.bmp"].map(|name| std::fs::read(sandbox.path(name)).unwrap());
    bmp[18..26].copy_from_slice([20_000_u32.to_le_bytes(); 2].as_flattened());
    sandbox.write("huge.bmp", bmp);
    sandbox.write("cut.png", &png[..png.len() / 2]);
    sandbox.write("empty.png", "");

    for (name, fault) in [
        ("huge.bmp", "it is 20000 x 20000"),
        ("cut.png", "the image cannot be decoded"),
        ("empty.png", "it is not a PNG, JPEG, BMP, GIF, WebP or TIFF"),
        ("missing.png", ""),
    ] {
        let line = format!("show {WINSTAR} whole.png {name} --out glass.png");
        sandbox.fails(&line, 1, &format!("{name}: {fault}"));
    }
    assert!(!sandbox.path("glass.png").exists());
}
