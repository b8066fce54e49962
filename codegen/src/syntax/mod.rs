//! One description file as it is written. These structs define the format.

mod controller;
mod panel;
mod parse;
mod read;
mod value;

use serde::Deserialize;

#[cfg(feature = "schema")]
use crate::schema::shapes;
pub use controller::*;
pub use panel::*;
pub use parse::parse;
pub use read::missing_key;
pub use value::{At, Int, Named, Value, Word};

/// The newest version of the format that this release reads.
pub const FORMAT: i64 = 1;

/// A list of steps.
pub type Steps = At<Vec<At<Value>>>;

/// A panel or a controller, described for inkspec.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct File {
    /// The version of the format: 1.
    pub format: Option<Int<i64>>,
    /// The id, alias or path of the description that this one builds on.
    pub extends: Option<At<String>>,
    /// The glass.
    pub panel: Option<At<PanelSection>>,
    /// The chip.
    pub controller: Option<At<ControllerSection>>,
    /// Voltage, rate and timing tables.
    pub tables: Named<TableEntry>,
    /// The command table.
    pub commands: Named<CommandEntry>,
    /// Named lists of steps. The driver wakes with `init` and ends with `sleep`.
    #[cfg_attr(feature = "schema", schemars(with = "Named<Vec<shapes::Step>>"))]
    pub sequences: Named<Steps>,
    /// How the picture is coded for each RAM command.
    pub planes: Named<PlaneEntry>,
    /// The ways to refresh the glass.
    pub modes: Named<ModeEntry>,
    /// How RAM turns into ink, for the simulator.
    pub glass: Option<GlassSection>,
    /// Sections that apply only to panels with this many inks.
    pub with_inks: Named<InkSection>,
    /// Waveform tables that the sequences send.
    pub waveforms: Named<WaveformEntry>,
    /// Figures from the datasheet.
    #[cfg_attr(feature = "schema", schemars(with = "shapes::Ratings"))]
    pub ratings: Named<At<Value>>,
    /// The two controllers of a panel that has two.
    pub chips: Option<At<Vec<ChipEntry>>>,
    /// The pin map.
    pub connector: Option<ConnectorSection>,
    /// Where the facts come from.
    pub sources: Vec<SourceEntry>,
    /// Departures from the datasheet.
    pub errata: Vec<ErratumEntry>,
}

/// Sections that apply only to panels with one number of inks.
#[derive(Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct InkSection {
    /// Named lists of steps.
    #[cfg_attr(feature = "schema", schemars(with = "Named<Vec<shapes::Step>>"))]
    pub sequences: Named<Steps>,
    /// How the picture is coded for each RAM command.
    pub planes: Named<PlaneEntry>,
    /// The ways to refresh the glass.
    pub modes: Named<ModeEntry>,
    /// How RAM turns into ink, for the simulator.
    pub glass: Option<GlassSection>,
}
