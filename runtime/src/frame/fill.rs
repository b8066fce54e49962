//! Filling a frame, or a rectangle of it, with one ink.
//!
//! `memset` takes 190 bytes of flash on a Cortex-M0, and gains nothing on the short rows of a
//! small panel. So only a wide frame calls it.

use super::{Area, Frame, Palette, StorageMut};

impl<C: Palette, B: StorageMut> Frame<C, B> {
    const IS_WIDE: bool = C::FORMAT.row_bytes() > 32;

    pub(super) fn plane_bytes(&self) -> usize {
        self.storage.rows(C::FORMAT.height.into()).len() * C::FORMAT.row_bytes()
    }

    #[inline(never)]
    pub(super) fn fill(&mut self, value: u8) {
        let plane_bytes = self.plane_bytes();
        for plane in 0..C::FORMAT.planes {
            let (start, pattern) =
                (usize::from(plane) * plane_bytes, C::FORMAT.pattern(plane, value));
            match self.storage.bytes_mut().get_mut(start..start + plane_bytes) {
                Some(bytes) if Self::IS_WIDE => fill_by_memset(bytes, pattern),
                Some(bytes) => fill_by_words(bytes, pattern),
                None => {}
            }
        }
        self.is_drawn = true;
    }

    pub(super) fn fill_area(&mut self, area: Area, value: u8) {
        let (format, plane_bytes) = (&C::FORMAT, self.plane_bytes());
        let ((first, first_shift), (last, last_shift)) =
            (format.locate(area.left), format.locate(area.right));
        let (head, tail) = (0xFF_u8 >> (8 - format.bits - first_shift), 0xFF_u8 << last_shift);
        let bytes = self.storage.bytes_mut();
        for plane in 0..format.planes {
            let pattern = format.pattern(plane, value);
            let start_of = |row: usize| usize::from(plane) * plane_bytes + row * format.row_bytes();
            let (top, end) = (start_of(area.top), start_of(area.bottom + 1).min(bytes.len()));
            let (mut column, mut mask) = (first, head);
            while column <= last {
                if column == last {
                    mask &= tail;
                } else if Self::IS_WIDE && column > first {
                    for start in (area.top..area.bottom + 1).map(start_of) {
                        let middle = bytes.get_mut(start + column..start + last);
                        fill_by_memset(middle.unwrap_or_default(), pattern);
                    }
                    (column, mask) = (last, tail);
                }
                let mut index = top + column;
                while index < end
                    && let Some(byte) = bytes.get_mut(index)
                {
                    *byte = *byte & !mask | pattern & mask;
                    index += format.row_bytes();
                }
                (column, mask) = (column + 1, 0xFF);
            }
        }
    }
}

#[inline]
fn fill_by_memset(bytes: &mut [u8], pattern: u8) {
    // Knowing the alignment or a pattern of 0, the optimiser would link further copies of it.
    core::hint::black_box(bytes).fill(core::hint::black_box(pattern));
}

#[inline]
fn fill_by_words(bytes: &mut [u8], pattern: u8) {
    // If the optimiser saw that the word's bytes are alike, it would call `memset` after all.
    let word = core::hint::black_box(u32::from_ne_bytes([pattern; 4])).to_ne_bytes();
    let (words, rest) = bytes.as_chunks_mut();
    let (pairs, odd) = words.as_chunks_mut();
    for [first, second] in pairs {
        (*first, *second) = (word, word);
    }
    odd.iter_mut().for_each(|last| *last = word);
    rest.fill(pattern);
}
