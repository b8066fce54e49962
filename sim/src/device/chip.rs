//! What one controller holds, and the flow of pixels into it.

use std::sync::Arc;

use inkspec_codegen::model::{FieldRole, Panel};

use crate::MisuseKind;
use crate::history::OtpLoad;
use crate::misuse::MisuseLog;
use crate::ram::{Area, Ram, Window};
use crate::registers::Registers;

/// No panel has more sources or gates, so RAM beyond them is not worth its memory.
const LARGEST_CHIP: u16 = 4096;

pub(crate) struct Chip {
    pub index: usize,
    pub panel: Arc<Panel>,
    pub registers: Registers,
    pub rams: [Ram; 2],
    /// The address counter, for each RAM. One RAM's write leaves the other's where it was: drivers
    /// that fill part of a window in both RAMs work, and so do those that fill one RAM in pieces.
    pub counters: [(u16, u16); 2],
    /// The last write stopped inside its window, and no counter has been set since.
    pub left_window_unfinished: bool,
    /// The registers and counters that a reset pulse may have left in place.
    pub before_reset: Option<(Registers, [(u16, u16); 2])>,
    /// The source shift was on before a reset pulse.
    pub shifted_before_reset: bool,
    pub otp_load: Option<OtpLoad>,
    /// A UC81xx is between partial in and partial out.
    pub in_partial_mode: bool,
    /// Which RAMs of a UC81xx have had a whole frame since the last refresh.
    pub has_whole_frame: [bool; 2],
    /// An odd number of refreshes since the reset.
    pub odd_refresh: bool,
    pub stream: Option<Stream>,
}

/// A RAM command that is taking pixels.
pub(crate) struct Stream {
    pub ram: usize,
    pub window: Window,
    pub at: (u16, u16),
    /// Bytes past the window's end start over at its beginning. Otherwise they are dropped.
    pub wraps: bool,
    pub count: usize,
    /// The first address that was outside the window or the RAM.
    pub stray: Option<(u16, u16)>,
}

impl Stream {
    pub fn new(ram: usize, window: Window, at: (u16, u16), wraps: bool) -> Self {
        Self { ram, window, at, wraps, count: 0, stray: None }
    }
}

impl Chip {
    pub fn new(panel: &Arc<Panel>, index: usize) -> Self {
        let glass = glass_extent(panel, index);
        let columns = glass.x.end.max(panel.controller.max_width.min(LARGEST_CHIP).into());
        let rows = glass.y.end.max(panel.controller.max_height.min(LARGEST_CHIP).into());
        let bits = panel.glass.bits.unwrap_or(1).into();
        let rams = [Ram::new(columns, rows, bits, 0), Ram::new(columns, rows, 1, 1)];
        Self::at_reset(panel, index, rams)
    }

    fn at_reset(panel: &Arc<Panel>, index: usize, rams: [Ram; 2]) -> Self {
        Self {
            index,
            panel: Arc::clone(panel),
            registers: Registers::at_reset(panel, index as u8),
            rams,
            counters: [(0, 0); 2],
            left_window_unfinished: false,
            before_reset: None,
            shifted_before_reset: false,
            otp_load: None,
            in_partial_mode: false,
            has_whole_frame: [false; 2],
            odd_refresh: false,
            stream: None,
        }
    }

    /// Puts everything but RAM back to its reset value.
    pub fn reset(&mut self) {
        *self = Self::at_reset(&self.panel, self.index, std::mem::take(&mut self.rams));
    }

    pub fn lose_ram(&mut self) {
        self.rams[0].lose(0);
        self.rams[1].lose(1);
    }

    /// The part of RAM that both planes have.
    pub fn extent(&self) -> Area {
        self.rams[0].extent().within(&self.rams[1].extent())
    }

    /// Reports a window that leaves the panel. It takes the column and the row after its last.
    pub fn check_window(&self, x_end: Option<usize>, y_end: Option<usize>, log: &mut MisuseLog) {
        let glass = glass_extent(&self.panel, self.index);
        let sides =
            [(x_end, glass.x.end.next_multiple_of(8), "column"), (y_end, glass.y.end, "row")];
        for (end, most, line) in sides {
            if let Some(end) = end.filter(|end| *end > most) {
                let (last, most) = (end - 1, most - 1);
                let message =
                    format!("the window reaches {line} {last}, and the panel ends at {most}");
                log.report(MisuseKind::OutsideWindow, message);
            }
        }
    }

    pub fn take_pixels(&mut self, bytes: &[u8]) {
        let Some(stream) = &mut self.stream else { return };
        let window = stream.window;
        let room =
            if stream.wraps { usize::MAX } else { window.bytes().saturating_sub(stream.count) };
        let ram = &mut self.rams[stream.ram];
        for &byte in &bytes[..bytes.len().min(room)] {
            // The first pixel of a byte lands at the end where the counter enters it.
            let byte = if window.x.increments { byte } else { byte.reverse_bits() };
            let stored = ram.set(stream.at.0 as usize, stream.at.1 as usize, byte);
            if !(stored && window.holds(stream.at)) {
                stream.stray.get_or_insert(stream.at);
            }
            window.step(&mut stream.at);
        }
        stream.count += bytes.len();
    }

    /// Ends the RAM command, if one is open.
    pub fn end_stream(&mut self, name: &str, log: &mut MisuseLog) {
        let Some(stream) = self.stream.take().filter(|stream| stream.count > 0) else { return };
        let (count, room) = (stream.count, stream.window.bytes());
        if let Some((x, y)) = stream.stray {
            let outside = if stream.window.holds((x, y)) { "RAM" } else { "window" };
            let message = format!("{name} writes byte {x} of row {y}, outside the {outside}");
            log.report(MisuseKind::OutsideWindow, message);
        } else if count > room {
            let message = format!("{name} sends {count} bytes to a window of {room}");
            log.report(MisuseKind::OutsideWindow, message);
        }
        if stream.wraps {
            if self.left_window_unfinished {
                let message = format!("{name} follows an unfinished window, with no new address");
                log.report(MisuseKind::Unspecified, message);
            }
            self.counters[stream.ram] = stream.at;
            self.left_window_unfinished = count % room != 0;
        }
        self.has_whole_frame[stream.ram] = count >= room;
        if self.registers.flag(FieldRole::TwoDataLines) == Some(true) {
            let message = format!("{name} has one data line, and the chip is set to take two");
            log.report(MisuseKind::Unspecified, message);
            self.rams[stream.ram].lose(stream.ram as u8);
        }
    }
}

/// RAM from its origin to the last byte and row that the panel has a use for.
pub(super) fn glass_extent(panel: &Panel, chip: usize) -> Area {
    let widest_offset = panel.x_offset.max(panel.x_offset_without_shift.unwrap_or(0));
    let columns = match panel.chips.get(chip) {
        Some(chip) => usize::from(widest_offset) + chip.columns.len(),
        None => (widest_offset + panel.width).max(panel.whole_window().x_end + 1).into(),
    };
    Area { x: 0..columns, y: 0..usize::from(panel.y_offset + panel.height) }
}
