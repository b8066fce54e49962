//! SPI to a panel whose two controllers have a chip select each.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;
use embedded_hal_async::spi::SpiBus as AsyncSpiBus;

use super::{AsyncBus, Bus, BusError, Kind};

/// A whole SPI bus, with two chip-select pins and a D/C pin.
///
/// Some commands go to both chips at once, and chip select stays low from a command to the end of
/// its data. An `SpiDevice` can do neither.
#[derive(Debug)]
pub struct TwoSelects<SPI, CS1, CS2, DC> {
    spi: SPI,
    first: CS1,
    second: CS2,
    dc: DC,
}

impl<SPI, CS1, CS2, DC> TwoSelects<SPI, CS1, CS2, DC>
where
    CS1: OutputPin,
    CS2: OutputPin<Error = CS1::Error>,
    DC: OutputPin<Error = CS1::Error>,
{
    /// The bus runs in SPI mode 0, and both chip selects start high. Vendors call the first chip
    /// the master, or CS_M.
    pub fn new(spi: SPI, first: CS1, second: CS2, dc: DC) -> Self {
        Self { spi, first, second, dc }
    }

    /// Gives the bus, both chip selects and D/C back.
    pub fn release(self) -> (SPI, CS1, CS2, DC) {
        (self.spi, self.first, self.second, self.dc)
    }

    /// Sets both pins even if the first fails.
    fn set_selects<E>(&mut self, chips: u8) -> Result<(), BusError<E, CS1::Error>> {
        let first = self.first.set_state((chips & 1 == 0).into());
        first.and(self.second.set_state((chips & 2 == 0).into())).map_err(BusError::Pin)
    }

    fn lower<E>(&mut self) -> Result<(), BusError<E, CS1::Error>> {
        self.dc.set_low().map_err(BusError::Pin).and(self.set_selects(0b11))
    }
}

impl<SPI: SpiBus, CS1, CS2, DC> Bus for TwoSelects<SPI, CS1, CS2, DC>
where
    CS1: OutputPin,
    CS2: OutputPin<Error = CS1::Error>,
    DC: OutputPin<Error = CS1::Error>,
{
    type Error = BusError<SPI::Error, CS1::Error>;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Self::Error> {
        self.dc.set_state(kind.level()).map_err(BusError::Pin)?;
        self.spi.write(bytes).and(self.spi.flush()).map_err(BusError::Spi)
    }

    fn select(&mut self, chips: u8) -> Result<bool, Self::Error> {
        self.set_selects(chips).map(|()| true)
    }

    fn lower_lines(&mut self) -> Result<(), Self::Error> {
        self.lower()
    }
}

impl<SPI: AsyncSpiBus, CS1, CS2, DC> AsyncBus for TwoSelects<SPI, CS1, CS2, DC>
where
    CS1: OutputPin,
    CS2: OutputPin<Error = CS1::Error>,
    DC: OutputPin<Error = CS1::Error>,
{
    type Error = BusError<SPI::Error, CS1::Error>;

    async fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Self::Error> {
        self.dc.set_state(kind.level()).map_err(BusError::Pin)?;
        self.spi.write(bytes).await.and(self.spi.flush().await).map_err(BusError::Spi)
    }

    fn select(&mut self, chips: u8) -> Result<bool, Self::Error> {
        self.set_selects(chips).map(|()| true)
    }

    fn lower_lines(&mut self) -> Result<(), Self::Error> {
        self.lower()
    }
}
