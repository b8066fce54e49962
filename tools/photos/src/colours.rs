//! What each ink looks like on the glass.

use std::collections::BTreeMap;

use image::codecs::png::PngEncoder;
use image::{ImageResult, Rgb, RgbImage};
use inkspec_codegen::model::{Ink, Keyword, Panel};

use crate::light::{encoded, linear};

type Table = &'static [(Ink, [u8; 3])];

/// A 7.3 inch Spectra 6 panel, photographed by OpenDisplay: `SPECTRA_7_3_6COLOR` in
/// epaper-dithering-core 6.0.0 (MIT, Copyright (c) 2026 OpenDisplay.org).
const SPECTRA_6: Table = &[
    (Ink::Black, [26, 13, 35]),
    (Ink::White, [185, 202, 205]),
    (Ink::Yellow, [202, 184, 0]),
    (Ink::Red, [121, 9, 0]),
    (Ink::Blue, [0, 69, 139]),
    (Ink::Green, [40, 82, 57]),
];

/// A 3.97 inch four-ink panel, from the same source: `BWRY_3_97`.
const FOUR_INKS: Table = &[
    (Ink::Black, [10, 7, 14]),
    (Ink::White, [173, 178, 174]),
    (Ink::Yellow, [172, 128, 0]),
    (Ink::Red, [85, 24, 14]),
];

/// The palette that Pimoroni dithers towards on its 5.7 inch seven-ink panel: `SATURATED_PALETTE`
/// in inky's `inky_uc8159.py` (MIT, Copyright (c) 2018 Pimoroni Ltd.). It does not say how it was found.
const SEVEN_INKS: Table = &[
    (Ink::Black, [57, 48, 57]),
    (Ink::White, [255, 255, 255]),
    (Ink::Green, [58, 91, 70]),
    (Ink::Blue, [61, 59, 94]),
    (Ink::Red, [156, 72, 75]),
    (Ink::Yellow, [208, 190, 71]),
    (Ink::Orange, [177, 106, 73]),
];

/// The saturated colour that stands for an ink in an image file.
pub fn pure(ink: Ink) -> [u8; 3] {
    let [_, colour @ ..] = ink.colours().0.to_be_bytes();
    colour
}

/// The colours of a panel's inks on its glass.
pub struct Colours(BTreeMap<Ink, [u8; 3]>);

impl Colours {
    /// The description's own measurements, or else the published ones of glass with the same inks.
    pub fn of(panel: &Panel) -> Self {
        let inks: Vec<Ink> = panel.modes.iter().flat_map(|mode| &mode.inks).copied().collect();
        let mut colours = Self::usual(&inks);
        if let Some(measured) = &panel.measured {
            colours.0.clone_from(measured);
        }
        colours
    }

    /// The published colours of glass that has these inks.
    pub fn usual(inks: &[Ink]) -> Self {
        let table = if inks.contains(&Ink::Orange) {
            SEVEN_INKS
        } else if inks.contains(&Ink::Blue) || inks.contains(&Ink::Green) {
            SPECTRA_6
        } else {
            FOUR_INKS
        };
        Self(table.iter().copied().collect())
    }

    /// The sRGB of an ink.
    fn rgb(&self, ink: Ink) -> [u8; 3] {
        self.0.get(&ink).copied().unwrap_or_else(|| {
            // An ink that nobody measured, such as a grey, is its pure colour on this glass.
            let [black, white] = self.black_and_white();
            let wanted = linear(pure(ink));
            encoded([0, 1, 2].map(|at| black[at] + wanted[at] * (white[at] - black[at])))
        })
    }

    /// A PNG file of a picture in these colours.
    pub fn png(
        &self,
        width: u32,
        height: u32,
        ink: impl Fn(u32, u32) -> Ink,
    ) -> ImageResult<Vec<u8>> {
        let colours: BTreeMap<Ink, _> = Ink::ALL.iter().map(|ink| (*ink, self.rgb(*ink))).collect();
        let mut png = Vec::new();
        RgbImage::from_fn(width, height, |x, y| Rgb(colours[&ink(x, y)]))
            .write_with_encoder(PngEncoder::new(&mut png))?;
        Ok(png)
    }

    /// An ink in linear light, on a scale from the glass's black at 0 to its white at 1.
    pub(crate) fn relative(&self, ink: Ink) -> [f32; 3] {
        let Some(measured) = self.0.get(&ink) else { return linear(pure(ink)) };
        let ([black, white], colour) = (self.black_and_white(), linear(*measured));
        [0, 1, 2].map(|at| (colour[at] - black[at]) / (white[at] - black[at]))
    }

    pub(crate) fn black_and_white(&self) -> [[f32; 3]; 2] {
        [Ink::Black, Ink::White].map(|ink| linear(self.0.get(&ink).copied().unwrap_or(pure(ink))))
    }
}
