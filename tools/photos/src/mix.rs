//! How much of each ink gives a colour.
//!
//! A colour is made of the two coloured inks on either side of its hue, and of the two greys on either
//! side of what brightness is left. So a grey never gets a speck of colour.

use std::f32::consts::FRAC_PI_3;

use inkspec_codegen::model::{Ink, Keyword};

use crate::colours::{Colours, pure};
use crate::light::{Hue, Linear, linear, luminance};

/// The share of each ink, in the order of the mixer's inks. They add up to 1.
pub type Shares = [f32; Ink::ALL.len()];

/// A colour too vivid for the inks keeps its brightness or its saturation. A fully saturated one
/// moves this far towards the brightness that keeps its saturation. At 1, shading would be lost.
const BRIGHTNESS_GIVEN_UP: f32 = 0.6;
/// Within this many levels of an ink's pure colour, a colour tends to that ink alone, so that the
/// red of a chart is solid red.
const PULL_OF_PURE_COLOURS: f32 = 40.0;
/// From this saturation up, the tint of the black ink is wholly made good.
const CLEARLY_COLOURED: f32 = 0.25;
/// Around this luminance and below, there is too little light to make it good with.
const NEARLY_BLACK: f32 = 0.005;
/// Two hues whose cross product is less are as good as parallel.
const PARALLEL: f32 = 1e-4;

#[derive(Clone, Copy)]
struct Pigment {
    /// Its place in `Shares`.
    index: usize,
    luminance: f32,
    hue: Hue,
    pure: [u8; 3],
}

pub struct Mixer {
    /// From black to white.
    greys: Vec<Pigment>,
    /// In their order round the colour wheel.
    coloured: Vec<Pigment>,
    /// How the black ink differs from a neutral grey of the same luminance.
    tint_of_black: Linear,
}

impl Mixer {
    pub fn new(inks: &[Ink], colours: &Colours) -> Self {
        let pigments = inks.iter().enumerate().map(|(index, ink)| {
            let colour = colours.relative(*ink);
            let luminance = luminance(colour).clamp(0.0, 1.0);
            Pigment { index, luminance, hue: Hue::of(colour), pure: pure(*ink) }
        });
        let (mut greys, mut coloured): (Vec<_>, Vec<_>) =
            pigments.partition(|ink| ink.pure == [ink.pure[0]; 3]);
        coloured.retain(|ink| ink.hue.length() > 0.0);
        greys.sort_by(|a, b| a.luminance.total_cmp(&b.luminance));
        coloured.sort_by(|a, b| a.hue.angle().total_cmp(&b.hue.angle()));

        let [black, white] = colours.black_and_white();
        let black = [0, 1, 2].map(|at| black[at] / white[at]);
        let neutral = luminance(black);
        Self {
            greys,
            coloured,
            tint_of_black: black.map(|part| (part - neutral) / (1.0 - neutral)),
        }
    }

    pub fn shares(&self, pixel: [u8; 3]) -> Shares {
        let mut shares = Shares::default();
        let colour @ [red, green, blue] = linear(pixel);
        let brightness = luminance(colour);
        let (least, most) = (red.min(green).min(blue), red.max(green).max(blue));
        let saturation = if most > 0.0 { 1.0 - least / most } else { 0.0 };

        let untinting = (saturation / CLEARLY_COLOURED).min(1.0) * (1.0 - brightness) * brightness
            / (brightness + NEARLY_BLACK);
        let hue = Hue::of([0, 1, 2].map(|at| colour[at] - untinting * self.tint_of_black[at]));
        let Some([(one, of_one), (other, of_other)]) = self.pigments_for(hue) else {
            self.add_grey(&mut shares, 1.0, brightness);
            return shares;
        };

        // The coloured part of the mix has a luminance of its own, and black and white must make
        // up the rest. That limits how much of it a light or a dark colour can hold.
        let wanted = of_one + of_other;
        let own =
            ((of_one * one.luminance + of_other * other.luminance) / wanted).clamp(0.01, 0.99);
        let amount = wanted.min(1.0);
        let reachable = brightness.min(1.0 - amount * (1.0 - own)).max(amount * own);
        let brightness =
            brightness + BRIGHTNESS_GIVEN_UP * saturation * saturation * (reachable - brightness);
        let amount = amount.min(brightness / own).min((1.0 - brightness) / (1.0 - own));

        shares[one.index] += amount * of_one / wanted;
        shares[other.index] += amount * of_other / wanted;
        if amount < 1.0 {
            self.add_grey(&mut shares, 1.0 - amount, (brightness - amount * own) / (1.0 - amount));
        }
        self.pull_to_pure(&mut shares, pixel);
        shares
    }

    /// The coloured inks that give a hue, and how much of each it would take.
    fn pigments_for(&self, hue: Hue) -> Option<[(&Pigment, f32); 2]> {
        let length = hue.length();
        if length == 0.0 {
            return None;
        }
        for (index, one) in self.coloured.iter().enumerate() {
            let other = &self.coloured[(index + 1) % self.coloured.len()];
            let span = one.hue.cross(other.hue);
            let (of_one, of_other) = (hue.cross(other.hue), one.hue.cross(hue));
            if span > PARALLEL && of_one >= 0.0 && of_other >= 0.0 {
                return Some([(one, of_one / span), (other, of_other / span)]);
            }
        }
        // No two inks give it. The closest stands in, and fades out a sixth of the wheel away.
        let cosine = |ink: &Pigment| hue.dot(ink.hue) / (length * ink.hue.length());
        let closest = self.coloured.iter().max_by(|a, b| cosine(a).total_cmp(&cosine(b)))?;
        let likeness = (1.0 - cosine(closest).min(1.0).acos() / FRAC_PI_3).max(0.0);
        let amount = likeness * likeness * (length / closest.hue.length()).min(1.0);
        (amount > 0.0).then_some([(closest, amount), (closest, 0.0)])
    }

    fn add_grey(&self, shares: &mut Shares, amount: f32, brightness: f32) {
        let above = self.greys.partition_point(|grey| grey.luminance < brightness);
        let above = above.clamp(1, self.greys.len() - 1);
        let (darker, lighter) = (self.greys[above - 1], self.greys[above]);
        let step = (lighter.luminance - darker.luminance).max(f32::EPSILON);
        let light = ((brightness - darker.luminance) / step).clamp(0.0, 1.0);
        shares[lighter.index] += amount * light;
        shares[darker.index] += amount * (1.0 - light);
    }

    fn pull_to_pure(&self, shares: &mut Shares, pixel: [u8; 3]) {
        for ink in &self.coloured {
            let apart = |at: usize| pixel[at].abs_diff(ink.pure[at]);
            let distance = f32::from(apart(0).max(apart(1)).max(apart(2))) / PULL_OF_PURE_COLOURS;
            if distance < 1.0 {
                let kept = distance * distance * (3.0 - 2.0 * distance);
                *shares = shares.map(|share| share * kept);
                shares[ink.index] += 1.0 - kept;
            }
        }
    }
}
