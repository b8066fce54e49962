//! What can go wrong while driving a panel.

use core::fmt::{self, Debug};

use crate::isa::wait;

/// Why a call failed. The supplies have been turned off, and the next call starts afresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<BusError, ResetError, BusyError> {
    /// The SPI device or the D/C pin failed.
    Bus(BusError),
    /// The reset pin or the power-enable pin failed.
    Reset(ResetError),
    /// The BUSY pin could not be read.
    Busy(BusyError),
    /// BUSY did not reach its level in time.
    Timeout(Timeout),
    /// The description reads from the chip, and this bus cannot. See [`Assumed`](crate::bus::Assumed).
    NoReading,
    /// The chip answered with a byte that the description has no case for.
    UnexpectedReading(u8),
    /// The panel has two chip selects, and this bus has one. See [`TwoSelects`](crate::bus::TwoSelects).
    OneChipSelect,
}

/// A wait for BUSY that ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Timeout {
    pub(crate) flags: u8,
    pub(crate) opcode: u8,
}

/// What the driver was waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TimeoutStep {
    /// The chip to wake.
    Reset,
    /// The command with this opcode to finish.
    Command(u8),
    /// The refresh to begin or to finish.
    Refresh,
}

/// The likely cause of a time-out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum TimeoutCause {
    /// BUSY was not seen to move: a fault in the wiring, or another controller. But see
    /// [`Timeout::may_have_missed_refresh`].
    NeverMoved,
    /// The chip stayed busy: a weak supply, a fault in the booster, or very cold glass.
    StayedBusy,
}

impl Timeout {
    /// Beside the [`wait`] flags: BUSY was watched from before the command that starts the refresh.
    pub(crate) const WATCHED: u8 = 0x40;

    /// What the driver was waiting for.
    pub fn step(self) -> TimeoutStep {
        match (self.flags & wait::REFRESH != 0, self.flags & wait::AFTER_RESET != 0) {
            (true, _) => TimeoutStep::Refresh,
            (false, true) => TimeoutStep::Reset,
            (false, false) => TimeoutStep::Command(self.opcode),
        }
    }

    /// The likely cause.
    pub fn cause(self) -> TimeoutCause {
        match self.flags & wait::FIRST_MOVE {
            0 => TimeoutCause::StayedBusy,
            _ => TimeoutCause::NeverMoved,
        }
    }

    /// Whether the refresh may have come and gone while the task was stalled, with nothing wrong.
    ///
    /// The blocking driver can only look at BUSY, and so cannot tell that from a line that never
    /// moved. The async one watches BUSY from before the refresh starts.
    pub fn may_have_missed_refresh(self) -> bool {
        self.flags & (wait::REFRESH_START | Self::WATCHED) == wait::REFRESH_START
    }
}

impl fmt::Display for Timeout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.step() {
            TimeoutStep::Reset => f.write_str("timed out waking the chip")?,
            TimeoutStep::Command(opcode) => write!(f, "timed out after command 0x{opcode:02X}")?,
            TimeoutStep::Refresh => f.write_str("timed out on the refresh")?,
        }
        f.write_str(match self.cause() {
            TimeoutCause::NeverMoved if self.may_have_missed_refresh() => {
                ": BUSY was never seen to move. If the task stalled for the whole refresh, the \
                 picture is right; otherwise check the wiring, and that this is the right controller"
            }
            TimeoutCause::NeverMoved => {
                ": BUSY never moved, so check the wiring, and that this is the right controller"
            }
            TimeoutCause::StayedBusy => {
                ": the chip stayed busy, so check its supply, its booster and the temperature"
            }
        })
    }
}

impl<B: Debug, R: Debug, W: Debug> fmt::Display for Error<B, R, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the bus failed: {error:?}"),
            Self::Reset(error) => write!(f, "the reset or power line failed: {error:?}"),
            Self::Busy(error) => write!(f, "the BUSY line failed: {error:?}"),
            Self::Timeout(timeout) => fmt::Display::fmt(timeout, f),
            Self::NoReading => {
                f.write_str("the panel's sequence reads from the chip, and this bus cannot read")
            }
            Self::OneChipSelect => {
                f.write_str("this panel has two chip selects: use `bus::TwoSelects`")
            }
            Self::UnexpectedReading(byte) => write!(
                f,
                "the chip answered 0x{byte:02X}, which this panel's description does not expect"
            ),
        }
    }
}

impl<B: Debug, R: Debug, W: Debug> core::error::Error for Error<B, R, W> {}
