//! A panel and its glass.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{
    Connector, Controller, Erratum, Ink, Keyword, Mode, ModeKind, Quantity, Rating, Source,
    Waveform, Window,
};
use crate::diagnostic::Span;

/// A panel that can be driven.
#[derive(Clone, Debug)]
pub struct Panel {
    /// The `format` of the file that was named, whatever it builds on.
    pub format: u8,
    pub id: String,
    /// As written, in their own letter case.
    pub aliases: Vec<String>,
    pub name: String,
    pub maker: String,
    /// Inches, as text; empty when not stated.
    pub diagonal: String,
    pub doc: String,
    pub controller: Arc<Controller>,
    pub width: u16,
    pub height: u16,
    pub inks: Vec<Ink>,
    pub x_offset: u16,
    pub y_offset: u16,
    pub x_offset_without_shift: Option<u16>,
    /// Pixels sent for each row, from RAM column `x_offset & !7`.
    pub ram_width: u16,
    pub mirror_x: bool,
    pub mirror_y: bool,
    pub y_decrement: bool,
    pub keeps_ram_in_sleep: bool,
    pub partials_between_full: u8,
    pub glass: Glass,
    /// Empty for a panel with one controller.
    pub chips: Vec<Chip>,
    /// Each of the two chips has a chip select of its own.
    pub has_two_selects: bool,
    /// `full` comes first.
    pub modes: Vec<Mode>,
    pub waveforms: Vec<Waveform>,
    /// The controller's ratings too, unless the panel replaces them.
    pub ratings: Vec<Rating>,
    pub connector: Connector,
    /// Those of the panel files; the controller has its own.
    pub sources: Vec<Source>,
    pub errata: Vec<Erratum>,
    /// The sRGB of its inks, as someone measured them. Every ink of a full refresh is there, and
    /// white is lighter than black in each part.
    pub measured: Option<BTreeMap<Ink, [u8; 3]>>,
    /// Where `id`, `width` and `height` are given.
    pub span: Span,
    pub width_span: Span,
    pub height_span: Span,
}

impl Panel {
    /// Its own sources, and then its controller's.
    pub fn all_sources(&self) -> impl Iterator<Item = &Source> {
        self.sources.iter().chain(&self.controller.sources)
    }

    pub fn mode(&self, name: &str) -> Option<&Mode> {
        self.modes.iter().find(|mode| mode.name.eq_ignore_ascii_case(name))
    }

    pub fn rating(&self, name: &str) -> Option<&Rating> {
        self.ratings.iter().find(|rating| rating.name == name)
    }

    /// The third ink of three-colour glass.
    pub fn colour_ink(&self) -> Option<Ink> {
        self.inks.iter().copied().find(|ink| ink.is_colour())
    }

    /// The columns that the first chip drives.
    pub fn chip_width(&self) -> usize {
        self.chips.first().map_or(self.width.into(), |chip| chip.columns.len())
    }

    /// The pixels that the first chip is sent of each row, padding included.
    pub fn chip_ram_width(&self) -> usize {
        if self.chips.is_empty() { self.ram_width.into() } else { self.chip_width() }
    }

    /// The fastest SPI clock that it is rated for.
    pub fn most_spi_hz(&self) -> Option<u32> {
        self.rating("spi_write").and_then(Rating::most).map(hertz)
    }

    /// Its size, controller and inks, which tell it from a panel with a near name.
    pub fn summary(&self) -> String {
        let inks: Vec<&str> = self.inks.iter().map(|ink| ink.name()).collect();
        format!("{}x{}, {}, {}", self.width, self.height, self.controller.id, inks.join("/"))
    }

    /// Whether a partial mode only narrows the window, and flashes for as long as a full refresh.
    pub fn is_slow_partial(&self, mode: &Mode) -> bool {
        let time = |name: &str| self.rating(&format!("{name}_refresh")).and_then(Rating::most);
        mode.kind == ModeKind::Partial
            && match (time(&mode.name), time("full")) {
                (Some(partial), Some(full)) => partial.nanos * 4 >= full.nanos * 3,
                // No quick waveform moves coloured pigment.
                _ => mode.has_colour(),
            }
    }

    /// The window that covers the whole panel.
    pub fn whole_window(&self) -> Window {
        let x_start = self.x_offset & !7;
        let (first, last) = (self.y_offset, self.y_offset + self.height - 1);
        let (y_start, y_end) = if self.y_decrement { (last, first) } else { (first, last) };
        Window { x_start, x_end: x_start + self.ram_width - 1, y_start, y_end }
    }
}

pub(crate) fn hertz(clock: Quantity) -> u32 {
    (clock.nanos / Quantity::ONE).clamp(0, u32::MAX.into()) as u32
}

/// How RAM turns into ink. The checker and the simulator read it, and the driver does not.
#[derive(Clone, Debug, Default)]
pub struct Glass {
    /// Bits for each pixel of RAM 1, where that is more than one.
    pub bits: Option<u8>,
    pub codes: BTreeMap<Ink, u8>,
    /// The picture is unmirrored while `shl` is 0.
    pub reverse_sources: bool,
    /// The picture is unmirrored while `tb` is 1, or `ud` is 0.
    pub reverse_gates: bool,
    /// `None` for a panel of format 1 that does not say, whose glass suits whatever is sent.
    pub scan: Option<Scan>,
    /// Each refresh exchanges the RAMs, and the waveform rows for pixels that change.
    pub alternates: bool,
    /// The opcodes and data that OTP puts in place of the chip's reset values.
    pub defaults: Vec<(u8, Vec<u8>)>,
    /// The opcodes whose values OTP holds, and that suit the glass, though they are not known.
    pub otp_supplies: Vec<u8>,
    /// The first that matches counts.
    pub otp: Vec<OtpWaveform>,
}

/// The scan that the glass is wired for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scan {
    pub interlaced_gates: bool,
    pub swapped_gates: bool,
    pub first_gate: u16,
    pub first_source: u16,
}

impl Glass {
    /// The bytes that OTP puts in a register, where they are known.
    pub fn default_of(&self, opcode: u8) -> Option<&[u8]> {
        self.defaults.iter().rfind(|default| default.0 == opcode).map(|(_, data)| &data[..])
    }
}

/// What a waveform in the panel's OTP does.
#[derive(Clone, Debug, Default)]
pub struct OtpWaveform {
    /// The opcodes, and the start of their data, that must be in force.
    pub when: Vec<(u8, Vec<u8>)>,
    /// 2 x RAM 2 + RAM 1 for each ink; empty for the panel's usual inks.
    pub codes: BTreeMap<Ink, u8>,
    pub differential: bool,
}

/// One of a panel's two controllers.
#[derive(Clone, Debug)]
pub struct Chip {
    pub columns: RangeInclusive<u16>,
    pub mirror_x: bool,
    pub mirror_y: bool,
    pub interleave: bool,
}
