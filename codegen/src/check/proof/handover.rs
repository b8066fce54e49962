//! What becomes of the two RAMs after a refresh.

use super::area::Area;
use super::chip::Chip;
use super::response::{Response, polarity};
use crate::model::{FieldRole, Role};

/// What a chip does with its RAMs after a differential refresh. Real chips differ.
#[derive(Clone, Copy, PartialEq)]
pub enum Handover {
    Neither,
    Swap,
    Copy,
}

impl Handover {
    pub const ALL: [Self; 3] = [Self::Neither, Self::Swap, Self::Copy];

    /// Does this to a chip that may do it, or else what the chip must. Tells whether it had a choice.
    pub fn apply(self, chip: &mut Chip, response: &Response, area: Area) -> bool {
        let possible = possible(chip, response);
        let new = usize::from(!chip.is_ssd());
        match if possible.contains(&self) { self } else { possible[0] } {
            Self::Neither => {}
            Self::Swap => chip.rams.swap(0, 1),
            Self::Copy => {
                let shown = chip.rams[new].clone();
                chip.rams[1 - new].copy(area, shown);
            }
        }
        possible.len() > 1
    }
}

/// What a chip may do with its RAMs after a refresh.
fn possible(chip: &Chip, response: &Response) -> &'static [Handover] {
    let copies = chip.registers.is_set(FieldRole::CopiesRam);
    match chip.is_ssd() {
        _ if chip.rams[0].bits > 1 => &[Handover::Neither],
        // With one RAM command, the chip alone can keep the old picture.
        true if chip.registers.command(Role::Ram2).is_none() => &[Handover::Swap, Handover::Copy],
        true if chip.registers.is_in_mode2() => &Handover::ALL,
        false if chip.panel.glass.alternates => &[Handover::Swap],
        false if copies && chip.registers.is_black_and_white() && polarity(chip) < 2 => {
            &[Handover::Copy]
        }
        false if response.is_differential() => &Handover::ALL,
        _ => &[Handover::Neither],
    }
}
