//! A real panel, through spidev and the GPIO character device.

mod bus;
mod device;
mod eeprom;
mod gpio;
mod signals;
mod spi;

use std::fmt::Debug;

use inkspec_runtime::Error;
use inkspec_runtime::bus::{Assumed, Bus, TwoSelects};
use inkspec_runtime::lines::{PowerEnable, ResetLine, ResetPulse};
use linux_embedded_hal::Delay;

use self::bus::OneSelect;
pub use self::eeprom::read_inky_eeprom;
use self::gpio::{Gpio, Line};
use self::signals::Signals;
use self::spi::Spi;
use super::slides::Slides;
use super::wiring::{Select, Wiring};
use crate::console;
use crate::failure::{Failure, Result};

/// Claims the devices, and shows every picture.
pub fn drive(wiring: &Wiring, slides: &Slides) -> Result {
    let spi = Spi::open(&wiring.spi, wiring.spi_hz)?;
    let mut gpio = Gpio::open(wiring.gpio_chip.as_deref())?;
    let held = wiring.held.iter().map(|(line, is_high)| gpio.output("held", *line, *is_high));
    let _held = held.collect::<Result<Vec<Line>>>()?;
    let busy = gpio.input("--busy", wiring.busy, wiring.busy_pull_up)?;
    let dc = gpio.output("--dc", wiring.dc, false)?;
    // A high line would feed a chip that has no power yet.
    let reset = gpio.output("--reset", wiring.reset, wiring.power.is_none())?;
    let power = wiring.power.map(|power| gpio.switch("--power", power.line, power.is_on_high));
    let session = Session { wiring, slides, busy, power: power.transpose()? };

    let select = match wiring.select {
        Select::Spidev => None,
        Select::SpidevOr(line) if !gpio.is_free_on_raspberry_pi(line) => None,
        Select::SpidevOr(line) | Select::Line(line) => Some(gpio.output("--cs", line, true)?),
        Select::Two(first, second) => {
            let (first, second) =
                (gpio.output("--cs", first, true)?, gpio.output("--cs2", second, true)?);
            return session.with_reset(TwoSelects::new(spi, first, second, dc), reset);
        }
    };
    session.with_reset(OneSelect::new(spi, dc, select), reset)
}

/// All but the bus and the reset line, whose types depend on the wiring.
struct Session<'a> {
    wiring: &'a Wiring,
    slides: &'a Slides<'a>,
    busy: Line,
    power: Option<Line>,
}

impl Session<'_> {
    fn with_reset(self, bus: impl Bus<Error: Into<Failure> + Debug>, reset: Line) -> Result {
        match self.wiring.reset_micros {
            Some(micros) => self.with_power(bus, ResetPulse::new(reset, micros)),
            None => self.with_power(bus, reset),
        }
    }

    fn with_power(
        mut self,
        bus: impl Bus<Error: Into<Failure> + Debug>,
        reset: impl ResetLine<Error = Failure>,
    ) -> Result {
        match self.power.take().zip(self.wiring.power) {
            Some((line, power)) => {
                let reset = PowerEnable::new(reset, line, power.rise_micros);
                self.run(bus, reset.cut_after(power.cut_micros))
            }
            None => self.run(bus, reset),
        }
    }

    fn run(
        self,
        bus: impl Bus<Error: Into<Failure> + Debug>,
        reset: impl ResetLine<Error: Into<Failure> + Debug>,
    ) -> Result {
        let signals = Signals::hold()?;
        console::note(format_args!(
            "refreshing on {}; Ctrl-C stops once the supplies are off",
            self.wiring.spi.display()
        ));
        let bus = Assumed::new(bus, self.wiring.reading);
        let outcome = self.slides.run(bus, reset, self.busy, Delay, |_| signals.caught().is_none());
        outcome.map_err(|error| match error {
            Error::Bus(cause) => cause.into(),
            Error::Reset(cause) => cause.into(),
            Error::Busy(cause) => cause,
            Error::Timeout(timeout) => Failure::Input(format!(
                "{timeout}\nhelp: BUSY was read on line {}, for the panel `{}`",
                self.wiring.busy, self.slides.panel.id
            )),
            Error::UnexpectedReading(byte) => {
                Failure::Input(format!("the description has no case for --reading {byte}"))
            }
            other => Failure::input(other),
        })?;
        match signals.caught() {
            Some(name) => {
                Err(Failure::Input(format!("interrupted by {name}; the panel is shut down")))
            }
            None => Ok(()),
        }
    }
}
