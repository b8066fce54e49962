//! The blocking loop: it carries out what the interpreter asks for.

use embedded_hal::delay::DelayNs;

use crate::bus::{Bus, Kind};
use crate::command::Settings;
use crate::error::Error;
use crate::lines::{BusyLine, ResetLine};
use crate::plan::Plan;
use crate::program::{Dialect, Op, Source, Wait, Wiring};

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
            self.pause(micros);
        }
        Ok(())
    }

    /// Runs to the end, or with `yields` up to the wait that spans a refresh, which it returns.
    #[inline(always)]
    pub fn run<P: Wiring, D: Dialect, S: Source>(
        &mut self,
        plan: &mut Plan<D, S>,
        settings: &impl Settings<P>,
        yields: bool,
    ) -> Result<Option<Wait>, Fault<BUS, RST, BUSY>> {
        loop {
            match plan.job.next(settings) {
                Op::Write(kind, bytes) => self.write::<P>(kind, bytes)?,
                Op::Reset { high, micros } => {
                    let micros = self.reset.set(high, micros).map_err(Error::Reset)?;
                    self.pause(micros);
                }
                Op::Delay { micros } => self.pause(micros),
                Op::Wait(wait) if yields && wait.spans_refresh() => return Ok(Some(wait)),
                Op::Wait(wait) => self.wait(wait, wait.micros())?,
                Op::Read { opcode, pause_ms } => {
                    let mut reply = [0];
                    let can_read = self.bus.begin_read(opcode).map_err(Error::Bus)?;
                    if can_read {
                        self.pause(u32::from(pause_ms) * 1_000);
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
        if RST::CUTS_POWER && plan.sleeps {
            self.cut_power()?;
        }
        Ok(None)
    }

    #[inline(always)]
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
    #[inline(always)]
    fn pause(&mut self, micros: u32) {
        if micros > 0 {
            self.delay.delay_us(micros);
        }
    }

    /// Waits, with so many microseconds left of the deadline.
    #[inline(always)]
    pub fn wait(&mut self, wait: Wait, mut left: u32) -> Result<(), Fault<BUS, RST, BUSY>> {
        let mut pause = if BUSY::EXISTS { Wait::FIRST_PAUSE_MICROS } else { left };
        loop {
            self.pause(pause);
            left = left.saturating_sub(pause);
            if self.look(wait, left == 0)? {
                return Ok(());
            }
            pause = Wait::next_pause(pause);
        }
    }

    /// Whether a wait is over. With no BUSY line, that is when its time is up.
    #[inline(always)]
    pub fn look(&mut self, wait: Wait, time_is_up: bool) -> Result<bool, Fault<BUS, RST, BUSY>> {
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

    /// Cuts the power, even if the bus fails to lower its lines first.
    fn cut_power(&mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.pause(self.reset.micros_before_cut());
        let lowered = self.bus.lower_lines().map_err(Error::Bus);
        self.reset.supply(false).map_err(Error::Reset).and(lowered)
    }

    /// Gets the supplies off after an error. That error is the one to report, so any other is dropped.
    #[inline(always)]
    pub fn rescue<P: Wiring, D: Dialect, S: Source>(&mut self, plan: &mut Plan<D, S>) {
        if RST::HAS_RESET || RST::CUTS_POWER {
            let _ = self.reset.set(false, 0);
            if RST::CUTS_POWER {
                let _ = self.cut_power();
            }
        } else {
            plan.give_up();
            let _ = self.run::<P, D, S>(plan, &(), false);
        }
    }
}
