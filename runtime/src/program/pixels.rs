//! Sending the pixels of a plane, a row or a part of one at a time.

use core::ops::Range;

use super::source::PixelSource;
use crate::frame::Area;
use crate::isa::pixels::{BYTEWISE, INTERLEAVED, OLD, WINDOWED};
use crate::isa::uses;

/// The next bytes to send.
pub enum Pixels<'s> {
    /// Rows that are stored as the wire wants them, and so are not copied.
    Stored {
        old: bool,
        range: Range<usize>,
    },
    Computed(&'s [u8]),
}

/// How far a [`PIXELS`](crate::isa::PIXELS) instruction has got.
#[derive(Default)]
pub struct PixelsSent {
    rows: usize,
    /// The bytes of the next row that have been sent.
    bytes: usize,
}

impl PixelsSent {
    /// Gives the next bytes to send, or `None` after the last.
    #[inline(always)]
    pub fn advance<'s>(
        &mut self,
        uses: u16,
        source: &mut impl PixelSource,
        [flags, bits, plane]: [u8; 3],
        &[l0, l1, r0, r1, ref mapping @ ..]: &[u8; 12],
        window: Area,
        scratch: &'s mut [u8],
    ) -> Option<Pixels<'s>> {
        let format = *source.format();
        let mut area = if flags & WINDOWED == 0 { format.whole() } else { window };
        if uses & uses::COLUMNS != 0 {
            area.left = area.left.max(u16::from_le_bytes([l0, l1]).into());
            area.right = area.right.min(u16::from_le_bytes([r0, r1]).into());
        }
        let Area { left, right, top, bottom } = area;
        if top + self.rows > bottom || uses & uses::COLUMNS != 0 && left > right {
            self.rows = 0;
            return None;
        }
        let is_interleaved = uses & uses::INTERLEAVED != 0 && flags & INTERLEAVED != 0;
        let row = match (is_interleaved, self.rows) {
            (false, sent) => top + sent,
            (true, sent) if sent % 2 == 0 => top + sent / 2,
            (true, sent) => bottom - sent / 2,
        };

        let (old, &[and, xor, ..]) = (flags & OLD != 0, mapping);
        let is_converted = uses & uses::CONVERTED != 0 && flags & BYTEWISE == 0;
        let bits = if is_converted { bits } else { format.bits };
        // A byte on the wire holds 2 to this power of pixels.
        let power = 3 - bits / 2 % 4;
        let length = ((right - left) >> power) + 1;
        let start = format.plane_start(plane) + row * format.row_bytes() + format.locate(left).0;
        let is_mapped = uses & uses::MAPPED != 0 && (and, xor) != (0xFF, 0);
        if !is_converted && !is_mapped {
            // Whole rows lie end to end. On a large panel, one write for them all is worth its code.
            let is_run = format.is_large() && length == format.row_bytes() && !is_interleaved;
            let rows = if is_run { bottom + 1 - row } else { 1 };
            self.rows += rows;
            return Some(Pixels::Stored { old, range: start..start + rows * length });
        }

        let mut count = scratch.len().min(length - self.bytes);
        if is_converted {
            for (byte, index) in scratch.iter_mut().zip(self.bytes..length) {
                let first = left + (index << power);
                *byte = (first..first + (1 << power)).fold(0, |byte, column| {
                    let value = source.value(old, column, row);
                    let pair = mapping.get(usize::from(value / 2)).copied().unwrap_or(0);
                    byte << bits | pair >> (value % 2 * 4) & 0x0F
                });
            }
        } else if and == 0 {
            // A constant plane needs no pixels, which spares paged drawing a pass.
            scratch.fill(xor);
        } else {
            let stored = source.bytes(old, start + self.bytes);
            count = count.min(stored.len().max(1));
            scratch.iter_mut().zip(stored).for_each(|(byte, stored)| *byte = stored & and ^ xor);
        }
        self.bytes += count;
        if self.bytes == length {
            (self.rows, self.bytes) = (self.rows + 1, 0);
        }
        scratch.get(..count).map(Pixels::Computed)
    }
}
