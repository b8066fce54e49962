//! The bus and the pins of a panel that has two chip selects.

use embedded_hal::spi::{ErrorType, Operation, SpiBus, SpiDevice};

use super::Spi;
use super::timer::Timer;
use crate::{MisuseKind, PartError, Simulator};

/// A blocking and async `SpiBus`. Only a chip whose select is low hears it.
#[derive(Debug)]
pub struct BareSpi(Simulator, Spi);

impl Simulator {
    /// A 4-wire bus with no chip select, to go with [`chip_selects`](Self::chip_selects).
    pub fn spi_bus(&self) -> BareSpi {
        BareSpi(self.clone(), self.spi())
    }
}

impl BareSpi {
    fn run(&mut self, operation: Operation<'_, u8>) -> Result<(), PartError> {
        let mut board = self.0.board();
        match board.low_selects {
            0 => {
                let message = "bytes are sent while no chip select is low";
                board.device.log.report(MisuseKind::WhileAsleep, message);
                return Ok(());
            }
            chips => board.select(chips),
        }
        drop(board);
        self.1.transaction(&mut [operation])
    }
}

impl ErrorType for BareSpi {
    type Error = PartError;
}

impl SpiBus for BareSpi {
    fn read(&mut self, words: &mut [u8]) -> Result<(), PartError> {
        self.run(Operation::Read(words))
    }

    fn write(&mut self, words: &[u8]) -> Result<(), PartError> {
        self.run(Operation::Write(words))
    }

    fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), PartError> {
        self.run(Operation::Transfer(read, write))
    }

    fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), PartError> {
        self.run(Operation::TransferInPlace(words))
    }

    fn flush(&mut self) -> Result<(), PartError> {
        Ok(())
    }
}

impl embedded_hal_async::spi::SpiBus for BareSpi {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), PartError> {
        Timer::at_once(&self.0).await;
        SpiBus::read(self, words)
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), PartError> {
        Timer::at_once(&self.0).await;
        SpiBus::write(self, words)
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), PartError> {
        Timer::at_once(&self.0).await;
        SpiBus::transfer(self, read, write)
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), PartError> {
        Timer::at_once(&self.0).await;
        SpiBus::transfer_in_place(self, words)
    }

    async fn flush(&mut self) -> Result<(), PartError> {
        Ok(())
    }
}
