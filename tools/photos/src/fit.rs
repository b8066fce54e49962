//! Turning and scaling an image to a size.

use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageBuffer, Pixel, Rgb, RgbImage, Rgba};
use inkspec_runtime::Rotation;

/// How an image is made to fit.
#[derive(Clone, Copy, Debug)]
pub struct Fitting {
    /// Clockwise. `None` turns it when one of image and panel is wide and the other tall.
    pub rotation: Option<Rotation>,
    /// Fills the panel and loses the image's edges, in place of leaving white margins.
    pub crop: bool,
    /// Mixes inks, in place of taking the nearest.
    pub dither: bool,
}

/// The rotation of 0, 90, 180 or 270 degrees.
pub fn rotation(degrees: u16) -> Option<Rotation> {
    match degrees {
        0 => Some(Rotation::Deg0),
        90 => Some(Rotation::Deg90),
        180 => Some(Rotation::Deg180),
        270 => Some(Rotation::Deg270),
        _ => None,
    }
}

/// The image at this size, turned and scaled.
pub fn fit(image: &RgbImage, (width, height): (u32, u32), fitting: Fitting) -> RgbImage {
    let is_crosswise = image.width().cmp(&image.height()) == height.cmp(&width) && width != height;
    let automatic = if is_crosswise { Rotation::Deg90 } else { Rotation::Deg0 };
    // Scaling comes first, so that only the small image is turned.
    match fitting.rotation.unwrap_or(automatic) {
        Rotation::Deg0 => scale(image, (width, height), fitting.crop),
        Rotation::Deg90 => imageops::rotate90(&scale(image, (height, width), fitting.crop)),
        Rotation::Deg180 => imageops::rotate180(&scale(image, (width, height), fitting.crop)),
        Rotation::Deg270 => imageops::rotate270(&scale(image, (height, width), fitting.crop)),
    }
}

fn scale(image: &RgbImage, size: (u32, u32), crop: bool) -> RgbImage {
    if crop {
        let (width, height) = largest_within(size, image.dimensions());
        let (left, top) = ((image.width() - width) / 2, (image.height() - height) / 2);
        return resample(&imageops::crop_imm(image, left, top, width, height).to_image(), size);
    }
    let scaled = resample(image, largest_within(image.dimensions(), size));
    let mut canvas = RgbImage::from_pixel(size.0, size.1, Rgb([u8::MAX; 3]));
    let (left, top) = ((size.0 - scaled.width()) / 2, (size.1 - scaled.height()) / 2);
    imageops::replace(&mut canvas, &scaled, left.into(), top.into());
    canvas
}

/// The largest size that has the proportions of `shape` and fits in `room`.
pub fn largest_within(shape: (u32, u32), room: (u32, u32)) -> (u32, u32) {
    let ratio = |room: u32, side: u32| f64::from(room) / f64::from(side);
    let factor = ratio(room.0, shape.0).min(ratio(room.1, shape.1));
    let scaled = |side: u32, room: u32| ((f64::from(side) * factor).round() as u32).clamp(1, room);
    (scaled(shape.0, room.0), scaled(shape.1, room.1))
}

pub fn resample<P: Pixel<Subpixel = u8> + 'static>(
    image: &ImageBuffer<P, Vec<u8>>,
    (width, height): (u32, u32),
) -> ImageBuffer<P, Vec<u8>> {
    if image.dimensions() == (width, height) {
        image.clone()
    } else if image.width() > 3 * width && image.height() > 3 * height {
        // Averaging is far quicker on a camera's millions of pixels, and the filter then hides it.
        resample(&imageops::thumbnail(image, 2 * width, 2 * height), (width, height))
    } else {
        imageops::resize(image, width, height, FilterType::CatmullRom)
    }
}

/// The image as it looks on white paper.
pub fn over_white(image: DynamicImage) -> RgbImage {
    if !image.has_alpha() {
        return image.into_rgb8();
    }
    let image = image.into_rgba8();
    RgbImage::from_fn(image.width(), image.height(), |x, y| {
        let Rgba([colour @ .., alpha]) = image[(x, y)];
        Rgb(colour.map(|part| 255 - (u16::from(255 - part) * u16::from(alpha) / 255) as u8))
    })
}
