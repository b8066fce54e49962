//! The one ink that is most like a colour, for drawings and text.

use image::{Rgb, RgbImage};
use inkspec_codegen::model::Ink;

use crate::bitmap::Bitmap;
use crate::colours::pure;
use crate::light::Hue;

/// An error of hue counts this much more than one of brightness, which keeps greys free of specks.
const HUE_WEIGHT: f32 = 2.0;

/// A colour as its brightness and its hue, both as the eye sees them, and so not in linear light.
#[derive(Clone, Copy)]
struct Tone {
    luma: f32,
    hue: Hue,
}

impl Tone {
    fn of(colour: [u8; 3]) -> Self {
        let parts @ [red, green, blue] = colour.map(f32::from);
        Self { luma: 0.299 * red + 0.587 * green + 0.114 * blue, hue: Hue::of(parts) }
    }

    fn distance(self, other: Self) -> f32 {
        let apart = Hue(self.hue.0 - other.hue.0, self.hue.1 - other.hue.1);
        (self.luma - other.luma).powi(2) + HUE_WEIGHT * apart.dot(apart)
    }
}

/// The picture, if the image holds nothing but the pure colours of these inks.
pub fn exactly(image: &RgbImage, inks: &[Ink]) -> Option<Bitmap> {
    let ink_of = |pixel: &Rgb<u8>| inks.iter().copied().find(|ink| pure(*ink) == pixel.0);
    Some(Bitmap::new(image.width(), image.pixels().map(ink_of).collect::<Option<_>>()?))
}

/// Gives each pixel the ink whose pure colour is nearest.
pub fn nearest(image: &RgbImage, inks: &[Ink]) -> Bitmap {
    let tones: Vec<Tone> = inks.iter().map(|ink| Tone::of(pure(*ink))).collect();
    let hues: Vec<Hue> =
        tones.iter().map(|tone| tone.hue).filter(|hue| hue.length() > 0.0).collect();
    let ink_of = |pixel: &Rgb<u8>| {
        let tone = Tone::of(pixel.0);
        let tone = Tone { hue: within_reach(tone.hue, &hues), ..tone };
        let distances = tones.iter().map(|ink| tone.distance(*ink)).zip(inks);
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Ink::White, |(_, ink)| *ink)
    };
    Bitmap::new(image.width(), image.pixels().map(ink_of).collect())
}

/// Drops the part of a hue that lies outside those of the inks.
fn within_reach(hue: Hue, inks: &[Hue]) -> Hue {
    let lies_between =
        |from: Hue, to: Hue| from.cross(to) > 1.0 && from.cross(hue) >= 0.0 && hue.cross(to) >= 0.0;
    if inks.iter().any(|from| inks.iter().any(|to| lies_between(*from, *to))) {
        return hue;
    }
    let shadows = inks.iter().map(|ink| {
        let share = (hue.dot(*ink) / ink.dot(*ink)).max(0.0);
        Hue(ink.0 * share, ink.1 * share)
    });
    shadows.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default()
}
