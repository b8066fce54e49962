//! The sections that describe glass, and how to drive it.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::loose::{Bytes, Steps, WaveformBytes};
use super::value::{At, Int, Named, Value, Word};
use crate::model::{Ink, ModeKind, PinKind, Signal, SourceKind};

/// A code for each ink.
pub type InkCodes = At<BTreeMap<Word<Ink>, Int<u8>>>;

/// A list of inks.
pub type Inks = At<Vec<Word<Ink>>>;

/// The glass.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct PanelSection {
    /// The name that firmware knows it by.
    pub id: Option<At<String>>,
    /// Part numbers, and the names of vendors' drivers for it.
    pub aliases: Vec<String>,
    /// The id, alias or path of its controller.
    pub controller: Option<At<String>>,
    /// Pixels along the sources: one row.
    pub width: Option<At<Int<u16>>>,
    /// Pixels along the gates.
    pub height: Option<At<Int<u16>>>,
    /// The colours that a full refresh shows.
    pub inks: Option<Inks>,
    /// Its name for people.
    pub name: Option<String>,
    /// Who makes it.
    pub maker: Option<String>,
    /// Its size in inches, as text.
    pub diagonal: Option<String>,
    /// What it is.
    pub doc: Option<String>,
    /// The lowest RAM column that reaches the glass.
    pub x_offset: Option<At<Int<u16>>>,
    /// The same while `source_shift` is clear, where that differs.
    pub x_offset_without_shift: Option<At<Int<u16>>>,
    /// The lowest RAM row that reaches the glass.
    pub y_offset: Option<At<Int<u16>>>,
    /// Pixels sent for each row, padding included.
    pub ram_width: Option<At<Int<u16>>>,
    /// Whether the glass shows RAM right to left.
    pub mirror_x: Option<bool>,
    /// Whether the glass shows RAM bottom to top.
    pub mirror_y: Option<bool>,
    /// Whether the sequences make the Y counter count down.
    pub y_decrement: Option<bool>,
    /// Whether a partial update may rely on RAM after the sleep sequence.
    pub keeps_ram_in_sleep: Option<bool>,
    /// Fast or partial refreshes before the driver does a full one.
    pub partials_between_full: Option<Int<u8>>,
    /// 2 where each of two `[[chips]]` has a chip select of its own. The default is 1.
    pub chip_selects: Option<At<Int<u8>>>,
}

/// How the picture is coded for one RAM command.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct PlaneEntry {
    /// The command that takes the pixels.
    pub command: Option<At<String>>,
    /// Bits for each pixel: 1, 2 or 4.
    pub bits: Option<At<Int<u8>>>,
    /// The code of each ink.
    pub codes: Option<InkCodes>,
    /// The first and last pixel to send of each row.
    pub columns: Option<At<[Int<u16>; 2]>>,
    /// Whether rows go in the order first, last, second, second to last.
    pub interleave: Option<bool>,
}

/// A way to refresh the glass.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct ModeEntry {
    /// What it is for.
    pub doc: Option<String>,
    /// How it treats the picture before it.
    pub kind: Option<At<Word<ModeKind>>>,
    /// The colours that it shows.
    pub inks: Option<Inks>,
    /// Whether a partial update may send less than the whole panel.
    pub windowed: Option<bool>,
    /// False drops an inherited mode.
    pub enabled: Option<At<bool>>,
    /// Planes that it adds or changes.
    pub planes: Named<PlaneEntry>,
    /// Wakes the chip. Default: the `init` sequence.
    pub init: Option<Steps>,
    /// Runs once after `init`.
    pub setup: Option<Steps>,
    /// Puts the old picture back in RAM before a partial update.
    pub restore: Option<Steps>,
    /// Sends the new picture.
    pub write: Option<Steps>,
    /// Runs just before the refresh, after any OTP load.
    pub after_load: Option<Steps>,
    /// Starts the refresh and waits for it.
    pub refresh: Option<Steps>,
    /// Puts the new picture in both RAMs after a partial update.
    pub sync: Option<Steps>,
    /// Turns the supplies off and sleeps. Default: the `sleep` sequence.
    pub sleep: Option<Steps>,
}

impl ModeEntry {
    /// The stages that it gives.
    pub fn stages(&self) -> impl Iterator<Item = &Steps> {
        let Self { init, setup, restore, write, after_load, refresh, sync, sleep, .. } = self;
        [init, setup, restore, write, after_load, refresh, sync, sleep].into_iter().flatten()
    }
}

