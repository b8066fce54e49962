//! The instructions for windows, branches and reads. A mode links only those that it uses.

use core::marker::PhantomData;
use core::ops::Range;

use super::isa::{self, flag, uses};
use super::needs::Needs;
use super::pixels::{Pixels, Progress};
use super::plain::number;
use super::wait::Wait;
use super::{Source, window};
use crate::frame::{Area, Format};

/// One thing for a loop to carry out, before it goes back to plain instructions.
pub enum Step<'a> {
    Data(&'a [u8]),
    /// Send these bytes of the old frame or the new.
    Stored {
        old: bool,
        range: Range<usize>,
    },
    Wait(Wait),
    /// Read a byte, and give it to [`Extension::answer`].
    Read {
        opcode: u8,
        pause_ms: u16,
    },
    /// No case holds this reading, or there is none.
    Unmatched(Option<u8>),
    /// Nothing, this time.
    Continue,
    /// The program has ended.
    Done,
}

/// Runs the instructions that are not plain.
pub trait Extension {
    /// Room for data that is made as it is sent.
    type Scratch: Default + AsMut<[u8]>;

    fn new(format: &Format, parity: bool) -> Self;

    /// Runs the first instruction of `code`, which is what is left of `program`.
    #[inline(always)]
    fn step<'a, 's>(
        &mut self,
        _code: &mut &'a [u8],
        _program: &'a [u8],
        _source: &mut impl Source,
        _scratch: &'s mut [u8],
    ) -> Step<'s> {
        Step::Done
    }

    fn answer(&mut self, _reading: Option<u8>) {}

    /// Forgets any instruction that is half done.
    fn abandon(&mut self) {}
}

/// It is aligned, so that clearing it takes a few stores and no library routine.
#[derive(Default)]
#[repr(align(4))]
pub struct Scratch([u8; isa::MOST_WINDOW_DATA]);

impl AsMut<[u8]> for Scratch {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

/// The extension with every instruction that `N` needs.
pub struct Windowed<N> {
    /// A bit for each [`flag`].
    flags: u8,
    /// What the update covers.
    area: Area,
    /// Within a loop over rows, the current one and the last.
    rows: Option<(Area, usize)>,
    progress: Progress,
    reading: Option<u8>,
    needs: PhantomData<fn() -> N>,
}

impl<N: Needs> Windowed<N> {
    /// Chooses the window of a partial program, and with a bit for each the sections that run.
    #[inline(always)]
    pub(crate) fn select(&mut self, area: Area, sections: u8) {
        self.area = area;
        self.flags |= sections;
    }

    #[inline(always)]
    fn window(&self) -> &Area {
        match &self.rows {
            Some((row, _)) if N::has(uses::ROWS) => row,
            _ => &self.area,
        }
    }

    /// `None` at the end of the program.
    #[inline(always)]
    fn execute<'a, 's>(
        &mut self,
        code: &mut &'a [u8],
        program: &'a [u8],
        source: &mut impl Source,
        scratch: &'s mut [u8],
    ) -> Option<Step<'s>> {
        let (&[first, operand @ ..], mut rest) = code.split_first_chunk::<4>()?;
        let distance = number(operand) as usize;
        let mut step = Step::Continue;
        match (first, operand) {
            (..isa::SKIP, _) if self.flags >> (first & 7) & 1 != 0 => {}
            (..=isa::SKIP, _) => rest = rest.get(distance..)?,
            (isa::POLL, _) if N::has(uses::POLL) => {
                let wait;
                (wait, rest) = Wait::split(code)?;
                step = Step::Wait(wait);
            }
            (isa::READ, [opcode, pause @ ..]) if N::has(uses::READ) => {
                step = Step::Read { opcode, pause_ms: u16::from_le_bytes(pause) };
            }
            (isa::CASE, [least, most, flip]) if N::has(uses::READ) => {
                let holds =
                    self.reading.is_some_and(|reading| (least..=most).contains(&(reading ^ flip)));
                self.flags = self.flags & !(1 << flag::MATCHED) | u8::from(holds) << flag::MATCHED;
            }
            (isa::NO_CASE, _) if N::has(uses::READ) => step = Step::Unmatched(self.reading),
            (isa::FIRST_ROW, [is_windowed, ..]) if N::has(uses::ROWS) => {
                let rows = if is_windowed == 0 { source.format().whole() } else { self.area };
                self.rows = Some((Area { bottom: rows.top, ..rows }, rows.bottom));
            }
            (isa::NEXT_ROW, _) if N::has(uses::ROWS) => match &mut self.rows {
                Some((row, last)) if row.top < *last => {
                    (row.top, row.bottom) = (row.top + 1, row.bottom + 1);
                    rest = program.get(program.len().checked_sub(rest.len() + distance)?..)?;
                }
                _ => self.rows = None,
            },
            (isa::WINDOW_DATA, [length, patches, is_clamped]) if N::has(uses::WINDOW_DATA) => {
                let mut area = *self.window();
                if N::has(uses::CLAMPED) && is_clamped != 0 {
                    let (columns, after) = rest.split_first_chunk()?;
                    (area, rest) = (window::clamp(area, columns), after);
                }
                let (data, after) = rest.split_at_checked(length.into())?;
                let (patches, after) =
                    after.split_at_checked(usize::from(patches) * window::PATCH)?;
                let scratch = scratch.get_mut(..data.len())?;
                window::patch::<N>(scratch, data, patches, &area);
                (step, rest) = (Step::Data(scratch), after);
            }
            _ if N::has(uses::PIXELS) => {
                let (details, after) = rest.split_first_chunk()?;
                let (window, progress) = (*self.window(), &mut self.progress);
                // The code stays at this instruction until its last row has gone.
                match progress.advance::<N>(source, operand, details, window, scratch) {
                    Some(Pixels::Stored { old, range }) => {
                        return Some(Step::Stored { old, range });
                    }
                    Some(Pixels::Made(bytes)) => return Some(Step::Data(bytes)),
                    None => rest = after,
                }
            }
            _ => return None,
        }
        *code = rest;
        Some(step)
    }
}

impl<N: Needs> Extension for Windowed<N> {
    type Scratch = Scratch;

    #[inline(always)]
    fn new(format: &Format, parity: bool) -> Self {
        Self {
            flags: u8::from(N::has(uses::ALTERNATE) && !parity) << flag::EVEN,
            area: format.whole(),
            rows: None,
            progress: Progress::default(),
            reading: None,
            needs: PhantomData,
        }
    }

    #[inline(always)]
    fn step<'a, 's>(
        &mut self,
        code: &mut &'a [u8],
        program: &'a [u8],
        source: &mut impl Source,
        scratch: &'s mut [u8],
    ) -> Step<'s> {
        self.execute(code, program, source, scratch).unwrap_or(Step::Done)
    }

    fn answer(&mut self, reading: Option<u8>) {
        self.reading = reading;
    }

    fn abandon(&mut self) {
        (self.progress, self.rows) = (Progress::default(), None);
    }
}
