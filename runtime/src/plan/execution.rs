//! An update that is ready to run.

use super::context::Context;
use crate::generated::{ModeSpec, Variants};
use crate::program::{Extension, PixelSource};
use crate::state::PanelState;

/// An update, ready to run.
///
/// The shared loop borrows only `source`. Kept apart from that, `execution` can live in registers.
pub struct Plan<'a, E, S> {
    pub(crate) execution: Execution<'a, E>,
    pub(crate) source: S,
}

/// The programs of an update, and how far they have run.
pub struct Execution<'a, E> {
    /// The program under way.
    pub program: &'a [u8],
    /// The part of it that is still to run.
    pub code: &'a [u8],
    pub extension: E,
    /// A program to go on with when the first has ended.
    pub next_program: &'a [u8],
    /// The way to get the supplies off on a board that has no line for it.
    pub shutdown: &'a [u8],
    /// What is known once it has succeeded.
    pub state_after: PanelState,
    pub wakes: bool,
    pub sleeps: bool,
}

impl<'a, E: Extension, S: PixelSource> Plan<'a, E, S> {
    /// Runs one program of a mode, and changes nothing that is known.
    #[inline(always)]
    pub(crate) fn new(
        context: &Context,
        program: &Variants<'a>,
        mode: &ModeSpec<'a>,
        source: S,
    ) -> Self {
        let execution = Execution {
            program: context.variant_of(program),
            code: context.variant_of(program),
            extension: E::new(source.format(), mode.alternates && !context.state.is_odd_refresh),
            next_program: &[],
            shutdown: context.variant_of(&mode.shutdown),
            state_after: context.state,
            wakes: true,
            sleeps: true,
        };
        Self { execution, source }
    }

    /// Runs a mode that redraws the whole glass.
    #[inline(always)]
    pub(super) fn whole(context: &Context, mode: &ModeSpec<'a>, source: S) -> Self {
        let mut plan = Self::new(context, &mode.program, mode, source);
        plan.execution.state_after = context.after(mode);
        plan
    }
}

impl<'a, E: Extension> Execution<'a, E> {
    pub fn switch_to(&mut self, program: &'a [u8]) {
        (self.program, self.code) = (program, program);
    }

    /// Moves to the second program, if there is one still to run.
    pub fn start_next_program(&mut self) -> bool {
        let next = core::mem::take(&mut self.next_program);
        self.switch_to(next);
        !next.is_empty()
    }

    /// Replaces whatever is left with the shutdown.
    pub fn skip_to_shutdown(&mut self) {
        self.next_program = &[];
        self.extension.abandon();
        self.switch_to(self.shutdown);
    }
}
