//! The blocking display.

mod board;
mod guards;
mod polled;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use self::Display as WithSettings;
use self::board::{Board, Fault};
pub use self::guards::{Awake, Burst};
pub use self::polled::Refreshing;
use crate::bus::{Bus, FourWire};
use crate::command::Settings;
use crate::driver::{Driver, shared_methods};
use crate::frame::{Frame, Storage};
use crate::lines::{BusyLine, ResetLine};
use crate::plan::{Context, Course, Plan};
use crate::program::{Extension, Mode, Panel, Source, Windowed, Wiring};
use crate::update::{Update, whole_mode};

/// A blocking driver for the panel `P`. A generated module names it `Display`.
///
/// Every call returns with the high-voltage supplies off, even one that fails. Only the guards of
/// [`start`](Self::start), [`burst`](Self::burst) and [`wake`](Self::wake) leave the chip awake.
#[derive(Debug)]
pub struct Display<P, BUS, RST, BUSY, DELAY, T = ()> {
    board: Board<BUS, RST, BUSY, DELAY>,
    pub(crate) driver: Driver<P, T>,
}

impl<P: Panel, SPI: SpiDevice, DC: OutputPin, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs>
    Display<P, FourWire<SPI, DC>, RST, BUSY, DELAY>
{
    /// A display on 4-wire SPI. Nothing is sent until the first update.
    #[inline(always)]
    pub fn new(spi: SPI, dc: DC, reset: RST, busy: BUSY, delay: DELAY) -> Self {
        Self::with_bus(FourWire::new(spi, dc), reset, busy, delay)
    }
}

impl<P: Panel, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs>
    Display<P, BUS, RST, BUSY, DELAY>
{
    /// A display on any [bus](crate::bus).
    #[inline(always)]
    pub fn with_bus(bus: BUS, reset: RST, busy: BUSY, delay: DELAY) -> Self {
        Self {
            board: Board { bus, reset, busy, delay },
            driver: Driver::new(P::PARTIALS_BETWEEN_FULL),
        }
    }
}

impl<P: Panel, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs, T: Settings<P>>
    Display<P, BUS, RST, BUSY, DELAY, T>
{
    /// Wakes the chip, sends the frame, does a full refresh, turns the supplies off and sleeps.
    pub fn show<B: Storage>(
        &mut self,
        frame: &Frame<<P::Full as Mode>::Color, B>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.update(whole_mode::<P::Full>().frame(frame))
    }

    /// The same for any of the panel's `modes`: `display.update(modes::FAST.frame(&frame))`.
    pub fn update<'a>(
        &mut self,
        update: impl Update<'a, Mode: Mode<Panel = P>>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let plan = self.driver.plan(update, &self.context());
        self.carry_out(plan)
    }

    shared_methods!();
}

/// For the command line, which runs a description without compiling it.
#[doc(hidden)]
impl<BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs> Display<(), BUS, RST, BUSY, DELAY> {
    pub fn untyped(
        bus: BUS,
        reset: RST,
        busy: BUSY,
        delay: DELAY,
        partials_between_full: u16,
    ) -> Self {
        Self {
            board: Board { bus, reset, busy, delay },
            driver: Driver::new(partials_between_full),
        }
    }

    pub fn run<'a, S: Source>(
        &mut self,
        plan: impl FnOnce(&Context) -> Plan<'a, Windowed<()>, S>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.carry_out(plan(&self.driver.context::<RST>(BUSY::EXISTS)))
    }
}

impl<P: Wiring, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs, T: Settings<P>>
    Display<P, BUS, RST, BUSY, DELAY, T>
{
    #[inline(always)]
    fn carry_out<D: Extension, S: Source>(
        &mut self,
        plan: Plan<D, S>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let Plan { mut course, mut source } = plan;
        self.driver.forget();
        let result = match self.board.begin(&course) {
            Ok(()) => {
                self.board.run(&mut course, &mut source, &self.driver.settings, false).map(drop)
            }
            Err(error) => Err(error),
        };
        self.conclude(&mut course, &mut source, result)
    }

    #[inline(always)]
    fn conclude<D: Extension>(
        &mut self,
        course: &mut Course<D>,
        source: &mut impl Source,
        result: Result<(), Fault<BUS, RST, BUSY>>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        match result {
            Ok(()) => self.driver.memory = course.outcome,
            Err(_) => self.board.rescue(course, source, &self.driver.settings),
        }
        result
    }
}
