//! Guards that keep the chip awake. A drop cannot await, so there they pull reset low.

use core::marker::PhantomData;

use embedded_hal_async::delay::DelayNs;

use super::action::Action;
use super::board::Board;
use super::{AsyncDisplay, Fault, HaltOnDrop};
use crate::bus::{AsyncBus, CanRead, Kind};
use crate::command::{Checked, Command, OtpCommand, Reply, Settings};
use crate::driver::{idle_after, shut_down, wake};
use crate::error::Error;
use crate::generated::{Mode, Panel};
use crate::isa;
use crate::lines::{AsyncBusyLine, ResetLine};
use crate::plan::Context;
use crate::program::Wait;
use crate::update::{PartialMode, Update};

/// The async [`Burst`](crate::Burst). End it with [`finish`](Self::finish).
#[must_use]
pub struct AsyncBurst<'d, M: Mode, BUS, RST: ResetLine, BUSY, DELAY, T> {
    display: &'d mut AsyncDisplay<M::Panel, BUS, RST, BUSY, DELAY, T>,
    is_awake: bool,
    /// [`Board::halt`], which `drop` could not name without more bounds on this type.
    halt: fn(&mut Board<BUS, RST, BUSY, DELAY>),
    mode: PhantomData<M>,
}

/// The async [`Awake`](crate::Awake). End it with [`finish`](Self::finish).
#[must_use]
pub struct AsyncAwake<'d, P: Panel, BUS, RST: ResetLine, BUSY, DELAY, T>(
    AsyncBurst<'d, P::Full, BUS, RST, BUSY, DELAY, T>,
);

/// What follows a typed command's opcode.
enum Payload<'a> {
    Data(&'a [u8]),
    Reply(&'a mut [u8]),
}

impl<P: Panel, BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs, T: Settings<P>>
    AsyncDisplay<P, BUS, RST, BUSY, DELAY, T>
{
    /// Begins a run of partial updates in one mode. The chip wakes with the first.
    pub fn burst<M: Mode<Panel = P>>(
        &mut self,
        _mode: PartialMode<M>,
    ) -> AsyncBurst<'_, M, BUS, RST, BUSY, DELAY, T> {
        AsyncBurst { display: self, is_awake: false, halt: Board::halt, mode: PhantomData }
    }

    /// Runs the panel's `init`, to send or read typed commands.
    pub async fn wake(
        &mut self,
    ) -> Result<AsyncAwake<'_, P, BUS, RST, BUSY, DELAY, T>, Fault<BUS, RST, BUSY>> {
        self.carry_out::<P::Full>(&mut wake::<P>(&self.context())).await?;
        Ok(AsyncAwake(AsyncBurst {
            display: self,
            is_awake: true,
            halt: Board::halt,
            mode: PhantomData,
        }))
    }
}

impl<
    M: Mode,
    BUS: AsyncBus,
    RST: ResetLine,
    BUSY: AsyncBusyLine,
    DELAY: DelayNs,
    T: Settings<M::Panel>,
> AsyncBurst<'_, M, BUS, RST, BUSY, DELAY, T>
{
    /// Runs an update, and stays awake.
    pub async fn update<'a>(
        &mut self,
        update: impl Update<'a, Mode = M>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let context = Context { in_burst: true, is_awake: self.is_awake, ..self.display.context() };
        let mut plan = self.display.driver.plan(update, &context);
        if plan.execution.wakes {
            self.sleep().await?;
        }
        let stays_awake =
            (core::mem::take(&mut self.is_awake) || plan.execution.wakes) && !plan.execution.sleeps;
        self.display.carry_out::<M>(&mut plan).await?;
        self.is_awake = stays_awake;
        Ok(())
    }

    /// Turns the supplies off and sleeps.
    pub async fn finish(mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.sleep().await
    }

    async fn sleep(&mut self) -> Result<(), Fault<BUS, RST, BUSY>> {
        if !core::mem::take(&mut self.is_awake) {
            return Ok(());
        }
        self.display.carry_out::<M>(&mut shut_down::<M>(&self.display.context())).await
    }
}

