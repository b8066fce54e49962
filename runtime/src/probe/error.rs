//! Why a probe named no panel.

use core::fmt::{self, Debug};

/// Why a [`Probe`](crate::Probe) named no panel. The high-voltage supplies were never on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ProbeError<BusError, ResetError> {
    /// The SPI bus or one of its pins failed.
    Bus(BusError),
    /// The reset pin or the power-enable pin failed.
    Reset(ResetError),
    /// No known panel of this product answers so.
    Unknown(Answer),
}

/// The bytes that a probe read. It prints them in hex.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Answer {
    bytes: [u8; Answer::MOST_BYTES],
    length: u8,
}

impl Answer {
    /// The generator refuses a probe that reads more.
    #[doc(hidden)]
    pub const MOST_BYTES: usize = 16;

    /// Every byte, in the order read. With several commands, their answers follow each other.
    pub fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.length.into()).unwrap_or(&self.bytes)
    }

    /// Room for the next bytes.
    pub(super) fn extend(&mut self, count: u8) -> &mut [u8] {
        let start = self.length;
        self.length = start.saturating_add(count);
        self.bytes.get_mut(start.into()..self.length.into()).unwrap_or_default()
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, byte) in self.bytes().iter().enumerate() {
            write!(f, "{}{byte:02X}", if index == 0 { "" } else { " " })?;
        }
        Ok(())
    }
}

impl Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Answer({self})")
    }
}

impl<B: Debug, R: Debug> fmt::Display for ProbeError<B, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bus(error) => write!(f, "the bus failed: {error:?}"),
            Self::Reset(error) => write!(f, "the reset or power line failed: {error:?}"),
            Self::Unknown(answer) => write!(
                f,
                "the chip answered {answer}, which is none of this product's known panels"
            ),
        }
    }
}

impl<B: Debug, R: Debug> core::error::Error for ProbeError<B, R> {}
