//! The async loop: it carries out what the interpreter asks for.

use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

use embedded_hal_async::delay::DelayNs;

use crate::bus::{AsyncBus, Kind};
use crate::command::Settings;
use crate::error::Error;
use crate::lines::{AsyncBusyLine, ResetLine};
use crate::plan::Plan;
use crate::program::{Dialect, Op, Source, Wait, isa};

pub type Fault<BUS, RST, BUSY> =
    Error<<BUS as AsyncBus>::Error, <RST as ResetLine>::Error, <BUSY as AsyncBusyLine>::Error>;

#[derive(Debug)]
pub struct Board<BUS, RST, BUSY, DELAY> {
    pub bus: BUS,
    pub reset: RST,
    pub busy: BUSY,
    pub delay: DELAY,
}

impl<BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs>
    Board<BUS, RST, BUSY, DELAY>
{
    #[expect(clippy::manual_async_fn, reason = "an `async fn` would store its arguments twice")]
    pub fn run<P, D: Dialect, S: Source>(
        &mut self,
        plan: &mut Plan<'_, D, S>,
        settings: &impl Settings<P>,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        async move {
            if RST::CUTS_POWER && plan.wakes {
                let micros = self.reset.supply(true).map_err(Error::Reset)?;
                self.delay.delay_us(micros).await;
            }
            loop {
                match plan.job.next(settings) {
                    Op::Write(kind, bytes) => {
                        self.bus.write(kind, bytes).await.map_err(Error::Bus)?
                    }
                    Op::Reset { high, micros } => {
                        let micros = self.reset.set(high, micros).map_err(Error::Reset)?;
                        self.delay.delay_us(micros).await;
                    }
                    Op::Delay { micros } => self.delay.delay_us(micros).await,
                    Op::Wait(wait) => self.wait(wait).await?,
                    Op::Read { opcode, pause_ms } => {
                        let mut reply = [0];
                        let can_read = self.bus.begin_read(opcode).await.map_err(Error::Bus)?;
                        if can_read {
                            self.delay.delay_ms(pause_ms.into()).await;
                            self.bus.finish_read(&mut reply).await.map_err(Error::Bus)?;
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
            Ok(())
        }
    }

    /// Sleeps until BUSY has its level. Only a wait that has a command to poll with wakes for less.
    pub async fn wait(&mut self, mut wait: Wait) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.delay.delay_us(Wait::LOOK_MICROS).await;
        loop {
            let mut ticks = wait.ticks;
            if let Some(opcode) = wait.poll {
                self.bus.write(Kind::Command, &[opcode]).await.map_err(Error::Bus)?;
                ticks = ticks.min(1);
            }
            wait.ticks -= ticks;
            let mut level = pin!(self.busy.until(wait.is_for_high()));
            let mut deadline = pin!(self.delay.delay_ms(u32::from(ticks) * isa::TICK_MS));
            let reached = poll_fn(|context| match level.as_mut().poll(context) {
                Poll::Ready(result) => Poll::Ready(Some(result)),
                Poll::Pending => deadline.as_mut().poll(context).map(|()| None),
            });
            match reached.await {
                Some(result) => return result.map_err(Error::Busy),
                None if wait.ticks > 0 => {}
                None if BUSY::EXISTS => return Err(Error::Timeout(wait.timeout)),
                None => return Ok(()),
            }
        }
    }
}
