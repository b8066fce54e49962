//! Waiting for BUSY, and how often to look at it.

use crate::error::Timeout;
use crate::isa;

/// A wait for a level of BUSY. On a board without that line, a pause.
#[derive(Clone, Copy)]
pub struct Wait {
    pub timeout: Timeout,
    pub ticks: u16,
    pub poll: Option<u8>,
}

impl Wait {
    /// How long to leave BUSY before the first look. It may assert 200 µs after its command.
    pub const FIRST_PAUSE_MICROS: u32 = 500;
    /// The longest pause between two looks, and so the most by which a wait ends late.
    ///
    /// A deadline is a sum of pauses, and an RTOS rounds each one up. At three of the common 10 ms
    /// ticks, even a delay that adds a whole tick stretches the deadline by only a third.
    pub const LONGEST_PAUSE_MICROS: u32 = 30_000;

    #[inline]
    pub fn new(flags: u8, [last_opcode, ticks @ ..]: [u8; 3], poll: Option<u8>) -> Self {
        let timeout = Timeout { flags, opcode: last_opcode };
        Self { timeout, ticks: u16::from_le_bytes(ticks), poll }
    }

    /// The pause that follows one of this length. They grow, so that a short wait still ends soon.
    #[inline]
    pub fn next_pause(micros: u32) -> u32 {
        (micros * 2).min(Self::LONGEST_PAUSE_MICROS)
    }

    pub fn is_for_high(self) -> bool {
        self.timeout.flags & isa::wait::HIGH != 0
    }

    #[inline]
    pub fn micros(self) -> u32 {
        u32::from(self.ticks) * isa::TICK_MS * 1_000
    }

    /// Whether it lasts for as long as the glass is driven.
    pub fn spans_refresh(self) -> bool {
        self.timeout.flags & isa::wait::REFRESH_START == isa::wait::REFRESH
    }

    /// Whether it is for BUSY to assert as a refresh starts.
    fn starts_refresh(self) -> bool {
        self.timeout.flags & isa::wait::REFRESH_START == isa::wait::REFRESH_START
    }

    /// Takes such a wait from the start of some code, for a loop that will watch BUSY from before
    /// the write that leads to it.
    pub fn take_refresh_start(code: &mut &[u8]) -> Option<Self> {
        let (mut wait, rest) = Self::split(code).filter(|(wait, _)| wait.starts_refresh())?;
        wait.timeout.flags |= Timeout::WATCHED;
        *code = rest;
        Some(wait)
    }

    /// The wait that some code starts with, after any [`POLL`](isa::POLL), and the code that follows.
    #[inline]
    pub fn split(code: &[u8]) -> Option<(Self, &[u8])> {
        let (poll, code) = match code {
            [isa::POLL, opcode, _, _, rest @ ..] => (Some(*opcode), rest),
            _ => (None, code),
        };
        let (&[first, operand @ ..], rest) = code.split_first_chunk::<4>()?;
        (first & 0xF0 == isa::WAIT).then_some((Self::new(first, operand, poll), rest))
    }

    /// The wait that a program consists of, as one that follows this opcode.
    pub fn after(opcode: u8, program: &[u8]) -> Self {
        let [flags, _, low, high] = program.first_chunk().copied().unwrap_or_default();
        Self::new(flags, [opcode, low, high], None)
    }
}
