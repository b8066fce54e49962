//! The window and counters of an SSD16xx, and what becomes of them in a reset pulse.

use inkspec_codegen::model::{FieldRole, Role};

use super::Chip;
use crate::MisuseKind;
use crate::misuse::MisuseLog;
use crate::ram::{Axis, Window};

impl Chip {
    pub(super) fn set_counter(&mut self, role: Role) {
        let field = if role == Role::XCounter { FieldRole::NextX } else { FieldRole::NextY };
        let address = self.registers.number(field).unwrap_or(0);
        let byte = self.byte_of(address);
        for (x, y) in &mut self.counters {
            if role == Role::XCounter { *x = byte } else { *y = address }
        }
        self.left_window_unfinished = false;
    }

    fn has_window(&self) -> bool {
        self.registers.is_set(Role::XWindow) || self.registers.is_set(Role::YWindow)
    }

    /// The window and the way through it. An end whose reset value is not known is the glass's.
    pub(super) fn window(&self) -> Window {
        let whole = self.panel.whole_window();
        let get = |field| self.registers.number_unless_otp(field);
        let x = |field| get(field).map(|address| self.byte_of(address));
        let entry = |field| self.registers.flag(field);
        Window {
            x: Axis {
                start: x(FieldRole::FirstX).unwrap_or(0),
                end: x(FieldRole::LastX).unwrap_or(whole.x_end / 8),
                increments: entry(FieldRole::XRises).unwrap_or(true),
            },
            y: Axis {
                start: get(FieldRole::FirstY).unwrap_or(0),
                end: get(FieldRole::LastY).unwrap_or(self.panel.height - 1),
                increments: entry(FieldRole::YRises).unwrap_or(true),
            },
            y_first: entry(FieldRole::YFirst).unwrap_or(false),
        }
    }

    /// Reports a window from the host that leaves the panel. The one after a reset is all of RAM.
    pub(super) fn check_set_window(&self, log: &mut MisuseLog) {
        let Window { x, y, .. } = self.window();
        let end = |role, axis: Axis| {
            self.registers.set_by_host(role).map(|_| usize::from(axis.start.max(axis.end)) + 1)
        };
        self.check_window(end(Role::XWindow, x).map(|bytes| 8 * bytes), end(Role::YWindow, y), log);
    }

    fn byte_of(&self, x_address: u16) -> u16 {
        if self.panel.controller.x_unit == 1 { x_address / 8 } else { x_address }
    }

    /// A reset pulse while awake.
    ///
    /// Some working drivers need it to restore the defaults, and others need it not to. So the
    /// defaults hold, and the earlier values are kept for a driver that makes no sense without them.
    pub(super) fn reset_but_remember(&mut self) {
        let earlier = self.before_reset.take().filter(|_| !self.has_window());
        let before = earlier.unwrap_or_else(|| (self.registers.clone(), self.counters));
        let is_shifted = self.is_shifted();
        self.reset();
        (self.before_reset, self.shifted_before_reset) = (Some(before), is_shifted);
    }

    /// The panel's other offset, if it has one and that is in force.
    pub(super) fn unshifted_offset(&self, log: &mut MisuseLog) -> Option<u16> {
        let offset = self.panel.x_offset_without_shift?;
        if self.shifted_before_reset && !self.registers.is_set(Role::RamOptions) {
            let message = "a refresh relies on the source shift from before the reset";
            log.report(MisuseKind::Unspecified, message);
        }
        (!self.is_shifted()).then_some(offset)
    }

    fn is_shifted(&self) -> bool {
        self.registers.flag(FieldRole::SkipsSources) == Some(true)
            || self.shifted_before_reset && !self.registers.is_set(Role::RamOptions)
    }

    /// Brings back the addressing from before a reset pulse, if a RAM write needs it.
    pub(super) fn recall_addressing(&mut self, log: &mut MisuseLog) {
        let Some((earlier, counters)) = self.before_reset.take() else { return };
        let at_reset = self.window();
        if !self.has_window() {
            for role in [Role::EntryMode, Role::XWindow, Role::YWindow, Role::GateScan] {
                self.registers.inherit(&earlier, role);
            }
            if !self.registers.is_set(Role::XCounter) && !self.registers.is_set(Role::YCounter) {
                self.counters = counters;
            }
        } else if !(at_reset.x.is_coherent() && at_reset.y.is_coherent()) {
            self.registers.inherit(&earlier, Role::EntryMode);
        }
        if self.window() != at_reset {
            let message = "a RAM write relies on a window or entry mode from before the reset";
            log.report(MisuseKind::Unspecified, message);
        }
    }
}
