//! A bus for inkspec's own drivers that can read from the chip.

use inkspec_runtime::bus::{AsyncBus, Bus, BusError, CanRead, FourWire, Kind};

use super::{Output, Spi};
use crate::{Line, PartError, Simulator};

type Error = BusError<PartError, PartError>;

/// A blocking and async 4-wire bus that can read, for `Display::with_bus`.
#[derive(Debug)]
pub struct ReadBus {
    writes: FourWire<Spi, Output>,
    simulator: Simulator,
}

impl Simulator {
    /// A bus that can read, in place of [`spi`](Self::spi) and [`dc`](Self::dc). It serves a panel
    /// with two chip selects too.
    pub fn read_bus(&self) -> ReadBus {
        ReadBus { writes: FourWire::new(self.spi(), self.dc()), simulator: self.clone() }
    }
}

impl CanRead for ReadBus {}

impl Bus for ReadBus {
    type Error = Error;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Error> {
        Bus::write(&mut self.writes, kind, bytes)
    }

    fn begin_read(&mut self, opcode: u8) -> Result<bool, Error> {
        let mut board = self.simulator.board();
        board.count_operation(Line::Spi).map_err(BusError::Spi)?;
        board.count_transaction(1);
        board.command(opcode);
        Ok(true)
    }

    fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), Error> {
        let mut board = self.simulator.board();
        board.count_operation(Line::Spi).map_err(BusError::Spi)?;
        board.read(reply);
        Ok(())
    }

    fn select(&mut self, chips: u8) -> Result<bool, Error> {
        if chips != 0 {
            self.simulator.board().select(chips);
        }
        Ok(true)
    }

    fn lower_lines(&mut self) -> Result<(), Error> {
        Bus::lower_lines(&mut self.writes)
    }
}

impl AsyncBus for ReadBus {
    type Error = Error;

    async fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Error> {
        AsyncBus::write(&mut self.writes, kind, bytes).await
    }

    async fn begin_read(&mut self, opcode: u8) -> Result<bool, Error> {
        Bus::begin_read(self, opcode)
    }

    async fn finish_read(&mut self, reply: &mut [u8]) -> Result<(), Error> {
        Bus::finish_read(self, reply)
    }

    fn select(&mut self, chips: u8) -> Result<bool, Error> {
        Bus::select(self, chips)
    }

    fn lower_lines(&mut self) -> Result<(), Error> {
        Bus::lower_lines(self)
    }
}
