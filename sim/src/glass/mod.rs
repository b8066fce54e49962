//! From RAM to ink: which pixel each RAM cell reaches, and what a waveform makes of it.

mod response;
mod wiring;

use inkspec_codegen::model::{Panel, Scan};

pub(crate) use self::response::Response;
pub(crate) use self::wiring::Wiring;
use crate::ram::Area;
use crate::registers::Registers;

/// What a controller does with its two RAMs after a differential update.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Handover {
    /// They trade places.
    Swap,
    /// The new image is copied over the old one.
    Copy,
    /// Both stay as they are.
    Neither,
}

/// How one chip drives the glass during one refresh.
pub(crate) struct Drive {
    pub response: Response,
    /// The part of RAM that is scanned.
    pub area: Area,
    /// Takes the place of the panel's own offset.
    pub x_offset: Option<u16>,
    pub reverses_sources: bool,
    pub reverses_gates: bool,
    /// The order of the gates, and where the scan starts.
    pub scan: Scan,
    /// Which RAM holds the new image, where the other holds the old one.
    pub new_ram: usize,
    pub handover: Handover,
    pub forces_temperature: bool,
}

/// The index of the glass's `otp` entry that these registers select.
pub(crate) fn otp_entry(panel: &Panel, registers: &Registers) -> Option<usize> {
    let is_in_force = |(opcode, data): &(u8, Vec<u8>)| {
        registers.host_data(*opcode).is_some_and(|sent| sent.starts_with(data))
    };
    panel.glass.otp.iter().position(|entry| entry.when.iter().all(is_in_force))
}
