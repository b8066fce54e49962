//! What is known of the board, the glass and RAM when an update is planned.

use crate::lines::ResetLine;
use crate::program::isa::variant;
use crate::program::{ModeSpec, Variants};
use crate::state::Memory;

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

    /// Whether RAM holds the picture on the glass in the way that a partial mode needs.
    #[inline(always)]
    pub(super) fn holds_base(&self, mode: &ModeSpec) -> bool {
        self.is_awake || mode.base != 0 && self.memory.base == mode.base
    }

    /// Whether the run of fast and partial refreshes has reached its limit.
    #[inline(always)]
    pub(super) fn is_full_due(&self) -> bool {
        self.memory.count >= self.limit
    }

    /// What is known once a mode has run and slept.
    #[inline(always)]
    pub(super) fn after(&self, mode: &ModeSpec) -> Memory {
        Memory {
            is_known: mode.has_main_frame,
            parity: self.memory.parity ^ mode.alternates,
            base: if self.keeps_ram(mode) { mode.base } else { 0 },
            count: if mode.counts { self.memory.count.saturating_add(1) } else { 0 },
            ..self.memory
        }
    }
}
