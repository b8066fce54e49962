//! SPI with a D/C line.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;
use embedded_hal_async::spi::SpiDevice as AsyncSpiDevice;

use super::{AsyncBus, Bus, BusError, Kind};

/// An SPI device and a D/C pin. Each write is one transaction, so the SPI bus can be shared.
#[derive(Debug)]
pub struct FourWire<SPI, DC> {
    spi: SPI,
    dc: DC,
}

impl<SPI, DC> FourWire<SPI, DC> {
    /// The device runs in SPI mode 0.
    pub fn new(spi: SPI, dc: DC) -> Self {
        Self { spi, dc }
    }

    /// Gives the device and the pin back.
    pub fn release(self) -> (SPI, DC) {
        (self.spi, self.dc)
    }
}

impl<SPI: SpiDevice, DC: OutputPin> Bus for FourWire<SPI, DC> {
    type Error = BusError<SPI::Error, DC::Error>;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Self::Error> {
        self.dc.set_state(kind.level()).map_err(BusError::Pin)?;
        self.spi.write(bytes).map_err(BusError::Spi)
    }

    fn lower_lines(&mut self) -> Result<(), Self::Error> {
        self.dc.set_low().map_err(BusError::Pin)
    }
}

impl<SPI: AsyncSpiDevice, DC: OutputPin> AsyncBus for FourWire<SPI, DC> {
    type Error = BusError<SPI::Error, DC::Error>;

    async fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Self::Error> {
        self.dc.set_state(kind.level()).map_err(BusError::Pin)?;
        self.spi.write(bytes).await.map_err(BusError::Spi)
    }

    fn lower_lines(&mut self) -> Result<(), Self::Error> {
        self.dc.set_low().map_err(BusError::Pin)
    }
}
