//! The instructions for windows, branches and reads.

use super::isa::{self, flag, variable};
use super::job::{Code, Op, number};
use super::pixels::Stream;
use super::{Dialect, Source};
use crate::bus::Kind;
use crate::frame::{Area, Format};

/// The dialect with every instruction.
pub struct Extended {
    /// A bit for each [`flag`].
    flags: u8,
    /// What the update covers.
    area: Area,
    /// The same, or within a loop over rows the current one.
    window: Area,
    last_row: u16,
    stream: Option<Stream>,
    pub(super) poll: Option<u8>,
    pub(super) reading: Option<u8>,
    scratch: [u8; isa::MOST_WINDOW_DATA],
}

impl Dialect for Extended {
    fn new(format: &Format, parity: bool) -> Self {
        Self {
            flags: u8::from(!parity) << flag::EVEN,
            area: format.whole(),
            window: format.whole(),
            last_row: 0,
            stream: None,
            poll: None,
            reading: None,
            scratch: [0; isa::MOST_WINDOW_DATA],
        }
    }

    fn extended(&mut self) -> Option<&mut Extended> {
        Some(self)
    }
}

impl Extended {
    /// Chooses the window of a partial program, and with a bit for each the sections that run.
    pub(crate) fn select(&mut self, area: Area, sections: u8) {
        (self.area, self.window) = (area, area);
        self.flags |= sections;
    }

    pub(super) fn abandon(&mut self) {
        (self.stream, self.poll) = (None, None);
    }

    pub(super) fn has_pixels(&self) -> bool {
        self.stream.as_ref().is_some_and(Stream::has_more)
    }

    pub(super) fn next_pixels(&mut self, source: &mut impl Source) -> &[u8] {
        let count = self.stream.as_mut().map_or(0, |stream| stream.fill(&mut self.scratch, source));
        self.scratch.get(..count).unwrap_or_default()
    }

    pub(super) fn execute(
        &mut self,
        first: u8,
        operand: [u8; 3],
        code: &mut Code,
        format: &Format,
    ) -> Op<'_> {
        let distance = number(operand) as usize;
        match (first, operand) {
            (..isa::SKIP, _) if self.flags >> (first & 7) & 1 != 0 => {}
            (..=isa::SKIP, _) => code.position += distance,
            (isa::POLL, [opcode, ..]) => self.poll = Some(opcode),
            (isa::READ, [opcode, pause @ ..]) => {
                return Op::Read { opcode, pause_ms: u16::from_le_bytes(pause) };
            }
            (isa::CASE, [least, most, flip]) => {
                let holds =
                    self.reading.is_some_and(|reading| (least..=most).contains(&(reading ^ flip)));
                self.flags = self.flags & !(1 << flag::MATCHED) | u8::from(holds) << flag::MATCHED;
            }
            (isa::NO_CASE, _) => return Op::Unmatched(self.reading),
            (isa::WINDOW_DATA, [length, patches, _]) => {
                return self.window_data(length.into(), patches.into(), code).unwrap_or(Op::Done);
            }
            (isa::FIRST_ROW, [is_windowed, ..]) => {
                let rows = if is_windowed == 0 { format.whole() } else { self.area };
                (self.window, self.last_row) = (Area { bottom: rows.top, ..rows }, rows.bottom);
            }
            (isa::NEXT_ROW, _) if self.window.top < self.last_row => {
                self.window.top += 1;
                self.window.bottom += 1;
                code.position = code.position.saturating_sub(distance);
            }
            (isa::NEXT_ROW, _) => self.window = self.area,
            (_, [flags, ..]) => {
                let area =
                    if flags & isa::pixels::WINDOWED == 0 { format.whole() } else { self.window };
                self.stream = code
                    .take(Stream::DETAILS)
                    .and_then(|details| Stream::new(operand, details, area));
            }
        }
        Op::Continue
    }

    fn window_data(&mut self, length: usize, patches: usize, code: &mut Code) -> Option<Op<'_>> {
        let data = self.scratch.get_mut(..length)?;
        data.iter_mut().zip(code.take(length)?).for_each(|(target, byte)| *target = *byte);
        let Area { left, right, top, bottom } = self.window;
        for _ in 0..patches {
            let &[index, mask, shift, which, low, high] = code.take(6)? else { return None };
            let value = match which & !variable::NEGATED {
                variable::LEFT => left,
                variable::RIGHT => right,
                variable::TOP => top,
                variable::BOTTOM => bottom,
                variable::WIDTH => right - left + 1,
                _ => bottom - top + 1,
            };
            let value = if which & variable::NEGATED == 0 { value } else { value.wrapping_neg() };
            let sum = u32::from(value.wrapping_add(u16::from_le_bytes([low, high])));
            let byte = data.get_mut(usize::from(index))?;
            *byte = *byte & !mask | (sum << 8).wrapping_shr(shift.into()) as u8 & mask;
        }
        Some(Op::Write(Kind::Data, data))
    }
}
