//! The D/C, reset, power-enable and BUSY lines.

use embedded_hal::digital::{ErrorType, InputPin, OutputPin};
use embedded_hal_async::digital::Wait;

use super::timer::Timer;
use crate::board::Goal;
use crate::{Line, MisuseKind, PartError, Simulator};

/// An `OutputPin`: D/C, reset, power enable or one of two chip selects.
#[derive(Debug)]
pub struct Output {
    simulator: Simulator,
    line: Line,
}

/// The BUSY line, as an `InputPin` and an async `Wait`.
#[derive(Debug)]
pub struct Input(Simulator);

/// The pins. For a board that lacks a line, do not take it.
impl Simulator {
    /// The D/C line: low for a command, high for data.
    pub fn dc(&self) -> Output {
        Output { simulator: self.clone(), line: Line::Dc }
    }

    /// The reset line, which is active low.
    pub fn reset(&self) -> Output {
        Output { simulator: self.clone(), line: Line::Reset }
    }

    /// A power-enable line. From the first call on, the panel has power only while it is high.
    pub fn power(&self) -> Output {
        self.board().fit_power_line();
        Output { simulator: self.clone(), line: Line::Power }
    }

    /// The first and the second chip select of a panel that has two. They start high.
    pub fn chip_selects(&self) -> [Output; 2] {
        [Line::FirstSelect, Line::SecondSelect].map(|line| Output { simulator: self.clone(), line })
    }

    /// The BUSY line.
    pub fn busy(&self) -> Input {
        Input(self.clone())
    }
}

impl Output {
    fn set(&self, high: bool) -> Result<(), PartError> {
        let mut board = self.simulator.board();
        board.count_operation(self.line)?;
        match self.line {
            Line::Reset => board.set_reset(high),
            Line::Power => board.set_power(high),
            Line::FirstSelect => board.low_selects = board.low_selects & 0b10 | u8::from(!high),
            Line::SecondSelect => {
                board.low_selects = board.low_selects & 0b01 | u8::from(!high) << 1
            }
            _ => board.dc_is_high = high,
        }
        Ok(())
    }
}

impl ErrorType for Output {
    type Error = PartError;
}

impl OutputPin for Output {
    fn set_low(&mut self) -> Result<(), PartError> {
        self.set(false)
    }

    fn set_high(&mut self) -> Result<(), PartError> {
        self.set(true)
    }
}

impl Input {
    /// Waits for each of these levels in turn, as one operation.
    async fn wait_for(&self, levels: &[bool]) -> Result<(), PartError> {
        self.0.board().count_operation(Line::Busy)?;
        for high in levels {
            let is_reached = Timer::new(&self.0, Goal::Level(*high)).await;
            let mut board = self.0.board();
            if !is_reached {
                let error = PartError::ENDLESS_WAIT;
                board.device.log.report(MisuseKind::EndlessWait, error.to_string());
                return Err(error);
            }
            board.look_at_busy();
        }
        Ok(())
    }
}

impl ErrorType for Input {
    type Error = PartError;
}

impl InputPin for Input {
    fn is_high(&mut self) -> Result<bool, PartError> {
        let mut board = self.0.board();
        board.count_operation(Line::Busy)?;
        Ok(board.look_at_busy())
    }

    fn is_low(&mut self) -> Result<bool, PartError> {
        self.is_high().map(|high| !high)
    }
}

impl Wait for Input {
    async fn wait_for_high(&mut self) -> Result<(), PartError> {
        self.wait_for(&[true]).await
    }

    async fn wait_for_low(&mut self) -> Result<(), PartError> {
        self.wait_for(&[false]).await
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), PartError> {
        self.wait_for(&[false, true]).await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), PartError> {
        self.wait_for(&[true, false]).await
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), PartError> {
        let is_high = self.0.board().busy_is_high();
        self.wait_for(&[!is_high]).await
    }
}
