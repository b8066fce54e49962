//! The blocking loop: it carries out what the interpreter asks for.

use embedded_hal::delay::DelayNs;

use crate::bus::{Bus, Kind};
use crate::command::Settings;
use crate::error::Error;
use crate::lines::{self, BusyLine, ResetLine};
use crate::plan::Plan;
use crate::program::{Dialect, Op, Source, Wait};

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
    /// Powers the panel, if the plan wakes it and the board can.
    #[inline(always)]
    pub fn begin<D, S>(&mut self, plan: &Plan<D, S>) -> Result<(), Fault<BUS, RST, BUSY>> {
        if RST::CUTS_POWER && plan.wakes {
            let micros = self.reset.supply(true).map_err(Error::Reset)?;
            self.delay.delay_us(micros);
        }
        Ok(())
    }

    /// Runs to the end, or with `yields` up to the wait that spans a refresh, which it returns.
    #[inline(always)]
    pub fn run<P, D: Dialect, S: Source>(
        &mut self,
        plan: &mut Plan<D, S>,
        settings: &impl Settings<P>,
        yields: bool,
    ) -> Result<Option<Wait>, Fault<BUS, RST, BUSY>> {
        loop {
            match plan.job.next(settings) {
                Op::Write(kind, bytes) => self.write(kind, bytes)?,
                Op::Reset { high, micros } => {
                    let micros = self.reset.set(high, micros).map_err(Error::Reset)?;
                    self.delay.delay_us(micros);
                }
                Op::Delay { micros } => self.delay.delay_us(micros),
                Op::Wait(wait) if yields && wait.spans_refresh() => return Ok(Some(wait)),
                Op::Wait(wait) => self.wait(wait, wait.micros())?,
                Op::Read { opcode, pause_ms } => {
                    let mut reply = [0];
                    let can_read = self.bus.begin_read(opcode).map_err(Error::Bus)?;
                    if can_read {
                        self.delay.delay_ms(pause_ms.into());
                        self.bus.finish_read(&mut reply).map_err(Error::Bus)?;
                    }
                    plan.job.answer(reply.first().copied().filter(|_| can_read));
                }
                Op::Unmatched(reading) => {
                    return Err(reading.map_or(Error::NoReading, Error::UnexpectedReading));
                }
                Op::Continue => {}
                Op::Done => {
                    if !plan.go_on() {
                        break;
                    }
                }
            }
        }
        if plan.sleeps {
            self.reset.supply(false).map_err(Error::Reset)?;
        }
        Ok(None)
    }

    #[inline(always)]
    pub fn write(&mut self, kind: Kind, bytes: &[u8]) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.bus.write(kind, bytes).map_err(Error::Bus)
    }

    #[inline(always)]
    pub fn wait(&mut self, wait: Wait, mut micros: u32) -> Result<(), Fault<BUS, RST, BUSY>> {
        loop {
            self.delay.delay_us(Wait::LOOK_MICROS);
            micros = micros.saturating_sub(Wait::LOOK_MICROS);
            if self.look(wait, micros == 0)? {
                return Ok(());
            }
        }
    }

    /// Whether a wait is over. With no BUSY line, that is when its time is up.
    #[inline(always)]
    pub fn look(&mut self, wait: Wait, time_is_up: bool) -> Result<bool, Fault<BUS, RST, BUSY>> {
        if !BUSY::EXISTS {
            return Ok(time_is_up);
        }
        if let Some(opcode) = wait.poll {
            self.write(Kind::Command, &[opcode])?;
        }
        match self.busy.is_at(wait.is_for_high()).map_err(Error::Busy)? {
            false if time_is_up => Err(Error::Timeout(wait.timeout)),
            is_over => Ok(is_over),
        }
    }

    /// Gets the supplies off after an error.
    #[inline(always)]
    pub fn rescue<D: Dialect, S: Source>(&mut self, plan: &mut Plan<D, S>) {
        if RST::HAS_RESET || RST::CUTS_POWER {
            lines::halt(&mut self.reset);
        } else {
            plan.give_up();
            // The first error is the one to report.
            let _ = self.run::<(), D, S>(plan, &(), false);
        }
    }
}
