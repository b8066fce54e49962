//! The sections of a file.

use serde::Deserialize;

use super::board::BoardSection;
use super::controller::{CommandEntry, ControllerSection, TableEntry};
use super::loose::Steps;
use super::panel::{
    ChipEntry, ConnectorSection, ErratumEntry, GlassSection, MeasuredSection, ModeEntry,
    PanelSection, PlaneEntry, SourceEntry, WaveformEntry,
};
use super::value::{At, Int, Named, Value};

/// The newest version of the format that this release reads.
pub const FORMAT: i64 = 2;

/// A panel, a controller or a board, described for inkspec.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct File {
    /// The version of the format: 2, or 1 to have its stricter findings only as warnings.
    pub format: Option<Int<i64>>,
    /// The id, alias or path of the description that this one builds on.
    pub extends: Option<At<String>>,
    /// The glass.
    pub panel: Option<At<PanelSection>>,
    /// The chip.
    pub controller: Option<At<ControllerSection>>,
    /// A product. Its file has no other section but `sources`.
    pub board: Option<At<BoardSection>>,
    /// Voltage, rate and timing tables.
    pub tables: Named<TableEntry>,
    /// The command table.
    pub commands: Named<CommandEntry>,
    /// Named lists of steps. The driver wakes with `init` and ends with `sleep`.
    pub sequences: Named<Steps>,
    /// How the picture is coded for each RAM command.
    pub planes: Named<PlaneEntry>,
    /// The ways to refresh the glass.
    pub modes: Named<ModeEntry>,
    /// How RAM turns into ink, for the checker and the simulator.
    pub glass: Option<GlassSection>,
    /// Sections that apply only to panels with this many inks.
    pub with_inks: Named<InkSection>,
    /// Sections that do not apply under a later file of format 1.
    pub since_format_2: Option<NewerSection>,
    /// Waveform tables that the sequences send.
    pub waveforms: Named<WaveformEntry>,
    /// Figures from the datasheet.
    #[cfg_attr(feature = "schema", schemars(with = "super::shapes::Ratings"))]
    pub ratings: Named<At<Value>>,
    /// The two controllers of a panel that has two.
    pub chips: Option<At<Vec<ChipEntry>>>,
    /// The colours of the inks on the glass, for dithering.
    pub measured: Option<MeasuredSection>,
    /// The pin map.
    pub connector: Option<ConnectorSection>,
    /// Where the facts come from.
    pub sources: Vec<SourceEntry>,
    /// Departures from the datasheet.
    pub errata: Vec<ErratumEntry>,
    /// Whether it was found by name. It is no key.
    #[serde(skip)]
    pub is_in_catalogue: bool,
}

impl File {
    pub fn format(&self) -> u8 {
        self.format.map_or(1, |format| format.0 as u8)
    }

    /// The id of its panel, or else of its controller.
    pub fn id(&self) -> Option<&str> {
        let of_chip = || self.controller.as_ref()?.id.as_ref();
        self.panel.as_ref().map_or_else(of_chip, |panel| panel.id.as_ref()).map(|id| id.as_str())
    }

    /// Its sequences, planes and modes, and then those that apply on a condition.
    fn sections(&self) -> Vec<(&Named<Steps>, &Named<PlaneEntry>, &Named<ModeEntry>)> {
        let mut sections = vec![(&self.sequences, &self.planes, &self.modes)];
        sections.extend(self.with_inks.values().map(|it| (&it.sequences, &it.planes, &it.modes)));
        sections
            .extend(self.since_format_2.iter().map(|it| (&it.sequences, &it.planes, &it.modes)));
        sections
    }

    /// Every sequence, and every stage of a mode.
    pub fn lists(&self) -> impl Iterator<Item = &Steps> {
        self.sections().into_iter().flat_map(|(sequences, _, modes)| {
            sequences.values().chain(modes.values().flat_map(ModeEntry::stages))
        })
    }

    /// The section and the name of each entry that steps and fields can name.
    pub fn entries(&self) -> Vec<(&'static str, &At<String>)> {
        let mut entries = Vec::from_iter(self.tables.keys().map(|name| ("tables", name)));
        entries.extend(self.commands.keys().map(|name| ("commands", name)));
        entries.extend(self.waveforms.keys().map(|name| ("waveforms", name)));
        for (sequences, planes, modes) in self.sections() {
            entries.extend(sequences.keys().map(|name| ("sequences", name)));
            entries.extend(planes.keys().map(|name| ("planes", name)));
            entries.extend(modes.keys().map(|name| ("modes", name)));
        }
        entries
    }
}

/// Changes that would break a file of format 1 which builds on this one.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct NewerSection {
    /// The command table.
    pub commands: Named<CommandEntry>,
    /// Named lists of steps.
    pub sequences: Named<Steps>,
    /// How the picture is coded for each RAM command.
    pub planes: Named<PlaneEntry>,
    /// The ways to refresh the glass.
    pub modes: Named<ModeEntry>,
    /// Waveform tables that the sequences send.
    pub waveforms: Named<WaveformEntry>,
}

/// Sections that apply only to panels with one number of inks.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct InkSection {
    /// Named lists of steps.
    pub sequences: Named<Steps>,
    /// How the picture is coded for each RAM command.
    pub planes: Named<PlaneEntry>,
    /// The ways to refresh the glass.
    pub modes: Named<ModeEntry>,
    /// How RAM turns into ink, for the checker and the simulator.
    pub glass: Option<GlassSection>,
}
