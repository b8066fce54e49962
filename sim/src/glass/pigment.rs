//! What a waveform's pulses do to the pigment.
//!
//! No source gives the response of real glass, so each row is judged against the others. The last
//! pulse decides a pixel. One that is at least half as long as the longest last pulse in its
//! direction goes all the way. A shorter one leaves a grey if the row has shaken the pigment loose
//! before it, and otherwise leaves the pixel as it was.

use inkspec_codegen::waveform::Level;

use crate::Ink;

/// A row's phases, boiled down.
#[derive(Clone, Default)]
pub(super) struct Pulses {
    /// Frames in one direction, with the rests between them ignored. Positive is towards black.
    pulses: Vec<i64>,
    /// Frames at the low voltage that moves only the colour pigment.
    colour: i64,
}

impl Pulses {
    pub fn new(phases: impl Iterator<Item = (Level, u8)>) -> Self {
        let mut row = Self::default();
        for (level, frames) in phases {
            let frames = i64::from(frames);
            let push = match level {
                Level::Vss => continue,
                Level::Vsl => -frames,
                Level::Vsh1 | Level::Vsh2 => frames,
            };
            row.colour += if level == Level::Vsh2 { frames } else { 0 };
            match row.pulses.last_mut() {
                Some(last) if last.signum() == push.signum() => *last += push,
                _ => row.pulses.push(push),
            }
        }
        row
    }

    fn last(&self) -> i64 {
        self.pulses.last().copied().unwrap_or(0)
    }

    fn total(&self) -> i64 {
        self.pulses.iter().map(|pulse| pulse.abs()).sum()
    }

    /// The ink of its last pulse that is not short beside its others.
    fn last_long_pulse(&self) -> Option<Ink> {
        let longest = self.pulses.iter().map(|pulse| pulse.abs()).max()?;
        self.pulses.iter().rfind(|pulse| 2 * pulse.abs() >= longest).copied().map(ink_of)
    }
}

fn ink_of(pulse: i64) -> Ink {
    if pulse > 0 { Ink::Black } else { Ink::White }
}

/// How far a row moves a pixel.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    Nowhere,
    Midway,
    Full(Ink),
}

/// The ink that each row leaves, or `None` where it leaves the pixel as it was.
pub(super) fn outcomes(rows: &[Pulses; 4], colour: Option<Ink>) -> [Option<Ink>; 4] {
    let most_colour = rows.iter().map(|row| row.colour).max().unwrap_or(0);
    let colour_of = |row: &Pulses| colour.filter(|_| 2 * row.colour > most_colour);
    let reach = |row: &Pulses| {
        let rivals = rows.iter().filter(|rival| colour_of(rival).is_none());
        let longest = rivals.map(|rival| rival.last() * row.last().signum()).max().unwrap_or(0);
        match colour_of(row) {
            Some(colour) => Reach::Full(colour),
            None if row.last() == 0 || 2 * row.total() < longest => Reach::Nowhere,
            None if 2 * row.last().abs() < longest => Reach::Midway,
            None => Reach::Full(ink_of(row.last())),
        }
    };
    let reaches = rows.each_ref().map(reach);

    let midway: Vec<i64> =
        (0..4).filter(|row| reaches[*row] == Reach::Midway).map(|row| rows[row].last()).collect();
    let has_both_ends =
        [Ink::Black, Ink::White].iter().all(|end| reaches.contains(&Reach::Full(*end)));
    let darker = match midway[..] {
        [one, other] if one != other && has_both_ends => Some(one.max(other)),
        _ => None,
    };
    std::array::from_fn(|row| match (reaches[row], darker) {
        (Reach::Nowhere, _) => None,
        (Reach::Full(ink), _) => Some(ink),
        (Reach::Midway, Some(darker)) if rows[row].last() == darker => Some(Ink::Dark),
        (Reach::Midway, Some(_)) => Some(Ink::Light),
        // This is no four-grey waveform, so the short pulse only trims a long one.
        (Reach::Midway, None) => rows[row].last_long_pulse(),
    })
}
