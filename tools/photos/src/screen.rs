//! An image that fills the panel.

use image::DynamicImage;
use inkspec_codegen::model::{Ink, Mode, Panel};

use crate::bitmap::Bitmap;
use crate::colours::Colours;
use crate::dither::dither;
use crate::fit::{Fitting, fit, over_white};
use crate::nearest::{exactly, nearest};

/// Turns, scales and dithers an image to the inks of a mode.
///
/// An image of the panel's size that holds only its inks comes through unchanged.
pub fn prepare(image: DynamicImage, panel: &Panel, mode: &Mode, fitting: Fitting) -> Bitmap {
    prepare_at((panel.width.into(), panel.height.into()), image, panel, mode, fitting)
}

/// The same at another width and height, as for a panel that is mounted on its side.
pub fn prepare_at(
    size: (u32, u32),
    image: DynamicImage,
    panel: &Panel,
    mode: &Mode,
    fitting: Fitting,
) -> Bitmap {
    let image = fit(&over_white(image), size, fitting);
    // A black-and-white mode of a colour panel leaves colour to a full refresh.
    let has_own_inks = mode.inks.iter().any(|ink| !panel.inks.contains(ink));
    let possible: &[Ink] = if has_own_inks { &mode.inks } else { &panel.inks };
    exactly(&image, possible).unwrap_or_else(|| match fitting.dither {
        true => dither(&image, &mode.inks, &Colours::of(panel)),
        false => nearest(&image, &mode.inks),
    })
}
