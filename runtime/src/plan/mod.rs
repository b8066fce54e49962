//! Turning a request into what really runs. [`decision`] chooses, and this file carries that out.
//!
//! Every function that makes or takes a [`Context`] or a [`ModeSpec`] is `inline(always)`, from the
//! display's method down. Only then does the optimiser see which of a program's eight variants the
//! board runs, and drop the others. Without it the benchmark's clock takes 290 bytes more and misses
//! its budget, and firmware that calls three modes takes 5 kB more.

mod colour;
mod context;
mod decision;
mod execution;
mod tracking;

use self::colour::colour_within;
pub use self::context::Context;
use self::decision::Decision;
pub use self::execution::{Execution, Plan};
use crate::frame::Area;
use crate::generated::ModeSpec;
use crate::isa::flag;
use crate::last_update::LastUpdate;
use crate::outcome::Outcome;
use crate::program::{Extended, Extension, PixelSource};
use crate::state::{CompactArea, PanelState};

/// Redraws the whole glass in a mode, or in the full one when that is due.
#[inline(always)]
pub fn plan_whole<'a, E: Extension, S: PixelSource>(
    context: &Context,
    mode: &ModeSpec<'a>,
    full: &ModeSpec<'a>,
    mut source: S,
    last: Option<&mut LastUpdate>,
) -> Plan<'a, E, S> {
    let fallback = decision::whole(context, mode, &mut source);
    tracking::record(last, fallback.map_or(Outcome::Whole, Outcome::FellBack), &mut source);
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
pub fn plan_partial<'a, S: PixelSource>(
    context: &Context,
    mode: &ModeSpec<'a>,
    full: &ModeSpec<'a>,
    area: Option<Area>,
    has_old: bool,
    mut source: S,
    last: Option<&mut LastUpdate>,
) -> Plan<'a, Extended, S> {
    let whole = source.format().whole();
    let window = area.map(|area| match mode.is_windowed {
        true => Area { left: area.left & !7, right: (area.right | 7).min(whole.right), ..area },
        false => whole,
    });
    let decision = decision::partial(context, mode, window, has_old, &mut source, last.as_deref());
    tracking::record(last, decision.outcome(), &mut source);
    let is_full = matches!(decision, Decision::Full(_));
    let coloured = match mode.lacks == 0 || !is_full && context.ram_holds_picture(mode) {
        true => context.state.coloured,
        false => colour_within(whole, mode, false, &mut source)
            .map(CompactArea::covering)
            .unwrap_or_default(),
    };

    if is_full {
        source.forget_old();
    }
    let mut plan = Plan::<Extended, _>::new(context, &mode.program, mode, source);
    let execution = &mut plan.execution;
    let is_ram_wanted = context.in_burst || context.keeps_ram(mode);
    let sections = match decision {
        Decision::Skip => {
            (execution.wakes, execution.sleeps) = (false, false);
            Sections::default()
        }
        Decision::Partial | Decision::RestoreThenPartial => {
            execution.state_after = PanelState { coloured, ..context.after(mode) };
            (execution.wakes, execution.sleeps) = (!context.is_awake, !context.in_burst);
            Sections {
                wake: execution.wakes,
                restore: decision == Decision::RestoreThenPartial,
                update: true,
                sync: is_ram_wanted,
                sleep: execution.sleeps,
            }
        }
        Decision::Full(_) => {
            execution.switch_to(context.variant_of(&full.program));
            execution.state_after = PanelState { coloured, ..context.after(full) };
            // Leave RAM ready, or the next partial update would be a full one too.
            if is_ram_wanted && execution.state_after.ram_layout != mode.base {
                execution.next_program = context.variant_of(&mode.program);
                execution.state_after.ram_layout = context.after(mode).ram_layout;
                execution.sleeps = !context.in_burst;
            }
            Sections { wake: true, restore: true, sleep: execution.sleeps, ..Sections::default() }
        }
    };
    execution.extension.set_window(window.unwrap_or(whole), sections.flags());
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
    #[inline]
    fn flags(self) -> u8 {
        u8::from(self.wake) << flag::WAKE
            | u8::from(self.restore) << flag::RESTORE
            | u8::from(self.update) << flag::UPDATE
            | u8::from(self.sync) << flag::SYNC
            | u8::from(self.sleep) << flag::SLEEP
    }
}
