//! A refresh that a main loop looks in on.

use core::time::Duration;

use embedded_hal::delay::DelayNs;

use super::{Display, Fault};
use crate::bus::Bus;
use crate::command::Settings;
use crate::generated::{Mode, Panel};
use crate::lines::{BusyLine, ResetLine};
use crate::plan::Plan;
use crate::program::Wait;
use crate::update::Update;

/// A refresh under way, from [`Display::start`]. Dropping it blocks until the chip is asleep.
///
/// To keep one in a struct, name `U` from [`updates`](crate::updates), and give `'static` for `'a`.
#[must_use]
pub struct Refreshing<
    'd,
    'a,
    P: Panel,
    BUS: Bus,
    RST: ResetLine,
    BUSY: BusyLine,
    DELAY: DelayNs,
    T: Settings<P>,
    U: Update<'a>,
> {
    display: &'d mut Display<P, BUS, RST, BUSY, DELAY, T>,
    plan: Plan<'a, U::Dialect, U::Source>,
    /// The wait and the microseconds left of its deadline, until the update has ended.
    waiting: Option<(Wait, u32)>,
}

impl<P: Panel, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs, T: Settings<P>>
    Display<P, BUS, RST, BUSY, DELAY, T>
{
    /// Runs an update until the glass is being driven, and returns without waiting for that.
    #[expect(clippy::type_complexity, reason = "each part of the board has a type")]
    pub fn start<'a, U: Update<'a, Mode: Mode<Panel = P>>>(
        &mut self,
        update: U,
    ) -> Result<Refreshing<'_, 'a, P, BUS, RST, BUSY, DELAY, T, U>, Fault<BUS, RST, BUSY>> {
        let plan = self.driver.plan(update, &self.context());
        self.driver.forget();
        let begun = self.board.power_on(&plan.execution);
        let mut refreshing = Refreshing { display: self, plan, waiting: None };
        refreshing.advance(begun)?;
        Ok(refreshing)
    }
}

impl<
    'a,
    P: Panel,
    BUS: Bus,
    RST: ResetLine,
    BUSY: BusyLine,
    DELAY: DelayNs,
    T: Settings<P>,
    U: Update<'a>,
> Refreshing<'_, 'a, P, BUS, RST, BUSY, DELAY, T, U>
{
    /// Looks at BUSY once, and returns true when the refresh is over and the chip is asleep.
    ///
    /// `elapsed` is the time since the last look, or since the start. It counts towards the deadline.
    pub fn poll(&mut self, elapsed: Duration) -> Result<bool, Fault<BUS, RST, BUSY>> {
        if let Some((wait, left)) = &mut self.waiting {
            // Any deadline is under 4,000 s, which still fits.
            let seconds = elapsed.as_secs().min(4_000) as u32;
            *left = left.saturating_sub(seconds * 1_000_000 + elapsed.subsec_micros());
            match self.display.board.is_wait_over(*wait, *left == 0) {
                Ok(false) => {}
                over => self.advance(over.map(drop))?,
            }
        }
        Ok(self.waiting.is_none())
    }

    /// Blocks until the refresh is over and the chip is asleep.
    pub fn finish(mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.block()
    }

    fn block(&mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        while let Some((wait, left)) = self.waiting {
            let waited = self.display.board.wait(wait, left);
            self.advance(waited)?;
        }
        Ok(())
    }

    /// Goes on to the next refresh or the end, if all is well so far.
    fn advance(
        &mut self,
        so_far: Result<(), Fault<BUS, RST, BUSY>>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let Display { board, driver } = self.display;
        let Plan { execution, source } = &mut self.plan;
        self.waiting = None;
        match so_far
            .and_then(|()| board.run(U::Mode::USES, execution, source, &driver.settings, true))
        {
            Ok(Some(wait)) => {
                self.waiting = Some((wait, wait.micros()));
                Ok(())
            }
            ended => self.display.conclude(U::Mode::USES, execution, source, ended.map(drop)),
        }
    }
}

impl<
    'a,
    P: Panel,
    BUS: Bus,
    RST: ResetLine,
    BUSY: BusyLine,
    DELAY: DelayNs,
    T: Settings<P>,
    U: Update<'a>,
> Drop for Refreshing<'_, 'a, P, BUS, RST, BUSY, DELAY, T, U>
{
    fn drop(&mut self) {
        let _ = self.block();
    }
}
