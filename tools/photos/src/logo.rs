//! An image of any size, with transparent pixels.

use image::{DynamicImage, Rgb, RgbImage, Rgba, RgbaImage};
use inkspec_codegen::model::Ink;
use inkspec_runtime::Rotation;

use crate::colours::Colours;
use crate::dither::dither;
use crate::fit::{largest_within, resample};
use crate::nearest::{exactly, nearest};

/// The side of the largest panel that can be described.
const LONGEST_SIDE: u32 = 4096;
/// A pixel is drawn from this opacity up.
const HALF_OPAQUE: u8 = 128;

/// How an image becomes a logo.
#[derive(Clone, Copy, Debug)]
pub struct LogoFitting {
    /// Scales it to this width once it is turned, or to less if `height` is the tighter.
    pub width: Option<u32>,
    /// The same for its height.
    pub height: Option<u32>,
    /// Clockwise.
    pub rotation: Rotation,
    /// Mixes inks, in place of taking the nearest.
    pub dither: bool,
}

/// A picture in inks, packed for flash.
pub struct Logo {
    /// Pixels in a row.
    pub width: u32,
    /// The number of rows.
    pub height: u32,
    /// What each code stands for. `None` is transparent.
    pub inks: Vec<Option<Ink>>,
    /// For each code: 1, 2 or 4.
    pub bits: u8,
    /// The codes, row after row with no padding, and a byte's first in its top bits.
    pub bytes: Vec<u8>,
}

impl Logo {
    /// The error says why the image cannot be one.
    pub fn new(
        image: DynamicImage,
        inks: &[Ink],
        colours: &Colours,
        fitting: LogoFitting,
    ) -> Result<Self, String> {
        let image = match fitting.rotation {
            Rotation::Deg0 => image,
            Rotation::Deg90 => image.rotate90(),
            Rotation::Deg180 => image.rotate180(),
            Rotation::Deg270 => image.rotate270(),
        };
        let own_size = (image.width(), image.height());
        let (width, height) = match (fitting.width, fitting.height) {
            (None, None) => own_size,
            (width, height) => {
                largest_within(own_size, (width.unwrap_or(u32::MAX), height.unwrap_or(u32::MAX)))
            }
        };
        if width.max(height) > LONGEST_SIDE {
            return Err(format!(
                "it would be {width} x {height}, which no panel can hold: give a `width` and a \
                 `height` of up to {LONGEST_SIDE}"
            ));
        }

        let image = scale(image.into_rgba8(), (width, height));
        let is_drawn = |x: u32, y: u32| image[(x, y)].0[3] >= HALF_OPAQUE;
        let opaque = RgbImage::from_fn(width, height, |x, y| {
            let Rgba([colour @ .., _]) = image[(x, y)];
            Rgb(if is_drawn(x, y) { colour } else { [u8::MAX; 3] })
        });
        let picture = exactly(&opaque, inks).unwrap_or_else(|| match fitting.dither {
            true => dither(&opaque, inks, colours),
            false => nearest(&opaque, inks),
        });
        let pixels =
            image.enumerate_pixels().map(|(x, y, _)| is_drawn(x, y).then(|| picture.ink(x, y)));
        Ok(Self::pack(width, height, &pixels.collect::<Vec<_>>()))
    }

    /// Spends no more bits than the inks that are used need.
    fn pack(width: u32, height: u32, pixels: &[Option<Ink>]) -> Self {
        let mut inks = Vec::new();
        let mut code_of = |pixel: &Option<Ink>| {
            inks.iter().position(|ink| ink == pixel).unwrap_or_else(|| {
                inks.push(*pixel);
                inks.len() - 1
            }) as u8
        };
        let codes: Vec<u8> = pixels.iter().map(&mut code_of).collect();
        let bits = match inks.len() {
            ..=2 => 1,
            3..=4 => 2,
            _ => 4,
        };
        let byte = |codes: &[u8]| {
            codes.iter().zip(1..).fold(0, |byte, (code, place)| byte | code << (8 - place * bits))
        };
        let bytes = codes.chunks(usize::from(8 / bits)).map(byte).collect();
        Self { width, height, inks, bits, bytes }
    }
}

/// Weighs each pixel by its opacity, so that the colour of transparent ones leaves no fringe.
fn scale(mut image: RgbaImage, size: (u32, u32)) -> RgbaImage {
    if image.dimensions() == size {
        return image;
    }
    for Rgba([colour @ .., alpha]) in image.pixels_mut() {
        *colour = colour.map(|part| (u16::from(part) * u16::from(*alpha) / 255) as u8);
    }
    let mut image = resample(&image, size);
    for Rgba([colour @ .., alpha]) in image.pixels_mut() {
        *colour =
            colour.map(|part| (u16::from(part) * 255 / u16::from(*alpha).max(1)).min(255) as u8);
    }
    image
}
