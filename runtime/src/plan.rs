//! Deciding what an update really runs, from what is known of the glass and of RAM.

use crate::frame::Area;
use crate::lines::ResetLine;
use crate::program::isa::{flag, variant};
use crate::program::{Dialect, Extended, Job, ModeSpec, Source, Variants};
use crate::state::{Memory, Patch};

/// What a display knows before an update.
#[derive(Clone, Copy)]
pub struct Context {
    pub(crate) memory: Memory,
    pub(crate) limit: u16,
    pub(crate) variant: usize,
    pub(crate) cuts_power: bool,
    pub(crate) in_burst: bool,
    /// An earlier update of the burst has left the chip awake, with its base in RAM.
    pub(crate) is_awake: bool,
}

impl Context {
    #[inline(always)]
    pub(crate) fn new<R: ResetLine>(
        memory: Memory,
        limit: u16,
        has_busy: bool,
        has_settings: bool,
    ) -> Self {
        let variant = usize::from(!has_busy) * variant::NO_BUSY
            + usize::from(!R::HAS_RESET) * variant::NO_RESET
            + usize::from(has_settings) * variant::SETTINGS;
        Self { memory, limit, variant, cuts_power: R::CUTS_POWER, in_burst: false, is_awake: false }
    }

    #[inline(always)]
    pub(crate) fn pick<'a>(&self, variants: &Variants<'a>) -> &'a [u8] {
        variants.get(self.variant).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn keeps_ram(&self, mode: &ModeSpec) -> bool {
        mode.keeps_ram && !self.cuts_power
    }

    /// What is known once a mode has run and slept.
    #[inline(always)]
    fn after(&self, mode: &ModeSpec) -> Memory {
        Memory {
            is_known: mode.has_main_frame,
            parity: self.memory.parity ^ mode.alternates,
            base: if self.keeps_ram(mode) { mode.base } else { 0 },
            count: if mode.counts { self.memory.count.saturating_add(1) } else { 0 },
            ..self.memory
        }
    }
}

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

/// Redraws the whole glass in a mode, or in the full one when that is due.
#[inline(always)]
pub fn plan_whole<'a, D: Dialect, S: Source>(
    context: &Context,
    mode: &ModeSpec<'a>,
    full: &ModeSpec<'a>,
    mut source: S,
) -> Plan<'a, D, S> {
    let whole = source.format().whole();
    let is_due = mode.counts && context.memory.count >= context.limit;
    // Each arm names its mode, so that the optimiser can drop the variants that are not used.
    if is_due || colour_within(whole, mode, false, &mut source).is_some() {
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
) -> Plan<'a, Extended, Pictures<S>> {
    let (memory, whole) = (context.memory, source.format().whole());
    let window = match area {
        Some(area) if mode.is_windowed => {
            Area { left: area.left & !7, right: (area.right | 7).min(whole.right), ..area }
        }
        _ => whole,
    };
    let holds_base = context.is_awake || mode.base != 0 && memory.base == mode.base;
    let touches_colour = mode.lacks != 0 && {
        let was_coloured = if has_old {
            colour_within(window, mode, true, &mut source).is_some()
        } else {
            !holds_base || memory.colour.overlaps(window)
        };
        was_coloured || colour_within(window, mode, false, &mut source).is_some()
    };
    let needs_restore = mode.base != 0 && !holds_base;
    let is_possible = memory.is_known
        && memory.count < context.limit
        && !touches_colour
        && (has_old || !needs_restore);
    let colour = match is_possible && holds_base {
        true => memory.colour,
        false => {
            colour_within(whole, mode, false, &mut source).map(Patch::covering).unwrap_or_default()
        }
    };

    let source = Pictures { source, old_is_new: !is_possible };
    let mut plan = Plan::<Extended, _>::of(context, &mode.program, mode, source);
    let section = |flag: u8, runs: bool| u8::from(runs) << flag;
    let is_ram_wanted = context.in_burst || context.keeps_ram(mode);
    let sections = if area.is_none() && memory.is_known {
        (plan.wakes, plan.sleeps) = (false, false);
        0
    } else if is_possible {
        plan.outcome = Memory { colour, ..context.after(mode) };
        (plan.wakes, plan.sleeps) = (!context.is_awake, !context.in_burst);
        section(flag::WAKE, plan.wakes)
            | section(flag::RESTORE, needs_restore)
            | section(flag::UPDATE, true)
            | section(flag::SYNC, is_ram_wanted)
            | section(flag::SLEEP, plan.sleeps)
    } else {
        plan.job.switch_to(context.pick(&full.program));
        plan.outcome = Memory { colour, ..context.after(full) };
        // Leave RAM ready, or the next partial update would be a full one too.
        let restores = is_ram_wanted && plan.outcome.base != mode.base;
        if restores {
            plan.then = context.pick(&mode.program);
            plan.outcome.base = context.after(mode).base;
            plan.sleeps = !context.in_burst;
        }
        section(flag::WAKE, true) | section(flag::RESTORE, true) | section(flag::SLEEP, plan.sleeps)
    };
    plan.job.dialect.select(window, sections);
    plan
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

/// Covers the pixels of an area whose ink the mode lacks.
#[inline(always)]
fn colour_within(area: Area, mode: &ModeSpec, old: bool, source: &mut impl Source) -> Option<Area> {
    if mode.lacks == 0 { None } else { find_values(area, mode.lacks, old, source) }
}

fn find_values(area: Area, values: u16, old: bool, source: &mut impl Source) -> Option<Area> {
    let format = *source.format();
    let first = u16::from(format.indent);
    let mut found = None;
    for row in area.top..area.bottom + 1 {
        for column in area.left.max(first)..(area.right + 1).min(first + format.width) {
            if values >> source.value(old, column, row) & 1 != 0 {
                found =
                    Some(Area { left: column, right: column, top: row, bottom: row }.union(found));
            }
        }
    }
    found
}
