//! Guards that keep the chip awake, and put it to sleep when they end.

use core::marker::PhantomData;

use embedded_hal::delay::DelayNs;

use super::{Display, Fault};
use crate::bus::{Bus, CanRead, Kind};
use crate::command::{Checked, Command, OtpCommand, Reply, Settings};
use crate::driver::{idle_after, shut_down, wake};
use crate::error::Error;
use crate::generated::{Mode, Panel};
use crate::isa;
use crate::lines::{BusyLine, ResetLine};
use crate::plan::{Context, Plan};
use crate::update::{PartialMode, Update};

/// A run of partial updates with no sleep between them, from [`Display::burst`].
///
/// The supplies may stay on until it is finished or dropped, so do not hold it for long.
#[must_use]
pub struct Burst<
    'd,
    M: Mode,
    BUS: Bus,
    RST: ResetLine,
    BUSY: BusyLine,
    DELAY: DelayNs,
    T: Settings<M::Panel>,
> {
    display: &'d mut Display<M::Panel, BUS, RST, BUSY, DELAY, T>,
    is_awake: bool,
    mode: PhantomData<M>,
}

/// The chip, awake to take typed commands, from [`Display::wake`].
///
/// The next update starts from a reset, so settings sent here do not reach it: for those, use
/// [`Display::with_settings`]. After an error, the next command wakes the chip again.
#[must_use]
pub struct Awake<
    'd,
    P: Panel,
    BUS: Bus,
    RST: ResetLine,
    BUSY: BusyLine,
    DELAY: DelayNs,
    T: Settings<P>,
>(Burst<'d, P::Full, BUS, RST, BUSY, DELAY, T>);

impl<P: Panel, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs, T: Settings<P>>
    Display<P, BUS, RST, BUSY, DELAY, T>
{
    /// Begins a run of partial updates in one mode. The chip wakes with the first.
    pub fn burst<M: Mode<Panel = P>>(
        &mut self,
        _mode: PartialMode<M>,
    ) -> Burst<'_, M, BUS, RST, BUSY, DELAY, T> {
        Burst { display: self, is_awake: false, mode: PhantomData }
    }

    /// Runs the panel's `init`, to send or read typed commands.
    #[expect(clippy::type_complexity, reason = "each part of the board has a type")]
    pub fn wake(
        &mut self,
    ) -> Result<Awake<'_, P, BUS, RST, BUSY, DELAY, T>, Fault<BUS, RST, BUSY>> {
        let mut awake = Awake(Burst { display: self, is_awake: false, mode: PhantomData });
        awake.while_awake(|_| Ok(()))?;
        Ok(awake)
    }
}

impl<M: Mode, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs, T: Settings<M::Panel>>
    Burst<'_, M, BUS, RST, BUSY, DELAY, T>
{
    /// Runs an update, and stays awake.
    pub fn update<'a>(
        &mut self,
        update: impl Update<'a, Mode = M>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let context = Context { in_burst: true, is_awake: self.is_awake, ..self.display.context() };
        let plan = self.display.driver.plan(update, &context);
        if plan.execution.wakes {
            self.sleep()?;
        }
        let stays_awake = (self.is_awake || plan.execution.wakes) && !plan.execution.sleeps;
        let result = self.display.carry_out(M::USES, plan);
        self.is_awake = stays_awake && result.is_ok();
        result
    }

    /// Turns the supplies off and sleeps. Dropping the guard does the same, but hides any error.
    pub fn finish(mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.sleep()
    }

    fn sleep(&mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        if !core::mem::take(&mut self.is_awake) {
            return Ok(());
        }
        self.display.carry_out(M::USES, shut_down::<M>(&self.display.context()))
    }
}

impl<M: Mode, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs, T: Settings<M::Panel>> Drop
    for Burst<'_, M, BUS, RST, BUSY, DELAY, T>
{
    fn drop(&mut self) {
        let _ = self.sleep();
    }
}

impl<P: Panel, BUS: Bus, RST: ResetLine, BUSY: BusyLine, DELAY: DelayNs, T: Settings<P>>
    Awake<'_, P, BUS, RST, BUSY, DELAY, T>
{
    /// Sends a command, and waits if it makes the chip busy. The next partial update is a full one.
    pub fn send<C: Command<Panel = P>>(
        &mut self,
        command: &Checked<C>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.transmit(C::OPCODE, command.data(), C::ASSERTS_BUSY)
    }

    /// Sends a command that programs OTP. **This cannot be undone, and can ruin the panel.**
    pub fn program_otp_irreversibly<C: OtpCommand<Panel = P>>(
        &mut self,
        command: &Checked<C>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.transmit(C::OPCODE, command.data(), true)
    }

    /// Reads the chip's answer to a command.
    pub fn read<R: Reply<Panel = P>>(&mut self) -> Result<R, Fault<BUS, RST, BUSY>>
    where
        BUS: CanRead,
    {
        let mut reply = R::BLANK;
        self.while_awake(|display| {
            display.board.select::<P>(isa::FIRST_CHIP)?;
            display.board.bus.begin_read(R::OPCODE).map_err(Error::Bus)?;
            Self::wait_if_busy(display, R::OPCODE, R::ASSERTS_BUSY)?;
            display.board.bus.finish_read(reply.buffer()).map_err(Error::Bus)?;
            display.board.select::<P>(0)
        })?;
        Ok(reply)
    }

    /// Turns the supplies off and sleeps. Dropping the guard does the same, but hides any error.
    pub fn finish(self) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.0.finish()
    }

    fn transmit(
        &mut self,
        opcode: u8,
        data: &[u8],
        asserts_busy: bool,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.while_awake(|display| {
            display.driver.forget();
            display.board.select::<P>(isa::BOTH_CHIPS)?;
            display.board.write::<P>(Kind::Command, &[opcode])?;
            if !data.is_empty() {
                display.board.write::<P>(Kind::Data, data)?;
            }
            display.board.select::<P>(0)?;
            Self::wait_if_busy(display, opcode, asserts_busy)
        })
    }

    fn wait_if_busy(
        display: &mut Display<P, BUS, RST, BUSY, DELAY, T>,
        opcode: u8,
        asserts_busy: bool,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let wait = idle_after::<P>(opcode, &display.context());
        if asserts_busy { display.board.wait(wait, wait.micros()) } else { Ok(()) }
    }

    /// Does some I/O with the chip awake, and gets the supplies off if it fails.
    fn while_awake(
        &mut self,
        work: impl FnOnce(
            &mut Display<P, BUS, RST, BUSY, DELAY, T>,
        ) -> Result<(), Fault<BUS, RST, BUSY>>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let Burst { display, is_awake, .. } = &mut self.0;
        if !*is_awake {
            display.carry_out(P::Full::USES, wake::<P>(&display.context()))?;
        }
        let result = work(display);
        *is_awake = result.is_ok();
        if result.is_err() {
            display.driver.forget();
            let Plan { mut execution, mut source } = shut_down::<P::Full>(&display.context());
            display.board.shut_down_after_error(
                P::Full::USES,
                &mut execution,
                &mut source,
                &display.driver.settings,
            );
        }
        result
    }
}
