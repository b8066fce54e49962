//! The async display.

mod action;
mod board;
mod guards;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;

use self::AsyncDisplay as WithSettings;
use self::board::{Board, Fault};
pub use self::guards::{AsyncAwake, AsyncBurst};
use crate::bus::{AsyncBus, FourWire};
use crate::command::Settings;
use crate::driver::{Driver, shared_methods};
use crate::frame::{Frame, Storage};
use crate::lines::{AsyncBusyLine, ResetLine};
use crate::plan::Plan;
use crate::program::{Extension, Mode, Panel, Source};
use crate::update::{Update, whole_mode};

/// An async driver for the panel `P`, which sends what [`Display`](crate::Display) does.
///
/// Dropping a future pulls reset low, which turns the supplies off. The next call recovers.
#[derive(Debug)]
pub struct AsyncDisplay<P, BUS, RST, BUSY, DELAY, T = ()> {
    board: Board<BUS, RST, BUSY, DELAY>,
    pub(crate) driver: Driver<P, T>,
}

impl<P: Panel, SPI: SpiDevice, DC: OutputPin, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs>
    AsyncDisplay<P, FourWire<SPI, DC>, RST, BUSY, DELAY>
{
    /// A display on 4-wire SPI. Nothing is sent until the first update.
    pub fn new(spi: SPI, dc: DC, reset: RST, busy: BUSY, delay: DELAY) -> Self {
        Self::with_bus(FourWire::new(spi, dc), reset, busy, delay)
    }
}

impl<P: Panel, BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs>
    AsyncDisplay<P, BUS, RST, BUSY, DELAY>
{
    /// A display on any [bus](crate::bus).
    pub fn with_bus(bus: BUS, reset: RST, busy: BUSY, delay: DELAY) -> Self {
        Self {
            board: Board { bus, reset, busy, delay },
            driver: Driver::new(P::PARTIALS_BETWEEN_FULL),
        }
    }
}

impl<P: Panel, BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs, T: Settings<P>>
    AsyncDisplay<P, BUS, RST, BUSY, DELAY, T>
{
    /// Wakes the chip, sends the frame, does a full refresh, turns the supplies off and sleeps.
    pub fn show<B: Storage>(
        &mut self,
        frame: &Frame<<P::Full as Mode>::Color, B>,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        self.update(whole_mode::<P::Full>().frame(frame))
    }

    /// The same for any of the panel's `modes`: `display.update(modes::FAST.frame(&frame)).await`.
    #[expect(clippy::manual_async_fn, reason = "an `async fn` would store its arguments twice")]
    pub fn update<'a>(
        &mut self,
        update: impl Update<'a, Mode: Mode<Panel = P>>,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        // A plan that is made inside the future never has to be copied into it.
        async move {
            let mut plan = self.driver.plan(update, &self.context());
            self.carry_out(&mut plan).await
        }
    }

    shared_methods!();

    #[expect(clippy::manual_async_fn, reason = "an `async fn` would store its arguments twice")]
    fn carry_out<D: Extension, S: Source>(
        &mut self,
        plan: &mut Plan<'_, D, S>,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        async move {
            self.driver.forget();
            let guard = HaltOnDrop(&mut self.board);
            let Err(error) = guard.0.run(plan, &self.driver.settings).await else {
                core::mem::forget(guard);
                self.driver.memory.assign(&plan.course.outcome);
                return Ok(());
            };
            let _ = guard.0.bus.select(0);
            if RST::CUTS_POWER {
                guard.0.wind_down().await;
            } else if !RST::HAS_RESET {
                plan.course.give_up();
                // The first error is the one to report.
                let _ = guard.0.run(plan, &self.driver.settings).await;
            }
            Err(error)
        }
    }
}

/// Turns the supplies off unless it is forgotten, since a dropped future cannot await.
struct HaltOnDrop<'b, BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs>(
    &'b mut Board<BUS, RST, BUSY, DELAY>,
);

impl<BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs> Drop
    for HaltOnDrop<'_, BUS, RST, BUSY, DELAY>
{
    fn drop(&mut self) {
        self.0.halt();
    }
}
