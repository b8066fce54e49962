//! The SPI clock.

use crate::model::{Board, Panel, hertz};

/// Waveshare's and Adafruit's programs use it.
const USUAL_SPI_HZ: u32 = 4_000_000;

/// A clock that is past the panel's rating.
#[derive(Debug, PartialEq, Eq)]
pub struct TooFast {
    pub most_hz: u32,
}

/// The board's clock or else the usual one, and no more than the panel is rated for.
pub fn spi_hz(panel: &Panel, board: Option<&Board>) -> u32 {
    let wanted = board.and_then(|board| board.spi_clock).map_or(USUAL_SPI_HZ, hertz);
    asked_spi_hz(panel, wanted).unwrap_or_else(|too_fast| too_fast.most_hz)
}

/// A clock that the user gives is refused, and never lowered in silence.
pub fn asked_spi_hz(panel: &Panel, asked: u32) -> Result<u32, TooFast> {
    match panel.most_spi_hz() {
        Some(most_hz) if asked > most_hz => Err(TooFast { most_hz }),
        _ => Ok(asked),
    }
}