impl<M: Mode, BUS, RST: ResetLine, BUSY, DELAY, T> Drop
    for AsyncBurst<'_, M, BUS, RST, BUSY, DELAY, T>
{
    fn drop(&mut self) {
        if self.is_awake {
            (self.halt)(&mut self.display.board);
            self.display.driver.state.ram_layout = 0;
        }
    }
}

impl<P: Panel, BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs, T: Settings<P>>
    AsyncAwake<'_, P, BUS, RST, BUSY, DELAY, T>
{
    /// Sends a command, and waits if it makes the chip busy. The next partial update is a full one.
    pub async fn send<C: Command<Panel = P>>(
        &mut self,
        command: &Checked<C>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.exchange(C::OPCODE, Payload::Data(command.data()), C::ASSERTS_BUSY).await
    }

    /// Sends a command that programs OTP. **This cannot be undone, and can ruin the panel.**
    pub async fn program_otp_irreversibly<C: OtpCommand<Panel = P>>(
        &mut self,
        command: &Checked<C>,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.exchange(C::OPCODE, Payload::Data(command.data()), true).await
    }

    /// Reads the chip's answer to a command.
    pub async fn read<R: Reply<Panel = P>>(&mut self) -> Result<R, Fault<BUS, RST, BUSY>>
    where
        BUS: CanRead,
    {
        let mut reply = R::BLANK;
        self.exchange(R::OPCODE, Payload::Reply(reply.buffer()), R::ASSERTS_BUSY).await?;
        Ok(reply)
    }

    /// Turns the supplies off and sleeps.
    pub async fn finish(self) -> Result<(), Fault<BUS, RST, BUSY>> {
        self.0.finish().await
    }

    async fn exchange(
        &mut self,
        opcode: u8,
        payload: Payload<'_>,
        asserts_busy: bool,
    ) -> Result<(), Fault<BUS, RST, BUSY>> {
        let AsyncBurst { display, is_awake, .. } = &mut self.0;
        if !*is_awake {
            display.carry_out::<P::Full>(&mut wake::<P>(&display.context())).await?;
        }
        // With no line to halt by, the chip stays awake through an error, for `finish` to put to sleep.
        *is_awake = !RST::HAS_RESET && !RST::CUTS_POWER;
        let (state, wait) = (display.driver.state, idle_after::<P>(opcode, &display.context()));
        display.driver.forget();

        let guard = HaltOnDrop(&mut display.board);
        let is_read = matches!(payload, Payload::Reply(_));
        let result =
            transfer::<P, _, _, _, _>(guard.0, opcode, payload, asserts_busy.then_some(wait)).await;
        if RST::CUTS_POWER && result.is_err() {
            guard.0.wind_down().await;
        }
        result?;
        if is_read {
            display.driver.state = state;
        }
        core::mem::forget(guard);
        *is_awake = true;
        Ok(())
    }
}

/// Sends an opcode and its data, or reads its reply, with any wait in its place.
async fn transfer<P: Panel, BUS: AsyncBus, RST: ResetLine, BUSY: AsyncBusyLine, DELAY: DelayNs>(
    board: &mut Board<BUS, RST, BUSY, DELAY>,
    opcode: u8,
    payload: Payload<'_>,
    wait: Option<Wait>,
) -> Result<(), Fault<BUS, RST, BUSY>> {
    match &payload {
        Payload::Reply(_) => {
            board.select::<P>(isa::FIRST_CHIP)?;
            board.bus.begin_read(opcode).await.map_err(Error::Bus)?;
        }
        Payload::Data(data) => {
            board.select::<P>(isa::BOTH_CHIPS)?;
            board.perform::<P>(Action::write(Kind::Command, &[opcode])).await?;
            board.perform::<P>(Action::write(Kind::Data, data)).await?;
            board.select::<P>(0)?;
        }
    }
    if let Some(wait) = wait {
        board.perform::<P>(Action::wait(wait)).await?;
    }
    if let Payload::Reply(reply) = payload {
        board.bus.finish_read(reply).await.map_err(Error::Bus)?;
        board.select::<P>(0)?;
    }
    Ok(())
}
