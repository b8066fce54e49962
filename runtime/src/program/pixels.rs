//! Converting stored pixels to the codes of a plane, a few bytes at a time.

use super::Source;
use super::isa::pixels::{BYTEWISE, INTERLEAVED, OLD};
use crate::frame::Area;

/// A [`PIXELS`](super::isa::PIXELS) instruction under way.
pub struct Stream {
    flags: u8,
    /// For each pixel on the wire.
    bits: u8,
    plane: u8,
    mapping: [u8; 8],
    area: Area,
    column: u16,
    rows_sent: u16,
}

impl Stream {
    /// The bytes that follow the instruction.
    pub const DETAILS: usize = 12;

    /// `None` when none of the plane's columns are in the area.
    pub fn new([flags, bits, plane]: [u8; 3], details: &[u8], area: Area) -> Option<Self> {
        let (&[l0, l1, r0, r1], mapping) = details.split_first_chunk()?;
        let left = area.left.max(u16::from_le_bytes([l0, l1]));
        let right = area.right.min(u16::from_le_bytes([r0, r1]));
        let (area, mapping) = (Area { left, right, ..area }, *mapping.first_chunk()?);
        (left <= right).then_some(Self {
            flags,
            bits,
            plane,
            mapping,
            area,
            column: left,
            rows_sent: 0,
        })
    }

    pub fn has_more(&self) -> bool {
        self.rows_sent <= self.area.bottom - self.area.top
    }

    /// Returns how many bytes it made.
    pub fn fill(&mut self, buffer: &mut [u8], source: &mut impl Source) -> usize {
        let mut count = 0;
        for byte in buffer {
            if !self.has_more() {
                break;
            }
            *byte = self.convert(source);
            count += 1;
            self.column += self.pixels_per_byte();
            if self.column > self.area.right {
                (self.column, self.rows_sent) = (self.area.left, self.rows_sent + 1);
            }
        }
        count
    }

    fn pixels_per_byte(&self) -> u16 {
        8 >> (self.bits / 2 % 4)
    }

    fn convert(&self, source: &mut impl Source) -> u8 {
        let row = match (self.flags & INTERLEAVED, self.rows_sent) {
            (0, sent) => self.area.top + sent,
            (_, sent) if sent % 2 == 0 => self.area.top + sent / 2,
            (_, sent) => self.area.bottom - sent / 2,
        };
        let old = self.flags & OLD != 0;
        if self.flags & BYTEWISE != 0 {
            let [and, xor, ..] = self.mapping;
            let format = source.format();
            let start = usize::from(self.plane) * format.plane_bytes()
                + usize::from(row) * format.row_bytes();
            let offset = start + format.locate(self.column.into()).0;
            // A constant plane needs no pixels, which spares paged drawing a pass.
            return if and == 0 { xor } else { source.byte(old, offset) & and ^ xor };
        }
        (self.column..self.column + self.pixels_per_byte()).fold(0, |byte, column| {
            let value = source.value(old, column, row);
            let pair = self.mapping.get(usize::from(value / 2)).copied().unwrap_or(0);
            byte << self.bits | pair >> (value % 2 * 4) & 0x0F
        })
    }
}
