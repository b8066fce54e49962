//! The bus of a panel with one chip select.

use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;
use inkspec_runtime::bus::{Bus, Kind};

use super::gpio::Line;
use super::spi::Spi;
use crate::failure::{Failure, Result};

pub struct OneSelect {
    spi: Spi,
    dc: Line,
    /// `None` when spidev drives it.
    select: Option<Line>,
    /// Chip select is low, since the panel's power has been cut.
    is_lowered: bool,
}

impl OneSelect {
    pub fn new(spi: Spi, dc: Line, select: Option<Line>) -> Self {
        Self { spi, dc, select, is_lowered: false }
    }

    fn set_select(&mut self, is_high: bool) -> Result {
        self.select.as_mut().map_or(Ok(()), |line| line.set_state(is_high.into()))
    }
}

impl Bus for OneSelect {
    type Error = Failure;

    fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result {
        if std::mem::take(&mut self.is_lowered) {
            self.set_select(true)?;
        }
        self.dc.set_state((kind == Kind::Data).into())?;
        self.set_select(false)?;
        let sent = self.spi.write(bytes);
        sent.and(self.set_select(true))
    }

    fn lower_lines(&mut self) -> Result {
        self.is_lowered = true;
        self.dc.set_low().and(self.set_select(false))
    }
}
