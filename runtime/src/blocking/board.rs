//! The blocking loop: it carries out what the interpreter asks for.

use core::ops::Range;

use embedded_hal::delay::DelayNs;

use crate::bus::{Bus, Kind};
use crate::command::Settings;
use crate::error::Error;
use crate::lines::{BusyLine, ResetLine};
use crate::plan::Course;
use crate::program::{Extension, Op, Source, Step, Wait, Wiring, kind_of_setting};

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
    /// Powers the panel, if the course wakes it and the board can.
    #[inline(always)]
    pub fn begin<D>(&mut self, course: &Course<D>) -> Result<(), Fault<BUS, RST, BUSY>> {
        if RST::CUTS_POWER && course.wakes {
            let micros = self.reset.supply(true).map_err(Error::Reset)?;
            self.pause(micros);
        }
        Ok(())
    }

    /// Runs to the end, or with `yields` up to the wait that spans a refresh, which it returns.
    #[inline(always)]
    pub fn run<P: Wiring, D: Extension>(
        &mut self,
        course: &mut Course<D>,
        source: &mut impl Source,
        settings: &impl Settings<P>,
        yields: bool,
    ) -> Result<Option<Wait>, Fault<BUS, RST, BUSY>> {
        let mut scratch = D::Scratch::default();
        loop {
            let mut code = course.code;
            self.run_plain(&mut code, source, settings, yields)?;
            course.code = code;
            if yields
                && let Some((wait, rest)) = Wait::split(code)
                && wait.spans_refresh()
            {
                course.code = rest;
                return Ok(Some(wait));
            }
            match course.extension.step(&mut course.code, course.program, source, scratch.as_mut())
            {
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
                    course.extension.answer(reply.first().copied().filter(|_| can_read));
                }
                Step::Unmatched(reading) => {
                    return Err(reading.map_or(Error::NoReading, Error::UnexpectedReading));
                }
                Step::Continue => {}
                Step::Done => {
                    if !course.go_on() {
                        break;
                    }
                }
            }
        }
        if RST::CUTS_POWER && course.sleeps {
            self.cut_power()?;
        }
        Ok(None)
    }

    /// Runs as far as the instructions are plain. It knows no mode, so firmware links it once.
    fn run_plain<P: Wiring, T: Settings<P>>(
        &mut self,
        code: &mut &[u8],
        source: &mut impl Source,
        settings: &T,
        yields: bool,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        while let Some((op, rest)) = Op::split::<P, T>(code, source.format()) {
            if yields && matches!(op, Op::Wait(wait) if wait.spans_refresh()) {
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
                        self.write::<P>(kind_of_setting(part), settings.part(part))?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Sends some bytes of the old frame or the new.
    fn send<P: Wiring>(
        &mut self,
        source: &mut impl Source,
        old: bool,
        mut range: Range<usize>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        while let Some(bytes) = source.take(old, &mut range) {
            self.write::<P>(Kind::Data, bytes)?;
        }
        Ok(())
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

    /// Sets the chip selects of a panel that has two.
    #[inline(always)]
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
    #[inline(always)]
    pub fn rescue<P: Wiring, D: Extension>(
        &mut self,
        course: &mut Course<D>,
        source: &mut impl Source,
        settings: &impl Settings<P>,
    ) {
        let _ = self.select::<P>(0);
        if RST::HAS_RESET || RST::CUTS_POWER {
            let _ = self.reset.set(false, 0);
            if RST::CUTS_POWER {
                let _ = self.cut_power();
            }
        } else {
            course.give_up();
            let _ = self.run(course, source, settings, false);
            let _ = self.select::<P>(0);
        }
    }
}