/// How RAM turns into ink, for the checker and the simulator.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct GlassSection {
    /// Bits for each pixel of RAM 1.
    pub bits: Option<At<Int<u8>>>,
    /// The code of each ink.
    pub codes: Option<InkCodes>,
    /// Whether the glass is meant for a reversed source scan.
    pub reverse_sources: Option<bool>,
    /// Whether the glass is meant for a reversed gate scan.
    pub reverse_gates: Option<bool>,
    /// Whether the glass is wired for a scan of the even gates and then the odd ones (`sm`).
    pub interlaced_gates: Option<bool>,
    /// Whether the glass is wired for a scan with each pair of gates swapped (`gd`).
    pub swapped_gates: Option<bool>,
    /// The gate that the scan must start at.
    pub first_gate: Option<Int<u16>>,
    /// The source that a row must start at.
    pub first_source: Option<Int<u16>>,
    /// Whether each refresh exchanges the RAMs, and the waveform rows for pixels that change.
    pub alternates: Option<bool>,
    /// Commands, as bytes, whose values the panel's OTP puts in place of the chip's reset values.
    pub defaults: Option<Vec<At<String>>>,
    /// Commands that need not be sent, since the panel's OTP holds values that suit the glass.
    pub otp_supplies: Option<Vec<At<String>>>,
    /// The waveforms in OTP that are not a plain full refresh.
    pub otp: Option<Vec<OtpEntry>>,
}

/// A waveform in the panel's OTP.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct OtpEntry {
    /// The commands, as bytes, that select it.
    pub when: Vec<At<String>>,
    /// The code of each ink: 2 x RAM 2 + RAM 1.
    pub codes: Option<InkCodes>,
    /// Whether it drives only the pixels that differ from the old image.
    pub differential: bool,
}

/// One of a panel's two controllers.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ChipEntry {
    /// The first and last column of the glass that it drives.
    pub columns: At<[Int<u16>; 2]>,
    /// Whether its RAM shows right to left.
    #[serde(default)]
    pub mirror_x: bool,
    /// Whether its RAM shows bottom to top.
    #[serde(default)]
    pub mirror_y: bool,
    /// Whether its RAM rows show in the order first, last, second, second to last.
    #[serde(default)]
    pub interleave: bool,
}

/// A waveform, as `bytes`, `groups` or `rows`.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct WaveformEntry {
    /// What it is for.
    pub doc: String,
    /// The `id` of the source that it comes from.
    pub source: Option<At<String>>,
    /// Its bytes, or a table of them by command.
    pub bytes: Option<WaveformBytes>,
    /// Groups of phases whose timing all rows share.
    pub groups: Vec<At<GroupEntry>>,
    /// Groups of phases for each row by itself.
    pub rows: Named<Vec<At<GroupEntry>>>,
    /// The bytes after the groups, by name.
    pub tail: Named<Bytes>,
}

/// Up to four phases of a waveform.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct GroupEntry {
    /// The length of each phase.
    pub frames: Vec<Int<u8>>,
    /// The level of each phase, such as `"vsh1 vsl"`; in `groups`, a table of those by row.
    pub levels: Option<At<Value>>,
    /// How often the group runs. Default 1.
    pub runs: Option<Int<u16>>,
    /// How often each pair of phases runs within it. Default 1.
    pub pair_runs: Option<[Int<u16>; 2]>,
}

/// The colours of the inks on the glass, for dithering.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct MeasuredSection {
    /// The `id` of the source that says who measured them, and how.
    pub source: At<String>,
    /// The sRGB of each ink, such as "#790900".
    pub inks: At<BTreeMap<Word<Ink>, At<String>>>,
}

/// The pin map.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct ConnectorSection {
    /// What kind of connector it is.
    pub doc: String,
    /// Its pins.
    pub pins: Vec<PinEntry>,
}

/// A pin of the connector.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct PinEntry {
    /// Its position.
    pub number: At<Int<u16>>,
    /// Its name in the datasheet.
    pub name: String,
    /// Its direction, seen from the panel.
    pub kind: Word<PinKind>,
    /// The line to the MCU that it carries.
    pub mcu: Option<At<Word<Signal>>>,
    /// What it is for.
    #[serde(default)]
    pub doc: String,
}

/// Where some of the facts come from.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct SourceEntry {
    /// The name that waveforms cite it by.
    #[serde(default)]
    pub id: String,
    /// What kind of evidence it is.
    pub kind: Word<SourceKind>,
    /// Its title, and who published it.
    pub title: String,
    /// Where to find it.
    #[serde(default)]
    pub url: String,
    /// Its licence.
    #[serde(default)]
    pub licence: String,
    /// The notice that its licence asks to keep.
    #[serde(default)]
    pub notice: String,
    /// The vendor's name for the driver that was traced.
    #[serde(default)]
    pub driver: String,
    /// Where the description departs from that driver.
    #[serde(default)]
    pub differences: Vec<DifferenceEntry>,
}

/// A departure from a traced driver.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct DifferenceEntry {
    /// The trace that it concerns. Default: all of the driver's.
    #[serde(default)]
    pub scenario: String,
    /// What differs.
    pub subject: String,
    /// Why.
    pub reason: String,
}

/// A departure from the datasheet.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ErratumEntry {
    /// What it concerns.
    pub subject: String,
    /// What the datasheet says.
    pub datasheet: String,
    /// What the description says instead.
    pub correction: String,
    /// Why.
    pub reason: String,
}
