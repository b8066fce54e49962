//! The code that each ink has in RAM: RAM 2's bit, above those of RAM 1.

use std::collections::BTreeMap;

use inkspec_codegen::model::{Ink, Keyword};
use inkspec_sim::history::ChipState;
use toml_edit::Value;

use super::toml::inline;

pub type Codes = BTreeMap<Ink, usize>;

pub fn to_toml(codes: &Codes) -> Value {
    inline(codes.iter().map(|(ink, code)| (ink.name(), *code as i64)))
}

/// Joins what the two RAMs hold. One that holds nothing is taken for a copy of the other.
pub fn joined(chip: &ChipState, first: Option<u8>, second: Option<u8>) -> Option<usize> {
    let bits = chip.rams[0].bits();
    let (first, second) = match (first, second) {
        (Some(first), Some(second)) => (first, second),
        (Some(only), None) | (None, Some(only)) if bits == 1 => (only, only),
        (first, _) => (first?, 0),
    };
    Some(usize::from(second) << bits | usize::from(first))
}

/// Every known four-grey driver gives black the opposite of white's code.
pub fn guessed_greys(census: &[usize]) -> Codes {
    let white = census.first().map_or(3, |code| code & 3);
    [(Ink::White, 0), (Ink::Light, 1), (Ink::Dark, 2), (Ink::Black, 3)]
        .map(|(ink, step)| (ink, white ^ step))
        .into()
}
