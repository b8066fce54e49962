//! What one refresh makes of one pixel, whatever the pictures are.

use std::collections::BTreeMap;

use super::ram::Codes;
use super::response::Response;
use crate::model::Ink;

/// The ink that a pixel has from this picture on, until it is next drawn. It may be any.
pub type Version = usize;

/// What a refresh reads from one RAM.
#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Constant(u8),
    Coded(Version, Codes),
}

/// What a pixel of the glass shows.
#[derive(Clone, PartialEq)]
pub enum Shown {
    Drawn(Version),
    /// The ink that takes the place of each that was drawn.
    Recoloured(Version, BTreeMap<Ink, Ink>),
    Always(Ink),
    /// It depends on more than one picture.
    Mixed,
    Noise,
}

impl Shown {
    fn version(&self) -> Option<Version> {
        match self {
            Self::Drawn(version) | Self::Recoloured(version, _) => Some(*version),
            _ => None,
        }
    }

    /// Tries every one of `inks` for every version that has a part in the outcome.
    pub fn after(&self, response: &Response, inputs: [Input; 2], inks: &[Ink]) -> Self {
        let of_input =
            |input| if let Input::Coded(version, _) = input { Some(version) } else { None };
        let mut versions: Vec<Version> =
            inputs.into_iter().filter_map(of_input).chain(self.version()).collect();
        versions.sort_unstable();
        versions.dedup();

        // A case is a number with a digit for each version.
        let drawn = |case: usize, version: Version| {
            let digit = versions.iter().position(|other| *other == version).unwrap_or(0);
            inks[case / inks.len().pow(digit as u32) % inks.len()]
        };
        let outcome = |case: usize| {
            let codes = inputs.map(|input| match input {
                Input::Constant(code) => code,
                Input::Coded(version, codes) => codes[drawn(case, version) as usize],
            });
            response.ink(codes).or_else(|| match self {
                _ if response.is_packed() => None,
                Self::Drawn(version) => Some(drawn(case, *version)),
                Self::Recoloured(version, shown) => shown.get(&drawn(case, *version)).copied(),
                Self::Always(ink) => Some(*ink),
                Self::Mixed | Self::Noise => None,
            })
        };
        let cases = 0..inks.len().pow(versions.len() as u32);
        let Some(outcomes) = cases.map(outcome).collect::<Option<Vec<Ink>>>() else {
            // No source says what a packed code does that stands for no ink.
            return if response.is_packed() { Self::Noise } else { self.clone() };
        };
        if outcomes.iter().all(|ink| *ink == outcomes[0]) {
            return Self::Always(outcomes[0]);
        }
        for version in versions.iter().copied() {
            let pairs =
                || outcomes.iter().enumerate().map(|(case, ink)| (drawn(case, version), *ink));
            if pairs().all(|(drawn, shown)| drawn == shown) {
                return Self::Drawn(version);
            }
            let shown: BTreeMap<Ink, Ink> = pairs().collect();
            if pairs().all(|(drawn, ink)| shown[&drawn] == ink) {
                return Self::Recoloured(version, shown);
            }
        }
        Self::Mixed
    }
}
