//! The blocking loop: it carries out what the interpreter asks for.

use core::ops::Range;

use embedded_hal::delay::DelayNs;

use crate::bus::{Bus, Kind};
use crate::command::Settings;
use crate::error::Error;
use crate::lines::{BusyLine, ResetLine};
use crate::plan::Execution;
use crate::program::{Extension, Op, PixelSource, Step, Wait, Wiring, kind_of_setting_part};

pub type Fault<BUS, RST, BUSY> =
    Error<<BUS as Bus>::Error, <RST as ResetLine>::Error, <BUSY as BusyLine>::Error>;

#[derive(Debug)]
pub struct Board<BUS, RST, BUSY, DELAY> {
    pub bus: BUS,
    pub reset: RST,
    pub busy: BUSY,
    pub delay: DELAY,
}

impl<BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs> Board<BUS, RST, BUSY, DELAY> {
    /// Powers the panel, if the board switches its supply and the chip is to wake.
    pub fn power_on<E>(&mut self, execution: &Execution<E>) -> Result<(), Fault<BUS, RST, BUSY>> {
        if RST::CUTS_POWER && execution.wakes {
            let micros = self.reset.supply(true).map_err(Error::Reset)?;
            self.pause(micros);
        }
        Ok(())
    }

    /// Runs to the end. With `stops_at_refresh`, returns the wait that spans a refresh instead.
    #[inline(always)]
    pub fn run<P: Wiring, E: Extension>(
        &mut self,
        uses: u16,
        execution: &mut Execution<E>,
        source: &mut impl PixelSource,
        settings: &impl Settings<P>,
        stops_at_refresh: bool,
    ) -> Result<Option<Wait>, Fault<BUS, RST, BUSY>> {
        let mut scratch = E::Scratch::default();
        loop {
            let mut code = execution.code;
            self.run_plain(&mut code, source, settings, stops_at_refresh)?;
            execution.code = code;
            if stops_at_refresh
                && let Some((wait, rest)) = Wait::split(code)
                && wait.spans_refresh()
            {
                execution.code = rest;
                return Ok(Some(wait));
            }
            let Execution { extension, code, program, .. } = execution;
            let Some(step) = extension.step(uses, code, program, source, scratch.as_mut()) else {
                if execution.start_next_program() {
                    continue;
                }
                break;
            };
            match step {
                Step::Data(bytes) => self.write::<P>(Kind::Data, bytes)?,
                Step::Stored { old, range } => self.send::<P>(source, old, range)?,
                Step::Wait(wait) => self.wait(wait, wait.micros())?,
                Step::Read { opcode, pause_ms } => {
                    let mut reply = [0];
                    let can_read = self.bus.begin_read(opcode).map_err(Error::Bus)?;
                    if can_read {
                        self.pause(u32::from(pause_ms) * 1_000);
                        self.bus.finish_read(&mut reply).map_err(Error::Bus)?;
                    }
                    extension.answer(reply.first().copied().filter(|_| can_read));
                }
                Step::Unmatched(reading) => {
                    return Err(reading.map_or(Error::NoReading, Error::UnexpectedReading));
                }
                Step::Continue => {}
            }
        }
        if RST::CUTS_POWER && execution.sleeps {
            self.cut_power()?;
        }
        Ok(None)
    }

