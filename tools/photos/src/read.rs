//! Reading an image file as it is meant to be seen.

use std::io::{self, Cursor};
use std::path::Path;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, Rgb, RgbImage, Rgba};

use inkspec_sim::read_file;

const FORMATS: [ImageFormat; 4] =
    [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::Gif];
/// A file of a few bytes can claim any size.
const MOST_MEGAPIXELS: u64 = 128;

/// Reads a PNG, JPEG, BMP or GIF of any name: upright by its EXIF data, and over white.
pub fn read(path: &Path) -> io::Result<RgbImage> {
    let image = read_file(path).and_then(|bytes| decode(&bytes));
    image.map_err(|cause| io::Error::new(cause.kind(), format!("{}: {cause}", path.display())))
}

fn decode(bytes: &[u8]) -> io::Result<RgbImage> {
    let format = image::guess_format(bytes).ok().filter(|format| FORMATS.contains(format));
    let format = format.ok_or_else(|| io::Error::other("it is not a PNG, JPEG, BMP or GIF"))?;
    let damaged = |cause| io::Error::other(format!("the image cannot be decoded: {cause}"));
    let reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut decoder = reader.into_decoder().map_err(damaged)?;

    let (width, height) = decoder.dimensions();
    if !(1..=MOST_MEGAPIXELS * 1_000_000).contains(&(u64::from(width) * u64::from(height))) {
        return Err(io::Error::other(format!(
            "it is {width} x {height}, and an image must have from 1 pixel to {MOST_MEGAPIXELS} million"
        )));
    }
    // Damaged metadata is no reason to refuse the pixels.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).map_err(damaged)?;
    image.apply_orientation(orientation);
    Ok(over_white(image))
}

fn over_white(image: DynamicImage) -> RgbImage {
    if !image.has_alpha() {
        return image.into_rgb8();
    }
    let image = image.into_rgba8();
    RgbImage::from_fn(image.width(), image.height(), |x, y| {
        let Rgba([colour @ .., alpha]) = image[(x, y)];
        Rgb(colour.map(|part| 255 - (u16::from(255 - part) * u16::from(alpha) / 255) as u8))
    })
}
