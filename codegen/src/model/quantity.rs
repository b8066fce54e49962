//! Physical values, held as exact integers.

use std::fmt;
use std::time::Duration;

use super::keywords;

keywords! {
    /// What a quantity measures, named by its base unit.
    Unit {
        Volt = "V",
        Second = "s",
        Hertz = "Hz",
        Celsius = "°C",
        Ampere = "A",
        Watt = "W",
        Metre = "m",
        Gram = "g",
        Ohm = "Ω",
        Percent = "%",
    }
}

/// A value with its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quantity {
    pub unit: Unit,
    /// Billionths of the unit.
    pub nanos: i64,
}

impl Quantity {
    /// Billionths in one unit.
    pub const ONE: i64 = 1_000_000_000;

    /// The time that this is, unless it is negative or no time.
    pub fn duration(self) -> Option<Duration> {
        let nanos = u64::try_from(self.nanos).ok()?;
        (self.unit == Unit::Second).then(|| Duration::from_nanos(nanos))
    }
}

impl From<Duration> for Quantity {
    fn from(time: Duration) -> Self {
        let nanos = i64::try_from(time.as_nanos()).unwrap_or(i64::MAX);
        Self { unit: Unit::Second, nanos }
    }
}

/// Prints the form that a description would use, such as `-0.95 V` or `200 us`.
impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefixes: &[(&str, u32)] = match self.unit {
            _ if self.nanos == 0 => &[],
            Unit::Hertz | Unit::Ohm => &[("M", 15), ("k", 12), ("", 9)],
            Unit::Second | Unit::Ampere | Unit::Watt => &[("", 9), ("m", 6), ("u", 3), ("n", 0)],
            Unit::Metre => &[("m", 6)],
            Unit::Volt | Unit::Celsius | Unit::Gram | Unit::Percent => &[],
        };
        let size = self.nanos.unsigned_abs();
        let fitting = prefixes.iter().find(|(_, digits)| size >= 10_u64.pow(*digits));
        let (prefix, digits) = *fitting.or(prefixes.last()).unwrap_or(&("", 9));
        let scale = 10_u64.pow(digits);
        let fraction = format!(".{:01$}", size % scale, digits as usize);
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        let sign = if self.nanos < 0 { "-" } else { "" };
        write!(f, "{sign}{}{fraction} {prefix}{}", size / scale, self.unit)
    }
}
