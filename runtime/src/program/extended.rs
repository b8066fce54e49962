//! The instructions for windows, branches and reads. A mode links only those that it uses.

use super::extension::{Extension, Step};
use super::pixels::{Pixels, PixelsSent};
use super::plain::number;
use super::source::PixelSource;
use super::wait::Wait;
use super::window;
use crate::frame::{Area, Format};
use crate::isa::{self, flag, uses};

/// It is aligned, so that clearing it takes a few stores and no library routine.
#[derive(Default)]
#[repr(align(4))]
pub struct Scratch([u8; isa::MOST_WINDOW_DATA]);

impl AsMut<[u8]> for Scratch {
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

/// Runs every instruction that is not plain, and holds the state that those need.
pub struct Extended {
    /// A bit for each [`flag`].
    flags: u8,
    /// What the update covers.
    area: Area,
    /// Within a loop over rows, the current one and the last.
    rows: Option<(Area, usize)>,
    pixels_sent: PixelsSent,
    reading: Option<u8>,
}

impl Extended {
    /// Chooses the window of a partial program, and with a bit for each the sections that run.
    pub(crate) fn set_window(&mut self, area: Area, sections: u8) {
        self.area = area;
        self.flags |= sections;
    }

    fn window(&self, uses: u16) -> &Area {
        match &self.rows {
            Some((row, _)) if uses & uses::ROWS != 0 => row,
            _ => &self.area,
        }
    }
}

impl Extension for Extended {
    type Scratch = Scratch;

    #[inline]
    fn new(format: &Format, is_even_refresh: bool) -> Self {
        Self {
            flags: u8::from(is_even_refresh) << flag::EVEN,
            area: format.whole(),
            rows: None,
            pixels_sent: PixelsSent::default(),
            reading: None,
        }
    }

    #[inline(always)]
    fn step<'a, 's>(
        &mut self,
        uses: u16,
        code: &mut &'a [u8],
        program: &'a [u8],
        source: &mut impl PixelSource,
        scratch: &'s mut [u8],
    ) -> Option<Step<'s>> {
        let (&[first, operand @ ..], mut rest) = code.split_first_chunk::<4>()?;
        let distance = number(operand) as usize;
        let mut step = Step::Continue;
        match (first, operand) {
            (..isa::SKIP, _) if self.flags >> (first & 7) & 1 != 0 => {}
            (..=isa::SKIP, _) => rest = rest.get(distance..)?,
            (isa::POLL, _) if uses & uses::POLL != 0 => {
                let wait;
                (wait, rest) = Wait::split(code)?;
                step = Step::Wait(wait);
            }
            (isa::READ, [opcode, pause @ ..]) if uses & uses::READ != 0 => {
                step = Step::Read { opcode, pause_ms: u16::from_le_bytes(pause) };
            }
            (isa::CASE, [least, most, flip]) if uses & uses::READ != 0 => {
                let holds =
                    self.reading.is_some_and(|reading| (least..=most).contains(&(reading ^ flip)));
                self.flags = self.flags & !(1 << flag::MATCHED) | u8::from(holds) << flag::MATCHED;
            }
            (isa::NO_CASE, _) if uses & uses::READ != 0 => step = Step::Unmatched(self.reading),
            (isa::FIRST_ROW, [is_windowed, ..]) if uses & uses::ROWS != 0 => {
                let rows = if is_windowed == 0 { source.format().whole() } else { self.area };
                self.rows = Some((Area { bottom: rows.top, ..rows }, rows.bottom));
            }
            (isa::NEXT_ROW, _) if uses & uses::ROWS != 0 => match &mut self.rows {
                Some((row, last)) if row.top < *last => {
                    (row.top, row.bottom) = (row.top + 1, row.bottom + 1);
                    rest = program.get(program.len().checked_sub(rest.len() + distance)?..)?;
                }
                _ => self.rows = None,
            },
            (isa::WINDOW_DATA, [length, patches, is_clamped]) if uses & uses::WINDOW_DATA != 0 => {
                let mut area = *self.window(uses);
                if uses & uses::CLAMPED != 0 && is_clamped != 0 {
                    let (columns, after) = rest.split_first_chunk()?;
                    (area, rest) = (window::clamp(area, columns), after);
                }
                let (data, after) = rest.split_at_checked(length.into())?;
                let (patches, after) =
                    after.split_at_checked(usize::from(patches) * window::PATCH)?;
                let scratch = scratch.get_mut(..data.len())?;
                window::patch(uses, scratch, data, patches, &area);
                (step, rest) = (Step::Data(scratch), after);
            }
            _ if uses & uses::PIXELS != 0 => {
                let (details, after) = rest.split_first_chunk()?;
                let (window, pixels_sent) = (*self.window(uses), &mut self.pixels_sent);
                // The code stays at this instruction until its last row has gone.
                match pixels_sent.advance(uses, source, operand, details, window, scratch) {
                    Some(Pixels::Stored { old, range }) => {
                        return Some(Step::Stored { old, range });
                    }
                    Some(Pixels::Computed(bytes)) => return Some(Step::Data(bytes)),
                    None => rest = after,
                }
            }
            _ => return None,
        }
        *code = rest;
        Some(step)
    }

    fn answer(&mut self, reading: Option<u8>) {
        self.reading = reading;
    }

    fn abandon(&mut self) {
        (self.pixels_sent, self.rows) = (PixelsSent::default(), None);
    }
}
