//! What an update really runs, and why.

use super::colour::colour_within;
use super::context::Context;
use super::tracking::is_old_wrong;
use crate::frame::Area;
use crate::generated::ModeSpec;
use crate::last_update::LastUpdate;
use crate::outcome::{Fallback, Outcome};
use crate::program::PixelSource;

/// What becomes of a request for a partial refresh.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decision {
    /// No pixel changes, so the chip is left alone.
    Skip,
    /// A partial refresh, for which RAM is ready.
    Partial,
    /// A partial refresh, once the picture on the glass has been sent to RAM again.
    RestoreThenPartial,
    /// A full refresh in its place.
    Full(Fallback),
}

impl Decision {
    pub fn outcome(self) -> Outcome {
        match self {
            Self::Skip => Outcome::Unchanged,
            Self::Partial | Self::RestoreThenPartial => Outcome::Partial,
            Self::Full(reason) => Outcome::FellBack(reason),
        }
    }
}

/// Why a mode that redraws the whole glass cannot be used, if it cannot.
#[inline(always)]
pub fn whole(
    context: &Context,
    mode: &ModeSpec,
    source: &mut impl PixelSource,
) -> Option<Fallback> {
    if mode.counts && context.is_full_due() {
        Some(Fallback::Due)
    } else {
        colour_within(source.format().whole(), mode, false, source).map(|_| Fallback::MissingInk)
    }
}

/// Decides on a partial refresh of a window, which is `None` when no pixel changes.
///
/// With `has_old`, the source can give the picture that is on the glass.
#[inline(always)]
pub fn partial(
    context: &Context,
    mode: &ModeSpec,
    window: Option<Area>,
    has_old: bool,
    source: &mut impl PixelSource,
    last: Option<&LastUpdate>,
) -> Decision {
    if !context.state.knows_picture {
        return Decision::Full(Fallback::UnknownPicture);
    }
    // Before the next step, since two frames that agree may both differ from the glass.
    if has_old && is_old_wrong(last, source) {
        return Decision::Full(Fallback::WrongOldFrame);
    }
    let Some(window) = window else { return Decision::Skip };
    if context.is_full_due() {
        return Decision::Full(Fallback::Due);
    }
    let needs_restore = mode.base != 0 && !context.ram_holds_picture(mode);
    if needs_restore && !has_old {
        return Decision::Full(Fallback::RamLost);
    }
    if touches_colour(context, mode, window, has_old, source) {
        return Decision::Full(Fallback::MissingInk);
    }
    if needs_restore { Decision::RestoreThenPartial } else { Decision::Partial }
}

/// Whether the window has an ink that the mode lacks, in the new picture or perhaps in the old.
#[inline(always)]
fn touches_colour(
    context: &Context,
    mode: &ModeSpec,
    window: Area,
    has_old: bool,
    source: &mut impl PixelSource,
) -> bool {
    if mode.lacks == 0 {
        return false;
    }
    let was_coloured = if has_old {
        colour_within(window, mode, true, source).is_some()
    } else {
        !context.ram_holds_picture(mode) || context.state.coloured.overlaps(window)
    };
    was_coloured || colour_within(window, mode, false, source).is_some()
}
