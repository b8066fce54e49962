//! From the levels of the wires to commands. Memory grows with the bytes, and not with the samples.

use super::channels::{Levels, Probes, Signal};
use super::events::{self, Change, Moment, STATUS_POLL};
use crate::Trace;

/// No driver comes near these, so a capture that passes one has noise or the wrong channels.
const MOST_MOMENTS: usize = 500_000;
const MOST_BYTES: usize = 64 << 20;

const CLOCK: Levels = Signal::Clock.bit();
const DC: Levels = Signal::Dc.bit();
const RESET: Levels = Signal::Reset.bit();
const BUSY: Levels = Signal::Busy.bit();

/// An SPI decoder, for modes 0 and 3.
#[derive(Default)]
pub struct Wires {
    /// A bit for each signal that the capture has.
    present: Levels,
    levels: Option<Levels>,
    seconds: Option<f64>,
    line: usize,
    /// The last eight bits.
    shifted: u8,
    /// How many of those belong to the byte under way.
    bits: u8,
    /// An edge of CS or D/C has shown where bytes begin.
    is_aligned: bool,
    moments: Vec<Moment>,
    /// The moment that data bytes belong to.
    open: Option<usize>,
    bytes: usize,
    early_bytes: usize,
    unselected_bits: u64,
    broken_bytes: usize,
    notes: Vec<String>,
}

impl Wires {
    /// What a reader assumes until a channel has a level: nothing selected, and no reset.
    pub const AT_REST: Levels = Signal::Select.bit() | Signal::SecondSelect.bit() | RESET;

    /// A decoder for these signals.
    pub fn new(probes: &Probes) -> Self {
        let present = probes.bits().fold(0, |present, (bit, _)| present | bit);
        Self { present, notes: probes.notes.clone(), ..Self::default() }
    }

    /// Takes a sample. One that repeats the last may be left out. `line` is 0 in a file with no lines.
    pub fn sample(
        &mut self,
        levels: Levels,
        seconds: Option<f64>,
        line: usize,
    ) -> Result<(), String> {
        (self.seconds, self.line) = (seconds, line);
        let earlier = self.levels.replace(levels);
        let before = earlier.unwrap_or(levels);
        let (chips, chips_before) = (self.selected(levels), self.selected(before));
        if (levels ^ before) & DC != 0 || chips == 0 {
            self.align(before)?;
        }
        if levels & !before & CLOCK != 0 {
            // A slow analyser may see the last edge of a byte and the end of CS at once.
            let chips = if chips == 0 && self.bits == 7 { chips_before } else { chips };
            self.clock(levels, chips)?;
        }
        if chips == 0 && self.bits > 0 {
            (self.bits, self.broken_bytes) = (0, self.broken_bytes + 1);
        }
        let changed = if earlier.is_some() { levels ^ before } else { Levels::MAX } & self.present;
        if changed & RESET != 0 {
            self.open = None;
            self.push(Change::Reset { high: levels & RESET != 0, is_edge: earlier.is_some() })?;
        }
        if changed & BUSY != 0 {
            self.push(Change::Busy(levels & BUSY != 0))?;
        }
        Ok(())
    }

    /// Takes a byte that the analyser has decoded itself.
    pub(super) fn decoded(
        &mut self,
        (value, is_data): (u8, bool),
        seconds: Option<f64>,
        line: usize,
    ) -> Result<(), String> {
        (self.seconds, self.line) = (seconds, line);
        self.byte(value, is_data, 1)
    }

    /// A bit for each chip that listens.
    fn selected(&self, levels: Levels) -> u8 {
        let is_first = levels & self.present & Signal::Select.bit() == 0;
        let is_second = !levels & self.present & Signal::SecondSelect.bit() != 0;
        u8::from(is_first) | u8::from(is_second) << 1
    }

    /// A capture that starts inside a byte has read everything so far out of step.
    fn align(&mut self, before: Levels) -> Result<(), String> {
        if std::mem::replace(&mut self.is_aligned, true) || std::mem::take(&mut self.bits) == 0 {
            return Ok(());
        }
        self.moments.retain(|moment| !matches!(moment.change, Change::Command { .. }));
        self.notes.push("The capture starts inside a byte.".into());
        match self.open.take() {
            Some(_) if before & DC == 0 => self.byte(self.shifted, false, self.selected(before)),
            _ => Ok(()),
        }
    }

    fn clock(&mut self, levels: Levels, chips: u8) -> Result<(), String> {
        if chips == 0 {
            self.unselected_bits += 1;
            return Ok(());
        }
        self.shifted = self.shifted << 1 | u8::from(levels & Signal::Data.bit() != 0);
        self.bits = (self.bits + 1) % 8;
        // The chip takes D/C with a byte's last bit.
        if self.bits == 0 { self.byte(self.shifted, levels & DC != 0, chips) } else { Ok(()) }
    }

    fn byte(&mut self, value: u8, is_data: bool, chips: u8) -> Result<(), String> {
        self.bytes += 1;
        if self.bytes > MOST_BYTES {
            return Err(format!("the capture has over {} MiB on the bus", MOST_BYTES >> 20));
        }
        let is_last = self.open.is_some_and(|index| index + 1 == self.moments.len());
        match self.open.map(|index| &mut self.moments[index].change) {
            Some(Change::Command { data, end, .. }) if is_data => {
                data.push(value);
                *end = self.seconds;
            }
            _ if is_data => self.early_bytes += 1,
            Some(Change::Command { opcode: STATUS_POLL, data, end, repeats, .. })
                if value == STATUS_POLL && is_last =>
            {
                data.clear();
                (*end, *repeats) = (self.seconds, true);
            }
            _ => {
                self.open = Some(self.moments.len());
                let (data, end) = (Vec::new(), self.seconds);
                self.push(Change::Command { opcode: value, data, chips, end, repeats: false })?;
            }
        }
        Ok(())
    }

    fn push(&mut self, change: Change) -> Result<(), String> {
        if self.moments.len() == MOST_MOMENTS {
            return Err(format!(
                "the capture has over {MOST_MOMENTS} commands and edges of RST and BUSY: check which channel is which"
            ));
        }
        self.moments.push(Moment { seconds: self.seconds, line: self.line, change });
        Ok(())
    }

    /// The trace, with a note on all that was left out of it.
    pub fn finish(self) -> Result<Trace, String> {
        let Self { mut notes, early_bytes, broken_bytes, .. } = self;
        let causes = "the sample rate is too low, the channels are mixed up, or the bus has nine bits and no D/C";
        if broken_bytes > self.bytes / 2 + 1 {
            return Err(format!("{broken_bytes} transfers end inside a byte: {causes}"));
        }
        if broken_bytes > 0 {
            notes.push(format!(
                "Transfers that end inside a byte: {broken_bytes}. Their last bits are left out. Perhaps {causes}."
            ));
        }
        if early_bytes > 0 {
            notes.push(format!(
                "The capture starts late. Data bytes that follow no command are left out: {early_bytes}."
            ));
        }
        if self.unselected_bits >= 8 {
            notes.push(format!(
                "Bytes that were sent while CS was high are left out: {}. If the panel has a second chip select, name it with --channels cs2=CHANNEL.",
                self.unselected_bits / 8
            ));
        }
        let has_two_selects = self.present & Signal::SecondSelect.bit() != 0;
        let mut trace = events::trace(self.moments, has_two_selects)?;
        trace.omits_resets = self.present & RESET == 0;
        trace.notes.splice(..0, notes);
        Ok(trace)
    }
}
