//! The frame and the partial window of a UC81xx.

use inkspec_codegen::model::{FieldRole, Role};

use super::Chip;
use super::chip::{Stream, glass_extent};
use crate::MisuseKind;
use crate::misuse::MisuseLog;
use crate::ram::{Area, Window};

impl Chip {
    /// The resolution. Where the chip's files do not say, OTP is taken to hold the right one.
    pub(super) fn frame(&self) -> Area {
        let size = |field| self.registers.number(field).map(usize::from);
        let (columns, rows) = match () {
            () if self.registers.is_set(Role::Resolution) => {
                (size(FieldRole::SourceCount), size(FieldRole::GateCount))
            }
            () if self.registers.is_left_to_otp(Role::Resolution) => (None, None),
            () => self.preset().unzip(),
        };
        let glass = glass_extent(&self.panel, self.index);
        Area { x: 0..columns.unwrap_or(glass.x.end), y: 0..rows.unwrap_or(glass.y.end) }
    }

    /// The built-in resolution that the host chose, where its name gives the size.
    fn preset(&self) -> Option<(usize, usize)> {
        let data = self.registers.set_by_host(Role::PanelSetting)?;
        let meaning =
            self.registers.command(Role::PanelSetting)?.meaning(FieldRole::PresetSize, data)?;
        meaning.preset_size().map(|(sources, gates)| (sources as usize, gates as usize))
    }

    /// The partial window while that is in use.
    pub(super) fn partial_window(&self) -> Option<Area> {
        let is_in_use = self.registers.flag(FieldRole::WindowOn).unwrap_or(self.in_partial_mode);
        let [x_start, x_end, y_start, y_end] = FieldRole::PARTIAL_WINDOW
            .map(|field| usize::from(self.registers.number(field).unwrap_or(0)));
        is_in_use.then_some(Area { x: x_start..x_end + 1, y: y_start..y_end + 1 })
    }

    /// Opens a RAM for pixels that fill a window, or with none the frame.
    pub(super) fn begin_frame(&mut self, ram: usize, window: Option<Area>, log: &mut MisuseLog) {
        let area = self.checked_area(window, log);
        let window = Window::over(&area, self.rams[ram].bits());
        self.stream = window.map(|to| Stream::new(ram, to, (to.x.start, to.y.start), false));
        if window.is_none() {
            log.report(MisuseKind::OutsideWindow, "pixels are sent to an empty window");
        }
    }

    /// The window, reported if it leaves the panel, or with none the frame.
    pub(super) fn checked_area(&self, window: Option<Area>, log: &mut MisuseLog) -> Area {
        let Some(window) = window else { return self.frame() };
        // With no datasheet for the chips of six and seven inks, GxEPD2 is the only evidence, and
        // it gives the row after the window's last.
        let may_be_past = self.panel.controller.inferred.is_some() && self.panel.inks.len() > 4;
        let y_end = window.y.end.saturating_sub(may_be_past.into());
        self.check_window(Some(window.x.end), Some(y_end), log);
        window
    }
}
