//! Turning a request into what really runs. [`decision`] chooses, and this file carries that out.

mod colour;
mod context;
mod decision;
mod ready;
mod tracking;

use self::colour::colour_within;
pub use self::context::Context;
use self::decision::Decision;
pub use self::ready::{Course, Plan};
use crate::frame::Area;
use crate::outcome::Outcome;
use crate::program::isa::flag;
use crate::program::{Extension, ModeSpec, Needs, Source, Windowed};
use crate::state::{Memory, Patch};
use crate::watch::Watch;

/// Redraws the whole glass in a mode, or in the full one when that is due.
#[inline(always)]
pub fn plan_whole<'a, D: Extension, S: Source>(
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
        Plan::whole(context, full, source)
    } else {
        Plan::whole(context, mode, source)
    }
}

/// Updates an area, or falls back on a full refresh where that would not come out right.
///
/// With `has_old`, the source can give the picture that is on the glass.
#[inline(always)]
pub fn plan_partial<'a, N: Needs, S: Source>(
    context: &Context,
    mode: &ModeSpec<'a>,
    full: &ModeSpec<'a>,
    area: Option<Area>,
    has_old: bool,
    mut source: S,
    mut watch: impl Watch,
) -> Plan<'a, Windowed<N>, S> {
    let whole = source.format().whole();
    let window = area.map(|area| match mode.is_windowed {
        true => Area { left: area.left & !7, right: (area.right | 7).min(whole.right), ..area },
        false => whole,
    });
    let decision = decision::partial(context, mode, window, has_old, &mut source, &mut watch);
    tracking::note(&mut watch, decision.outcome(), &mut source);
    let is_full = matches!(decision, Decision::Full(_));
    let colour = match mode.lacks == 0 || !is_full && context.holds_base(mode) {
        true => context.memory.colour,
        false => {
            colour_within(whole, mode, false, &mut source).map(Patch::covering).unwrap_or_default()
        }
    };

    if is_full {
        source.forget_old();
    }
    let mut plan = Plan::<Windowed<N>, _>::of(context, &mode.program, mode, source);
    let course = &mut plan.course;
    let is_ram_wanted = context.in_burst || context.keeps_ram(mode);
    let sections = match decision {
        Decision::Skip => {
            (course.wakes, course.sleeps) = (false, false);
            Sections::default()
        }
        Decision::Partial | Decision::RestoreThenPartial => {
            course.outcome = Memory { colour, ..context.after(mode) };
            (course.wakes, course.sleeps) = (!context.is_awake, !context.in_burst);
            Sections {
                wake: course.wakes,
                restore: decision == Decision::RestoreThenPartial,
                update: true,
                sync: is_ram_wanted,
                sleep: course.sleeps,
            }
        }
        Decision::Full(_) => {
            course.switch_to(context.pick(&full.program));
            course.outcome = Memory { colour, ..context.after(full) };
            // Leave RAM ready, or the next partial update would be a full one too.
            if is_ram_wanted && course.outcome.base != mode.base {
                course.then = context.pick(&mode.program);
                course.outcome.base = context.after(mode).base;
                course.sleeps = !context.in_burst;
            }
            Sections { wake: true, restore: true, sleep: course.sleeps, ..Sections::default() }
        }
    };
    course.extension.select(window.unwrap_or(whole), sections.flags());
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
