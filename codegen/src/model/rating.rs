//! Figures from a datasheet.

use super::{Quantity, Unit};
use crate::diagnostic::Span;

/// The ratings that the checker or the driver reads.
pub const KNOWN_RATINGS: &[(&str, Unit)] = &[
    ("supply", Unit::Volt),
    ("temperature", Unit::Celsius),
    ("storage_temperature", Unit::Celsius),
    ("spi_write", Unit::Hertz),
    ("spi_read", Unit::Hertz),
    ("least_interval", Unit::Second),
    ("reset_low", Unit::Second),
    ("reset_settle", Unit::Second),
    ("full_refresh", Unit::Second),
    ("fast_refresh", Unit::Second),
    ("partial_refresh", Unit::Second),
    ("gray4_refresh", Unit::Second),
];

/// A figure from a datasheet. At least one of its three values is there, and all share a unit.
#[derive(Clone, Debug, Default)]
pub struct Rating {
    pub name: String,
    pub doc: String,
    pub min: Option<Quantity>,
    pub typical: Option<Quantity>,
    pub max: Option<Quantity>,
    /// The opcodes and fields that must stay within it.
    pub limits: Vec<(u8, String)>,
    /// The sums of fields that must stay within it.
    pub derived: Vec<Derived>,
    /// The oldest format in which passing it is an error, and not a warning.
    pub since_format: u8,
    pub span: Span,
}

/// A voltage that no field sets by itself, such as VGL, which mirrors VGH.
#[derive(Clone, Debug)]
pub struct Derived {
    pub text: String,
    /// The sign, the opcode and the field of each term.
    pub terms: Vec<(i64, u8, String)>,
    pub constant: Quantity,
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
