//! What a listing says of each instruction.

use std::time::Duration;

use inkspec_runtime::__private::isa::{self, flag, pixels};

use crate::explain;
use crate::model::{Case, Ink, Panel, Plane, Quantity, Read, Transfer, Wait};

/// Such as `0x04 source_voltage`.
pub fn opcode(panel: &Panel, opcode: u8) -> String {
    let name = panel.controller.command(opcode).map_or("(not in the table)", |found| &found.name);
    format!("0x{opcode:02X} {name}")
}

/// A command, and what its data sets.
pub fn command(panel: &Panel, transfer: &Transfer) -> String {
    let mut words = opcode(panel, transfer.opcode);
    let command = panel.controller.command(transfer.opcode);
    let data = command.map(|command| explain::data(command, &transfer.data)).unwrap_or_default();
    if !data.is_empty() {
        words += &format!(": {data}");
    }
    if let Some(name) = &transfer.waveform {
        words += &format!(", from the LUT `{name}`");
    }
    if !transfer.window_fields.is_empty() {
        words += ", changed at run time to fit the window";
    }
    words
}

/// The pixels that follow a RAM command, given their [`pixels`] flags.
pub fn plane(plane: &Plane, inks: impl Iterator<Item = Ink>, flags: u8) -> String {
    let part = if flags & pixels::WINDOWED == 0 { "all" } else { "the window" };
    let picture = if flags & pixels::OLD == 0 { "new" } else { "old" };
    let mut words = format!("{part} of the {picture} picture, as plane `{}`", plane.name);
    if let Some(columns) = &plane.columns {
        words += &format!(", columns {} to {}", columns.start(), columns.end());
    }
    if plane.interleave {
        words += ", rows from both ends in turn";
    }
    let bits = usize::from(plane.bits);
    let codes = inks.map(|ink| format!("{ink} = {:0bits$b}", plane.code(ink)));
    format!("{words}: {}", codes.collect::<Vec<_>>().join(", "))
}

pub fn timed(instruction: u8, time: Duration) -> String {
    let action = match instruction {
        isa::RESET_LOW => "reset low, then pause",
        isa::RESET_HIGH => "reset high, then pause",
        _ => "pause",
    };
    format!("{action} {}", Quantity::from(time))
}

pub fn wait(wait: &Wait, lacks_busy: bool) -> String {
    let (pause, timeout) = (Quantity::from(wait.pause), Quantity::from(wait.timeout));
    match lacks_busy {
        true => format!("pause {pause} in place of a wait for BUSY"),
        false => format!("wait until BUSY shows {}, at most {timeout}", wait.until),
    }
}

pub fn read(panel: &Panel, read: &Read) -> String {
    let pause = Quantity::from(read.pause);
    format!("{}: pause {pause}, then read one byte", opcode(panel, read.opcode))
}

pub fn case(case: &Case) -> String {
    format!("test whether the byte read is {} to {}", case.values.start(), case.values.end())
}

/// When the section of a [`flag`] runs.
pub fn section(flag: u8) -> &'static str {
    match flag {
        flag::WAKE => "the chip is asleep",
        flag::RESTORE => "RAM lacks the old picture",
        flag::UPDATE => "there is something to refresh",
        flag::SYNC => "the next update can use RAM",
        flag::SLEEP => "no burst keeps the chip awake",
        flag::EVEN => "this is the first refresh, the third, and so on",
        _ => "that test passed",
    }
}

pub fn select(chips: u8) -> &'static str {
    match chips {
        0b00 => "raise both chip selects",
        0b01 => "select the first chip",
        0b10 => "select the second chip",
        _ => "select both chips",
    }
}
