//! The embedded-hal parts that a driver is given. Each is both blocking and async.

mod delay;
mod pins;
mod read_bus;
mod spi;
mod timer;
mod two_selects;

use std::fmt;

use embedded_hal::{digital, spi as hal_spi};

pub use self::delay::Delay;
pub use self::pins::{Input, Output};
pub use self::read_bus::ReadBus;
pub use self::spi::Spi;
pub(crate) use self::timer::Timers;
pub use self::timer::block_on;
pub use self::two_selects::BareSpi;

/// A connection between the MCU and the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Line {
    /// The bus, with its chip select.
    Spi,
    /// Data or command.
    Dc,
    /// Reset.
    Reset,
    /// BUSY.
    Busy,
    /// The board's power enable.
    Power,
    /// The first of two chip selects.
    FirstSelect,
    /// The second of them.
    SecondSelect,
}

/// The error of every part: a failure that the test asked for, or a wait that can never end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartError {
    line: Line,
    is_endless_wait: bool,
}

impl PartError {
    const ENDLESS_WAIT: Self = Self { line: Line::Busy, is_endless_wait: true };

    pub(crate) fn injected(line: Line) -> Self {
        Self { line, is_endless_wait: false }
    }

    /// The line whose operation failed.
    pub fn line(&self) -> Line {
        self.line
    }
}

impl fmt::Display for PartError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_endless_wait {
            f.write_str("BUSY will never reach the level that is waited for")
        } else {
            write!(f, "simulated failure on {:?}", self.line)
        }
    }
}

impl std::error::Error for PartError {}

impl hal_spi::Error for PartError {
    fn kind(&self) -> hal_spi::ErrorKind {
        hal_spi::ErrorKind::Other
    }
}

impl digital::Error for PartError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}
