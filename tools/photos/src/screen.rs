//! An image that fills the panel.

use image::DynamicImage;
use inkspec_codegen::model::{Ink, Mode, Mounting, Panel};

use crate::bitmap::Bitmap;
use crate::colours::Colours;
use crate::dither::dither;
use crate::fit::{Fitting, fit, over_white};
use crate::nearest::{exactly, nearest};

/// Turns, scales and dithers an image to the inks of a mode, and to the panel's size as it is mounted.
///
/// An image of the panel's size that holds only its inks comes through unchanged.
pub fn prepare(
    image: DynamicImage,
    panel: &Panel,
    mode: &Mode,
    mounting: Mounting,
    fitting: Fitting,
) -> Bitmap {
    let image = fit(&over_white(image), mounting.upright_size(panel), fitting);
    // A black-and-white mode of a colour panel leaves colour to a full refresh.
    let has_own_inks = mode.inks.iter().any(|ink| !panel.inks.contains(ink));
    let possible: &[Ink] = if has_own_inks { &mode.inks } else { &panel.inks };
    exactly(&image, possible).unwrap_or_else(|| match fitting.dither {
        true => dither(&image, &mode.inks, &Colours::of(panel)),
        false => nearest(&image, &mode.inks),
    })
}
