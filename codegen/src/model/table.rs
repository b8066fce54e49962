//! What the codes of a field stand for.

use super::{Quantity, Unit};
use crate::diagnostic::Span;

/// A voltage, rate or timing table, or a field's own list of named values.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Empty for a field's own `values`.
    pub name: String,
    pub doc: String,
    /// Codes with a physical value, all of one unit, in the order listed.
    pub points: Vec<(u64, Quantity)>,
    /// The clock period, where the datasheet gives the values as counts of it.
    pub period: Option<Quantity>,
    /// Sorted by code.
    pub named: Vec<NamedCode>,
    pub span: Span,
}

/// A code that has a name in place of a number.
#[derive(Clone, Debug)]
pub struct NamedCode {
    pub name: String,
    pub code: u64,
    pub doc: String,
}

impl Table {
    pub fn unit(&self) -> Option<Unit> {
        self.points.first().map(|(_, value)| value.unit)
    }

    pub fn quantity(&self, code: u64) -> Option<Quantity> {
        self.points.iter().find(|point| point.0 == code).map(|point| point.1)
    }

    pub fn name_of(&self, code: u64) -> Option<&str> {
        self.named.iter().find(|named| named.code == code).map(|named| named.name.as_str())
    }

    /// The code that is sent for a value: the first listed. `off` stands for zero.
    pub fn code_of(&self, value: Quantity) -> Option<u64> {
        let off = || self.named.iter().find(|named| named.name == "off" && value.nanos == 0);
        let listed = self.points.iter().find(|point| point.1 == value).map(|point| point.0);
        listed.or_else(|| Some(off()?.code))
    }

    /// The table's two values at the least distance, as "15 V (0x41) and 15.2 V (0x42)".
    pub fn nearest(&self, distance: impl Fn(u64, Quantity) -> u64) -> String {
        let mut points = self.points.clone();
        points.sort_by_key(|(code, value)| distance(*code, *value));
        points.dedup_by_key(|(_, value)| *value);
        points.truncate(2);
        let texts: Vec<String> =
            points.iter().map(|(code, value)| format!("{value} (0x{code:02X})")).collect();
        texts.join(" and ")
    }

    pub fn contains(&self, code: u64) -> bool {
        self.quantity(code).is_some() || self.name_of(code).is_some()
    }
}
