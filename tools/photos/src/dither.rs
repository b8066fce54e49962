//! Floyd-Steinberg error diffusion, of each ink's share and not of a colour.
//!
//! Every mix of shares can be given, so the error stays small and nothing bleeds across an edge.

use image::RgbImage;
use inkspec_codegen::model::Ink;

use crate::bitmap::Bitmap;
use crate::colours::Colours;
use crate::mix::{Mixer, Shares};

/// An ink with a smaller share is no part of a pixel's mix, whatever its neighbours are owed.
const LEAST_SHARE: f32 = 1e-3;

/// Mixes the inks so that, from a distance, the picture has the image's colours.
pub fn dither(image: &RgbImage, inks: &[Ink], colours: &Colours) -> Bitmap {
    let mixer = Mixer::new(inks, colours);
    let width = image.width() as usize;
    let mut picture = vec![Ink::White; width * image.height() as usize];
    // What is owed of each ink, with a spare place at each end of a row.
    let mut this_row = vec![Shares::default(); width + 2];
    let mut next_row = this_row.clone();

    let rows = image.as_raw().as_chunks::<3>().0.chunks(width).zip(picture.chunks_mut(width));
    for (y, (pixels, chosen)) in rows.enumerate() {
        // Turning at the end of each row keeps the dots from forming slanted lines.
        let is_backward = y % 2 == 1;
        for step in 0..width {
            let x = if is_backward { width - 1 - step } else { step };
            let (behind, here, ahead) =
                if is_backward { (x + 2, x + 1, x) } else { (x, x + 1, x + 2) };
            let (shares, mut owed) = (mixer.shares(pixels[x]), this_row[here]);
            let (mut best, mut most) = (0, f32::MIN);
            for ink in 0..inks.len() {
                owed[ink] += shares[ink];
                if shares[ink] >= LEAST_SHARE && owed[ink] > most {
                    (best, most) = (ink, owed[ink]);
                }
            }
            chosen[x] = inks[best];
            owed[best] -= 1.0;
            for ink in 0..inks.len() {
                // A debt that cannot be paid here, as on a white margin, must not pile up.
                let sixteenth = owed[ink].clamp(-1.0, 1.0) / 16.0;
                this_row[ahead][ink] += 7.0 * sixteenth;
                next_row[behind][ink] += 3.0 * sixteenth;
                next_row[here][ink] += 5.0 * sixteenth;
                next_row[ahead][ink] += sixteenth;
            }
        }
        std::mem::swap(&mut this_row, &mut next_row);
        next_row.fill(Shares::default());
    }
    Bitmap::new(image.width(), picture)
}
