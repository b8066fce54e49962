//! An update that is ready to run.

use super::context::Context;
use crate::program::{Extension, ModeSpec, Source, Variants};
use crate::state::Memory;

/// An update, ready to run.
///
/// The shared loop borrows only `source`. Kept apart from that, the course can live in registers.
pub struct Plan<'a, D, S> {
    pub(crate) course: Course<'a, D>,
    pub(crate) source: S,
}

/// The programs of an update, and how far they have run.
pub struct Course<'a, D> {
    /// The one under way, and what is left of it.
    pub program: &'a [u8],
    pub code: &'a [u8],
    pub extension: D,
    /// A program to go on with when the first has ended.
    pub then: &'a [u8],
    /// The way to get the supplies off on a board that has no line for it.
    pub shutdown: &'a [u8],
    /// What is known if it succeeds.
    pub outcome: Memory,
    pub wakes: bool,
    pub sleeps: bool,
}

impl<'a, D: Extension, S: Source> Plan<'a, D, S> {
    /// Runs one program of a mode, and changes nothing that is known.
    #[inline(always)]
    pub(crate) fn of(
        context: &Context,
        program: &Variants<'a>,
        mode: &ModeSpec<'a>,
        source: S,
    ) -> Self {
        let course = Course {
            program: context.pick(program),
            code: context.pick(program),
            extension: D::new(source.format(), context.memory.parity),
            then: &[],
            shutdown: context.pick(&mode.shutdown),
            outcome: context.memory,
            wakes: true,
            sleeps: true,
        };
        Self { course, source }
    }

    /// Runs a mode that redraws the whole glass.
    #[inline(always)]
    pub(super) fn whole(context: &Context, mode: &ModeSpec<'a>, source: S) -> Self {
        let mut plan = Self::of(context, &mode.program, mode, source);
        plan.course.outcome = context.after(mode);
        plan
    }
}

impl<'a, D: Extension> Course<'a, D> {
    #[inline(always)]
    pub fn switch_to(&mut self, program: &'a [u8]) {
        (self.program, self.code) = (program, program);
    }

    /// Moves to the second program, if there is one still to run.
    #[inline(always)]
    pub fn go_on(&mut self) -> bool {
        let then = core::mem::take(&mut self.then);
        self.switch_to(then);
        !then.is_empty()
    }

    /// Replaces whatever is left with the shutdown.
    #[inline(always)]
    pub fn give_up(&mut self) {
        self.then = &[];
        self.extension.abandon();
        self.switch_to(self.shutdown);
    }
}
