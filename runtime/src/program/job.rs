//! The interpreter's core.

use core::ops::Range;

use super::wait::Wait;
use super::{Dialect, Source, isa};
use crate::bus::Kind;
use crate::command::Settings;
use crate::error::Timeout;

/// The most bytes in one write. Many DMA controllers count in 16 bits, and their HALs panic past that.
const LONGEST_WRITE: usize = 32_768;

/// One thing for a loop to carry out.
pub enum Op<'a> {
    Write(Kind, &'a [u8]),
    Reset {
        high: bool,
        micros: u32,
    },
    Delay {
        micros: u32,
    },
    Wait(Wait),
    /// Read a byte, and give it to [`Job::answer`].
    Read {
        opcode: u8,
        pause_ms: u16,
    },
    /// No case holds this reading, or there is none.
    Unmatched(Option<u8>),
    /// Nothing, this time.
    Continue,
    Done,
}

/// A program, and how far it has run.
#[derive(Clone, Copy)]
pub struct Code<'a> {
    bytes: &'a [u8],
    pub position: usize,
}

impl<'a> Code<'a> {
    /// The next bytes, if there are so many.
    #[inline(always)]
    pub fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        let bytes = self.bytes.get(self.position..)?.get(..count)?;
        self.position += count;
        Some(bytes)
    }
}

/// An operand as one number.
#[inline(always)]
pub fn number([low, middle, high]: [u8; 3]) -> u32 {
    u32::from_le_bytes([low, middle, high, 0])
}

/// A program under way.
pub struct Job<'a, D, S> {
    code: Code<'a>,
    /// The bytes of a plane, or the parts of the settings, that are still to be sent.
    pending: Range<usize>,
    is_sending_settings: bool,
    pub dialect: D,
    pub source: S,
}

impl<'a, D: Dialect, S: Source> Job<'a, D, S> {
    #[inline(always)]
    pub fn new(code: &'a [u8], source: S, parity: bool) -> Self {
        let code = Code { bytes: code, position: 0 };
        Self {
            code,
            pending: 0..0,
            is_sending_settings: false,
            dialect: D::new(source.format(), parity),
            source,
        }
    }

    /// Drops whatever is left, and goes on with another program.
    pub fn switch_to(&mut self, code: &'a [u8]) {
        (self.code, self.pending) = (Code { bytes: code, position: 0 }, 0..0);
        if let Some(extended) = self.dialect.extended() {
            extended.abandon();
        }
    }

    pub fn answer(&mut self, reading: Option<u8>) {
        if let Some(extended) = self.dialect.extended() {
            extended.reading = reading;
        }
    }

    #[inline(always)]
    pub fn next<'s, P, T: Settings<P>>(&'s mut self, settings: &'s T) -> Op<'s> {
        if self.pending.start < self.pending.end {
            return self.send_pending(settings);
        }
        if self.dialect.extended().is_some_and(|extended| extended.has_pixels()) {
            let pixels =
                self.dialect.extended().map(|extended| extended.next_pixels(&mut self.source));
            return Op::Write(Kind::Data, pixels.unwrap_or_default());
        }

        let Some(&[first]) = self.code.take(1) else { return Op::Done };
        let is_write = usize::from(first) <= isa::MOST_DATA;
        let length = if is_write { usize::from(first.max(1)) } else { 3 };
        let Some(operand) = self.code.take(length) else { return Op::Done };
        let (false, Ok(operand)) = (is_write, <[u8; 3]>::try_from(operand)) else {
            return Op::Write(if first == 0 { Kind::Command } else { Kind::Data }, operand);
        };

        let micros = number(operand);
        match first {
            ..isa::DELAY => return Op::Reset { high: first == isa::RESET_HIGH, micros },
            isa::DELAY => return Op::Delay { micros },
            isa::PLANE => {
                let (format, [plane, ..]) = (self.source.format(), operand);
                let start = if format.planes > 1 && plane > 0 { format.plane_bytes() } else { 0 };
                (self.pending, self.is_sending_settings) =
                    (start..start + format.plane_bytes(), false);
            }
            isa::SETTINGS if T::PARTS > 0 => {
                (self.pending, self.is_sending_settings) = (0..T::PARTS.into(), true)
            }
            _ => match self.dialect.extended() {
                Some(extended) if first >= isa::SECTION => {
                    return extended.execute(first, operand, &mut self.code, self.source.format());
                }
                extended => {
                    let poll = extended.and_then(|extended| extended.poll.take());
                    return Op::Wait(Wait::new(first, operand, poll));
                }
            },
        }
        Op::Continue
    }

    /// If the next write starts a refresh, takes it along with the wait for BUSY to assert.
    #[inline(always)]
    pub fn take_refresh_start(&mut self) -> Option<((Kind, &'a [u8]), Wait)> {
        let has_pixels = self.dialect.extended().is_some_and(|extended| extended.has_pixels());
        if has_pixels || !self.pending.is_empty() {
            return None;
        }
        let mut code = self.code;
        let write = match *code.take(1)? {
            [0] => (Kind::Command, code.take(1)?),
            [length] if usize::from(length) <= isa::MOST_DATA => {
                (Kind::Data, code.take(length.into())?)
            }
            _ => return None,
        };
        let (poll, [first, operand @ ..]) = match *code.take(4)?.first_chunk::<4>()? {
            [isa::POLL, opcode, ..] => (Some(opcode), *code.take(4)?.first_chunk()?),
            instruction => (None, instruction),
        };
        if first & !isa::wait::HIGH != isa::WAIT | isa::wait::REFRESH_START {
            return None;
        }
        self.code = code;
        Some((write, Wait::new(first | Timeout::WATCHED, operand, poll)))
    }

    #[inline(always)]
    fn send_pending<'s, P, T: Settings<P>>(&'s mut self, settings: &'s T) -> Op<'s> {
        let Range { start, end } = self.pending;
        if T::PARTS > 0 && self.is_sending_settings {
            self.pending.start += 1;
            let kind = if start % 2 == 0 { Kind::Command } else { Kind::Data };
            return Op::Write(kind, settings.part(start as u8));
        }
        let is_long = self.source.format().plane_bytes() > LONGEST_WRITE;
        let most = if is_long { LONGEST_WRITE.min(end - start) } else { end - start };
        let bytes = self.source.bytes(false, start);
        let bytes = bytes.get(..most).unwrap_or(bytes);
        // An empty run cannot happen, and still must not loop for good.
        self.pending.start += bytes.len().max(1);
        Op::Write(Kind::Data, bytes)
    }
}
