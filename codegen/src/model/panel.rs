//! A panel: the glass, its ratings and its evidence.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Controller, Mode, Quantity, Waveform, Window, keywords};
use crate::diagnostic::Span;

keywords! {
    /// A colour that glass can show.
    #[non_exhaustive]
    Ink {
        Black = "black",
        White = "white",
        Red = "red",
        Yellow = "yellow",
        Blue = "blue",
        Green = "green",
        Orange = "orange",
        Dark = "dark",
        Light = "light",
    }
}

impl Ink {
    /// As `0xRRGGBB`: pure, and roughly as it looks on glass.
    #[doc(hidden)]
    pub fn colours(self) -> (u32, u32) {
        match self {
            Self::Black => (0x000000, 0x26262B),
            Self::White => (0xFFFFFF, 0xE4E4DC),
            Self::Red => (0xFF0000, 0xA82A26),
            Self::Yellow => (0xFFFF00, 0xDDBE34),
            Self::Blue => (0x0000FF, 0x32498C),
            Self::Green => (0x00FF00, 0x3C6E48),
            Self::Orange => (0xFF8000, 0xC4692F),
            Self::Dark => (0x555555, 0x656566),
            Self::Light => (0xAAAAAA, 0xA5A5A1),
        }
    }
}

/// A panel that can be driven.
#[derive(Clone, Debug)]
pub struct Panel {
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
    /// `full` comes first.
    pub modes: Vec<Mode>,
    pub waveforms: Vec<Waveform>,
    /// The controller's ratings too, unless the panel replaces them.
    pub ratings: Vec<Rating>,
    pub connector: Connector,
    /// Those of the panel files; the controller has its own.
    pub sources: Vec<Source>,
    pub errata: Vec<Erratum>,
    /// Where `id`, `width` and `height` are given.
    pub span: Span,
    pub width_span: Span,
    pub height_span: Span,
}

impl Panel {
    pub fn mode(&self, name: &str) -> Option<&Mode> {
        self.modes.iter().find(|mode| mode.name.eq_ignore_ascii_case(name))
    }

    pub fn rating(&self, name: &str) -> Option<&Rating> {
        self.ratings.iter().find(|rating| rating.name == name)
    }

    /// The window that covers the whole panel.
    pub fn whole_window(&self) -> Window {
        let x_start = self.x_offset & !7;
        let (first, last) = (self.y_offset, self.y_offset + self.height - 1);
        let (y_start, y_end) = if self.y_decrement { (last, first) } else { (first, last) };
        Window { x_start, x_end: x_start + self.ram_width - 1, y_start, y_end }
    }
}

/// How RAM turns into ink. Only the simulator reads it.
#[derive(Clone, Debug, Default)]
pub struct Glass {
    /// Bits for each pixel of RAM 1, where that is more than one.
    pub bits: Option<u8>,
    pub codes: BTreeMap<Ink, u8>,
    /// The picture is unmirrored while `shl` is 0.
    pub reverse_sources: bool,
    /// The picture is unmirrored while `tb` is 1, or `ud` is 0.
    pub reverse_gates: bool,
    /// Each refresh exchanges the RAMs, and the waveform rows for pixels that change.
    pub alternates: bool,
    /// The opcodes and data that OTP puts in place of the chip's reset values.
    pub defaults: Vec<(u8, Vec<u8>)>,
    /// The first that matches counts.
    pub otp: Vec<OtpWaveform>,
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

/// One of two controllers behind a single chip select.
#[derive(Clone, Debug)]
pub struct Chip {
    pub columns: RangeInclusive<u16>,
    pub mirror_x: bool,
    pub mirror_y: bool,
    pub interleave: bool,
}

/// A figure from a datasheet. At least one of its three values is there, and all share a unit.
#[derive(Clone, Debug)]
pub struct Rating {
    pub name: String,
    pub doc: String,
    pub min: Option<Quantity>,
    pub typical: Option<Quantity>,
    pub max: Option<Quantity>,
    /// The opcodes and fields that must stay within it.
    pub limits: Vec<(u8, String)>,
    pub span: Span,
}

impl Rating {
    /// The minimum, or failing that the typical value.
    pub fn least(&self) -> Option<Quantity> {
        self.min.or(self.typical)
    }

    /// The maximum, or failing that the typical value.
    pub fn most(&self) -> Option<Quantity> {
        self.max.or(self.typical)
    }
}

/// The panel's cable.
#[derive(Clone, Debug, Default)]
pub struct Connector {
    pub doc: String,
    pub pins: Vec<Pin>,
}

keywords! {
    /// A pin's direction, seen from the panel.
    PinKind {
        Input = "input",
        Output = "output",
        Bidirectional = "bidirectional",
        Power = "power",
        Capacitor = "capacitor",
        Unconnected = "unconnected",
    }
}

keywords! {
    /// A line between the panel and the MCU.
    Signal {
        Busy = "busy",
        Reset = "reset",
        Dc = "dc",
        Cs = "cs",
        Clock = "clock",
        Data = "data",
    }
}

#[derive(Clone, Debug)]
pub struct Pin {
    pub number: u16,
    pub name: String,
    pub kind: PinKind,
    pub mcu: Option<Signal>,
    pub doc: String,
}

keywords! {
    /// A kind of evidence.
    SourceKind {
        Datasheet = "datasheet",
        Trace = "trace",
        Driver = "driver",
    }
}

/// Where a description's facts come from. Text that is not stated is empty.
#[derive(Clone, Debug)]
pub struct Source {
    pub id: String,
    pub kind: SourceKind,
    pub title: String,
    pub url: String,
    pub licence: String,
    pub notice: String,
    /// The vendor's name for the driver that was traced.
    pub driver: String,
    pub differences: Vec<Difference>,
}

/// A known way in which the description departs from a traced driver.
#[derive(Clone, Debug)]
pub struct Difference {
    /// Empty when it holds for all of the driver's traces.
    pub scenario: String,
    pub subject: String,
    pub reason: String,
}

/// A departure from a datasheet.
#[derive(Clone, Debug)]
pub struct Erratum {
    pub subject: String,
    pub datasheet: String,
    pub correction: String,
    pub reason: String,
}
