//! The limits that firmware has to keep to by itself, since the driver has no clock and no sensor.

use core::ops::RangeInclusive;
use core::time::Duration;

/// A panel's ratings. Each is `None` where its description does not state it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ratings {
    /// The least time between two refreshes.
    pub least_interval: Option<Duration>,
    /// The temperatures at which the glass may be refreshed, in °C.
    pub temperature: Option<RangeInclusive<i16>>,
    /// The fastest SPI clock for writing, in Hz.
    pub spi_hz: Option<u32>,
}

impl Ratings {
    /// How much longer to wait, when the last refresh was this long ago.
    pub fn time_until_refresh(&self, since_last: Duration) -> Duration {
        self.least_interval.unwrap_or_default().saturating_sub(since_last)
    }

    /// Whether the glass may be refreshed at this temperature. True where no range is stated.
    pub fn allows_temperature(&self, celsius: i16) -> bool {
        self.temperature.as_ref().is_none_or(|range| range.contains(&celsius))
    }
}

#[doc(hidden)]
pub const fn ratings(
    least_interval: Option<Duration>,
    temperature: Option<RangeInclusive<i16>>,
    spi_hz: Option<u32>,
) -> Ratings {
    Ratings { least_interval, temperature, spi_hz }
}
