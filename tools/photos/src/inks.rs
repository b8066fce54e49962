//! Matching colours to inks.

use image::imageops::{self, ColorMap};
use image::{Rgb, RgbImage};

use inkspec_sim::{Ink, Palette, Picture};

/// An error of hue counts this much more than one of brightness, which keeps greys free of specks.
const HUE_WEIGHT: f32 = 2.0;

/// A colour as its brightness, and a point on the colour wheel with grey at the centre.
#[derive(Clone, Copy)]
struct Tone {
    luma: f32,
    hue: [f32; 2],
}

impl Tone {
    const LUMA: [f32; 3] = [0.299, 0.587, 0.114];
    const SIN_60: f32 = 0.866_025_4;

    fn of(colour: Rgb<u8>) -> Self {
        let [red, green, blue] = colour.0.map(f32::from);
        let hue = [red - (green + blue) / 2.0, (green - blue) * Self::SIN_60];
        Self { luma: Self::luma([red, green, blue]), hue }
    }

    fn luma(parts: [f32; 3]) -> f32 {
        parts.iter().zip(Self::LUMA).map(|(part, weight)| part * weight).sum()
    }

    fn colour(self) -> Rgb<u8> {
        let half = self.hue[1] / Self::SIN_60 / 2.0;
        let parts = [self.hue[0], half, -half];
        let lift = self.luma - Self::luma(parts);
        Rgb(parts.map(|part| (part + lift).round() as u8))
    }

    fn distance(self, other: Self) -> f32 {
        let apart = [self.hue[0] - other.hue[0], self.hue[1] - other.hue[1]];
        (self.luma - other.luma).powi(2) + HUE_WEIGHT * dot(apart, apart)
    }
}

fn dot(a: [f32; 2], b: [f32; 2]) -> f32 {
    a[0] * b[0] + a[1] * b[1]
}

/// Positive when `b` is less than half a turn past `a`.
fn cross(a: [f32; 2], b: [f32; 2]) -> f32 {
    a[0] * b[1] - a[1] * b[0]
}

/// Some inks, with their pure colours.
pub struct Inks(Vec<(Ink, Rgb<u8>, Tone)>);

impl Inks {
    pub fn new(inks: &[Ink]) -> Self {
        let colours = inks.iter().map(|ink| (*ink, Rgb(Palette::Pure.rgb(*ink))));
        Self(colours.map(|(ink, colour)| (ink, colour, Tone::of(colour))).collect())
    }

    /// The picture, if the image holds nothing but these inks.
    pub fn exactly(&self, image: &RgbImage) -> Option<Picture> {
        let is_ink = |pixel: &Rgb<u8>| self.0.iter().any(|(_, colour, _)| colour == pixel);
        image.pixels().all(is_ink).then(|| self.nearest(image, image.dimensions()))
    }

    pub fn reduce(&self, image: &RgbImage, dither: bool) -> Picture {
        let (width, height) = image.dimensions();
        // `imageops::dither` panics on a single column.
        let mut mixable = RgbImage::from_fn(width.max(2), height, |x, y| {
            self.mixable(Tone::of(image[(x.min(width - 1), y)])).colour()
        });
        if dither {
            imageops::dither(&mut mixable, self);
        }
        self.nearest(&mixable, (width, height))
    }

    fn nearest(&self, image: &RgbImage, (width, height): (u32, u32)) -> Picture {
        Picture::from_fn(width, height, |x, y| self.0[self.index_of(&image[(x, y)])].0)
    }

    /// Drops the part of a hue that no mix of the inks can give, and keeps its brightness.
    ///
    /// Dithering would otherwise pass on an error that it can never make good, and lose the detail.
    fn mixable(&self, tone: Tone) -> Tone {
        let hues = || self.0.iter().map(|ink| ink.2.hue).filter(|hue| dot(*hue, *hue) > 0.0);
        let lies_between = |from, to| {
            cross(from, to) > 1.0 && cross(from, tone.hue) >= 0.0 && cross(tone.hue, to) >= 0.0
        };
        if hues().any(|from| hues().any(|to| lies_between(from, to))) {
            return tone;
        }
        let shadow = |hue: [f32; 2]| {
            let share = (dot(tone.hue, hue) / dot(hue, hue)).max(0.0);
            hue.map(|part| part * share)
        };
        let longest = hues().map(shadow).max_by(|a, b| dot(*a, *a).total_cmp(&dot(*b, *b)));
        Tone { hue: longest.unwrap_or_default(), ..tone }
    }
}

impl ColorMap for Inks {
    type Color = Rgb<u8>;

    fn index_of(&self, colour: &Rgb<u8>) -> usize {
        let tone = Tone::of(*colour);
        let distances = self.0.iter().map(|ink| tone.distance(ink.2)).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }

    fn map_color(&self, colour: &mut Rgb<u8>) {
        *colour = self.0[self.index_of(colour)].1;
    }
}
