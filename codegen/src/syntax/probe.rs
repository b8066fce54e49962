//! How firmware tells a board's revisions apart.

use serde::Deserialize;

use super::loose::Quantity;
use super::value::{At, Int, Named};

/// The rule by which firmware asks the chip which panel is fitted.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ProbeSection {
    /// The pulse that comes first, since a chip in deep sleep answers nothing.
    pub reset: ProbeReset,
    /// The commands to read, in order, until one gives a known answer.
    pub reads: Vec<At<ProbeRead>>,
}

/// The reset pulse of a probe.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ProbeReset {
    /// How long the line is high before the pulse. Default none.
    pub high: Option<Quantity>,
    /// How long it is low.
    pub low: Quantity,
    /// The pause afterwards. It stands in for BUSY, whose sense is not yet known.
    pub settle: Quantity,
}

/// One command of a probe, and what its answers mean.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ProbeRead {
    /// The command.
    pub opcode: At<Int<u8>>,
    /// The pause between the command and its answer. Default none.
    pub pause: Option<Quantity>,
    /// How many bytes to read.
    pub length: At<Int<u8>>,
    /// The revision for each known answer. A key is its first bytes in hex, with `??` for any byte.
    pub answers: Named<At<String>>,
}
