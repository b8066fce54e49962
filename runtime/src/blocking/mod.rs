//! The blocking display.

mod board;
mod guards;
mod polled;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiDevice;

use self::board::{Board, Fault};
pub use self::guards::{Awake, Burst};
pub use self::polled::Refreshing;
use crate::bus::{Bus, FourWire};
use crate::command::Settings;
use crate::driver::{Driver, shared_methods};
use crate::frame::{Frame, Storage};
use crate::generated::{Mode, Panel};
use crate::isa::uses;
use crate::lines::{BusyLine, ResetLine};
use crate::plan::{Context, Execution, Plan};
use crate::program::{Extended, Extension, PixelSource, Wiring};
use crate::tracked::tracked_methods;
use crate::update::{Update, whole_mode};

/// A blocking driver for the panel `P`. A generated module names it `Display`.
///
/// Every call returns with the high-voltage supplies off, even one that fails. Only the guards of
/// [`start`](Self::start), [`burst`](Self::burst) and [`wake`](Self::wake) leave the chip awake.
#[derive(Debug)]
pub struct Display<P, BUS, RST, BUSY, DELAY, T = ()> {
    board: Board<BUS, RST, BUSY, DELAY>,
    driver: Driver<P, T>,
}

impl<P: Panel, SPI: SpiDevice, DC: OutputPin, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs>
    Display<P, FourWire<SPI, DC>, RST, BUSY, DELAY>
{
    /// A display on 4-wire SPI. Nothing is sent until the first update.
    pub fn new(spi: SPI, dc: DC, reset: RST, busy: BUSY, delay: DELAY) -> Self {
        Self::with_bus(FourWire::new(spi, dc), reset, busy, delay)
    }
}

impl<P: Panel, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs>
    Display<P, BUS, RST, BUSY, DELAY>
{
    /// A display on any [bus](crate::bus).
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
        self.plan_and_carry_out(update)
    }

    shared_methods!(Display);

    /// The body of `update`, with a name for the update's type.
    fn plan_and_carry_out<'a, U: Update<'a>>(
        &mut self,
        update: U,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let plan = self.driver.plan(update, &self.context());
        self.carry_out(U::Mode::USES, plan)
    }
}

tracked_methods!(Display);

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

    pub fn run<'a, S: PixelSource>(
        &mut self,
        plan: impl FnOnce(&Context) -> Plan<'a, Extended, S>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.carry_out(uses::ALL, plan(&self.driver.context::<RST>(BUSY::EXISTS)))
    }
}

impl<P: Wiring, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs, T: Settings<P>>
    Display<P, BUS, RST, BUSY, DELAY, T>
{
    #[inline(always)]
    fn carry_out<E: Extension, S: PixelSource>(
        &mut self,
        uses: u16,
        plan: Plan<E, S>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let Plan { mut execution, mut source } = plan;
        self.driver.forget();
        let result = match self.board.power_on(&execution) {
            Ok(()) => self
                .board
                .run(uses, &mut execution, &mut source, &self.driver.settings, false)
                .map(drop),
            Err(error) => Err(error),
        };
        self.conclude(uses, &mut execution, &mut source, result)
    }

    fn conclude<E: Extension>(
        &mut self,
        uses: u16,
        execution: &mut Execution<E>,
        source: &mut impl PixelSource,
        result: Result<(), Fault<BUS, RST, BUSY>>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        match result {
            Ok(()) => self.driver.state = execution.state_after,
            Err(_) => {
                self.board.shut_down_after_error(uses, execution, source, &self.driver.settings)
            }
        }
        result
    }
}