    /// Runs as far as the instructions are plain. It knows no mode, so firmware links it once.
    fn run_plain<P: Wiring, T: Settings<P>>(
        &mut self,
        code: &mut &[u8],
        source: &mut impl PixelSource,
        settings: &T,
        stops_at_refresh: bool,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        while let Some((op, rest)) = Op::split::<P, T>(code, source.format()) {
            if stops_at_refresh && matches!(op, Op::Wait(wait) if wait.spans_refresh()) {
                break;
            }
            *code = rest;
            match op {
                Op::Write(kind, bytes) => self.write::<P>(kind, bytes)?,
                Op::Reset { high, micros } => {
                    let micros = self.reset.set(high, micros).map_err(Error::Reset)?;
                    self.pause(micros);
                }
                Op::Delay { micros } => self.pause(micros),
                Op::Wait(wait) => self.wait(wait, wait.micros())?,
                Op::Plane(range) => self.send::<P>(source, false, range)?,
                Op::Select(chips) => self.select::<P>(chips)?,
                Op::Settings => {
                    for part in 0..T::PARTS {
                        self.write::<P>(kind_of_setting_part(part), settings.part(part))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Sends some bytes of the old frame or the new.
    fn send<P: Wiring>(
        &mut self,
        source: &mut impl PixelSource,
        old: bool,
        mut range: Range<usize>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        while let Some(bytes) = source.take(old, &mut range) {
            self.write::<P>(Kind::Data, bytes)?;
        }
        Ok(())
    }

    pub fn write<P: Wiring>(
        &mut self,
        kind: Kind,
        bytes: &[u8],
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        if P::SELECTS_EACH_BYTE {
            bytes.chunks(1).try_for_each(|byte| self.bus.write(kind, byte)).map_err(Error::Bus)
        } else {
            self.bus.write(kind, bytes).map_err(Error::Bus)
        }
    }

    /// The only caller of the delay. Some HALs take a delay of zero for their timer's whole range.
    fn pause(&mut self, micros: u32) {
        if micros > 0 {
            self.delay.delay_us(micros);
        }
    }

    /// Waits, with so many microseconds left of the deadline.
    pub fn wait(&mut self, wait: Wait, mut left: u32) -> Result<(), Fault<BUS, RST, BUSY>> {
        let mut pause = if BUSY::EXISTS { Wait::FIRST_PAUSE_MICROS } else { left };
        loop {
            self.pause(pause);
            left = left.saturating_sub(pause);
            if self.is_wait_over(wait, left == 0)? {
                return Ok(());
            }
            pause = Wait::next_pause(pause);
        }
    }

    /// Whether a wait is over. With no BUSY line, that is when its time is up.
    pub fn is_wait_over(
        &mut self,
        wait: Wait,
        time_is_up: bool,
    ) -> Result<bool, Fault<BUS, RST, BUSY>> {
        if !BUSY::EXISTS {
            return Ok(time_is_up);
        }
        if let Some(opcode) = wait.poll {
            self.bus.write(Kind::Command, &[opcode]).map_err(Error::Bus)?;
        }
        match self.busy.is_at(wait.is_for_high()).map_err(Error::Busy)? {
            false if time_is_up => Err(Error::Timeout(wait.timeout)),
            is_over => Ok(is_over),
        }
    }

    /// Sets the chip selects of a panel that has two.
    pub fn select<P: Wiring>(&mut self, chips: u8) -> Result<(), Fault<BUS, RST, BUSY>> {
        if P::HAS_TWO_SELECTS && !self.bus.select(chips).map_err(Error::Bus)? {
            return Err(Error::OneChipSelect);
        }
        Ok(())
    }

    /// Cuts the power, even if the bus fails to lower its lines first.
    fn cut_power(&mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.pause(self.reset.micros_before_cut());
        let lowered = self.bus.lower_lines().map_err(Error::Bus);
        self.reset.supply(false).map_err(Error::Reset).and(lowered)
    }

    /// Gets the supplies off after an error. That error is the one to report, so any other is dropped.
    pub fn shut_down_after_error<P: Wiring, E: Extension>(
        &mut self,
        uses: u16,
        execution: &mut Execution<E>,
        source: &mut impl PixelSource,
        settings: &impl Settings<P>,
    ) {
        let _ = self.select::<P>(0);
        if RST::HAS_RESET || RST::CUTS_POWER {
            let _ = self.reset.set(false, 0);
            if RST::CUTS_POWER {
                let _ = self.cut_power();
            }
        } else {
            execution.skip_to_shutdown();
            let _ = self.run(uses, execution, source, settings, false);
            let _ = self.select::<P>(0);
        }
    }
}
