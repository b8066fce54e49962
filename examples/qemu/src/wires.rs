//! A board with no panel on it, which prints a trace through semihosting.

use core::cell::Cell;
use core::convert::Infallible;

use cortex_m_semihosting::hprint;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{self, InputPin, OutputPin};
use embedded_hal::spi::{self, Operation, SpiDevice};

/// A reference to it is the SPI device, the BUSY line and the delay.
#[derive(Default)]
pub struct Wires {
    is_data: Cell<bool>,
    /// BUSY is high at the first look after each command.
    is_busy: Cell<bool>,
}

impl Wires {
    pub fn dc(&self) -> impl OutputPin {
        Output(|high| self.is_data.set(high))
    }

    pub fn reset(&self) -> impl OutputPin {
        Output(|high| hprint!("\nrst {}", u8::from(high)))
    }
}

impl spi::ErrorType for &Wires {
    type Error = spi::ErrorKind;
}

impl SpiDevice for &Wires {
    fn transaction(&mut self, operations: &mut [Operation<u8>]) -> Result<(), spi::ErrorKind> {
        for operation in operations {
            let Operation::Write(bytes) = operation else { return Err(spi::ErrorKind::Other) };
            for byte in *bytes {
                if !self.is_data.get() {
                    self.is_busy.set(true);
                    hprint!("\ncmd");
                }
                hprint!(" {:02X}", byte);
            }
        }
        Ok(())
    }
}

impl digital::ErrorType for &Wires {
    type Error = Infallible;
}

impl InputPin for &Wires {
    fn is_high(&mut self) -> Result<bool, Infallible> {
        let is_busy = self.is_busy.take();
        if !is_busy {
            hprint!("\nwait");
        }
        Ok(is_busy)
    }

    fn is_low(&mut self) -> Result<bool, Infallible> {
        self.is_high().map(|high| !high)
    }
}

impl DelayNs for &Wires {
    fn delay_ns(&mut self, nanos: u32) {
        hprint!("\ndelay {}", nanos.div_ceil(1000));
    }
}

struct Output<F>(F);

impl<F> digital::ErrorType for Output<F> {
    type Error = Infallible;
}

impl<F: FnMut(bool)> OutputPin for Output<F> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        self.0(false);
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        self.0(true);
        Ok(())
    }
}
