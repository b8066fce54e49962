//! The ways in which a picture comes out wrong.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::model::Ink;

/// One way in which the glass differs from what was drawn. It reads on from "comes out".
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Black and white are exchanged, and so are any greys.
    Negative,
    Exchanged(Ink, Ink),
    /// Each ink that is wrong, and the one that takes its place.
    Recoloured(Vec<(Ink, Ink)>),
    /// The whole glass has one ink.
    Blank(Ink),
    FlippedLeftToRight,
    FlippedTopToBottom,
    /// By this many pixels to the right, or if negative to the left.
    ShiftedRight(i32),
    /// By this many pixels down, or if negative up.
    ShiftedDown(i32),
    /// The pixels that are shown are right, and others are missing.
    Incomplete,
    /// The picture before it shows through.
    Stale,
    Scrambled,
}

impl Flaw {
    /// What is wrong, if anything, where each drawn ink comes out as another.
    pub fn of_inks(shown: &BTreeMap<Ink, Ink>) -> Option<Self> {
        let wrong: Vec<(Ink, Ink)> =
            shown.iter().map(|(drawn, shown)| (*drawn, *shown)).filter(|(a, b)| a != b).collect();
        let (first, first_shown) = *wrong.first()?;
        let is_negative = shown.iter().all(|(drawn, shown)| opposite(*drawn) == *shown);
        Some(match wrong[..] {
            _ if shown.len() > 1 && BTreeSet::from_iter(shown.values()).len() == 1 => {
                Self::Blank(first_shown)
            }
            _ if is_negative => Self::Negative,
            [_, second] if second == (first_shown, first) => Self::Exchanged(first_shown, first),
            _ => Self::Recoloured(wrong),
        })
    }
}

/// Where the pixels went: flipped first, and then shifted.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Move {
    pub flips_x: bool,
    pub flips_y: bool,
    pub right: i32,
    pub down: i32,
}

impl Move {
    pub fn flaws(self) -> impl Iterator<Item = Flaw> {
        let flaws = [
            self.flips_x.then_some(Flaw::FlippedLeftToRight),
            self.flips_y.then_some(Flaw::FlippedTopToBottom),
            (self.right != 0).then_some(Flaw::ShiftedRight(self.right)),
            (self.down != 0).then_some(Flaw::ShiftedDown(self.down)),
        ];
        flaws.into_iter().flatten()
    }
}

fn opposite(ink: Ink) -> Ink {
    match ink {
        Ink::Black => Ink::White,
        Ink::White => Ink::Black,
        Ink::Dark => Ink::Light,
        Ink::Light => Ink::Dark,
        colour => colour,
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shifted = |by: i32, forth: &str, back: &str| {
            let plural = if by.unsigned_abs() == 1 { "" } else { "s" };
            write!(f, "{} pixel{plural} {}", by.unsigned_abs(), if by > 0 { forth } else { back })
        };
        match self {
            Self::ShiftedRight(by) => shifted(*by, "to the right", "to the left"),
            Self::ShiftedDown(by) => shifted(*by, "too low", "too high"),
            Self::Negative => f.write_str("a negative"),
            Self::Exchanged(one, other) => write!(f, "with {one} and {other} exchanged"),
            Self::Recoloured(inks) => {
                let inks = inks.iter().map(|(drawn, shown)| format!("{drawn} as {shown}"));
                write!(f, "with {}", listed(inks.collect()))
            }
            Self::Blank(ink) => write!(f, "all {ink}"),
            Self::FlippedLeftToRight => f.write_str("flipped left to right"),
            Self::FlippedTopToBottom => f.write_str("flipped top to bottom"),
            Self::Incomplete => f.write_str("with a part missing"),
            Self::Stale => f.write_str("mixed with an older one"),
            Self::Scrambled => f.write_str("scrambled"),
        }
    }
}

/// All that is wrong with a picture. It prints as a clause: "the picture comes out a negative".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaws(pub Vec<Flaw>);

impl fmt::Display for Flaws {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0[..] {
            [blank @ Flaw::Blank(_)] => {
                write!(f, "the picture is never shown, and the glass comes out {blank}")
            }
            flaws => {
                let flaws = flaws.iter().map(Flaw::to_string);
                write!(f, "the picture comes out {}", listed(flaws.collect()))
            }
        }
    }
}

/// As in "a, b and c".
pub fn listed(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
