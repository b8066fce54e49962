//! SPI that can read through the panel's one data pin.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;
use embedded_hal_async::spi::SpiBus as AsyncSpiBus;

use super::{AsyncBus, Bus, BusError, CanRead, Kind};

/// A whole SPI bus, with chip-select and D/C pins, that reads as well as writes.
///
/// The bus must let the panel drive the data line during a read: use the peripheral's half-duplex
/// mode, or wire MISO to the data pin and MOSI to it through a resistor. Chips read more slowly
/// than they write, so keep to the `spi_read` rating.
#[derive(Debug)]
pub struct HalfDuplex<SPI, CS, DC> {
    spi: SPI,
    cs: CS,
    dc: DC,
}

impl<SPI, CS: OutputPin, DC: OutputPin<Error = CS::Error>> HalfDuplex<SPI, CS, DC> {
    /// The bus runs in SPI mode 0.
    pub fn new(spi: SPI, cs: CS, dc: DC) -> Self {
        Self { spi, cs, dc }
    }

    /// Gives the bus, chip select and D/C back.
    pub fn release(self) -> (SPI, CS, DC) {
        (self.spi, self.cs, self.dc)
    }

    /// Raises chip select first, in case a failed or dropped read has left it low.
    fn select<E>(&mut self, kind: Kind) -> Result<(), BusError<E, CS::Error>> {
        self.cs.set_high().map_err(BusError::Pin)?;
        self.dc.set_state(kind.level()).map_err(BusError::Pin)?;
        self.cs.set_low().map_err(BusError::Pin)
    }

    fn lower<E>(&mut self) -> Result<(), BusError<E, CS::Error>> {
        self.dc.set_low().and(self.cs.set_low()).map_err(BusError::Pin)
    }

    fn deselect<E>(&mut self, transfer: Result<(), E>) -> Result<(), BusError<E, CS::Error>> {
        let released = self.cs.set_high().map_err(BusError::Pin);
        transfer.map_err(BusError::Spi).and(released)
    }
}

impl<SPI, CS, DC> CanRead for HalfDuplex<SPI, CS, DC> {}

impl<SPI: SpiBus, CS: OutputPin, DC: OutputPin<Error = CS::Error>> Bus for HalfDuplex<SPI, CS, DC> {
    type Error = BusError<SPI::Error, CS::Error>;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Self::Error> {
        self.select(kind)?;
        let sent = self.spi.write(bytes).and(self.spi.flush());
        self.deselect(sent)
    }

    fn begin_read(&mut self, opcode: u8) -> Result<bool, Self::Error> {
        self.select(Kind::Command)?;
        self.spi.write(&[opcode]).and(self.spi.flush()).map_err(BusError::Spi)?;
        self.dc.set_high().map(|()| true).map_err(BusError::Pin)
    }

    fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), Self::Error> {
        let read = self.spi.read(reply).and(self.spi.flush());
        self.deselect(read)
    }

    fn lower_lines(&mut self) -> Result<(), Self::Error> {
        self.lower()
    }
}

impl<SPI: AsyncSpiBus, CS: OutputPin, DC: OutputPin<Error = CS::Error>> AsyncBus
    for HalfDuplex<SPI, CS, DC>
{
    type Error = BusError<SPI::Error, CS::Error>;

    async fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Self::Error> {
        self.select(kind)?;
        let sent = self.spi.write(bytes).await.and(self.spi.flush().await);
        self.deselect(sent)
    }

    async fn begin_read(&mut self, opcode: u8) -> Result<bool, Self::Error> {
        self.select(Kind::Command)?;
        self.spi.write(&[opcode]).await.and(self.spi.flush().await).map_err(BusError::Spi)?;
        self.dc.set_high().map(|()| true).map_err(BusError::Pin)
    }

    async fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), Self::Error> {
        let read = self.spi.read(reply).await.and(self.spi.flush().await);
        self.deselect(read)
    }

    fn lower_lines(&mut self) -> Result<(), Self::Error> {
        self.lower()
    }
}
