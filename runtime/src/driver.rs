//! What the blocking and the async display share: all but the I/O.

use core::marker::PhantomData;

use crate::command::Settings;
use crate::generated::{Mode, Panel};
use crate::lines::ResetLine;
use crate::plan::{Context, Plan};
use crate::program::Wait;
use crate::state::PanelState;
use crate::update::{Frames, Update};

/// A plan that only wakes the chip or shuts it down.
type PlanWithoutPicture<M> =
    Plan<'static, <M as Mode>::Dialect, Frames<'static, <M as Mode>::Color>>;

#[derive(Debug)]
pub struct Driver<P, T> {
    pub state: PanelState,
    /// How many fast and partial refreshes may run between full ones.
    pub partials_between_full: u16,
    pub settings: T,
    panel: PhantomData<P>,
}

impl<P> Driver<P, ()> {
    pub fn new(partials_between_full: u16) -> Self {
        Self {
            state: PanelState::default(),
            partials_between_full,
            settings: (),
            panel: PhantomData,
        }
    }
}

impl<P, T: Settings<P>> Driver<P, T> {
    pub fn map_settings<U>(self, change: impl FnOnce(T) -> U) -> Driver<P, U> {
        let Self { state, partials_between_full, settings, panel } = self;
        Driver { state, partials_between_full, settings: change(settings), panel }
    }

    #[inline(always)]
    pub fn plan<'a, U: Update<'a>>(
        &mut self,
        update: U,
        context: &Context,
    ) -> Plan<'a, U::Dialect, U::Source> {
        if T::IS_TRACKED {
            // `last_update` takes the new picture at once, and a future may be dropped before it starts.
            self.forget();
        }
        update.plan(context, self.settings.last_update())
    }

    /// Takes a state that comes with no checksum of the picture.
    pub fn resume(&mut self, state: PanelState) {
        self.state = state;
        if let Some(last) = self.settings.last_update() {
            last.picture = None;
        }
    }

    #[inline(always)]
    pub fn context<R: ResetLine>(&self, has_busy: bool) -> Context {
        Context::new::<R>(self.state, self.partials_between_full, has_busy, T::PARTS > 0)
    }

    /// Called before any I/O, so that an error or a dropped future leaves nothing to rely on.
    pub fn forget(&mut self) {
        (self.state.knows_picture, self.state.ram_layout) = (false, 0);
    }
}

/// Wakes the chip as for a full refresh, and stops there.
pub fn wake<P: Panel>(context: &Context) -> PlanWithoutPicture<P::Full> {
    let mut plan = Plan::new(context, &P::WAKE, &P::Full::SPEC, Frames::white());
    plan.execution.sleeps = false;
    if !context.keeps_ram(&P::Full::SPEC) {
        plan.execution.state_after.ram_layout = 0;
    }
    plan
}

/// Ends a guard with a mode's `sleep`.
pub fn shut_down<M: Mode>(context: &Context) -> PlanWithoutPicture<M> {
    let mut plan = Plan::new(context, &M::SPEC.shutdown, &M::SPEC, Frames::white());
    plan.execution.wakes = false;
    plan
}

/// The wait that follows a typed command which asserts BUSY.
pub fn idle_after<P: Panel>(opcode: u8, context: &Context) -> Wait {
    Wait::after(opcode, context.variant_of(&P::IDLE))
}

/// The methods that need no I/O, for a display with the fields `driver` and `board`.
macro_rules! shared_methods {
    ($display:ident) => {
        /// Sends these typed settings on every wake, just before the refresh.
        ///
        /// That is after any OTP load, which would overwrite them.
        pub fn with_settings<U: $crate::Settings<P>>(
            self,
            settings: U,
        ) -> $display<P, BUS, RST, BUSY, DELAY, U> {
            const { assert!(!T::IS_TRACKED, "call `with_settings` before `tracked`") };
            $display { board: self.board, driver: self.driver.map_settings(|_| settings) }
        }

        /// Makes the display know its picture by a checksum, and tell what each update did.
        ///
        /// `changes` then does a full refresh when its old frame is not the one on the panel. See
        /// [`outcome`](Self::outcome) and [`tracked_state`](Self::tracked_state). Call this after
        /// any `with_settings`.
        pub fn tracked(self) -> $display<P, BUS, RST, BUSY, DELAY, $crate::Tracked<T>> {
            $display { board: self.board, driver: self.driver.map_settings($crate::Tracked::new) }
        }

        /// The settings, to change them for later updates.
        pub fn settings_mut(&mut self) -> &mut T {
            &mut self.driver.settings
        }

        /// Sets how many fast or partial refreshes run before the driver does a full one.
        pub fn set_partials_between_full(&mut self, count: u16) {
            self.driver.partials_between_full = count;
        }

        /// What the driver knows of the glass, to keep while the MCU sleeps.
        ///
        /// It does not know the picture itself. [`tracked_state`](Self::tracked_state) does.
        pub fn state(&self) -> $crate::State {
            $crate::State::save(self.driver.state, P::FINGERPRINT)
        }

        /// Goes on from the state that was taken after the panel's last update.
        pub fn resume(&mut self, state: $crate::State) {
            self.driver.resume(state.restore(P::FINGERPRINT));
        }

        /// Tells the driver that the panel has been without power, and so has lost its RAM.
        pub fn note_power_loss(&mut self) {
            self.driver.state.ram_layout = 0;
        }

        /// The bus, such as to change what an [`Assumed`](crate::bus::Assumed) one reads.
        pub fn bus_mut(&mut self) -> &mut BUS {
            &mut self.board.bus
        }

        /// Gives back the bus, the reset line, the BUSY line and the delay.
        pub fn release(self) -> (BUS, RST, BUSY, DELAY) {
            (self.board.bus, self.board.reset, self.board.busy, self.board.delay)
        }

        #[inline(always)]
        fn context(&self) -> $crate::plan::Context {
            self.driver.context::<RST>(BUSY::EXISTS)
        }
    };
}
pub(crate) use shared_methods;
