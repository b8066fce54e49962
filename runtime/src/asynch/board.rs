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
use crate::program::{Dialect, Op, Source, Wait, Wiring};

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
    pub fn run<P: Wiring, D: Dialect, S: Source>(
        &mut self,
        plan: &mut Plan<'_, D, S>,
        settings: &impl Settings<P>,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        async move {
            if RST::CUTS_POWER && plan.wakes {
                let micros = self.reset.supply(true).map_err(Error::Reset)?;
                pause(&mut self.delay, micros).await;
            }
            loop {
                let (trigger, op) = match plan.job.take_refresh_start() {
                    Some((write, wait)) => (Some(write), Op::Wait(wait)),
                    None => (None, plan.job.next(settings)),
                };
                match op {
                    Op::Write(kind, bytes) => {
                        write::<P, _>(&mut self.bus, kind, bytes).await.map_err(Error::Bus)?
                    }
                    Op::Reset { high, micros } => {
                        let micros = self.reset.set(high, micros).map_err(Error::Reset)?;
                        pause(&mut self.delay, micros).await;
                    }
                    Op::Delay { micros } => pause(&mut self.delay, micros).await,
                    Op::Wait(wait) => self.wait::<P>(wait, trigger).await?,
                    Op::Read { opcode, pause_ms } => {
                        let mut reply = [0];
                        let can_read = self.bus.begin_read(opcode).await.map_err(Error::Bus)?;
                        if can_read {
                            pause(&mut self.delay, u32::from(pause_ms) * 1_000).await;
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
            if RST::CUTS_POWER && plan.sleeps {
                pause(&mut self.delay, self.reset.micros_before_cut()).await;
                self.cut_power()?;
            }
            Ok(())
        }
    }

    /// Sleeps until BUSY has its level. Only a wait that has a command to poll with wakes for less.
    ///
    /// With a `trigger`, it watches BUSY first and then sends that. The HAL remembers a level that
    /// has come and gone, so no stall of the task can hide it.
    pub async fn wait<P: Wiring>(
        &mut self,
        wait: Wait,
        trigger: Option<(Kind, &[u8])>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let mut level = pin!(self.busy.until(wait.is_for_high()));
        let mut reached = Poll::Pending;
        if let Some((kind, bytes)) = trigger {
            let armed = poll_fn(|context| Poll::Ready(level.as_mut().poll(context)));
            reached = armed.await.map_err(Error::Busy)?;
            write::<P, _>(&mut self.bus, kind, bytes).await.map_err(Error::Bus)?;
        }
        self.delay.delay_us(Wait::FIRST_PAUSE_MICROS).await;
        let mut left = wait.micros();
        while reached.is_pending() {
            let mut micros = left;
            if let Some(opcode) = wait.poll {
                self.bus.write(Kind::Command, &[opcode]).await.map_err(Error::Bus)?;
                micros = micros.min(Wait::LONGEST_PAUSE_MICROS);
            }
            left -= micros;
            let mut deadline = pin!(pause(&mut self.delay, micros));
            let first = poll_fn(|context| match level.as_mut().poll(context) {
                Poll::Pending => deadline.as_mut().poll(context).map(|()| Poll::Pending),
                ready => Poll::Ready(ready),
            });
            reached = first.await.map_err(Error::Busy)?;
            if reached.is_pending() && left == 0 {
                return if BUSY::EXISTS { Err(Error::Timeout(wait.timeout)) } else { Ok(()) };
            }
        }
        Ok(())
    }

    /// Cuts the power, even if the bus fails to lower its lines first.
    fn cut_power(&mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        let lowered = self.bus.lower_lines().map_err(Error::Bus);
        self.reset.supply(false).map_err(Error::Reset).and(lowered)
    }

    /// Turns the supplies off at once, and keeps them off until the next wake.
    ///
    /// It follows another error or a dropped future, so its own errors have nowhere to go.
    pub fn halt(&mut self) {
        let _ = self.reset.set(false, 0);
        if RST::CUTS_POWER {
            let _ = self.cut_power();
        }
    }

    /// After an error, gives the supplies their time to fall before [`Self::halt`] cuts the power.
    pub async fn wind_down(&mut self) {
        let _ = self.reset.set(false, 0);
        pause(&mut self.delay, self.reset.micros_before_cut()).await;
    }
}

pub async fn write<P: Wiring, BUS: AsyncBus>(
    bus: &mut BUS,
    kind: Kind,
    bytes: &[u8],
) -> Result<(), BUS::Error> {
    if !P::SELECTS_EACH_BYTE {
        return bus.write(kind, bytes).await;
    }
    for byte in bytes.chunks(1) {
        bus.write(kind, byte).await?;
    }
    Ok(())
}

/// Some HALs take a delay of zero for their timer's whole range.
async fn pause(delay: &mut impl DelayNs, micros: u32) {
    if micros > 0 {
        delay.delay_us(micros).await;
    }
}
