//! Choosing an ink for a colour, with integers and no memory of other pixels.

use embedded_graphics_core::geometry::Point;

use super::palette::{Ink, Palette};

/// A panel's variant for each [`Ink`] that it has.
#[derive(Clone, Copy, Debug)]
pub struct Inks<C>([Option<C>; Ink::ALL.len()]);

impl<C: Palette> Inks<C> {
    pub fn new() -> Self {
        let mut inks = [None; Ink::ALL.len()];
        for colour in (0..1 << (C::FORMAT.bits * C::FORMAT.planes)).map(C::from_value) {
            if let Some(place) = inks.get_mut(colour.ink() as usize) {
                *place = Some(colour);
            }
        }
        Self(inks)
    }

    fn get(&self, ink: Ink) -> Option<C> {
        self.0.get(ink as usize).copied().flatten()
    }

    pub fn nearest(&self, rgb: [u8; 3]) -> C {
        let present = Ink::ALL.into_iter().filter_map(|ink| Some((ink, self.get(ink)?)));
        let nearest = present.min_by_key(|(ink, _)| distance(rgb, ink.rgb()));
        nearest.map(|(_, colour)| colour).unwrap_or_default()
    }

    /// The ink at one point of a pattern that averages to the colour.
    ///
    /// Coloured inks take the shares that give the hue. Greys fill the rest, and give the brightness.
    pub fn dithered(&self, rgb: [u8; 3], point: Point) -> C {
        let (mut threshold, mut rest, mut light) = (threshold(point), 255, 255 * luma(rgb));
        for (ink, share) in self.coloured_shares(rgb) {
            let Some(colour) = self.get(ink) else { continue };
            if threshold < share {
                return colour;
            }
            threshold -= share;
            rest -= share;
            light -= share * luma(ink.rgb());
        }

        // The rest needs the level `light / rest`, which lies between two of the panel's greys.
        let (mut chosen, mut lower) = (self.get(Ink::Black), 0);
        for ink in [Ink::Dark, Ink::Light, Ink::White] {
            let upper = luma(ink.rgb());
            if self.get(ink).is_some() && light > lower * rest + (upper - lower) * threshold {
                (chosen, lower) = (self.get(ink), upper);
            }
        }
        chosen.unwrap_or_default()
    }

    /// How much of each coloured ink a colour holds, out of 255.
    fn coloured_shares(&self, rgb: [u8; 3]) -> [(Ink, i32); 5] {
        let [r, g, b] = rgb.map(i32::from);
        let primary = |own: i32, one: i32, other: i32| (own - one.max(other)).max(0);
        let secondary = |one: i32, other: i32, opposite: i32| (one.min(other) - opposite).max(0);
        let (cyan, magenta, yellow) = (secondary(g, b, r), secondary(r, b, g), secondary(r, g, b));

        // A secondary colour with no ink of its own goes half to each of its neighbours.
        let stray_yellow = if self.get(Ink::Yellow).is_none() { yellow } else { 0 };
        let red = primary(r, g, b) + (magenta + stray_yellow) / 2;
        let green = primary(g, r, b) + (cyan + stray_yellow) / 2;
        let blue = primary(b, r, g) + (cyan + magenta) / 2;
        // Orange stands in for equal parts of red and yellow.
        let paired = if self.get(Ink::Orange).is_some() { red.min(yellow) } else { 0 };
        [
            (Ink::Orange, 2 * paired),
            (Ink::Red, red - paired),
            (Ink::Yellow, yellow - paired),
            (Ink::Green, green),
            (Ink::Blue, blue),
        ]
    }
}

/// Brightness from 0 to 255, by the weights of Rec. 601.
fn luma([r, g, b]: [u8; 3]) -> i32 {
    (77 * i32::from(r) + 150 * i32::from(g) + 29 * i32::from(b) + 128) >> 8
}

/// Counts hue apart from brightness. By plain distance in RGB, a mid grey is nearest to red.
fn distance(one: [u8; 3], other: [u8; 3]) -> i32 {
    let ([r1, g1, b1], [r2, g2, b2]) = (one.map(i32::from), other.map(i32::from));
    let (r, g, b) = (r1 - r2, g1 - g2, b1 - b2);
    2 * (luma(one) - luma(other)).pow(2) + (r - g).pow(2) + (g - b).pow(2) + (b - r).pow(2)
}

/// An 8 x 8 Bayer matrix, spread from 1 to 253.
fn threshold(Point { x, y }: Point) -> i32 {
    let rank = (0..3).fold(0, |rank, bit| rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1);
    4 * rank + 1
}
