//! SPI with no D/C line.

use embedded_hal::spi::SpiDevice;
use embedded_hal_async::spi::SpiDevice as AsyncSpiDevice;

use super::{AsyncBus, Bus, Kind};

/// Words in one transaction. Eight of them fill nine bytes.
const WORDS: usize = 32;
const PACKED_BYTES: usize = WORDS / 8 * 9;

/// Nine-bit words, each a D/C bit and a byte, for a panel whose BS1 pin is high.
///
/// The words are packed into bytes, so any 8-bit SPI peripheral will do. A transaction may end
/// with up to seven spare bits, which the chip drops when chip select rises.
#[derive(Debug)]
pub struct ThreeWire<SPI> {
    spi: SPI,
}

impl<SPI> ThreeWire<SPI> {
    /// The device runs in SPI mode 0.
    pub fn new(spi: SPI) -> Self {
        Self { spi }
    }

    /// Gives the device back.
    pub fn release(self) -> SPI {
        self.spi
    }
}

fn pack<'a>(kind: Kind, bytes: &[u8], packed: &'a mut [u8; PACKED_BYTES]) -> &'a [u8] {
    packed.fill(0);
    for (index, byte) in bytes.iter().enumerate() {
        let word = u16::from(kind == Kind::Data) << 8 | u16::from(*byte);
        let spread = (word << (7 - index % 8)).to_be_bytes();
        for (target, bits) in packed.iter_mut().skip(index + index / 8).zip(spread) {
            *target |= bits;
        }
    }
    packed.get(..(bytes.len() * 9).div_ceil(8)).unwrap_or_default()
}

impl<SPI: SpiDevice> Bus for ThreeWire<SPI> {
    type Error = SPI::Error;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), SPI::Error> {
        let mut packed = [0; PACKED_BYTES];
        bytes.chunks(WORDS).try_for_each(|words| self.spi.write(pack(kind, words, &mut packed)))
    }
}

impl<SPI: AsyncSpiDevice> AsyncBus for ThreeWire<SPI> {
    type Error = SPI::Error;

    async fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), SPI::Error> {
        let mut packed = [0; PACKED_BYTES];
        for words in bytes.chunks(WORDS) {
            self.spi.write(pack(kind, words, &mut packed)).await?;
        }
        Ok(())
    }
}
