//! Short names for the ordinary 4-wire display, with the parts in the order that `new` takes them.

use embedded_hal::{digital, spi};

use crate::asynch::AsyncDisplay;
use crate::blocking::Display;
use crate::bus::{BusError, FourWire};
use crate::error::Error;
use crate::lines::{AsyncBusyLine, BusyLine, ResetLine};

/// What [`Display::new`] makes. For its methods, see [`Display`].
pub type SpiDisplay<P, SPI, DC, RST, BUSY, DELAY, SETTINGS = ()> =
    Display<P, FourWire<SPI, DC>, RST, BUSY, DELAY, SETTINGS>;

/// What [`AsyncDisplay::new`] makes. For its methods, see [`AsyncDisplay`].
pub type AsyncSpiDisplay<P, SPI, DC, RST, BUSY, DELAY, SETTINGS = ()> =
    AsyncDisplay<P, FourWire<SPI, DC>, RST, BUSY, DELAY, SETTINGS>;

/// The [`Error`] of a [`SpiDisplay`] with these parts, whatever its panel.
pub type SpiError<SPI, DC, RST, BUSY> = Error<
    BusError<<SPI as spi::ErrorType>::Error, <DC as digital::ErrorType>::Error>,
    <RST as ResetLine>::Error,
    <BUSY as BusyLine>::Error,
>;

/// The [`Error`] of an [`AsyncSpiDisplay`] with these parts, whatever its panel.
pub type AsyncSpiError<SPI, DC, RST, BUSY> = Error<
    BusError<<SPI as spi::ErrorType>::Error, <DC as digital::ErrorType>::Error>,
    <RST as ResetLine>::Error,
    <BUSY as AsyncBusyLine>::Error,
>;
