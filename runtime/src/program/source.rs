//! Where the interpreter gets a picture's bytes.

use core::ops::Range;

use crate::frame::Format;

/// The most bytes in one write. Many DMA controllers count in 16 bits, and their HALs panic past that.
const LONGEST_WRITE: usize = 32_768;

/// The pixels of an update: the new frame, and the old one that is on the glass.
pub trait PixelSource {
    fn format(&self) -> &Format;

    /// At least one byte of the new or the old frame, from an offset within it. Any that lie past
    /// the end of that plane are not used.
    fn bytes(&mut self, old: bool, offset: usize) -> &[u8];

    /// At least the bytes of a row, in the first plane and in the last. A white row may have none.
    fn row(&mut self, old: bool, row: usize) -> [&[u8]; 2];

    /// Takes the new frame for the old one too, since a full refresh will have put it on the glass.
    fn forget_old(&mut self) {}

    /// Takes as many bytes from the start of a range as one write can carry.
    fn take(&mut self, old: bool, range: &mut Range<usize>) -> Option<&[u8]> {
        let mut most = range.end.checked_sub(range.start).filter(|left| *left > 0)?;
        if self.format().plane_bytes() > LONGEST_WRITE {
            most = most.min(LONGEST_WRITE);
        }
        let bytes = self.bytes(old, range.start);
        let bytes = bytes.get(..most).unwrap_or(bytes);
        range.start += bytes.len();
        // An empty run cannot happen, and still must not loop for good.
        (!bytes.is_empty()).then_some(bytes)
    }

    fn value(&mut self, old: bool, column: usize, row: usize) -> u8 {
        let format = *self.format();
        format.get((column, row), |offset| self.bytes(old, offset).first().copied().unwrap_or(0))
    }
}
