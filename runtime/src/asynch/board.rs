//! The async loop: it carries out what the interpreter asks for.

use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

use embedded_hal_async::delay::DelayNs;

use super::action::Action;
use crate::bus::{AsyncBus, Kind};
use crate::command::Settings;
use crate::error::Error;
use crate::generated::Mode;
use crate::lines::{AsyncBusyLine, ResetLine};
use crate::plan::Plan;
use crate::program::{Extension, Op, PixelSource, Step, Wait, Wiring, kind_of_setting_part};

pub type Fault<BUS, RST, BUSY> =
    Error<<BUS as AsyncBus>::Error, <RST as ResetLine>::Error, <BUSY as AsyncBusyLine>::Error>;

#[derive(Debug)]
pub struct Board<BUS, RST, BUSY, DELAY> {
    pub bus: BUS,
    pub reset: RST,
    pub busy: BUSY,
    pub delay: DELAY,
}

#[expect(clippy::manual_async_fn, reason = "an `async fn` would store its arguments twice")]
impl<BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs>
    Board<BUS, RST, BUSY, DELAY>
{
    pub fn run<M: Mode, E: Extension, T: Settings<M::Panel>>(
        &mut self,
        plan: &mut Plan<'_, E, impl PixelSource>,
        settings: &T,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        async move {
            if RST::CUTS_POWER && plan.execution.wakes {
                let micros = self.reset.supply(true).map_err(Error::Reset)?;
                pause(&mut self.delay, micros).await;
            }
            let (mut scratch, mut is_old, mut pixels) = (E::Scratch::default(), false, 0..0);
            let mut parts = 0..0;
            loop {
                let Plan { execution, source } = plan;
                let (format, code) = (*source.format(), &mut execution.code);
                let action = if let Some(bytes) = source.take(is_old, &mut pixels) {
                    Action::write(Kind::Data, bytes)
                } else if T::PARTS > 0
                    && let Some(part) = parts.next()
                {
                    Action::write(kind_of_setting_part(part), settings.part(part))
                } else if let Some((op, rest)) = Op::split::<M::Panel, T>(code, &format) {
                    *code = rest;
                    match op {
                        Op::Write(kind, bytes) => {
                            Action::write(kind, bytes).watching_refresh_start(code)
                        }
                        Op::Reset { high, micros } => {
                            Action::pause(self.reset.set(high, micros).map_err(Error::Reset)?)
                        }
                        Op::Delay { micros } => Action::pause(micros),
                        Op::Wait(wait) => Action::wait(wait),
                        Op::Plane(range) => {
                            (is_old, pixels) = (false, range);
                            continue;
                        }
                        Op::Select(chips) => {
                            self.select::<M::Panel>(chips)?;
                            continue;
                        }
                        Op::Settings => {
                            parts = 0..T::PARTS;
                            continue;
                        }
                    }
                } else if let Some(step) = execution.extension.step(
                    M::USES,
                    code,
                    execution.program,
                    source,
                    scratch.as_mut(),
                ) {
                    match step {
                        Step::Data(bytes) => {
                            Action::write(Kind::Data, bytes).watching_refresh_start(code)
                        }
                        Step::Stored { old, range } => {
                            (is_old, pixels) = (old, range);
                            continue;
                        }
                        Step::Wait(wait) => Action::wait(wait),
                        Step::Read { opcode, pause_ms } => {
                            execution.extension.answer(self.read(opcode, pause_ms).await?);
                            continue;
                        }
                        Step::Unmatched(reading) => {
                            return Err(reading.map_or(Error::NoReading, Error::UnexpectedReading));
                        }
                        Step::Continue => continue,
                    }
                } else if execution.start_next_program() {
                    continue;
                } else {
                    break;
                };
                self.perform::<M::Panel>(action).await?;
            }
            if RST::CUTS_POWER && plan.execution.sleeps {
                pause(&mut self.delay, self.reset.micros_before_cut()).await;
                self.cut_power()?;
            }
            Ok(())
        }
    }

    /// It knows no mode, so firmware links it once.
    ///
    /// A wait sleeps until BUSY has its level. Only one that has a command to poll with wakes for less.
    pub fn perform<P: Wiring>(
        &mut self,
        mut action: Action<'_>,
    ) -> impl Future<Output = Result<(), Fault<BUS, RST, BUSY>>> {
        async move {
            let mut level = pin!(self.busy.until(action.wait.is_some_and(Wait::is_for_high)));
            let mut is_reached = false;
            if action.wait.is_some() && !action.bytes.is_empty() {
                // The HAL remembers a level that has come and gone, so no stall can now hide it.
                let armed = poll_fn(|context| Poll::Ready(level.as_mut().poll(context)));
                is_reached = armed.await.map_err(Error::Busy)?.is_ready();
            }
            // What is left of the deadline, once the first pause is over.
            let mut left = None;
            loop {
                let status = action.wait.and_then(|wait| wait.poll).filter(|_| left.is_some());
                let mut bytes = if left.is_some() { status.as_slice() } else { action.bytes };
                while let Some((now, later)) = split_write::<P>(bytes) {
                    bytes = later;
                    self.bus.write(action.kind, now).await.map_err(Error::Bus)?;
                }
                if action.micros > 0 {
                    let mut delay = pin!(self.delay.delay_us(action.micros));
                    let is_watching = left.is_some();
                    let first = poll_fn(|context| {
                        if is_watching && let Poll::Ready(result) = level.as_mut().poll(context) {
                            return Poll::Ready(result.map(|()| true));
                        }
                        delay.as_mut().poll(context).map(|()| Ok(false))
                    });
                    is_reached |= first.await.map_err(Error::Busy)?;
                }
                let (Some(wait), false) = (action.wait, is_reached) else { return Ok(()) };
                let time = match left {
                    Some(0) if BUSY::EXISTS => return Err(Error::Timeout(wait.timeout)),
                    Some(0) => return Ok(()),
                    Some(time) => time,
                    None => wait.micros().max(1),
                };
                action.kind = Kind::Command;
                action.micros = wait.poll.map_or(time, |_| time.min(Wait::LONGEST_PAUSE_MICROS));
                left = Some(time - action.micros);
            }
        }
    }

    /// The first byte of the reply to an opcode, if the bus can read.
    async fn read(
        &mut self,
        opcode: u8,
        pause_ms: u16,
    ) -> Result<Option<u8>, Fault<BUS, RST, BUSY>> {
        if !self.bus.begin_read(opcode).await.map_err(Error::Bus)? {
            return Ok(None);
        }
        pause(&mut self.delay, u32::from(pause_ms) * 1_000).await;
        let mut reply = [0];
        self.bus.finish_read(&mut reply).await.map_err(Error::Bus)?;
        Ok(reply.first().copied())
    }

    /// Sets the chip selects of a panel that has two.
    pub fn select<P: Wiring>(&mut self, chips: u8) -> Result<(), Fault<BUS, RST, BUSY>> {
        if P::HAS_TWO_SELECTS && !self.bus.select(chips).map_err(Error::Bus)? {
            return Err(Error::OneChipSelect);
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
        let _ = self.bus.select(0);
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

/// The bytes of the next write, and the rest.
fn split_write<P: Wiring>(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    bytes.split_at_checked(if P::SELECTS_EACH_BYTE { 1 } else { bytes.len().max(1) })
}

/// Some HALs take a delay of zero for their timer's whole range.
async fn pause(delay: &mut impl DelayNs, micros: u32) {
    if micros > 0 {
        delay.delay_us(micros).await;
    }
}
