//! What is known of the board, the glass and RAM when an update is planned.

use crate::generated::{ModeSpec, Variants};
use crate::isa::variant;
use crate::lines::ResetLine;
use crate::state::PanelState;

/// What a display knows before an update.
#[derive(Clone, Copy)]
pub struct Context {
    pub(crate) state: PanelState,
    pub(crate) partials_between_full: u16,
    pub(crate) variant: usize,
    pub(crate) cuts_power: bool,
    pub(crate) in_burst: bool,
    /// An earlier update of the burst has left the chip awake, with the picture in RAM.
    pub(crate) is_awake: bool,
}

impl Context {
    #[inline(always)]
    pub(crate) fn new<R: ResetLine>(
        state: PanelState,
        partials_between_full: u16,
        has_busy: bool,
        has_settings: bool,
    ) -> Self {
        let variant = usize::from(!has_busy) * variant::NO_BUSY
            + usize::from(!R::HAS_RESET) * variant::NO_RESET
            + usize::from(has_settings) * variant::SETTINGS;
        Self {
            state,
            partials_between_full,
            variant,
            cuts_power: R::CUTS_POWER,
            in_burst: false,
            is_awake: false,
        }
    }

    #[inline(always)]
    pub(crate) fn variant_of<'a>(&self, variants: &Variants<'a>) -> &'a [u8] {
        variants.get(self.variant).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub(crate) fn keeps_ram(&self, mode: &ModeSpec) -> bool {
        mode.keeps_ram && !self.cuts_power
    }

    /// Whether RAM holds the picture on the glass in the way that a partial mode needs.
    #[inline(always)]
    pub(super) fn ram_holds_picture(&self, mode: &ModeSpec) -> bool {
        self.is_awake || mode.base != 0 && self.state.ram_layout == mode.base
    }

    /// Whether the run of fast and partial refreshes has reached its limit.
    #[inline(always)]
    pub(super) fn is_full_due(&self) -> bool {
        self.state.partials >= self.partials_between_full
    }

    /// What is known once a mode has run and slept.
    #[inline(always)]
    pub(super) fn after(&self, mode: &ModeSpec) -> PanelState {
        PanelState {
            knows_picture: mode.has_main_frame,
            is_odd_refresh: self.state.is_odd_refresh ^ mode.alternates,
            ram_layout: if self.keeps_ram(mode) { mode.base } else { 0 },
            partials: if mode.counts { self.state.partials.saturating_add(1) } else { 0 },
            ..self.state
        }
    }
}
