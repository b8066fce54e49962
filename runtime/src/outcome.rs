//! What an update really did.

use core::fmt;

/// What an update really did, from [`Display::outcome`](crate::Display::outcome).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Outcome {
    /// No pixel changed, so nothing was sent.
    Unchanged,
    /// A partial refresh, as asked.
    Partial,
    /// A full, fast or grey refresh of the whole panel, as asked.
    Whole,
    /// A full refresh in place of the fast or partial one that was asked for.
    FellBack(Fallback),
}

/// Why a full refresh took the place of a fast or a partial one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Fallback {
    /// The driver did not know the picture on the panel, as after a cold boot, an error or greys.
    UnknownPicture,
    /// The old frame that `changes` was given is not the one on the panel, as after a missed wake.
    WrongOldFrame,
    /// The run of fast and partial refreshes had reached its limit.
    Due,
    /// The chip had lost its RAM, and `area` has no old frame to send again.
    RamLost,
    /// The area holds, or may have held, an ink that the mode lacks.
    MissingInk,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unchanged => f.write_str("no refresh, since no pixel changed"),
            Self::Partial => f.write_str("a partial refresh"),
            Self::Whole => f.write_str("a refresh of the whole panel"),
            Self::FellBack(reason) => write!(f, "a full refresh instead, since {reason}"),
        }
    }
}

impl fmt::Display for Fallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnknownPicture => "the picture on the panel was not known",
            Self::WrongOldFrame => "the old frame was not the one on the panel",
            Self::Due => "one was due",
            Self::RamLost => "the chip had lost its RAM",
            Self::MissingInk => "the mode lacks an ink in the area",
        })
    }
}
