//! The async display.

mod action;
mod board;
mod guards;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiDevice;

use self::board::{Board, Fault};
pub use self::guards::{AsyncAwake, AsyncBurst};
use crate::bus::{AsyncBus, FourWire};
use crate::command::Settings;
use crate::driver::{Driver, shared_methods};
use crate::frame::{Frame, Storage};
use crate::generated::{Mode, Panel};
use crate::lines::{AsyncBusyLine, ResetLine};
use crate::plan::Plan;
use crate::program::{Extension, PixelSource};
use crate::tracked::tracked_methods;
use crate::update::{Update, whole_mode};

/// An async driver for the panel `P`, which sends what [`Display`](crate::Display) does.
///
/// Dropping a future pulls reset low, which turns the supplies off. The next call recovers.
#[derive(Debug)]
pub struct AsyncDisplay<P, BUS, RST, BUSY, DELAY, T = ()> {
    board: Board<BUS, RST, BUSY, DELAY>,
    driver: Driver<P, T>,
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
    pub fn update<'a>(
        &mut self,
        update: impl Update<'a, Mode: Mode<Panel = P>>,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        self.plan_and_carry_out(update)
    }

    shared_methods!(AsyncDisplay);

    /// The body of `update`, with a name for the update's type.
    #[expect(clippy::manual_async_fn, reason = "an `async fn` would store its arguments twice")]
    fn plan_and_carry_out<'a, U: Update<'a, Mode: Mode<Panel = P>>>(
        &mut self,
        update: U,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        // A plan that is made inside the future never has to be copied into it.
        async move {
            let mut plan = self.driver.plan(update, &self.context());
            self.carry_out::<U::Mode>(&mut plan).await
        }
    }

    #[expect(clippy::manual_async_fn, reason = "an `async fn` would store its arguments twice")]
    fn carry_out<M: Mode<Panel = P>>(
        &mut self,
        plan: &mut Plan<'_, impl Extension, impl PixelSource>,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        async move {
            self.driver.forget();
            let guard = HaltOnDrop(&mut self.board);
            let Err(error) = guard.0.run::<M, _, _>(plan, &self.driver.settings).await else {
                core::mem::forget(guard);
                self.driver.state.assign(&plan.execution.state_after);
                return Ok(());
            };
            let _ = guard.0.bus.select(0);
            if RST::CUTS_POWER {
                guard.0.wind_down().await;
            } else if !RST::HAS_RESET {
                plan.execution.skip_to_shutdown();
                // The first error is the one to report.
                let _ = guard.0.run::<M, _, _>(plan, &self.driver.settings).await;
            }
            Err(error)
        }
    }
}

tracked_methods!(AsyncDisplay);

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
