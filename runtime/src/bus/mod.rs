//! The ways in which bytes reach the chip. `Display::new` makes a [`FourWire`]; `with_bus` takes any.

mod adapters;
mod four_wire;
mod half_duplex;
mod three_wire;
mod two_selects;

pub use adapters::{Assumed, Capped, ViaRam};
pub use four_wire::FourWire;
pub use half_duplex::HalfDuplex;
pub use three_wire::ThreeWire;
pub use two_selects::TwoSelects;

/// What the bytes of a write are: the level of the D/C line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Kind {
    /// One opcode.
    Command,
    /// Data for the last command, which may come in any number of writes.
    Data,
}

impl Kind {
    fn level(self) -> embedded_hal::digital::PinState {
        (self == Self::Data).into()
    }
}

/// Which part of a bus failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum BusError<Spi, Pin> {
    /// The SPI peripheral.
    Spi(Spi),
    /// The D/C or chip-select pin.
    Pin(Pin),
}

/// A blocking link to the chip.
///
/// A read comes in two calls, since the chip may need time between them. A bus that can read
/// implements both, and [`CanRead`].
pub trait Bus {
    /// How it fails.
    type Error;

    /// Sends bytes, and returns once they have left.
    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Self::Error>;

    /// Sends an opcode and keeps the chip selected. False, with nothing sent, if this bus cannot read.
    fn begin_read(&mut self, _opcode: u8) -> Result<bool, Self::Error> {
        Ok(false)
    }

    /// Turns the data line round, fills `reply`, and lets the chip go.
    fn finish_read(&mut self, _reply: &mut [u8]) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Lowers the first of two chip selects for bit 0 and the second for bit 1, and raises the rest.
    ///
    /// Only a panel that has two calls it. False if this bus has one. A wrapper must forward this.
    fn select(&mut self, _chips: u8) -> Result<bool, Self::Error> {
        Ok(false)
    }

    /// Sets the bus's own pins low, just before the panel's power is cut.
    ///
    /// A high one would feed the chip through its protection diode. A wrapper must forward this.
    fn lower_lines(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// An async link to the chip, with the contract of [`Bus`].
pub trait AsyncBus {
    /// How it fails.
    type Error;

    /// See [`Bus::write`].
    fn write(&mut self, kind: Kind, bytes: &[u8]) -> impl Future<Output = Result<(), Self::Error>>;

    /// See [`Bus::begin_read`].
    fn begin_read(&mut self, _opcode: u8) -> impl Future<Output = Result<bool, Self::Error>> {
        async { Ok(false) }
    }

    /// See [`Bus::finish_read`].
    fn finish_read(&mut self, _reply: &mut [u8]) -> impl Future<Output = Result<(), Self::Error>> {
        async { Ok(()) }
    }

    /// See [`Bus::select`].
    fn select(&mut self, _chips: u8) -> Result<bool, Self::Error> {
        Ok(false)
    }

    /// See [`Bus::lower_lines`]. It cannot await, since a dropped future calls it too.
    fn lower_lines(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// Marks a bus that really reads from the chip.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot read from the panel",
    note = "a read holds chip select low while D/C rises, which `SpiDevice` cannot do: use `inkspec::bus::HalfDuplex`"
)]
pub trait CanRead {}
