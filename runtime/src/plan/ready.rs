//! An update that is ready to run.

use super::context::Context;
use crate::program::{Dialect, Job, ModeSpec, Source, Variants};
use crate::state::Memory;

/// An update, ready to run.
pub struct Plan<'a, D, S> {
    pub(crate) job: Job<'a, D, S>,
    /// A program to go on with when the job's first has ended.
    pub(crate) then: &'a [u8],
    /// The way to get the supplies off on a board that has no line for it.
    pub(crate) shutdown: &'a [u8],
    /// What is known if it succeeds.
    pub(crate) outcome: Memory,
    pub(crate) wakes: bool,
    pub(crate) sleeps: bool,
}

impl<'a, D: Dialect, S: Source> Plan<'a, D, S> {
    /// Runs one program of a mode, and changes nothing that is known.
    #[inline(always)]
    pub(crate) fn of(
        context: &Context,
        program: &Variants<'a>,
        mode: &ModeSpec<'a>,
        source: S,
    ) -> Self {
        Self {
            job: Job::new(context.pick(program), source, context.memory.parity),
            then: &[],
            shutdown: context.pick(&mode.shutdown),
            outcome: context.memory,
            wakes: true,
            sleeps: true,
        }
    }

    /// Moves to the second program, if there is one still to run.
    #[inline(always)]
    pub(crate) fn go_on(&mut self) -> bool {
        let has_more = !self.then.is_empty();
        if has_more {
            self.job.switch_to(core::mem::take(&mut self.then));
        }
        has_more
    }

    /// Replaces whatever is left with the shutdown.
    pub(crate) fn give_up(&mut self) {
        self.then = &[];
        self.job.switch_to(self.shutdown);
    }
}
