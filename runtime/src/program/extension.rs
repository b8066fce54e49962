//! What a loop turns to when it meets an instruction that is not plain.

use core::ops::Range;

use super::source::PixelSource;
use super::wait::Wait;
use crate::frame::Format;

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
}

/// Runs the instructions that are not plain.
///
/// It is a type, so that an async update with none of them has no room for their state in its future.
pub trait Extension {
    /// Room for data that is made as it is sent.
    type Scratch: Default + AsMut<[u8]>;

    fn new(format: &Format, is_even_refresh: bool) -> Self;

    /// Runs the first instruction of `code`, which is what is left of `program`. `None` at its end.
    ///
    /// It runs only what has a bit in `uses`.
    fn step<'a, 's>(
        &mut self,
        _uses: u16,
        _code: &mut &'a [u8],
        _program: &'a [u8],
        _source: &mut impl PixelSource,
        _scratch: &'s mut [u8],
    ) -> Option<Step<'s>> {
        None
    }

    /// Takes the byte that [`Step::Read`] asked for, or `None` from a bus that cannot read.
    fn answer(&mut self, _reading: Option<u8>) {}

    /// Forgets any instruction that is half done.
    fn abandon(&mut self) {}
}

/// For programs with no windows, branches or conversion of pixels, such as most full refreshes.
#[derive(Debug)]
pub struct Plain;

impl Extension for Plain {
    type Scratch = [u8; 0];

    fn new(_: &Format, _: bool) -> Self {
        Self
    }
}
