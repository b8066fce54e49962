//! Reading an image file as it is meant to be seen.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader};

const FORMATS: [ImageFormat; 6] = [
    ImageFormat::Png,
    ImageFormat::Jpeg,
    ImageFormat::Bmp,
    ImageFormat::Gif,
    ImageFormat::WebP,
    ImageFormat::Tiff,
];
/// A file of a few bytes can claim any size.
const MOST_MEGAPIXELS: u64 = 128;
/// The path may name a device that never ends.
const MOST_MIB: u64 = 256;

/// Reads a PNG, JPEG, BMP, GIF, WebP or TIFF of any name, upright by its EXIF data.
pub fn read(path: &Path) -> io::Result<DynamicImage> {
    let image = read_file(path).and_then(|bytes| decode(&bytes));
    image.map_err(|cause| io::Error::new(cause.kind(), format!("{}: {cause}", path.display())))
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let count = File::open(path)?.take((MOST_MIB << 20) + 1).read_to_end(&mut bytes)?;
    if count as u64 > MOST_MIB << 20 {
        return Err(io::Error::other(format!("it is larger than {MOST_MIB} MiB")));
    }
    Ok(bytes)
}

fn decode(bytes: &[u8]) -> io::Result<DynamicImage> {
    let format = image::guess_format(bytes).ok().filter(|format| FORMATS.contains(format));
    let format =
        format.ok_or_else(|| io::Error::other("it is not a PNG, JPEG, BMP, GIF, WebP or TIFF"))?;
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
    Ok(image)
}
