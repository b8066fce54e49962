//! How firmware tells a board's revisions apart.

use serde::Deserialize;

#[cfg(feature = "schema")]
use super::shapes;
use super::value::{At, Int, Named, Value};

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
    #[cfg_attr(feature = "schema", schemars(with = "Option<shapes::Quantity>"))]
    pub high: Option<At<Value>>,
    /// How long it is low.
    #[cfg_attr(feature = "schema", schemars(with = "shapes::Quantity"))]
    pub low: At<Value>,
    /// The pause afterwards. It stands in for BUSY, whose sense is not yet known.
    #[cfg_attr(feature = "schema", schemars(with = "shapes::Quantity"))]
    pub settle: At<Value>,
}

/// One command of a probe, and what its answers mean.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct ProbeRead {
    /// The command.
    pub opcode: At<Int<u8>>,
    /// The pause between the command and its answer. Default none.
    #[cfg_attr(feature = "schema", schemars(with = "Option<shapes::Quantity>"))]
    pub pause: Option<At<Value>>,
    /// How many bytes to read.
    pub length: At<Int<u8>>,
    /// The revision for each known answer. A key is its first bytes in hex, with `??` for any byte.
    #[cfg_attr(feature = "schema", schemars(with = "std::collections::BTreeMap<String, String>"))]
    pub answers: Named<At<String>>,
}
