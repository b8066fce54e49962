//! The lines to the panel, and the failure of an operation on one.

use std::fmt;

use embedded_hal::{digital, spi};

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
    pub(crate) const ENDLESS_WAIT: Self = Self { line: Line::Busy, is_endless_wait: true };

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

impl spi::Error for PartError {
    fn kind(&self) -> spi::ErrorKind {
        spi::ErrorKind::Other
    }
}

impl digital::Error for PartError {
    fn kind(&self) -> digital::ErrorKind {
        digital::ErrorKind::Other
    }
}
