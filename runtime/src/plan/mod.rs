//! Turning a request into what really runs. [`decision`] chooses, and this file carries that out.

mod colour;
mod context;
mod decision;
mod ready;
mod tracking;

use self::colour::colour_within;
pub use self::context::Context;
use self::decision::Decision;
pub use self::ready::Plan;
use crate::frame::Area;
use crate::outcome::Outcome;
use crate::program::isa::flag;
use crate::program::{Dialect, Extended, ModeSpec, Source};
use crate::state::{Memory, Patch};
use crate::watch::Watch;

/// Redraws the whole glass in a mode, or in the full one when that is due.
#[inline(always)]
pub fn plan_whole<'a, D: Dialect, S: Source>(
    context: &Context,
    mode: &ModeSpec<'a>,
    full: &ModeSpec<'a>,
    mut source: S,
    mut watch: impl Watch,
) -> Plan<'a, D, S> {
    let fallback = decision::whole(context, mode, &mut source);
    tracking::note(&mut watch, fallback.map_or(Outcome::Whole, Outcome::FellBack), &mut source);
    // Each arm names its mode, so that the optimiser can drop the variants that are not used.
    if fallback.is_some() {
        Plan { outcome: context.after(full), ..Plan::of(context, &full.program, full, source) }
    } else {
        Plan { outcome: context.after(mode), ..Plan::of(context, &mode.program, mode, source) }
    }
}

/// Updates an area, or falls back on a full refresh where that would not come out right.
///
/// With `has_old`, the source can give the picture that is on the glass.
#[inline(always)]
pub fn plan_partial<'a, S: Source>(
    context: &Context,
    mode: &ModeSpec<'a>,
    full: &ModeSpec<'a>,
    area: Option<Area>,
    has_old: bool,
    mut source: S,
    mut watch: impl Watch,
) -> Plan<'a, Extended, Pictures<S>> {
    let whole = source.format().whole();
    let window = area.map(|area| match mode.is_windowed {
        true => Area { left: area.left & !7, right: (area.right | 7).min(whole.right), ..area },
        false => whole,
    });
    let decision = decision::partial(context, mode, window, has_old, &mut source, &mut watch);
    tracking::note(&mut watch, decision.outcome(), &mut source);
    let is_full = matches!(decision, Decision::Full(_));
    let colour = match !is_full && context.holds_base(mode) {
        true => context.memory.colour,
        false => {
            colour_within(whole, mode, false, &mut source).map(Patch::covering).unwrap_or_default()
        }
    };

    let source = Pictures { source, old_is_new: is_full };
    let mut plan = Plan::<Extended, _>::of(context, &mode.program, mode, source);
    let is_ram_wanted = context.in_burst || context.keeps_ram(mode);
    let sections = match decision {
        Decision::Skip => {
            (plan.wakes, plan.sleeps) = (false, false);
            Sections::default()
        }
        Decision::Partial | Decision::RestoreThenPartial => {
            plan.outcome = Memory { colour, ..context.after(mode) };
            (plan.wakes, plan.sleeps) = (!context.is_awake, !context.in_burst);
            Sections {
                wake: plan.wakes,
                restore: decision == Decision::RestoreThenPartial,
                update: true,
                sync: is_ram_wanted,
                sleep: plan.sleeps,
            }
        }
        Decision::Full(_) => {
            plan.job.switch_to(context.pick(&full.program));
            plan.outcome = Memory { colour, ..context.after(full) };
            // Leave RAM ready, or the next partial update would be a full one too.
            if is_ram_wanted && plan.outcome.base != mode.base {
                plan.then = context.pick(&mode.program);
                plan.outcome.base = context.after(mode).base;
                plan.sleeps = !context.in_burst;
            }
            Sections { wake: true, restore: true, sleep: plan.sleeps, ..Sections::default() }
        }
    };
    plan.job.dialect.select(window.unwrap_or(whole), sections.flags());
    plan
}

/// Which parts of a partial mode's program run.
#[derive(Clone, Copy, Default)]
struct Sections {
    wake: bool,
    restore: bool,
    update: bool,
    sync: bool,
    sleep: bool,
}

impl Sections {
    #[inline(always)]
    fn flags(self) -> u8 {
        u8::from(self.wake) << flag::WAKE
            | u8::from(self.restore) << flag::RESTORE
            | u8::from(self.update) << flag::UPDATE
            | u8::from(self.sync) << flag::SYNC
            | u8::from(self.sleep) << flag::SLEEP
    }
}

/// A source whose old picture is the new one, once a full refresh has put that on the glass.
pub struct Pictures<S> {
    source: S,
    old_is_new: bool,
}

impl<S: Source> Source for Pictures<S> {
    fn format(&self) -> &crate::frame::Format {
        self.source.format()
    }

    fn bytes(&mut self, old: bool, offset: usize) -> &[u8] {
        self.source.bytes(old && !self.old_is_new, offset)
    }
}
