//! What speaks against a controller as the one that a trace is for.

use std::collections::BTreeMap;

use inkspec_codegen::model::{self, Command, Controller, Meaning};
use inkspec_sim::{Event, Trace};

use super::request::GivenPanel;
use crate::settings::writes_pixels;

/// One such thing, from the lightest to the weightiest.
#[derive(Clone, Copy)]
enum Misfit {
    /// The command takes any data, so it is no evidence for its chip. This only breaks a tie.
    TakesAnything,
    /// A reserved bit is wrong. Working drivers do that, so it says little.
    FixedBits,
    /// A code is not in its table, which says as little.
    OffTable,
    /// The chip takes another number of bytes, which says as much as both of those.
    Length,
    /// The file rests on no datasheet. It has to fit better by a length to beat one that does.
    Inferred,
    /// The chip lacks the command. Vendors do send some that no datasheet lists.
    UnknownOpcode,
    /// The panel is larger, or has more inks, than any that the chip is known to drive.
    BeyondKnownUse,
    /// The planes have another number of bits for each pixel, so that no picture could come out.
    OtherPacking,
}

impl Misfit {
    fn weight(self) -> usize {
        match self {
            Self::TakesAnything => 1,
            Self::FixedBits | Self::OffTable => 3,
            Self::Length | Self::Inferred => 6,
            Self::UnknownOpcode => 8,
            Self::BeyondKnownUse => 3 * Self::UnknownOpcode.weight(),
            Self::OtherPacking => 100,
        }
    }
}

/// How much speaks against a controller. `own` is the glass as its file has it.
pub fn of(chip: &Controller, own: &model::Glass, trace: &Trace, given: &GivenPanel) -> usize {
    // Each opcode counts once, at its worst.
    let (mut worst, mut longest_plane) = (BTreeMap::new(), 0);
    for event in trace.events() {
        let Event::Command { opcode, data } = event else { continue };
        let weight = match chip.command(*opcode) {
            Some(command) if writes_pixels(command.role) => {
                longest_plane = data.len().max(longest_plane);
                continue;
            }
            Some(command) => of_command(command, data),
            None => Misfit::UnknownOpcode.weight(),
        };
        let so_far = worst.entry(opcode).or_insert(weight);
        *so_far = weight.max(*so_far);
    }
    let pixels = usize::from(given.chip_width()) * usize::from(given.height);
    let inks = given.panel_inks();
    // Two RAMs can hold a third ink, but more need a code each.
    let lacks_an_ink = inks.len() > 3 && inks.iter().any(|ink| !own.codes.contains_key(ink));
    // A vendor may overrun a plane of one bit, but not to twice its size.
    let sent_bits = (longest_plane * 8 / pixels.max(1)).max(1);
    let of_chip = weigh(&[
        (Misfit::Inferred, chip.inferred.is_some()),
        (Misfit::BeyondKnownUse, !given.fits(chip) || lacks_an_ink),
        (Misfit::OtherPacking, sent_bits.ilog2() != own.bits.unwrap_or(1).ilog2()),
    ]);
    of_chip + worst.values().sum::<usize>()
}

fn of_command(command: &Command, data: &[u8]) -> usize {
    let (rows, fields) = (&command.layout.rows, &command.layout.fields);
    let wrong_bits =
        rows.iter().zip(data).any(|(row, byte)| byte & row.fixed_mask != row.fixed_bits);
    let off_table =
        fields.iter().any(|field| matches!(field.meaning_in(data), Some(Meaning::OffTable(_))));
    let is_opaque = rows.is_empty() && command.waveform.is_none();
    weigh(&[
        (Misfit::TakesAnything, is_opaque && !data.is_empty()),
        (Misfit::FixedBits, wrong_bits),
        (Misfit::OffTable, off_table),
        (Misfit::Length, !command.takes_length(data)),
    ])
}

fn weigh(tested: &[(Misfit, bool)]) -> usize {
    tested.iter().filter(|(_, holds)| *holds).map(|(misfit, _)| misfit.weight()).sum()
}

/// Whether one weight passes another by more than one setting that is off its table.
pub fn is_clearly_worse(weight: usize, other: usize) -> bool {
    weight > other + Misfit::OffTable.weight()
}
