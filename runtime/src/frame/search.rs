//! Finding where two frames differ, and where a frame has certain inks.

use core::ops::Range;

use super::format::{Area, Format};

/// The bytes that are compared at once.
const BLOCK: usize = 16;

impl Format {
    /// Covers the bytes in which two frames differ. An empty frame is a white one.
    #[inline]
    pub fn difference(&self, old: &[u8], new: &[u8]) -> Option<Area> {
        let mut found = None;
        for plane in 0..self.planes {
            let white = self.pattern(plane, self.white);
            let byte = |frame: &[u8], at: usize| frame.get(at).copied().unwrap_or(white);
            for row in 0..usize::from(self.height) {
                let start = self.plane_start(plane) + row * self.row_bytes();
                let blocks = start / BLOCK..(start + self.row_bytes()).div_ceil(BLOCK);
                if !self.is_large() || !are_alike(old, new, blocks, white) {
                    let differs = |at: usize| byte(old, start + at) != byte(new, start + at);
                    self.cover(&mut found, row, 0..self.row_bytes(), differs);
                }
            }
        }
        found
    }

    /// Widens `found` to the bytes of a row, given for each plane, that have a pixel in these columns
    /// with one of these values. `values` has a bit for each.
    #[inline]
    pub fn find_values(
        &self,
        found: &mut Option<Area>,
        (row, [low, high]): (usize, [&[u8]; 2]),
        (left, right): (usize, usize),
        values: u16,
    ) {
        let ((first, first_shift), (last, last_shift)) = (self.locate(left), self.locate(right));
        let (Some(low), Some(high)) = (low.get(..last + 1), high.get(..last + 1)) else { return };
        self.cover(found, row, first..last + 1, |at| {
            let (Some(low), Some(high)) = (low.get(at), high.get(at)) else { return false };
            let hits = self.matches([*low, *high], values);
            let head = || if at == first { 0xFF >> (8 - self.bits - first_shift) } else { 0xFF };
            let tail = || if at == last { 0xFF << last_shift } else { 0xFF };
            hits != 0 && hits & head() & tail() != 0
        });
    }

    /// Sets the lowest bit of each pixel of a byte that has one of these values.
    #[inline]
    fn matches(&self, [low, high]: [u8; 2], mut values: u16) -> u8 {
        let mut hits = 0;
        while values != 0 {
            let value = values.trailing_zeros() as u8;
            let mut alike = !(low ^ self.pattern(0, value));
            if self.planes > 1 {
                alike &= !(high ^ self.pattern(1, value));
            }
            if self.bits > 1 {
                alike &= alike >> 1;
            }
            if self.bits > 2 {
                alike &= alike >> 2;
            }
            hits |= alike & self.pattern(0, 1);
            values &= values - 1;
        }
        hits
    }

    /// Widens `found` to the first and the last of these bytes of a row that pass a test.
    fn cover(
        &self,
        found: &mut Option<Area>,
        row: usize,
        mut bytes: Range<usize>,
        test: impl Fn(usize) -> bool,
    ) {
        if let Some(first) = bytes.find(|at| test(*at)) {
            let last = bytes.rfind(|at| test(*at)).unwrap_or(first);
            let per_byte = 8 >> (self.bits / 2 % 4);
            let (left, right) = (first * per_byte, (last + 1) * per_byte - 1);
            *found = Some(Area { left, right, top: row, bottom: row }.union(*found));
        }
    }
}

/// Whether these blocks are known to be the same in two frames.
///
/// Once this is inlined, the optimiser sees how an owned frame is aligned, and loads whole words.
#[inline]
fn are_alike(old: &[u8], new: &[u8], blocks: Range<usize>, white: u8) -> bool {
    let [old_blocks, new_blocks] =
        [old.as_chunks::<BLOCK>().0.get(blocks.clone()), new.as_chunks().0.get(blocks)];
    let white = &[white; BLOCK];
    match (old_blocks, new_blocks) {
        (Some(old), Some(new)) => old.iter().zip(new).all(|(old, new)| is_same(old, new)),
        (Some(old), None) if new.is_empty() => old.iter().all(|old| is_same(old, white)),
        (None, Some(new)) if old.is_empty() => new.iter().all(|new| is_same(new, white)),
        _ => old.is_empty() && new.is_empty(),
    }
}

/// `==` would call `memcmp`, which goes a byte at a time on a small core.
#[inline]
fn is_same(one: &[u8; BLOCK], other: &[u8; BLOCK]) -> bool {
    let word = |block: &[u8; BLOCK], index: usize| {
        block.as_chunks().0.get(index).map(|bytes| u32::from_ne_bytes(*bytes))
    };
    let same = |index| word(one, index) == word(other, index);
    same(0) && same(1) && same(2) && same(3)
}
